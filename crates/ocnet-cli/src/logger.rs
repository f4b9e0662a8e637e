//! The library's log, on standard error.

use std::sync::LazyLock;
use std::time::Instant;

use log::{LevelFilter, Log, Metadata, Record};
use ocnet::formats::text::printable;

use crate::stdio::note;

struct Logger {
    began: Instant,
}

impl Log for Logger {
    fn enabled(&self, _: &Metadata) -> bool {
        true
    }

    fn log(&self, record: &Record) {
        note(&format!("{:8.3} s", self.began.elapsed().as_secs_f64()), printable(&record.args().to_string()));
    }

    fn flush(&self) {}
}

/// Shows as much as `-v` asks for, when it is given `count` times.
pub fn start(count: u8) {
    static LOGGER: LazyLock<Logger> = LazyLock::new(|| Logger { began: Instant::now() });
    let level = match count {
        0 => return,
        1 => LevelFilter::Info,
        2 => LevelFilter::Debug,
        _ => LevelFilter::Trace,
    };
    if log::set_logger(&*LOGGER).is_ok() {
        log::set_max_level(level);
    }
}
