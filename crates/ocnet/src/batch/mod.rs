//! Sweeps over JSON Lines: one net a line in, one result a line out.
//!
//! [`Job::answer`] is all that happens to a line, so every front end gives the same results.

mod entry;
mod lines;
mod resume;
mod sweep;

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub use lines::{Line, Lines};
use ocnet_core::{Assumption, Net, Problem};
use ocnet_formats::text::{clip, printable_json};
use ocnet_formats::{Diagnostic, ReadOptions};
pub use resume::{ResumeError, resume};
use serde::Serialize;
use serde_json::value::RawValue;
pub use sweep::{SweepError, Tally, sweep};

use self::entry::{Entry, each, if_it_fits, miscased_keys};
use crate::error::Error;
use crate::options::Options;
use crate::verdict::{Class, Question, Stopped, Verdict};
use crate::work::budget::{Budget, Stop};
use crate::work::clock::Instant;
use crate::work::memory;

/// The work that a reader does between two looks at the limits.
const READING_WORK: usize = 1_000_000;

/// What to ask of every line.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Job {
    /// One question, or all three.
    pub question: Option<Question>,
    /// A line's own start and ceiling go before these. Each net has one thread.
    pub options: Options,
}

/// How a line fared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// Every question has its answer.
    Settled,
    /// A limit ended a question.
    Open(Stopped),
    /// The line is not a net, or the question cannot be asked of it.
    Bad,
}

/// The result of one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answered {
    /// One line of JSON, with no line end.
    pub json: String,
    /// How it fared.
    pub fate: Fate,
}

#[derive(Default, Serialize)]
struct Record {
    line: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<Box<RawValue>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    class: Option<Class>,
    #[serde(skip_serializing_if = "Option::is_none")]
    universal: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_counter: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_bound: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_capacity: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    digest: String,
}

/// A diagnostic in one line.
fn brief(diagnostic: &Diagnostic, key: &str) -> String {
    diagnostic.brief(&format!("\"{key}\""))
}

/// Why a line has no problem to solve.
enum Unread {
    Bad(String),
    Stopped(Stopped),
}

impl<T: Into<String>> From<T> for Unread {
    fn from(cause: T) -> Self {
        Self::Bad(cause.into())
    }
}

impl Record {
    /// A net is a string in any format, or an object in the JSON form.
    fn read(&mut self, raw: &RawValue, key: &str, budget: &RefCell<Budget>) -> Result<Net, Unread> {
        let text = serde_json::from_str::<String>(raw.get())
            .ok()
            .or_else(|| raw.get().starts_with('{').then(|| raw.get().into()));
        let text = text.ok_or_else(|| format!("\"{key}\" must be the text of a net, as a string"))?;
        let stop = Cell::new(None);
        let allows = |bytes| {
            let mut budget = budget.borrow_mut();
            budget.tick(READING_WORK).and_then(|()| budget.reserve(bytes)).map_err(|why| stop.set(Some(why))).is_ok()
        };
        let mut options = ReadOptions::default();
        options.is_environment = key == "assume";
        match (ocnet_formats::read_within(text.as_bytes(), None, &options, &allows), stop.get()) {
            (_, Some(Stop::Limit(why))) => Err(Unread::Stopped(why)),
            (Err(error), _) => Err(brief(&error, key).into()),
            (Ok(loaded), _) => {
                self.warnings.extend(loaded.warnings.iter().map(|warning| brief(warning, key)));
                Ok(loaded.net)
            }
        }
    }

    fn problem(&mut self, entry: &Entry<'_>, options: &Options) -> Result<Problem, Unread> {
        let budget = RefCell::new(Budget::new(options));
        let net = self.read(entry.net.ok_or("the line has no \"net\"")?, "net", &budget)?;
        let mut assumptions = Vec::new();
        for environment in each(entry.assume) {
            assumptions.push(self.read(environment, "assume", &budget)?.into());
        }
        let kinds = [
            ("assume_regex", entry.assume_regex, Assumption::Regex as fn(_) -> _),
            ("never", entry.never, Assumption::Never),
        ];
        for (key, value, kind) in kinds {
            let expression = |value| if_it_fits(value, key, "an expression in a string", &mut self.warnings);
            assumptions.extend(each(value).into_iter().filter_map(expression).map(kind));
        }
        let problem = Problem::assuming_all(net, assumptions).map_err(|error| error.to_string())?;
        self.warnings.extend(problem.warnings().iter().map(|warning| brief(&warning.into(), "assume")));
        Ok(problem)
    }

    fn verdicts(&mut self) -> impl Iterator<Item = &mut Verdict> {
        [&mut self.universal, &mut self.min_counter, &mut self.min_bound, &mut self.min_capacity].into_iter().flatten()
    }

    fn add(&mut self, verdict: Verdict) {
        let place = match verdict.question {
            Question::Universal => &mut self.universal,
            Question::MinCounter => &mut self.min_counter,
            Question::MinBound => &mut self.min_bound,
            Question::MinCapacity => &mut self.min_capacity,
        };
        *place = Some(verdict);
    }
}

impl Job {
    /// The result for the line `number`, counted from 1, whose text is `line`.
    pub fn answer(&self, number: u64, line: &[u8]) -> Answered {
        let mut record = Record { line: number, digest: self.digest(line), ..Record::default() };
        let filled = catch_unwind(AssertUnwindSafe(|| self.fill(line, &mut record)));
        record.error = filled.unwrap_or_else(|_| Err("internal fault, please report it with the net".into())).err();
        let stops = record.verdicts().filter_map(|verdict| verdict.stopped);
        let worst = stops.max_by_key(|&stop| (stop == Stopped::Interrupted, stop == Stopped::Memory));
        let fate = if record.error.is_some() { Fate::Bad } else { worst.map_or(Fate::Settled, Fate::Open) };
        Answered { json: printable_json(serde_json::to_string(&record).expect("a result is JSON")), fate }
    }

    /// FNV-1a of the line and of what is asked, by which a later run knows its own results. Limits
    /// are left out, so that it may raise them. Files hold these digests: this must never change.
    fn digest(&self, line: &[u8]) -> String {
        let shown = |value: Option<String>| value.unwrap_or_default();
        let [counter, bound] =
            [self.options.counter, self.options.bound].map(|value| shown(value.map(|v| v.to_string())));
        let mut asked =
            format!("{},{counter},{bound},{};", shown(self.question.map(|q| q.to_string())), self.options.shortest);
        let Options { capacity, full, online, each_state, .. } = self.options;
        if capacity.is_some() || full || online {
            asked += &format!("{},{full},{online},{each_state};", shown(capacity.map(|value| value.to_string())));
        }
        let bytes = asked.as_bytes().iter().chain(line.trim_ascii());
        format!(
            "{:016x}",
            bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
        )
    }

    fn fill(&self, line: &[u8], record: &mut Record) -> Result<(), String> {
        let began = Instant::now();
        if line.len() > lines::MAX_BYTES {
            return Err(format!("the line is longer than the limit of {} MiB", lines::MAX_BYTES >> 20));
        }
        let mut guesses = Vec::new();
        let text = ocnet_formats::decode(line, &mut guesses).map_err(|error| error.message().to_owned())?;
        record.warnings.extend(guesses.iter().map(|guess| guess.message().to_owned()));
        if !text.trim_start().starts_with('{') {
            let fix = r#"a batch has one object a line, such as {"net": "..."}"#;
            return Err(format!("`{}` is not a JSON object; {fix}", clip(text.trim(), 40)));
        }
        let tidied;
        let (entry, folds_case) = match serde_json::from_str::<Entry<'_>>(&text) {
            Ok(entry) if entry.net.is_some() => (entry, false),
            _ => {
                tidied = ocnet_formats::tidy_json(&text);
                let entry = serde_json::from_str(&tidied).map_err(|error| {
                    let cause = ocnet_formats::malformed_json(&tidied, &error);
                    format!("bad JSON at column {} of `{}`: {}", error.column(), clip(text.trim(), 40), cause.message())
                })?;
                (entry, true)
            }
        };
        record.warnings.extend(miscased_keys(&text).into_iter().map(|(key, known)| match folds_case {
            true => format!("the key \"{key}\" is read as \"{known}\""),
            false => format!("the key \"{key}\" is ignored; for it to count, write \"{known}\""),
        }));
        // Raw JSON may have line ends between its tokens.
        record.id = entry.id.and_then(|id| RawValue::from_string(id.get().replace(['\r', '\n'], " ")).ok());
        let mut options = entry.options(&self.options, &mut record.warnings)?;
        let held = options.memory.map(|_| memory::resident());
        let problem = record.problem(&entry, &options);
        let read = began.elapsed();
        match problem {
            Ok(problem) => {
                // What reading took comes out of the limits.
                let questions = if self.question.is_some() { 1 } else { 3 };
                options.timeout = options.timeout.map(|timeout| timeout.saturating_sub(read / questions));
                options.memory = (options.memory.zip(held))
                    .map(|(limit, held)| limit.saturating_sub(memory::resident().saturating_sub(held)));
                self.ask(&problem, &options, record).map_err(|error| error.to_string())?
            }
            Err(Unread::Stopped(why)) => self.leave_open(why, &options, record),
            Err(Unread::Bad(cause)) => return Err(cause),
        }
        record.verdicts().for_each(|verdict| verdict.seconds.read = read.as_secs_f64());
        Ok(())
    }

    fn leave_open(&self, why: Stopped, options: &Options, record: &mut Record) {
        record.class = self.question.is_none().then(Class::default);
        let questions = self.question.map_or(Question::of_check(None, options).to_vec(), |question| vec![question]);
        questions.into_iter().for_each(|question| record.add(Verdict::unbegun(question, options, why)));
    }

    fn ask(&self, problem: &Problem, options: &Options, record: &mut Record) -> Result<(), Error> {
        match self.question {
            Some(question) => record.add(question.ask(problem, options)?),
            None => {
                let report = crate::ask::check(problem, options)?;
                record.class = Some(report.class.clone());
                report.into_verdicts().into_iter().for_each(|verdict| record.add(verdict));
            }
        }
        Ok(())
    }
}
