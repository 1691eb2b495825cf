//! What Rust code needs to know of a library's exports in order to call them.

use super::{Emitter, operation};
use crate::expand::scope::Binding;
use crate::ir::plain::Site;
use crate::ir::{Arity, Global, Var};
use crate::source::LibraryId;
use proc_macro2::TokenStream;
use quote::quote;
use schemite_runtime::primitives::Primitive;

/// An exported variable. Its tokens are to be used where the output's items are in scope.
pub struct Export {
    /// The Scheme name.
    pub name: String,
    /// A reference to the `rt::Module` that holds it, which the exporter's module instantiates.
    pub module: TokenStream,
    /// Its `rt::Location`.
    pub location: TokenStream,
    /// The parameters of each clause, if it is known to be a procedure.
    pub clauses: Option<Vec<Parameters>>,
    /// The label of the file and the line where it is defined, if it is a user's procedure.
    pub place: Option<(String, u32)>,
    /// The variable, unless it is a primitive.
    pub(crate) variable: Option<Global>,
}

/// The parameters of one clause of a procedure.
#[derive(Clone)]
pub struct Parameters {
    /// Their Scheme names.
    pub names: Vec<String>,
    /// Whether the last takes the remaining arguments.
    pub has_rest: bool,
}

impl Parameters {
    pub(crate) fn of(variables: &[Var], has_rest: bool) -> Parameters {
        Parameters { names: variables.iter().map(|var| var.name().to_string()).collect(), has_rest }
    }

    /// For a procedure whose source is not at hand.
    fn numbered(required: usize, has_rest: bool) -> Parameters {
        let names = (1..=required + usize::from(has_rest)).map(|n| format!("argument-{n}"));
        Parameters { names: names.collect(), has_rest }
    }

    pub(crate) fn arity(&self) -> Arity {
        Arity { required: self.names.len() - usize::from(self.has_rest), has_rest: self.has_rest }
    }
}

impl Emitter<'_> {
    /// The export of `exporter` that has this `name` and `binding`, unless it is syntax.
    pub(super) fn export(
        &self,
        exporter: &LibraryId,
        name: &str,
        binding: &Binding,
    ) -> Option<Export> {
        match binding {
            Binding::Primitive(primitive) => Some(self.export_primitive(exporter, name, primitive)),
            Binding::Global(global) => Some(self.export_variable(name, global)),
            _ => None,
        }
    }

    fn export_primitive(
        &self,
        exporter: &LibraryId,
        name: &str,
        primitive: &'static Primitive,
    ) -> Export {
        let clause = match primitive.cases {
            [only] if only.arity.0 == only.arity.1 => Parameters::numbered(only.arity.0, false),
            _ => Parameters::numbered(0, true),
        };
        let path = self.path(exporter, quote!());
        let primitive = operation::primitive_static(primitive);
        Export {
            name: name.into(),
            module: quote!(&#path MODULE),
            location: quote!(rt::Location::Procedure(#primitive.code(), None)),
            clauses: Some(vec![clause]),
            place: None,
            variable: None,
        }
    }

    fn export_variable(&self, name: &str, exported: &Global) -> Export {
        let global = &self.session.original(exported);
        let (clauses, place) = match self.procedures.get(global) {
            Some((clauses, site)) => (Some(clauses.clone()), self.place(site)),
            None => (self.stored_clauses(global), None),
        };
        let path = self.path(&global.library, quote!());
        Export {
            name: name.into(),
            module: quote!(&#path MODULE),
            location: self.location(global),
            clauses,
            place,
            variable: Some(exported.clone()),
        }
    }

    /// The clauses of a procedure that was compiled elsewhere.
    fn stored_clauses(&self, global: &Global) -> Option<Vec<Parameters>> {
        let variable = self.session.variable(global);
        let arities = variable.arities.get()?.iter();
        Some(arities.map(|arity| Parameters::numbered(arity.required, arity.has_rest)).collect())
    }

    pub(super) fn place(&self, site: &Site) -> Option<(String, u32)> {
        let line = site.as_ref()?;
        Some((self.session.sources.file(line.file)?.source.label.clone(), line.number))
    }
}
