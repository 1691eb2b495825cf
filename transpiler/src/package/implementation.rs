//! The private part of what is generated: the emitter's modules, less those that other crates have.

use super::{INSIDE, Loaded, Origin, Package};
use crate::compile::emit::tokens;
use crate::compile::{Compiled, Module, Options};
use crate::{Diagnostic, Diagnostics, LibraryId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Where generated code finds schemite's own crates.
#[derive(Clone)]
pub enum Linkage {
    /// They are dependencies.
    Direct,
    /// The `schemite` crate leads to them.
    Facade,
    /// They are modules of the standalone crate at this path.
    Inside(TokenStream),
}

impl Linkage {
    /// For a crate that gets them from `origin`, and that the code knows as `owner`.
    pub fn of(origin: &Origin, owner: &str) -> Linkage {
        match origin {
            Origin::Inside(_) => Linkage::Inside(tokens(&format!("{owner}::{}", INSIDE.0))),
            _ => Linkage::Direct,
        }
    }
}

/// Compiled libraries, and what they rest on.
pub struct Implementation<'a> {
    pub compiled: Compiled,
    /// For each module, the package that has it already, if any does.
    pub homes: Vec<Option<&'a Package>>,
    /// The package whose runtime is shared.
    pub host: Option<&'a Package>,
    /// Whether the implementation takes the transpiler from the host too.
    pub has_hosted_eval: bool,
    linkage: Linkage,
    release: &'a str,
}

impl<'a> Loaded<'a> {
    /// Compiles `roots`. The function `prepare` is to be called in each thread before they run.
    pub(super) fn implementation(
        &self,
        roots: &[LibraryId],
        linkage: Linkage,
        is_closed: bool,
        prepare: Option<TokenStream>,
    ) -> Result<Implementation<'a>, Diagnostics> {
        let options = Options {
            runtime: quote!(self::__support::runtime),
            stdlib: quote!(self::__support::stdlib),
            transpiler: quote!(self::__support::transpiler),
            is_closed: is_closed && self.packages.is_empty(),
            prepare,
            ..Options::default()
        };
        let compiled = self.session.compile(roots, &options)?;
        let homes = compiled.modules.iter().map(|module| self.home(module, roots));
        let homes = homes.collect::<Result<Vec<_>, _>>()?;
        let host = homes.iter().copied().flatten().next().or(self.packages.first());
        let has_hosted_eval = host.is_some_and(Package::has_eval);
        Ok(Implementation {
            compiled,
            homes,
            host,
            has_hosted_eval,
            linkage,
            release: self.release,
        })
    }

    fn home(
        &self,
        module: &Module,
        roots: &[LibraryId],
    ) -> Result<Option<&'a Package>, Diagnostic> {
        if module.fingerprint.is_none() || roots.contains(&module.library) {
            return Ok(None);
        }
        let home = self.packages.iter().find(|package| package.has_module(module));
        if home.is_some() || !self.packages.iter().any(|other| other.has_compiled(&module.library))
        {
            return Ok(home);
        }
        let message =
            format!("{} does not compile to the code that its crate has", module.library.name);
        let help = "convert that crate again with this schemite; if that does not help, one of the \
                    library's macros depends on more than its source";
        Err(Diagnostic { help: Some(help.to_owned()), ..Diagnostic::general(message) })
    }

    /// What [`Package::new`] needs to know of `implementation`.
    pub(super) fn description(&self, implementation: &Implementation) -> String {
        self.log().describe(
            &self.session.libraries,
            self.release,
            &implementation.compiled.modules,
            implementation.compiled.uses_eval,
        )
    }
}

impl Implementation<'_> {
    /// The modules that are not another crate's.
    pub fn own_modules(&self) -> impl Iterator<Item = &Module> {
        let modules = self.compiled.modules.iter().zip(&self.homes);
        modules.filter(|(_, home)| home.is_none()).map(|(module, _)| module)
    }

    /// The module through which the code reaches schemite's own crates.
    pub fn support(&self) -> TokenStream {
        let own = |part: &str| {
            let name = format_ident!("{part}");
            let package = format_ident!("schemite_{part}");
            match &self.linkage {
                Linkage::Inside(module) => quote!(pub use #module::#name;),
                Linkage::Direct => quote!(pub use ::#package as #name;),
                Linkage::Facade if part == "transpiler" => quote!(::schemite::__use_transpiler!();),
                Linkage::Facade => quote!(pub use ::schemite::__private::#name;),
            }
        };
        let parts = ["runtime", "stdlib"]
            .into_iter()
            .chain(self.compiled.uses_eval.then_some("transpiler"));
        let linkage = parts.map(|part| match self.host.map(|host| alias(host, 2)) {
            Some(host) if part != "transpiler" || self.has_hosted_eval => {
                let name = format_ident!("{part}");
                quote!(pub use #host::__support::#name;)
            }
            _ => own(part),
        });
        let release = self.release;
        // No library's module has a name that starts with an underscore. The standard library of
        // the first release has no `require_release`, so there the runtime's is called, and fails.
        quote! {
            pub mod __support {
                #(#linkage)*
                const _: () = {
                    use runtime::embed::require_release;
                    {
                        use stdlib::*;
                        require_release(#release)
                    }
                };
            }
        }
    }

    /// The implementation's items. `declare` gives the item for each of its own modules. A package's
    /// path must be good in the module around the implementation.
    pub fn items(&self, declare: impl Fn(&Module) -> String) -> String {
        let mut items = format!("{}{}\n", self.compiled.head(), self.support());
        items.extend(self.compiled.modules.iter().zip(&self.homes).map(|(module, home)| {
            let Some(home) = home.map(|home| alias(home, 1)) else { return declare(module) };
            let name = &module.name;
            // That crate may be converted again after this one, whose code relies on its layout.
            let fingerprint = module.fingerprint.unwrap_or_default().to_string();
            let import = quote! {
                pub use #home::#name;
                const _: () = ::core::assert!(
                    #name::MODULE__FINGERPRINT.eq_ignore_ascii_case(#fingerprint),
                    "this Scheme code imports a library that has changed since; convert it again"
                );
            };
            import.to_string()
        }));
        items
    }

    /// The imports that [`items`](Self::items) needs in the module around the implementation.
    pub fn imports(packages: &[Package]) -> TokenStream {
        let paths = packages.iter().map(|p| tokens(&p.path));
        let names = packages.iter().map(alias_name);
        quote!(#(#[allow(unused_imports)] use #paths as #names;)*)
    }

    /// The items, with the modules inline.
    pub fn inline_items(&self) -> String {
        self.items(Module::to_string)
    }

    /// The content of a `main.rs` after the implementation: it runs `roots` in turn.
    pub fn main(&self, roots: &[LibraryId]) -> TokenStream {
        let modules = self.compiled.modules.iter().filter(|module| roots.contains(&module.library));
        let names = modules.map(|module| &module.name);
        let implementation = format_ident!("{}", super::IMPLEMENTATION);
        quote! {
            fn main() {
                #(match unsafe { #implementation::rt::run_program(&#implementation::#names::MODULE) } {
                    0 => {}
                    status => std::process::exit(status),
                })*
            }
        }
    }
}

fn alias_name(package: &Package) -> Ident {
    format_ident!("__package_{:.8}", super::Fingerprint::of(&package.path).to_string())
}

/// The path to a package's implementation from `depth` modules inside the one that imports it.
fn alias(package: &Package, depth: usize) -> TokenStream {
    let up = std::iter::repeat_n(quote!(super::), depth);
    let name = alias_name(package);
    quote!(#(#up)* #name)
}
