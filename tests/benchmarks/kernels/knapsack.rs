//! The twin of `knapsack.sps`.

fn add_item(best: &mut [usize], weight: usize, value: usize) {
    for room in (weight..best.len()).rev() {
        let with_item = value + best[room - weight];
        if with_item > best[room] {
            best[room] = with_item;
        }
    }
}

fn most_value(items: usize, capacity: usize) -> usize {
    let mut best = vec![0; capacity + 1];
    for item in 1..=items {
        add_item(&mut best, 1 + item * 7919 % 211, 1 + item * 104_729 % 997);
    }
    best[capacity]
}

fn main() {
    println!("{}", most_value(12_000, 20_000));
}
