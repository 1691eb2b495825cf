//! Going through a list, a vector, a stream or a generator.

use super::handle::machine;
use super::{Error, FromScheme, Value, shape};
use crate::object::Vector;
use crate::primitives::programs::Unfolders;
use crate::value::Value as Raw;

/// How far an iteration has got. `V` holds a value.
pub(super) struct Cursor<V> {
    /// The vector or the generator, or else the rest of the list or stream.
    pub source: V,
    /// How many items have been taken, unless the source is such a rest.
    pub index: Option<usize>,
}

impl Cursor<Value> {
    /// The next item, and the cursor after it.
    pub fn advance(self) -> Result<Option<(Value, Cursor<Value>)>, Error> {
        let (source, vm) = (unfolded(self.source)?, machine()?);
        let raw = source.raw(vm)?;
        let item = match (self.index, Vector::of(raw)) {
            _ if raw == Raw::NULL => None,
            _ if raw.as_pair().is_some() => {
                let [item, source] = shape::halves(&source)?;
                return Ok(Some((item, Cursor { source, index: None })));
            }
            (Some(index), Some(vector)) => {
                (index < vector.len()).then(|| Value::hold(vm, vector.get(index)))
            }
            (Some(_), _) if raw.as_procedure().is_some() => {
                Some(source.call::<Value>(())?).filter(|item| item.as_immediate() != Some(Raw::EOF))
            }
            (Some(_), _) => {
                return Err(Error::expected("a list, a vector, a stream or a generator", &source));
            }
            (None, _) => return Err(Error::expected("the rest of a list or a stream", &source)),
        };
        Ok(item.map(|item| (item, Cursor { source, index: self.index.map(|index| index + 1) })))
    }
}

/// What `value` stands for if it is a promise or a stream, and else itself.
fn unfolded(value: Value) -> Result<Value, Error> {
    let vm = machine()?;
    let unfolder = value.raw(vm)?.as_record().and_then(|record| {
        let all = vm.extension::<Unfolders>();
        let all = all.0.borrow();
        let found = all.iter().find(|[of, _]| of.get(vm) == record.record_type().value());
        found.map(|[_, procedure]| Value::of_root(vm, procedure))
    });
    match unfolder {
        Some(unfolder) => unfolder.call([value]),
        None => Ok(value),
    }
}

impl Value {
    /// The items of a list, a vector, a stream or a generator, each converted when it is reached.
    ///
    /// A stream is one of SRFI 41, or a pair with a promise as its `cdr`. A generator is a procedure
    /// of no arguments that ends by giving the end-of-file object. An error in Scheme is the last item.
    pub fn iter<T: FromScheme>(&self) -> impl Iterator<Item = Result<T, Error>> + use<T> {
        let mut cursor = Some(Cursor { source: self.clone(), index: Some(0) });
        std::iter::from_fn(move || {
            let step = cursor.take()?.advance().transpose()?;
            Some(step.and_then(|(item, next)| {
                cursor = Some(next);
                item.get()
            }))
        })
    }
}
