//! What Rust code needs to know of a library's exports in order to call them.

use super::item::commas;
use super::parameters::{Parameters, Values};
use super::{Emitter, entry, operation, tokens};
use crate::ir::Global;
use crate::ir::plain::{Type, Width};
use crate::ir::program::Exported;
use crate::source::LibraryId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use schemite_runtime::primitives::Primitive;

/// The library that defines parameter objects.
const PARAMETERS: &str = "(schemite internal extras)";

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
    /// How Rust may call its plain function directly, if it may.
    pub attempt: Option<Attempt>,
    /// The variable, unless it is a primitive.
    pub(crate) variable: Option<Global>,
}

/// A call of a plain function from Rust.
pub struct Attempt {
    /// How many arguments it takes.
    pub count: usize,
    /// An expression that tries the call, given `vm` and each raw `argument__N`.
    pub run: TokenStream,
    /// If it needs no machine, since it only computes: the names of the Rust types of its parameters
    /// and of its result, and an `Option` of the result for each `argument__N` of such a type.
    pub pure: Option<(Vec<&'static str>, TokenStream)>,
}

impl Export {
    /// A variable that is no procedure, of the library that is compiled to `module`.
    pub(crate) fn of_slot(module: &Ident, global: &Global) -> Export {
        Export {
            name: global.name.to_string(),
            module: quote!(&#module::MODULE),
            location: tokens(&format!("rt::Location::Slot({})", global.index)),
            clauses: None,
            place: None,
            attempt: None,
            variable: Some(global.clone()),
        }
    }

    /// A static `rt::Export` called `name`, which instantiates the module `exporter` when it is used.
    pub(crate) fn declaration(&self, name: &Ident, exporter: &Ident) -> TokenStream {
        let Export { module, location, .. } = self;
        quote!(pub static #name: rt::Export = unsafe { rt::Export::new(&#exporter::MODULE, #module, #location) };)
    }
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
        let path = tokens(&self.path(exporter, ""));
        let primitive = tokens(&operation::primitive_static(primitive));
        Export {
            name: name.into(),
            module: quote!(&#path MODULE),
            location: quote!(rt::Location::Procedure(#primitive.code(), None)),
            clauses: Some(vec![clause]),
            place: None,
            attempt: None,
            variable: None,
        }
    }

    fn export_variable(&self, name: &str, exported: &Global, values: &mut Values) -> Export {
        let global = self.summaries.original(exported);
        let (clauses, place) = match self.procedures.get(global) {
            Some(lambda) => (Some(Parameters::of(lambda)), self.program.place(&lambda.position)),
            None => (self.stored_clauses(global).or_else(|| values.clauses(exported)), None),
        };
        let path = tokens(&self.path(&global.library, ""));
        Export {
            name: name.into(),
            module: quote!(&#path MODULE),
            location: tokens(&self.location(global)),
            clauses,
            place,
            attempt: self.attempt(global),
            variable: Some(exported.clone()),
        }
    }

    fn attempt(&self, global: &Global) -> Option<Attempt> {
        let signature =
            &self.plain.functions.get(global).filter(|it| !it.signature.is_resumable)?.signature;
        let stem = &self.stems[&global.library].by_index[global.index];
        let function = format!("{}plain::{stem}", self.path(&global.library, ""));
        let argument = |index| format!("argument__{index}");
        let marker =
            |descriptor: &Global| self.path(&descriptor.library, "") + &self.markers[descriptor];
        let count = signature.parameters.len();
        let types = signature.parameters.iter().chain([&signature.result]).map(|it| match it {
            Type::Integer(Width::I64, _) => Some("i64"),
            Type::Float => Some("f64"),
            Type::Bool => Some("bool"),
            Type::Char => Some("char"),
            _ => None,
        });
        let types = types.collect::<Option<Vec<_>>>().filter(|_| !signature.takes_context);
        let pure = types.map(|types| {
            let arguments = (0..count).map(|index| match (types[index], argument(index)) {
                ("i64", given) => format!("__support::runtime::embed::typed::small({given})?"),
                (_, given) => given,
            });
            let call = tokens(&format!("{function}({})", commas(arguments)));
            (types, if signature.may_leave { quote!(#call.ok()) } else { quote!(Some(#call)) })
        });
        let run = tokens(&entry::attempt(signature, &function, argument, marker));
        Some(Attempt { count, run, pure })
    }

    /// The procedure that `parameterize` calls for each binding, if its library is used.
    pub(super) fn binder(&self, values: &mut Values) -> Option<Export> {
        let mut libraries = self.program.precompiled.iter();
        let (id, summary) = libraries.find(|(id, _)| *id.name == *PARAMETERS)?;
        let binder = summary.globals(id).find(|global| *global.name == *"binder")?;
        Some(self.export_variable("binder", &binder, values))
    }

    /// The clauses of a procedure that was compiled elsewhere.
    fn stored_clauses(&self, global: &Global) -> Option<Vec<Parameters>> {
        let arities = self.summaries[global].arities.as_ref()?.iter();
        Some(arities.map(|arity| Parameters::numbered(arity.required, arity.has_rest)).collect())
    }
}
