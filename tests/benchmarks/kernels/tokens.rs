//! The twin of `tokens.sps`.

use std::hint::black_box;

fn scan(text: &[char]) -> (i64, i64, i64) {
    let (mut i, mut words, mut sum, mut depth, mut deepest) = (0, 0, 0, 0, 0);
    while i < text.len() {
        if text[i].is_alphabetic() {
            while i < text.len() && text[i].is_alphabetic() {
                i += 1;
            }
            words += 1;
        } else if text[i].is_ascii_digit() {
            let mut value = 0;
            while i < text.len() && text[i].is_ascii_digit() {
                value = 10 * value + (text[i] as i64 - '0' as i64);
                i += 1;
            }
            sum += value;
        } else {
            match text[i] {
                '(' | '[' => depth += 1,
                ')' | ']' => depth -= 1,
                _ => {}
            }
            deepest = deepest.max(depth);
            i += 1;
        }
    }
    (words, sum, deepest)
}

fn main() {
    let line = "let total = (price[item] * 1250 + tax(rate, 7)) / 100; ";
    let text: Vec<char> = line.repeat(2000).chars().collect();
    let scans = (0..2000).map(|_| scan(black_box(&text)));
    println!("{}", scans.map(|(words, sum, deepest)| words + sum + deepest).sum::<i64>());
}
