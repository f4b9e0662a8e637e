//! How much more memory the system, the control groups and `ulimit` let this process take.

use std::path::{Path, PathBuf};

/// Used where the system does not say how much memory is available.
const ASSUMED_AVAILABLE: u64 = if usize::BITS > 32 { 8 << 30 } else { 2 << 30 };

/// The text of a file of the kernel, if there is such a file.
type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The files of one version of Linux's control groups.
struct Hierarchy {
    file_system: &'static str,
    /// How `/proc/self/cgroup` names it. Version 2 has one hierarchy, with no name.
    controller: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// The keys in `memory.stat` of cached files, which count as used but give way.
    caches: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        file_system: "cgroup",
        controller: "memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        caches: ["total_inactive_file", "total_active_file"],
    },
    Hierarchy {
        file_system: "cgroup2",
        controller: "",
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        caches: ["inactive_file", "active_file"],
    },
];

fn real_files(path: &Path) -> Option<String> {
    std::fs::read_to_string(path).ok()
}

/// The bytes that can still be had.
pub fn available() -> u64 {
    available_by(&real_files)
}

/// The bytes beyond which an allocation fails, under `ulimit -v` or `ulimit -d`.
pub(super) fn under_ulimit() -> Option<u64> {
    ulimit_room(&real_files)
}

fn available_by(files: Files<'_>) -> u64 {
    let system = number(files, Path::new("/proc/meminfo"), "MemAvailable:").map(|kib| kib << 10);
    let system = system.or_else(without_proc).unwrap_or(ASSUMED_AVAILABLE);
    let groups = HIERARCHIES.iter().filter_map(|hierarchy| hierarchy.room(files));
    groups.chain(ulimit_room(files)).fold(system, u64::min)
}

#[cfg(any(target_os = "macos", target_os = "freebsd", windows))]
fn without_proc() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    Some(system.available_memory()).filter(|&bytes| bytes > 0)
}

#[cfg(not(any(target_os = "macos", target_os = "freebsd", windows)))]
fn without_proc() -> Option<u64> {
    None
}

/// The number after `key` at the start of a line. A word such as `max` or `unlimited` is none.
fn number(files: Files<'_>, path: &Path, key: &str) -> Option<u64> {
    files(path)?.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

fn ulimit_room(files: Files<'_>) -> Option<u64> {
    let room = |(limit, used)| {
        let limit = number(files, Path::new("/proc/self/limits"), limit)?;
        let used = number(files, Path::new("/proc/self/status"), used).unwrap_or(0) << 10;
        // A vector that doubles takes addresses for twice the bytes that it holds, and briefly more.
        Some(limit.saturating_sub(used) / 2)
    };
    [("Max address space", "VmSize:"), ("Max data size", "VmData:")].into_iter().filter_map(room).min()
}

impl Hierarchy {
    /// The least that the process's group, or one above it, has left. Slurm and systemd set limits there.
    fn room(&self, files: Files<'_>) -> Option<u64> {
        let (mount, group) = self.own_group(files)?;
        let room = |folder: &Path| {
            let read = |file: &str, key| number(files, &folder.join(file), key);
            let limit = self.limits.iter().filter_map(|file| read(file, "")).min()?;
            let cached: u64 = self.caches.iter().filter_map(|key| read("memory.stat", key)).sum();
            Some(limit.saturating_sub(read(self.usage, "").unwrap_or(0).saturating_sub(cached)))
        };
        group.ancestors().take_while(|folder| folder.starts_with(&mount)).filter_map(room).min()
    }

    /// Where the hierarchy is mounted, and the folder of the process's group in it.
    fn own_group(&self, files: Files<'_>) -> Option<(PathBuf, PathBuf)> {
        let has_controller = |list: &str| list.split(',').any(|name| name == self.controller);
        let (groups, mounts) = (files(Path::new("/proc/self/cgroup"))?, files(Path::new("/proc/self/mountinfo"))?);
        let group = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            has_controller(controllers).then_some(Path::new(path))
        })?;
        mounts.lines().find_map(|line| {
            let (mount, source) = line.split_once(" - ")?;
            let (mut mount, mut source) = (mount.split(' '), source.split(' '));
            let (root, point) = (mount.nth(3)?, Path::new(mount.next()?));
            let is_ours =
                source.next()? == self.file_system && (self.controller.is_empty() || has_controller(source.nth(1)?));
            // A container sees only its own part of the hierarchy.
            is_ours.then(|| (point.to_owned(), point.join(group.strip_prefix(root).unwrap_or(Path::new("")))))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)]) -> u64 {
        let all = [files, &[("/proc/meminfo", "MemTotal: 4000 kB\nMemAvailable: 1000 kB")]].concat();
        available_by(&|path| all.iter().find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string()))
    }

    #[test]
    fn the_tightest_group_counts_less_what_is_in_use() {
        let job = [
            ("/proc/self/cgroup", "0::/slurm/job_7/step_0"),
            ("/proc/self/mountinfo", "1 0 8:1 / / rw - ext4 /dev/a rw\n2 1 0:2 / /sys/fs/cgroup rw - cgroup2 none rw"),
            ("/sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max"),
            ("/sys/fs/cgroup/slurm/job_7/memory.max", "9000"),
            ("/sys/fs/cgroup/slurm/job_7/memory.current", "5000"),
            ("/sys/fs/cgroup/slurm/job_7/memory.stat", "anon 2000\ninactive_file 2500\nactive_file 500"),
            ("/sys/fs/cgroup/slurm/memory.max", "8000"),
        ];
        assert_eq!(available_with(&job), 7000);
        assert_eq!(available_with(&[&job[..], &[("/sys/fs/cgroup/slurm/memory.high", "600")]].concat()), 600);
        assert_eq!(available_with(&job[..3]), 1000 << 10);
    }

    #[test]
    fn version_1_is_followed_inside_a_container() {
        let container = [
            ("/proc/self/cgroup", "5:cpu:/\n4:memory:/docker/c/service\n0::/"),
            (
                "/proc/self/mountinfo",
                "2 1 0:2 / /c rw - cgroup none rw,cpu\n3 1 0:3 /docker/c /m rw - cgroup none rw,memory",
            ),
            ("/m/service/memory.limit_in_bytes", "900"),
            ("/m/service/memory.usage_in_bytes", "200"),
            ("/m/memory.limit_in_bytes", "9223372036854771712"),
        ];
        assert_eq!(available_with(&container), 700);
    }

    #[test]
    fn a_limit_on_data_counts_less_what_is_mapped() {
        let limits = "Max data size   10240   unlimited   bytes\nMax address space   unlimited   unlimited   bytes";
        assert_eq!(available_with(&[("/proc/self/limits", limits), ("/proc/self/status", "VmData:\t 2 kB")]), 4096);
    }
}
