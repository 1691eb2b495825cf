//! Symbols.

use super::{Object, Str};
use crate::heap::{Header, Kind};
use crate::machine::{Result, Vm};
use crate::value::{Value, tag};

/// A symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Symbol(Object);

impl Value {
    /// This value as a symbol.
    #[inline(always)]
    pub fn as_symbol(self) -> Option<Symbol> {
        self.as_object(Kind::Symbol).map(Symbol)
    }
}

impl Symbol {
    /// The symbol as a value.
    #[inline(always)]
    pub fn value(self) -> Value {
        self.0.value()
    }

    /// A hash of the name, which fits in a fixnum and does not change when the symbol moves.
    #[inline(always)]
    pub fn hash(self) -> u64 {
        self.0.get(0).bits() >> 3
    }

    /// The name, an immutable string.
    #[inline]
    pub fn name(self) -> Str {
        Str::of(self.0.get(1)).expect("a symbol's name is a string")
    }

    /// A new symbol with the same name, which is no other, and so has a `hash` of its own.
    pub fn uninterned(self, vm: Vm, hash: u32) -> Symbol {
        Symbol(Object::new(vm, Kind::Symbol, &[Value::fixnum(hash.into()), self.name().value()]))
    }

    /// Whether the name is `text`.
    pub fn is_named(self, text: &str) -> bool {
        self.name().as_slice().iter().copied().eq(text.chars())
    }
}

impl std::fmt::Display for Symbol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.name().fmt(f)
    }
}

fn hash_name(name: impl Iterator<Item = char>) -> u64 {
    let mix = |hash: u64, c| (hash.rotate_left(5) ^ c as u64).wrapping_mul(0x517C_C1B7_2722_0A95);
    name.fold(1, mix) >> 24
}

impl Vm {
    /// The symbol named `name`.
    pub fn symbol(self, name: &str) -> Value {
        self.intern(name.chars())
    }

    /// The symbol whose name is these characters.
    pub fn intern(self, name: impl Iterator<Item = char> + Clone) -> Value {
        self.interned(name.clone()).unwrap_or_else(|| {
            let hash = Value::fixnum(hash_name(name.clone()) as i64);
            let text = Str::collect(self, name.clone().count(), name).freeze();
            let start = self.heap.allocate_old(3);
            // SAFETY: the three fresh words become a header and its two fields.
            let symbol = unsafe {
                start.cast::<Header>().write(Header::new(Kind::Symbol, 2));
                start.add(1).cast::<[Value; 2]>().write([hash, text.value()]);
                Value::from_address(start, tag::OBJECT)
            };
            self.heap.symbols.borrow_mut().insert(symbol.as_symbol().expect("it was just made"));
            symbol
        })
    }

    /// The symbol whose name is these characters, if there is one already.
    pub fn interned(self, name: impl Iterator<Item = char> + Clone) -> Option<Value> {
        let has_name = |symbol: Symbol| symbol.name().as_slice().iter().copied().eq(name.clone());
        self.heap.symbols.borrow().find(hash_name(name.clone()), has_name).map(Symbol::value)
    }

    /// Checks that an argument is a symbol.
    #[inline(always)]
    pub fn expect_symbol(self, value: Value) -> Result<Symbol> {
        value.as_symbol().ok_or_else(|| self.wrong_type("a symbol", value))
    }
}
