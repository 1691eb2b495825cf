//! Records that are changed hold their flonums raw, if no other code can reach them or their type.

use crate::collections::{Map, Set};
use crate::compile::plain::flow::Flow;
use crate::compile::records::RecordTypes;
use crate::ir::tree::{Expr, Operator, TopLevel};
use crate::ir::{Constant, Global};
use schemite_runtime::primitives::{Intrinsic, raw_records};
use schemite_runtime::value::Value;

/// A bit for each field of a type that is to be raw.
type Doubles = u32;

/// The index of the operand of `code` that is a record type, with that, if `code` is an operation
/// on its records. Also the field that it reads or changes.
fn on_records(code: &Expr) -> Option<(usize, &Global, Option<usize>)> {
    let (place, operands, field) = match code.intrinsic()? {
        (Intrinsic::MakeRecord, _, operands) => (0, operands, None),
        (Intrinsic::IsRecord, _, operands) => (1, operands, None),
        (
            Intrinsic::RecordRef | Intrinsic::RecordSet,
            _,
            operands @ [_, _, _, Expr::Constant(Constant::Immediate(field)), ..],
        ) => (1, operands, Some(field.as_index().filter(|&field| field < Doubles::BITS as usize)?)),
        _ => return None,
    };
    if let Expr::Global(descriptor) = &operands[place] {
        Some((place, descriptor, field))
    } else {
        None
    }
}

#[derive(Default)]
struct Uses {
    /// The variables that are used other than in such an operation.
    other: Set<Global>,
    /// The fields of each type that are changed.
    changed: Map<Global, Doubles>,
}

impl Uses {
    fn note(&mut self, code: &Expr) {
        let (Some((place, descriptor, field)), Some((intrinsic, _, operands))) =
            (on_records(code), code.intrinsic())
        else {
            self.other.extend(code.global().cloned());
            return code.for_each_child(&mut |child| self.note(child));
        };
        if let (Intrinsic::RecordSet, Some(field)) = (intrinsic, field) {
            *self.changed.entry(descriptor.clone()).or_default() |= 1 << field;
        }
        operands
            .iter()
            .enumerate()
            .filter(|it| it.0 != place)
            .for_each(|(_, operand)| self.note(operand));
    }
}

pub fn use_raw_fields(
    steps: &mut [&mut TopLevel],
    flow: &Flow,
    records: &mut RecordTypes,
    is_private: impl Fn(&Global) -> bool,
) {
    let (mut uses, mut chosen) = (Uses::default(), Map::default());
    steps.iter().for_each(|step| step.for_each_child(&mut |code| uses.note(code)));
    for step in steps.iter_mut() {
        let TopLevel::Constant(descriptor, Expr::Operation(operator, operands, _)) = &mut **step
        else {
            continue;
        };
        let (Some(record_type), Some(instances)) =
            (records.find_mut(descriptor), flow.of_records(descriptor))
        else {
            continue;
        };
        let raw = (0..record_type.fields.len().min(Doubles::BITS as usize))
            .filter(|&it| instances.have_flonums_in(it));
        let doubles = raw.fold(0, |all: Doubles, field| all | 1 << field);
        // Its parent and its uid, through which it could be shared.
        let is_alone = operands[1..3]
            .iter()
            .all(|it| matches!(it, Expr::Constant(Constant::Immediate(Value::FALSE))));
        let is_changed = uses.changed.get(descriptor).is_some_and(|changed| changed & doubles != 0);
        let are_inert = operands.iter().all(|operand| matches!(operand, Expr::Constant(_)));
        if is_alone
            && is_changed
            && are_inert
            && is_private(descriptor)
            && !uses.other.contains(descriptor)
        {
            let mut fields = 0..;
            let is_raw = |_: &mut _| {
                fields.next().is_some_and(|field| doubles.unbounded_shr(field) & 1 == 1)
            };
            record_type.doubles = record_type.fields.extract_if(.., is_raw).collect();
            let counts = [record_type.fields.len(), doubles as usize];
            operands.splice(1.., counts.map(|n| Expr::immediate(Value::index(n))));
            *operator = Operator::Primitive(&raw_records::record_type::PRIMITIVE);
            chosen.insert(descriptor.clone(), doubles);
        }
    }
    steps.iter_mut().flat_map(|step| step.children_mut()).for_each(|code| rewrite(code, &chosen));
}

fn rewrite(code: &mut Expr, chosen: &Map<Global, Doubles>) {
    code.children_mut().into_iter().for_each(|child| rewrite(child, chosen));
    let Some((place, Some(&doubles), field)) =
        on_records(code).map(|(place, it, field)| (place, chosen.get(it), field))
    else {
        return;
    };
    let Expr::Operation(Operator::Primitive(primitive), operands, _) = code else { return };
    let Some(field) = field else {
        *primitive = if place == 0 { &raw_records::record::PRIMITIVE } else { primitive };
        return;
    };
    let raw_before = (doubles & !(Doubles::MAX << field)).count_ones() as usize;
    let (index, twin) = match (doubles >> field & 1, primitive.is(Intrinsic::RecordSet)) {
        (0, _) => (field - raw_before, *primitive),
        (_, false) => (raw_before, &raw_records::double_ref::PRIMITIVE),
        (_, true) => (raw_before, &raw_records::double_set::PRIMITIVE),
    };
    (operands[3], *primitive) = (Expr::immediate(Value::index(index)), twin);
}
