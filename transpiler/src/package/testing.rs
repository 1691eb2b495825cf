//! Scheme test programs as the integration tests of a crate.

use super::file_names::portable_stem;
use super::files::rust_file;
use super::implementation::{Implementation, Linkage};
use super::{Crate, IMPLEMENTATION, Loaded, Origin};
use crate::{Diagnostic, Diagnostics, LibraryId};
use quote::{format_ident, quote};
use std::path::Path;

/// The library that exits with a failure if a SRFI 64 test has failed.
const VERDICT: &str = "(schemite internal testing verdict)";

impl Loaded<'_> {
    /// Adds the program, which was read from `path`, to the tests of the crate that it imports.
    pub fn add_as_test(
        &self,
        path: &Path,
        tested: &mut Crate,
        origin: &Origin,
    ) -> Result<(), Diagnostics> {
        let refuse = |reason: &str| Diagnostic::general(format!("{} {reason}", path.display()));
        let program = self.unit.program.clone().ok_or_else(|| refuse("is not a program"))?;
        let roots = [program, self.session.libraries.load_built_in(VERDICT)?];
        let owner = tested.package.as_ref().and_then(|it| it.path.rsplit_once("::"));
        let linkage = Linkage::of(origin, owner.unwrap_or_default().0);
        let implementation = self.implementation(&roots, linkage, false, None)?;

        if implementation.compiled.uses_eval && !implementation.has_hosted_eval && !tested.uses_eval
        {
            if matches!(origin, Origin::Laid { .. }) && !tested.needs_laid_runtime {
                return Err(refuse("uses `eval`, so the crates need a --runtime option").into());
            }
            let lines = origin.dependency("transpiler");
            let section = (!lines.is_empty()).then(|| format!("\n[dev-dependencies]\n{lines}"));
            tested
                .files
                .entry("Cargo.toml".into())
                .or_default()
                .extend(section.unwrap_or_default().bytes());
            tested.uses_eval = true;
        }
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = stem.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        let mut file = format!("tests/{}.rs", portable_stem(&name));
        if tested.files.contains_key(&file) {
            return Err(refuse("has the same name as another test").into());
        }
        // Windows and macOS take names that differ only in case for the same.
        while tested.files.keys().any(|other| other.eq_ignore_ascii_case(&file)) {
            file.insert(file.len() - ".rs".len(), '_');
        }
        tested.files.insert(file, self.test_file(&implementation, &roots));
        Ok(())
    }

    fn test_file(&self, implementation: &Implementation, roots: &[LibraryId]) -> Vec<u8> {
        let imports = Implementation::imports(self.packages);
        let items = implementation.inline_items();
        let modules = &implementation.compiled.modules;
        let hidden = format_ident!("{IMPLEMENTATION}");
        let module_of = |root: &LibraryId| modules.iter().find(|module| module.library == *root);
        let names = roots.iter().filter_map(module_of).map(|module| &module.name);
        let test = quote! {
            #[test]
            fn scheme_tests_pass() {
                for module in [#(&#hidden::#names::MODULE),*] {
                    let status = unsafe { #hidden::rt::run_program(module) };
                    assert!(status == 0, "the Scheme tests ended with status {status}");
                }
            }
        };
        rust_file(format_args!("{test} {imports} mod {hidden} {{ {items} }}"))
    }
}
