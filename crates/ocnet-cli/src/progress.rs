//! One line on a terminal that says how a long job is going.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

/// Fits the narrowest usual terminal: a line that wraps cannot be erased.
const WIDTH: usize = 78;

static SHOWN: AtomicBool = AtomicBool::new(false);

/// Replaces the line. It does nothing unless standard error is a terminal.
pub fn show(line: &str) {
    if io::stderr().is_terminal() {
        SHOWN.store(true, Ordering::Relaxed);
        let _ = io::stderr().write_all(format!("\r{line:WIDTH$.WIDTH$}").as_bytes());
    }
}

pub fn clear() {
    if SHOWN.swap(false, Ordering::Relaxed) {
        let _ = io::stderr().write_all(format!("\r{:WIDTH$}\r", "").as_bytes());
    }
}
