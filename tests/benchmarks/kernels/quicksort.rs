//! The twin of `quicksort.sps`.

fn partition(items: &mut [i64]) -> usize {
    let (last, mut boundary) = (items.len() - 1, 0);
    let pivot = items[last];
    for i in 0..last {
        if items[i] < pivot {
            items.swap(i, boundary);
            boundary += 1;
        }
    }
    items.swap(boundary, last);
    boundary
}

fn quicksort(items: &mut [i64]) {
    if items.len() > 1 {
        let middle = partition(items);
        quicksort(&mut items[..middle]);
        quicksort(&mut items[middle + 1..]);
    }
}

fn median(size: usize, seed: i64) -> i64 {
    let next = |seed: &i64| Some((seed * 1_103_515_245 + 12345) % 2_147_483_648);
    let mut items: Vec<i64> = std::iter::successors(Some(seed), next).take(size).collect();
    quicksort(&mut items);
    items[size / 2]
}

fn main() {
    println!("{}", (0..40).fold(1, |seed, _| median(100_000, seed)));
}
