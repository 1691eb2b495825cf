//! The twin of `collatz.sps`.

fn next(n: i64) -> i64 {
    if n % 2 == 0 { n / 2 } else { 3 * n + 1 }
}

fn chain_length(mut n: i64) -> i64 {
    let mut steps = 1;
    while n != 1 {
        n = next(n);
        steps += 1;
    }
    steps
}

fn main() {
    let (mut best, mut most) = (1, 1);
    for start in 1..1_500_000 {
        let steps = chain_length(start);
        if steps > most {
            (best, most) = (start, steps);
        }
    }
    println!("({best} {most})");
}
