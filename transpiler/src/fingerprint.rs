//! A hash that is the same on every machine, and that no two things can be made to share.

use std::fmt;

/// The SHA-256 hash of a series of byte strings. It prints in hexadecimal, and a precision keeps
/// that many digits.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    /// The fingerprint of `bytes`.
    pub fn of(bytes: impl AsRef<[u8]>) -> Fingerprint {
        Fingerprint::default().and(bytes)
    }

    /// The fingerprint of what this one covers, and then `bytes`.
    pub fn and(self, bytes: impl AsRef<[u8]>) -> Fingerprint {
        let mut hash = hmac_sha256::Hash::new();
        hash.update(self.0);
        hash.update(bytes);
        Fingerprint(hash.finalize())
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.map(|byte| format!("{byte:02x}")).concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_sha_256_and_keeps_its_parts_apart() {
        // As `sha256sum` gives for 32 zero bytes and then "abc".
        let expected = "365aa7d8f7f9402c4b9434502b4cc89ddb09fe50d7cd95b493b834c62d5a5370";
        assert_eq!(Fingerprint::of("abc").to_string(), expected);
        assert!(Fingerprint::of("a").and("bc") != Fingerprint::of("ab").and("c"));
    }
}
