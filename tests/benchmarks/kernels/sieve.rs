//! The twin of `sieve.sps`.

fn count_primes(limit: usize) -> usize {
    let mut composite = vec![false; limit + 1];
    let mut count = 0;
    for n in 2..limit + 1 {
        if !composite[n] {
            let mut multiple = n * n;
            while multiple <= limit {
                composite[multiple] = true;
                multiple += n;
            }
            count += 1;
        }
    }
    count
}

fn main() {
    println!("{}", (0..80).map(|round| count_primes(1_000_000 + round)).sum::<usize>());
}
