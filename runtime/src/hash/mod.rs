//! Hashes that do not change when objects move.

mod identity;
mod structure;

pub(crate) use identity::{fresh_hash, identity_hash};
pub(crate) use structure::equal_hash;

use crate::value::Value;

/// Stirs `word` into `hash`, so that every bit of the result depends on both.
#[inline(always)]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    let product = u128::from(hash ^ word ^ 0x2545_F491_4F6C_DD1D) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// A hash of all of `text`.
pub(crate) fn text_hash(text: &[char]) -> u64 {
    let pack = |word: u64, &c: &char| word << 21 | u64::from(c);
    let (triples, rest) = text.as_chunks::<3>();
    let start = mix(0, rest.iter().fold(1, pack));
    triples.iter().fold(start, |hash, triple| mix(hash, triple.iter().fold(0, pack)))
}

fn bytes_hash(bytes: &[u8]) -> u64 {
    let (words, rest) = bytes.as_chunks();
    let start = mix(1, rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
    words.iter().fold(start, |hash, &word| mix(hash, u64::from_le_bytes(word)))
}

/// A map from objects, which is good until the next safepoint.
pub(crate) type AddressMap<T> = rustc_hash::FxHashMap<Value, T>;
