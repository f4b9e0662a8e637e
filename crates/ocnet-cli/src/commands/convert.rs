//! `ocn convert`.

use std::path::PathBuf;

use ocnet::Net;
use ocnet::formats::{self, Format, Written};

use crate::input::{Input, format_parser, name_of};
use crate::limits::Limits;
use crate::output::Destination;
use crate::setting::Counter;
use crate::status::{Failure, Outcome, Status};
use crate::stdio::warn;
use crate::values;
use crate::watchdog::Watch;

#[derive(clap::Args, Clone)]
pub struct Args {
    /// The net's file, or - for standard input
    net: PathBuf,
    /// The format to write [default: that of the output's extension]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    to: Option<Format>,
    #[command(flatten)]
    output: Destination,
    #[command(flatten)]
    counter: Counter,
    /// Write the finite automaton on (state, counter) pairs under this bound
    #[arg(long, value_name = "B", value_parser = values::counter)]
    bound: Option<u128>,
    /// Write the underlying automaton, which may accept more words
    #[arg(long, conflicts_with_all = ["bound", "counter"])]
    drop_effects: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
}

pub fn run(args: Args) -> Outcome {
    let format = args.to.or_else(|| Format::from_path(args.output.output.as_ref()?));
    let format = format.ok_or_else(|| Failure::new("no format to write is given", "name one, as in --to ocn"))?;
    let (watch, job) = (Watch::new(args.limits.timeout_or(None), 1, args.limits.memory), args.clone());
    let Some(written) = watch.run_or_report(move |_| job.convert(format))? else { return Ok(Status::Unknown) };
    warn(&written.warnings);
    args.output.write(written.text, &[&args.net]).map(|()| Status::Yes)
}

impl Args {
    fn convert(&self, format: Format) -> Outcome<Written> {
        let net = self.input.net(&self.net)?;
        let counter = self.counter.number().unwrap_or(net.counter());
        let net = match self.bound {
            Some(bound) => formats::unfold(&net, counter, bound),
            None if self.drop_effects => Ok(rebuilt(&net, 0, |_| 0)),
            None if counter != net.counter() => Ok(rebuilt(&net, counter, |effect| effect)),
            None => Ok(net),
        };
        Ok(net
            .and_then(|net| formats::write(&net, format))
            .map_err(|error| error.in_file(Some(&name_of(&self.net))))?)
    }
}

fn rebuilt(net: &Net, counter: u128, effect: fn(i64) -> i64) -> Net {
    let mut builder = net.without_transitions();
    builder.counter(counter);
    for t in net.transitions() {
        builder.transition(t.source, t.letter, effect(t.effect), t.target);
    }
    builder.build()
}
