//! Asking the questions, and what can be had from their answers.

use std::cell::RefCell;
use std::time::Duration;

use ocnet::draw::Picture;
use ocnet::text::{self, Subject};
use ocnet::{Certificate, Class, Controller, Monitor, Options, Problem, Question, Stopped, Verdict};
use serde::Serialize;

use crate::form::{Fields, Form, Note, Outcome};
use crate::host::{self, Kind};

/// The time between two reports on a search.
const REPORT_EVERY: Duration = Duration::from_millis(200);
/// The transitions of a controller that can be played against with no wait.
const MOST_RULES: usize = 500_000;

/// A problem with its answers.
pub struct Session {
    problem: Problem,
    options: Options,
    /// `None` is `check`.
    question: Option<Question>,
    class: Option<Class>,
    verdicts: Vec<Verdict>,
}

#[derive(Serialize)]
pub struct Answers {
    text: String,
    verdicts: Vec<Summary>,
}

#[derive(Serialize)]
struct Summary {
    question: Question,
    json: String,
    has_word: bool,
    controller: Option<Fields>,
}

#[derive(Serialize)]
pub struct Explained {
    drawing: String,
    /// The word in the drawing, and the fields under which it is rejected.
    rejected: Option<(String, Fields)>,
}

/// A search that is under way.
struct Watch {
    monitor: Monitor,
    has_environment: bool,
    finished: Vec<Verdict>,
    /// When it began, and when it was last reported.
    times: Option<(Duration, Duration)>,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

fn subject(problem: Option<&Problem>, has_environment: bool) -> Subject<'_> {
    Subject { name: "net".into(), environment: has_environment.then(|| "that it allows".into()), problem, room: None }
}

/// Tells the page what is known, now and then. The page can only stop a worker by ending it, and then shows that.
pub fn report_progress(now: Duration) {
    // It is taken out, so that a look at the clock in here does not report again.
    let Some(mut watch) = WATCH.take() else { return };
    let (began, reported) = watch.times.get_or_insert((now, now));
    if now >= *reported + REPORT_EVERY {
        *reported = now;
        watch.finished.extend(watch.monitor.take_verdicts());
        let is_open = |verdict: &Verdict| watch.finished.iter().all(|done| done.question != verdict.question);
        let mut current = watch.monitor.so_far().filter(is_open);
        let status = text::progress(false, current.as_ref(), now - *began);
        current.iter_mut().for_each(|verdict| verdict.stopped = Some(Stopped::Interrupted));
        let verdicts: Vec<_> = watch.finished.iter().cloned().chain(current).collect();
        let text = text::answers(&subject(None, watch.has_environment), None, &verdicts);
        host::send(Kind::Progress, &serde_json::json!({"status": status, "text": text}).to_string());
    }
    WATCH.set(Some(watch));
}

impl Session {
    pub fn new(form: Form) -> Outcome<Self> {
        let question = Question::ALL.iter().copied().find(|question| question.to_string() == form.question);
        let (problem, options) = (form.problem()?, form.options()?);
        let mut session = Self { problem, options, question, class: None, verdicts: Vec::new() };
        let (monitor, has_environment) = (Monitor::new(), session.problem.environment().is_some());
        WATCH.set(Some(Watch { monitor: monitor.clone(), has_environment, finished: Vec::new(), times: None }));
        let solved = session.solve(&session.options.clone().with_monitor(monitor));
        WATCH.take();
        (session.class, session.verdicts, _) = solved?;
        Ok(session)
    }

    fn solve(&self, options: &Options) -> Outcome<(Option<Class>, Vec<Verdict>, Option<Certificate>)> {
        if let Some(question) = self.question {
            let mut verdict = question.ask(&self.problem, options).map_err(Note::error)?;
            let certificate = verdict.certificate.take();
            return Ok((None, vec![verdict], certificate));
        }
        let mut report = ocnet::check(&self.problem, options).map_err(Note::error)?;
        let (class, certificate) = (report.class.clone(), report.certificate.take());
        Ok((Some(class), report.into_verdicts().into(), certificate))
    }

    pub fn answers(&self) -> Answers {
        let summary = |verdict: &Verdict| Summary {
            question: verdict.question,
            json: verdict.to_json(),
            has_word: verdict.witness.is_some() || verdict.witness_below.is_some() || verdict.pump.is_some(),
            controller: verdict.controller.as_ref().and_then(|controller| self.playable(controller)),
        };
        let subject = subject(Some(&self.problem), self.problem.environment().is_some());
        let text = text::answers(&subject, self.class.as_ref(), &self.verdicts);
        Answers { text, verdicts: self.verdicts.iter().map(summary).collect() }
    }

    /// A controller as the fields of a net, which is read again at each move.
    fn playable(&self, controller: &Controller) -> Option<Fields> {
        let net = Some(controller.to_net(self.problem.net())).filter(|net| net.transition_count() <= MOST_RULES)?;
        Some(Fields::of(controller.setting()).with_net(&net))
    }

    pub fn explain(&self, index: usize, format: &str) -> Outcome<Explained> {
        let verdict = self.verdicts.get(index).ok_or_else(|| Note::error("there is no such answer"))?;
        let picture = Picture::of_verdict(&self.problem, verdict, &self.options).map_err(Note::error)?;
        let rejected = picture.word().map(|(word, setting)| (word.to_string(), Fields::of(setting)));
        Ok(Explained { drawing: crate::drawn(&picture, format)?, rejected })
    }

    /// Evidence can cost more than an answer, so it is found only on request.
    pub fn certificate(&self) -> Outcome<String> {
        let (.., certificate) = self.solve(&self.options.clone().with_certify(true))?;
        Ok(certificate
            .ok_or_else(|| Note::error("there is no certificate, because nothing was proved in time"))?
            .to_json()
            + "\n")
    }
}
