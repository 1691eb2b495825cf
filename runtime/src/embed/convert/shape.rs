//! Builds and takes apart the data that stand for Rust's compound types. Derived code calls it.

pub use super::budget::compound;

use super::{Error, FromScheme, IntoScheme, Value, budget};
use crate::hashtable::{Equivalence, Hashtable};
use crate::heap::Kind;
use crate::machine::Vm;
use crate::object::{Bytevector, Record, Str, Vector};
use crate::primitives::{hashtables, objects};
use crate::value::Value as Raw;

fn held(vm: Vm, values: &[Raw]) -> Vec<Value> {
    values.iter().map(|&raw| Value::hold(vm, raw)).collect()
}

/// The symbol called `name`.
pub fn symbol(name: &str) -> Result<Value, Error> {
    Value::make_sized(name.len() * size_of::<char>(), |vm| vm.symbol(name))
}

/// A new list.
pub fn list(items: &[Value]) -> Result<Value, Error> {
    Value::compose(items.len() * size_of::<[Raw; 2]>(), items, Vm::list)
}

/// `(name . rest)`: a field and its value, or a variant and its fields.
pub fn named(name: &str, rest: Value) -> Result<Value, Error> {
    Value::compose(0, &[rest], |vm, rest| vm.cons(vm.symbol(name), rest[0]))
}

/// `(name . value)`, unless the field is left out.
pub fn field(name: &str, value: &(impl IntoScheme + ?Sized)) -> Result<Option<Value>, Error> {
    (!value.is_left_out()).then(|| named(name, value.to_scheme()?)).transpose()
}

/// A new list of the fields that are not left out.
pub fn fields<const N: usize>(fields: [Option<Value>; N]) -> Result<Value, Error> {
    list(&Vec::from_iter(fields.into_iter().flatten()))
}

pub(super) fn values(items: &[Value]) -> Result<Value, Error> {
    Value::compose(0, items, Vm::values)
}

pub(super) fn table(entries: &[(Value, Value)]) -> Result<Value, Error> {
    let vm = crate::embed::handle::collected_machine()?;
    let procedures = [&hashtables::equal_hash::PRIMITIVE, &objects::is_equal::PRIMITIVE];
    let entries = entries.iter().map(|(key, value)| Ok((key.raw(vm)?, value.raw(vm)?)));
    let entries = entries.collect::<Result<Vec<_>, Error>>()?;
    let fill = |table| {
        let filled = Hashtable::of(table).expect("`make` gives a hashtable");
        for (key, value) in entries {
            filled.set(vm, Equivalence::Equal.key(vm, key)?, value)?;
        }
        Ok(Value::hold(vm, table))
    };
    let made = hashtables::make(vm, &procedures.map(|primitive| primitive.value())).and_then(fill);
    made.map_err(|raised| Error::raise(&Value::hold(vm, vm.take_fault(raised, Raw::FALSE))))
}

/// The arguments of a Rust function that takes `N`.
pub fn arguments<const N: usize>(given: &[Value]) -> Result<&[Value; N], Error> {
    given.try_into().map_err(|_| Error::wrong_argument_count(given.len()))
}

pub(in crate::embed) fn bytes(value: &Value) -> Option<Vec<u8>> {
    Some(Bytevector::of(value.peek()?)?.as_slice().to_vec())
}

/// A bytevector's items take far more room as handles, so they are made one at a time.
pub(super) type Items = Box<dyn ExactSizeIterator<Item = Value>>;

fn items_of(vm: Vm, raw: Raw) -> Option<Items> {
    let handles = if raw.list_length().is_some() {
        raw.items().map(|item| Value::hold(vm, item)).collect()
    } else if let Some(vector) = Vector::of(raw) {
        held(vm, vector.as_slice())
    } else if let Some(bytes) = Bytevector::of(raw) {
        let octet = |byte: u8| Value::immediate(Raw::index(byte.into()));
        return Some(Box::new(Vec::from(bytes.as_slice()).into_iter().map(octet)));
    } else {
        held(vm, raw.as_object(Kind::Values)?.fields())
    };
    Some(Box::new(handles.into_iter()))
}

pub(in crate::embed) fn items(value: &Value) -> Result<Items, Error> {
    value.view("a list or a vector", items_of)
}

/// The items of a sequence, each converted.
pub(super) fn each_item<T: FromScheme>(value: &Value) -> Result<Vec<T>, Error> {
    compound(|| {
        let items = items(value)?;
        budget::spend_on::<T>(items.len())?;
        let mut converted = Vec::with_capacity(items.len());
        for item in items {
            converted.push(item.get()?);
        }
        Ok(converted)
    })
}

/// The characters of a string or a symbol.
pub(super) fn text_of(raw: Raw) -> Option<Str> {
    Str::of(raw).or_else(|| Some(raw.as_symbol()?.name()))
}

fn open_record(raw: Raw) -> Option<Record> {
    raw.as_record().filter(|record| !record.record_type().options().opaque)
}

/// The items of a sequence, or the fields of a record.
pub(super) fn positional(value: &Value) -> Result<Items, Error> {
    let fields =
        |vm, raw| Some(Box::new(held(vm, open_record(raw)?.fields()).into_iter()) as Items);
    value.view("a list or a vector", |vm, raw| items_of(vm, raw).or_else(|| fields(vm, raw)))
}

/// The `N` items of a sequence, or fields of a record.
pub fn exactly<const N: usize>(value: &Value) -> Result<[Value; N], Error> {
    let items =
        positional(value).ok().and_then(|items| Vec::from_iter(items.take(N + 1)).try_into().ok());
    items.ok_or_else(|| Error::expected(&format!("{N} values, or a list of {N}"), value))
}

pub(in crate::embed) fn halves(value: &Value) -> Result<[Value; 2], Error> {
    value.view("a pair", |vm, raw| {
        raw.as_pair().map(|pair| [pair.car(), pair.cdr()].map(|half| Value::hold(vm, half)))
    })
}

/// The keys and values of a hashtable, an association list or a record.
pub(in crate::embed) fn entries(value: &Value) -> Result<Vec<(Value, Value)>, Error> {
    value.view("an association list, a hashtable or a record", |vm, raw| {
        let hold = |(key, value)| (Value::hold(vm, key), Value::hold(vm, value));
        if let Some(table) = Hashtable::of(raw) {
            return Some(table.entries().map(hold).collect());
        } else if let Some(record) = open_record(raw) {
            let types = std::iter::successors(Some(record.record_type()), |of| of.parent());
            let fields = types.flat_map(|of| of.own_fields().into_iter().rev());
            let names = fields.map(|field| field.name.value());
            return Some(names.zip(record.fields().iter().copied().rev()).map(hold).collect());
        }
        raw.list_length()?;
        raw.items().map(|item| item.as_pair().map(|pair| hold((pair.car(), pair.cdr())))).collect()
    })
}

/// The name of a variant, and what holds its fields: from `name`, `(name field ...)` or a record.
pub fn variant(value: &Value) -> Result<(String, Value), Error> {
    value.view("a symbol, a list that starts with one, or a record", |vm, raw| {
        let (name, fields) = match (raw.as_pair(), open_record(raw)) {
            (Some(pair), _) => (pair.car().as_symbol()?, pair.cdr()),
            (_, Some(record)) => (record.record_type().name(), raw),
            _ => (raw.as_symbol()?, Raw::NULL),
        };
        Some((name.name().to_string(), Value::hold(vm, fields)))
    })
}

/// The named fields in an association list, a hashtable or a record.
pub struct Fields<'a> {
    whole: &'a Value,
    fields: Vec<(Value, Value)>,
}

impl Fields<'_> {
    /// The fields in `whole`.
    pub fn of(whole: &Value) -> Result<Fields<'_>, Error> {
        let fields = entries(whole)?;
        budget::spend_on::<Raw>(fields.len())?;
        Ok(Fields { whole, fields })
    }

    /// The field called `name`.
    pub fn get<T: FromScheme>(&self, name: &str) -> Result<T, Error> {
        let vm = crate::embed::handle::machine()?;
        let spells_it = |text: Str| text.as_slice().iter().copied().eq(name.chars());
        match self
            .fields
            .iter()
            .find(|(key, _)| key.raw_in(vm).and_then(text_of).is_some_and(spells_it))
        {
            Some((_, value)) => T::from_field(value).map_err(|error| error.in_field(name)),
            None => T::if_absent()
                .ok_or_else(|| Error::expected(&format!("a field called `{name}`"), self.whole)),
        }
    }
}
