//! What the runtime needs from the C library, and `std` does not offer. Each function has an
//! answer for the systems whose declarations we do not know.

use std::ffi::c_int;
use std::sync::atomic::{AtomicU32, Ordering};

/// A signal that a program may catch, by its number in C.
#[derive(Clone, Copy)]
pub enum Signal {
    HangUp = 1,
    Interrupt = 2,
}

/// A bit for each signal that has been caught and not yet taken.
static CAUGHT: AtomicU32 = AtomicU32::new(0);

impl Signal {
    /// Has the signal noted from now on, or else end the process again.
    pub fn catch(self, catches: bool) {
        extern "C" fn note(number: c_int) {
            CAUGHT.fetch_or(1 << number, Ordering::Relaxed);
        }

        let handler = catches.then_some(note as extern "C" fn(c_int));
        cfg_select! {
            any(unix, windows) => {
                unsafe extern "C" {
                    fn signal(number: c_int, handler: Option<extern "C" fn(c_int)>) -> usize;
                }
                if cfg!(unix) || matches!(self, Signal::Interrupt) {
                    // SAFETY: the declaration is that of ISO C, the handler only touches an
                    // atomic, and a null handler is the default action.
                    unsafe { signal(self as c_int, handler) };
                }
            }
            _ => { let _ = handler; }
        }
    }

    /// Whether the signal has been caught since this was last asked.
    pub fn take(self) -> bool {
        let bit = 1 << self as u32;
        CAUGHT.fetch_and(!bit, Ordering::Relaxed) & bit != 0
    }
}

/// The processor time that the process has used, if the system can say.
pub fn processor_microseconds() -> Option<i64> {
    cfg_select! {
        any(target_os = "linux", target_os = "macos", windows) => {
            // SAFETY: on these systems `clock_t` is as wide as a `long`.
            unsafe extern "C" {
                safe fn clock() -> std::ffi::c_long;
            }
            let microseconds_per_tick = if cfg!(windows) { 1000 } else { 1 };
            u64::try_from(clock()).ok().map(|ticks| ticks as i64 * microseconds_per_tick)
        }
        _ => None,
    }
}

/// How many seconds local time is ahead of UTC, `instant` seconds after 1970, if the system can say.
pub fn utc_offset(instant: i64) -> Option<i64> {
    cfg_select! {
        any(target_os = "linux", target_os = "macos") => {
            /// C's `struct tm`.
            #[repr(C)]
            struct BrokenDownTime {
                calendar_fields: [c_int; 9],
                utc_offset: i64,
                zone_name: *const std::ffi::c_char,
            }
            unsafe extern "C" {
                fn localtime_r(instant: &i64, result: *mut BrokenDownTime) -> *const BrokenDownTime;
            }
            let mut time = std::mem::MaybeUninit::zeroed();
            // SAFETY: `long` and `time_t` have 64 bits on both systems, there is room for the
            // result, and the call returns either that place or null.
            unsafe { localtime_r(&instant, time.as_mut_ptr()).as_ref() }.map(|time| time.utc_offset)
        }
        _ => {
            let _ = instant;
            None
        }
    }
}

/// What a stream may be ready for, by its bit in `poll`.
#[derive(Clone, Copy)]
pub enum Direction {
    Input = 1,
    Output = 4,
}

cfg_select! {
    unix => { pub use std::os::fd::AsRawFd as Pollable; }
    _ => {
        /// A stream that can be waited for.
        pub trait Pollable {}
        impl<T> Pollable for T {}
    }
}

/// Waits until `stream` may be ready.
pub fn wait_for(stream: &impl Pollable, direction: Direction) {
    cfg_select! {
        unix => { is_ready_within(stream, direction, -1); }
        _ => {
            let _ = (stream, direction);
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
    }
}

/// Whether a read of `source` would return at once.
#[cfg(unix)]
pub fn has_input(source: &impl Pollable) -> bool {
    is_ready_within(source, Direction::Input, 0)
}

/// A negative number of `milliseconds` is no limit.
#[cfg(unix)]
fn is_ready_within(stream: &impl Pollable, direction: Direction, milliseconds: c_int) -> bool {
    use std::ffi::c_short;

    #[repr(C)]
    struct Request {
        descriptor: c_int,
        wanted: c_short,
        happened: c_short,
    }

    type Count = cfg_select! {
        any(target_os = "linux", target_os = "solaris", target_os = "illumos") => std::ffi::c_ulong,
        _ => std::ffi::c_uint,
    };

    unsafe extern "C" {
        fn poll(requests: *mut Request, count: Count, milliseconds: c_int) -> c_int;
    }

    let mut request =
        Request { descriptor: stream.as_raw_fd(), wanted: direction as c_short, happened: 0 };
    // SAFETY: the declarations are those of POSIX, and the pointer is to one live request.
    unsafe { poll(&mut request, 1, milliseconds) > 0 }
}

/// Has the allocator hand its free pages back to the system, where it would otherwise keep them.
pub fn return_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    // SAFETY: it touches only memory that is free.
    unsafe {
        libc::malloc_trim(0)
    };
}
