//! From serde's data model to Scheme values.

use super::is_optional_flag;
use crate::embed::{Error, IntoScheme, Value, shape};
use serde::ser::{self, Serialize};

type Result<T = Value> = std::result::Result<T, Error>;
type Name = &'static str;

pub fn convert<T: Serialize + ?Sized>(value: &T) -> Result {
    shape::compound(|| value.serialize(Writer { marks_none: false }))
}

struct Writer {
    /// Whether `None` gives the unspecified value, to tell it from `Some(false)`.
    marks_none: bool,
}

/// The items of a list so far, or the keys and values of a map in turn.
struct Items(Vec<Value>);

macro_rules! scalars {
    ($($method:ident $type:ty,)*) => {$(
        fn $method(self, value: $type) -> Result {
            value.to_scheme()
        }
    )*};
}

macro_rules! compounds {
    ($($method:ident($($parameter:tt: $type:ty),*) -> $associated:ident [$($tag:ident)?];)*) => {$(
        type $associated = Items;

        fn $method(self, $($parameter: $type),*) -> Result<Items> {
            Ok(Items(vec![$(shape::symbol($tag)?)?]))
        }
    )*};
}

impl ser::Serializer for Writer {
    type Ok = Value;
    type Error = Error;

    scalars! {
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64,
        serialize_i128 i128, serialize_u128 u128, serialize_f32 f32, serialize_f64 f64,
        serialize_bool bool, serialize_char char, serialize_str &str, serialize_bytes &[u8],
    }

    compounds! {
        serialize_seq(_: Option<usize>) -> SerializeSeq [];
        serialize_map(_: Option<usize>) -> SerializeMap [];
        serialize_tuple(_: usize) -> SerializeTuple [];
        serialize_struct(_: Name, _: usize) -> SerializeStruct [];
        serialize_tuple_struct(_: Name, _: usize) -> SerializeTupleStruct [];
        serialize_tuple_variant(_: Name, _: u32, tag: Name, _: usize) -> SerializeTupleVariant [tag];
        serialize_struct_variant(_: Name, _: u32, tag: Name, _: usize) -> SerializeStructVariant [tag];
    }

    fn serialize_none(self) -> Result {
        if self.marks_none { ().to_scheme() } else { false.to_scheme() }
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result {
        convert(value)
    }

    fn serialize_unit(self) -> Result {
        ().to_scheme()
    }

    fn serialize_unit_struct(self, _: Name) -> Result {
        shape::list(&[])
    }

    fn serialize_unit_variant(self, _: Name, _: u32, tag: Name) -> Result {
        shape::symbol(tag)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: Name, value: &T) -> Result {
        convert(value)
    }

    fn serialize_newtype_variant<T>(self, _: Name, _: u32, tag: Name, value: &T) -> Result
    where
        T: Serialize + ?Sized,
    {
        shape::list(&[shape::symbol(tag)?, convert(value)?])
    }
}

/// `(name . value)`, unless the field is left out.
fn field<T: Serialize + ?Sized>(name: Name, value: &T) -> Result<Option<Value>> {
    let value =
        shape::compound(|| value.serialize(Writer { marks_none: is_optional_flag::<T>() }))?;
    let is_left_out = is_optional_flag::<T>() && value.is(&().to_scheme()?);
    (!is_left_out).then(|| shape::named(name, value)).transpose()
}

macro_rules! lists {
    (@item $item:ident) => { convert($item).map(Some) };
    (@item $item:ident $name:ident) => { field($name, $item) };
    ($($trait:ident $method:ident $($name:ident)?,)*) => {$(
        impl ser::$trait for Items {
            type Ok = Value;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? item: &T) -> Result<()> {
                self.0.extend(lists!(@item item $($name)?)?);
                Ok(())
            }

            fn end(self) -> Result {
                shape::list(&self.0)
            }
        }
    )*};
}

lists! {
    SerializeSeq serialize_element,
    SerializeTuple serialize_element,
    SerializeTupleStruct serialize_field,
    SerializeTupleVariant serialize_field,
    SerializeStruct serialize_field name,
    SerializeStructVariant serialize_field name,
}

impl ser::SerializeMap for Items {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        ser::SerializeSeq::serialize_element(self, key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        ser::SerializeSeq::serialize_element(self, value)
    }

    fn end(self) -> Result {
        shape::table(&self.0.as_chunks().0.iter().cloned().map(<(_, _)>::from).collect::<Vec<_>>())
    }
}
