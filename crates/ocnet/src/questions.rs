//! The three questions: from options to a checked verdict.

use std::time::Instant;

use ocnet_core::evidence::{Fails, Never, Parameter, Proof};
use ocnet_core::{Letter, Start, Word, replay};

use crate::budget::{Budget, Stop};
use crate::class::Classifier;
use crate::engine::general::{Shared, outright};
use crate::engine::{Bracket, Outcome, Query};
use crate::{
    Answer, Certificate, Class, Error, MAX_COUNTER, Method, Options, Problem, Question, Report, Stopped, Verdict,
    select,
};

/// Is every word accepted, from [`Options::counter`] and under [`Options::bound`]?
pub fn universal(problem: &Problem, options: &Options) -> Result<Verdict, Error> {
    Inquiry::new(problem, options)?.ask_only(Question::Universal)
}

/// Does some initial counter make the net universal, and which is the least?
pub fn min_counter(problem: &Problem, options: &Options) -> Result<Verdict, Error> {
    Inquiry::new(problem, options)?.ask_only(Question::MinCounter)
}

/// Does some ceiling on the counter keep the net universal, and which is the least?
pub fn min_bound(problem: &Problem, options: &Options) -> Result<Verdict, Error> {
    Inquiry::new(problem, options)?.ask_only(Question::MinBound)
}

/// The decidable classes that the net is in, from [`Options::counter`].
pub fn classify(problem: &Problem, options: &Options) -> Result<Class, Error> {
    let mut inquiry = Inquiry::new(problem, options)?;
    Ok(inquiry.classifier.class(inquiry.counter, &mut inquiry.budget))
}

/// The net's class and all three questions, each with the whole of [`Options::timeout`].
pub fn check(problem: &Problem, options: &Options) -> Result<Report, Error> {
    /// The work that classifying may take beyond what the questions took.
    const CLASSIFYING: u64 = 200_000_000;
    let mut inquiry = Inquiry { asks_all: true, ..Inquiry::new(problem, options)? };
    let method = if options.method == Method::Pumping { Method::Antichain } else { options.method };
    let universal = inquiry.ask(Question::Universal, method)?;
    let min_counter = inquiry.ask(Question::MinCounter, options.method)?;
    let min_bound = inquiry.ask(Question::MinBound, options.method)?;
    let mut class = Class::default();
    let _ = inquiry.budget.renewed(options).within(CLASSIFYING, |budget| {
        class = inquiry.classifier.class(inquiry.counter, budget);
        Ok(())
    });
    Ok(Report { class, universal, min_counter, min_bound, certificate: inquiry.certificate() })
}

/// The initial counter and bound that `options` ask for.
pub(crate) fn start_of(problem: &Problem, options: &Options) -> Result<Start, Error> {
    let start = Start::new(options.counter.unwrap_or(problem.net().counter()), options.bound);
    let largest = start.counter.max(start.bound.unwrap_or(0));
    if largest > MAX_COUNTER { Err(Error::TooLarge(largest)) } else { Ok(start) }
}

/// Questions about one problem, which share its classification and one certificate.
struct Inquiry<'a> {
    problem: &'a Problem,
    options: &'a Options,
    counter: u128,
    classifier: Classifier<'a>,
    shared: Shared,
    /// What the question of universality has shown about the other two.
    unbounded: Option<(Outcome, Method, String)>,
    budget: Budget,
    proofs: Vec<Proof>,
    relies_on_net_counter: bool,
    asks_all: bool,
}

impl<'a> Inquiry<'a> {
    fn new(problem: &'a Problem, options: &'a Options) -> Result<Self, Error> {
        let counter = start_of(problem, options)?.counter;
        options.monitor.iter().for_each(|monitor| monitor.finished().clear());
        let (classifier, budget) = (Classifier::new(problem), Budget::new(options));
        Ok(Self {
            problem,
            options,
            counter,
            classifier,
            shared: Shared::new(options.tuning),
            unbounded: None,
            budget,
            proofs: Vec::new(),
            relies_on_net_counter: false,
            asks_all: false,
        })
    }

    fn ask_only(mut self, question: Question) -> Result<Verdict, Error> {
        let verdict = self.ask(question, self.options.method)?;
        Ok(Verdict { certificate: self.certificate(), ..verdict })
    }

    fn certificate(self) -> Option<Certificate> {
        let net_counter = self.relies_on_net_counter.then_some(self.counter);
        (!self.proofs.is_empty()).then(|| Certificate::new(self.problem, net_counter, self.proofs))
    }

    fn ask(&mut self, question: Question, method: Method) -> Result<Verdict, Error> {
        let (began, options, counter) = (Instant::now(), self.options, self.counter);
        let mut verdict = Verdict::open(question);
        let query = match question {
            Question::Universal => {
                verdict.bound = options.bound;
                Query::Universal { start: Start::new(counter, options.bound), shortest: options.shortest }
            }
            Question::MinCounter => Query::Least(Parameter::Counter),
            Question::MinBound => Query::Least(Parameter::Bound { counter }),
        };
        verdict.counter = (question != Question::MinCounter).then_some(counter);
        self.budget = self.budget.renewed(options);
        let mut bracket = Bracket::new(options.monitor.clone());
        let (problem, budget) = (self.problem, &mut self.budget);
        let solved = match (query, &self.unbounded) {
            (Query::Least(parameter @ Parameter::Bound { .. }), Some((Outcome::Fails(fails), method, reason))) => {
                bracket.announce(&mut verdict, *method, reason.clone());
                Ok(Ok(outright(parameter, fails.clone())))
            }
            (query, known) => {
                if let (Query::Least(Parameter::Counter), Some((Outcome::Holds(holds), ..))) = (query, known) {
                    bracket.lower(counter, holds.clone());
                }
                select::solve(
                    (problem, &self.shared),
                    &mut self.classifier,
                    (query, method),
                    &mut verdict,
                    &mut bracket,
                    budget,
                )
            }
        };
        let replayed = solved.and_then(|outcome| match outcome {
            Ok(outcome) => Ok(replay_witness(problem, query, &outcome, budget)?.map(|()| outcome)),
            Err(error) => Ok(Err(error)),
        });
        if let (Ok(Ok(outcome)), Question::Universal, None, true) = (&replayed, question, options.bound, self.asks_all)
        {
            self.unbounded = Some((outcome.clone(), verdict.method, verdict.reason.clone()));
        }
        let proof = match replayed {
            Ok(outcome) => settle(problem, query, outcome?, &mut verdict),
            Err(stop) => leave_open(query, stop, bracket, &mut verdict),
        };
        if let Some(proof) = proof.filter(|_| options.certify) {
            self.proofs.push(proof);
            self.relies_on_net_counter |= verdict.counter.is_some() && options.counter.is_none();
        }
        verdict.seconds.solve = began.elapsed().as_secs_f64();
        options.monitor.iter().for_each(|monitor| monitor.finished().push(verdict.clone()));
        Ok(verdict)
    }
}

/// No word is shown until the plain semantics has rejected it.
fn replay_witness(
    problem: &Problem,
    query: Query,
    outcome: &Outcome,
    budget: &mut Budget,
) -> Result<Result<(), Error>, Stop> {
    let (fails, start) = match (outcome, query) {
        (Outcome::Fails(fails), Query::Universal { start, .. }) => (fails, start),
        (Outcome::Least { least, fails: Some(fails), .. }, Query::Least(parameter)) => (fails, parameter.at(least - 1)),
        (Outcome::Never { never: Never::Unbounded(fails), .. }, Query::Least(Parameter::Bound { counter })) => {
            (fails, Start::new(counter, None))
        }
        (Outcome::Never { never: Never::NoPath(word), .. }, _) => return replay_word(problem, word, None, budget),
        _ => return Ok(Ok(())),
    };
    match fails {
        Fails::Word(word) => replay_word(problem, word, Some(start), budget),
        _ => Ok(ocnet_check::check_fails(problem, start, fails).map_err(|why| Error::Internal(why.to_string()))),
    }
}

fn replay_word(
    problem: &Problem,
    word: &Word<Letter>,
    start: Option<Start>,
    budget: &mut Budget,
) -> Result<Result<(), Error>, Stop> {
    let mut accepts = |net, start| budget.lend(|proceed| replay::accepts(net, word, start, proceed));
    let counts = problem.environment().map_or(Ok(true), |environment| accepts(environment, None))?;
    let rejected = counts && !accepts(problem.net(), start)?;
    Ok(if rejected { Ok(()) } else { Err(Error::Internal("a witness is not rejected when replayed".into())) })
}

fn settle(problem: &Problem, query: Query, outcome: Outcome, verdict: &mut Verdict) -> Option<Proof> {
    let net = problem.net();
    verdict.at_least = None;
    verdict.answer =
        if matches!(outcome, Outcome::Holds(_) | Outcome::Least { .. }) { Answer::Yes } else { Answer::No };
    match (outcome, query) {
        (Outcome::Holds(holds), Query::Universal { start, .. }) => Some(Proof::Universal { start, holds: holds? }),
        (Outcome::Fails(fails), Query::Universal { start, .. }) => {
            verdict.witness = Some(fails.word().named(net));
            Some(Proof::NotUniversal { start, fails })
        }
        (Outcome::Least { least, holds, fails }, Query::Least(parameter)) => {
            verdict.least = Some(least);
            verdict.witness_below = fails.as_ref().map(|fails| fails.word().named(net));
            Some(Proof::Least { parameter, least, holds: holds?, fails })
        }
        (Outcome::Never { never, pump, explanation }, Query::Least(parameter)) => {
            match &never {
                Never::NoPath(word) => verdict.witness = Some(word.named(net)),
                Never::Unbounded(fails) => verdict.witness = Some(fails.word().named(net)),
                Never::Pumping(_) => verdict.method = Method::Pumping,
                Never::Unambiguous(_) | Never::OneLetter(_) => {}
            }
            verdict.pump = pump.map(|pump| pump.named(net));
            verdict.explanation = Some(explanation);
            Some(Proof::NoValue { parameter, never })
        }
        _ => unreachable!("an engine answers the query that it was given"),
    }
}

fn leave_open(query: Query, stop: Stop, bracket: Bracket, verdict: &mut Verdict) -> Option<Proof> {
    verdict.stopped = Some(if let Stop::Limit(limit) = stop { limit } else { Stopped::Interrupted });
    let Query::Least(parameter) = query else { return None };
    (verdict.at_least, verdict.at_most) = (Some(bracket.at_least), bracket.at_most);
    let at_most = bracket.at_most?;
    verdict.answer = Answer::Yes;
    Some(Proof::AtMost { parameter, at_most, holds: bracket.holds? })
}
