//! Generated code relies on the layout of one release of the runtime, and is unsound on another.

/// Fails, which in a constant is a compile error.
///
/// The standard library's crate has a function of this name that knows the release's fingerprint,
/// and calls this one for any other. Code from the first release calls this one itself, with a
/// version number that says too little to be trusted.
pub const fn require_release(_release: &str) {
    panic!(
        "this Scheme code was converted by another release of schemite than its runtime; \
         convert it again"
    );
}
