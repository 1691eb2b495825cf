//! Encodes an interface. Each function here has its inverse, of the same name, in `read`.
//!
//! A choice is a letter and then its parts. What can be shared is written as a zero and its parts
//! the first time, and as its number after that.

use crate::collections::Map;
use crate::dialect::Rules;
use crate::expand::Libraries;
use crate::expand::library::Library;
use crate::expand::scope::{Binding, Entry, Local, Rib};
use crate::expand::transformer::Macro;
use crate::ir::program::{Facts, Summary};
use crate::ir::tree::{Expr, Lambda, Operator, Statement};
use crate::ir::{Arity, Constant, Global, Var};
use crate::source::LibraryId;
use schemite_runtime::syntax::{self, Context, Datum, FrozenScope, Name, Syntax};
use schemite_runtime::value::Value;
use std::any::Any;
use std::rc::Rc;

/// The interface of `library`, which has been compiled with this `summary`. Its scope is stored
/// only if it `has_syntax` that could refer to that.
pub fn encode(
    libraries: &Libraries,
    library: &Library,
    summary: &Summary,
    has_syntax: bool,
) -> Vec<u8> {
    let mut whole = Writer::default();
    let mut section = |write: &dyn Fn(&mut Writer)| {
        let mut writer = Writer::default();
        write(&mut writer);
        whole.bytes(&writer.output);
    };
    section(&|writer| {
        writer
            .flag(library.id.built_in)
            .flag(library.rules == Rules::Strict)
            .index(library.macro_count());
        writer.many(&library.version, |writer, part| writer.number(*part));
    });
    section(&|writer| {
        _ = writer
            .many(library.exports(), |writer, (name, binding)| writer.name(name).binding(binding))
    });
    let scope = if has_syntax { library.scope.entries() } else { Vec::new() };
    section(&|writer| _ = writer.entries(&scope));
    let Summary(variables) = summary;
    section(&|writer| _ = writer.many(variables, |writer, variable| writer.variable(variable)));
    for transformer in
        (0..library.macro_count()).filter_map(|index| library.macro_at(index, libraries))
    {
        section(&|writer| _ = writer.transformer(&transformer));
    }
    for variable in variables.iter() {
        section(&|writer| {
            _ = variable.stand_in.as_ref().map(|stand_in| writer.expression(stand_in))
        });
    }
    whole.output
}

#[derive(Default)]
struct Writer {
    output: Vec<u8>,
    names: Map<Name, usize>,
    vars: Map<Var, usize>,
    ribs: Map<*const Rib, usize>,
    contexts: Map<*const Context, usize>,
}

/// The number of `key` from 1, or zero if it is new, in which case it is given the next.
fn share<K: std::hash::Hash + Eq>(table: &mut Map<K, usize>, key: K) -> usize {
    let next = table.len() + 1;
    let number = *table.entry(key).or_insert(next);
    if number == next { 0 } else { number }
}

impl Writer {
    fn number(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.output.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.choice(number as u8)
    }

    fn choice(&mut self, letter: u8) -> &mut Self {
        self.output.push(letter);
        self
    }

    fn index(&mut self, index: usize) -> &mut Self {
        self.number(index as u64)
    }

    fn flag(&mut self, flag: bool) -> &mut Self {
        self.choice(flag.into())
    }

    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.index(bytes.len()).output.extend_from_slice(bytes);
        self
    }

    fn many<T>(
        &mut self,
        items: &[T],
        write: impl for<'w> Fn(&'w mut Self, &T) -> &'w mut Self,
    ) -> &mut Self {
        items.iter().fold(self.index(items.len()), write)
    }

    fn name(&mut self, name: &Name) -> &mut Self {
        match share(&mut self.names, name.clone()) {
            0 => self.index(0).bytes(name.as_bytes()),
            number => self.index(number),
        }
    }

    fn library(&mut self, id: &LibraryId) -> &mut Self {
        self.name(&id.name).flag(id.built_in)
    }

    fn global(&mut self, global: &Global) -> &mut Self {
        self.library(&global.library).index(global.index).name(&global.name)
    }

    fn arity(&mut self, arity: Arity) -> &mut Self {
        self.index(arity.required).flag(arity.has_rest)
    }

    fn variable(&mut self, variable: &Facts) -> &mut Self {
        self.name(&variable.name).flag(variable.is_assigned);
        self.many(variable.arities.as_slice(), |writer, arities| {
            writer.many(arities, |writer, arity| writer.arity(*arity))
        })
        .flag(variable.always_raises)
    }

    fn binding(&mut self, binding: &Binding) -> &mut Self {
        match binding {
            Binding::Keyword(keyword) => self.choice(b'k').index(*keyword as usize),
            Binding::Primitive(primitive) => self.choice(b'p').name(&Name::new(primitive.name)),
            Binding::Global(global) => self.choice(b'g').global(global),
            Binding::GlobalMacro(library, index) => {
                self.choice(b'M').library(library).index(*index)
            }
            Binding::Local(label, Local::Macro(local)) => {
                self.choice(b'm').number(*label).transformer(local)
            }
            Binding::Local(label, _) => self.choice(b'v').number(*label),
        }
    }

    fn entries(&mut self, entries: &[Entry]) -> &mut Self {
        self.many(entries, |writer, (name, marks, binding)| {
            writer.name(name).number(*marks).binding(binding)
        })
    }

    fn rib(&mut self, rib: &Rib) -> &mut Self {
        if let Some(library) = &rib.library {
            return self.flag(true).library(library);
        }
        // The parent is complete first, since its macros may lead back here.
        self.flag(false).many(rib.parent.0.as_slice(), |writer, parent| writer.rib(parent));
        match share(&mut self.ribs, rib) {
            0 => self.index(0).entries(&rib.entries()),
            number => self.index(number),
        }
    }

    fn scope(&mut self, scope: &dyn syntax::Scope) -> &mut Self {
        match (scope as &dyn Any).downcast_ref::<FrozenScope>() {
            Some(frozen) => {
                self.flag(false).name(&frozen.library).number(frozen.label.unwrap_or(0))
            }
            None => self
                .flag(true)
                .rib((scope as &dyn Any).downcast_ref().expect("a scope is frozen or a rib")),
        }
    }

    fn context(&mut self, context: &Option<Rc<Context>>) -> &mut Self {
        let Some(context) = context else { return self.choice(b'0') };
        if let Some(&number) = self.contexts.get(&Rc::as_ptr(context)) {
            return self.choice(b'=').index(number);
        }
        self.choice(b'c').number(context.marks).scope(&*context.scope).context(&context.parent);
        let next = self.contexts.len();
        let number = *self.contexts.entry(Rc::as_ptr(context)).or_insert(next);
        self.index(number)
    }

    fn syntax(&mut self, syntax: &Syntax) -> &mut Self {
        match syntax.datum() {
            Datum::Identifier(identifier) => {
                self.choice(b'i').name(&identifier.name).context(&identifier.context)
            }
            Datum::List(items, tail) => {
                self.choice(b'l').many(items, Self::syntax).many(tail.as_slice(), Self::syntax)
            }
            Datum::Vector(items) => self.choice(b'v').many(items, Self::syntax),
            Datum::Atom(atom) => self.choice(b'a').bytes(atom.to_string().as_bytes()),
            // An object of the expander's heap cannot be stored.
            Datum::Opaque(root) => {
                self.choice(b'o').number(root.immediate().unwrap_or(Value::VOID).bits())
            }
        }
    }

    fn transformer(&mut self, transformer: &Macro) -> &mut Self {
        match transformer {
            Macro::Rules(form, scope, _) => self.flag(true).syntax(form).rib(scope),
            Macro::Procedure(code, _) => self.flag(false).expression(code),
        }
    }

    fn var(&mut self, var: &Var) -> &mut Self {
        match share(&mut self.vars, var.clone()) {
            0 => self.index(0).name(var.name()),
            number => self.index(number),
        }
    }

    fn lambda(&mut self, lambda: &Lambda) -> &mut Self {
        self.many(lambda.name.as_slice(), Self::name).many(&lambda.clauses, |writer, clause| {
            writer
                .many(&clause.parameters, Self::var)
                .flag(clause.has_rest)
                .expression(&clause.body)
        })
    }

    fn expression(&mut self, expression: &Expr) -> &mut Self {
        match expression {
            Expr::Constant(Constant::Immediate(value)) => self.choice(b'#').number(value.bits()),
            Expr::Constant(Constant::Datum(datum)) => {
                let bare = datum.map_identifiers(
                    |id| syntax::Identifier { name: id.name.clone(), context: None },
                    |at| at,
                );
                self.choice(b'd').syntax(&bare)
            }
            Expr::Constant(Constant::Syntax(closed)) => {
                self.choice(b's').syntax(&closed.syntax).scope(&*closed.scope).flag(closed.is_input)
            }
            Expr::Constant(Constant::Unwritable(..)) => self.expression(&Expr::VOID),
            Expr::Primitive(primitive) => self.choice(b'p').name(&Name::new(primitive.name)),
            Expr::Local(var) => self.choice(b'v').var(var),
            Expr::Global(global) => self.choice(b'g').global(global),
            Expr::If(parts) => parts.iter().fold(self.choice(b'?'), Self::expression),
            Expr::Lambda(lambda) => self.choice(b'l').lambda(lambda),
            Expr::Call(callee, arguments, _) => {
                self.choice(b'c').expression(callee).many(arguments, Self::expression)
            }
            Expr::Operation(operator, operands, _) => {
                self.choice(b'o').operator(operator).many(operands, Self::expression)
            }
            Expr::Block(statements, result) => {
                self.choice(b'b').many(statements, Self::statement).expression(result)
            }
        }
    }

    fn operator(&mut self, operator: &Operator) -> &mut Self {
        match operator {
            Operator::Primitive(primitive) => self.choice(b'p').name(&Name::new(primitive.name)),
            Operator::MakeBox => self.choice(b'b'),
            Operator::Unbox => self.choice(b'u'),
            Operator::SetBox => self.choice(b's'),
            Operator::SetGlobal(global) => self.choice(b'g').global(global),
            Operator::CheckDefined(name) => self.choice(b'c').name(name),
        }
    }

    fn statement(&mut self, statement: &Statement) -> &mut Self {
        match statement {
            Statement::Let(var, value) => self.choice(b'l').var(var).expression(value),
            Statement::Receive(vars, value, _) => {
                self.choice(b'r').many(vars, Self::var).expression(value)
            }
            Statement::Fix(group) => self
                .choice(b'f')
                .many(group, |writer, (var, lambda)| writer.var(var).lambda(lambda)),
            Statement::Effect(effect) => self.choice(b'e').expression(effect),
        }
    }
}
