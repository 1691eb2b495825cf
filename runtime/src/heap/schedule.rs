//! When a collection is to be a full one.

/// The size of the old generation at which the first full collection happens.
pub(super) fn least_full_words(nursery_words: usize) -> usize {
    4 * nursery_words
}

/// How many old Rust objects of unknown size bring on the first, and how many words of heap are
/// worth copying to free one more.
const LEAST_UNSIZED: usize = 1 << 7;
const WORDS_PER_UNSIZED: usize = 1 << 11;

/// A large old generation that has stopped growing may have died. It is collected once this many
/// times its size has been allocated, and more rarely each time that it turns out to be alive.
const PATIENCE: std::ops::Range<usize> = 16..256;

/// How much the old generation holds.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub words: usize,
    /// Rust objects whose size the host has not stated.
    pub unsized_owners: usize,
}

pub(super) struct Schedule {
    /// Beyond this in either respect, a collection is a full one.
    pub threshold: Load,
    /// The words that have passed through the nursery since the last.
    turnover: usize,
    patience: usize,
    /// What was alive after the last.
    live_words: usize,
}

impl Schedule {
    pub fn new(nursery_words: usize) -> Schedule {
        let threshold =
            Load { words: least_full_words(nursery_words), unsized_owners: LEAST_UNSIZED };
        Schedule { threshold, turnover: 0, patience: PATIENCE.start, live_words: 0 }
    }

    /// Sets the threshold for a nursery of this size.
    pub fn fit_threshold(&mut self, nursery_words: usize) {
        self.threshold.words =
            self.live_words.saturating_mul(2).max(least_full_words(nursery_words));
    }

    pub fn wants_full(&self, load: Load) -> bool {
        load.words > self.threshold.words
            || load.unsized_owners > self.threshold.unsized_owners
            || self.is_overdue(load)
    }

    fn is_overdue(&self, load: Load) -> bool {
        load.words > least_full_words(super::NURSERY_WORDS)
            && self.turnover / self.patience > load.words
    }

    pub fn note_minor(&mut self, nursery_words: usize) {
        self.turnover = self.turnover.saturating_add(nursery_words);
    }

    pub fn note_full(&mut self, before: Load, live: Load, nursery_words: usize) {
        if live.words < before.words / 2 {
            self.patience = PATIENCE.start;
        } else if self.is_overdue(before) {
            self.patience = (4 * self.patience).min(PATIENCE.end);
        }
        self.turnover = 0;
        let more_unsized = live.unsized_owners.max(live.words / WORDS_PER_UNSIZED);
        self.threshold.unsized_owners = live.unsized_owners + more_unsized.max(LEAST_UNSIZED);
        self.live_words = live.words;
        self.fit_threshold(nursery_words);
    }
}
