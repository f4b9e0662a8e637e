//! `ocn check`, `universal`, `min-counter` and `min-bound`.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ocnet::{Answer, Certificate, Class, Method, Options, Problem, Question, Stopped, Verdict, text};

use crate::assumptions::Assumptions;
use crate::input::{Input, name_of};
use crate::limits::{DEFAULT_TIMEOUT, Limits};
use crate::output::{self, print, print_json};
use crate::setting::{Ceiling, Counter};
use crate::status::{Failure, Outcome, Status};
use crate::stdio::note;
use crate::values;
use crate::watchdog::Watch;

pub const ALL: &[Question] = &[Question::Universal, Question::MinCounter, Question::MinBound];

pub fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name())).try_map(|name| name.parse::<Method>())
}

/// The options of every question.
#[derive(clap::Args, Clone)]
struct Shared {
    #[command(flatten)]
    assumptions: Assumptions,
    /// Print one line of JSON for each net
    #[arg(long)]
    json: bool,
    /// Write the evidence to this file, for `ocn verify`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// The method to use
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = method_parser())]
    method: Method,
    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = values::threads)]
    threads: Option<usize>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
}

#[derive(clap::Args)]
pub struct Check {
    /// The nets' files, or - for standard input
    #[arg(value_name = "NET", required = true)]
    nets: Vec<PathBuf>,
    #[command(flatten)]
    counter: Counter,
    /// Give a shortest rejected word
    #[arg(long)]
    shortest: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct Universal {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    ceiling: Ceiling,
    /// Give a shortest rejected word
    #[arg(long)]
    shortest: bool,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct MinCounter {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    shared: Shared,
}

#[derive(clap::Args)]
pub struct MinBound {
    /// The net's file, or - for standard input
    net: PathBuf,
    #[command(flatten)]
    counter: Counter,
    #[command(flatten)]
    shared: Shared,
}

impl Check {
    /// A bad file does not keep the others from their answers.
    pub fn run(self) -> Outcome {
        if self.nets.len() > 1 && self.shared.certificate.is_some() {
            return Err(Failure::new("a certificate is about one net", "check one net at a time with --certificate"));
        }
        let request =
            Request { counter: self.counter.number(), shortest: self.shortest, ..Request::new(ALL, self.shared) };
        let (mut failed, mut open) = (false, false);
        for (index, net) in self.nets.iter().enumerate() {
            if index > 0 && !request.shared.json {
                print("\n")?;
            }
            match request.answer(net, index + 1 == self.nets.len()) {
                Ok(verdicts) => open |= verdicts.iter().any(|v| v.answer == Answer::Unknown || v.stopped.is_some()),
                Err(Failure::Message(message)) => {
                    note("error", &message);
                    if request.shared.json && self.nets.len() > 1 {
                        print_json(&serde_json::json!({"file": net.to_string_lossy(), "error": message}))?;
                    }
                    failed = true;
                }
                Err(closed) => return Err(closed),
            }
        }
        Ok(match (failed, open) {
            (true, _) => Status::Error,
            (false, true) => Status::Unknown,
            (false, false) => Status::Yes,
        })
    }
}

impl Universal {
    pub fn run(self) -> Outcome {
        let (counter, bound, shortest) = (self.counter.number(), self.ceiling.bound, self.shortest);
        Request { counter, bound, shortest, ..Request::new(&[Question::Universal], self.shared) }.run(&self.net)
    }
}

impl MinCounter {
    pub fn run(self) -> Outcome {
        Request::new(&[Question::MinCounter], self.shared).run(&self.net)
    }
}

impl MinBound {
    pub fn run(self) -> Outcome {
        Request { counter: self.counter.number(), ..Request::new(&[Question::MinBound], self.shared) }.run(&self.net)
    }
}

#[derive(Clone)]
struct Request {
    questions: &'static [Question],
    counter: Option<u128>,
    bound: Option<u128>,
    shortest: bool,
    shared: Shared,
}

/// What came of a request. There is no problem if the watchdog gave up on the work.
struct Answers {
    problem: Option<Problem>,
    class: Class,
    verdicts: Vec<Verdict>,
    certificate: Option<Certificate>,
}

#[derive(serde::Serialize)]
struct CheckJson<'a> {
    class: &'a Class,
    universal: &'a Verdict,
    min_counter: &'a Verdict,
    min_bound: &'a Verdict,
    file: &'a str,
}

impl Request {
    fn new(questions: &'static [Question], shared: Shared) -> Self {
        Self { questions, counter: None, bound: None, shortest: false, shared }
    }

    fn run(&self, net: &Path) -> Outcome {
        Ok(self.answer(net, true)?[0].answer.into())
    }

    /// Answers the questions about one net, and prints the answers.
    fn answer(&self, net: &Path, is_last: bool) -> Outcome<Vec<Verdict>> {
        let shared = &self.shared;
        if let Some(path) = &shared.certificate {
            protect_certificate(path, net, &shared.assumptions)?;
        }
        let timeout = shared.limits.timeout_or(Some(DEFAULT_TIMEOUT));
        let watch = Watch::new(timeout, self.questions.len() as u32, shared.limits.memory);
        let (request, path) = (self.clone(), net.to_owned());
        let mut answers =
            watch.run(move |watch| request.solve(&path, watch))?.unwrap_or_else(|why| self.so_far(&watch, why));
        let read = watch.seconds().0;
        answers.verdicts.iter_mut().for_each(|verdict| verdict.seconds.read = read);
        // The certificate comes first, so that a closed pipe does not lose it.
        let saved = match (&shared.certificate, &answers.certificate) {
            (Some(path), Some(certificate)) => output::save(path, certificate.to_json() + "\n"),
            (Some(_), None) => {
                note("warning", "no certificate is written, because nothing was proved in time");
                Ok(())
            }
            (None, _) => Ok(()),
        };
        match (shared.json, &answers.verdicts[..]) {
            (true, [universal, min_counter, min_bound]) => {
                let (class, file) = (&answers.class, &*net.to_string_lossy());
                print_json(&CheckJson { class, universal, min_counter, min_bound, file })?;
            }
            (true, verdicts) => print_json(&verdicts[0])?,
            (false, verdicts) => {
                let environment = shared.assumptions.describe();
                let (name, problem) = (name_of(net), answers.problem.as_ref());
                let subject = text::Subject { name, environment, problem, room: watch.room() };
                print(text::answers(&subject, (verdicts.len() > 1).then_some(&answers.class), verdicts))?;
            }
        }
        if is_last {
            // The system frees a large net faster than we could.
            std::mem::forget((answers.problem, answers.certificate));
        } else {
            watch.wind_down();
        }
        saved.map(|()| answers.verdicts)
    }

    fn solve(&self, net: &Path, watch: &Watch) -> Outcome<Answers> {
        let problem = self.shared.assumptions.problem(net, &self.shared.input)?;
        let mut options: Options = watch.finish_reading();
        (options.counter, options.bound, options.shortest) = (self.counter, self.bound, self.shortest);
        (options.method, options.threads) = (self.shared.method, self.shared.threads);
        options.certify = self.shared.certificate.is_some();
        let about_net = |error| Failure::about(&name_of(net), error);
        let ask = match self.questions {
            [Question::Universal] => ocnet::universal,
            [Question::MinCounter] => ocnet::min_counter,
            [Question::MinBound] => ocnet::min_bound,
            _ => {
                let report = ocnet::check(&problem, &options).map_err(about_net)?;
                let verdicts = vec![report.universal, report.min_counter, report.min_bound];
                return Ok(Answers {
                    problem: Some(problem),
                    class: report.class,
                    verdicts,
                    certificate: report.certificate,
                });
            }
        };
        let mut verdict = ask(&problem, &options).map_err(about_net)?;
        let certificate = verdict.certificate.take();
        Ok(Answers { problem: Some(problem), class: Class::default(), verdicts: vec![verdict], certificate })
    }

    /// What was known when the watchdog gave up.
    fn so_far(&self, watch: &Watch, why: Stopped) -> Answers {
        let (known, mut finished) = (watch.monitor.so_far(), watch.monitor.take_verdicts());
        let earlier: f64 = finished.iter().map(|verdict| verdict.seconds.solve).sum();
        let verdict = |&question| {
            if let Some(place) = finished.iter().position(|verdict| verdict.question == question) {
                return finished.remove(place);
            }
            let Some(mut verdict) = known.clone().filter(|known| known.question == question) else {
                return Verdict::unbegun(question, self.counter, self.bound, why);
            };
            (verdict.stopped, verdict.seconds.solve) = (Some(why), (watch.seconds().1 - earlier).max(0.0));
            verdict
        };
        let verdicts = self.questions.iter().map(verdict).collect();
        Answers { problem: None, class: Class::default(), verdicts, certificate: None }
    }
}

/// `--certificate a.ocn b.ocn` must not cost the user `a.ocn`, nor a mistyped folder a night's search.
fn protect_certificate(path: &Path, net: &Path, assumptions: &Assumptions) -> Outcome<()> {
    output::protect(path, &assumptions.files().chain([net]).collect::<Vec<_>>())?;
    if path.is_dir() || path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
        let cause = format!("cannot write the certificate {}", path.display());
        return Err(Failure::new(cause, "name a file in a folder that exists"));
    }
    let mut start = Vec::new();
    if path.is_file() {
        let _ = std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
    }
    let named_as_net =
        ocnet::formats::Format::from_path(path).is_some_and(|format| format != ocnet::formats::Format::Json);
    let start = String::from_utf8_lossy(&start);
    if !start.is_empty() && !start.contains("ocnet-certificate") && (named_as_net || start.contains("\"initial\"")) {
        let cause = format!("{} looks like a net, so no certificate is written over it", path.display());
        return Err(Failure::new(cause, "name the certificate's own file after --certificate"));
    }
    Ok(())
}
