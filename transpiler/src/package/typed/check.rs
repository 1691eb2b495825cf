//! Finds the entries of a signature file that do not fit each other, or the Scheme as it is now.
//!
//! An owner may know more than inference does. So a type is refused only if no call with it could
//! succeed, or if it would lose what Scheme does with the argument.

use super::entry::{Entry, Function, Item, Parameter, Passing, RECEIVER, Subject};
use super::literal::literal;
use super::types::{self, Holding, Type};
use super::{Structs, Typed, validate};
use crate::collections::Set;
use crate::compile::emit::Export;
use crate::diagnostic::{Problem, Result};
use crate::infer::{Callee, Calls, Kinds, Need, RecordId, Shape, Uses};

/// A name in the module of the section at an index, or among the methods of a struct.
#[derive(PartialEq, Eq, Hash)]
enum Claim<'e> {
    Item(usize, &'e str),
    Method(RecordId, &'e str),
    Record(usize, RecordId),
}

impl<'a> Typed<'a, '_> {
    pub(super) fn problems(&self) -> Vec<Problem> {
        let (mut problems, mut claims) = (Vec::new(), Set::default());
        for (index, section) in self.sections.iter().enumerate() {
            let structs = self.structs(index);
            let declared =
                self.libraries[index].exports.iter().filter(|it| !self.has_entry(index, it.export));
            claims.extend(
                declared.filter_map(|it| Some(Claim::Item(index, &it.signature.as_ref()?.name))),
            );
            for entry in &section.entries {
                let checked = self.check(index, entry, &structs);
                let claimed =
                    checked.and_then(|()| self.claim(index, entry, &structs, &mut claims));
                problems.extend(claimed.err().map(|problem| *problem));
            }
        }
        problems
    }

    fn claim<'e>(
        &self,
        index: usize,
        entry: &'e Entry,
        structs: &Structs,
        claims: &mut Set<Claim<'e>>,
    ) -> Result<()> {
        if self
            .record(index, &entry.subject)
            .is_some_and(|id| !claims.insert(Claim::Record(index, id)))
        {
            return Err(Problem::new(entry.positions[0], "this record type has an entry already"));
        }
        let (claim, name) = match (&entry.item, entry.item.name_in_module()) {
            (_, Some(name)) => (Claim::Item(index, name), name),
            (Item::Function(Function { owner: Some(owner), name, .. }), _) => {
                (Claim::Method(structs[owner], name), &**name)
            }
            _ => return Ok(()),
        };
        let is_ours = matches!(claim, Claim::Method(_, "from_error"));
        match claims.insert(claim) && !is_ours {
            true => Ok(()),
            false => Err(Problem::new(entry.positions[1], format!("the name `{name}` is taken"))),
        }
    }

    fn check(&self, index: usize, entry: &Entry, structs: &Structs) -> Result<()> {
        let [subject, item] = entry.positions;
        let gone = |message| {
            Problem::new(subject, message).with_help("if it is gone, delete this line".to_owned())
        };
        let export = match &entry.subject {
            Subject::Export(name) => self.export(index, name).ok_or_else(|| {
                gone(format!("{} exports no variable `{name}`", self.sections[index].library))
            })?,
            Subject::Record(name, home) => {
                let home = home.as_ref().unwrap_or(&self.sections[index].library);
                self.record(index, &entry.subject)
                    .ok_or_else(|| gone(format!("{home} defines no record type `{name}`")))?;
                return match &entry.item {
                    Item::Struct { name, .. }
                        if types::is_reserved(name) || !name.starts_with(char::is_uppercase) =>
                    {
                        Err(Problem::new(item, format!("a struct cannot be called `{name}`")))
                    }
                    _ => Ok(()),
                };
            }
        };
        let (export, value) = (export.export, self.value(index, export.export));
        let refusal = |message: String| Problem::new(item, message);
        match &entry.item {
            Item::Constant(name, _) | Item::Parameter(name, _)
                if name.contains(char::is_lowercase) =>
            {
                Err(refusal(format!("`{name}` must be in capitals")))
            }
            Item::Constant(_, declared) => {
                let constant =
                    export.variable.as_ref().and_then(|it| self.inference.code.literal(it));
                constant.and_then(|constant| literal(constant, declared)).map(drop).ok_or_else(
                    || {
                        let problem = refusal(format!(
                            "`{}` is no literal of type `{declared}`",
                            export.name
                        ));
                        problem.with_help("`#[value] fn name() -> Type` gives any value".to_owned())
                    },
                )
            }
            Item::Parameter(..) if !matches!(value.callee, Some(Callee::Parameter(_))) => {
                Err(refusal(format!("`{}` is not made by `make-parameter`", export.name)))
            }
            Item::Parameter(_, content) => validate::result(content, structs).map_err(refusal),
            Item::Function(function) => {
                check_form(function, structs, entry)?;
                self.check_function(function, export, &value, structs, entry)
            }
            Item::Hidden | Item::Struct { .. } => Ok(()),
        }
    }

    fn check_function(
        &self,
        function: &Function,
        export: &Export,
        value: &Shape<'a>,
        structs: &Structs,
        entry: &Entry,
    ) -> Result<()> {
        let (name, refusal) =
            (&export.name, |message: String| Problem::new(entry.positions[1], message));
        let (fixed, rest) = function.split();
        let result = if function.is_getter {
            value.clone()
        } else if !value.kinds.meets(Kinds::PROCEDURE | Kinds::UNKNOWN) {
            let problem = refusal(format!("`{name}` is not a procedure"));
            return Err(
                problem.with_help("`#[value] fn name() -> Type` gives its value".to_owned())
            );
        } else {
            let forms = self.forms(export, value);
            let mut fitting = forms.iter().filter(|form| {
                let required = form.needs.len() - usize::from(form.has_rest);
                required == fixed.len()
                    || form.has_rest && required < fixed.len()
                    || rest.is_some() && required > fixed.len()
            });
            match fitting.next() {
                None if !forms.is_empty() => {
                    let plural = if fixed.len() == 1 { "" } else { "s" };
                    return Err(refusal(format!(
                        "`{name}` does not take {} argument{plural}",
                        fixed.len()
                    )));
                }
                None => {}
                Some(form) => {
                    let needs = &form.needs[..form.needs.len() - usize::from(form.has_rest)];
                    fixed
                        .iter()
                        .zip(needs)
                        .try_for_each(|(parameter, need)| check_holding(parameter, need, name))?;
                }
            }
            self.result_of(function, value, structs, name)?
        };
        let accepted = function.result.accepted(&|name| structs.contains_key(name));
        let wanted = function.result.name().and_then(|name| structs.get(name));
        let records = &self.inference.code.records;
        let is_related =
            |(a, b): (RecordId, &RecordId)| records.extends(a, *b) || records.extends(*b, a);
        let may_fit =
            result.kinds.meets(accepted) && result.record.zip(wanted).is_none_or(is_related);
        match may_fit
            || result.is_never()
            || result.kinds.meets(Kinds::UNKNOWN)
            || result.kinds.meets(Kinds::OTHER) && accepted == Kinds::ANY
        {
            true => Ok(()),
            false => Err(refusal(format!("`{name}` never gives `{}`", function.result))),
        }
    }

    /// What the procedure that is `value` gives, unless it fails for every argument of some type.
    fn result_of(
        &self,
        function: &Function,
        value: &Shape<'a>,
        structs: &Structs,
        name: &str,
    ) -> Result<Shape<'a>> {
        let (fixed, rest) = function.split();
        let rest = rest.map(|_| Shape::unknown());
        let given = Vec::from_iter(
            fixed
                .iter()
                .map(|it| it.declared.passed(it.passing, &|name| structs.get(name).copied())),
        );
        let call =
            |arguments: &[Shape<'a>]| self.inference.call(value, arguments, rest.as_ref()).result;
        let result = call(&given);
        let unknown = vec![Shape::unknown(); given.len()];
        if !result.is_never() || call(&unknown).is_never() {
            return Ok(result);
        }
        let with_first = |count: usize| call(&[&given[..count], &unknown[count..]].concat());
        let culprit =
            &fixed[(0..given.len()).find(|index| with_first(index + 1).is_never()).unwrap_or(0)];
        Err(Problem::new(
            culprit.position,
            format!("`{name}` always fails if this is `{}`", culprit.declared),
        ))
    }

    pub(super) fn has_entry(&self, index: usize, export: &Export) -> bool {
        let subject = Subject::Export(super::entry::escaped(&export.name));
        self.sections[index].entries.iter().any(|entry| entry.subject == subject)
    }
}

/// Checks what can be told of `function` without the Scheme.
fn check_form(function: &Function, structs: &Structs, entry: &Entry) -> Result<()> {
    let refusal = |message: String| Problem::new(entry.positions[1], message);
    if let Some(owner) = function.owner.as_ref().filter(|owner| !structs.contains_key(*owner)) {
        return Err(refusal(format!("this section has no struct `{owner}`")));
    } else if function.is_getter && !function.parameters.is_empty() {
        return Err(refusal("a `#[value]` function has no parameters".into()));
    }
    for (index, parameter) in function.parameters.iter().enumerate() {
        let Parameter { name, passing, position, .. } = parameter;
        let outcome = if function.parameters[..index].iter().any(|other| other.name == *name) {
            Err(format!("two parameters are called `{name}`"))
        } else if name != RECEIVER && name.contains(char::is_uppercase) {
            Err(format!("`{name}` must be in lower case"))
        } else if *passing == Passing::AsRest && index + 1 < function.parameters.len() {
            Err("only the last parameter can be `#[rest]`".into())
        } else {
            validate::parameter(parameter, structs)
        };
        outcome.map_err(|message| Problem::new(*position, message))?;
    }
    validate::result(&function.result, structs).map_err(refusal)
}

/// Checks that the procedure called `name` can do with `parameter` what it needs to.
fn check_holding(parameter: &Parameter, need: &Need, name: &str) -> Result<()> {
    let is_copied = |inner: &Type| {
        matches!(inner, Type::Slice(_) | Type::Array(..)) || inner.name() == Some("str")
    };
    let (message, help) = match &parameter.declared {
        Type::Shared(inner) if is_copied(inner) && need.whole.uses.has(Uses::CHANGED) => (
            format!("`{name}` changes this argument"),
            "make it `&mut`, or pass it by value to drop the changes",
        ),
        Type::Closure(closure)
            if closure.holding != Holding::Kept && need.whole.uses.has(Uses::ESCAPES) =>
        {
            (format!("`{name}` may keep this closure"), "write `impl Fn(...) + 'static`")
        }
        Type::Closure(closure)
            if let Calls::With(count) = need.whole.calls
                && count != closure.parameters.len() =>
        {
            let plural = if count == 1 { "" } else { "s" };
            (
                format!("`{name}` calls this with {count} argument{plural}"),
                "give the closure as many parameters",
            )
        }
        _ => return Ok(()),
    };
    Err(Problem::new(parameter.position, message).with_help(help.to_owned()))
}
