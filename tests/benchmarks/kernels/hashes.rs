//! The twin of `hashes.sps`.

fn mix(z: u64) -> u64 {
    let z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}

fn fill_randomly(bytes: &mut [u8], mut state: u64) {
    for word in bytes.chunks_exact_mut(8) {
        word.copy_from_slice(&mix(state).to_le_bytes());
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    }
}

fn fnv_1a(bytes: &[u8]) -> u64 {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3);
    bytes.iter().fold(0xCBF2_9CE4_8422_2325, step)
}

fn main() {
    let (mut bytes, mut hash) = (vec![0; 65536], 1);
    for _ in 0..2000 {
        fill_randomly(&mut bytes, hash);
        hash = fnv_1a(&bytes);
    }
    println!("{hash}");
}
