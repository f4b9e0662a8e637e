//! `ocn verify`.

use std::path::PathBuf;

use ocnet::formats::text::printable;
use ocnet::{Certificate, text};
use serde_json::json;

use crate::assumptions::Assumptions;
use crate::input::{Input, name_of, text_of};
use crate::limits::Limits;
use crate::output::{print, print_json};
use crate::status::{Failure, Outcome, Status};
use crate::watchdog::Watch;

#[derive(clap::Args)]
pub struct Args {
    /// The net's file, or - for standard input
    net: PathBuf,
    /// A file that --certificate wrote
    certificate: PathBuf,
    #[command(flatten)]
    assumptions: Assumptions,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
}

pub fn run(args: Args) -> Outcome {
    let as_json = args.json;
    let checked = Watch::new(args.limits.timeout_or(None), 1, args.limits.memory).run(move |watch| {
        let problem = args.assumptions.problem(&args.net, &args.input)?;
        let certificate = Certificate::from_json(&text_of(&args.certificate)?);
        let certificate = certificate.map_err(|error| Failure::about(&name_of(&args.certificate), error))?;
        watch.finish_reading();
        Ok(ocnet::verify(&problem, &certificate))
    })?;
    let (status, json, sentences) = match checked {
        Ok(Ok(claims)) => {
            let claims: Vec<_> = claims.iter().map(ToString::to_string).collect();
            let sentences = claims.iter().map(|claim| format!("valid: {}.\n", printable(claim))).collect();
            (Status::Yes, json!({"valid": true, "claims": claims}), sentences)
        }
        Ok(Err(refusal)) => {
            let reason = refusal.to_string();
            (Status::No, json!({"valid": false, "reason": reason}), format!("invalid: {}.\n", printable(&reason)))
        }
        Err(why) => {
            let sentence = format!("unknown: {} before the check was done.\n", text::stopped(why));
            (Status::Unknown, json!({"valid": null, "stopped": why}), sentence)
        }
    };
    if as_json {
        print_json(&json)?
    } else {
        print(sentences)?
    }
    Ok(status)
}
