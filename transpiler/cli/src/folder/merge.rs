//! Brings an edited manifest up to date, and keeps its comments and its layout.

use schemite_transpiler::package::LINKS_PREFIX;
use std::collections::BTreeMap;
use toml_edit::{DocumentMut, Item, Table, TableLike};

/// The tables that a generated manifest has.
pub const SECTIONS: [&[&str]; 4] =
    [&["package"], &["dependencies"], &["dev-dependencies"], &["profile", "dev", "package"]];

/// The settings that say which package a dependency is. The others, such as its features, are the
/// owner's.
const SOURCE_KEYS: [&str; 9] =
    ["package", "path", "version", "git", "rev", "branch", "tag", "registry", "workspace"];

/// What an entry says, however it is written: each setting, or else its value under no name.
type Meaning = BTreeMap<String, String>;

/// Makes those changes to `edited` that lead from the `old` manifest to the `new` one. Where the
/// owner has changed the same entry, that stays. If it is a dependency, the crate would not build,
/// and its name is the error.
pub fn merge(edited: &mut DocumentMut, old: &DocumentMut, new: &DocumentMut) -> Result<(), String> {
    for section in SECTIONS {
        let has_dependencies = section[0].ends_with("dependencies");
        // Profiles are of no use to a member of a workspace, whose owner will have removed them.
        if section[0] == "profile" && table(edited, section).is_none() {
            continue;
        }
        for (key, _) in entries(new, section).chain(entries(old, section)) {
            let [owners, was, wanted] = [&*edited, old, new].map(|manifest| {
                let mut found = meaning(table(manifest, section)?.get(key)?);
                found.retain(|key, _| !has_dependencies || is_source(key));
                Some(found)
            });
            if was == wanted || owners == wanted {
                continue;
            } else if owners == was || key == "links" && owners.as_ref().is_some_and(is_our_links) {
                let entry = table(new, section).and_then(|table| table.get(key));
                let table = table_mut(edited, section).ok_or_else(|| key.to_owned())?;
                set(table, key, entry, has_dependencies);
            } else if has_dependencies && wanted.is_some_and(|it| !is_same_folder(owners, it)) {
                return Err(key.to_owned());
            }
        }
    }
    Ok(())
}

/// The keys and values of one of the [`SECTIONS`].
pub fn entries<'a>(
    manifest: &'a DocumentMut,
    section: &[&str],
) -> impl Iterator<Item = (&'a str, &'a Item)> + use<'a> {
    table(manifest, section).into_iter().flat_map(TableLike::iter)
}

fn table<'a>(manifest: &'a DocumentMut, section: &[&str]) -> Option<&'a dyn TableLike> {
    section.iter().try_fold(manifest.as_item(), |item, key| item.get(key))?.as_table_like()
}

/// Like [`table`], but it makes one that is missing.
fn table_mut<'a>(manifest: &'a mut DocumentMut, section: &[&str]) -> Option<&'a mut dyn TableLike> {
    section.iter().try_fold(manifest.as_table_mut() as &mut dyn TableLike, |table, key| {
        table.entry(key).or_insert(Table::new().into()).as_table_like_mut()
    })
}

/// Gives `key` this `entry`, or removes it. The comments around it stay.
fn set(table: &mut dyn TableLike, key: &str, entry: Option<&Item>, is_dependency: bool) {
    let Some(mut entry) = entry.cloned() else { return drop(table.remove(key)) };
    let present = table.get_mut(key);
    if let Some(value) = entry.as_value_mut() {
        let comments = present.as_ref().and_then(|present| Some(present.as_value()?.decor()));
        *value.decor_mut() = comments.cloned().unwrap_or_default();
    }
    let Some(present) = present else { return drop(table.insert(key, entry)) };
    match present.as_table_like_mut().zip(entry.as_table_like()) {
        Some((settings, entry)) if is_dependency => {
            SOURCE_KEYS.iter().for_each(|key| set(settings, key, entry.get(key), false));
        }
        _ => *present = entry,
    }
    if let Some(settings) = present.as_inline_table_mut() {
        settings.fmt();
    }
}

fn meaning(entry: &Item) -> Meaning {
    let text = |item: &Item| match item.as_value() {
        Some(value) if let Some(text) = value.as_str() => text.to_owned(),
        Some(value) => value.clone().decorated("", "").to_string(),
        None => item.to_string(),
    };
    match entry.as_table_like() {
        Some(table) => table.iter().map(|(key, item)| (key.to_owned(), text(item))).collect(),
        None => Meaning::from([(String::new(), text(entry))]),
    }
}

fn is_source(key: &str) -> bool {
    key.is_empty() || SOURCE_KEYS.contains(&key)
}

fn is_our_links(links: &Meaning) -> bool {
    links.values().all(|value| value.starts_with(LINKS_PREFIX))
}

/// Whether the owner has already added a dependency, as `cargo add --path` would.
fn is_same_folder(owners: Option<Meaning>, wanted: Meaning) -> bool {
    wanted.contains_key("path") && owners.is_some_and(|it| it.get("path") == wanted.get("path"))
}

#[cfg(test)]
mod tests {
    fn merge(edited: &str, old: &str, new: &str) -> Result<String, String> {
        let [mut edited, old, new] = [edited, old, new].map(|text| text.parse().unwrap());
        super::merge(&mut edited, &old, &new).map(|()| edited.to_string())
    }

    #[test]
    fn a_dependency_moves_and_keeps_the_owners_settings() {
        let old = "[dependencies]\na = { path = \"a\" }\ngone = \"1\"\n";
        let new = "[dependencies]\na = { git = \"g\" }\n[dev-dependencies]\nb = \"2\"\n";
        let inline =
            "[dependencies]\n# Why.\na = { path = 'a', optional = true } # So.\ngone = '1'\n";
        assert_eq!(
            merge(inline, old, new).unwrap(),
            "[dependencies]\n# Why.\na = { optional = true, git = \"g\" } # So.\n\n\
             [dev-dependencies]\nb = \"2\"\n"
        );
        let spread = merge("[dependencies.a]\npath = 'a'\noptional = true\n", old, new).unwrap();
        assert!(spread.starts_with("[dependencies.a]\noptional = true\ngit = \"g\"\n"), "{spread}");
    }

    #[test]
    fn an_entry_that_both_have_changed_is_never_overwritten() {
        let package = |version| format!("[package]\nrust-version = '{version}'\n");
        assert_eq!(merge(&package(3), &package(1), &package(2)), Ok(package(3)));
        let at = |path| format!("[dependencies]\na.path = '{path}'\n");
        assert_eq!(merge(&at("mine"), &at("old"), &at("old")), Ok(at("mine")));
        assert_eq!(merge(&at("mine"), &at("old"), &at("new")), Err("a".to_owned()));
        assert_eq!(merge(&at("a"), "", &(at("a") + "a.version = '1'")), Ok(at("a")));
    }
}
