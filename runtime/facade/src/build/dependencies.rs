//! The converted crates that a build script's package depends on, and what it calls them.
//!
//! Cargo says where each has left its manifest and its description, but not by which name the
//! package knows it. That is in the package's own manifest.

use schemite_stdlib::RELEASE;
use schemite_transpiler::Diagnostic;
use schemite_transpiler::package::{Package, io_failure};
use std::path::{Path, PathBuf};
use toml_edit::{DocumentMut, Item};

/// How the variables start and end in which cargo says where converted dependencies are.
const VARIABLE: (&str, &str) = ("DEP_SCHEMITE_CRATE_", "_FOLDER");

/// A line of a `[dependencies]` table.
struct Entry {
    key: String,
    settings: Item,
    /// The folder of the manifest that has the settings.
    folder: PathBuf,
}

/// The libraries of each, or why they cannot be imported. Of two versions of a crate, one that has
/// not been renamed comes first.
pub fn packages() -> Vec<Result<Package, Diagnostic>> {
    let (start, end) = VARIABLE;
    let is_wanted = |name: &str| name.starts_with(start) && name.ends_with(end);
    let variables = std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_wanted));
    let folders: Vec<PathBuf> = variables.map(|(_, folder)| folder.into()).collect();
    let own = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let package = |(name, folder): (String, _)| Package::of_crate(folder, &name, RELEASE);
    named(&own, &folders).into_iter().map(|found| found.and_then(package)).collect()
}

/// Each of the crates in `folders`, after the name that it has in the package in `own`.
fn named<'a>(own: &Path, folders: &'a [PathBuf]) -> Vec<Result<(String, &'a Path), Diagnostic>> {
    let entries = entries(own);
    let mut names: Vec<_> = folders.iter().map(|at| (name_of(at, &entries), &**at)).collect();
    names.sort_by_key(|(name, folder)| (name.as_ref().ok().cloned(), *folder));
    names.into_iter().map(|(name, folder)| Ok((name?.1, folder))).collect()
}

/// Whether the crate in `folder` has been renamed, and its name.
fn name_of(folder: &Path, entries: &[Entry]) -> Result<(bool, String), Diagnostic> {
    let manifest = manifest_in(folder)?;
    let name = text_at(manifest.as_item(), &["package", "name"]).unwrap_or_default();
    let mut entries: Vec<&Entry> = entries.iter().filter(|entry| entry.package() == name).collect();
    entries.sort_by_key(|entry| &entry.key);
    entries.dedup_by_key(|entry| &entry.key);
    if entries.len() > 1 {
        entries.retain(|entry| entry.may_lead_to(&manifest));
    }
    match entries[..] {
        [entry] if entry.key != name => Ok((true, entry.key.clone())),
        [_] => Ok((false, text_at(manifest.as_item(), &["lib", "name"]).unwrap_or(name).into())),
        _ => Err(Diagnostic::general(format!(
            "cannot tell which dependency is this version of {name}; give each a `version`"
        ))),
    }
}

/// The dependencies of the package in `folder`, for every target.
fn entries(folder: &Path) -> Vec<Entry> {
    let manifest = manifest_in(folder).unwrap_or_default();
    let targets = manifest.get("target").into_iter().flat_map(members).map(|(_, target)| target);
    let tables = targets.chain([manifest.as_item()]).filter_map(|part| part.get("dependencies"));
    let root = folder.join(text_at(manifest.as_item(), &["package", "workspace"]).unwrap_or(""));
    let workspace = root.ancestors().find_map(|folder| {
        Some((manifest_in(folder).ok()?.get("workspace")?.clone(), folder.to_owned()))
    });
    let entry = |(key, settings): (&str, &Item)| {
        let inherited = settings.get("workspace").and(workspace.as_ref());
        let inherited = inherited
            .and_then(|(shared, root)| Some((shared.get("dependencies")?.get(key)?, &**root)));
        let (settings, folder) = inherited.unwrap_or((settings, folder));
        Entry { key: key.to_owned(), settings: settings.clone(), folder: folder.to_owned() }
    };
    tables.flat_map(members).map(entry).collect()
}

impl Entry {
    fn package(&self) -> &str {
        text_at(&self.settings, &["package"]).unwrap_or(&self.key)
    }

    /// Whether this may be the dependency on the version of its package that has `manifest`.
    fn may_lead_to(&self, manifest: &DocumentMut) -> bool {
        let about = |manifest: &DocumentMut, key| {
            text_at(manifest.as_item(), &["package", key]).map(str::to_owned)
        };
        if let Some(path) = text_at(&self.settings, &["path"]) {
            let found = manifest_in(&self.folder.join(path)).unwrap_or_default();
            return about(&found, "links") == about(manifest, "links");
        }
        let wanted = self.settings.as_str().or(text_at(&self.settings, &["version"]));
        let versions = wanted.zip(about(manifest, "version"));
        versions.is_none_or(|(wanted, version)| series(wanted) == series(&version))
    }
}

/// The first number of a version that is not zero, and its place. Cargo takes one version of each
/// series.
fn series(version: &str) -> Option<(usize, &str)> {
    let numbers = version.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
    numbers.enumerate().find(|(_, number)| *number != "0")
}

fn manifest_in(folder: &Path) -> Result<DocumentMut, Diagnostic> {
    let path = folder.join("Cargo.toml");
    let text = std::fs::read_to_string(&path);
    let manifest = text.and_then(|text| text.parse().map_err(std::io::Error::other));
    manifest.map_err(|error| io_failure("read", &path, error))
}

fn members(table: &Item) -> impl Iterator<Item = (&str, &Item)> {
    table.as_table_like().into_iter().flat_map(|table| table.iter())
}

fn text_at<'a>(item: &'a Item, keys: &[&str]) -> Option<&'a str> {
    keys.iter().try_fold(item, |item, key| item.get(key))?.as_str()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::fs;

    /// The names of the versions 0.1.5 and 0.2.0 of `a-b`, in a member of a workspace.
    fn names(dependencies: &str) -> Vec<String> {
        let root = std::env::temp_dir().join(format!("schemite-names-{}", std::process::id()));
        let version = |v| format!("package = {{ name = 'a-b', version = '{v}', links = '{v}' }}");
        for (folder, manifest) in [
            ("", "[workspace.dependencies]\nshared = { package = 'a-b', path = 'one' }"),
            ("one", &version("0.1.5")),
            ("two", &(version("0.2.0") + "\nlib.name = 'own'")),
            ("member", dependencies),
        ] {
            fs::create_dir_all(root.join(folder)).unwrap();
            fs::write(root.join(folder).join("Cargo.toml"), manifest).unwrap();
        }
        let folders = ["one", "two"].map(|folder| root.join(folder));
        let show = |found: Result<(String, &Path), _>| match found {
            Ok((name, folder)) => format!("{name} {}", folder.file_name().unwrap().display()),
            Err(_) => "unknown".to_owned(),
        };
        let names = named(&root.join("member"), &folders).into_iter().map(show).collect();
        fs::remove_dir_all(root).unwrap();
        names
    }

    #[test]
    fn a_dependency_is_known_by_the_name_that_the_manifest_gives_it() {
        let by_path = "[dependencies]\nshared.workspace = true\na-b.path = '../two'";
        assert_eq!(names(by_path), ["own two", "shared one"]);
        let by_version = "[dependencies]\na-b = '0.1'
                          [target.'cfg(unix)'.dependencies.next]\npackage = 'a-b'\nversion = '=0.2.0'";
        assert_eq!(names(by_version), ["a-b one", "next two"]);
        let by_tag = "[dependencies]\na-b.tag = 'v1'\nnext = { package = 'a-b', tag = 'v2' }";
        assert_eq!(names(by_tag), ["unknown", "unknown"]);
    }
}
