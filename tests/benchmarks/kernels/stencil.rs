//! The twin of `stencil.sps`.

fn make_plate(size: usize) -> Vec<f64> {
    let mut plate = vec![0.0; size * size];
    plate[..size].fill(100.0);
    plate
}

fn relax(from: &[f64], to: &mut [f64], size: usize) {
    for y in 1..size - 1 {
        for x in 1..size - 1 {
            let at = y * size + x;
            to[at] = 0.25 * (from[at - 1] + from[at + 1] + from[at - size] + from[at + size]);
        }
    }
}

fn heat(size: usize, steps: usize) -> f64 {
    let (mut from, mut to) = (make_plate(size), make_plate(size));
    for _ in 0..steps {
        relax(&from, &mut to, size);
        std::mem::swap(&mut from, &mut to);
    }
    from.iter().sum()
}

fn main() {
    println!("{}", heat(200, 10_000).round_ties_even());
}
