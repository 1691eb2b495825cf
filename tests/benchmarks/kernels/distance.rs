//! The twin of `distance.sps`.

fn random_text(size: usize, mut seed: u64) -> Vec<char> {
    let mut next = || {
        let letter = char::from(b'a' + (seed % 4) as u8);
        seed = seed * 48271 % 2_147_483_647;
        letter
    };
    (0..size).map(|_| next()).collect()
}

fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut above: Vec<usize> = (0..=b.len()).collect();
    let mut row = vec![0; b.len() + 1];
    for (i, letter) in a.iter().enumerate() {
        row[0] = i + 1;
        for j in 1..b.len() + 1 {
            let cost = usize::from(*letter != b[j - 1]);
            row[j] = (above[j] + 1).min(row[j - 1] + 1).min(above[j - 1] + cost);
        }
        std::mem::swap(&mut above, &mut row);
    }
    above[b.len()]
}

fn main() {
    println!("{}", edit_distance(&random_text(30_000, 1), &random_text(4000, 2)));
}
