//! What the runtime needs from the C library, and `std` does not offer. Each function has an
//! answer for the systems that lack it.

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
                if cfg!(unix) || matches!(self, Signal::Interrupt) {
                    let action = handler.map_or(libc::SIG_DFL, |note| note as libc::sighandler_t);
                    // SAFETY: the handler only touches an atomic.
                    unsafe { libc::signal(self as c_int, action) };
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
        unix => {
            let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
            // SAFETY: the pointer is to a live place for the result.
            let status = unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
            (status == 0).then(|| (time.tv_sec as i128 * 1_000_000 + time.tv_nsec as i128 / 1000) as i64)
        }
        windows => {
            // SAFETY: it takes no arguments, and any thread may call it.
            let milliseconds = i64::from(unsafe { libc::clock() });
            (milliseconds >= 0).then_some(milliseconds * 1000)
        }
        _ => None,
    }
}

/// How many seconds local time is ahead of UTC, `instant` seconds after 1970, if the system can say.
pub fn utc_offset(instant: i64) -> Option<i64> {
    cfg_select! {
        any(target_os = "linux", target_os = "macos") => {
            let mut time = std::mem::MaybeUninit::zeroed();
            let instant = i128::from(instant).try_into().ok()?;
            // SAFETY: there is room for the result, and the call returns either that place or null.
            let time = unsafe { libc::localtime_r(&instant, time.as_mut_ptr()).as_ref() };
            time.map(|time| i128::from(time.tm_gmtoff) as i64)
        }
        _ => {
            let _ = instant;
            None
        }
    }
}

/// What a stream may be ready for.
#[derive(Clone, Copy)]
pub enum Direction {
    Input,
    Output,
}

cfg_select! {
    unix => { pub use std::os::fd::AsFd as Pollable; }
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
    let events = match direction {
        Direction::Input => libc::POLLIN,
        Direction::Output => libc::POLLOUT,
    };
    let fd = std::os::fd::AsRawFd::as_raw_fd(&stream.as_fd());
    // SAFETY: the pointer is to one live request.
    unsafe { libc::poll(&mut libc::pollfd { fd, events, revents: 0 }, 1, milliseconds) > 0 }
}

/// Has the allocator hand its free pages back to the system, where it would otherwise keep them.
pub fn return_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu", not(miri)))]
    // SAFETY: it touches only memory that is free.
    unsafe {
        libc::malloc_trim(0)
    };
}
