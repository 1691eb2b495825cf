//! The printer: data to text. It does not recurse, and it ends on cycles by labelling them.

mod atoms;
mod cycles;
mod parts;

use crate::heap::{Kind, limit};
use crate::object::Record;
use crate::value::Value;
use cycles::Labels;
use std::fmt::{Result, Write};

/// Whether text is for reading back or for people.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Style {
    /// As `write` prints.
    Write,
    /// As `display` prints: strings, characters and symbols appear as they are.
    Display,
}

/// Whose spelling is used for symbols, characters and bytevectors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Notation {
    R6rs,
    R7rs,
}

/// Which objects are labelled when they appear twice, besides those on cycles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sharing {
    Hidden,
    /// As `write-shared` has it.
    PairsAndVectors,
    /// Strings and bytevectors too, as SRFI 38 has it.
    All,
}

/// All the choices about printing.
#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub style: Style,
    pub notation: Notation,
    pub sharing: Sharing,
}

impl From<Style> for Options {
    fn from(style: Style) -> Options {
        Options { style, notation: Notation::R6rs, sharing: Sharing::Hidden }
    }
}

/// What `write` prints for `value`, as far as the heap could hold that.
pub fn write(value: Value) -> String {
    abridged(value, Style::Write, limit::allows_object)
}

/// What `display` prints for `value`, as far as the heap could hold that.
pub fn display(value: Value) -> String {
    abridged(value, Style::Display, limit::allows_object)
}

/// Appends the symbol called `name`, in a form that reads back.
pub fn write_symbol(name: &str, out: &mut String) {
    atoms::write_symbol(name, out).expect("a string takes any text");
}

/// Whether `value` holds a cycle that printing would follow.
pub(crate) fn is_cyclic(value: Value) -> bool {
    parts::is_container(value) && !Labels::of(value, Sharing::Hidden).is_empty()
}

/// The text for `value`, which ends in `...` where its length in bytes no longer `fits`. Data that
/// shares its parts can be small, and yet print without end.
pub(crate) fn abridged(value: Value, style: Style, fits: fn(usize) -> bool) -> String {
    let mut sink = Bounded { text: String::new(), fits };
    let is_whole = print(value, style, &mut sink).is_ok();
    sink.text + if is_whole { "" } else { "..." }
}

struct Bounded {
    text: String,
    fits: fn(usize) -> bool,
}

impl Write for Bounded {
    fn write_str(&mut self, more: &str) -> Result {
        let length = self.text.len();
        if (self.fits)(length + more.len()) {
            self.text.push_str(more);
            return Ok(());
        }
        let fitting = (1..more.len()).take_while(|bytes| (self.fits)(length + bytes)).count();
        self.text.push_str(&more[..more.floor_char_boundary(fitting)]);
        Err(std::fmt::Error)
    }
}

/// Appends `value` to `sink`. A sink that wants no more text stops the printer with an error.
pub fn print(value: Value, style: Style, sink: &mut dyn Write) -> Result {
    print_with(value, style.into(), sink)
}

pub(crate) fn print_with(value: Value, options: Options, sink: &mut dyn Write) -> Result {
    if !parts::is_container(value) {
        return atoms::print(value, options, sink);
    }
    let labels = Labels::of(value, options.sharing);
    let mut printer = Printer { sink, options, labels, tasks: Vec::new() };
    printer.datum(value)?;
    while let Some(task) = printer.tasks.pop() {
        printer.perform(task)?;
    }
    Ok(())
}

/// Something that remains to be printed.
enum Task {
    Datum(Value),
    /// What follows an item of a list.
    Tail(Value),
    /// The parts of an object from an index on, with spaces between them.
    Parts(Value, usize),
    /// One simple condition.
    Condition(Record),
    Text(&'static str),
}

struct Printer<'a> {
    sink: &'a mut dyn Write,
    options: Options,
    labels: Labels,
    /// The next task is last.
    tasks: Vec<Task>,
}

impl Printer<'_> {
    fn perform(&mut self, task: Task) -> Result {
        match task {
            Task::Datum(value) => self.datum(value),
            Task::Tail(rest) => self.tail(rest),
            Task::Parts(whole, index) => self.part(whole, index),
            Task::Condition(condition) => self.simple_condition(condition),
            Task::Text(text) => self.sink.write_str(text),
        }
    }

    fn datum(&mut self, value: Value) -> Result {
        match self.labels.visit(value) {
            Some(cycles::Label::Reference(n)) => return write!(self.sink, "#{n}#"),
            Some(cycles::Label::Definition(n)) => write!(self.sink, "#{n}=")?,
            None => {}
        }
        if !parts::is_container(value) {
            return atoms::print(value, self.options, self.sink);
        }
        let opening = if let Some(pair) = value.as_pair() {
            self.tasks.extend([Task::Tail(pair.cdr()), Task::Datum(pair.car())]);
            "("
        } else if value.is(Kind::Vector) {
            self.tasks.extend([Task::Text(")"), Task::Parts(value, 0)]);
            "#("
        } else if value.is(Kind::Values) {
            self.tasks.push(Task::Parts(value, 0));
            ""
        } else {
            let simple = (0..).map_while(|index| parts::get(value, index));
            let simple = if value.is(Kind::Condition) { simple.collect() } else { vec![value] };
            self.tasks.push(Task::Text(">"));
            let records = simple.into_iter().rev().filter_map(Value::as_record);
            self.tasks.extend(records.map(Task::Condition));
            "#<condition"
        };
        self.sink.write_str(opening)
    }

    fn tail(&mut self, rest: Value) -> Result {
        if rest == Value::NULL {
            return self.sink.write_char(')');
        }
        if let Some(pair) = rest.as_pair().filter(|_| !self.labels.has(rest)) {
            self.tasks.push(Task::Tail(pair.cdr()));
            self.sink.write_char(' ')?;
            return self.datum(pair.car());
        }
        self.tasks.extend([Task::Text(")"), Task::Datum(rest)]);
        self.sink.write_str(" . ")
    }

    fn part(&mut self, whole: Value, index: usize) -> Result {
        let Some(part) = parts::get(whole, index) else { return Ok(()) };
        if index > 0 {
            self.sink.write_char(' ')?;
        }
        self.tasks.push(Task::Parts(whole, index + 1));
        self.datum(part)
    }

    fn simple_condition(&mut self, condition: Record) -> Result {
        write!(self.sink, " {}", condition.record_type().name())?;
        if condition.fields().is_empty() {
            return Ok(());
        }
        self.tasks.push(Task::Parts(condition.value(), 0));
        self.sink.write_str(": ")
    }
}
