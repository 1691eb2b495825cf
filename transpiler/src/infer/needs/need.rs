//! What code asks of one value.

use crate::infer::Kinds;
use crate::infer::records::{RecordId, Records};
use std::ops::{BitOr, BitOrAssign};

/// What is done with a value.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Uses(u16);

impl Uses {
    /// It is used for more than its truth.
    pub const READ: Uses = Uses(1 << 0);
    /// It is tested for truth.
    pub const TRUTH: Uses = Uses(1 << 1);
    /// Its type is tested, or it is compared with a constant.
    pub const TESTED: Uses = Uses(1 << 2);
    pub const CHANGED: Uses = Uses(1 << 3);
    /// It is seen to be put in an object or a variable.
    pub const STORED: Uses = Uses(1 << 4);
    /// It may be used after the call, for all that is known.
    pub const ESCAPES: Uses = Uses(1 << 5);
    /// It is a sequence, all of whose items are treated alike.
    pub const WALKED: Uses = Uses(1 << 6);
    /// It is a number that is used as people use counters, as they use flonums, and as 64 bits.
    pub const COUNTS: Uses = Uses(1 << 7);
    pub const MEASURES: Uses = Uses(1 << 8);
    pub const MASKED: Uses = Uses(1 << 9);

    /// It is tested for a type other than a list's, and need not be of that type.
    pub const DISPATCHED: Uses = Uses(1 << 10);

    pub const KEPT: Uses = Uses(Uses::READ.0 | Uses::STORED.0 | Uses::ESCAPES.0);
    pub const PASSED: Uses = Uses(Uses::READ.0 | Uses::ESCAPES.0);
    pub const NUMERIC: Uses = Uses(Uses::COUNTS.0 | Uses::MEASURES.0 | Uses::MASKED.0);

    pub fn has(self, any: Uses) -> bool {
        self.0 & any.0 != 0
    }

    pub fn only(self, these: Uses) -> Uses {
        Uses(self.0 & these.0)
    }
}

impl BitOr for Uses {
    type Output = Uses;

    fn bitor(self, other: Uses) -> Uses {
        Uses(self.0 | other.0)
    }
}

impl BitOrAssign for Uses {
    fn bitor_assign(&mut self, other: Uses) {
        self.0 |= other.0;
    }
}

/// How many arguments a value is called with.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Calls {
    #[default]
    Never,
    With(usize),
    Variously,
}

/// The values that will do, and what is done with the one that is given.
#[derive(Clone, Copy, PartialEq)]
pub struct Demand {
    pub kinds: Kinds,
    /// The type of the records among them.
    pub record: Option<RecordId>,
    pub uses: Uses,
    pub calls: Calls,
}

/// The demands on a value, on its items if it is a sequence, and on its results if it is called.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Need {
    pub whole: Demand,
    pub item: Demand,
    pub result: Demand,
}

impl Default for Demand {
    fn default() -> Demand {
        Demand::of(Kinds::ANY, Uses::default())
    }
}

impl Demand {
    pub fn of(kinds: Kinds, uses: Uses) -> Demand {
        Demand { kinds, record: None, uses, calls: Calls::Never }
    }

    fn combined(self, other: Demand, kinds: Kinds, record: Option<RecordId>) -> Demand {
        let calls = match (self.calls, other.calls) {
            (calls, Calls::Never) | (Calls::Never, calls) => calls,
            (a, b) if a == b => a,
            _ => Calls::Variously,
        };
        let record = record.filter(|_| kinds.meets(Kinds::RECORD));
        Demand { kinds, record, uses: self.uses | other.uses, calls }
    }

    /// What meets both demands.
    pub fn and(self, other: Demand, records: &Records) -> Demand {
        let kinds = self.kinds & other.kinds;
        match (self.record, other.record) {
            (Some(a), Some(b)) if records.extends(b, a) => self.combined(other, kinds, Some(b)),
            (Some(a), Some(b)) if !records.extends(a, b) => {
                self.combined(other, kinds - Kinds::RECORD, None)
            }
            (a, b) => self.combined(other, kinds, a.or(b)),
        }
    }

    /// What meets either.
    pub fn or(self, other: Demand, records: &Records) -> Demand {
        let record = match [self, other].map(|it| it.kinds.meets(Kinds::RECORD)) {
            [true, true] => {
                self.record.zip(other.record).and_then(|(a, b)| records.common_ancestor(a, b))
            }
            _ => self.record.or(other.record),
        };
        self.combined(other, self.kinds | other.kinds, record)
    }

    /// What meets both if anything does, and otherwise either.
    pub fn preferably_and(self, other: Demand, records: &Records) -> Demand {
        Some(self.and(other, records))
            .filter(|both| !both.kinds.is_empty())
            .unwrap_or(self.or(other, records))
    }
}

impl From<Demand> for Need {
    fn from(whole: Demand) -> Need {
        Need { whole, ..Need::default() }
    }
}

impl Need {
    pub fn of(kinds: Kinds, uses: Uses) -> Need {
        Demand::of(kinds, uses).into()
    }

    /// A sequence of these `kinds`, whose items all have to meet one demand.
    pub fn walked(kinds: Kinds, item: Demand) -> Need {
        Need { item, ..Need::of(kinds, Uses::READ | Uses::WALKED) }
    }

    /// A procedure that is called, and whose result has to meet a demand.
    pub fn called(calls: Calls, result: Demand) -> Need {
        let whole = Demand { calls, ..Demand::of(Kinds::PROCEDURE, Uses::READ) };
        Need { whole, result, ..Need::default() }
    }

    pub fn with(mut self, uses: Uses) -> Need {
        self.whole.uses |= uses;
        self
    }

    /// Both needs, whose demands on the value itself are joined by `join`.
    pub fn merge(self, other: Need, join: Join, records: &Records) -> Need {
        Need {
            whole: join(self.whole, other.whole, records),
            item: self.item.preferably_and(other.item, records),
            result: self.result.preferably_and(other.result, records),
        }
    }
}

pub type Join = fn(Demand, Demand, &Records) -> Demand;
