//! What differs from one target to another. A value has 64 bits on all of them.

use crate::machine::{Code, ReturnPoint, Sites};

#[cfg(not(any(target_pointer_width = "32", target_pointer_width = "64")))]
compile_error!("schemite needs a target whose pointers have 32 or 64 bits");

// The low three bits of the address of any code, return point or table of sites hold a tag.
const _: () =
    assert!(align_of::<Code>() == 8 && align_of::<ReturnPoint>() == 8 && align_of::<Sites>() == 8);

/// Whether there is no operating system, and so no clock, thread, file or process.
pub const IS_BARE: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// Whether calls take a stack that cannot be measured. WebAssembly keeps only the variables whose
/// addresses are taken on the one that can, and the engine's own may hold as little as 1 MB.
pub const HAS_HIDDEN_STACK: bool = cfg!(target_family = "wasm");

cfg_select! {
    all(target_family = "wasm", target_os = "unknown") => { pub use by_host::Instant; }
    _ => { pub use std::time::Instant; }
}

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod by_host {
    use crate::embed::platform;
    use std::time::Duration;

    /// A moment by the host's clock. Without one, every time limit has been reached.
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    pub struct Instant(Option<Duration>);

    impl Instant {
        pub fn now() -> Instant {
            Instant(platform::time().and_then(Result::ok))
        }

        pub fn elapsed(self) -> Duration {
            let times = Instant::now().0.zip(self.0);
            times.map_or(Duration::MAX, |(now, then)| now.saturating_sub(then))
        }

        pub fn checked_add(self, time: Duration) -> Option<Instant> {
            Some(Instant(Some(self.0?.checked_add(time)?)))
        }

        pub fn checked_sub(self, time: Duration) -> Option<Instant> {
            Some(Instant(Some(self.0?.checked_sub(time)?)))
        }

        pub fn checked_duration_since(self, earlier: Instant) -> Option<Duration> {
            self.0?.checked_sub(earlier.0?)
        }
    }
}
