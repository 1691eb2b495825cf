//! The subcommands that make a cargo project: `crate` and `new`.

use crate::arguments::{Crate, New, Runtime};
use crate::input::Input;
use crate::report::{self, Result, failure};
use crate::{carried, folder, manifest, standalone};
use schemite_stdlib::RELEASE;
use schemite_transpiler::package::{
    self, Dependency, Fingerprint, Origin, Package, SignatureFile, io_failure, replace_file,
};
use std::path::{Component, Path, PathBuf};

/// The version that a new crate has.
const FIRST_VERSION: &str = "0.1.0";

/// The signature file of a typed crate.
const SIGNATURES: &str = "signatures.txt";

/// Converts libraries or a program to a crate.
pub fn convert(conversion: &Crate) -> Result<()> {
    let Crate { options, paths, output, name, uses, tests, typed, standalone, runtime } =
        conversion;
    let name = package_name(name.as_deref(), output)?;
    let laid = Origin::Laid { owner: name.clone(), folder: package::LAID_FOLDER.to_owned() };
    let inside = standalone.then(|| Origin::Inside(carried::DEPENDENCIES.to_owned()));
    let origin = origin(runtime, output)?.or(inside).unwrap_or(laid);
    let present = manifest::read(output).unwrap_or_default();
    let version = manifest::text(&present, "package", "version").unwrap_or(FIRST_VERSION);
    let dependencies = uses.iter().map(|folder| dependency(folder, output));
    let dependencies = dependencies.collect::<Result<Vec<_>>>()?;
    let packages: Vec<_> =
        dependencies.iter().map(|dependency| dependency.package.clone()).collect();

    let input = Input::paths(options, paths)?.with_packages(packages.clone());
    let signatures = typed.then(|| SignatureFile::read(&output.join(SIGNATURES))).transpose()?;
    let mut made = input.compile_libraries(|loaded| {
        loaded.cargo_crate(&name, version, &origin, &dependencies, signatures.as_ref())
    })?;
    for path in tests {
        let Some(own) = made.package.clone() else {
            return Err(failure("only a crate of libraries can have tests"));
        };
        let input = Input::paths(options, std::slice::from_ref(path))?;
        let input = input.with_packages([own].into_iter().chain(packages.clone()).collect());
        input.compile(|test| test.add_as_test(path, &mut made, &origin))?;
    }
    if *standalone {
        made.files.append(&mut standalone::files(made.uses_eval));
    } else if made.needs_laid_runtime {
        // Cargo refuses two packages of one name and version, which two versions of this crate
        // would bring. It builds the runtime again when this changes, so the Scheme has no part.
        let variant = Fingerprint::of(RELEASE).and(version);
        let version = format!("{}+{variant:.8}", env!("CARGO_PKG_VERSION"));
        made.files.append(&mut carried::files(&name, &version, made.uses_eval));
    }
    for note in folder::update(output, &made.files)? {
        report::note(format_args!("note: {note}"));
    }
    if let Some(reason) =
        why_unpublishable(&origin).filter(|_| present.is_empty() && made.package.is_some())
    {
        report::note(format_args!(
            "note: cargo cannot package this crate {reason}; to publish it, use --standalone"
        ));
    }
    match signatures.zip(made.signatures) {
        Some((file, text)) => file.update(&text)?,
        None if output.join(SIGNATURES).exists() => {
            report::note(format_args!("note: without --typed, {SIGNATURES} has no effect"));
        }
        None => {}
    }
    Ok(())
}

fn why_unpublishable(origin: &Origin) -> Option<&'static str> {
    match origin {
        Origin::Laid { .. } => Some("with the runtime as packages inside it"),
        Origin::Checkout(_) | Origin::Git(_) => {
            Some("until its registry has this version of schemite")
        }
        Origin::Inside(_) | Origin::Version(_) => None,
    }
}

/// The converted crate in `folder`, as a dependency of the one in `from`.
fn dependency(folder: &Path, from: &Path) -> Result<Dependency> {
    let manifest = manifest::read(folder)?;
    let [name, version] = ["name", "version"]
        .map(|key| manifest::text(&manifest, "package", key).unwrap_or("*").to_owned());
    package::check_package_name(&name)?;
    let in_rust = manifest::text(&manifest, "lib", "name").unwrap_or(&name);
    let package = Package::of_crate(folder, in_rust, RELEASE)?;
    Ok(Dependency { name, version, path: relative(folder, from)?, package })
}

/// Starts a Rust project that uses Scheme.
pub fn start(New { folder, name, runtime }: &New) -> Result<()> {
    let name = package_name(name.as_deref(), folder)?;
    if folder.exists() && !folder.read_dir().is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(failure(format!("{} exists, and is not an empty folder", folder.display())));
    }
    let origin = origin(runtime, folder)?.unwrap_or_else(own_origin);
    let manifest = format!(
        include_str!("../templates/new.toml"),
        name = name,
        rust_version = env!("CARGO_PKG_RUST_VERSION"),
        dependency = origin.dependency(package::FACADE),
        profiles = origin.profiles(false),
    );
    for (path, text) in [
        ("Cargo.toml", manifest.trim_end()),
        (".gitignore", "/target"),
        ("src/main.rs", include_str!("../templates/main.rs.in").trim_end()),
        (SIGNATURES, include_str!("../templates/signatures.txt").trim_end()),
        ("scheme/greetings.sls", include_str!("../templates/greetings.sls").trim_end()),
    ] {
        replace_file(&folder.join(path), format!("{text}\n").as_bytes(), None)?;
    }
    report::note(format_args!("Made {}; try `cargo run` there.", folder.display()));
    Ok(())
}

fn package_name(given: Option<&str>, folder: &Path) -> Result<String> {
    let folder = normalized(folder)?;
    let of_folder =
        || folder.file_name().unwrap_or_default().to_string_lossy().replace(['.', ' '], "-");
    let name = given.map_or_else(of_folder, str::to_owned);
    package::check_package_name(&name)?;
    if package::is_reserved_on_windows(&name) {
        report::note(format_args!("note: Windows takes no file called {name}; try another --name"));
    }
    Ok(name)
}

fn origin(
    Runtime { runtime_path, runtime_git, runtime_version }: &Runtime,
    from: &Path,
) -> Result<Option<Origin>> {
    if let Some(checkout) = runtime_path {
        if !checkout.join("runtime/Cargo.toml").is_file() {
            return Err(failure(format!("{} is not a checkout of schemite", checkout.display())));
        }
        return Ok(Some(Origin::Checkout(relative(checkout, from)?)));
    }
    Ok(runtime_git.clone().map(Origin::Git).or(runtime_version.clone().map(Origin::Version)))
}

/// Where this command came from: a git repository, a checkout that is still there, or a registry.
fn own_origin() -> Origin {
    let installed = std::env::current_exe().ok().and_then(|command| {
        std::fs::read_to_string(command.parent()?.with_file_name(".crates.toml")).ok()
    });
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2);
    let checkout = checkout.filter(|root| root.join("runtime/facade/Cargo.toml").is_file());
    match (installed.as_deref().and_then(installed_from_git), checkout.and_then(Path::to_str)) {
        (Some(place), _) => Origin::Git(place),
        (None, Some(root)) => Origin::Checkout(root.to_owned()),
        (None, None) => Origin::Version(env!("CARGO_PKG_VERSION").to_owned()),
    }
}

/// The `URL` of this command in cargo's list of what it has installed, with `#REVISION` if one was
/// chosen. Cargo would take a needless revision for another source, and so a second runtime.
fn installed_from_git(list: &str) -> Option<String> {
    let entry = concat!('"', env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION"), " (git+");
    let (place, _) = list.split_once(entry)?.1.split_once(")\"")?;
    let (url, revision) = place.rsplit_once('#')?;
    Some(url.split_once('?').map_or(url.to_owned(), |(url, _)| format!("{url}#{revision}")))
}

/// The absolute form of a path that may not exist yet, with no `..` in it, as cargo sees it.
fn normalized(path: &Path) -> Result<PathBuf> {
    let mut normal = PathBuf::new();
    for part in std::path::absolute(path).map_err(|e| io_failure("find", path, e))?.components() {
        match part {
            Component::ParentDir => drop(normal.pop()),
            part => normal.push(part),
        }
    }
    Ok(normal)
}

/// The way to `target` from the folder `from`.
fn relative(target: &Path, from: &Path) -> Result<String> {
    let (target, from) = (normalized(target)?, normalized(from)?);
    let shared = target.iter().zip(&from).take_while(|(a, b)| a == b).count();
    let up = from.iter().skip(shared).map(|_| Some(".."));
    let parts = up.chain(target.iter().skip(shared).map(|part| part.to_str()));
    let parts: Vec<&str> = parts.collect::<Option<_>>().ok_or_else(|| {
        failure(format!("{} cannot be named in Cargo.toml: it is not UTF-8", target.display()))
    })?;
    Ok(if parts.is_empty() { ".".to_owned() } else { parts.join("/") })
}

#[cfg(test)]
mod tests {
    #[test]
    fn cargo_says_which_repository_the_command_came_from() {
        let list = |source| {
            format!("[v1]\n\"schemite-cli {} ({source})\" = []", env!("CARGO_PKG_VERSION"))
        };
        let found = super::installed_from_git(&list("git+file:///a/b?branch=c#1d"));
        assert_eq!(found.as_deref(), Some("file:///a/b#1d"));
        assert_eq!(super::installed_from_git(&list("git+file:///a#1d")).unwrap(), "file:///a");
        assert_eq!(super::installed_from_git(&list("path+file:///a/b")), None);
    }
}
