//! What Rust code needs to know of a library's exports in order to call them.

use super::parameters::{Parameters, Values};
use super::{Emitter, operation};
use crate::ir::Global;
use crate::ir::program::Exported;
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

impl Emitter<'_> {
    pub(super) fn export(
        &self,
        exporter: &LibraryId,
        name: &str,
        exported: &Exported,
        values: &mut Values,
    ) -> Export {
        match exported {
            Exported::Primitive(primitive) => self.export_primitive(exporter, name, primitive),
            Exported::Global(global) => self.export_variable(name, global, values),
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

    fn export_variable(&self, name: &str, exported: &Global, values: &mut Values) -> Export {
        let global = self.summaries.original(exported);
        let (clauses, place) = match self.procedures.get(global) {
            Some(lambda) => (Some(Parameters::of(lambda)), self.program.place(&lambda.position)),
            None => (self.stored_clauses(global).or_else(|| values.clauses(exported)), None),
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
        let arities = self.summaries[global].arities.as_ref()?.iter();
        Some(arities.map(|arity| Parameters::numbered(arity.required, arity.has_rest)).collect())
    }
}
