//! The memory limit, measured as the growth of the process's resident set.

use std::sync::OnceLock;

/// Used where the system does not say how much memory is available.
const ASSUMED_AVAILABLE: u64 = if usize::BITS > 32 { 8 << 30 } else { 2 << 30 };

/// A limit that many questions and threads share. Small questions end before it is first read.
#[derive(Debug)]
pub(crate) struct MemoryLimit {
    growth: Option<u64>,
    ceiling: OnceLock<u64>,
}

impl MemoryLimit {
    pub fn new(growth: Option<u64>) -> Self {
        Self { growth, ceiling: OnceLock::new() }
    }

    /// Whether the process can take `bytes` more.
    pub fn allows(&self, bytes: u64) -> bool {
        let resident = resident();
        let growth = || self.growth.unwrap_or_else(|| available() / 2);
        resident.saturating_add(bytes) <= *self.ceiling.get_or_init(|| resident.saturating_add(growth()))
    }
}

/// The bytes that the process holds.
#[cfg(not(target_arch = "wasm32"))]
pub fn resident() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// The size of the module's memory, which never shrinks.
#[cfg(target_arch = "wasm32")]
pub fn resident() -> u64 {
    const PAGE: u64 = 1 << 16;
    std::arch::wasm32::memory_size::<0>() as u64 * PAGE
}

/// The bytes that the system, the container if there is one, and `ulimit -v` can still give.
pub fn available() -> u64 {
    let number = |path: &str, key: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.split_once(key)?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    let system = number("/proc/meminfo", "MemAvailable:").map_or(ASSUMED_AVAILABLE, |kib| kib << 10);
    let containers = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    // A vector that doubles takes addresses for twice the bytes that it holds, and briefly more.
    let addresses = number("/proc/self/limits", "Max address space")
        .map(|limit| limit.saturating_sub(number("/proc/self/status", "VmSize:").unwrap_or(0) << 10) / 2);
    containers.iter().filter_map(|path| number(path, "")).chain(addresses).fold(system, u64::min)
}
