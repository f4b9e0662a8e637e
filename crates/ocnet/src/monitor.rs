//! Watching and interrupting a search from another thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::verdict::Verdict;

/// A handle on running questions. Its clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    interrupted: AtomicBool,
    current: Mutex<Option<Verdict>>,
    finished: Mutex<Vec<Verdict>>,
}

impl Monitor {
    /// A monitor that has not been interrupted.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every question that uses this monitor, now and later, with what is known.
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Ordering::Relaxed);
    }

    /// Whether [`interrupt`](Self::interrupt) was called.
    pub fn is_interrupted(&self) -> bool {
        self.0.interrupted.load(Ordering::Relaxed)
    }

    /// What is known so far about the latest question, if one has begun.
    pub fn so_far(&self) -> Option<Verdict> {
        self.current().clone()
    }

    /// Hands over the questions that the latest `check` has ended so far.
    #[doc(hidden)]
    pub fn take_verdicts(&self) -> Vec<Verdict> {
        std::mem::take(&mut self.finished())
    }

    pub(crate) fn finished(&self) -> MutexGuard<'_, Vec<Verdict>> {
        self.0.finished.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn current(&self) -> MutexGuard<'_, Option<Verdict>> {
        self.0.current.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
