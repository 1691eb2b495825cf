//! What users rely on: the public Rust API, the command's flags and each library's exports. After a
//! change that is meant, set `SCHEMITE_BLESS` to record them anew.

use crate::Desk;
use schemite_stdlib::BUILT_INS;
use schemite_transpiler::source::{SearchPath, Source};
use schemite_transpiler::{Prompt, Session};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use syn::{Attribute, ImplItem, Item, TraitItem, Type, UseTree, Visibility};

const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

/// The files of the `schemite` crate, and the files or folders that define what it exports.
const FACADE: [&str; 2] = ["runtime/facade/src/lib.rs", "runtime/facade/src/build.rs"];
const HOMES: [&str; 5] = [
    "runtime/facade/src/engine",
    "runtime/facade/src/json.rs",
    "runtime/src/embed",
    "transpiler/src/diagnostic.rs",
    "transpiler/src/dialect.rs",
];

/// How the names start of the libraries that only schemite's own may import.
const PRIVATE_LIBRARIES: [&str; 4] =
    ["(schemite internal ", "(schemite primitives)", "(schemite syntax)", "(schemite rust)"];

#[track_caller]
fn assert_recorded(name: &str, found: &str) {
    let file = Path::new(PACKAGE).join("tests/surface").join(name);
    if std::env::var_os("SCHEMITE_BLESS").is_some() {
        fs::write(&file, found).unwrap();
    }
    let recorded = fs::read_to_string(file).unwrap();
    let [old, new] = [&recorded, found].map(|text| text.lines().collect::<BTreeSet<_>>());
    let lost: Vec<_> = old.difference(&new).collect();
    let added: Vec<_> = new.difference(&old).collect();
    assert!(recorded == found, "{name} has lost {lost:#?}\nand gained {added:#?}");
}

#[test]
fn the_commands_flags() {
    let desk = Desk::new("flags");
    let overview = desk.output("schemite -h");
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let mut flags = String::new();
    for name in names.filter(|name| *name != "help") {
        for line in desk.output(&format!("schemite {name} -h")).lines().map(str::trim) {
            if line.starts_with("Usage:") {
                flags += &format!("{line}\n");
            } else if line.starts_with('-') {
                flags += &format!("    {}\n", line.split("  ").next().unwrap());
            }
        }
    }
    assert_recorded("flags.txt", &flags);
}

#[test]
fn each_librarys_exports() {
    let compiled = BUILT_INS.compiled.iter().map(|library| library.name);
    let mut libraries: BTreeSet<&str> =
        compiled.chain(BUILT_INS.sources.iter().map(|source| source.0)).collect();
    libraries.retain(|name| !PRIVATE_LIBRARIES.iter().any(|start| name.starts_with(start)));
    let exports = Session::run(BUILT_INS, SearchPath::new(Vec::new()), |session| {
        let prompt = Prompt::new(session).unwrap();
        let mut text = String::new();
        for (index, library) in libraries.iter().enumerate() {
            let prefix = format!("library-{index}:");
            let import =
                Source::unfiled("import", &format!("(import (prefix {library} {prefix}))"));
            assert!(prompt.enter(import, |_| {}).is_ok(), "{library}");
            let names = prompt.names();
            let names = BTreeSet::from_iter(names.iter().filter_map(|n| n.strip_prefix(&prefix)));
            text += &format!("{library}\n");
            // Lines break where the initial changes, so that a new name alters only one.
            for line in Vec::from_iter(names).chunk_by(|a, b| a.chars().next() == b.chars().next())
            {
                text += &format!("    {}\n", line.join(" "));
            }
        }
        text
    });
    assert_recorded("exports.txt", &exports);
}

#[test]
fn the_rust_api() {
    let facade = FACADE.iter().flat_map(|path| items_in(&repository().join(path)));
    let mut items: Vec<Item> = facade.filter_map(|item| public_part(item, &|_| true)).collect();
    let mut exported = BTreeSet::new();
    for item in &items {
        if let Item::Use(import) = item {
            add_names(&import.tree, &mut exported);
        }
    }
    let defined = HOMES.iter().flat_map(|path| items_in(&repository().join(path)));
    let defined = defined.filter(|item| !matches!(item, Item::Use(_) | Item::Fn(_) | Item::Mod(_)));
    items.extend(defined.filter_map(|item| public_part(item, &|name| exported.contains(name))));

    let mut file = syn::parse_file("").unwrap();
    file.items = items;
    let text = prettyplease::unparse(&file);
    let is_noise = |line: &str| ["///", "#[inline", "#[cold"].iter().any(|s| line.starts_with(s));
    let lines = text.lines().filter(|line| !is_noise(line.trim_start()));
    assert_recorded("api.txt", &lines.map(|line| format!("{line}\n")).collect::<String>());
}

fn repository() -> PathBuf {
    Path::new(PACKAGE).join("../..")
}

fn items_in(path: &Path) -> Vec<Item> {
    if path.is_file() {
        return syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap().items;
    }
    let paths = BTreeSet::from_iter(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
    paths.iter().flat_map(|path| items_in(path)).collect()
}

fn add_names(tree: &UseTree, names: &mut BTreeSet<String>) {
    match tree {
        UseTree::Path(path) => add_names(&path.tree, names),
        UseTree::Group(group) => group.items.iter().for_each(|tree| add_names(tree, names)),
        UseTree::Name(name) => drop(names.insert(name.ident.to_string())),
        UseTree::Rename(_) | UseTree::Glob(_) => panic!("the facade names each export as it is"),
    }
}

fn is_hidden(attributes: &[Attribute]) -> bool {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.into_iter().any(|list| list.path.is_ident("doc") && list.tokens.to_string() == "hidden")
}

fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    matches!(visibility, Visibility::Public(_)) && !is_hidden(attributes)
}

/// `item` without its private parts and its code, if users can see it.
fn public_part(mut item: Item, is_exported: &dyn Fn(&String) -> bool) -> Option<Item> {
    let is_named = |path: &syn::Path| is_exported(&path.segments.last().unwrap().ident.to_string());
    let is_seen = match &mut item {
        Item::Use(it) => is_public(&it.vis, &it.attrs),
        Item::Mod(it) => is_public(&it.vis, &it.attrs),
        Item::Enum(it) => is_public(&it.vis, &it.attrs) && is_exported(&it.ident.to_string()),
        Item::Fn(it) => {
            it.block.stmts.clear();
            is_public(&it.vis, &it.attrs)
        }
        Item::Struct(it) => {
            for field in it.fields.iter_mut().filter(|field| !is_public(&field.vis, &field.attrs)) {
                (field.ident, field.ty) = (None, syn::parse_str("_").unwrap());
            }
            if it.fields.iter().all(|field| matches!(field.ty, Type::Infer(_))) {
                it.fields = syn::Fields::Unit;
            }
            is_public(&it.vis, &it.attrs) && is_exported(&it.ident.to_string())
        }
        Item::Trait(it) => {
            it.items.retain(|item| !matches!(item, TraitItem::Fn(f) if is_hidden(&f.attrs)));
            it.attrs.clear();
            is_exported(&it.ident.to_string())
        }
        Item::Impl(it) => {
            it.items.retain_mut(|item| match item {
                ImplItem::Fn(method) => {
                    method.block.stmts.clear();
                    is_public(&method.vis, &method.attrs)
                }
                ImplItem::Const(constant) => is_public(&constant.vis, &constant.attrs),
                _ => false,
            });
            let is_of_export = matches!(&*it.self_ty, Type::Path(of) if is_named(&of.path));
            match &it.trait_ {
                Some((path, _)) => is_of_export || is_named(path),
                None => is_of_export && !it.items.is_empty(),
            }
        }
        _ => false,
    };
    is_seen.then_some(item)
}
