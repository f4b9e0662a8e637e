//! The options that limit time and memory.

use std::time::Duration;

use crate::values::{self, Timeout};

/// The time for each question, unless the user says otherwise.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(clap::Args, Clone, Copy)]
pub struct Limits {
    /// The time for each question, reading included; `none` lifts it [default: 30 for questions]
    #[arg(long, value_name = "SECONDS", value_parser = values::timeout, allow_negative_numbers = true)]
    timeout: Option<Timeout>,
    /// The most memory to use, such as 500M [default: half of what is available]
    #[arg(long, value_name = "SIZE", value_parser = values::size)]
    pub memory: Option<u64>,
}

impl Limits {
    pub fn timeout_or(&self, default: Option<Duration>) -> Option<Duration> {
        self.timeout.map_or(default, |timeout| timeout.0)
    }
}
