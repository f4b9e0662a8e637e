//! `ocn draw`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ocnet::draw::{Format, Parts, Picture};
use ocnet::formats::Written;
use ocnet::{Question, text};

use super::batch::question_parser;
use crate::assumptions::Assumptions;
use crate::input::{Input, name_of};
use crate::limits::{DEFAULT_TIMEOUT, Limits};
use crate::output::Destination;
use crate::setting::{Ceiling, Counter};
use crate::status::{Failure, Outcome, Status};
use crate::stdio::{note, warn};
use crate::watchdog::Watch;
use crate::word::WordArgs;

#[derive(clap::Args, Clone)]
pub struct Args {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    word: WordArgs,
    /// Answer this question, and show the word or the cycles behind the answer
    #[arg(long, visible_alias = "highlight", value_name = "NAME", value_parser = question_parser())]
    #[arg(conflicts_with_all = ["letters", "word"])]
    question: Option<Question>,
    /// Show a shortest rejected word
    #[arg(long, requires = "question")]
    shortest: bool,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    ceiling: Ceiling,
    #[command(flatten)]
    assumptions: Assumptions,
    #[command(flatten)]
    output: Destination,
    /// The format to write [default: that of the output's extension, or else svg]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    to: Option<Format>,
    /// Draw this part alone, with no caption
    #[arg(long, value_name = "PART")]
    only: Option<Part>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Part {
    Net,
    Plot,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(["svg", "dot", "tikz"]).try_map(|name| name.parse::<Format>())
}

pub fn run(args: Args) -> Outcome {
    args.refuse_idle_options()?;
    let (format, job) = (args.format()?, args.clone());
    // The question has the whole timeout, and drawing as much again.
    let watch = Watch::new(args.limits.timeout_or(Some(DEFAULT_TIMEOUT)), 2, args.limits.memory);
    let Some((written, status)) = watch.run_or_report(move |watch| job.draw(format, watch))? else {
        return Ok(Status::Unknown);
    };
    let Some(written) = written else { return Ok(status) };
    warn(&written.warnings);
    let inputs = [Some(args.net.as_path()), args.word.file()].into_iter().chain(args.assumptions.files().map(Some));
    args.output.write(written.text, &inputs.into_iter().flatten().collect::<Vec<_>>()).map(|()| status)
}

impl Args {
    fn refuse_idle_options(&self) -> Outcome<()> {
        let question = self.question;
        if self.ceiling.bound.is_some() && question.is_some_and(|question| question != Question::Universal) {
            return Err(Failure::new("--bound has no part in this picture", "give a word, or --question universal"));
        }
        if !self.assumptions.is_empty() && question.is_none() {
            return Err(Failure::new("--assume has no part in this picture", "add --question"));
        }
        if self.ceiling.store.capacity.is_some() && matches!(question, Some(Question::MinBound | Question::MinCapacity))
        {
            return Err(Failure::new("--capacity has no part in this question", "leave it out"));
        }
        Ok(())
    }

    /// SVG under the name of a PDF or a PNG would only fail later.
    fn format(&self) -> Outcome<Format> {
        match (self.to, self.output.output.as_deref().filter(|path| path.extension().is_some())) {
            (Some(format), _) => Ok(format),
            (None, None) => Ok(Format::Svg),
            (None, Some(path)) => match path.extension().unwrap_or_default().to_string_lossy().parse::<Format>() {
                Err(error) if error.fix().is_some() => Err(error.in_file(Some(&name_of(path))).into()),
                parsed => parsed.map_err(|_| {
                    let cause = format!("the extension of {} is that of no drawing", name_of(path));
                    Failure::new(cause, "use .svg, .dot or .tex, or name the format with --to")
                }),
            },
        }
    }

    fn draw(&self, format: Format, watch: &Watch) -> Outcome<(Option<Written>, Status)> {
        let problem = self.assumptions.problem(&self.net, &self.input)?;
        let (word, name) = (self.word.word(problem.net())?, name_of(&self.net));
        let mut options = watch.finish_reading();
        self.counter.apply(&mut options);
        self.ceiling.apply(&mut options);
        options.shortest = self.shortest;
        let mut stopped = None;
        let picture = match self.question {
            Some(question) => question.ask(&problem, &options).and_then(|verdict| {
                stopped = verdict.stopped;
                Picture::of_verdict(&problem, &verdict, &options)
            }),
            None if self.word.is_given() => Picture::of_word(&problem, &word, &options),
            None => Picture::of_net_under(problem.net(), &options),
        };
        let picture = picture.map_err(|error| Failure::about(&name, error))?;
        if watch.monitor.is_interrupted() {
            return Ok((None, Status::Unknown));
        }
        stopped.into_iter().for_each(|why| note("warning", format!("{}, so no word is shown", text::stopped(why))));
        let parts = self.only.map_or(Parts::All, |part| if let Part::Net = part { Parts::Net } else { Parts::Plot });
        let written = picture.draw(format, parts).map_err(|error| error.in_file(Some(&name)))?;
        Ok((Some(written), if stopped.is_some() { Status::Unknown } else { Status::Yes }))
    }
}
