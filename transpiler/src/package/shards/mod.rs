//! Splits a large program among crates, called *shards*, so that rustc works on them in parallel and
//! in bounded memory, and so that an edit costs only the shards that it changes.
//!
//! No shard depends on another, or cargo would build all those that come after an edited one. Each
//! declares what it uses of the others, and the linker joins them. That is sound, since a declaration
//! is cut from the text of its definition, and one compiler builds both on one runtime. Each shard
//! has its own copies of the types that mark records, but those have no values and are only phantoms.

mod graph;
mod partition;

use super::implementation::Implementation;
use super::{Fingerprint, IMPLEMENTATION};
use crate::LibraryId;
use crate::collections::Set;
use crate::compile::emit::item::Sharing;
use crate::compile::emit::layout::{PLAIN_IMPORTS, common_imports};
use graph::{Graph, Node, Scope};
use partition::{cold_and_hot, partition};
use std::collections::{BTreeMap, VecDeque};
use std::fmt::{self, Write};

/// All that a shard needs of schemite's crates. Only `main.rs` checks their release, and has `eval`.
const SUPPORT: &str =
    "mod __support { pub use {::schemite_runtime as runtime, ::schemite_stdlib as stdlib}; }";

/// The crates of a program, which depend on schemite's own crates alone.
pub struct Program {
    /// The text of `main.rs`, which names every shard.
    pub main: String,
    /// There are none if the program is small.
    pub shards: Vec<Shard>,
    /// Whether it needs the transpiler's crate.
    pub uses_eval: bool,
}

/// A library crate that holds a part of a program.
pub struct Shard {
    /// It ends in a fingerprint of the source, so a build under this name is never stale.
    pub name: String,
    /// The text of `lib.rs`.
    pub source: String,
    /// Whether its code runs so seldom that it is not worth optimising.
    pub is_cold: bool,
}

/// How an item stands in a crate.
#[derive(Clone, Copy, PartialEq)]
enum Presence {
    Defined,
    Copied,
    Declared,
}

/// The items of a crate.
type Contents = BTreeMap<Node, Presence>;

/// The program that runs `roots`. If it `is_optimized`, shards inline each other's plain functions.
pub fn split(implementation: &Implementation, roots: &[LibraryId], is_optimized: bool) -> Program {
    let compiled = &implementation.compiled;
    let graph = Graph::of(compiled, roots);
    let (cold, hot) = if is_optimized { cold_and_hot(&graph) } else { (Vec::new(), graph.inner()) };
    let (mut own, mut groups) = (graph.outer(), partition(&graph, &hot));
    if groups.len() == 1 {
        own.append(&mut groups.remove(0));
    }
    let first_cold = groups.len();
    groups.extend(partition(&graph, &cold));
    let own = contents(&graph, &own, &graph.roots, is_optimized);
    let others = Vec::from_iter(groups.iter().map(|it| contents(&graph, it, &[], is_optimized)));
    let declared = others.iter().chain([&own]).flatten().filter(|it| *it.1 == Presence::Declared);
    let writer = Writer {
        graph: &graph,
        preamble: compiled.preamble.to_string(),
        exported: declared.map(|(&node, _)| node).collect(),
    };

    let shards = Vec::from_iter(others.iter().enumerate().map(|(place, contents)| {
        let source = writer.source(SUPPORT, contents);
        let first = graph.module_name(graph.scope(groups[place][0]));
        let first = first.split("___").next().unwrap_or_default();
        let name = format!("{first:.16}_{:.32}", Fingerprint::of(&source));
        Shard { name, source, is_cold: place >= first_cold }
    }));
    let source = writer.source(&implementation.support().to_string(), &own);
    let mut main = format!("{}\n{source}", implementation.main(roots));
    main.extend(shards.iter().map(|shard| format!("use {} as _;\n", shard.name)));
    Program { main, shards, uses_eval: compiled.uses_eval }
}

/// What a crate needs in order to define its `own` items, and to use the `wanted` ones.
fn contents(graph: &Graph, own: &[Node], wanted: &[Node], inlines: bool) -> Contents {
    let mut contents = Contents::from_iter(own.iter().map(|&node| (node, Presence::Defined)));
    // The nearest functions are copied first, and at most double the crate.
    let mut allowance = if inlines { graph.size(own) } else { 0 };
    let used = own.iter().flat_map(|&node| graph.uses(node));
    let mut pending = VecDeque::from_iter(used.chain(wanted).copied());
    while let Some(node) = pending.pop_front() {
        contents.entry(node).or_insert_with(|| {
            match (graph.item(node).sharing, allowance.checked_sub(graph.size(&[node]))) {
                (Sharing::Copied, _) => {}
                (Sharing::Inlinable, Some(left)) => allowance = left,
                _ => {
                    pending.extend(graph.declared_types(node));
                    return Presence::Declared;
                }
            }
            pending.extend(graph.uses(node));
            Presence::Copied
        });
    }
    contents
}

struct Writer<'a> {
    graph: &'a Graph<'a>,
    preamble: String,
    /// The items that some crate declares.
    exported: Set<Node>,
}

impl Writer<'_> {
    /// The implementation's module, with only these `contents` besides its `support`.
    fn source(&self, support: &str, contents: &Contents) -> String {
        let mut scopes = BTreeMap::<Scope, Vec<_>>::new();
        for (&node, &presence) in contents {
            scopes.entry(self.graph.scope(node)).or_default().push((node, presence));
        }
        let scopes = Vec::from_iter(scopes);
        let source = fmt::from_fn(|out| {
            writeln!(out, "mod {IMPLEMENTATION} {{ {}\n{support}", self.preamble)?;
            for module in scopes.chunk_by(|(a, _), (b, _)| a.module == b.module) {
                self.write_module(module, out)?;
            }
            out.write_str("}\n")
        });
        source.to_string()
    }

    fn write_module(
        &self,
        scopes: &[(Scope, Vec<(Node, Presence)>)],
        out: &mut impl Write,
    ) -> fmt::Result {
        let (first, items) = &scopes[0];
        if first.module.is_none() {
            return self.write_items(items, out);
        }
        write!(out, "pub mod {} {{ {}", self.graph.module_name(*first), common_imports())?;
        for (scope, items) in scopes {
            if scope.is_plain {
                write!(out, "pub mod plain {{ {PLAIN_IMPORTS}")?;
            }
            self.write_items(items, out)?;
            out.write_str(if scope.is_plain { "}\n" } else { "" })?;
        }
        out.write_str("}\n")
    }

    fn write_items(&self, items: &[(Node, Presence)], out: &mut impl Write) -> fmt::Result {
        let is_declared = |(_, presence): &&(Node, Presence)| *presence == Presence::Declared;
        let (declared, present): (Vec<_>, Vec<_>) = items.iter().partition(is_declared);
        for &(node, presence) in present {
            if presence == Presence::Defined && self.exported.contains(&node) {
                write!(out, "#[unsafe(export_name = \"{}\")] ", self.graph.symbol(node))?;
            }
            self.graph.item(node).write_code("", out)?;
        }
        if declared.is_empty() {
            return Ok(());
        }
        out.write_str("unsafe extern \"Rust\" {\n")?;
        for &(node, _) in declared {
            let (symbol, item) = (self.graph.symbol(node), self.graph.item(node));
            writeln!(out, "#[link_name = \"{symbol}\"] {}", item.declaration())?;
        }
        out.write_str("}\n")
    }
}
