//! The twin of `crc.sps`.

fn table_entry(byte: usize) -> u32 {
    (0..8).fold(byte as u32, |crc, _| (crc >> 1) ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 })
}

fn crc_32(table: &[u32; 256], bytes: &[u8], start: u32) -> u32 {
    let step = |crc: u32, byte: &u8| table[usize::from(crc as u8 ^ byte)] ^ (crc >> 8);
    !bytes.iter().fold(!start, step)
}

fn adler_32(bytes: &[u8], start: u32) -> u32 {
    let (mut low, mut high) = (start % 65536, start / 65536);
    for &byte in bytes {
        low = (low + u32::from(byte)) % 65521;
        high = (high + low) % 65521;
    }
    high * 65536 + low
}

fn main() {
    let table = std::array::from_fn(table_entry);
    let data: Vec<u8> = (0..100_000_u64).map(|i| (i * i % 251) as u8).collect();
    let (mut crc, mut adler) = (0, 1);
    for _ in 0..500 {
        (crc, adler) = (crc_32(&table, &data, crc), adler_32(&data, adler));
    }
    println!("({crc} {adler})");
}
