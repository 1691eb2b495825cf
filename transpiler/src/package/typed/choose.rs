//! Chooses the Rust types for what has been inferred. `docs/crates.md` has the rules as a table.

use super::entry::Passing;
use super::types::{Closure, Holding, Type};
use crate::infer::{Callee, Calls, Demand, Inference, Kinds, Need, RecordId, Shape, Uses};

/// The most items that a tuple or a closure's parameters may have.
pub const MAX_TUPLE: usize = 8;

/// What a library as a whole passes around, which Rust must be able to pass back as it is.
#[derive(Default)]
pub struct Habits {
    pub gives_vectors: bool,
    /// The numbers of parameters of the procedures that it combines, as parser combinators do.
    pub combined_arities: Vec<usize>,
}

/// The types of a function.
pub struct Choice {
    pub parameters: Vec<(Type, Passing)>,
    pub result: Type,
}

pub struct Chooser<'a, 'c> {
    pub inference: &'c Inference<'a>,
    pub habits: &'c Habits,
    /// The name of the struct for a record type, unless that is hidden.
    pub struct_name: &'c dyn Fn(RecordId) -> Option<String>,
    /// The record type that one of those names stands for.
    pub record: &'c dyn Fn(&str) -> Option<RecordId>,
    /// The Scheme name of the procedure.
    pub name: &'c str,
}

/// A choice for the numbers of which nothing says more than that they are numbers.
#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Integers,
    Floats,
    Any,
}

impl<'a> Chooser<'a, '_> {
    /// The types for a call of `callee` with arguments that have these `needs`. If `has_rest`, the
    /// last stands for any number.
    pub fn call(&self, callee: &Shape<'a>, needs: &[Need], has_rest: bool) -> Choice {
        let (choice, numbers) = self.attempt(callee, needs, has_rest, Numbers::Integers);
        // Flonums and ratios together come only of numbers that are not known.
        let retry = match numbers {
            _ if numbers.is_within(Kinds::INTEGER) => return choice,
            _ if numbers.meets(Kinds::FLOAT) != numbers.meets(Kinds::RATIO) => Numbers::Floats,
            _ => Numbers::Any,
        };
        self.attempt(callee, needs, has_rest, retry).0
    }

    /// The types with one choice of `numbers`, and the kinds of number in the result.
    fn attempt(
        &self,
        callee: &Shape<'a>,
        needs: &[Need],
        has_rest: bool,
        numbers: Numbers,
    ) -> (Choice, Kinds) {
        let (fixed, rest) = needs.split_at(needs.len() - usize::from(has_rest));
        let mut parameters = Vec::from_iter(fixed.iter().map(|need| self.parameter(need, numbers)));
        let given =
            parameters.iter().enumerate().map(|(index, (declared, passing))| match declared {
                Type::Closure(closure) => {
                    Callee::Callback(index, closure.result.given(&self.record).kinds).into()
                }
                _ => declared.passed(*passing, &self.record),
            });
        let given = Vec::from_iter(given);
        let rest = rest.first().map(|need| self.items(need, numbers));
        let rest_given = rest
            .as_ref()
            .map(|it| it.as_ref().map_or_else(Shape::unknown, |it| it.given(&self.record)));
        let outcome = self.inference.call(callee, &given, rest_given.as_ref());
        parameters.extend(rest.map(|item| {
            (item.map_or(Type::Arguments, |item| item.slice().shared()), Passing::AsRest)
        }));

        let has_floats = parameters.iter().any(|(it, _)| it.mentions("f64"))
            && !parameters.iter().any(|(it, _)| it.mentions("i64"));
        for (index, (declared, _)) in parameters.iter_mut().enumerate() {
            if let (Type::Closure(closure), Some(shapes)) = (declared, outcome.callback(index))
                && closure.holding != Holding::Kept
            {
                closure.parameters = shapes.iter().map(|it| self.value(it, has_floats)).collect();
            }
        }
        let mut result = outcome.result;
        let declared = match self.returned_procedure(&result, numbers).filter(|_| !has_rest) {
            Some(later) => {
                let shapes = Vec::from_iter(later.iter().map(|it| it.given(&self.record)));
                result = self.inference.call_twice(callee, &given, &shapes).result;
                Type::Named(
                    "Procedure".into(),
                    vec![Type::Tuple(later), self.value(&result, has_floats)],
                )
            }
            None => self.result(&result, has_floats),
        };
        (Choice { parameters, result: declared }, numbers_in(&result))
    }

    /// The types of the parameters of the procedure that `result` is, if it is a known one.
    fn returned_procedure(&self, result: &Shape<'a>, numbers: Numbers) -> Option<Vec<Type>> {
        let Some(Callee::Lambda(lambda)) = result.callee else { return None };
        let [clause] = &lambda.clauses[..] else { return None };
        let count = clause.parameters.len();
        let is_plain = result.kinds == Kinds::PROCEDURE && !clause.has_rest && count <= MAX_TUPLE;
        let owned = |var| {
            self.owned(&self.inference.need(var).whole, numbers).unwrap_or(Type::named("Value"))
        };
        (is_plain && !self.habits.combined_arities.contains(&count))
            .then(|| clause.parameters.iter().map(owned).collect())
    }

    fn parameter(&self, need: &Need, numbers: Numbers) -> (Type, Passing) {
        let Demand { kinds, uses, .. } = need.whole;
        let plainly = |declared| (declared, Passing::Plainly);
        if kinds.meets(Kinds::FALSE) && !kinds.meets(Kinds::TRUE) && kinds != Kinds::FALSE {
            let whole = Demand { kinds: kinds - Kinds::FALSE, ..need.whole };
            return match self.parameter(&Need { whole, ..*need }, numbers) {
                (Type::Into(content), passing) => (Type::generic("Option", *content), passing),
                (Type::Anything | Type::Closure(_) | Type::Mutable(_), _) => {
                    plainly(Type::Anything)
                }
                (content, passing) => (Type::generic("Option", content), passing),
            };
        }
        let (is_changed, is_stored) = (uses.has(Uses::CHANGED), uses.has(Uses::STORED));
        let bytes = || Type::named("u8").slice();
        let is_list = kinds.meets(Kinds::NULL) && kinds.is_within(Kinds::LIST | Kinds::PAIR)
            || kinds.meets(Kinds::UNKNOWN) && uses.has(Uses::WALKED) && !uses.has(Uses::DISPATCHED);
        plainly(match kinds {
            Kinds::STRING if is_changed && !is_stored => {
                Type::Mutable(Box::new(Type::named("String")))
            }
            Kinds::BYTES if is_changed && !is_stored => Type::Mutable(Box::new(bytes())),
            Kinds::VECTOR => return self.vector(need, numbers),
            Kinds::RECORD => self.owned(&need.whole, numbers).map_or(Type::Anything, Type::shared),
            _ if is_changed && !kinds.meets(Kinds::RECORD) => Type::named("Value").shared(),
            Kinds::STRING | Kinds::BYTES | Kinds::SYMBOL if is_stored || kinds == Kinds::SYMBOL => {
                Type::Into(Box::new(self.owned(&need.whole, numbers).unwrap_or(Type::Anything)))
            }
            Kinds::PROCEDURE => self.closure(need, numbers).unwrap_or(Type::Anything),
            _ if is_list && !is_stored => {
                self.items(need, numbers).map_or(Type::Anything, |it| it.slice().shared())
            }
            _ => self.borrowed(&need.whole, numbers).unwrap_or(Type::Anything),
        })
    }

    fn vector(&self, need: &Need, numbers: Numbers) -> (Type, Passing) {
        let uses = need.whole.uses;
        let items = self
            .items(need, numbers)
            .filter(|_| !self.habits.gives_vectors && !uses.has(Uses::STORED));
        match (items, uses.has(Uses::CHANGED)) {
            (Some(item), true) if item.is_scalar() => {
                (Type::Mutable(Box::new(item.slice())), Passing::AsVector)
            }
            (_, true) => (Type::named("Vector").shared(), Passing::Plainly),
            (items, false) => {
                (items.map_or(Type::Anything, |it| it.slice().shared()), Passing::AsVector)
            }
        }
    }

    /// The type of all the items of a sequence, if there is one.
    fn items(&self, need: &Need, numbers: Numbers) -> Option<Type> {
        let is_uniform = need.whole.uses.has(Uses::WALKED) && !need.item.uses.has(Uses::CHANGED);
        self.borrowed(&need.item, numbers).filter(|_| is_uniform)
    }

    fn closure(&self, need: &Need, numbers: Numbers) -> Option<Type> {
        let Calls::With(count @ ..=MAX_TUPLE) = need.whole.calls else { return None };
        let is_ignored = !need.result.uses.has(Uses::READ | Uses::TRUTH);
        let holding = match need.whole.uses.has(Uses::ESCAPES) {
            true => Holding::Kept,
            false if is_ignored || self.name.contains("for-each") => Holding::LentMutably,
            false => Holding::Lent,
        };
        let result = if is_ignored {
            Type::UNIT
        } else {
            self.owned(&need.result, numbers).unwrap_or(Type::Anything)
        };
        let closure = Closure { parameters: vec![Type::named("Value"); count], result, holding };
        (!self.habits.combined_arities.contains(&count)).then(|| Type::Closure(Box::new(closure)))
    }

    fn borrowed(&self, demand: &Demand, numbers: Numbers) -> Option<Type> {
        match demand.kinds {
            Kinds::STRING => Some(Type::named("str").shared()),
            Kinds::BYTES => Some(Type::named("u8").slice().shared()),
            _ => self.owned(demand, numbers),
        }
    }

    /// The one type that meets `demand`, if there is one.
    fn owned(&self, demand: &Demand, numbers: Numbers) -> Option<Type> {
        let Demand { kinds, uses, .. } = *demand;
        Some(Type::named(match kinds {
            Kinds::BOOLEAN => "bool",
            Kinds::ANY if uses.has(Uses::TRUTH) && !uses.has(Uses::READ) => "bool",
            Kinds::CHAR => "char",
            Kinds::STRING => "String",
            Kinds::SYMBOL => "Symbol",
            Kinds::BYTES => return Some(Type::generic("Vec", Type::named("u8"))),
            Kinds::RECORD => return Some(Type::named(&(self.struct_name)(demand.record?)?)),
            Kinds::FLOAT => "f64",
            _ if !kinds.is_within(Kinds::NUMBER) => return None,
            _ if !kinds.meets(Kinds::RATIO) => {
                if uses.has(Uses::MASKED) {
                    "u64"
                } else {
                    "i64"
                }
            }
            _ if uses.has(Uses::MASKED) => "u64",
            _ if uses.has(Uses::MEASURES) => "f64",
            _ if uses.has(Uses::COUNTS) || numbers == Numbers::Integers => "i64",
            _ if numbers == Numbers::Floats => "f64",
            _ => return None,
        }))
    }

    fn result(&self, shape: &Shape<'a>, has_floats: bool) -> Type {
        let kinds = shape.kinds;
        let is_for_effect =
            self.name.ends_with('!') || kinds.is_within(Kinds::UNSPECIFIED | Kinds::FALSE);
        match &shape.values {
            _ if self.name.ends_with('?') && !kinds.meets(Kinds::VALUES) => Type::named("bool"),
            _ if is_for_effect && kinds.meets(Kinds::UNSPECIFIED) => Type::UNIT,
            Some(values) if kinds == Kinds::VALUES && values.len() <= MAX_TUPLE => {
                Type::Tuple(values.iter().map(|it| self.value(it, has_floats)).collect())
            }
            _ => self.value(shape, has_floats),
        }
    }

    /// The type for a value from Scheme. If the only numbers that Rust gave were floats, an exact
    /// number among floats is taken to be the likes of a first 0.
    pub fn value(&self, shape: &Shape<'a>, has_floats: bool) -> Type {
        let kinds = shape.kinds;
        let floats = if has_floats { Kinds::NUMBER } else { Kinds::FLOAT | Kinds::NATURAL };
        Type::named(match kinds {
            _ if kinds.is_within(Kinds::BOOLEAN) => "bool",
            _ if kinds.meets(Kinds::FALSE) && !kinds.meets(Kinds::TRUE) => {
                let mut content = shape.clone();
                content.kinds = kinds - Kinds::FALSE;
                return Type::generic("Option", self.value(&content, has_floats));
            }
            Kinds::UNSPECIFIED => return Type::UNIT,
            Kinds::CHAR => "char",
            Kinds::STRING => "String",
            Kinds::SYMBOL => "Symbol",
            Kinds::VECTOR => "Vector",
            Kinds::BYTES => return Type::generic("Vec", Type::named("u8")),
            Kinds::RECORD if let Some(name) = shape.record.and_then(self.struct_name) => {
                return Type::named(&name);
            }
            _ if kinds.is_within(Kinds::UNSIGNED) && kinds.meets(Kinds::WORD) => "u64",
            _ if kinds.is_within(Kinds::INTEGER) => {
                if kinds.meets(Kinds::WORD) {
                    "i128"
                } else {
                    "i64"
                }
            }
            _ if kinds.is_within(floats) && kinds.meets(Kinds::FLOAT) => "f64",
            _ if kinds.is_within(Kinds::LIST) => match self.value(&shape.item(), has_floats) {
                item if item.name() == Some("Value") => "List",
                item => return Type::generic("List", item),
            },
            _ => "Value",
        })
    }
}

/// The kinds of the numbers that are in `shape`.
fn numbers_in(shape: &Shape) -> Kinds {
    let items = shape.kinds.meets(Kinds::PROPER).then(|| shape.item());
    let parts = items.iter().chain(shape.values.iter().flat_map(|values| values.iter()));
    parts.map(numbers_in).fold(shape.kinds & Kinds::NUMBER, Kinds::or)
}
