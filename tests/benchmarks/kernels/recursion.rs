//! The twin of `recursion.sps`.

fn fib(n: i64) -> i64 {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

fn partitions(n: i64, largest: i64) -> i64 {
    match (n, largest) {
        (0, _) => 1,
        (..0, _) | (_, 0) => 0,
        _ => partitions(n - largest, largest) + partitions(n, largest - 1),
    }
}

fn main() {
    println!("({} {})", fib(39), partitions(75, 75));
}
