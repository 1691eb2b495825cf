//! Conversions that keep every JSON value apart from every other.

use crate::{Error, FromScheme, IntoScheme, Value, Vector};
use schemite_runtime::embed::shape;
use serde_json::Value as Tree;

const NULL: &str = "null";

/// Converts any type that serde can handle as its JSON, so that it survives a round trip. It needs the
/// feature `json`.
///
/// | JSON | Scheme |
/// | --- | --- |
/// | `true`, `false`, numbers, strings | `#t`, `#f`, numbers, strings |
/// | `null` | the symbol `null` |
/// | `[]`, `[1, 2]` | `#()`, `#(1 2)` |
/// | `{}`, `{"a": 1}` | `()`, `((a . 1))` |
///
/// On the way back, any other symbol is a string, a key may be a string, and the first of two equal
/// keys counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Json<T = Tree>(pub T);

impl<T: serde::Serialize> IntoScheme for Json<T> {
    fn to_scheme(&self) -> Result<Value, Error> {
        Outgoing(&serde_json::to_value(&self.0).map_err(Error::new)?).to_scheme()
    }
}

impl<T: serde::de::DeserializeOwned> FromScheme for Json<T> {
    fn from_scheme(value: &Value) -> Result<Self, Error> {
        serde_json::from_value(value.get::<Incoming>()?.0).map(Json).map_err(Error::new)
    }
}

struct Outgoing<'a>(&'a Tree);

struct OutgoingMember<'a>(&'a str, &'a Tree);

impl IntoScheme for Outgoing<'_> {
    fn to_scheme(&self) -> Result<Value, Error> {
        match self.0 {
            Tree::Null => shape::symbol(NULL),
            Tree::Bool(truth) => truth.to_scheme(),
            Tree::Number(number) if let Some(integer) = number.as_i128() => integer.to_scheme(),
            Tree::Number(number) => number.as_f64().to_scheme(),
            Tree::String(text) => text.to_scheme(),
            Tree::Array(items) => Vector::new(items.iter().map(Outgoing))?.to_scheme(),
            Tree::Object(members) => {
                Vec::from_iter(members.iter().map(|(key, it)| OutgoingMember(key, it))).to_scheme()
            }
        }
    }
}

impl IntoScheme for OutgoingMember<'_> {
    fn to_scheme(&self) -> Result<Value, Error> {
        shape::named(self.0, Outgoing(self.1).to_scheme()?)
    }
}

struct Incoming(Tree);

struct IncomingMember(String, Tree);

impl FromScheme for Incoming {
    fn from_scheme(value: &Value) -> Result<Incoming, Error> {
        Ok(Incoming(if let Some(truth) = value.as_bool() {
            truth.into()
        } else if let Some(symbol) = value.as_symbol().map(|symbol| symbol.to_string()) {
            if symbol == NULL { Tree::Null } else { symbol.into() }
        } else if let Some(text) = value.as_string() {
            text.into()
        } else if value.as_vector().is_some() {
            value.get::<Vec<Incoming>>()?.into_iter().map(|item| item.0).collect()
        } else if value.as_list().is_some() {
            value
                .get::<Vec<IncomingMember>>()?
                .into_iter()
                .rev()
                .map(|member| (member.0, member.1))
                .collect()
        } else {
            number(value).ok_or_else(|| Error::expected("a JSON value", value))?.into()
        }))
    }
}

fn number(value: &Value) -> Option<serde_json::Number> {
    let integer =
        value.as_i64().map(Into::into).or_else(|| value.get::<u64>().ok().map(Into::into));
    integer.or_else(|| serde_json::Number::from_f64(value.get().ok()?))
}

impl FromScheme for IncomingMember {
    fn from_scheme(value: &Value) -> Result<IncomingMember, Error> {
        let refusal =
            || Error::expected("a key and a value, since a JSON array is a vector", value);
        let (key, content) = value.as_pair().ok_or_else(refusal)?;
        Ok(IncomingMember(key.get().map_err(|_| refusal())?, content.get::<Incoming>()?.0))
    }
}
