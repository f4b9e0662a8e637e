//! Threads that each do the same work, for the census and for sweeps.

use std::sync::OnceLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// Replaying and printing a word recurse into its blocks.
const STACK: usize = 16 << 20;
const MEANWHILE_EVERY: Duration = Duration::from_millis(50);

/// How many threads to use, if the user `allows` so many. By default, one for each core.
pub(crate) fn threads(allows: Option<usize>) -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    allows.unwrap_or_else(|| *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))).max(1)
}

/// Runs `work` on up to `threads` threads, and `meanwhile` on this one now and then. Where no thread
/// can be had, as on WebAssembly, this one does the work.
pub(crate) fn run<T: Send>(threads: usize, work: impl Fn() -> T + Sync, mut meanwhile: impl FnMut()) -> Vec<T> {
    thread::scope(|scope| {
        // Nothing is sent: the channel closes when the last worker drops its end.
        let (working, all_done) = mpsc::channel::<()>();
        let work = &work;
        let spawn = |working| {
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let _working = working;
                work()
            })
        };
        let workers: Vec<_> = std::iter::repeat_n(working, threads).map(spawn).map_while(Result::ok).collect();
        if workers.is_empty() {
            return vec![work()];
        }
        while all_done.recv_timeout(MEANWHILE_EVERY) == Err(RecvTimeoutError::Timeout) {
            meanwhile();
        }
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    })
}
