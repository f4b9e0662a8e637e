//! The options that say where the counter starts, and what happens at its top.

use ocnet::{Net, Options};

use crate::values;

/// The value of `--counter`.
#[derive(Clone, Copy, PartialEq)]
pub enum Initial {
    Number(u128),
    Full,
}

fn initial(text: &str) -> Result<Initial, String> {
    if text.trim().eq_ignore_ascii_case("full") {
        Ok(Initial::Full)
    } else {
        values::counter(text).map(Initial::Number)
    }
}

/// The `--counter` option.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct Counter {
    /// The initial counter, in place of the net's own; `full` is the capacity or the bound
    #[arg(long, value_name = "N", value_parser = initial, allow_negative_numbers = true)]
    pub counter: Option<Initial>,
}

impl Counter {
    pub fn number(self) -> Option<u128> {
        if let Some(Initial::Number(number)) = self.counter { Some(number) } else { None }
    }

    pub fn is_full(self) -> bool {
        self.counter == Some(Initial::Full)
    }

    /// `net` with this counter, if one is given.
    pub fn set(self, net: Net) -> Net {
        match self.counter {
            Some(Initial::Number(counter)) => net.with_counter(counter),
            Some(Initial::Full) => net.starting_full(),
            None => net,
        }
    }

    pub fn apply(self, options: &mut Options) {
        (options.counter, options.full) = (self.number(), self.is_full());
    }
}

/// The `--capacity` option.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct Capacity {
    /// The size of the store, in place of the net's own: a gain that does not fit is lost
    #[arg(long, value_name = "C", value_parser = values::counter, allow_negative_numbers = true)]
    pub capacity: Option<u128>,
}

/// The `--bound` and `--capacity` options, which exclude each other.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct Ceiling {
    /// A wall: a run dies if its counter would exceed it
    #[arg(long, value_name = "B", value_parser = values::counter, allow_negative_numbers = true)]
    #[arg(conflicts_with = "capacity")]
    pub bound: Option<u128>,
    #[command(flatten)]
    pub store: Capacity,
}

impl Ceiling {
    pub fn apply(self, options: &mut Options) {
        (options.bound, options.capacity) = (self.bound, self.store.capacity);
    }
}
