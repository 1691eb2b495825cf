//! The items of a program, and which of them each one uses.

use crate::LibraryId;
use crate::collections::Map;
use crate::compile::Compiled;
use crate::compile::emit::item::{Item, Sharing, for_each_path};

/// An item, by its number. Those of a library are together, and in the order of its code.
pub type Node = usize;

/// One of the Rust modules of the implementation.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scope {
    /// The number of its library, unless it is the implementation itself.
    pub module: Option<usize>,
    pub is_plain: bool,
}

impl Scope {
    fn parent(self) -> Scope {
        Scope { module: self.module.filter(|_| self.is_plain), is_plain: false }
    }
}

pub struct Graph<'a> {
    modules: Vec<String>,
    items: Vec<(Scope, &'a Item)>,
    names: Names<'a>,
    /// What each item uses, if the program uses that.
    uses: Vec<Option<Vec<Node>>>,
    /// What `main` uses.
    pub roots: Vec<Node>,
}

/// What the paths in items can name.
struct Names<'a> {
    modules: Map<String, usize>,
    items: Map<(Scope, &'a str), Node>,
}

impl Names<'_> {
    /// The items that `text` names in `scope`.
    fn used_in(&self, scope: Scope, text: &str) -> Vec<Node> {
        let mut used = Vec::new();
        for_each_path(text, |path| used.extend(self.resolve(scope, path)));
        used
    }

    /// The item that `path` names in `scope`. A local variable may be taken for one, to no harm.
    fn resolve(&self, mut scope: Scope, path: &[&str]) -> Option<Node> {
        for (place, &segment) in path.iter().enumerate() {
            let is_last = place + 1 == path.len();
            match segment {
                "self" => {}
                "super" => scope = scope.parent(),
                "plain" => scope.is_plain = true,
                _ if scope.module.is_none() && !is_last => {
                    scope.module = Some(*self.modules.get(segment)?)
                }
                _ => {
                    let find = |scope| self.items.get(&(scope, segment)).copied();
                    return find(scope).or_else(|| find(scope.is_plain.then(|| scope.parent())?));
                }
            }
        }
        None
    }
}

impl<'a> Graph<'a> {
    pub fn of(compiled: &'a Compiled, roots: &[LibraryId]) -> Graph<'a> {
        let mut items = Vec::from_iter(compiled.outer.iter().map(|it| (Scope::default(), it)));
        for (number, module) in compiled.modules.iter().enumerate() {
            let scope = |is_plain| Scope { module: Some(number), is_plain };
            let plain = Map::from_iter(module.items.plain.iter().map(|it| (&it.name, it)));
            for item in module.items.general.iter().chain(&module.items.tables) {
                // A plain function goes with its entry, which has the same name.
                items.extend(plain.get(&item.name).map(|&function| (scope(true), function)));
                items.push((scope(false), item));
            }
        }
        let modules = Vec::from_iter(compiled.modules.iter().map(|it| it.name.to_string()));
        let names = Names {
            modules: modules.iter().cloned().zip(0..).collect(),
            items: items.iter().map(|(scope, item)| (*scope, &*item.name)).zip(0..).collect(),
        };
        let roots =
            compiled.modules.iter().zip(&modules).filter(|it| roots.contains(&it.0.library));
        let roots =
            roots.filter_map(|(_, name)| names.resolve(Scope::default(), &[name, "MODULE"]));
        let roots = Vec::from_iter(roots);

        let (mut uses, mut pending) = (vec![None; items.len()], roots.clone());
        while let Some(node) = pending.pop() {
            uses[node].get_or_insert_with(|| {
                let used = names.used_in(items[node].0, &items[node].1.text);
                pending.extend(&used);
                used
            });
        }
        Graph { modules, items, names, uses, roots }
    }

    pub fn item(&self, node: Node) -> &'a Item {
        self.items[node].1
    }

    pub fn scope(&self, node: Node) -> Scope {
        self.items[node].0
    }

    pub fn uses(&self, node: Node) -> &[Node] {
        self.uses[node].as_deref().unwrap_or_default()
    }

    /// The types that the declaration of an item names.
    pub fn declared_types(&self, node: Node) -> Vec<Node> {
        let (scope, item) = self.items[node];
        let mut used = self.names.used_in(scope, &item.declaration());
        used.retain(|&other| self.item(other).sharing == Sharing::Copied);
        used
    }

    /// How many bytes of code these are.
    pub fn size(&self, nodes: &[Node]) -> usize {
        nodes.iter().map(|&node| self.item(node).text.len()).sum()
    }

    pub fn module_name(&self, scope: Scope) -> &str {
        scope.module.map_or("", |number| &self.modules[number])
    }

    /// The name by which the linker knows an item. No Rust name has a dot.
    pub fn symbol(&self, node: Node) -> String {
        let (scope, item) = self.items[node];
        let plain = if scope.is_plain { "plain." } else { "" };
        format!("scheme.{}.{plain}{}", self.module_name(scope), item.name)
    }

    /// The items that some crate must define.
    fn needed(&self) -> impl Iterator<Item = Node> {
        (0..self.items.len())
            .filter(|&node| self.uses[node].is_some() && self.item(node).sharing != Sharing::Copied)
    }

    /// Those of them that belong to no library.
    pub fn outer(&self) -> Vec<Node> {
        self.needed().filter(|&node| self.scope(node).module.is_none()).collect()
    }

    /// The others.
    pub fn inner(&self) -> Vec<Node> {
        self.needed().filter(|&node| self.scope(node).module.is_some()).collect()
    }
}
