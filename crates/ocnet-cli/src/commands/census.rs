//! `ocn census`: settle a family of nets, and count the answers for each size.

use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::time::Duration;

use ocnet::census::{Census, Count, Family, Tally};
use ocnet::generate::Effects;
use ocnet::{Method, Monitor, formats};

use crate::limits::Limits;
use crate::output::{print, print_json, save};
use crate::status::{Failure, Outcome, Status};
use crate::stdio::note;
use crate::{progress, values, watchdog};

/// The nets between two updates of the progress line.
const PIECE: u64 = 1000;
const RANDOM_NETS: u64 = 5000;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    /// Every net with at most one effect for each source, letter and target
    All,
    /// Seeded random nets whose underlying automaton is universal
    Random,
}

#[derive(clap::Args)]
#[command(mut_arg("timeout", |arg| arg.help("The time for each question; `none` lifts it [default: 1]")))]
pub struct Args {
    /// The family [default: `all` for two states, and `random` for more]
    family: Option<Kind>,
    /// The sizes, such as 5 or 3..12 [default: 2 for `all`, 3..12 for `random`, else 2..12]
    #[arg(long, value_name = "RANGE", value_parser = values::range::<usize>)]
    states: Option<RangeInclusive<usize>>,
    /// How many nets of each size [default: every one for `all`, 5000 for `random`]
    #[arg(long, value_name = "N", visible_alias = "count")]
    nets: Option<u64>,
    /// The number of the first net; the counts of disjoint ranges add up
    #[arg(long, value_name = "N", visible_alias = "seed", default_value_t = 0)]
    first: u64,
    /// The size of the alphabet [default: 2]
    #[arg(long, value_name = "N")]
    letters: Option<usize>,
    /// Transitions for each state and letter of a random net [default: 2]
    #[arg(long, value_name = "D")]
    density: Option<f64>,
    /// A range or a list, such as -3..3 or -2,+1 [default: -1..1 for `all`, -2..2 for `random`]
    #[arg(long, value_name = "EFFECTS", value_parser = values::effect_choice, allow_hyphen_values = true)]
    effects: Option<Effects>,
    /// The share of states that accept [default: 1]
    #[arg(long, value_name = "SHARE")]
    accepting: Option<f64>,
    /// The initial counter; random nets take 0 to N in turn [default: 0 for `all`, 4 for `random`]
    #[arg(long, value_name = "N", value_parser = values::counter)]
    counter: Option<u128>,
    /// Make the nets stores of this capacity, and ask min-capacity in place of min-bound
    #[arg(long, value_name = "C", value_parser = values::counter)]
    capacity: Option<u128>,
    /// Ask each question of controllers, which cannot see the next letter
    #[arg(long)]
    online: bool,
    /// The method for every question: auto or antichain
    #[arg(long, value_name = "NAME", default_value = "auto")]
    method: Method,
    #[command(flatten)]
    limits: Limits,
    /// How many nets to work on at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,
    /// Have the checker confirm the certificate of every yes and no
    #[arg(long)]
    verify: bool,
    /// Write each net that stays open into this folder
    #[arg(long, value_name = "FOLDER")]
    open: Option<PathBuf>,
    /// Print one JSON object for each size
    #[arg(long)]
    json: bool,
}

/// The tally for one size.
#[derive(serde::Serialize)]
struct Line<'a> {
    family: Kind,
    states: usize,
    first: u64,
    #[serde(flatten)]
    tally: &'a Tally,
}

pub fn run(args: Args) -> Outcome {
    let sizes = args.states.clone().unwrap_or(match args.family {
        Some(Kind::All) => 2..=2,
        Some(Kind::Random) => 3..=12,
        None => 2..=12,
    });
    let (monitor, mut status) = (Monitor::new(), Status::Yes);
    forward_ctrl_c(monitor.clone());
    if let Some(folder) = &args.open {
        std::fs::create_dir_all(folder).map_err(|error| Failure::about(&folder.display().to_string(), error))?;
    }
    for states in sizes.clone() {
        let family = args.family.unwrap_or(if states <= 2 { Kind::All } else { Kind::Random });
        let census = args.census(family, states, &monitor);
        let tally = count(&census, args.indices(&census)?, &monitor)?;
        let line = Line { family, states, first: args.first, tally: &tally };
        if args.json {
            print_json(&line)?;
        } else {
            print(if states == *sizes.start() { heading(&args) } else { String::new() } + &row(&line, &args))?;
        }
        if let Some(folder) = &args.open {
            write_open(census, &line, folder)?;
        }
        if monitor.is_interrupted() {
            note("note", "interrupted: the last line counts only the nets that were done");
            return Ok(Status::Unknown);
        }
        if !tally.open.is_empty() {
            status = Status::Unknown;
        }
    }
    Ok(status)
}

impl Args {
    fn census(&self, family: Kind, states: usize, monitor: &Monitor) -> Census {
        let mut census = Census::new(if family == Kind::All { Family::All } else { Family::Random }, states);
        let (shape, options) = (&mut census.shape, &mut census.options);
        shape.letters = self.letters.unwrap_or(shape.letters);
        shape.density = self.density.unwrap_or(shape.density);
        shape.effects = self.effects.as_ref().unwrap_or(&shape.effects).clone();
        shape.accepting = self.accepting.unwrap_or(shape.accepting);
        shape.counter = self.counter.unwrap_or(shape.counter);
        options.timeout = self.limits.timeout_or(options.timeout);
        (options.memory, options.threads, options.method) = (self.limits.memory, self.threads, self.method);
        (options.capacity, options.online) = (self.capacity, self.online);
        options.monitor = Some(monitor.clone());
        census.verify = self.verify;
        census
    }

    fn indices(&self, census: &Census) -> Outcome<Range<u64>> {
        let size = census.size()?;
        if self.first >= size {
            return Err(Failure::new(format!("the family has only {size} nets"), "lower --first; it counts from 0"));
        }
        let nets = self.nets.unwrap_or(if census.family == Family::All { size } else { RANDOM_NETS });
        Ok(self.first..self.first.saturating_add(nets).min(size))
    }
}

/// The thread ends with the program.
fn forward_ctrl_c(monitor: Monitor) {
    std::thread::spawn(move || {
        while !watchdog::interrupted() {
            std::thread::sleep(Duration::from_millis(50));
        }
        monitor.interrupt();
    });
}

fn count(census: &Census, indices: Range<u64>, monitor: &Monitor) -> Outcome<Tally> {
    let (mut tally, states, nets) = (Tally::default(), census.shape.states, indices.end - indices.start);
    for start in indices.clone().step_by(PIECE as usize).take_while(|_| !monitor.is_interrupted()) {
        progress::show(&format!("{states} states: {} of {nets} nets, {} open", tally.nets, tally.nets - tally.settled));
        tally += census.run(start..indices.end.min(start.saturating_add(PIECE)))?;
    }
    progress::clear();
    Ok(tally)
}

fn heading(&Args { verify, capacity, .. }: &Args) -> String {
    let third = if capacity.is_some() { "min-capacity" } else { "min-bound" };
    let questions = ["universal", "min-counter", third].map(|name| format!("  {name:-^22}")).concat();
    let answers = format!("  {:>7}{:>7}{:>8}", "yes", "no", "unknown").repeat(3);
    format!("{:14}{questions}\nstates    nets{answers}   settled{}\n", "", if verify { "  verified" } else { "" })
}

fn row(&Line { states, tally, .. }: &Line, &Args { verify, capacity, .. }: &Args) -> String {
    let third = if capacity.is_some() { tally.min_capacity } else { tally.min_bound };
    let cells = |count: Count| format!("  {:>7}{:>7}{:>8}", count.yes, count.no, count.unknown);
    let answers = [tally.universal, tally.min_counter, third].map(cells).concat();
    // Rounded down, so that 100% means every net.
    let share = (u128::from(tally.settled) * 100_000).checked_div(tally.nets.into()).unwrap_or(0);
    let verified = if verify { format!("{:>10}", tally.verified) } else { String::new() };
    format!("{states:>6}{:>8}{answers}{:>5}.{:03}%{verified}\n", tally.nets, share / 1000, share % 1000)
}

fn write_open(mut census: Census, line: &Line, folder: &Path) -> Outcome<()> {
    // The nets are still wanted after Ctrl-C.
    census.options.monitor = None;
    let family = if line.family == Kind::All { "all" } else { "random" };
    for questions in line.tally.open.chunk_by(|a, b| a.index == b.index) {
        let mut text = String::new();
        for open in questions {
            let at_least = open.at_least.map(|value| format!("; no value below {value} works"));
            let at_most = open.at_most.map(|value| format!("; {value} works"));
            text +=
                &format!("# Open: {}{}{}.\n", open.question, at_least.unwrap_or_default(), at_most.unwrap_or_default());
        }
        let index = questions[0].index;
        let path = folder.join(format!("{family}-{}-{index}.ocn", line.states));
        save(&path, text + &formats::to_ocn(&census.net(index)?))?;
    }
    Ok(())
}
