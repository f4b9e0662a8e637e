//! `ocn convert`.

use std::path::PathBuf;

use ocnet::formats::{self, Diagnostic, Format, Written};
use ocnet::{Net, paper};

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
    /// Write the finite automaton on (state, counter) pairs, where a gain above this capacity is lost
    #[arg(long, value_name = "C", value_parser = values::counter, conflicts_with = "bound")]
    capacity: Option<u128>,
    /// Write the underlying automaton, which may accept more words
    #[arg(long, conflicts_with_all = ["bound", "capacity", "counter"])]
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
        let net = self.counter.set(self.input.net(&self.net)?);
        let about_net = |error: Diagnostic| error.in_file(Some(&name_of(&self.net)));
        Ok(self.shaped(net, format).and_then(|net| formats::write(&net, format)).map_err(about_net)?)
    }

    fn shaped(&self, net: Net, format: Format) -> Result<Net, Diagnostic> {
        let start = |top| if net.starts_full() { top } else { net.counter() };
        let needs_unfolding = !format.holds_stores() && (net.norm() != 0 || net.has_refills());
        match (self.bound, self.capacity, net.capacity()) {
            _ if self.drop_effects => Ok(paper::underlying_automaton(&net).with_counter(0)),
            (Some(bound), ..) => formats::unfold(&net, start(bound), bound),
            (None, Some(capacity), _) => formats::unfold_with_capacity(&net, start(capacity), capacity),
            (None, None, Some(capacity)) if needs_unfolding => {
                let message = format!("the {format} format has no capacity, so the states are (state, counter) pairs");
                warn(&[Diagnostic::new(message)]);
                formats::unfold_with_capacity(&net, start(capacity), capacity)
            }
            (None, None, _) => Ok(net),
        }
    }
}
