//! `ocn info`.

use std::path::PathBuf;

use ocnet::{Description, Seconds, text};
use serde::Serialize;

use crate::input::{Input, name_of};
use crate::limits::{DEFAULT_TIMEOUT, Limits};
use crate::output::{print, print_json};
use crate::setting::Counter;
use crate::status::{Failure, Outcome, Status};
use crate::values;
use crate::watchdog::Watch;

#[derive(clap::Args)]
pub struct Args {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    counter: Counter,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    /// Taken for the sake of scripts: one thread does the work
    #[arg(long, value_name = "N", value_parser = values::threads, hide = true)]
    threads: Option<usize>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Json<'a> {
    states: usize,
    transitions: usize,
    letters: usize,
    alphabet: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    variables: Option<&'a [String]>,
    initial_states: usize,
    accepting_states: usize,
    counter: u128,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    starts_full: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    capacity: Option<u128>,
    #[serde(skip_serializing_if = "Option::is_none")]
    refills: Option<usize>,
    norm: u64,
    #[serde(flatten)]
    description: &'a Description,
    seconds: Seconds,
}

pub fn run(args: Args) -> Outcome {
    let (as_json, name) = (args.json, name_of(&args.net));
    let watch = Watch::new(args.limits.timeout_or(Some(DEFAULT_TIMEOUT)), 1, args.limits.memory);
    let described = watch.run(move |watch| {
        let problem = args.counter.set(args.input.net(&args.net)?).into();
        let options = watch.finish_reading();
        let description =
            ocnet::describe(&problem, &options).map_err(|error| Failure::about(&name_of(&args.net), error))?;
        Ok((problem, description))
    })?;
    let (problem, description) = match described {
        Ok(described) => described,
        Err(why) if as_json => return print_json(&serde_json::json!({"stopped": why})).map(|()| Status::Unknown),
        Err(why) => return print(format!("unknown: {}.\n", text::stopped(why))).map(|()| Status::Unknown),
    };
    let net = problem.net();
    let counter = net.capacity().filter(|_| net.starts_full()).unwrap_or(net.counter());
    if as_json {
        let mut seconds = Seconds::default();
        (seconds.read, seconds.solve) = watch.seconds();
        print_json(&Json {
            states: net.state_count(),
            transitions: net.transition_count(),
            letters: net.letter_count(),
            alphabet: net.letters().map(|a| net.letter_name(a)).collect(),
            variables: net.classes().map(|classes| classes.variables()),
            initial_states: net.initial().len(),
            accepting_states: net.states().filter(|&q| net.is_accepting(q)).count(),
            counter,
            starts_full: net.starts_full(),
            capacity: net.capacity(),
            refills: net.has_refills().then(|| net.transitions().filter(|t| t.refill).count()),
            norm: net.norm(),
            description: &description,
            seconds,
        })?;
    } else {
        print(text::info(name, &problem, counter, &description))?;
    }
    Ok(if description.stopped.is_some() { Status::Unknown } else { Status::Yes })
}
