//! The entries of a signature file, and how each is written.

use super::types::{Type, listed};
use schemite_runtime::syntax::Position;
use std::fmt;

/// The name of the parameter that makes a function a method.
pub const RECEIVER: &str = "self";

/// One line, which says what something in Scheme is in Rust.
pub struct Entry {
    pub subject: Subject,
    pub item: Item,
    /// Where the subject is, and where the item is. A new entry is nowhere yet.
    pub positions: [Position; 2],
}

#[derive(Clone, PartialEq)]
pub enum Subject {
    Export(String),
    /// A record type, and the library that defines it if that is another.
    Record(String, Option<String>),
}

pub enum Item {
    Hidden,
    Function(Function),
    Constant(String, Type),
    /// A parameter object, with the type of its value.
    Parameter(String, Type),
    Struct {
        name: String,
        is_error: bool,
    },
}

pub struct Function {
    /// The struct that it belongs to.
    pub owner: Option<String>,
    pub name: String,
    pub parameters: Vec<Parameter>,
    /// What it gives when it does not fail.
    pub result: Type,
    /// Whether it gives the value of the export, instead of calling that.
    pub is_getter: bool,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: String,
    pub declared: Type,
    pub passing: Passing,
    pub position: Position,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Plainly,
    /// As a vector, where the type would give a list.
    AsVector,
    /// As all the remaining arguments.
    AsRest,
}

impl Entry {
    pub fn new(subject: Subject, item: Item) -> Entry {
        Entry { subject, item, positions: Default::default() }
    }
}

impl Item {
    /// The name that it takes in the module of its library.
    pub fn name_in_module(&self) -> Option<&str> {
        match self {
            Item::Function(Function { owner: None, name, .. }) | Item::Struct { name, .. } => {
                Some(name)
            }
            Item::Constant(name, _) | Item::Parameter(name, _) => Some(name),
            Item::Function(_) | Item::Hidden => None,
        }
    }

    /// Whether the type called `name` is part of it.
    pub fn mentions(&self, name: &str) -> bool {
        match self {
            Item::Function(Function { parameters, result, .. }) => {
                result.mentions(name) || parameters.iter().any(|it| it.declared.mentions(name))
            }
            Item::Constant(_, declared) | Item::Parameter(_, declared) => declared.mentions(name),
            Item::Hidden | Item::Struct { .. } => false,
        }
    }
}

impl Parameter {
    pub fn new(name: String, declared: Type, passing: Passing) -> Parameter {
        Parameter { name, declared, passing, position: Position::default() }
    }
}

impl Function {
    /// The parameters that are one argument each, and the one that is all the others.
    pub fn split(&self) -> (&[Parameter], Option<&Parameter>) {
        match self.parameters.split_last() {
            Some((last, others)) if last.passing == Passing::AsRest => (others, Some(last)),
            _ => (&self.parameters, None),
        }
    }
}

/// `name` as one word, which does not start a comment.
pub fn escaped(name: &str) -> String {
    let escape = |c: char| match c.is_whitespace() || c.is_control() || "\\;()|".contains(c) {
        true => format!("\\x{:x};", u32::from(c)),
        false => c.to_string(),
    };
    if name.is_empty() { "||".to_owned() } else { name.chars().map(escape).collect() }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.subject {
            Subject::Export(name) => write!(f, "{name} = ")?,
            Subject::Record(name, None) => write!(f, "record {name} = ")?,
            Subject::Record(name, Some(home)) => write!(f, "record {name} from {home} = ")?,
        }
        let flag = |is_set, text| if is_set { text } else { "" };
        match &self.item {
            Item::Hidden => f.write_str("hidden"),
            Item::Constant(name, declared) => write!(f, "const {name}: {declared}"),
            Item::Parameter(name, declared) => write!(f, "static {name}: Parameter<{declared}>"),
            Item::Struct { name, is_error } => {
                write!(f, "{}struct {name}", flag(*is_error, "#[error] "))
            }
            Item::Function(Function { owner, name, parameters, result, is_getter }) => {
                let owner = owner.as_ref().map(|owner| format!("{owner}::")).unwrap_or_default();
                write!(
                    f,
                    "{}fn {owner}{name}({})",
                    flag(*is_getter, "#[value] "),
                    listed(parameters)
                )?;
                if *result == Type::UNIT { Ok(()) } else { write!(f, " -> {result}") }
            }
        }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Parameter { name, declared, .. } = self;
        match self.passing {
            _ if name == RECEIVER => f.write_str("&self"),
            Passing::Plainly => write!(f, "{name}: {declared}"),
            Passing::AsVector => write!(f, "#[vector] {name}: {declared}"),
            Passing::AsRest => write!(f, "#[rest] {name}: {declared}"),
        }
    }
}
