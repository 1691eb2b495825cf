//! What an error says of the object that was raised.

use crate::condition::ConditionType;
use crate::machine::Vm;
use crate::object::Str;
use crate::printer::{self, Style};
use crate::value::Value;

/// An irritant is cut to this many bytes, and so is a who or a message that is no string.
const IRRITANT_BYTES: usize = 1000;

/// An error keeps this many irritants.
const MAX_IRRITANTS: usize = 100;

#[derive(Clone, Default)]
pub(super) struct Description {
    pub who: Option<String>,
    pub message: String,
    pub irritants: Vec<String>,
}

pub(super) fn written(vm: Vm, value: Value) -> String {
    let syntax = value.as_native::<crate::syntax::Closed>();
    let datum = syntax.and_then(|_| crate::syntax::strip(vm, value).ok());
    brief(datum.unwrap_or(value), Style::Write)
}

fn displayed(value: Value) -> String {
    Str::of(value).map_or_else(|| brief(value, Style::Display), |text| text.to_string())
}

fn brief(value: Value, style: Style) -> String {
    printer::abridged(value, style, |bytes| bytes <= IRRITANT_BYTES)
}

pub(super) fn describe(vm: Vm, object: Value) -> Description {
    let mut parts = Description::default();
    if !vm.is_condition(object) {
        parts.message = "an object that is not a condition was raised".into();
        parts.irritants.push(written(vm, object));
        return parts;
    }
    let fields = |of: ConditionType| of.find_in(vm, object).map(|part| part.fields().to_vec());
    let first = |of| fields(of)?.first().copied();
    parts.who = first(ConditionType::Who).map(displayed);
    let mut irritants = match first(ConditionType::Irritants) {
        Some(list) if list.list_length().is_some() => list.items().collect(),
        other => Vec::from_iter(other),
    };
    let forms = fields(ConditionType::Syntax).into_iter().flatten().take(2);
    let forms = forms.filter(|form| form.is_true());
    irritants.extend(forms.map(|form| crate::syntax::strip(vm, form).unwrap_or(form)));
    parts.message = first(ConditionType::Message).map(displayed).unwrap_or_else(|| {
        irritants = vec![object];
        "a condition was raised".into()
    });
    parts.irritants = irritants.iter().take(MAX_IRRITANTS).map(|&it| written(vm, it)).collect();
    parts.irritants.extend((irritants.len() > MAX_IRRITANTS).then(|| "...".to_owned()));
    parts
}
