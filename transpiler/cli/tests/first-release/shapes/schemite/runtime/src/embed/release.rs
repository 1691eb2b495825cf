//! Generated code relies on the layout of one release of the runtime, and is unsound on another.

/// Fails, which in a constant is a compile error, unless this runtime is of that `release`.
pub const fn require_release(release: &str) {
    let own = env!("CARGO_PKG_VERSION").as_bytes();
    let wanted = release.as_bytes();
    assert!(
        own.eq_ignore_ascii_case(wanted),
        concat!(
            "this Scheme code was converted by another release of schemite than its runtime, ",
            env!("CARGO_PKG_VERSION"),
            "; convert it again"
        )
    );
}
