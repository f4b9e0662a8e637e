//! The `ocn` command. It reads arguments, calls `ocnet` and presents the result.

mod assumptions;
mod commands;
mod heap;
mod input;
mod limits;
mod logger;
mod output;
mod progress;
mod setting;
mod status;
mod stdio;
mod values;
mod watchdog;
mod word;

use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};
use commands::{accepts, batch, census, convert, draw, generate, info, manual, questions, verify};
use ocnet::Question;

const AFTER_HELP: &str = "\
Exit status: 0 yes, 1 no, 2 error, 3 unknown.

A net is a text file such as:
  initial: idle
  accepting: *
  counter: 2
  idle -> idle : work -1
  idle -> idle : rest +1";

/// Decides whether a one-counter net accepts every word, and which counter, bound or capacity that takes.
#[derive(Parser)]
#[command(name = "ocn", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Show on standard error which methods were tried, and for how long; -vv adds each search, -vvv each turn
    #[arg(short, long, global = true, action = clap::ArgAction::Count, help_heading = "Logging")]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    /// Classify each net and answer all three questions
    Check(questions::Check),
    /// Is every word accepted?
    Universal(questions::Universal),
    /// Does some initial counter make the net universal, and which is the least?
    MinCounter(questions::MinCounter),
    /// Does some bound, at which a run dies, keep the net universal, and which is the least?
    MinBound(questions::MinCeiling),
    /// How large must a store be, if it starts full and loses what does not fit?
    MinCapacity(questions::MinCeiling),
    /// Is this word accepted, and by which run?
    Accepts(accepts::Args),
    /// Show a net's size, class, pump and stable states, and the paper's complexities
    Info(info::Args),
    /// Does a certificate prove its claim about a net?
    Verify(verify::Args),
    /// Write a net in another format
    Convert(convert::Args),
    /// Draw a net, or the counters of its runs on a word
    Draw(draw::Args),
    /// Write a net of a chosen family
    Gen(generate::Args),
    /// Answer the questions for each net in a file of JSON Lines
    Batch(batch::Args),
    /// Settle a whole family of nets, and count the answers
    Census(census::Args),
    /// Print the completion script for a shell
    Completions(manual::Completions),
    /// Print the manual page
    Man(manual::Man),
}

/// For an option of another command, says which commands have it.
fn with_owners(mut error: clap::Error) -> clap::Error {
    let given = error.get(ContextKind::InvalidArg).filter(|_| error.kind() == ErrorKind::UnknownArgument);
    let Some(given) = given.map(ToString::to_string) else { return error };
    let has_it = |command: &&clap::Command| {
        command.get_arguments().any(|arg| arg.get_long().is_some_and(|long| given.strip_prefix("--") == Some(long)))
    };
    let owners: Vec<_> = Cli::command().get_subcommands().filter(has_it).map(ToString::to_string).collect();
    if !owners.is_empty() {
        let tip = format!("{given} is an option of {}", owners.join(", "));
        error.remove(ContextKind::SuggestedArg);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

fn main() -> ExitCode {
    heap::keep_freed_memory();
    let cli = Cli::try_parse().unwrap_or_else(|error| with_owners(error).exit());
    logger::start(cli.verbose);
    status::exit_code(match cli.command {
        Command::Check(args) => args.run(),
        Command::Universal(args) => args.run(),
        Command::MinCounter(args) => args.run(),
        Command::MinBound(args) => args.run(Question::MinBound),
        Command::MinCapacity(args) => args.run(Question::MinCapacity),
        Command::Verify(args) => verify::run(args),
        Command::Accepts(args) => accepts::run(args),
        Command::Info(args) => info::run(args),
        Command::Convert(args) => convert::run(args),
        Command::Batch(args) => batch::run(args),
        Command::Completions(args) => args.run(Cli::command()),
        Command::Man(args) => args.run(Cli::command()),
        Command::Draw(args) => draw::run(args),
        Command::Gen(args) => generate::run(args),
        Command::Census(args) => census::run(args),
    })
}
