//! Integers of any size in bytevectors.

use super::bytevector_numbers::{Endianness, does_not_fit};
use super::bytevectors::expect_span;
use crate::machine::{Result, Vm};
use crate::number::{Integer, bits, integer};
use crate::object::{Bytevector, ListBuilder};
use crate::value::Value;
use num_bigint::{BigInt, Sign};

primitives! {
    "bytevector-uint-ref": (Bytevector, Index, Symbol, Index) -> ExactInteger, Reads => uint_ref(4);
    "bytevector-sint-ref": (Bytevector, Index, Symbol, Index) -> ExactInteger, Reads => sint_ref(4);
    "bytevector-uint-set!": (Bytevector, Index, ExactInteger, Symbol, Index) -> Unspecified, Writes
        as Overwrite => uint_set(5);
    "bytevector-sint-set!": (Bytevector, Index, ExactInteger, Symbol, Index) -> Unspecified, Writes
        as Overwrite => sint_set(5);
    "bytevector->uint-list": (Bytevector, Symbol, Any) -> List, Reads => to_uint_list(3);
    "bytevector->sint-list": (Bytevector, Symbol, Any) -> List, Reads => to_sint_list(3);
    "uint-list->bytevector": (List, Symbol, Any) -> Bytevector, Reads => from_uint_list(3);
    "sint-list->bytevector": (List, Symbol, Any) -> Bytevector, Reads => from_sint_list(3);
}

/// How an integer is laid out.
#[derive(Clone, Copy)]
struct Layout {
    is_signed: bool,
    order: Endianness,
    size: usize,
}

impl Layout {
    fn expect(vm: Vm, is_signed: bool, order: Value, size: Value) -> Result<Layout> {
        let order = Endianness::expect(vm, order)?;
        let positive = size.as_index().filter(|&size| size > 0);
        let size = positive.ok_or_else(|| vm.wrong_type("a positive fixnum", size))?;
        Ok(Layout { is_signed, order, size })
    }

    fn decode(self, vm: Vm, bytes: &[u8]) -> Value {
        let n = match (self.is_signed, self.order) {
            (true, Endianness::Big) => BigInt::from_signed_bytes_be(bytes),
            (true, Endianness::Little) => BigInt::from_signed_bytes_le(bytes),
            (false, Endianness::Big) => BigInt::from_bytes_be(Sign::Plus, bytes),
            (false, Endianness::Little) => BigInt::from_bytes_le(Sign::Plus, bytes),
        };
        integer(vm, n)
    }

    fn encode(self, vm: Vm, value: Value) -> Result<Vec<u8>> {
        let n = Integer::of(value).ok_or_else(|| does_not_fit(vm, value))?;
        let (is_negative, n) = (n.sign().is_lt(), n.big());
        let needed = bits::length(&n) + u64::from(self.is_signed);
        if (is_negative && !self.is_signed) || needed > self.size as u64 * 8 {
            return Err(does_not_fit(vm, value));
        }
        let mut bytes = n.to_signed_bytes_le();
        bytes.resize(self.size, if is_negative { u8::MAX } else { 0 });
        if self.order == Endianness::Big {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn get(self, vm: Vm, bytevector: Value, index: Value) -> Result {
        let bytes = Bytevector::expect(vm, bytevector)?;
        Ok(self.decode(vm, &bytes.as_slice()[expect_span(vm, bytes, index, self.size)?]))
    }

    fn set(self, vm: Vm, bytevector: Value, index: Value, n: Value) -> Result<()> {
        let bytes = Bytevector::expect_mutable(vm, bytevector)?;
        let span = expect_span(vm, bytes, index, self.size)?;
        bytes.write(span.start, &self.encode(vm, n)?);
        Ok(())
    }

    fn decode_all(self, vm: Vm, bytevector: Value) -> Result {
        let bytes = Bytevector::expect(vm, bytevector)?;
        if bytes.len() % self.size != 0 {
            return Err(vm.wrong_type("a size that divides the length", Value::index(self.size)));
        }
        vm.check_allocation((bytes.len() / self.size).saturating_mul(size_of::<[Value; 2]>()))?;
        let mut list = ListBuilder::default();
        bytes.as_slice().chunks(self.size).for_each(|chunk| list.push(vm, self.decode(vm, chunk)));
        Ok(list.finish())
    }

    fn encode_all(self, vm: Vm, list: Value) -> Result {
        let bytes = Bytevector::filled(vm, vm.expect_list(list)?.saturating_mul(self.size), 0)?;
        for (index, n) in list.items().enumerate() {
            bytes.write(index * self.size, &self.encode(vm, n)?);
        }
        Ok(bytes.value())
    }
}

macro_rules! accessors {
    ($($name:literal $is_signed:literal: $get:ident $set:ident $to:ident $from:ident;)*) => {$(
        #[doc = concat!("`(bytevector-", $name, "-ref bytevector index endianness size)`.")]
        pub fn $get(vm: Vm, bytevector: Value, index: Value, order: Value, size: Value) -> Result {
            Layout::expect(vm, $is_signed, order, size)?.get(vm, bytevector, index)
        }

        #[doc = concat!("`(bytevector-", $name, "-set! bytevector index n endianness size)`.")]
        pub fn $set(
            vm: Vm,
            bytevector: Value,
            index: Value,
            n: Value,
            order: Value,
            size: Value,
        ) -> Result<()> {
            Layout::expect(vm, $is_signed, order, size)?.set(vm, bytevector, index, n)
        }

        #[doc = concat!("`(bytevector->", $name, "-list bytevector endianness size)`.")]
        pub fn $to(vm: Vm, bytevector: Value, order: Value, size: Value) -> Result {
            Layout::expect(vm, $is_signed, order, size)?.decode_all(vm, bytevector)
        }

        #[doc = concat!("`(", $name, "-list->bytevector list endianness size)`.")]
        pub fn $from(vm: Vm, list: Value, order: Value, size: Value) -> Result {
            Layout::expect(vm, $is_signed, order, size)?.encode_all(vm, list)
        }
    )*};
}

accessors! {
    "uint" false: uint_ref uint_set to_uint_list from_uint_list;
    "sint" true: sint_ref sint_set to_sint_list from_sint_list;
}
