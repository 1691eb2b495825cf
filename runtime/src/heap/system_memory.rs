//! How much more memory the system will give this process. Only Linux says.

use std::fs::read_to_string;
use std::path::Path;

/// Assumed where the system does not say.
const ASSUMED_BYTES: usize = 16 << 30;

/// The limits of `ulimit -v` and `ulimit -d`, each with the figure that counts against it.
const RESOURCE_LIMITS: [(&str, &str); 2] =
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")];

/// The least that the machine, the control groups and the resource limits allow.
pub fn available() -> usize {
    let read = |path| read_to_string(path).unwrap_or_default();
    let machine =
        figure_after("MemTotal:", &read("/proc/meminfo")).map(|kilobytes| kilobytes << 10);
    let groups = control_group_limit(Path::new("/sys/fs/cgroup"), &read("/proc/self/cgroup"));
    // To align a chunk, the allocator may take twice its size in addresses.
    let addresses = addresses_left().map(|bytes| bytes / 2);
    [machine, groups, addresses].into_iter().flatten().min().unwrap_or(ASSUMED_BYTES)
}

/// How much more the process may map, touched or not, if there is a limit on that.
pub fn addresses_left() -> Option<usize> {
    let limits = read_to_string("/proc/self/limits").ok()?;
    let left = |(limit, used)| {
        let limit = figure_after(limit, &limits)?;
        let kilobytes = figure_after(used, &read_to_string("/proc/self/status").ok()?)?;
        Some(limit.saturating_sub(kilobytes << 10))
    };
    RESOURCE_LIMITS.into_iter().filter_map(left).min()
}

fn figure_after(label: &str, report: &str) -> Option<usize> {
    report.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

/// The least limit of the groups in `membership`, and of all the groups around them.
fn control_group_limit(mounts: &Path, membership: &str) -> Option<usize> {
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
            |group: &Path| read_to_string(mount.join(group).join(file)).ok()?.trim().parse().ok();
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
