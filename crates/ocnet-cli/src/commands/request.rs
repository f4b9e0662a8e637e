//! One net's questions on their way from the command line to the page.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ocnet::formats::{self, Format};
use ocnet::{Certificate, Class, Method, Options, Problem, Question, Stopped, Verdict, text};
use serde::ser::SerializeMap;

use crate::assumptions::Assumptions;
use crate::input::{Input, name_of};
use crate::limits::{DEFAULT_TIMEOUT, Limits};
use crate::output::{self, print, print_json};
use crate::status::{Failure, Outcome};
use crate::stdio::{note, warn};
use crate::values;
use crate::watchdog::Watch;

pub fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|method| method.name())).try_map(|name| name.parse::<Method>())
}

/// The options of every question.
#[derive(clap::Args, Clone)]
pub struct Shared {
    #[command(flatten)]
    assumptions: Assumptions,
    /// Ask of a controller, which chooses each transition before it sees the next letter
    #[arg(long)]
    online: bool,
    /// With --online, write the controller to this file, as a deterministic net
    #[arg(long, value_name = "FILE", requires = "online")]
    controller: Option<PathBuf>,
    /// Print one line of JSON for each net
    #[arg(long)]
    pub json: bool,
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

impl Shared {
    pub fn writes_files(&self) -> bool {
        self.certificate.is_some() || self.controller.is_some()
    }

    /// A mistyped name must not cost the user an input, nor a mistyped folder a night's search.
    fn protect_outputs(&self, net: &Path) -> Outcome<()> {
        if self.certificate.is_some() && self.certificate == self.controller {
            return Err(Failure::new("the certificate and the controller have one file", "name a file for each"));
        }
        for (what, path) in [("certificate", &self.certificate), ("controller", &self.controller)] {
            let Some(path) = path else { continue };
            output::protect(path, &self.assumptions.files().chain([net]).collect::<Vec<_>>())?;
            if path.is_dir() || path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
                let cause = format!("cannot write the {what} {}", path.display());
                return Err(Failure::new(cause, "name a file in a folder that exists"));
            }
        }
        self.certificate.as_deref().map_or(Ok(()), protect_certificate)
    }
}

#[derive(Clone)]
pub struct Request {
    /// `None` is `check`.
    pub question: Option<Question>,
    /// What the command has beyond the shared options.
    pub options: Options,
    pub shared: Shared,
}

/// What came of a request. There is no problem if the watchdog gave up on the work.
struct Answers {
    problem: Option<Problem>,
    class: Class,
    verdicts: Vec<Verdict>,
    certificate: Option<Certificate>,
}

struct CheckJson<'a> {
    answers: &'a Answers,
    file: &'a str,
}

impl serde::Serialize for CheckJson<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("class", &self.answers.class)?;
        self.answers.verdicts.iter().try_for_each(|verdict| map.serialize_entry(verdict.question.key(), verdict))?;
        map.serialize_entry("file", self.file)?;
        map.end()
    }
}

impl Request {
    pub fn run(&self, net: &Path) -> Outcome {
        Ok(self.answer(net, true)?[0].answer.into())
    }

    /// Answers the questions about one net, and prints the answers.
    pub fn answer(&self, net: &Path, is_last: bool) -> Outcome<Vec<Verdict>> {
        let shared = &self.shared;
        shared.protect_outputs(net)?;
        let timeout = shared.limits.timeout_or(Some(DEFAULT_TIMEOUT));
        let watch = Watch::new(timeout, if self.question.is_some() { 1 } else { 3 }, shared.limits.memory);
        // Which questions `check` asks is known once the net has been read.
        let of_check = Arc::new(OnceLock::new());
        let (request, path, told) = (self.clone(), net.to_owned(), of_check.clone());
        let solved = watch.run(move |watch| request.solve(&path, watch, &told))?;
        let mut answers = solved.unwrap_or_else(|why| self.so_far(&watch, of_check.get().copied(), why));
        let read = watch.seconds().0;
        answers.verdicts.iter_mut().for_each(|verdict| verdict.seconds.read = read);
        // The files come first, so that a closed pipe does not lose them.
        let saved = self.save_certificate(&answers).and(self.save_controller(&answers));
        match (shared.json, self.question) {
            (true, None) => print_json(&CheckJson { answers: &answers, file: &net.to_string_lossy() })?,
            (true, Some(_)) => print_json(&answers.verdicts[0])?,
            (false, question) => {
                let environment = shared.assumptions.describe();
                let (name, problem) = (name_of(net), answers.problem.as_ref());
                let subject = text::Subject { name, environment, problem, room: watch.room() };
                print(text::answers(&subject, question.is_none().then_some(&answers.class), &answers.verdicts))?;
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

    fn save_certificate(&self, answers: &Answers) -> Outcome<()> {
        match (&self.shared.certificate, &answers.certificate) {
            (Some(path), Some(certificate)) => output::save(path, certificate.to_json() + "\n")?,
            (Some(_), None) => note("warning", "no certificate is written, because nothing was proved in time"),
            (None, _) => {}
        }
        Ok(())
    }

    /// Of the three answers of `check`, the first `yes` gives the controller.
    fn save_controller(&self, answers: &Answers) -> Outcome<()> {
        let Some(path) = &self.shared.controller else { return Ok(()) };
        let controller = answers.verdicts.iter().find_map(|verdict| verdict.controller.as_ref());
        let Some((controller, problem)) = controller.zip(answers.problem.as_ref()) else {
            note("warning", "no controller is written, because none was found");
            return Ok(());
        };
        let written = formats::write(&controller.to_net(problem.net()), Format::from_path(path).unwrap_or(Format::Ocn));
        let written = written.map_err(|error| error.in_file(Some(&name_of(path))))?;
        warn(&written.warnings);
        output::save(path, written.text)
    }

    fn options(&self) -> Options {
        let Shared { online, method, threads, ref certificate, .. } = self.shared;
        self.options
            .clone()
            .with_online(online)
            .with_method(method)
            .with_threads(threads)
            .with_certify(certificate.is_some())
    }

    fn solve(&self, net: &Path, watch: &Watch, of_check: &OnceLock<[Question; 3]>) -> Outcome<Answers> {
        let problem = self.shared.assumptions.problem(net, &self.shared.input)?;
        let Options { timeout, memory, monitor, .. } = watch.finish_reading();
        let options = self.options().with_timeout(timeout).with_memory(memory).with_monitor(monitor);
        let about_net = |error| Failure::about(&name_of(net), error);
        let (class, certificate, verdicts) = match self.question {
            Some(question) => {
                let mut verdict = question.ask(&problem, &options).map_err(about_net)?;
                (Class::default(), verdict.certificate.take(), vec![verdict])
            }
            None => {
                of_check.get_or_init(|| Question::of_check(Some(problem.net()), &options));
                let mut report = ocnet::check(&problem, &options).map_err(about_net)?;
                (report.class.clone(), report.certificate.take(), report.into_verdicts().into())
            }
        };
        Ok(Answers { problem: Some(problem), class, verdicts, certificate })
    }

    /// What was known when the watchdog gave up.
    fn so_far(&self, watch: &Watch, of_check: Option<[Question; 3]>, why: Stopped) -> Answers {
        let (known, mut finished, options) = (watch.monitor.so_far(), watch.monitor.take_verdicts(), self.options());
        let earlier: f64 = finished.iter().map(|verdict| verdict.seconds.solve).sum();
        let verdict = |question| {
            if let Some(place) = finished.iter().position(|verdict| verdict.question == question) {
                return finished.remove(place);
            }
            let Some(mut verdict) = known.clone().filter(|known| known.question == question) else {
                return Verdict::unbegun(question, &options, why);
            };
            (verdict.stopped, verdict.seconds.solve) = (Some(why), (watch.seconds().1 - earlier).max(0.0));
            verdict
        };
        let of_check = of_check.unwrap_or(Question::of_check(None, &options));
        let verdicts =
            self.question.map_or(of_check.into(), |question| vec![question]).into_iter().map(verdict).collect();
        Answers { problem: None, class: Class::default(), verdicts, certificate: None }
    }
}

/// `--certificate a.ocn b.ocn` must not cost the user `a.ocn`.
fn protect_certificate(path: &Path) -> Outcome<()> {
    let mut start = Vec::new();
    if path.is_file() {
        let _ = std::fs::File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start));
    }
    let named_as_net = Format::from_path(path).is_some_and(|format| format != Format::Json);
    let start = String::from_utf8_lossy(&start);
    if !start.is_empty() && !start.contains("ocnet-certificate") && (named_as_net || start.contains("\"initial\"")) {
        let cause = format!("{} looks like a net, so no certificate is written over it", path.display());
        return Err(Failure::new(cause, "name the certificate's own file after --certificate"));
    }
    Ok(())
}
