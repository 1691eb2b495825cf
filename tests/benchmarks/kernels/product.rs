//! The twin of `product.sps`.

type Matrix = Vec<Vec<f64>>;

fn hilbert(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| 1.0 / (i + j + 1) as f64).collect()).collect()
}

fn multiply(a: &Matrix, b: &Matrix) -> Matrix {
    let size = a.len();
    let entry = |i: usize, j: usize| (0..size).map(|k| a[i][k] * b[k][j]).sum();
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

fn power(matrix: &Matrix, exponent: u32) -> Matrix {
    if exponent == 1 { matrix.clone() } else { multiply(matrix, &power(matrix, exponent - 1)) }
}

fn main() {
    println!("{}", power(&hilbert(200), 30)[0][0].round_ties_even());
}
