//! The library's log, passed on to Python's `logging`.
//!
//! Records wait in a queue for the thread that called into the library. So no search ever waits for
//! the interpreter lock, or meets an interpreter that is shutting down.

use std::sync::{Mutex, PoisonError};

use log::{Level, LevelFilter, Log, Metadata, Record};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

/// Work that was given up on has nobody to fetch its records. Beyond so many, they are dropped.
const MOST_WAITING: usize = 100_000;

struct Queue(Mutex<Vec<(Level, String)>>);

static QUEUE: Queue = Queue(Mutex::new(Vec::new()));

impl Log for Queue {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &Record<'_>) {
        let mut waiting = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if waiting.len() < MOST_WAITING {
            waiting.push((record.level(), record.args().to_string()));
        }
    }

    fn flush(&self) {}
}

fn python_level(level: Level) -> i32 {
    match level {
        Level::Error => 40,
        Level::Warn => 30,
        Level::Info => 20,
        Level::Debug => 10,
        Level::Trace => 5,
    }
}

fn logger(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static LOGGER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let install = || {
        let _ = log::set_logger(&QUEUE);
        py.import("logging")?.call_method1("getLogger", ("ocnet",)).map(Bound::unbind)
    };
    Ok(LOGGER.get_or_try_init(py, install)?.bind(py))
}

/// Has the library log what Python's logger now takes, and no more.
pub fn follow_level(py: Python<'_>) -> PyResult<()> {
    let least: i32 = logger(py)?.call_method0("getEffectiveLevel")?.extract()?;
    let finest = Level::iter().take_while(|&level| python_level(level) >= least).last();
    log::set_max_level(finest.map_or(LevelFilter::Off, |level| level.to_level_filter()));
    Ok(())
}

pub fn pass_on(py: Python<'_>) -> PyResult<()> {
    let waiting = std::mem::take(&mut *QUEUE.0.lock().unwrap_or_else(PoisonError::into_inner));
    for (level, message) in waiting {
        logger(py)?.call_method1("log", (python_level(level), message))?;
    }
    Ok(())
}
