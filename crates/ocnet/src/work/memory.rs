//! The memory limit, measured as the growth of the process's resident set.

use std::sync::OnceLock;

pub use super::room::available;
use super::room::under_ulimit;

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
        let growth = || match self.growth {
            // Past a `ulimit` the process would abort, whatever the user has allowed.
            Some(growth) => under_ulimit().map_or(growth, |room| growth.min(room)),
            None => available() / 2,
        };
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
