//! The program as inference reads it: the tree language before any optimisation, so that a better
//! optimiser changes no signature.

use super::records::Records;
use super::standard::{Model, model_of_global};
use crate::collections::{Map, Set};
use crate::ir::program::{ExpandedLibrary, ExpandedProgram, Exported};
use crate::ir::tree::{Clause, Expr, Lambda, Operator, Site, TopLevel};
use crate::ir::{Constant, Global, Var, primitive};
use crate::normalize;
use crate::source::LibraryId;
use schemite_runtime::syntax::{Name, Position};
use schemite_runtime::value::Value;

/// The definitions of all the libraries that are not precompiled.
pub struct Code {
    pub records: Records,
    /// What each variable that is never assigned is defined as.
    pub(super) definitions: Map<Global, Expr>,
    /// All else that the libraries' bodies do, and those variables, in order.
    pub(super) steps: Vec<Step>,
    /// The models of the precompiled procedures that the code uses.
    pub(super) models: Map<Global, Model>,
    procedures: Set<*const Lambda>,
    program: ExpandedProgram,
}

pub(super) enum Step {
    Definition(Global),
    Effect(Expr),
}

impl normalize::Context for ExpandedProgram {
    fn is_assigned(&self, global: &Global) -> bool {
        let facts = self.library(&global.library).and_then(|it| it.summary.0.get(global.index));
        facts.is_some_and(|facts| facts.is_assigned)
    }

    fn is_always_checked(&self, _: &Global) -> bool {
        false
    }

    fn site(&self, position: Position) -> Site {
        ExpandedProgram::site(self, position)
    }
}

impl Code {
    pub fn of(program: ExpandedProgram) -> Code {
        let all = program.libraries.iter().flat_map(|library| {
            let mut summary = library.summary.clone();
            normalize::top_level(&program, &library.body, |name| summary.add(&library.id, name))
        });
        let all = Vec::from_iter(all);
        let (records, definitions, steps, procedures) = Default::default();
        let used = Set::from_iter(program.libraries.iter().flat_map(ExpandedLibrary::used_globals));
        let precompiled =
            used.into_iter().filter(|it| program.precompiled.contains_key(&it.library));
        let models = precompiled.filter_map(|it| Some((it.clone(), model_of_global(&it.name)?)));
        let mut code =
            Code { records, definitions, steps, models: models.collect(), procedures, program };
        for step in all {
            match step {
                TopLevel::Procedures(group) => {
                    for (global, lambda) in group {
                        code.define(global, Expr::Lambda(Box::new(lambda)));
                    }
                }
                TopLevel::Constant(global, value) => code.define(global, value),
                TopLevel::Effect(Expr::Operation(Operator::SetGlobal(global), mut value, _))
                    if !normalize::Context::is_assigned(&code.program, &global) =>
                {
                    code.define(global, value.remove(0));
                }
                TopLevel::Effect(effect) => code.steps.push(Step::Effect(effect)),
            }
        }
        code
    }

    fn define(&mut self, global: Global, value: Expr) {
        self.records.note(&global, &value);
        value.walk(&mut |expression| self.records.note_construction(expression));
        let value = self.spelled_out(&value).unwrap_or(value);
        if let Expr::Lambda(lambda) = &value {
            self.procedures.insert(&raw const **lambda);
        }
        self.steps.push(Step::Definition(global.clone()));
        self.definitions.insert(global, value);
    }

    /// The `lambda` that `define-record-type` would write for a call such as `(record-accessor ...)`.
    fn spelled_out(&self, value: &Expr) -> Option<Expr> {
        let Expr::Call(callee, arguments, position) = value else { return None };
        let maker = callee.global().filter(|global| global.library.built_in)?;
        let descriptor = match &*maker.name {
            "record-constructor" => self.constructed_by_default(arguments.first()?)?,
            _ => arguments.first()?,
        };
        let id = self.records.named_by(descriptor)?;
        let parameters =
            |names: &[&str]| Vec::from_iter(names.iter().map(|it| Var::new(Name::new(it))));
        let operation =
            |name, operands| Expr::call(Expr::Primitive(primitive(name)), operands, None);
        let (mut vars, descriptor) = (parameters(&["object"]), descriptor.clone());
        let object = Expr::Local(vars[0].clone());
        let field = |index: &Expr| {
            let position = operation("%record-index", vec![descriptor.clone(), index.clone()]);
            vec![object.clone(), descriptor.clone(), Expr::VOID, position]
        };
        let body = match (&*maker.name, &arguments[1..]) {
            ("record-predicate", []) => operation("%record?", vec![object, descriptor]),
            ("condition-predicate", []) => operation("%condition-has?", vec![object, descriptor]),
            ("record-accessor", [index]) => operation("%record-ref", field(index)),
            ("record-mutator", [index]) => {
                vars.extend(parameters(&["value"]));
                operation(
                    "%record-set!",
                    [field(index), vec![Expr::Local(vars[1].clone())]].concat(),
                )
            }
            ("condition-accessor", [accessor]) => {
                let part = operation("%condition-part", vec![object, descriptor, Expr::VOID]);
                Expr::call(self.spelled_out(accessor).unwrap_or(accessor.clone()), vec![part], None)
            }
            ("record-constructor", []) => {
                vars = parameters(&vec!["field"; self.records.field_count(id)]);
                let fields = vars.iter().cloned().map(Expr::Local);
                operation("%record", [descriptor].into_iter().chain(fields).collect())
            }
            _ => return None,
        };
        let clauses = vec![Clause { parameters: vars, has_rest: false, body }];
        Some(Expr::Lambda(Box::new(Lambda { name: None, clauses, position: position.clone() })))
    }

    /// The type of a constructor descriptor that has no protocol, if all its fields are known.
    fn constructed_by_default<'a>(&'a self, descriptor: &'a Expr) -> Option<&'a Expr> {
        let descriptor = self.definition(descriptor).unwrap_or(descriptor);
        let [of, _, Expr::Constant(Constant::Immediate(Value::FALSE))] =
            primitive_call(descriptor, "make-record-constructor-descriptor")?
        else {
            return None;
        };
        let root = self.records.lineage(self.records.named_by(of)?).last()?;
        let (_, _, [_, base, ..]) = self.definitions[&self.records[root].descriptor].intrinsic()?
        else {
            return None;
        };
        matches!(base, Expr::Constant(_)).then_some(of)
    }

    /// What the variable that `expression` reads is defined as, if it is never assigned.
    pub(super) fn definition<'a>(&'a self, expression: &Expr) -> Option<&'a Expr> {
        match expression {
            Expr::Global(global) => self.definitions.get(global),
            Expr::Operation(Operator::CheckDefined(_), checked, _) => self.definition(&checked[0]),
            _ => None,
        }
    }

    /// The literal that `global` always has, if there is one.
    pub fn literal(&self, global: &Global) -> Option<&Constant> {
        let mut value = self.definitions.get(global)?;
        for _ in 0..self.definitions.len() {
            let Some(other) = self.definition(value) else { break };
            value = other;
        }
        if let Expr::Constant(constant) = value { Some(constant) } else { None }
    }

    pub fn exports(&self, library: &LibraryId) -> &[(Name, Exported)] {
        self.program.library(library).map_or(&[], |library| &library.exports)
    }

    /// Whether `lambda` is a definition, and so has no free variables but globals.
    pub(super) fn is_top_level(&self, lambda: &Lambda) -> bool {
        self.procedures.contains(&std::ptr::from_ref(lambda))
    }

    pub(super) fn is_precompiled(&self, global: &Global) -> bool {
        self.program.precompiled.contains_key(&global.library)
    }
}

/// The operands of `expression`, if it applies the primitive called `name`.
pub fn primitive_call<'a>(expression: &'a Expr, name: &str) -> Option<&'a [Expr]> {
    match expression {
        Expr::Operation(Operator::Primitive(it), operands, _) if it.name == name => Some(operands),
        _ => None,
    }
}

/// The name of the symbol that `expression` quotes.
pub fn symbol(expression: &Expr) -> Option<Name> {
    let Expr::Constant(Constant::Datum(datum)) = expression else { return None };
    Some(datum.as_identifier()?.name.clone())
}
