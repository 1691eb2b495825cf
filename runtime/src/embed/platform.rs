//! The standard streams and the clock, where the host supplies them.

use super::handle::machine;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

type Reader = dyn Fn(&mut [u8]) -> io::Result<usize> + Send + Sync;
type Writer = dyn Fn(&[u8]) -> io::Result<()> + Send + Sync;

static INSTALLED: RwLock<Option<Arc<Platform>>> = RwLock::new(None);

/// What Scheme code is to have in place of the process's standard streams and of the system's clock.
///
/// WebAssembly with no operating system has none of those, but any program may install its own.
/// The functions cannot call Scheme. If one fails or panics, Scheme sees a condition.
#[derive(Default)]
#[must_use = "a platform does nothing until it is installed"]
pub struct Platform {
    input: Option<Box<Reader>>,
    output: Option<Box<Writer>>,
    errors: Option<Box<Writer>>,
    clock: Option<Box<dyn Fn() -> Duration + Send + Sync>>,
}

impl Platform {
    /// A platform that leaves everything to the system.
    pub fn new() -> Platform {
        Platform::default()
    }

    /// Standard input is what `read` puts in its buffer. It gives the count of bytes, or 0 at the end.
    pub fn input(
        self,
        read: impl Fn(&mut [u8]) -> io::Result<usize> + Send + Sync + 'static,
    ) -> Platform {
        Platform { input: Some(Box::new(read)), ..self }
    }

    /// Standard output goes to `write`, which must take all the bytes.
    pub fn output(
        self,
        write: impl Fn(&[u8]) -> io::Result<()> + Send + Sync + 'static,
    ) -> Platform {
        Platform { output: Some(Box::new(write)), ..self }
    }

    /// Standard error goes to `write`, which must take all the bytes.
    pub fn errors(
        self,
        write: impl Fn(&[u8]) -> io::Result<()> + Send + Sync + 'static,
    ) -> Platform {
        Platform { errors: Some(Box::new(write)), ..self }
    }

    /// The time since 1970 is what `now` gives. Where the system has no clock, time limits go by it too.
    pub fn clock(self, now: impl Fn() -> Duration + Send + Sync + 'static) -> Platform {
        Platform { clock: Some(Box::new(now)), ..self }
    }

    /// Makes this the platform of all the process's Scheme code, in place of any earlier one.
    pub fn install(self) {
        *INSTALLED.write().unwrap_or_else(PoisonError::into_inner) = Some(Arc::new(self));
    }
}

/// Gives the installed platform, if there is one, to `job`, which may call the host's functions.
fn with_installed<T>(
    job: impl FnOnce(&Platform) -> Option<io::Result<T>>,
) -> Option<io::Result<T>> {
    let platform = INSTALLED.read().unwrap_or_else(PoisonError::into_inner).clone()?;
    let job = || {
        let panicked = |_| Some(Err(io::Error::other("the host's function panicked")));
        catch_unwind(AssertUnwindSafe(|| job(&platform))).unwrap_or_else(panicked)
    };
    // The caller may hold raw values, so there must be no safepoint.
    match machine() {
        Ok(vm) => vm.refusing_calls(job),
        Err(_) => job(),
    }
}

#[cfg(unix)]
pub(crate) fn has_input() -> bool {
    with_installed(|platform| platform.input.as_ref().map(|_| Ok(()))).is_some()
}

/// Appends up to `most` bytes of the host's standard input to `buffer`, if it supplies that.
pub(crate) fn read_input(buffer: &mut Vec<u8>, most: usize) -> Option<io::Result<usize>> {
    with_installed(|platform| {
        let (read, mut bytes) = (platform.input.as_ref()?, vec![0; most]);
        let count = read(&mut bytes).map(|count| count.min(most));
        Some(count.inspect(|&count| buffer.extend_from_slice(&bytes[..count])))
    })
}

pub(crate) fn write_output(bytes: &[u8]) -> Option<io::Result<()>> {
    with_installed(|platform| Some(platform.output.as_ref()?(bytes)))
}

pub(crate) fn write_errors(bytes: &[u8]) -> Option<io::Result<()>> {
    with_installed(|platform| Some(platform.errors.as_ref()?(bytes)))
}

/// The time since 1970 by the host's clock, if it supplies one.
pub(crate) fn time() -> Option<io::Result<Duration>> {
    with_installed(|platform| Some(Ok(platform.clock.as_ref()?())))
}
