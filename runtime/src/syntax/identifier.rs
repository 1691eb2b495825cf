//! Identifiers, and the marks that keep macros hygienic.
//!
//! A macro's input is left alone. Each identifier that the macro introduces gains a [`Context`]:
//! a fresh mark, and the scope of the template. A binding form binds a name with its marks. A
//! reference that no such binding captures loses its last mark, and is looked up in that scope.

use super::{FrozenScope, Name, mix};
use std::any::Any;
use std::cell::Cell;
use std::rc::{Rc, Weak};

const TEMPORARY: &str = "t";

/// What identifiers mean at some place in a program.
pub trait Scope: Any {
    /// A number that stands for the binding of `identifier`, if it has one.
    fn label(&self, identifier: &Identifier) -> Option<u64>;

    /// Whose code the scope is in.
    fn owner(&self) -> Owner;
}

/// Whose code a [`Scope`] is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// That of a library that is built in, or that was compiled earlier.
    Sealed,
    /// That given to `eval` with an environment, which is to reach only what that imports.
    Confined,
    /// Any other.
    Open,
}

/// A name, and the macro uses that introduced it.
#[derive(Clone)]
pub struct Identifier {
    /// The name.
    pub name: Name,
    /// The last macro use, if any.
    pub context: Option<Rc<Context>>,
}

/// One macro use in the history of an identifier.
pub struct Context {
    /// A digest of this mark and all before it.
    pub marks: u64,
    /// Where the identifier was before this use.
    pub scope: Rc<dyn Scope>,
    /// The use before.
    pub parent: Option<Rc<Context>>,
    /// Shared by all the contexts that one macro use has made.
    pub witness: Rc<()>,
}

impl Context {
    /// The same marks, with no way into a sealed scope.
    pub(crate) fn confined(&self) -> Rc<Context> {
        let chain = std::iter::successors(Some(self), |context| context.parent.as_deref());
        let rebuild = |parent, context: &Context| {
            let is_sealed = context.scope.owner() == Owner::Sealed;
            let scope = if is_sealed { FrozenScope::empty() } else { context.scope.clone() };
            let witness = context.witness.clone();
            Some(Rc::new(Context { marks: context.marks, scope, parent, witness }))
        };
        Vec::from_iter(chain).into_iter().rfold(None, rebuild).expect("the chain has a first link")
    }
}

/// Drops without recursion, since macros that define macros can make the history long.
impl Drop for Context {
    fn drop(&mut self) {
        while let Some(mut earlier) = self.parent.take().and_then(Rc::into_inner) {
            self.parent = earlier.parent.take();
        }
    }
}

impl Identifier {
    /// An identifier as it stands in source text.
    pub fn new(name: &str) -> Identifier {
        Identifier { name: Name::new(name), context: None }
    }

    /// An identifier that no other is like, even in name: programs use the names as unique symbols.
    pub fn temporary(scope: &Rc<dyn Scope>) -> Identifier {
        let mut marker = Marker::fresh();
        let name = format!("{TEMPORARY}~{:x}", marker.mark);
        marker.introduce(&Identifier::new(&name), scope)
    }

    /// The name, less the number that a temporary has.
    pub fn plain_name(&self) -> Name {
        match self.context.as_ref().and_then(|_| self.name.split_once('~')) {
            Some((TEMPORARY, _)) => Name::new(TEMPORARY),
            _ => self.name.clone(),
        }
    }

    /// A digest of the marks; zero for none.
    pub fn marks(&self) -> u64 {
        self.context.as_ref().map_or(0, |context| context.marks)
    }

    /// Something that stays alive for as long as any identifier has these marks, if there are any.
    pub fn witness(&self) -> Option<Weak<()>> {
        let history = std::iter::successors(self.context.as_deref(), |c| c.parent.as_deref());
        let marking = history.take_while(|context| context.marks == self.marks()).last()?;
        (marking.marks != 0).then(|| Rc::downgrade(&marking.witness))
    }

    /// Whether a binding of one would capture the other.
    pub fn binds(&self, other: &Identifier) -> bool {
        self.name == other.name && self.marks() == other.marks()
    }

    /// Whether this identifier in `scope` means what `other` does in `other_scope`.
    pub fn means(&self, scope: &dyn Scope, other: &Identifier, other_scope: &dyn Scope) -> bool {
        match (scope.label(self), other_scope.label(other)) {
            (None, None) => self.name == other.name,
            (label, other_label) => label == other_label,
        }
    }
}

/// Gives the identifiers of one macro use their contexts, sharing those that are alike.
pub struct Marker {
    mark: u64,
    witness: Rc<()>,
    made: Vec<Rc<Context>>,
}

impl Marker {
    /// A marker with a fresh mark.
    pub fn fresh() -> Marker {
        Marker { mark: fresh_mark(), witness: Rc::default(), made: Vec::new() }
    }

    /// `identifier`, introduced from a template in `scope`.
    pub fn introduce(&mut self, identifier: &Identifier, scope: &Rc<dyn Scope>) -> Identifier {
        self.add_context(identifier, scope, mix(self.mark, identifier.marks()))
    }

    /// `identifier`, brought from `scope` with no new mark.
    pub fn carry(&mut self, identifier: &Identifier, scope: &Rc<dyn Scope>) -> Identifier {
        self.add_context(identifier, scope, identifier.marks())
    }

    fn add_context(&mut self, of: &Identifier, scope: &Rc<dyn Scope>, marks: u64) -> Identifier {
        const SEARCHED: usize = 8;
        let parent = of.context.as_ref().map(Rc::as_ptr);
        let alike = self.made.iter().rev().take(SEARCHED).find(|made| {
            made.marks == marks
                && Rc::ptr_eq(&made.scope, scope)
                && made.parent.as_ref().map(Rc::as_ptr) == parent
        });
        let context = alike.cloned().unwrap_or_else(|| {
            let (scope, witness) = (scope.clone(), self.witness.clone());
            let context = Rc::new(Context { marks, scope, parent: of.context.clone(), witness });
            self.made.push(context.clone());
            context
        });
        Identifier { name: of.name.clone(), context: Some(context) }
    }
}

thread_local!(static LAST_MARK: Cell<u64> = const { Cell::new(0) });

/// A number for a mark or a label that no other on this thread has.
pub fn fresh_mark() -> u64 {
    LAST_MARK.set(LAST_MARK.get().wrapping_add(1));
    LAST_MARK.get()
}

/// Makes fresh marks follow from `seed`, and returns the seed that would undo this. A seed for
/// each library keeps its marks apart from those of libraries expanded in other runs.
pub fn seed_marks(seed: u64) -> u64 {
    LAST_MARK.replace(seed)
}
