//! `ocn gen`: random nets of each class, and the nets of the two reductions.

use std::path::{Path, PathBuf};

use ocnet::Net;
use ocnet::formats::{self, Format};
use ocnet::generate::{self, Cnf, Cycles, Effects, Family, Shape};
use ocnet::minsky::{Ending, Machine};

use crate::input::{format_parser, name_of, text_of};
use crate::limits::Limits;
use crate::output::Destination;
use crate::status::{Failure, Outcome, Status};
use crate::stdio::{note, warn};
use crate::values;
use crate::watchdog::Watch;

/// How long a machine is run, to see whether it breaks the reduction's assumption.
const TRIAL_STEPS: u64 = 1_000_000;

#[derive(clap::Args)]
#[command(subcommand_value_name = "FAMILY", subcommand_help_heading = "Families", disable_help_subcommand = true)]
pub struct Args {
    #[command(subcommand)]
    family: Kind,
}

#[derive(clap::Subcommand, Clone)]
enum Kind {
    /// A random net in the model of Tabakov and Vardi
    #[command(visible_alias = "random")]
    General(Random),
    /// A random deterministic net
    Deterministic(Random),
    /// A random structurally unambiguous net
    Unambiguous(Random),
    /// A random net with one letter
    OneLetter(Random),
    /// The prime-cycle net of a formula, which is universal exactly when the formula is unsatisfiable
    #[command(visible_aliases = ["dimacs", "primes"])]
    Cnf {
        /// The formula in DIMACS CNF, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        writing: Writing,
    },
    /// The paper's net A of a two-counter machine, which has a least counter exactly when the machine halts
    Minsky {
        /// The machine as .2cm text, or - for standard input
        file: PathBuf,
        /// Write the net A′, which has a least bound exactly when the machine halts
        #[arg(long)]
        bounded: bool,
        #[command(flatten)]
        writing: Writing,
    },
}

#[derive(clap::Args, Clone)]
struct Random {
    /// The same seed and options give the same net in every release
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The number of states
    #[arg(long, value_name = "N", value_parser = count, default_value_t = Shape::default().states)]
    states: usize,
    /// The size of the alphabet [default: 2, and 1 for one-letter]
    #[arg(long, value_name = "N", value_parser = count)]
    letters: Option<usize>,
    /// Transitions for each state and letter; for deterministic and unambiguous, the share that is kept
    /// [default: 2, and 1 for those]
    #[arg(long, value_name = "D")]
    density: Option<f64>,
    /// A range or a list, such as -9..9 or -2,+1 [default: -3..3]
    #[arg(long, value_name = "EFFECTS", value_parser = values::effect_choice, allow_hyphen_values = true)]
    effects: Option<Effects>,
    /// What the effects of cycles may be
    #[arg(long, value_name = "SIGN", default_value = "any")]
    cycles: Sign,
    /// The share of states that accept
    #[arg(long, value_name = "SHARE", default_value_t = Shape::default().accepting)]
    accepting: f64,
    /// The initial counter
    #[arg(long, value_name = "N", value_parser = values::counter, default_value_t = 0)]
    counter: u128,
    #[command(flatten)]
    writing: Writing,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Sign {
    Any,
    NonNegative,
    Zero,
}

#[derive(clap::Args, Clone)]
#[command(mut_arg("timeout", |arg| arg.help("The most time to take [default: none]")))]
struct Writing {
    /// The format to write [default: that of the output's extension, or else ocn]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    to: Option<Format>,
    #[command(flatten)]
    output: Destination,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(Args { family }: Args) -> Outcome {
    let (Writing { to, output, limits }, input) = family.files();
    let format = to.or_else(|| Format::from_path(output.output.as_ref()?)).unwrap_or(Format::Ocn);
    let (watch, job) = (Watch::new(limits.timeout_or(None), 1, limits.memory), family.clone());
    let Some(written) = watch.run_or_report(move |_| Ok(formats::write(&job.net()?, format)?))? else {
        return Ok(Status::Unknown);
    };
    warn(&written.warnings);
    output.write(written.text, input.as_slice()).map(|()| Status::Yes)
}

impl Kind {
    /// Where the net goes, and the file that it is made from.
    fn files(&self) -> (&Writing, Option<&Path>) {
        match self {
            Kind::General(own) | Kind::Deterministic(own) | Kind::Unambiguous(own) | Kind::OneLetter(own) => {
                (&own.writing, None)
            }
            Kind::Cnf { file, writing } | Kind::Minsky { file, writing, .. } => (writing, Some(file)),
        }
    }

    fn net(&self) -> Outcome<Net> {
        match self {
            Kind::General(random) => random.net(Family::General),
            Kind::Deterministic(random) => random.net(Family::Deterministic),
            Kind::Unambiguous(random) => random.net(Family::Unambiguous),
            Kind::OneLetter(random) => random.net(Family::OneLetter),
            Kind::Cnf { file, .. } => {
                let formula =
                    Cnf::from_dimacs(&text_of(file)?).map_err(|error| Failure::about(&name_of(file), error))?;
                generate::prime_cycles(&formula).map_err(|error| Failure::about(&name_of(file), error))
            }
            Kind::Minsky { file, bounded, .. } => {
                let machine = machine(file)?;
                Ok(if *bounded { machine.bounded_net() } else { machine.net() })
            }
        }
    }
}

fn machine(file: &Path) -> Outcome<Machine> {
    let machine: Machine = text_of(file)?.parse().map_err(|error| Failure::about(&name_of(file), error))?;
    let trial = machine.run(TRIAL_STEPS);
    if trial.ending == Ending::DecrementsZero {
        let (file, command) = (name_of(file), trial.command);
        let slip = "decrements a counter that is 0, which the reduction assumes never happens; test the counter first";
        note("warning", format!("{file}: command {command} {slip}"));
    }
    Ok(machine)
}

impl Random {
    fn net(&self, family: Family) -> Outcome<Net> {
        if family == Family::OneLetter && self.letters.is_some_and(|letters| letters != 1) {
            return Err(Failure::new("a one-letter net has one letter", "leave out --letters, or use `gen general`"));
        }
        if matches!(family, Family::Deterministic | Family::Unambiguous) && self.density > Some(1.0) {
            let fix = "give a density of at most 1, or use `gen general`";
            return Err(Failure::new("in this family the density is the share of transitions that is kept", fix));
        }
        let mut shape = Shape::default();
        (shape.states, shape.accepting, shape.counter) = (self.states, self.accepting, self.counter);
        shape.letters = self.letters.unwrap_or(shape.letters);
        shape.density = self.density.unwrap_or(shape.density);
        shape.effects = self.effects.clone().unwrap_or(shape.effects);
        shape.cycles = match self.cycles {
            Sign::Any => Cycles::Any,
            Sign::NonNegative => Cycles::NonNegative,
            Sign::Zero => Cycles::Zero,
        };
        Ok(generate::random(family, &shape, self.seed)?)
    }
}

/// Written as a counter is. The generator has the limit.
fn count(text: &str) -> Result<usize, String> {
    values::counter(text).map(|count| count.try_into().unwrap_or(usize::MAX))
}
