//! The three questions: from options to a checked verdict.

use ocnet_core::evidence::{Goal, Proof};
use ocnet_core::{Certificate, Problem, Start};

use super::pick::Picker;
use super::select::Selector;
use super::{Halt, conclude};
use crate::engine::{Bracket, Outcome, Query, outright};
use crate::error::Error;
use crate::options::{Method, Options, start_of};
use crate::verdict::{Class, Question, Report, Verdict};
use crate::work::budget::Budget;
use crate::work::clock::Instant;
use crate::work::shares;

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

impl Question {
    /// Calls [`universal`], [`min_counter`] or [`min_bound`].
    pub fn ask(self, problem: &Problem, options: &Options) -> Result<Verdict, Error> {
        Inquiry::new(problem, options)?.ask_only(self)
    }
}

/// The decidable classes that the net is in, from [`Options::counter`].
pub fn classify(problem: &Problem, options: &Options) -> Result<Class, Error> {
    let mut inquiry = Inquiry::new(problem, options)?;
    Ok(inquiry.picker.classifier.class(inquiry.counter, &mut inquiry.budget))
}

/// The net's class and all three questions, each with the whole of [`Options::timeout`].
pub fn check(problem: &Problem, options: &Options) -> Result<Report, Error> {
    let mut inquiry = Inquiry { asks_all: true, ..Inquiry::new(problem, options)? };
    let method = if options.method == Method::Pumping { Method::Antichain } else { options.method };
    let universal = inquiry.ask(Question::Universal, method)?;
    let min_counter = inquiry.ask(Question::MinCounter, options.method)?;
    let min_bound = inquiry.ask(Question::MinBound, options.method)?;
    let mut class = Class::default();
    let _ = inquiry.budget.renewed(options).within(shares::CLASS_OF_CHECK, |budget| {
        class = inquiry.picker.classifier.class(inquiry.counter, budget);
        Ok(())
    });
    Ok(Report { class, universal, min_counter, min_bound, certificate: inquiry.certificate() })
}

/// An outcome, and the method that found it.
struct Answered {
    outcome: Outcome,
    method: Method,
    reason: String,
}

/// Questions about one problem, which share its classification and one certificate.
struct Inquiry<'a> {
    problem: &'a Problem,
    options: &'a Options,
    counter: u128,
    picker: Picker<'a>,
    /// What the question of universality has shown about the other two.
    unbounded: Option<Answered>,
    budget: Budget<'static>,
    proofs: Vec<Proof>,
    relies_on_net_counter: bool,
    asks_all: bool,
}

impl<'a> Inquiry<'a> {
    fn new(problem: &'a Problem, options: &'a Options) -> Result<Self, Error> {
        let counter = start_of(problem, options)?.counter;
        options.monitor.iter().for_each(|monitor| monitor.finished().clear());
        let (picker, budget) = (Picker::new(problem, options.tuning), Budget::new(options));
        Ok(Self {
            problem,
            options,
            counter,
            picker,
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
        log::info!("question {question}");
        let mut verdict = Verdict::open(question);
        let query = match question {
            Question::Universal => {
                verdict.bound = options.bound;
                Query::Universal { start: Start::new(counter, options.bound).into(), shortest: options.shortest }
            }
            Question::MinCounter => Query::Least(Goal::Counter),
            Question::MinBound => Query::Least(Goal::Bound { counter }),
        };
        verdict.counter = (question != Question::MinCounter).then_some(counter);
        self.budget = self.budget.renewed(options);
        let mut bracket = Bracket::new(options.monitor.clone());
        let proof = match self.solve(query, method, &mut verdict, &mut bracket) {
            Ok(outcome) => {
                if self.asks_all && question == Question::Universal && options.bound.is_none() {
                    self.unbounded = Some(Answered {
                        outcome: outcome.clone(),
                        method: verdict.method,
                        reason: verdict.reason.clone(),
                    });
                }
                conclude::settle(self.problem, query, outcome, &mut verdict)
            }
            Err(Halt::Stop(stop)) => conclude::leave_open(query, stop, bracket, &mut verdict),
            Err(Halt::Error(error)) => return Err(error),
        };
        if let Some(proof) = proof.filter(|_| options.certify) {
            self.proofs.push(proof);
            self.relies_on_net_counter |= verdict.counter.is_some() && options.counter.is_none();
        }
        verdict.seconds.solve = began.elapsed().as_secs_f64();
        if let Some(monitor) = options.monitor.as_ref().filter(|_| self.asks_all) {
            monitor.finished().push(verdict.clone());
        }
        Ok(verdict)
    }

    fn solve(
        &mut self,
        query: Query,
        method: Method,
        verdict: &mut Verdict,
        bracket: &mut Bracket,
    ) -> Result<Outcome, Halt> {
        match (query, &self.unbounded) {
            (
                Query::Least(parameter @ Goal::Bound { .. }),
                Some(Answered { outcome: Outcome::Fails(fails), method, reason }),
            ) => {
                bracket.announce(verdict, *method, reason.clone());
                return Ok(outright(parameter, fails.clone()));
            }
            (Query::Least(Goal::Counter), Some(Answered { outcome: Outcome::Holds(holds), .. })) => {
                bracket.lower(self.counter, holds.clone())
            }
            _ => {}
        }
        let (problem, budget) = (self.problem, &mut self.budget);
        let outcome = Selector { picker: &mut self.picker, query, verdict, bracket }.solve(method, budget)?;
        let replayed = conclude::replay_witness(problem, query, &outcome, budget);
        if let (Err(_), Outcome::Least { least, holds, .. }) = (&replayed, &outcome) {
            (bracket.at_least, bracket.at_most, bracket.holds) =
                (bracket.at_least.min(least - 1), Some(*least), holds.clone());
        }
        replayed.map(|()| outcome)
    }
}
