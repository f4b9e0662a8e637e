//! `ocn gen`. PLACEHOLDER

use crate::output::Destination;
use crate::status::{Outcome, Status};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    output: Destination,
}

pub fn run(args: Args) -> Outcome {
    args.output.write("PLACEHOLDER\n", &[])?;
    Ok(Status::Yes)
}
