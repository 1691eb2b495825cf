//! Scopes, and what identifiers are bound to in them.

use super::keyword::Keyword;
use super::transformer::Macro;
use crate::collections::{Map, Set};
use crate::ir::{Global, Var};
use crate::source::LibraryId;
use schemite_runtime::primitives::Primitive;
use schemite_runtime::syntax::{self, FrozenScope, Identifier, Name, Owner, mix};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// What an identifier means.
#[derive(Clone)]
pub enum Binding {
    Keyword(Keyword),
    Primitive(&'static Primitive),
    Global(Global),
    /// A macro at the top level of a library, by its index there.
    GlobalMacro(LibraryId, usize),
    /// Something bound inside an expression, with a label that no other binding has.
    Local(u64, Local),
}

#[derive(Clone)]
pub enum Local {
    /// A variable, and the phase whose code can use it.
    Variable(Var, Phase),
    /// A variable of `syntax-case`, and how many ellipses it is under.
    Pattern(Var, Phase, usize),
    Macro(Rc<Macro>),
    /// A variable of code that has already been expanded and stored.
    OutOfReach,
}

/// Stands for one unit of code that runs together: a top level, or one transformer expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Phase(pub u64);

impl Binding {
    /// The library that defines it, if it is one of a top level.
    pub fn home(&self) -> Option<&LibraryId> {
        match self {
            Binding::Global(Global { library, .. }) | Binding::GlobalMacro(library, _) => {
                Some(library)
            }
            _ => None,
        }
    }

    /// A number that is the same for the same binding, in every run.
    pub fn label(&self) -> u64 {
        match self {
            Binding::Keyword(keyword) => mix(1, *keyword as u64),
            Binding::Primitive(primitive) => Name::new(primitive.name).stable_hash(),
            Binding::Global(global) => mix(global.library.stable_hash(), 2 * global.index as u64),
            Binding::GlobalMacro(library, index) => {
                mix(library.stable_hash(), 2 * *index as u64 + 1)
            }
            Binding::Local(label, _) => *label,
        }
    }
}

/// A name, the digest of its marks, and its binding.
pub type Entry = (Name, u64, Binding);

/// The bindings of one binding form or top level.
#[derive(Default)]
pub struct Rib {
    /// A rib further out, chosen so that any is a logarithmic number of steps away. It comes before
    /// `parent` so that it is dropped first.
    shortcut: Option<Scope>,
    /// How many local ribs it is inside of, counting itself.
    depth: usize,
    pub parent: Parent,
    /// The library whose top level this is.
    pub library: Option<LibraryId>,
    /// Whether this is the top level of what `environment` gives.
    pub is_confined: Cell<bool>,
    entries: RefCell<Vec<Entry>>,
    /// Where each entry is, once there are too many to search.
    index: RefCell<Map<(Name, u64), usize>>,
    /// Gives the entries of a compiled library when they are first needed.
    stored: Cell<Option<StoredEntries>>,
    local_names: Option<Rc<LocalNames>>,
    /// Set in a [bridge](Rib::bridge) alone.
    horizon: Option<Scope>,
}

type StoredEntries = Box<dyn FnOnce() -> Vec<Entry>>;

/// What the local ribs inside one top-level form share, so that a search can skip those that are
/// too deep to bind its name.
struct LocalNames {
    top_level: Scope,
    /// For the digest of each name, the depth of the deepest rib that has bound it.
    deepest: RefCell<Map<u64, usize>>,
}

fn digest(name: &Name, marks: u64) -> u64 {
    name.stable_hash() ^ marks
}

pub type Scope = Rc<Rib>;

/// The rib around another, if any. It is dropped without recursion, since a `let*` can be long.
#[derive(Default)]
pub struct Parent(pub Option<Scope>);

impl Drop for Parent {
    fn drop(&mut self) {
        while let Some(mut rib) = self.0.take().and_then(Rc::into_inner) {
            self.0 = rib.parent.0.take();
        }
    }
}

/// A rib with more entries than this is indexed.
const SEARCHED_ENTRIES: usize = 8;

/// Where the search for an identifier's binding ended.
pub enum Resolution {
    Bound(Binding),
    Free,
    /// It is from a syntax constant in the compiled library of this name.
    Frozen(Name),
}

impl Rib {
    pub fn top_level(library: LibraryId) -> Scope {
        Rc::new(Rib { library: Some(library), ..Rib::default() })
    }

    pub fn inside(parent: &Scope) -> Scope {
        Rc::new(Rib::under(parent))
    }

    fn under(parent: &Scope) -> Rib {
        let new = || Rc::new(LocalNames { top_level: parent.clone(), deepest: RefCell::default() });
        let local_names = Some(parent.local_names.clone().unwrap_or_else(new));
        let twice = parent.shortcut.as_ref().and_then(|near| {
            near.shortcut.clone().filter(|far| parent.depth - near.depth == near.depth - far.depth)
        });
        Rib {
            shortcut: twice.or_else(|| Some(parent.clone())),
            depth: parent.depth + 1,
            parent: Parent(Some(parent.clone())),
            local_names,
            ..Rib::default()
        }
    }

    /// The way back to `home` for an identifier that a macro has kept from one use and put in the
    /// output of another. That output can bind it, but the ribs from `horizon` outwards cannot.
    pub fn bridge(home: &Scope, horizon: &Scope) -> Scope {
        Rc::new(Rib { horizon: Some(horizon.clone()), ..Rib::under(home) })
    }

    pub fn load_on_demand(&self, entries: impl FnOnce() -> Vec<Entry> + 'static) {
        self.stored.set(Some(Box::new(entries)));
    }

    pub fn entries(&self) -> Vec<Entry> {
        self.load();
        self.entries.borrow().clone()
    }

    fn load(&self) {
        if let Some(stored) = self.stored.take() {
            for entry in stored() {
                self.insert(entry);
            }
        }
    }

    fn find(&self, name: &Name, marks: u64) -> Option<usize> {
        let entries = self.entries.borrow();
        if entries.len() > SEARCHED_ENTRIES {
            return self.index.borrow().get(&(name.clone(), marks)).copied();
        }
        entries.iter().position(|entry| entry.0 == *name && entry.1 == marks)
    }

    /// The binding in this rib itself.
    pub fn get(&self, name: &Name, marks: u64) -> Option<Binding> {
        self.load();
        self.find(name, marks).map(|at| self.entries.borrow()[at].2.clone())
    }

    /// Adds an entry, and gives the binding that it replaces.
    pub fn insert(&self, entry: Entry) -> Option<Binding> {
        if let Some(at) = self.find(&entry.0, entry.1) {
            return Some(std::mem::replace(&mut self.entries.borrow_mut()[at], entry).2);
        }
        if let Some(local_names) = &self.local_names {
            let mut all = local_names.deepest.borrow_mut();
            let deepest = all.entry(digest(&entry.0, entry.1)).or_default();
            *deepest = self.depth.max(*deepest);
        }
        let mut entries = self.entries.borrow_mut();
        let mut index = self.index.borrow_mut();
        entries.push(entry);
        if entries.len() > SEARCHED_ENTRIES {
            let unindexed = entries.iter().enumerate().skip(index.len());
            index.extend(unindexed.map(|(at, entry)| ((entry.0.clone(), entry.1), at)));
        }
        None
    }

    pub fn bind(&self, identifier: &Identifier, binding: Binding) -> Option<Binding> {
        self.insert((identifier.name.clone(), identifier.marks(), binding))
    }

    /// Takes out the entries with these names and marks.
    pub fn remove(&self, unwanted: &Set<(Name, u64)>) {
        if !unwanted.is_empty() {
            let mut entries = self.entries.take();
            entries.retain(|entry| !unwanted.contains(&(entry.0.clone(), entry.1)));
            self.restore(entries);
        }
    }

    /// Replaces all the entries.
    pub fn restore(&self, entries: Vec<Entry>) {
        self.index.take();
        self.entries.take();
        entries.into_iter().for_each(|entry| _ = self.insert(entry));
    }

    /// Lets go of the macros of a rib whose code is expanded, so that it can be freed.
    pub fn release_macros(&self) {
        for (_, _, binding) in self.entries.borrow_mut().iter_mut() {
            if let Binding::Local(_, local @ Local::Macro(_)) = binding {
                *local = Local::OutOfReach;
            }
        }
    }

    /// This rib and those around it, innermost first.
    pub fn outwards(&self) -> impl Iterator<Item = &Rib> {
        std::iter::successors(Some(self), |rib| rib.parent.0.as_deref())
    }

    /// The innermost of this rib and those around it that is no deeper than `depth`.
    fn out_to(&self, depth: usize) -> &Rib {
        let mut rib = self;
        while rib.depth > depth
            && let Some(next) =
                rib.shortcut.as_ref().filter(|it| it.depth >= depth).or(rib.parent.0.as_ref())
        {
            rib = next;
        }
        rib
    }

    /// The innermost binding of a name with these marks inside `horizon`, and its rib.
    fn search(&self, name: &Name, marks: u64, horizon: Option<&Rib>) -> Option<(&Rib, Binding)> {
        let start = match self.local_names.as_ref().filter(|_| horizon.is_none()) {
            Some(names) => match names.deepest.borrow().get(&digest(name, marks)) {
                Some(&depth) => self.out_to(depth),
                None => &names.top_level,
            },
            None => self,
        };
        let is_visible = |rib: &&Rib| !horizon.is_some_and(|horizon| std::ptr::eq(*rib, horizon));
        start.outwards().take_while(is_visible).find_map(|rib| Some((rib, rib.get(name, marks)?)))
    }

    /// The binding of `identifier` and its rib, or else the last scope that was tried.
    fn locate<'a>(&'a self, identifier: &'a Identifier) -> Result<(&'a Rib, Binding), &'a dyn Any> {
        let mut scope: &dyn Any = self;
        let mut context = identifier.context.as_ref();
        loop {
            let marks = context.map_or(0, |context| context.marks);
            let former = context.map(|context| &*context.scope as &dyn Any);
            let horizon =
                former.and_then(|former| former.downcast_ref::<Rib>()?.horizon.as_deref());
            let rib = scope.downcast_ref::<Rib>();
            if let Some(found) = rib.and_then(|rib| rib.search(&identifier.name, marks, horizon)) {
                return Ok(found);
            }
            scope = former.ok_or(scope)?;
            context = context.and_then(|context| context.parent.as_ref());
        }
    }

    pub fn resolve(&self, identifier: &Identifier) -> Resolution {
        match self.locate(identifier).map_err(<dyn Any>::downcast_ref::<FrozenScope>) {
            Ok((_, binding)) => Resolution::Bound(binding),
            Err(Some(frozen)) if !frozen.library.is_empty() => {
                Resolution::Frozen(frozen.library.clone())
            }
            Err(_) => Resolution::Free,
        }
    }

    /// Whether the binding of `identifier` is around this rib. A macro can take one out of it.
    pub fn is_within_binding_of(&self, identifier: &Identifier) -> bool {
        let is_around = |(home, _): (&Rib, _)| self.outwards().any(|rib| std::ptr::eq(rib, home));
        identifier.context.is_none() || self.locate(identifier).is_ok_and(is_around)
    }
}

impl syntax::Scope for Rib {
    fn owner(&self) -> Owner {
        let top_level =
            self.local_names.as_ref().map_or(self, |local_names| &local_names.top_level);
        match &top_level.library {
            Some(library) if library.built_in => Owner::Sealed,
            _ if top_level.is_confined.get() => Owner::Confined,
            _ => Owner::Open,
        }
    }

    fn label(&self, identifier: &Identifier) -> Option<u64> {
        match self.resolve(identifier) {
            Resolution::Bound(binding) => Some(binding.label()),
            Resolution::Free => None,
            Resolution::Frozen(_) => FrozenScope::empty().label(identifier),
        }
    }
}
