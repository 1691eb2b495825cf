//! How one use of a primitive is to be done, and what its success tells.

use super::RecordTypes;
use super::types::Type;
use crate::ir::Constant;
use crate::ir::cfg::{Atom, Step, Temp};
use crate::ir::inline::{Check, Effect, InlineOp, Repr, Spelling};
use crate::ir::tree::{Operator, Site};
use schemite_runtime::primitives::Primitive;
use schemite_runtime::value::Value;

pub struct Plan<'a> {
    pub primitive: &'static Primitive,
    pub operands: &'a [Atom],
    site: &'a Site,
    pub records: &'a RecordTypes,
    /// The types of the operands, which each check narrows.
    pub types: Vec<Type>,
    pub result: Type,
    /// What a true result says of the operands, and what a false one does.
    pub outcomes: [Vec<Type>; 2],
    checks: Vec<Check>,
    /// The operands that the primitive needs in order to say why a check has failed.
    pub suspects: Vec<Atom>,
    action: Action,
}

enum Action {
    CallPrimitive,
    Give(Atom),
    Compute(InlineOp, Vec<Atom>),
}

impl<'a> Plan<'a> {
    pub fn make(
        primitive: &'static Primitive,
        operands: &'a [Atom],
        types: Vec<Type>,
        site: &'a Site,
        records: &'a RecordTypes,
    ) -> Plan<'a> {
        let mut plan = Plan {
            primitive,
            operands,
            site,
            records,
            types,
            result: Type::covering(primitive.signature.result),
            outcomes: Default::default(),
            checks: Vec::new(),
            suspects: operands.iter().take(3).cloned().collect(),
            action: Action::CallPrimitive,
        };
        if let Some(intrinsic) = primitive.signature.intrinsic {
            plan.on_objects(intrinsic).or_else(|| plan.on_numbers(intrinsic));
        }
        plan
    }

    pub fn put_out(&self, result: Option<Temp>, steps: &mut Vec<Step>) {
        let (primitive, site) = (self.primitive, self.site.clone());
        if !self.checks.is_empty() {
            let (checks, suspects) = (self.checks.clone(), self.suspects.clone());
            steps.push(Step::Require(checks, primitive, suspects, site.clone()));
        }
        steps.extend(match &self.action {
            Action::CallPrimitive => {
                let operands = self.operands.to_vec();
                Some(Step::Operate(result, Operator::Primitive(primitive), operands, site))
            }
            Action::Give(atom) => result.map(|temp| Step::Bind(temp, atom.clone())),
            Action::Compute(form, atoms) => {
                Some(Step::Compute(result, form.clone(), atoms.clone()))
            }
        });
    }

    /// The type that the primitive's row gives its first operand.
    pub fn domain(&self) -> Type {
        Type::covering(self.primitive.signature.argument(0))
    }

    /// The operands at these places.
    pub fn pick(&self, places: &[usize]) -> Vec<Atom> {
        places.iter().map(|&place| self.operands[place].clone()).collect()
    }

    /// Makes the primitive fail unless `test` holds of the operands at these places.
    pub fn check(&mut self, test: Spelling, places: &[usize]) {
        self.checks.push(Check { test, operands: self.pick(places) });
    }

    /// Checks the type of an operand, unless it is known.
    pub fn demand(&mut self, place: usize, wanted: Type) {
        if self.types[place].is(wanted) != Some(true) {
            self.check(Spelling::Function(test_for(wanted)), &[place]);
            self.types[place] = wanted;
        }
    }

    /// Makes the result an atom whose type is `result`.
    pub fn give(&mut self, atom: Atom, result: Type) {
        (self.action, self.result) = (Action::Give(atom), result);
    }

    /// Makes the result that of a function of the runtime, or of an operator on doubles.
    pub fn compute(
        &mut self,
        spelling: Spelling,
        operands: Vec<Atom>,
        result: Type,
    ) -> &mut InlineOp {
        let gives = match result {
            Type::BOOLEAN => Repr::Boolean,
            Type::Flonum => Repr::Double,
            _ => Repr::Value,
        };
        let form = InlineOp { spelling, widened: None, gives, effect: Effect::None };
        (self.action, self.result) = (Action::Compute(form, operands), result);
        let Action::Compute(form, _) = &mut self.action else { unreachable!("it was just set") };
        form
    }

    /// Like [`Plan::compute`], for a function that may fail as the primitive does.
    pub fn attempt(&mut self, function: &'static str, operands: Vec<Atom>, result: Type) {
        let failure = Effect::Fails(self.primitive.name, self.site.clone());
        self.compute(Spelling::WithVm(function), operands, result).effect = failure;
    }

    /// Makes the result whether the first operand is of the type `wanted`.
    pub fn ask(&mut self, wanted: Type) {
        if let Some(answer) = self.types[0].is(wanted) {
            let constant = Constant::Immediate(Value::boolean(answer));
            return self.give(Atom::Constant(constant), Type::Flag(Some(answer)));
        }
        self.compute(Spelling::Function(test_for(wanted)), self.operands.to_vec(), Type::BOOLEAN);
        self.outcomes[0] = vec![wanted];
    }
}

fn test_for(wanted: Type) -> &'static str {
    match wanted {
        Type::Fixnum(_) => "is_fixnum",
        Type::Flonum => "is_flonum",
        Type::Char => "is_char",
        Type::Pair => "is_pair",
        Type::Vector => "is_vector",
        Type::String => "is_string",
        Type::Bytevector => "is_bytevector",
        Type::Record(_) => "is_record",
        Type::Any | Type::Flag(_) => unreachable!("no primitive asks for these"),
    }
}
