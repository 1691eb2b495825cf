//! The test mode that collects at every safepoint, so that a missing root shows at once.

/// After this many collections time slices grow longer, by a unit of fuel for each `EASING` more.
const EAGER_COLLECTIONS: usize = 10_000;
const EASING: usize = 32;

/// After this many, a program that runs long collects only when it must.
const MAX_COLLECTIONS: usize = 30_000;

/// How often the collection is a full one, while the old generation is small.
const FULL_PERIOD: usize = 64;
const SMALL_BYTES: usize = 4 << 20;

#[derive(Clone, Copy)]
pub(super) struct Stress {
    /// The fuel from one safepoint to the next.
    fuel: usize,
}

impl Stress {
    pub fn from_environment() -> Option<Stress> {
        let fuel = std::env::var("SCHEMITE_GC_STRESS").ok()?.parse().ok()?;
        (fuel > 0).then_some(Stress { fuel })
    }

    pub fn fuel(self, collections: usize) -> usize {
        self.fuel.saturating_add(collections.saturating_sub(EAGER_COLLECTIONS) / EASING)
    }

    pub fn wants_collection(self, collections: usize) -> bool {
        collections < MAX_COLLECTIONS
    }

    pub fn wants_full_collection(self, collections: usize, old_bytes: usize) -> bool {
        let is_affordable = old_bytes < SMALL_BYTES || collections.is_power_of_two();
        self.wants_collection(collections)
            && collections.is_multiple_of(FULL_PERIOD)
            && is_affordable
    }
}
