//! The record types that are defined at a top level, whose fields are known in advance.

use crate::collections::Map;
use crate::ir::tree::{Expr, TopLevel};
use crate::ir::{Constant, Global};
use schemite_runtime::primitives::Intrinsic;
use schemite_runtime::syntax::{Datum, Name, Syntax};

/// Each type, by the variable that holds it.
#[derive(Default)]
pub struct RecordTypes(Map<Global, RecordType>);

pub struct RecordType {
    /// How many types were defined before it.
    pub number: usize,
    pub name: Name,
    /// The first of its fields: all, unless its parent is not known. Their names may then be wrong.
    pub fields: Vec<Name>,
    /// Those that it holds as raw doubles instead.
    pub doubles: Vec<Name>,
}

impl RecordTypes {
    pub fn of<'a>(steps: impl Iterator<Item = &'a TopLevel>) -> RecordTypes {
        let mut types = RecordTypes::default();
        steps.for_each(|step| _ = types.note(step));
        types
    }

    /// Notes the type that `step` defines, if any.
    fn note(&mut self, step: &TopLevel) -> Option<()> {
        let TopLevel::Constant(global, value) = step else { return None };
        let (Intrinsic::MakeRecordType, _, [name, parent, _, _, _, own]) = value.intrinsic()?
        else {
            return None;
        };
        let Datum::Vector(own) = datum(own)?.datum() else { return None };
        let parent = parent.global().and_then(|parent| self.find(parent));
        let mut fields = parent.map_or_else(Vec::new, |parent| parent.fields.clone());
        fields.extend(own.iter().map(|field| field_name(field).unwrap_or(Name::new("field"))));
        let name = datum(name).and_then(symbol).unwrap_or(global.name.clone());
        self.0.insert(
            global.clone(),
            RecordType { number: self.0.len(), name, fields, doubles: Vec::new() },
        );
        Some(())
    }

    pub fn find_mut(&mut self, descriptor: &Global) -> Option<&mut RecordType> {
        self.0.get_mut(descriptor)
    }

    pub fn find(&self, descriptor: &Global) -> Option<&RecordType> {
        self.0.get(descriptor)
    }
}

fn datum(expression: &Expr) -> Option<&Syntax> {
    if let Expr::Constant(Constant::Datum(datum)) = expression { Some(datum) } else { None }
}

fn symbol(datum: &Syntax) -> Option<Name> {
    Some(datum.as_identifier()?.name.clone())
}

/// The name in the likes of `(mutable x)`.
fn field_name(field: &Syntax) -> Option<Name> {
    if let Datum::List(parts, None) = field.datum() { symbol(parts.get(1)?) } else { None }
}
