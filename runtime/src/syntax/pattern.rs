//! Matching for `syntax-case`. The expander encodes each pattern as a datum:
//!
//! | Pattern | Encoding |
//! | --- | --- |
//! | `_` | `#f` |
//! | a variable | `#t` |
//! | a literal identifier | its index among the literals |
//! | any other atom | `(atom)` |
//! | a list | `#(before repeated count after tail)`; `count` is of the variables in `repeated`, or `#f` without an ellipsis |
//! | the end of a proper list | `()` |
//! | a vector | `#(list)` |

use super::closed::pairs_of;
use super::{Closed, Datum, Syntax};
use crate::machine::Vm;
use crate::object::{ListBuilder, Vector};
use crate::reader::Atom;
use crate::value::Value;

/// How deep patterns and templates may nest; the expander refuses deeper ones.
pub const MAX_NESTING: usize = 500;

/// The rest of a wrapped list is a copy. A long one starts with this many pairs, so that a walk
/// down the list seldom needs another.
const STRIDE: usize = 32;

/// Part of the input, which is wrapped only if a variable takes it.
#[derive(Clone)]
enum Input {
    Heap(Value),
    Closed(Closed),
}

impl Input {
    fn of(value: Value) -> Input {
        value.as_native::<Closed>().cloned().map_or(Input::Heap(value), Input::Closed)
    }

    fn into_value(self, vm: Vm) -> Value {
        match self {
            Input::Heap(value) => value,
            Input::Closed(closed) => closed.into_value(vm),
        }
    }

    /// Takes up to `limit` items from the front, and gives them with what is left.
    fn split(self, vm: Vm, limit: usize) -> Option<(Vec<Input>, Input)> {
        let (mut items, mut rest) = (Vec::new(), self);
        if let Input::Heap(list) = rest {
            let (front, end) = if limit == usize::MAX {
                pairs_of(list).ok()?
            } else {
                let mut all = list.items();
                (all.by_ref().take(limit).collect(), all.rest())
            };
            items.extend(front.into_iter().map(Input::of));
            rest = Input::of(end);
        }
        if let Input::Closed(closed) = &rest
            && let Datum::List(more, tail) = closed.syntax.datum()
        {
            let (taken, left) = more.split_at(more.len().min(limit - items.len()));
            items.extend(taken.iter().map(|item| Input::Closed(closed.with(item.clone()))));
            let (front, back) = left.split_at(if left.len() > 2 * STRIDE { STRIDE } else { 0 });
            let back = Syntax::list(back.to_vec(), tail.clone(), closed.syntax.position());
            let wrap = |part: &Syntax| closed.with(part.clone()).into_value(vm);
            rest = match front.iter().map(wrap).collect::<Vec<_>>() {
                front if front.is_empty() => Input::Closed(closed.with(back)),
                front => Input::Heap(vm.list_onto(&front, wrap(&back))),
            };
        }
        Some((items, rest))
    }
}

struct Matcher<'a> {
    vm: Vm,
    literals: &'a [Value],
    bound: Vec<Value>,
}

/// The values of the pattern's variables, in order, if `input` matches.
pub(crate) fn matches(
    vm: Vm,
    input: Value,
    pattern: Value,
    literals: &[Value],
) -> Option<Vec<Value>> {
    let mut matcher = Matcher { vm, literals, bound: Vec::new() };
    matcher.visit(Input::of(input), pattern, 0).map(|()| matcher.bound)
}

/// The items of a list in the input, wrapped or not.
pub(crate) fn items(vm: Vm, list: Value) -> Option<Vec<Value>> {
    let (items, end) = Input::of(list).split(vm, usize::MAX)?;
    let items = items.into_iter().map(|item| item.into_value(vm));
    (end.into_value(vm) == Value::NULL).then(|| items.collect())
}

impl Matcher<'_> {
    fn visit(&mut self, input: Input, pattern: Value, depth: usize) -> Option<()> {
        let vm = self.vm;
        let is_match = if let Some(binds) = pattern.as_boolean() {
            self.bound.extend(binds.then(|| input.into_value(vm)));
            true
        } else if let Some(index) = pattern.as_index() {
            let (literal, home) = Closed::identifier_in(self.literals.get(index)?)?;
            match input {
                Input::Closed(closed) => {
                    closed.syntax.as_identifier()?.means(&*closed.scope, literal, &*home.scope)
                }
                // Programs take plain data apart with `syntax-case` too.
                Input::Heap(value) => value == vm.symbol(&literal.name),
            }
        } else if let Some(keyword) = pattern.as_pair().and_then(|atom| atom.car().as_symbol()) {
            match input {
                Input::Closed(closed) => keyword.is_named(&closed.syntax.as_identifier()?.name),
                Input::Heap(value) => value == keyword.value(),
            }
        } else if let Some(atom) = pattern.as_pair() {
            Atom::from_value(input.into_value(vm))? == Atom::from_value(atom.car())?
        } else if let Some(parts) = Vector::of(pattern).filter(|_| depth <= 2 * MAX_NESTING) {
            return self.visit_sequence(input, parts.as_slice(), depth + 1);
        } else {
            match input {
                Input::Heap(value) => value == Value::NULL,
                Input::Closed(closed) => closed.syntax.as_list()?.is_empty(),
            }
        };
        is_match.then_some(())
    }

    fn visit_sequence(&mut self, input: Input, parts: &[Value], depth: usize) -> Option<()> {
        let &[before, repeated, count, after, tail] = parts else {
            let list = match input {
                Input::Heap(value) => Input::Heap(self.vm.list(Vector::of(value)?.as_slice())),
                Input::Closed(closed) => {
                    let Datum::Vector(items) = closed.syntax.datum() else { return None };
                    let list = Syntax::list(items.clone(), None, closed.syntax.position());
                    Input::Closed(closed.with(list))
                }
            };
            return self.visit(list, *parts.first()?, depth);
        };
        let (fixed, last) = (before.list_length()?, after.list_length()?);
        let (items, rest) =
            input.split(self.vm, if count.is_true() { usize::MAX } else { fixed })?;
        let repeats = items.len().checked_sub(fixed + last)?;
        let mut items = items.into_iter();
        for pattern in before.items() {
            self.visit(items.next()?, pattern, depth)?;
        }
        if let Some(count) = count.as_index_below(1 << 16) {
            let mut columns: Vec<ListBuilder> =
                (0..count).map(|_| ListBuilder::default()).collect();
            let start = self.bound.len();
            for item in items.by_ref().take(repeats) {
                self.visit(item, repeated, depth)?;
                let row = columns.iter_mut().zip(self.bound.drain(start..));
                row.for_each(|(column, value)| column.push(self.vm, value));
            }
            self.bound.extend(columns.iter().map(ListBuilder::finish));
        }
        for pattern in after.items() {
            self.visit(items.next()?, pattern, depth)?;
        }
        self.visit(rest, tail, depth)
    }
}
