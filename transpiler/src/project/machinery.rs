//! The private part of what is generated: the emitter's modules, less those that other crates have.

use super::{Loaded, Package};
use crate::collections::{Map, Set};
use crate::emit::{self, Compiled, Module, Options, Parameters};
use crate::ir::core::{Clause, Expr, Letrec, Variable};
use crate::{Diagnostic, Diagnostics, LibraryId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// Where generated code finds schemite's own crates.
#[derive(Clone, Copy)]
pub enum Support {
    /// They are dependencies.
    Direct,
    /// The `schemite` crate leads to them.
    Facade,
}

/// Compiled libraries, and what they rest on.
pub struct Machinery<'a> {
    pub compiled: Compiled,
    /// For each module, the package that has it already, if any does.
    pub homes: Vec<Option<&'a Package>>,
    /// The package whose runtime is shared.
    pub host: Option<&'a Package>,
    /// Whether the machinery takes the transpiler from the host too.
    pub has_hosted_eval: bool,
    support: Support,
    release: &'a str,
}

/// `text`, which this crate has put together, as tokens.
pub fn tokens(text: &str) -> TokenStream {
    text.parse().expect("a path is made of Rust's tokens")
}

impl<'a> Loaded<'a> {
    /// Compiles `roots`. The function `prepare` is to be called in each thread before they run.
    pub(super) fn machinery(
        &self,
        roots: &[LibraryId],
        support: Support,
        is_closed: bool,
        prepare: Option<TokenStream>,
    ) -> Result<Machinery<'a>, Diagnostics> {
        let options = Options {
            runtime: quote!(self::__support::runtime),
            stdlib: quote!(self::__support::stdlib),
            transpiler: quote!(self::__support::transpiler),
            is_closed: is_closed && self.packages.is_empty(),
            prepare,
            ..Options::default()
        };
        let mut compiled = emit::compile(self.session, roots, &options)?;
        self.find_parameters(&mut compiled);
        let homes = compiled.modules.iter().map(|module| self.home(module, roots));
        let homes = homes.collect::<Result<Vec<_>, _>>()?;
        let host = homes.iter().copied().flatten().next().or(self.packages.first());
        let has_hosted_eval = host.is_some_and(Package::has_eval);
        Ok(Machinery { compiled, homes, host, has_hosted_eval, support, release: self.release })
    }

    /// Gives their clauses to exported procedures that are no static ones.
    fn find_parameters(&self, compiled: &mut Compiled) {
        let libraries = compiled.modules.iter().map(|module| self.session.library(&module.library));
        let libraries: Vec<_> = libraries.collect();
        let bodies = libraries.iter().filter_map(|library| library.body.get());
        let mut values = bodies.flat_map(values_of).collect();
        for export in compiled.modules.iter_mut().flat_map(|module| &mut module.exports) {
            if let (None, Some(global)) = (&export.clauses, &export.variable) {
                export.clauses = clauses(&Variable::Global(global.clone()), &mut values);
            }
        }
    }

    fn home(
        &self,
        module: &Module,
        roots: &[LibraryId],
    ) -> Result<Option<&'a Package>, Diagnostic> {
        let key = module.fingerprint.filter(|_| !roots.contains(&module.library));
        let Some(key) = key.map(|fingerprint| fingerprint.to_string()) else { return Ok(None) };
        let home = self.packages.iter().find(|package| package.has_module(&key));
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

    /// What [`Package::new`] needs to know of `machinery`.
    pub(super) fn description(&self, machinery: &Machinery) -> String {
        let key = |module: &Module| Some((module.fingerprint?.to_string(), module.library.clone()));
        let modules: Vec<_> = machinery.compiled.modules.iter().filter_map(key).collect();
        self.log().describe(self.session, self.release, &modules, machinery.compiled.uses_eval)
    }
}

fn values_of(letrec: &Letrec) -> impl Iterator<Item = (&Variable, &Expr)> {
    letrec.bindings.iter().rev().map(|(variable, value)| (variable, value))
}

/// The parameters of the procedure that `variable` is bound to by the likes of
/// `(let ((n 0)) (lambda ...))`. `values` holds what each variable is first bound to.
fn clauses<'a>(
    variable: &Variable,
    values: &mut Map<&'a Variable, &'a Expr>,
) -> Option<Vec<Parameters>> {
    let parameters = |clause: &Clause| Parameters::of(&clause.parameters, clause.has_rest);
    let (mut value, mut followed) = (*values.get(variable)?, Set::default());
    loop {
        value = match value {
            Expr::Lambda(lambda) => return Some(lambda.clauses.iter().map(parameters).collect()),
            Expr::Sequence(steps) => steps.last()?,
            Expr::Let(_, body) => body,
            Expr::Letrec(letrec, body) => {
                values.extend(values_of(letrec));
                body
            }
            Expr::Reference(other, _) if followed.insert(other) => values.get(other)?,
            _ => return None,
        };
    }
}

impl Machinery<'_> {
    /// The modules that are not another crate's.
    pub fn own_modules(&self) -> impl Iterator<Item = &Module> {
        let modules = self.compiled.modules.iter().zip(&self.homes);
        modules.filter(|(_, home)| home.is_none()).map(|(module, _)| module)
    }

    /// The machinery's items. `declare` gives the item for each of its own modules. A package's
    /// path must be good in the module around the machinery.
    pub fn items(&self, declare: impl Fn(&Module) -> TokenStream) -> TokenStream {
        let own = |part: &str| {
            let name = format_ident!("{part}");
            let package = format_ident!("schemite_{part}");
            match self.support {
                Support::Direct => quote!(pub use ::#package as #name;),
                Support::Facade if part == "transpiler" => quote!(::schemite::__use_transpiler!();),
                Support::Facade => quote!(pub use ::schemite::__private::#name;),
            }
        };
        let parts = ["runtime", "stdlib"]
            .into_iter()
            .chain(self.compiled.uses_eval.then_some("transpiler"));
        let support = parts.map(|part| match self.host.map(|host| alias(host, 2)) {
            Some(host) if part != "transpiler" || self.has_hosted_eval => {
                let name = format_ident!("{part}");
                quote!(pub use #host::__support::#name;)
            }
            _ => own(part),
        });
        let modules = self.compiled.modules.iter().zip(&self.homes).map(|(module, home)| {
            let Some(home) = home.map(|home| alias(home, 1)) else { return declare(module) };
            let name = &module.name;
            // That crate may be converted again after this one, whose code relies on its layout.
            let fingerprint = module.fingerprint.unwrap_or_default().to_string();
            quote! {
                pub use #home::#name;
                const _: () = ::core::assert!(
                    #name::MODULE__FINGERPRINT.eq_ignore_ascii_case(#fingerprint),
                    "this Scheme code imports a library that has changed since; convert it again"
                );
            }
        });
        let preamble = &self.compiled.preamble;
        let release = self.release;
        // No library's module has a name that starts with an underscore. The standard library of
        // the first release has no `require_release`, so there the runtime's is called, and fails.
        quote! {
            #preamble
            pub mod __support {
                #(#support)*
                const _: () = {
                    use runtime::embed::require_release;
                    {
                        use stdlib::*;
                        require_release(#release)
                    }
                };
            }
            #(#modules)*
        }
    }

    /// The imports that [`items`](Self::items) needs in the module around the machinery.
    pub fn imports(packages: &[Package]) -> TokenStream {
        let paths = packages.iter().map(|p| tokens(&p.path));
        let names = packages.iter().map(alias_name);
        quote!(#(#[allow(unused_imports)] use #paths as #names;)*)
    }

    /// The items, with the modules inline.
    pub fn inline_items(&self) -> TokenStream {
        self.items(|Module { name, items, .. }| quote!(pub mod #name { #items }))
    }

    /// The content of a `main.rs` after the machinery: it runs `roots` in turn.
    pub fn main(&self, roots: &[LibraryId]) -> TokenStream {
        let modules = self.compiled.modules.iter().filter(|module| roots.contains(&module.library));
        let names = modules.map(|module| &module.name);
        let machinery = format_ident!("{}", super::MACHINERY);
        quote! {
            fn main() {
                #(match unsafe { #machinery::rt::run_program(&#machinery::#names::MODULE) } {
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

/// The path to a package's machinery from `depth` modules inside the one that imports it.
fn alias(package: &Package, depth: usize) -> TokenStream {
    let up = std::iter::repeat_n(quote!(super::), depth);
    let name = alias_name(package);
    quote!(#(#up)* #name)
}
