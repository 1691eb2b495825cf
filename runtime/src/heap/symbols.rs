//! The table of interned symbols, which does not keep them alive.

use crate::object::Symbol;
use crate::value::Value;

/// An open-addressed set. Symbols are born old, so only a full collection disturbs it.
#[derive(Default)]
pub(crate) struct SymbolTable {
    places: Vec<Option<Symbol>>,
    count: usize,
}

impl SymbolTable {
    pub fn find(&self, hash: u64, has_name: impl Fn(Symbol) -> bool) -> Option<Symbol> {
        let mask = self.places.len().checked_sub(1)?;
        let probes = (hash..).map_while(|place| self.places[place as usize & mask]);
        probes.into_iter().find(|&symbol| symbol.hash() == hash && has_name(symbol))
    }

    /// The memory that it takes while it is being rebuilt.
    pub fn bytes(&self) -> usize {
        2 * size_of_val(&self.places[..])
    }

    pub fn insert(&mut self, symbol: Symbol) {
        if self.count * 2 >= self.places.len() {
            self.rebuild(Some);
        }
        self.place(symbol);
    }

    /// Keeps the symbols for which `survivor` gives a value, under that value.
    pub fn rebuild(&mut self, survivor: impl Fn(Value) -> Option<Value>) {
        let old = std::mem::take(&mut self.places).into_iter().flatten();
        let kept: Vec<Symbol> = old.filter_map(|s| survivor(s.value())?.as_symbol()).collect();
        self.places = vec![None; (kept.len() * 4).next_power_of_two().max(256)];
        self.count = 0;
        kept.into_iter().for_each(|symbol| self.place(symbol));
    }

    fn place(&mut self, symbol: Symbol) {
        let mask = self.places.len() - 1;
        let mut place = symbol.hash() as usize & mask;
        while self.places[place].is_some() {
            place = (place + 1) & mask;
        }
        self.places[place] = Some(symbol);
        self.count += 1;
    }
}
