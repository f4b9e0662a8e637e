//! Long work, without the interpreter lock and within reach of Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use ocnet::Monitor;
use pyo3::prelude::*;

use crate::errors::InternalError;
use crate::logs;

/// As much as the `ocn` command has, whichever Python thread calls.
const STACK: usize = 64 << 20;
const LOOK_EVERY: Duration = Duration::from_millis(20);
/// How long an interrupted search is given to free its memory before the exception is raised.
const GRACE: Duration = Duration::from_millis(200);

/// Runs `work` on a thread of its own, because only the calling thread can run Python's signal
/// handlers. If one of them raises, the monitor ends the search. Work that does not watch the
/// monitor, such as reading, runs to its end unheeded.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Monitor) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    logs::follow_level(py)?;
    let (monitor, (sender, mut receiver)) = (Monitor::new(), mpsc::channel());
    let watched = monitor.clone();
    thread::Builder::new().stack_size(STACK).spawn(move || drop(sender.send(work(watched))))?;
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(LOOK_EVERY) {
            Ok(result) => return logs::pass_on(py).and(result),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(InternalError::new_err("internal fault, please report it with the input"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        if let Err(raised) = logs::pass_on(py).and_then(|()| py.check_signals()) {
            monitor.interrupt();
            drop(wait(GRACE));
            return Err(raised);
        }
    }
}
