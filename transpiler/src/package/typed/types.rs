//! The Rust types that a signature can have, and the Scheme values that each stands for.

use super::entry::Passing;
use crate::infer::{Kinds, RecordId, Shape};
use std::fmt;

pub const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// The other types that need no path: each name, the path that Rust needs for it, the least and
/// the most type arguments that it takes.
const NAMED: [(&str, &str, usize, usize); 22] = [
    ("bool", "", 0, 0),
    ("char", "", 0, 0),
    ("f32", "", 0, 0),
    ("f64", "", 0, 0),
    ("str", "", 0, 0),
    ("String", "", 0, 0),
    ("Box", "", 1, 1),
    ("Option", "", 1, 1),
    ("Vec", "", 1, 1),
    ("BigInt", "", 0, 0),
    ("Symbol", "", 0, 0),
    ("Value", "", 0, 0),
    ("List", "", 0, 1),
    ("Vector", "", 0, 1),
    ("Opaque", "", 1, 1),
    ("Procedure", "", 2, 2),
    ("PathBuf", "::std::path::", 0, 0),
    ("BTreeMap", "::std::collections::", 2, 2),
    ("BTreeSet", "::std::collections::", 1, 1),
    ("HashMap", "::std::collections::", 2, 2),
    ("HashSet", "::std::collections::", 1, 1),
    ("VecDeque", "::std::collections::", 1, 1),
];

/// Names that generated code uses besides those.
const IN_USE: &str = "Arguments AsRef Clone Err Error Fn FnMut From FromScheme Into IntoScheme ListItems None Ok \
    Parameter PartialEq Result Self Some TryFrom";

#[derive(Clone, PartialEq)]
pub enum Type {
    /// A name or a path, with any type arguments.
    Named(String, Vec<Type>),
    Tuple(Vec<Type>),
    Slice(Box<Type>),
    Array(Box<Type>, usize),
    Shared(Box<Type>),
    Mutable(Box<Type>),
    /// `impl IntoScheme`.
    Anything,
    /// `impl Arguments`.
    Arguments,
    /// `impl Into<T>`.
    Into(Box<Type>),
    Closure(Box<Closure>),
}

#[derive(Clone, PartialEq)]
pub struct Closure {
    pub parameters: Vec<Type>,
    pub result: Type,
    pub holding: Holding,
}

/// How Scheme has a closure.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    Lent,
    LentMutably,
    Kept,
}

/// Whether a struct cannot be called `name`.
pub fn is_reserved(name: &str) -> bool {
    let is_generic = name.strip_prefix('R').is_some_and(|number| number.parse::<u8>().is_ok());
    is_generic || arity(name).is_some() || IN_USE.split(' ').any(|other| other == name)
}

/// The least and the most type arguments that the type called `name` takes, if it needs no path.
pub fn arity(name: &str) -> Option<(usize, usize)> {
    let known = NAMED.iter().find(|known| known.0 == name).map(|known| (known.2, known.3));
    known.or(INTEGERS.contains(&name).then_some((0, 0)))
}

/// The path to the type called `name`.
pub fn path(name: &str) -> String {
    NAMED.iter().find(|known| known.0 == name).map_or("", |known| known.1).to_owned() + name
}

impl Type {
    pub const UNIT: Type = Type::Tuple(Vec::new());

    pub fn named(name: &str) -> Type {
        Type::Named(name.to_owned(), Vec::new())
    }

    pub fn generic(name: &str, argument: Type) -> Type {
        Type::Named(name.to_owned(), vec![argument])
    }

    pub fn shared(self) -> Type {
        Type::Shared(Box::new(self))
    }

    pub fn slice(self) -> Type {
        Type::Slice(Box::new(self))
    }

    /// Its name, if that is all there is to it.
    pub fn name(&self) -> Option<&str> {
        if let Type::Named(name, arguments) = self
            && arguments.is_empty()
        {
            Some(name)
        } else {
            None
        }
    }

    pub fn is_scalar(&self) -> bool {
        self.name().is_some_and(|name| {
            INTEGERS.contains(&name) || ["f32", "f64", "bool", "char"].contains(&name)
        })
    }

    /// The types directly inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Named(_, parts) | Type::Tuple(parts) => parts.iter().collect(),
            Type::Slice(part) | Type::Array(part, _) | Type::Into(part) => vec![part],
            Type::Shared(part) | Type::Mutable(part) => vec![part],
            Type::Anything | Type::Arguments => Vec::new(),
            Type::Closure(closure) => closure.parameters.iter().chain([&closure.result]).collect(),
        }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.name() == Some(name) || self.parts().iter().any(|part| part.mentions(name))
    }

    /// What Scheme is given for a parameter of this type.
    pub fn passed<'a>(
        &self,
        passing: Passing,
        record: &impl Fn(&str) -> Option<RecordId>,
    ) -> Shape<'a> {
        let shape = self.given(record);
        match passing == Passing::AsVector && !shape.kinds.meets(Kinds::UNKNOWN) {
            true if matches!(self, Type::Shared(_)) => shape.as_vector(),
            true => ((shape.kinds & Kinds::FALSE) | Kinds::VECTOR).into(),
            false => shape,
        }
    }

    /// What Scheme is given for it. `record` says which type a struct stands for.
    pub fn given<'a>(&self, record: &impl Fn(&str) -> Option<RecordId>) -> Shape<'a> {
        let sequence = |item: &Type| match item.name() {
            Some("u8") => Kinds::BYTES.into(),
            _ => Shape::list(Kinds::LIST, &item.given(record)),
        };
        match self {
            Type::Shared(inner) | Type::Mutable(inner) | Type::Into(inner) => inner.given(record),
            Type::Slice(item) | Type::Array(item, _) => sequence(item),
            Type::Closure(_) => Kinds::PROCEDURE.into(),
            Type::Anything | Type::Arguments => Shape::unknown(),
            Type::Tuple(parts) if parts.is_empty() => Kinds::UNSPECIFIED.into(),
            Type::Tuple(_) => Kinds::PROPER.into(),
            Type::Named(name, arguments) => match (&**name, &arguments[..]) {
                (name, _) if let Some(id) = record(name) => Shape::of_record(id),
                ("Vec", [item]) => sequence(item),
                ("Option", [content]) => {
                    let mut shape = content.given(record);
                    shape.kinds |= Kinds::FALSE;
                    shape
                }
                (name, _) => match name {
                    "u8" | "u16" | "u32" | "usize" => Kinds::NATURAL,
                    "u64" => Kinds::WORD,
                    _ if name == "BigInt" || INTEGERS.contains(&name) => Kinds::SIGNED,
                    "f32" | "f64" => Kinds::FLOAT,
                    "bool" => Kinds::BOOLEAN,
                    "char" => Kinds::CHAR,
                    "str" | "String" | "PathBuf" => Kinds::STRING,
                    "Symbol" => Kinds::SYMBOL,
                    "List" => Kinds::LIST,
                    "Vector" => Kinds::VECTOR,
                    "Procedure" => Kinds::PROCEDURE,
                    _ => Kinds::UNKNOWN,
                }
                .into(),
            },
        }
    }

    /// The kinds of value that can be converted to it.
    pub fn accepted(&self, is_struct: &impl Fn(&str) -> bool) -> Kinds {
        let sequences = Kinds::LIST | Kinds::PAIR | Kinds::VECTOR | Kinds::BYTES | Kinds::VALUES;
        match self {
            Type::Tuple(parts) if !parts.is_empty() => sequences | Kinds::RECORD,
            Type::Array(..) => sequences,
            Type::Named(name, arguments) => match (&**name, &arguments[..]) {
                (name, _) if is_struct(name) => Kinds::RECORD,
                (name, _) if name == "BigInt" || INTEGERS.contains(&name) => Kinds::INTEGER,
                ("Option", [content]) => content.accepted(is_struct) | Kinds::FALSE,
                ("f32" | "f64", _) => Kinds::NUMBER,
                ("char", _) => Kinds::CHAR,
                ("String" | "PathBuf", _) => Kinds::STRING | Kinds::SYMBOL,
                ("Symbol", _) => Kinds::SYMBOL,
                ("Vec" | "VecDeque", _) => sequences,
                ("List", _) => Kinds::LIST | Kinds::PAIR,
                ("Vector", _) => Kinds::VECTOR,
                ("Procedure", _) => Kinds::PROCEDURE,
                _ => Kinds::ANY,
            },
            _ => Kinds::ANY,
        }
    }
}

/// `items` with commas between them.
pub fn listed(items: &[impl fmt::Display]) -> String {
    Vec::from_iter(items.iter().map(ToString::to_string)).join(", ")
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Named(name, arguments) if arguments.is_empty() => f.write_str(name),
            Type::Named(name, arguments) => write!(f, "{name}<{}>", listed(arguments)),
            Type::Tuple(parts) if parts.len() == 1 => write!(f, "({},)", parts[0]),
            Type::Tuple(parts) => write!(f, "({})", listed(parts)),
            Type::Slice(item) => write!(f, "[{item}]"),
            Type::Array(item, length) => write!(f, "[{item}; {length}]"),
            Type::Shared(inner) => write!(f, "&{inner}"),
            Type::Mutable(inner) => write!(f, "&mut {inner}"),
            Type::Anything => f.write_str("impl IntoScheme"),
            Type::Arguments => f.write_str("impl Arguments"),
            Type::Into(target) => write!(f, "impl Into<{target}>"),
            Type::Closure(closure) => {
                let mutably = if closure.holding == Holding::LentMutably { "Mut" } else { "" };
                write!(f, "impl Fn{mutably}({})", listed(&closure.parameters))?;
                if closure.result != Type::UNIT {
                    write!(f, " -> {}", closure.result)?;
                }
                f.write_str(if closure.holding == Holding::Kept { " + 'static" } else { "" })
            }
        }
    }
}
