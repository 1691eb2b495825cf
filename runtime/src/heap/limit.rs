//! How large the heap may grow.

use std::cell::Cell;
use std::sync::OnceLock;

/// Below this size nobody asks the system how much memory it has.
const ALWAYS_ALLOWED: usize = 32 << 20;

/// Assumed where the system does not say.
const ASSUMED_MEMORY: usize = 16 << 30;

/// Where Linux gives a size: a file, what precedes the figure, and its unit.
type Report = (&'static str, &'static str, usize);

const ADDRESS_LIMIT: Report = ("/proc/self/limits", "Max address space", 1);
const ADDRESSES_USED: Report = ("/proc/self/status", "VmSize:", 1024);
const MEMORY_REPORTS: [Report; 3] = [
    ("/proc/meminfo", "MemTotal:", 1024),
    ("/sys/fs/cgroup/memory.max", "", 1),
    ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", 1),
];

thread_local!(static CHOSEN: Cell<Option<usize>> = const { Cell::new(None) });

/// Gives this thread's heap a limit of its own, or the default again.
pub(crate) fn set(bytes: Option<usize>) {
    CHOSEN.set(bytes);
}

/// Whether the heap may hold `bytes` of live data. By default that is a third of the memory, which
/// leaves room for a full collection to copy it all.
pub(crate) fn allows(bytes: usize) -> bool {
    static DEFAULT: OnceLock<usize> = OnceLock::new();
    match CHOSEN.get() {
        Some(limit) => bytes <= limit,
        None => bytes <= ALWAYS_ALLOWED || bytes <= *DEFAULT.get_or_init(|| memory() / 3),
    }
}

/// Whether one object may have `bytes`. A small one always may, and counts at the next collection.
#[inline]
pub(crate) fn allows_object(bytes: usize) -> bool {
    bytes < 1 << 20 || allows(bytes)
}

fn memory() -> usize {
    let read = |(path, label, unit): Report| {
        let report = std::fs::read_to_string(path).ok()?;
        let figure = report.split_once(label)?.1.split_whitespace().next()?;
        figure.parse::<usize>().ok()?.checked_mul(unit)
    };
    // To align a chunk, the allocator may take twice its size in addresses.
    let addresses = read(ADDRESS_LIMIT).zip(read(ADDRESSES_USED));
    let addresses = addresses.map(|(limit, used)| limit.saturating_sub(used) / 2);
    MEMORY_REPORTS.into_iter().filter_map(read).chain(addresses).min().unwrap_or(ASSUMED_MEMORY)
}
