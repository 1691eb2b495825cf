//! The way in for `wasm/run.mjs`.

use schemite_runtime::Platform;
use std::time::Duration;

// SAFETY: the script defines these, and touches only the bytes that it is given.
#[link(wasm_import_module = "node")]
unsafe extern "C" {
    fn write(stream: u32, bytes: *const u8, length: usize);
    /// Copies the path of the program to `buffer`, and gives its length.
    fn path(buffer: *mut u8, length: usize) -> usize;
    safe fn milliseconds() -> f64;
}

fn write_to(stream: u32, bytes: &[u8]) -> std::io::Result<()> {
    // SAFETY: the bytes are those of a slice.
    unsafe { write(stream, bytes.as_ptr(), bytes.len()) };
    Ok(())
}

/// Runs one program, and gives its exit status.
#[unsafe(no_mangle)]
extern "C" fn run() -> i32 {
    std::panic::set_hook(Box::new(|panic| drop(write_to(2, panic.to_string().as_bytes()))));
    Platform::new()
        .output(|bytes| write_to(1, bytes))
        .errors(|bytes| write_to(2, bytes))
        .clock(|| Duration::from_secs_f64(milliseconds() / 1000.0))
        .install();
    let mut buffer = [0; 200];
    // SAFETY: the bytes are those of an array.
    let length = unsafe { path(buffer.as_mut_ptr(), buffer.len()) };
    str::from_utf8(&buffer[..length]).ok().and_then(crate::compiled).unwrap_or(2)
}
