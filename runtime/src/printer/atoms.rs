//! The text of objects that the printer does not look inside.

use super::{Notation, Options, Style};
use crate::heap::Kind;
use crate::number::Number;
use crate::object::{Bytevector, Str};
use crate::reader::{Atom, characters};
use crate::value::Value;
use std::fmt::{Display, Formatter, Result, Write};

/// Prints anything but a container.
pub fn print(value: Value, options: Options, out: &mut dyn Write) -> Result {
    let is_plain = options.style == Style::Display;
    let notation = options.notation;
    if let Some(n) = value.as_fixnum() {
        write!(out, "{n}")
    } else if let Some(text) = Str::of(value) {
        let mut text = text.as_slice().iter().copied();
        if is_plain {
            text.try_for_each(|c| out.write_char(c))
        } else {
            write_quoted(text, '"', notation, out)
        }
    } else if let Some(symbol) = value.as_symbol() {
        let name = || symbol.name().as_slice().iter().collect::<String>();
        match notation {
            _ if is_plain => print(symbol.name().value(), options, out),
            Notation::R6rs => write_symbol(&name(), out),
            Notation::R7rs => write_r7rs_symbol(&name(), out),
        }
    } else if let Some(c) = value.as_char() {
        if is_plain { out.write_char(c) } else { write_char(c, notation, out) }
    } else if let Some(bytes) = Bytevector::of(value) {
        write_bytevector(bytes.as_slice(), notation, out)
    } else if let Some(number) = Number::from_value(value) {
        write!(out, "{number}")
    } else if let Some(procedure) = value.as_procedure() {
        match procedure.name() {
            Some(name) => write!(out, "#<procedure {name}>"),
            None => out.write_str("#<procedure>"),
        }
    } else if let Some(record) = value.as_record() {
        write!(out, "#<record {}>", record.record_type().name())
    } else if let Some(record_type) = value.as_record_type() {
        write!(out, "#<record-type {}>", record_type.name())
    } else if let Some(description) = crate::port::description(value) {
        write!(out, "#<{description}>")
    } else {
        out.write_str(fixed_text(value))
    }
}

fn fixed_text(value: Value) -> &'static str {
    match (value, value.kind()) {
        (Value::TRUE, _) => "#t",
        (Value::FALSE, _) => "#f",
        (Value::NULL, _) => "()",
        (Value::VOID, _) => "#<void>",
        (Value::EOF, _) => "#<eof>",
        (Value::UNDEFINED, _) => "#<undefined>",
        (Value::BROKEN, _) => "#<broken>",
        (_, Some(Kind::Box)) => "#<box>",
        (_, Some(Kind::RecordConstructor)) => "#<record-constructor-descriptor>",
        (_, Some(Kind::Hashtable)) => "#<hashtable>",
        (_, Some(Kind::Guardian)) => "#<guardian>",
        (_, Some(Kind::Ephemeron)) => "#<ephemeron>",
        (_, Some(Kind::Native)) => "#<native>",
        _ => "#<object>",
    }
}

fn write_hex_escape(c: char, out: &mut dyn Write) -> Result {
    write!(out, "\\x{:X};", c as u32)
}

fn write_quoted(
    text: impl Iterator<Item = char>,
    quote: char,
    notation: Notation,
    out: &mut dyn Write,
) -> Result {
    let is_known = |letter| notation == Notation::R6rs || !matches!(letter, 'v' | 'f');
    let escape = |c| characters::ESCAPES.iter().find(|entry| entry.1 == c && is_known(entry.0));
    out.write_char(quote)?;
    for c in text {
        if c == quote || c == '\\' {
            write!(out, "\\{c}")?;
        } else if c == ' ' || characters::is_graphic(c) {
            out.write_char(c)?;
        } else if let Some((letter, _)) = escape(c) {
            write!(out, "\\{letter}")?;
        } else {
            write_hex_escape(c, out)?;
        }
    }
    out.write_char(quote)
}

fn write_char(c: char, notation: Notation, out: &mut dyn Write) -> Result {
    let names = if notation == Notation::R7rs { characters::R7RS_NAMES } else { characters::NAMES };
    match names.iter().find(|entry| entry.1 == c) {
        Some((name, _)) => write!(out, "#\\{name}"),
        None if characters::is_graphic(c) => write!(out, "#\\{c}"),
        None => write!(out, "#\\x{:X}", c as u32),
    }
}

/// Writes a symbol. R6RS has no syntax for the empty one, which appears as `||`.
pub fn write_symbol(name: &str, out: &mut dyn Write) -> Result {
    if name.is_empty() {
        return out.write_str("||");
    }
    let is_peculiar = characters::is_peculiar(name);
    name.char_indices().try_for_each(|(index, c)| {
        let is_first = index == 0 && !is_peculiar;
        let fits = if is_first { characters::is_initial(c) } else { characters::is_subsequent(c) };
        if fits { out.write_char(c) } else { write_hex_escape(c, out) }
    })
}

fn write_r7rs_symbol(name: &str, out: &mut dyn Write) -> Result {
    if characters::is_r7rs_identifier(name) {
        return out.write_str(name);
    }
    write_quoted(name.chars(), '|', Notation::R7rs, out)
}

fn write_bytevector(bytes: &[u8], notation: Notation, out: &mut dyn Write) -> Result {
    out.write_str(if notation == Notation::R7rs { "#u8(" } else { "#vu8(" })?;
    for (index, byte) in bytes.iter().enumerate() {
        write!(out, "{}{byte}", if index == 0 { "" } else { " " })?;
    }
    out.write_char(')')
}

/// The written form.
impl Display for Atom {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Atom::Boolean(b) => out.write_str(fixed_text(Value::boolean(*b))),
            Atom::Char(c) => write_char(*c, Notation::R6rs, out),
            Atom::Eof => out.write_str("#!eof"),
            Atom::Circular(text) => out.write_str(text),
            Atom::Number(number) => number.fmt(out),
            Atom::String(text) => write_quoted(text.chars(), '"', Notation::R6rs, out),
            Atom::Bytevector(bytes) => write_bytevector(bytes, Notation::R6rs, out),
        }
    }
}
