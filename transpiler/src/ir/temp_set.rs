//! Sets of variables whose copies share what they have in common.
//!
//! A procedure with many variables has about the same ones live in each of its many blocks.

use super::cfg::Temp;
use std::rc::Rc;

const WORD_BITS: usize = u64::BITS as usize;
const PAGE_WORDS: usize = 16;
const PAGE_BITS: usize = PAGE_WORDS * WORD_BITS;

type Page = [u64; PAGE_WORDS];

/// A bit for each variable, in numbered pages. They are in order, and none is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TempSet(Vec<(usize, Rc<Page>)>);

/// The number of the page for `temp`, its word there, and its bit in that.
fn place(temp: Temp) -> (usize, usize, u64) {
    (temp / PAGE_BITS, temp % PAGE_BITS / WORD_BITS, 1 << (temp % WORD_BITS))
}

impl TempSet {
    fn find(&self, number: usize) -> Result<usize, usize> {
        self.0.binary_search_by_key(&number, |(number, _)| *number)
    }

    pub fn contains(&self, temp: Temp) -> bool {
        let (number, word, bit) = place(temp);
        self.find(number).is_ok_and(|at| self.0[at].1[word] & bit != 0)
    }

    pub fn insert(&mut self, temp: Temp) {
        let (number, word, bit) = place(temp);
        let at = self.find(number).unwrap_or_else(|at| {
            self.0.insert(at, (number, Rc::default()));
            at
        });
        if self.0[at].1[word] & bit == 0 {
            Rc::make_mut(&mut self.0[at].1)[word] |= bit;
        }
    }

    pub fn remove(&mut self, temp: Temp) {
        let (number, word, bit) = place(temp);
        if let Ok(at) = self.find(number)
            && self.0[at].1[word] & bit != 0
        {
            Rc::make_mut(&mut self.0[at].1)[word] &= !bit;
            if *self.0[at].1 == Page::default() {
                self.0.remove(at);
            }
        }
    }

    pub fn add_all(&mut self, other: &TempSet) {
        for (number, page) in &other.0 {
            match self.find(*number) {
                Err(at) => self.0.insert(at, (*number, page.clone())),
                Ok(at) if self.0[at].1 == *page => {}
                Ok(at) => {
                    let own = Rc::make_mut(&mut self.0[at].1);
                    own.iter_mut().zip(page.iter()).for_each(|(own, other)| *own |= other);
                }
            }
        }
    }

    /// The variables, in order.
    pub fn iter(&self) -> impl Iterator<Item = Temp> {
        let words = self.0.iter().flat_map(|(number, page)| page.iter().zip(number * PAGE_WORDS..));
        words.flat_map(|(&word, index)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.checked_sub(1)?));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| index * WORD_BITS + rest.trailing_zeros() as usize)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set_of(temps: &[Temp]) -> TempSet {
        let mut set = TempSet::default();
        temps.iter().for_each(|&temp| set.insert(temp));
        set
    }

    #[test]
    fn a_copy_changes_apart_from_its_original() {
        let original = set_of(&[5000, 63, 0]);
        let mut copy = original.clone();
        copy.remove(5000);
        copy.add_all(&set_of(&[64, 2000]));
        assert_eq!(copy, set_of(&[0, 63, 64, 2000]));
        assert_eq!(Vec::from_iter(original.iter()), [0, 63, 5000]);
        assert!(copy.contains(2000) && !copy.contains(5000));
    }
}
