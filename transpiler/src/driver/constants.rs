//! Makes the constants of a library plain data, for the compiler.
//!
//! Syntax objects, and record descriptors that a macro made, have no written form. Each becomes a
//! definition that makes it again when the library starts.

use crate::collections::Map;
use crate::ir::core::{Expr, Letrec, Variable};
use crate::ir::program::Summary;
use crate::ir::{Constant, Global, primitive};
use crate::source::{self, LibraryId};
use schemite_runtime::heap::Kind;
use schemite_runtime::machine::Vm;
use schemite_runtime::object::{RecordField, RecordType};
use schemite_runtime::printer;
use schemite_runtime::reader::Atom;
use schemite_runtime::syntax::{Closed, Datum, Identifier, Name, Position, Syntax, freeze};
use schemite_runtime::value::Value;

/// Rewrites `body`, and adds the variables that it then needs to `summary`. Tells whether it had
/// syntax objects.
pub fn detach(vm: Vm, library: &LibraryId, body: &mut Letrec, summary: &mut Summary) -> bool {
    let (definitions, types_by_uid, written, has_syntax) = Default::default();
    let mut detacher =
        Detacher { vm, library, summary, definitions, types_by_uid, written, has_syntax };
    body.bindings.iter_mut().for_each(|(_, value)| detacher.expression(value));
    body.bindings.splice(..0, detacher.definitions);
    detacher.has_syntax
}

struct Detacher<'a> {
    vm: Vm,
    library: &'a LibraryId,
    summary: &'a mut Summary,
    definitions: Vec<(Variable, Expr)>,
    types_by_uid: Map<String, Global>,
    /// What has replaced each datum, by its identity. It is kept alive, so that no other gets that.
    written: Map<usize, (Syntax, Constant)>,
    has_syntax: bool,
}

fn reference(global: Global) -> Expr {
    Expr::Reference(Variable::Global(global), Position::default())
}

fn syntax(datum: Datum) -> Syntax {
    Syntax::new(datum, Position::default())
}

fn symbol(name: &str) -> Syntax {
    syntax(Datum::Identifier(Identifier::new(name)))
}

fn quoted(datum: Syntax) -> Expr {
    Expr::Constant(Constant::of(&datum))
}

fn flag(is_set: bool) -> Expr {
    Expr::Constant(Constant::Immediate(Value::boolean(is_set)))
}

impl Detacher<'_> {
    fn expression(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Constant(Constant::Syntax(closed)) => {
                *expression = reference(self.syntax_object(closed));
            }
            Expr::Constant(Constant::Datum(datum)) if !datum.is_writable() => {
                let descriptor = self.descriptor(datum).map(reference);
                *expression = descriptor.unwrap_or_else(|| Expr::Constant(self.written(datum)));
            }
            _ => expression.for_each_child_mut(&mut |child| self.expression(child)),
        }
    }

    /// A datum that holds objects of the heap, as text.
    fn written(&mut self, datum: &Syntax) -> Constant {
        let write = || {
            let text = printer::write(datum.to_value(self.vm));
            if source::read(&text, 0).is_err() {
                return Constant::Unwritable(text.into(), datum.position());
            }
            Constant::Datum(Syntax::new(Datum::Atom(Atom::Circular(text)), datum.position()))
        };
        self.written.entry(datum.identity()).or_insert_with(|| (datum.clone(), write())).1.clone()
    }

    /// The variable that stands for `datum`, if that is a descriptor that can be made again.
    fn descriptor(&mut self, datum: &Syntax) -> Option<Global> {
        let Datum::Opaque(root) = datum.datum() else { return None };
        let object = root.get(self.vm);
        match object.as_record_type() {
            Some(record_type) => self.record_type(record_type),
            None => self.constructor_descriptor(object),
        }
    }

    fn syntax_object(&mut self, closed: &Closed) -> Global {
        let home = syntax(Datum::Atom(Atom::String(self.library.name.to_string())));
        self.has_syntax = true;
        let mut frozen = quoted(freeze(closed));
        self.expression(&mut frozen);
        self.define("syntax", "%syntax-thaw", vec![frozen, quoted(home)])
    }

    /// Only a uid can make the type the same in every library that mentions it.
    fn record_type(&mut self, wanted: RecordType) -> Option<Global> {
        let options = wanted.options();
        let uid = options.uid?.to_string();
        if let Some(known) = self.types_by_uid.get(&uid) {
            return Some(known.clone());
        }
        let parent = match options.parent {
            Some(parent) => reference(self.record_type(parent)?),
            None => flag(false),
        };
        let field = |RecordField { name, mutable }| {
            let parts = [if mutable { "mutable" } else { "immutable" }, &name.to_string()];
            Syntax::list(parts.map(symbol).into(), None, Position::default())
        };
        let name = wanted.name().to_string();
        let operands = vec![
            quoted(symbol(&name)),
            parent,
            quoted(symbol(&uid)),
            flag(options.sealed),
            flag(options.opaque),
            quoted(syntax(Datum::Vector(wanted.own_fields().into_iter().map(field).collect()))),
        ];
        let global = self.define(&name, "make-record-type-descriptor", operands);
        self.types_by_uid.insert(uid, global.clone());
        Some(global)
    }

    /// A protocol is a procedure of the expander's, so a descriptor that has one cannot be made.
    fn constructor_descriptor(&mut self, wanted: Value) -> Option<Global> {
        let descriptor = wanted.as_object(Kind::RecordConstructor)?;
        let [record_type, parent, Value::FALSE] = [0, 1, 2].map(|part| descriptor.get(part)) else {
            return None;
        };
        let record_type = reference(self.record_type(record_type.as_record_type()?)?);
        let parent = match parent {
            Value::FALSE => flag(false),
            parent => reference(self.constructor_descriptor(parent)?),
        };
        Some(self.define(
            "descriptor",
            "%constructor-descriptor",
            vec![record_type, parent, flag(false)],
        ))
    }

    fn define(&mut self, name: &str, maker: &str, operands: Vec<Expr>) -> Global {
        let global = self.summary.add(self.library, Name::new(name));
        let maker = Box::new(Expr::Primitive(primitive(maker)));
        let value = Expr::Call(maker, operands, Position::default());
        self.definitions.push((Variable::Global(global.clone()), value));
        global
    }
}
