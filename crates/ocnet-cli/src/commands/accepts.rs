//! `ocn accepts`.

use std::path::PathBuf;

use ocnet::text;

use crate::assumptions::Assumptions;
use crate::input::{Input, name_of};
use crate::limits::{DEFAULT_TIMEOUT, Limits};
use crate::output::{print, print_json};
use crate::setting::{Ceiling, Counter};
use crate::status::{Failure, Outcome, Status};
use crate::values;
use crate::watchdog::Watch;
use crate::word::WordArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    word: WordArgs,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    ceiling: Ceiling,
    #[command(flatten)]
    assumptions: Assumptions,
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

pub fn run(args: Args) -> Outcome {
    let (as_json, watch) =
        (args.json, Watch::new(args.limits.timeout_or(Some(DEFAULT_TIMEOUT)), 1, args.limits.memory));
    let answered = watch.run(move |watch| {
        let problem = args.assumptions.problem(&args.net, &args.input)?;
        let word = args.word.word(problem.net())?;
        let mut options = watch.finish_reading();
        args.counter.apply(&mut options);
        args.ceiling.apply(&mut options);
        let result =
            ocnet::accepts(&problem, &word, &options).map_err(|error| Failure::about(&name_of(&args.net), error))?;
        Ok((word, result))
    })?;
    match answered {
        Ok((word, mut result)) => {
            result.seconds.read = watch.seconds().0;
            if as_json {
                print_json(&result)?
            } else {
                print(text::acceptance(&word, &result))?
            }
            return Ok(result.answer.into());
        }
        Err(why) if as_json => {
            print_json(&serde_json::json!({"question": "accepts", "answer": "unknown", "stopped": why}))?
        }
        Err(why) => print(format!("unknown: {}.\n", text::stopped(why)))?,
    }
    Ok(Status::Unknown)
}
