//! Names for a crate's files that every system takes.

use super::Fingerprint;

/// Windows keeps these for devices, whatever their case and ending.
const DEVICES: [&str; 4] = ["aux", "con", "nul", "prn"];

/// And these too, when a digit follows.
const NUMBERED_DEVICES: [&str; 2] = ["com", "lpt"];

/// Many tools on Windows take no path of over 260 characters.
const MAX_STEM: usize = 80;

/// Whether Windows refuses a file with this ASCII `stem`.
pub fn is_reserved_on_windows(stem: &str) -> bool {
    let stem = stem.to_ascii_lowercase();
    match stem.strip_suffix(|c: char| c.is_ascii_digit()) {
        Some(device) => NUMBERED_DEVICES.contains(&device),
        None => DEVICES.contains(&&*stem),
    }
}

/// The stem of a file for the ASCII identifier `name`.
pub fn portable_stem(name: &str) -> String {
    match name {
        _ if name.len() > MAX_STEM => format!("{name:.60}___{:.16}", Fingerprint::of(name)),
        _ if is_reserved_on_windows(name) => format!("{name}_"),
        _ => name.to_owned(),
    }
}
