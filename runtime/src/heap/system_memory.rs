//! How much more memory the system will give this process. Only Linux says.

use crate::target::IS_BARE;
use std::path::Path;

/// Assumed where the system does not say.
const ASSUMED_BYTES: u64 = 16 << 30;

/// What a process with 32-bit addresses is taken to have of them.
const NARROW_ADDRESSES: Option<u64> = if usize::BITS < 64 { Some(3 << 30) } else { None };

/// The limits of `ulimit -v` and `ulimit -d`, each with the figure that counts against it.
const RESOURCE_LIMITS: [(&str, &str); 2] =
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")];

/// The least that the machine, the control groups and the resource limits allow.
pub fn available() -> usize {
    let read = |path| read_to_string(Path::new(path)).unwrap_or_default();
    let machine =
        figure_after("MemTotal:", &read("/proc/meminfo")).map(|kilobytes| kilobytes << 10);
    let groups = control_group_limit(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
    // To align a chunk, the allocator may take twice its size in addresses.
    let addresses = addresses_left().map(|bytes| bytes as u64 / 2);
    [machine, groups, addresses].into_iter().flatten().min().unwrap_or(ASSUMED_BYTES) as usize
}

/// How much more the process may map, touched or not, if there is a limit on that.
pub fn addresses_left() -> Option<usize> {
    let limits = read_to_string(Path::new("/proc/self/limits")).unwrap_or_default();
    let left = |(limit, used)| {
        let limit = figure_after(limit, &limits)?;
        let kilobytes = figure_after(used, &read_to_string(Path::new("/proc/self/status"))?)?;
        Some(limit.saturating_sub(kilobytes << 10))
    };
    RESOURCE_LIMITS
        .into_iter()
        .filter_map(left)
        .chain(NARROW_ADDRESSES)
        .min()
        .map(|bytes| bytes as usize)
}

fn read_to_string(path: &Path) -> Option<String> {
    if IS_BARE { None } else { std::fs::read_to_string(path).ok() }
}

fn figure_after(label: &str, report: &str) -> Option<u64> {
    report.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

/// The least limit of the groups in `membership`, and of all the groups around them.
fn control_group_limit(mounts: &Path, membership: &str) -> Option<u64> {
    let limit_on = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, file) = match controllers {
            "" => (mounts.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mounts.join(controllers), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let limit_of =
            |group: &Path| read_to_string(&mount.join(group).join(file))?.trim().parse().ok();
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(limit_of).min()
    };
    membership.lines().filter_map(limit_on).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_limited_by_every_group_around_it() {
        let mounts = std::env::temp_dir().join(format!("schemite-groups-{}", std::process::id()));
        for (file, limit) in [
            ("memory.max", "9000"),
            ("jobs/memory.max", "3000"),
            ("jobs/one/memory.max", "max"),
            ("jobs/two/memory.max", "1000"),
            ("memory/old/memory.limit_in_bytes", "2000"),
        ] {
            std::fs::create_dir_all(mounts.join(file).with_file_name("")).unwrap();
            std::fs::write(mounts.join(file), format!("{limit}\n")).unwrap();
        }
        let limits = ["0::/jobs/one", "0::/jobs/two", "0::/", "5:cpu:/a\n4:memory:/old/inner", ""]
            .map(|membership| control_group_limit(&mounts, membership));
        std::fs::remove_dir_all(&mounts).unwrap();
        assert_eq!(limits, [Some(3000), Some(1000), Some(9000), Some(2000), None]);
    }
}
