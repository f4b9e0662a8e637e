//! `ocn batch`.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, BufReader, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ocnet::batch::{self, Job, Lines, Tally};
use ocnet::{Method, Question};

use super::request::method_parser;
use crate::input::name_of;
use crate::limits::{DEFAULT_TIMEOUT, Limits};
use crate::output::{self, cannot_write};
use crate::setting::{Ceiling, Counter};
use crate::status::{Failure, Outcome, Status};
use crate::stdio::{is_stdin, note};
use crate::{progress, values};

#[derive(clap::Args)]
pub struct Args {
    /// JSON Lines, each with the text of a net under "net", or - for standard input
    file: PathBuf,
    /// Write the results here. If the file holds the results of an earlier run, go on after them
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Go on after the results in the output file, as is done by default
    #[arg(long, requires = "output")]
    resume: bool,
    /// Discard the results in the output file, and start again
    #[arg(long, requires = "output", conflicts_with = "resume")]
    restart: bool,
    /// Ask only this question [default: all three]
    #[arg(long, value_name = "NAME", value_parser = question_parser())]
    question: Option<Question>,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    ceiling: Ceiling,
    /// Ask of controllers, which choose each transition before they see the next letter
    #[arg(long)]
    online: bool,
    /// With --online, give the least counter from each state
    #[arg(long, requires = "online")]
    each_state: bool,
    /// Give shortest rejected words
    #[arg(long)]
    shortest: bool,
    /// The method to use
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = method_parser())]
    method: Method,
    /// How many nets to work on at once [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,
    /// Taken for the sake of scripts: the results are always JSON
    #[arg(long, hide = true)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

pub fn question_parser() -> impl TypedValueParser<Value = Question> {
    let named = |name: String| {
        Question::ALL.iter().copied().find(|question| question.to_string() == name).ok_or("no such question")
    };
    PossibleValuesParser::new(["universal", "min-counter", "min-bound", "min-capacity"]).try_map(named)
}

pub fn run(args: Args) -> Outcome {
    let mut job = Job::default();
    job.question = args.question;
    let options = &mut job.options;
    args.counter.apply(options);
    args.ceiling.apply(options);
    (options.shortest, options.online, options.each_state) = (args.shortest, args.online, args.each_state);
    (options.timeout, options.memory) = (args.limits.timeout_or(Some(DEFAULT_TIMEOUT)), args.limits.memory);
    (options.method, options.threads) = (args.method, args.threads);
    let unreadable = |error| Failure::about(&name_of(&args.file), format!("cannot read the file: {error}"));
    let input: Box<dyn Read + Send> = if is_stdin(&args.file) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(&args.file).map_err(unreadable)?)
    };
    let mut lines = Lines::new(BufReader::new(input)).map_err(unreadable)?;
    let mut tally = Tally::default();
    let path = args.output.as_deref().filter(|path| !is_stdin(path));
    let results: Box<dyn Write + Send> = match path {
        None => Box::new(io::stdout()),
        Some(path) if path.exists() && !path.is_file() => Box::new(File::create(path).map_err(cannot_write)?),
        Some(path) => Box::new(open_results(path, &args, &job, &mut lines, &mut tally)?),
    };
    let shows_progress = path.is_some() || !io::stdout().is_terminal();
    let swept = batch::sweep(&job, lines, results, tally, &mut |tally| {
        if shows_progress {
            progress::show(&tally.to_string());
        }
    });
    progress::clear();
    let tally = swept.map_err(|error| match error {
        batch::SweepError::Read(error) => unreadable(error),
        batch::SweepError::Write(error) => cannot_write(error),
    })?;
    if let Some(line) = tally.first_bad {
        note("error", format!("{}: {tally}; the first is line {line}, and its result says why", name_of(&args.file)));
        return Ok(Status::Error);
    }
    if io::stderr().is_terminal() {
        note("done", tally);
    }
    Ok(if tally.open == 0 { Status::Yes } else { Status::Unknown })
}

/// Opens the results for appending, with `lines` and `tally` moved past those that are there.
fn open_results(
    path: &Path,
    args: &Args,
    job: &Job,
    lines: &mut Lines<impl io::BufRead>,
    tally: &mut Tally,
) -> Outcome<File> {
    output::protect(path, &[&args.file])?;
    output::survive_file_size_limit();
    let unwritable = |error| Failure::about(&name_of(path), format!("cannot write the file: {error}"));
    let mut file =
        OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path).map_err(unwritable)?;
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(Failure::new(format!("another run is writing {}", name_of(path)), "wait for it, or stop it"));
    }
    let mut kept = 0;
    if !args.restart {
        kept = batch::resume(job, lines, BufReader::new(&file), tally).map_err(|error| {
            let cause = format!("cannot go on with {}: {error}", name_of(path));
            Failure::new(cause, "name another file, or pass --restart to overwrite this one")
        })?;
    }
    if tally.lines() > 0 {
        note(
            "note",
            format!("{} has the results of {} lines, so the run goes on after them", name_of(path), tally.lines()),
        );
    }
    file.set_len(kept).and_then(|()| file.seek(SeekFrom::End(0))).map_err(unwritable)?;
    Ok(file)
}
