//! Two-counter machines, and the paper's reductions from their halting problem.
//!
//! A machine halts exactly when some initial counter makes its net A universal, and exactly when
//! some bound keeps its net A′ universal. So both questions are undecidable.
//!
//! ```
//! use ocnet::minsky::{Ending, Machine};
//!
//! let machine: Machine = "1: inc x\n2: halt".parse()?;
//! let run = machine.run(1000);
//! assert_eq!((run.ending, run.steps, run.x), (Ending::Halted, 2, 1));
//!
//! let verdict = ocnet::min_counter(&machine.net().into(), &Default::default())?;
//! assert_eq!(verdict.least, Some(3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod parse;
mod reduction;

use std::fmt;

pub use parse::{MAX_COMMANDS, MachineError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Counter {
    X,
    Y,
}

/// Jumps name commands by their numbers, which start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Command {
    Inc(Counter),
    Dec(Counter),
    Goto(usize),
    Test { counter: Counter, zero: usize, positive: usize },
    Halt,
}

/// A two-counter machine. It prints as `.2cm` text, and is read from that with [`str::parse`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// Not empty, and every command leads to one that exists.
    commands: Vec<Command>,
}

/// Why a [`Run`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It reached `halt`.
    Halted,
    /// It took all the steps that it was allowed.
    StillRunning,
    /// It reached `dec` with the counter at 0. The reductions assume that this never happens.
    DecrementsZero,
}

/// Where a machine stands after running from its first command with both counters at 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Why it stands there.
    pub ending: Ending,
    /// The commands carried out, `halt` included.
    pub steps: u64,
    /// The number of the command at which it stands.
    pub command: usize,
    /// The counter x.
    pub x: u64,
    /// The counter y.
    pub y: u64,
}

impl Machine {
    /// Runs the machine for at most `most` steps.
    pub fn run(&self, most: u64) -> Run {
        let mut run = Run { ending: Ending::StillRunning, steps: 0, command: 1, x: 0, y: 0 };
        while run.ending == Ending::StillRunning && run.steps < most {
            run.step(self.commands[run.command - 1]);
        }
        run
    }
}

impl Run {
    fn value(&mut self, counter: Counter) -> &mut u64 {
        match counter {
            Counter::X => &mut self.x,
            Counter::Y => &mut self.y,
        }
    }

    fn step(&mut self, command: Command) {
        match command {
            Command::Inc(counter) => {
                *self.value(counter) += 1;
                self.command += 1;
            }
            Command::Dec(counter) if *self.value(counter) == 0 => {
                self.ending = Ending::DecrementsZero;
                return;
            }
            Command::Dec(counter) => {
                *self.value(counter) -= 1;
                self.command += 1;
            }
            Command::Goto(target) => self.command = target,
            Command::Test { counter, zero, positive } => {
                self.command = if *self.value(counter) == 0 { zero } else { positive };
            }
            Command::Halt => self.ending = Ending::Halted,
        }
        self.steps += 1;
    }
}

impl fmt::Display for Counter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Counter::X { "x" } else { "y" })
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, command) in (1..).zip(&self.commands) {
            match command {
                Command::Inc(counter) => writeln!(f, "{number}: inc {counter}")?,
                Command::Dec(counter) => writeln!(f, "{number}: dec {counter}")?,
                Command::Goto(target) => writeln!(f, "{number}: goto {target}")?,
                Command::Test { counter, zero, positive } => {
                    writeln!(f, "{number}: if {counter}=0 goto {zero} else goto {positive}")?
                }
                Command::Halt => writeln!(f, "{number}: halt")?,
            }
        }
        Ok(())
    }
}
