//! From Scheme values to serde's data model.

use super::is_optional_flag;
use crate::embed::convert::budget;
use crate::embed::handle::machine;
use crate::embed::{Error, Value, shape};
use crate::hashtable::Hashtable;
use crate::heap::Kind;
use crate::object::{Bytevector, Str};
use crate::value::Value as Raw;
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, Deserializer, IntoDeserializer, Visitor};

type Result<T> = std::result::Result<T, Error>;
type Name = &'static str;

/// What an item counts as, since serde does not say how large its Rust form is.
const ITEM_BYTES: usize = 24;

/// A value, and whether it is a named field.
pub struct Reader(Value, bool);

impl Reader {
    pub fn new(value: Value) -> Reader {
        Reader(value, false)
    }
}

impl IntoDeserializer<'_, Error> for Reader {
    type Deserializer = Reader;

    fn into_deserializer(self) -> Reader {
        self
    }
}

fn visit_items<'de, V: Visitor<'de>>(items: shape::Items, visitor: V) -> Result<V::Value> {
    shape::compound(|| {
        budget::spend(items.len() * ITEM_BYTES)?;
        SeqDeserializer::new(items.map(Reader::new)).deserialize_any(visitor)
    })
}

fn visit_entries<'de, V: Visitor<'de>>(
    whole: &Value,
    are_fields: bool,
    visitor: V,
) -> Result<V::Value> {
    let entries = shape::entries(whole)?.into_iter();
    let entries = entries.map(|(key, value)| (Reader::new(key), Reader(value, are_fields)));
    shape::compound(|| {
        budget::spend(entries.len() * ITEM_BYTES)?;
        MapDeserializer::new(entries).deserialize_any(visitor)
    })
}

macro_rules! scalars {
    ($($method:ident $visit:ident,)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.0.get()?)
        }
    )*};
}

macro_rules! methods {
    ($($method:ident($($type:ty),*) |$this:ident, $visitor:ident| $body:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $(_: $type,)* $visitor: V) -> Result<V::Value> {
            let $this = self;
            $body
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.0.raw(machine()?)? {
            Raw::VOID => visitor.visit_unit(),
            raw if raw.as_boolean().is_some() => self.deserialize_bool(visitor),
            raw if raw.as_char().is_some() => self.deserialize_char(visitor),
            raw if raw.is_fixnum() || raw.is(Kind::Bignum) => match (self.0.get(), self.0.get()) {
                (Ok(signed), _) => visitor.visit_i64(signed),
                (_, Ok(unsigned)) => visitor.visit_u64(unsigned),
                _ => self.deserialize_i128(visitor),
            },
            raw if crate::number::to_f64(raw).is_some() => self.deserialize_f64(visitor),
            raw if Str::of(raw).is_some() || raw.as_symbol().is_some() => {
                self.deserialize_string(visitor)
            }
            raw if Bytevector::of(raw).is_some() => self.deserialize_byte_buf(visitor),
            raw if Hashtable::of(raw).is_some() || raw.as_record().is_some() || has_fields(raw) => {
                self.deserialize_map(visitor)
            }
            _ => self.deserialize_seq(visitor),
        }
    }

    scalars! {
        deserialize_i8 visit_i8, deserialize_i16 visit_i16, deserialize_i32 visit_i32,
        deserialize_u8 visit_u8, deserialize_u16 visit_u16, deserialize_u32 visit_u32,
        deserialize_i64 visit_i64, deserialize_i128 visit_i128, deserialize_f32 visit_f32,
        deserialize_u64 visit_u64, deserialize_u128 visit_u128, deserialize_f64 visit_f64,
        deserialize_bool visit_bool, deserialize_char visit_char,
        deserialize_str visit_string, deserialize_string visit_string,
        deserialize_bytes visit_byte_buf, deserialize_byte_buf visit_byte_buf,
        deserialize_identifier visit_string,
    }

    methods! {
        deserialize_unit() |_this, visitor| visitor.visit_unit();
        deserialize_unit_struct(Name) |_this, visitor| visitor.visit_unit();
        deserialize_ignored_any() |_this, visitor| visitor.visit_unit();
        deserialize_option() |this, visitor| match this.0.get()? || this.1 && is_optional_flag::<V::Value>() {
            true => shape::compound(|| visitor.visit_some(this)),
            false => visitor.visit_none(),
        };
        deserialize_newtype_struct(Name) |this, visitor| visitor.visit_newtype_struct(this);
        deserialize_seq() |this, visitor| visit_items(shape::items(&this.0)?, visitor);
        deserialize_tuple(usize) |this, visitor| {
            let halves = |error| shape::halves(&this.0).map(|both| Box::new(both.into_iter()) as _).or(Err(error));
            visit_items(shape::positional(&this.0).or_else(halves)?, visitor)
        };
        deserialize_tuple_struct(Name, usize) |this, visitor| this.deserialize_tuple(0, visitor);
        deserialize_map() |this, visitor| visit_entries(&this.0, false, visitor);
        deserialize_struct(Name, &'static [Name]) |this, visitor| visit_entries(&this.0, true, visitor);
        deserialize_enum(Name, &'static [Name]) |this, visitor| visitor.visit_enum(this);
    }
}

/// Whether `raw` looks like a struct: a list of pairs that each start with a symbol.
fn has_fields(raw: Raw) -> bool {
    let is_field = |item: Raw| item.as_pair().is_some_and(|pair| pair.car().as_symbol().is_some());
    raw.list_length().is_some_and(|length| length > 0) && raw.items().all(is_field)
}

impl<'de> de::EnumAccess<'de> for Reader {
    type Error = Error;
    type Variant = Reader;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Reader)> {
        let (name, fields) = shape::variant(&self.0)?;
        Ok((
            seed.deserialize(IntoDeserializer::<Error>::into_deserializer(name))?,
            Reader::new(fields),
        ))
    }
}

impl<'de> de::VariantAccess<'de> for Reader {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        shape::exactly::<0>(&self.0).map(drop)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        let [field] = shape::exactly(&self.0)?;
        shape::compound(|| seed.deserialize(Reader::new(field)))
    }

    methods! {
        tuple_variant(usize) |this, visitor| this.deserialize_tuple(0, visitor);
        struct_variant(&'static [Name]) |this, visitor| visit_entries(&this.0, true, visitor);
    }
}
