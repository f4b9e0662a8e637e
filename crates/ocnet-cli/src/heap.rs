//! Keeping freed memory for the next phase.
//!
//! glibc gives what reading has freed back to the system at once, and solving then faults it in again, page by
//! page. On inclusion problems that was a fifth of the time for solving.

/// Smaller blocks come from the heap, and so much free memory stays there. It is little beside any memory limit.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const KEPT_BYTES: libc::c_int = 8 << 20;

/// Call this before any thread starts.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "the allocator has no safe interface for its settings")]
pub fn keep_freed_memory() {
    for setting in [libc::M_MMAP_THRESHOLD, libc::M_TRIM_THRESHOLD] {
        // SAFETY: the call takes no pointer and only sets a threshold, and no other thread is allocating.
        unsafe { libc::mallopt(setting, KEPT_BYTES) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn keep_freed_memory() {}
