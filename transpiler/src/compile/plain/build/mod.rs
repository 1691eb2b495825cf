//! Makes the plain function of a procedure, and infers its types and ranges as it goes.
//!
//! Wherever values meet, a table has the type that they are all converted to. A function is made
//! again until no type in the table grows, and the last version is kept.

mod arithmetic;
mod bytes;
mod conditions;
mod control;
mod conversions;
mod counting;
mod integers;
mod loops;
mod masks;
mod objects;
mod operations;
mod ratios;
mod shifts;
mod table;

pub use table::Table;

use super::Unit;
use super::constants::Constants;
use super::effects::Effects;
use super::flow::Flow;
use crate::collections::{Map, Set};
use crate::compile::records::RecordTypes;
use crate::ir::core::Variable as Callee;
use crate::ir::plain::{
    Block, Checkpoint, Declaration, Expr, Extent, Function, Label, Place, Range, Saved, Signature,
    Statement, Type, Variable,
};
use crate::ir::{Global, Var, tree};
use control::{Exit, Target};
use loops::Jump;
use schemite_runtime::syntax::Name;
use table::Meeting;

/// An expression and its type.
#[derive(Clone)]
struct Typed {
    code: Expr,
    known: Type,
}

/// What the user of a value needs of it.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    /// The value, in the form that suits it.
    Exact,
    /// The value, which it will box if it is not boxed.
    Boxed,
    /// The value, which may well need 128 bits.
    Wide,
    /// Only the low 64 bits, if it is an integer.
    Low,
    /// The same, and that it is not negative.
    LowNatural,
}

/// What does not change from one making of a function to the next.
pub struct Procedure<'a> {
    pub global: &'a Global,
    clause: &'a tree::Clause,
    effects: Effects<'a>,
    /// The variables that are live at each place, if it is resumable.
    live: Map<Place, Set<Var>>,
    /// The variables that are only seen through masks.
    masked: Set<Var>,
    collects: bool,
}

struct Builder<'a> {
    unit: &'a Unit<'a>,
    procedure: &'a Procedure<'a>,
    table: &'a mut Table,
    variables: Vec<Declaration>,
    /// What is known of each variable at this point, and what was known before each narrowing.
    known: Vec<Type>,
    narrowed: Vec<(Variable, Type)>,
    bindings: Map<Var, Variable>,
    jumps: Map<Callee, Jump>,
    labels: Label,
    /// How many loops are around this point.
    depth: usize,
    /// The constants that loops use, which are unboxed once, at the start.
    hoisted: Vec<(Option<Global>, Variable, Expr)>,
    checkpoints: Vec<Checkpoint>,
    is_lasting: bool,
}

impl Typed {
    const NEVER: Typed = Typed { code: Expr::UNIT, known: Type::Never };

    fn new(code: Expr, known: Type) -> Typed {
        Typed { code, known }
    }

    fn unit(code: Expr) -> Typed {
        Typed::new(code, Type::Unit)
    }

    fn integer(n: i128) -> Typed {
        let range = Range(n, n);
        Typed::new(Expr::Integer(n, range.width()), Type::integer(range))
    }

    fn is_never(&self) -> bool {
        self.known == Type::Never
    }

    fn literal(&self) -> Option<i128> {
        if let Expr::Integer(n, _) = self.code { Some(n) } else { None }
    }
}

impl<'a> Procedure<'a> {
    pub fn new(
        global: &'a Global,
        clause: &'a tree::Clause,
        collects: bool,
        resumable: &'a Set<Global>,
        constants: &Constants,
    ) -> Self {
        let effects = Effects::of(&clause.body, resumable);
        let is_resumable = resumable.contains(global);
        let live = if is_resumable { effects.live_variables(clause) } else { Map::default() };
        let mut masked = masks::masked_variables(&clause.body, constants);
        // The general code needs all the bits of what is saved for it.
        masked.retain(|var| !live.values().any(|live| live.contains(var)));
        Procedure { global, clause, effects, live, masked, collects }
    }

    /// What its callers can go by before it has been made.
    pub fn first_signature(&self, flow: &Flow, records: &RecordTypes) -> Signature {
        let parameter = |var| match flow.of_variable(var) {
            values if values.likely(records) == Type::FIXNUM && !values.are_small() => Type::I64,
            values => values.likely(records),
        };
        Signature {
            parameters: self.clause.parameters.iter().map(parameter).collect(),
            result: Type::Never,
            takes_context: true,
            may_leave: true,
            is_resumable: !self.live.is_empty(),
            extent: Extent::Recursion,
            height: 0,
        }
    }

    pub fn build(&self, unit: &Unit, table: &mut Table) -> Function {
        let (
            variables,
            known,
            narrowed,
            bindings,
            jumps,
            labels,
            depth,
            hoisted,
            checkpoints,
            is_lasting,
        ) = Default::default();
        let builder = Builder {
            unit,
            procedure: self,
            table,
            variables,
            known,
            narrowed,
            bindings,
            jumps,
            labels,
            depth,
            hoisted,
            checkpoints,
            is_lasting,
        };
        builder.function()
    }
}

impl<'a> Builder<'a> {
    fn function(mut self) -> Function {
        let Procedure { global, clause, .. } = *self.procedure;
        let signature = self.unit.signatures[global].clone();
        let parameters = clause.parameters.iter().zip(&signature.parameters);
        let parameters = Vec::from_iter(parameters.map(|(var, known)| {
            Typed::new(Expr::Variable(self.declare(var, known.clone())), known.clone())
        }));
        let mut body = Vec::from_iter(self.save(Place::Entry, None));
        let start = body.len();
        let target = Target { exit: Exit::Return, demand: Demand::Exact, statement: None };
        self.body(parameters, &target, &mut body);
        let hoisted =
            self.hoisted.into_iter().map(|(_, it, value)| Statement::Let(vec![it], value));
        body.splice(start..start, hoisted);
        let signature = Signature {
            result: self.table.result(global),
            extent: if self.is_lasting { Extent::Loop } else { Extent::Brief },
            ..signature
        };
        Function {
            signature,
            variables: self.variables,
            body,
            checkpoints: self.checkpoints,
            cycle: None,
            is_slight: false,
            collects: self.procedure.collects,
        }
    }

    fn new_variable(&mut self, name: &Name, known: Type, is_introduced: bool) -> Variable {
        let declared = self.known.push_mut(known).clone();
        self.variables.push(Declaration {
            name: name.clone(),
            declared,
            is_mutable: false,
            is_introduced,
        });
        self.variables.len() - 1
    }

    fn declare(&mut self, var: &Var, known: Type) -> Variable {
        let variable = self.new_variable(var.name(), known, var.is_introduced());
        self.bindings.insert(var.clone(), variable);
        variable
    }

    fn bind(&mut self, var: &Var, value: Typed, out: &mut Block) -> Variable {
        let variable = self.declare(var, value.known);
        out.push(Statement::Let(vec![variable], value.code));
        variable
    }

    /// Evaluates `value` here, into a variable called `name`.
    fn hold(&mut self, name: &str, value: Typed, out: &mut Block) -> Typed {
        let variable = self.new_variable(&Name::new(name), value.known, true);
        out.push(Statement::Let(vec![variable], value.code));
        self.read(variable)
    }

    fn read(&self, variable: Variable) -> Typed {
        Typed::new(Expr::Variable(variable), self.known[variable].clone())
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels
    }

    /// Notes that an integer variable is in `range`, until the end of the innermost scope.
    fn narrow(&mut self, variable: Variable, range: Range) {
        if let Type::Integer(width, old) = self.known[variable] {
            let new = Type::Integer(width, old.within(range));
            self.narrowed.push((variable, std::mem::replace(&mut self.known[variable], new)));
        }
    }

    /// Runs `job` for code that is not always run, and forgets what that has narrowed.
    fn scoped<R>(&mut self, job: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.narrowed.len();
        let result = job(self);
        for (variable, known) in self.narrowed.drain(outer..).rev() {
            self.known[variable] = known;
        }
        result
    }

    /// The variable that `code` is, if it keeps its value while it is in scope.
    fn steady_variable(&self, code: &tree::Expr) -> Option<Variable> {
        if let tree::Expr::Local(var) = code { self.bindings.get(var).copied() } else { None }
    }

    /// The statement that passes the checkpoint at `place`, if there is one. If a call is `awaited`,
    /// the variable that its result goes to has no value yet.
    fn save(
        &mut self,
        place: Place,
        awaited: Option<(&tree::Site, Option<&Var>)>,
    ) -> Option<Statement> {
        let result = awaited.and_then(|(_, result)| result);
        let live = self.procedure.live.get(&place)?.iter().filter(|&var| Some(var) != result);
        let mut live = Vec::from_iter(live.map(|var| (self.bindings[var], var)));
        live.sort_by_key(|&(variable, _)| variable);
        let saved = live.iter().map(|&(variable, var)| Saved {
            var: var.clone(),
            declared: self.variables[variable].declared.clone(),
            is_boxed: self.procedure.effects.unshared.contains(var),
        });
        let checkpoint =
            Checkpoint { place, awaited: awaited.map(|it| it.0.clone()), saved: saved.collect() };
        self.checkpoints.push(checkpoint);
        let variables = live.iter().map(|&(variable, _)| Expr::Variable(variable));
        Some(Statement::Save(Some(self.checkpoints.len() - 1), variables.collect()))
    }
}
