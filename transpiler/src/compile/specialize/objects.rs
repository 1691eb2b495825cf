//! The plans for primitives on pairs, sequences, records and characters.

use super::plan::Plan;
use super::types::{Range, Type};
use crate::ir::cfg::Atom;
use crate::ir::inline::Spelling::{self, Function, WithVm};
use crate::ir::inline::{Effect, Repr};
use schemite_runtime::primitives::{Intrinsic, Type as Declared};

impl Plan<'_> {
    /// Completes the plan, if its primitive is one of those.
    pub fn on_objects(&mut self, intrinsic: Intrinsic) -> Option<()> {
        match (intrinsic, self.domain()) {
            (Intrinsic::Is(Declared::Null), _) => self.apply("is_null", Type::BOOLEAN),
            (Intrinsic::Is(wanted), _) => match Type::covering(wanted) {
                Type::Any | Type::Flag(_) => return None,
                wanted => self.ask(wanted),
            },
            (Intrinsic::Eq, _) => self.apply("is_eq", Type::BOOLEAN),

            (Intrinsic::Car, _) => self.part("car", None),
            (Intrinsic::Cdr, _) => self.part("cdr", None),
            (Intrinsic::Caar, _) => self.part("caar", Some("has_pair_as_car")),
            (Intrinsic::Cdar, _) => self.part("cdar", Some("has_pair_as_car")),
            (Intrinsic::Cadr, _) => self.part("cadr", Some("has_pair_as_cdr")),
            (Intrinsic::Cddr, _) => self.part("cddr", Some("has_pair_as_cdr")),
            (Intrinsic::SetCar, _) => self.change_pair("set_car"),
            (Intrinsic::SetCdr, _) => self.change_pair("set_cdr"),

            (Intrinsic::Length, Type::Vector | Type::String | Type::Bytevector) => self.length(),
            (Intrinsic::Ref, Type::Vector) => self.element("vector_ref"),
            (Intrinsic::Ref, Type::String) => self.element("string_ref"),
            (Intrinsic::Ref, Type::Bytevector) => self.element("octet_ref"),
            (Intrinsic::Set, Type::Vector) => {
                self.mutable_element("is_mutable_vector");
                self.suspects.truncate(2);
                self.store("vector_put", "vector_set", &[0, 1, 2]);
            }
            (Intrinsic::Set, Type::String) => {
                self.mutable_element("is_mutable_string");
                self.demand(2, Type::Char);
                self.change(Function("string_put"), &[0, 1, 2]);
            }
            (Intrinsic::Set, Type::Bytevector) => {
                self.mutable_element("is_mutable_bytevector");
                let octet = Type::covering(Declared::Octet);
                if self.types[2].join(octet) != octet {
                    self.check(Function("is_octet"), &[2]);
                }
                self.change(Function("octet_put"), &[0, 1, 2]);
            }

            (Intrinsic::MakeRecord, _) => self.result = self.record_type(0)?.0,
            (Intrinsic::IsRecord, _) => match self.record_type(1) {
                Some((wanted, _)) => self.ask(wanted),
                None => self.apply("is_record", Type::BOOLEAN),
            },
            (Intrinsic::RecordRef, _) => {
                self.field();
                self.read("record_ref", self.pick(&[0, 3]));
            }
            (Intrinsic::RecordSet, _) => {
                self.field();
                self.store("record_put", "record_set", &[0, 3, 4]);
            }

            (Intrinsic::CharCode, _) => {
                self.demand(0, Type::Char);
                self.apply("char_code", Type::Fixnum(Range(0, char::MAX as i64)));
            }
            (Intrinsic::Compare(relation), Type::Char) if self.operands.len() == 2 => {
                (0..2).for_each(|place| self.demand(place, Type::Char));
                self.apply(super::arithmetic::comparison(relation).on_fixnums, Type::BOOLEAN);
            }
            _ => return None,
        }
        Some(())
    }

    /// The type that an operand describes, with the fewest fields that its records have.
    fn record_type(&self, place: usize) -> Option<(Type, usize)> {
        let Atom::Global(descriptor) = &self.operands[place] else { return None };
        self.records.find(descriptor).map(|it| (Type::Record(it.number), it.fields.len()))
    }

    fn apply(&mut self, function: &'static str, result: Type) {
        self.compute(Function(function), self.operands.to_vec(), result);
    }

    fn read(&mut self, function: &'static str, operands: Vec<Atom>) {
        self.compute(Function(function), operands, self.result).effect = Effect::Reads;
    }

    fn change(&mut self, function: Spelling, places: &[usize]) {
        let form = self.compute(function, self.pick(places), Type::Flag(Some(true)));
        (form.gives, form.effect) = (Repr::Nothing, Effect::Changes);
    }

    /// Stores the last operand, through the write barrier unless it is an immediate.
    fn store(&mut self, plain: &'static str, with_barrier: &'static str, places: &[usize]) {
        let is_immediate = self.types.last().is_some_and(|value| value.is_immediate());
        self.change(if is_immediate { Function(plain) } else { WithVm(with_barrier) }, places);
    }

    fn part(&mut self, function: &'static str, inner_test: Option<&'static str>) {
        self.demand(0, Type::Pair);
        inner_test.into_iter().for_each(|test| self.check(Function(test), &[0]));
        self.read(function, self.pick(&[0]));
    }

    fn change_pair(&mut self, function: &'static str) {
        self.demand(0, Type::Pair);
        self.check(WithVm("is_mutable_pair"), &[0]);
        self.suspects.truncate(1);
        self.change(WithVm(function), &[0, 1]);
    }

    fn length(&mut self) {
        self.demand(0, self.domain());
        self.read("length", self.pick(&[0]));
    }

    fn index(&mut self) {
        self.check(Function("has_index"), &[0, 1]);
        self.types[1] = Type::Fixnum(Range(0, Range::LENGTH.1 - 1));
    }

    fn element(&mut self, function: &'static str) {
        self.demand(0, self.domain());
        self.index();
        self.read(function, self.pick(&[0, 1]));
    }

    fn mutable_element(&mut self, test: &'static str) {
        self.check(Function(test), &[0]);
        self.types[0] = self.domain();
        self.index();
    }

    /// Checks the operands of an access to a record: the record, its type, who asks, and an index.
    fn field(&mut self) {
        let (wanted, fields) = self.record_type(1).unwrap_or((Type::Any, 0));
        if wanted == Type::Any || self.types[0] != wanted {
            self.check(Function("is_record"), &[0, 1]);
            self.types[0] = wanted;
        }
        if !matches!(self.types[3], Type::Fixnum(Range(0.., last)) if last < fields as i64) {
            self.check(Function("has_field"), &[0, 3]);
        }
    }
}
