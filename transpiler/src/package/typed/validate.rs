//! Checks that the types of an entry are Rust that compiles, whatever the Scheme is.

use super::Structs;
use super::choose::MAX_TUPLE;
use super::entry::{Parameter, Passing};
use super::types::{self, Type};

type Outcome = Result<(), String>;

/// Which way a value crosses.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    ToScheme,
    FromScheme,
}

pub fn parameter(Parameter { declared, passing, .. }: &Parameter, structs: &Structs) -> Outcome {
    let is_sequence = match declared {
        Type::Shared(inner) => matches!(**inner, Type::Slice(_) | Type::Array(..)),
        Type::Named(name, _) => name == "Vec",
        _ => matches!(declared, Type::Array(..) | Type::Tuple(_) | Type::Arguments),
    };
    match declared {
        _ if *passing == Passing::AsRest && !is_sequence => {
            Err("`#[rest]` takes a slice, an array, a `Vec`, a tuple or `impl Arguments`".into())
        }
        Type::Arguments if *passing != Passing::AsRest => Err("`impl Arguments` needs `#[rest]`".into()),
        Type::Anything | Type::Arguments => Ok(()),
        Type::Into(target) => sized(target, Way::ToScheme, structs),
        Type::Mutable(target) => match &**target {
            Type::Slice(item) => result(item, structs),
            Type::Named(name, _) if name == "String" || name == "Vec" => result(target, structs),
            _ => Err("only a slice, a `Vec` or a `String` can be `&mut`; a struct is changed through `&`".into()),
        },
        Type::Closure(closure) if closure.parameters.len() > MAX_TUPLE => {
            Err(format!("a closure takes at most {MAX_TUPLE} arguments"))
        }
        Type::Closure(closure) => {
            closure.parameters.iter().try_for_each(|it| result(it, structs))?;
            match &closure.result {
                Type::Anything => Ok(()),
                Type::Named(name, parts) if name == "Result" && parts.len() == 2 && parts[1].name() == Some("Error") => {
                    result(&parts[0], structs)
                }
                given => result(given, structs),
            }
        }
        _ => sized(declared, Way::ToScheme, structs),
    }
}

/// Checks a type that Scheme's values are converted to.
pub fn result(declared: &Type, structs: &Structs) -> Outcome {
    sized(declared, Way::FromScheme, structs)
}

fn sized(declared: &Type, way: Way, structs: &Structs) -> Outcome {
    let parts =
        |declared: &Type| declared.parts().into_iter().try_for_each(|it| sized(it, way, structs));
    match declared {
        Type::Shared(_) if way == Way::FromScheme => {
            Err(format!("Scheme cannot give the borrow `{declared}`"))
        }
        Type::Shared(inner) if inner.name() == Some("str") => Ok(()),
        Type::Shared(inner) if matches!(**inner, Type::Slice(_)) => parts(inner),
        Type::Tuple(items) if items.len() > MAX_TUPLE => {
            Err(format!("a tuple has at most {MAX_TUPLE} items"))
        }
        Type::Shared(_) | Type::Tuple(_) | Type::Array(..) => parts(declared),
        Type::Named(name, _) if name == "Result" => {
            Err("write only the type of the value, since each function gives a `Result` anyway"
                .into())
        }
        // What a path leads to is for rustc to say.
        Type::Named(name, _) if name.contains("::") => Ok(()),
        Type::Named(name, arguments) if name != "str" => {
            let arity = if structs.contains_key(name) { Some((0, 0)) } else { types::arity(name) };
            let (least, most) =
                arity.ok_or_else(|| format!("this section knows no type `{name}`"))?;
            match (least..=most).contains(&arguments.len()) {
                true => parts(declared),
                false => Err(format!(
                    "`{name}` takes {most} type argument{}",
                    if most == 1 { "" } else { "s" }
                )),
            }
        }
        Type::Named(..) | Type::Slice(_) => Err(format!("`{declared}` needs a `&` before it")),
        _ => Err(format!("`{declared}` can only be the whole type of a parameter")),
    }
}
