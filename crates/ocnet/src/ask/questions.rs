//! The questions, as users call them.

use ocnet_core::evidence::Proof;
use ocnet_core::{Certificate, MAX_COUNTER, Problem};

use super::outlined;
use super::solver::{Finding, Solver};
use super::task::Task;
use crate::error::Error;
use crate::options::{Method, Options, ceiling_of, counter_of};
use crate::verdict::{Answer, Class, Question, Report, Verdict};
use crate::work::budget::{Budget, Stop};
use crate::work::clock::Instant;
use crate::work::shares;

/// Is every word accepted, from [`Options::counter`] and under the bound or the capacity?
///
/// This is decidable for every net, but Ackermann-complete, so a limit may end it with `unknown`.
///
/// ```
/// use ocnet::{Answer, Options};
///
/// let problem = ocnet::formats::parse("initial: q\naccepting: q\nq -> q : work -1")?.into();
/// let verdict = ocnet::universal(&problem, &Options::default().with_counter(2))?;
/// assert_eq!(verdict.answer, Answer::No);
/// assert_eq!(verdict.witness.unwrap().len(), 3u32.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn universal(problem: &Problem, options: &Options) -> Result<Verdict, Error> {
    Question::Universal.ask(problem, options)
}

/// Does some initial counter make the net universal, and which is the least?
///
/// With a capacity, or with [`Options::online`], this is decidable. Otherwise it is so only for
/// deterministic, unambiguous and one-letter nets.
///
/// ```
/// let problem = ocnet::formats::parse("initial: p\naccepting: *\np -> q : a -3\nq -> p : a +3")?.into();
/// assert_eq!(ocnet::min_counter(&problem, &ocnet::Options::default())?.least, Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn min_counter(problem: &Problem, options: &Options) -> Result<Verdict, Error> {
    Question::MinCounter.ask(problem, options)
}

/// Does some bound on the counter keep the net universal, and which is the least?
///
/// A bound is a wall, at which a run dies. For a store that spills, ask [`min_capacity`].
///
/// ```
/// let problem = ocnet::formats::parse("initial: p\naccepting: *\np -> q : a +3\nq -> p : a -3")?.into();
/// assert_eq!(ocnet::min_bound(&problem, &ocnet::Options::default().with_counter(1))?.least, Some(4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn min_bound(problem: &Problem, options: &Options) -> Result<Verdict, Error> {
    Question::MinBound.ask(problem, options)
}

/// Does some capacity make the net universal, and which is the least?
///
/// A gain that does not fit is lost. The store starts full, whatever the net's own counter, unless
/// [`Options::counter`] is set.
///
/// ```
/// use ocnet::{Assumption, Options, Problem};
///
/// let van = ocnet::formats::parse("initial: q\naccepting: q\nq -> q : drive -40\nq -> q : charge +full")?;
/// let problem = Problem::assuming_all(van, [Assumption::Never("drive{4}".into())])?;
/// let verdict = ocnet::min_capacity(&problem, &Options::default())?;
/// assert_eq!(verdict.least, Some(120));
/// assert_eq!(verdict.witness_below.unwrap().to_string(), "drive drive drive");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn min_capacity(problem: &Problem, options: &Options) -> Result<Verdict, Error> {
    Question::MinCapacity.ask(problem, options)
}

impl Question {
    /// Calls [`universal`], [`min_counter`], [`min_bound`] or [`min_capacity`].
    pub fn ask(self, problem: &Problem, options: &Options) -> Result<Verdict, Error> {
        let mut inquiry = Inquiry::new(problem, options);
        let verdict = inquiry.ask(self, options)?;
        Ok(Verdict { certificate: inquiry.certificate(), ..verdict })
    }
}

/// The decidable classes that the net is in, from [`Options::counter`].
pub fn classify(problem: &Problem, options: &Options) -> Result<Class, Error> {
    let counter = counter_to_classify(problem, options)?;
    let mut inquiry = Inquiry::new(problem, options);
    Ok(inquiry.solver.picker.classifier.class(counter, &mut inquiry.budget))
}

/// The net's class and three questions, each with the whole of [`Options::timeout`].
///
/// The third is the least capacity for a store, and the least bound for any other net. If a store has no
/// capacity yet, the least is asked first, and the other two are asked at that one.
///
/// ```
/// let problem = ocnet::formats::parse("initial: p\naccepting: *\np -> q : a -2\nq -> p : a +full")?.into();
/// let report = ocnet::check(&problem, &ocnet::Options::default())?;
/// assert_eq!(report.min_capacity.unwrap().least, Some(2));
/// assert_eq!((report.min_counter.capacity, report.min_counter.least), (Some(2), Some(2)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(problem: &Problem, options: &Options) -> Result<Report, Error> {
    let mut inquiry = Inquiry::new(problem, options);
    (inquiry.asks_all, inquiry.solver.remembers) = (true, true);
    let is_store = Question::of_check(Some(problem.net()), options).contains(&Question::MinCapacity);
    let min_capacity = is_store.then(|| inquiry.ask(Question::MinCapacity, options)).transpose()?;
    let mut sized = options.clone();
    if let Some(min_capacity) = &min_capacity
        && ceiling_of(problem.net(), options)?.capacity().is_none()
    {
        (sized.bound, sized.capacity) = (None, Some(capacity_to_try(problem, min_capacity)));
    }
    let mut asked = if options.bound.is_some() { options.clone() } else { sized.clone() };
    if asked.method == Method::Pumping && !asked.online {
        asked.method = Method::Antichain;
    }
    let universal = inquiry.ask(Question::Universal, &asked)?;
    let min_counter = inquiry.ask(Question::MinCounter, &sized)?;
    let min_bound = match is_store {
        true => Verdict { reason: "it is not asked of a store".into(), ..Verdict::open(Question::MinBound) },
        false => inquiry.ask(Question::MinBound, options)?,
    };
    let (mut class, counter) = (Class::default(), counter_to_classify(problem, &asked)?);
    let _ = inquiry.budget.renewed(options).within(shares::CLASS_OF_CHECK, |budget| {
        class = inquiry.solver.picker.classifier.class(counter, budget);
        Ok(())
    });
    Ok(Report { class, universal, min_counter, min_bound, min_capacity, certificate: inquiry.certificate() })
}

/// The least capacity that is known to work. If none is, one that holds the counter and any one gain.
fn capacity_to_try(problem: &Problem, min_capacity: &Verdict) -> u128 {
    let (net, tried) = (problem.net(), min_capacity.at_least.unwrap_or(0));
    let roomy = min_capacity.counter.unwrap_or(net.counter()).max(net.norm().into()).max(tried);
    min_capacity.least.or(min_capacity.at_most).unwrap_or(roomy).min(MAX_COUNTER)
}

/// A full start with no ceiling has no number yet, and counts as 0.
pub(crate) fn counter_to_classify(problem: &Problem, options: &Options) -> Result<u128, Error> {
    let (counter, ceiling) = (counter_of(problem.net(), options)?, ceiling_of(problem.net(), options)?);
    Ok(counter.or(ceiling.top().copied()).unwrap_or(0))
}

/// Questions about one problem, which share a solver and one certificate.
struct Inquiry<'a> {
    problem: &'a Problem,
    solver: Solver<'a>,
    budget: Budget<'static>,
    proofs: Vec<Proof>,
    relies_on_net_counter: bool,
    asks_all: bool,
}

impl<'a> Inquiry<'a> {
    fn new(problem: &'a Problem, options: &Options) -> Self {
        options.monitor.iter().for_each(|monitor| monitor.finished().clear());
        let (solver, budget) = (Solver::new(problem, options.tuning, options.monitor.clone()), Budget::new(options));
        Self { problem, solver, budget, proofs: Vec::new(), relies_on_net_counter: false, asks_all: false }
    }

    fn certificate(self) -> Option<Certificate> {
        let net_counter = self.relies_on_net_counter.then_some(self.problem.net().counter());
        (!self.proofs.is_empty()).then(|| Certificate::new(self.problem, net_counter, self.proofs))
    }

    fn ask(&mut self, question: Question, options: &Options) -> Result<Verdict, Error> {
        let (began, task) = (Instant::now(), Task::new(question, self.problem, options)?);
        log::info!("question {question}");
        let mut budget = self.budget.renewed(options);
        let Finding { mut verdict, proofs, .. } = self.find(task, options, &mut budget)?;
        let has_own_counter = options.counter.is_none() && !options.full && !self.problem.net().starts_full();
        self.relies_on_net_counter |= !proofs.is_empty() && verdict.counter.is_some() && has_own_counter;
        self.proofs.extend(proofs);
        if let Some(work) = self.work_for_counterpart(task, &verdict) {
            self.add_counterpart(task, &mut verdict, work, options, &mut budget);
        }
        verdict.seconds.solve = began.elapsed().as_secs_f64();
        if let Some(monitor) = options.monitor.as_ref().filter(|_| self.asks_all) {
            monitor.finished().push(verdict.clone());
        }
        Ok(verdict)
    }

    fn find(&mut self, task: Task, options: &Options, budget: &mut Budget) -> Result<Finding, Error> {
        match task.from_full {
            false if self.problem.is_written_out() => self.solver.find(task, budget),
            _ => find_afresh(self.problem, task, options, budget),
        }
    }

    /// Where foresight may have made the difference, the work to spend on finding out.
    fn work_for_counterpart(&self, task: Task, verdict: &Verdict) -> Option<u64> {
        let (net, size) = (self.problem.net(), self.problem.net().transition_count());
        let sizes_a_store = match task.question {
            Question::MinCapacity => true,
            Question::Universal | Question::MinCounter => self.asks_all && task.query.is_about_a_store(),
            Question::MinBound => false,
        };
        match (task.online, verdict.answer) {
            (false, Answer::Yes) if sizes_a_store && net.norm() > 0 && self.solver.picker.has_choices() => {
                Some(shares::GAME_BESIDE.of(size))
            }
            (true, Answer::No) if !task.each_state && size <= shares::MOST_FOR_FORESIGHT => {
                Some(shares::FORESIGHT_BESIDE)
            }
            _ => None,
        }
    }

    /// Asks the same with foresight, or without. The verdict is known, so nothing here may spoil it.
    fn add_counterpart(&self, task: Task, verdict: &mut Verdict, work: u64, options: &Options, budget: &mut Budget) {
        let other = Task { online: !task.online, method: Method::Auto, each_state: false, ..task };
        log::info!("the same question {} foresight", if other.online { "without" } else { "with" });
        let unwatched = Options { monitor: None, ..options.clone() };
        let ask = |budget: &mut Budget| Ok::<_, Stop>(find_afresh(self.problem, other, &unwatched, budget));
        let Ok(Some(Ok(Finding { verdict: found, stop: None, .. }))) = budget.uncertified(|b| b.within(work, ask))
        else {
            return;
        };
        // A word that defeats every run defeats every controller.
        if task.online && found.answer == Answer::No {
            (verdict.witness, verdict.pump) = (found.witness.clone(), found.pump.clone());
            verdict.explanation.clone_from(&found.explanation);
        }
        verdict.counterpart = Some(Box::new(found));
    }
}

/// A task that shares nothing with those before it.
fn find_afresh(problem: &Problem, task: Task, options: &Options, budget: &mut Budget) -> Result<Finding, Error> {
    let too_low = || Error::Argument("the least bound from a full start is not found with an effect of -2^63".into());
    let mirror = task.from_full.then(|| problem.mirrored().ok_or_else(too_low)).transpose()?;
    let problem = mirror.as_ref().unwrap_or(problem);
    let mut finding = match problem.is_written_out() {
        true => Solver::new(problem, options.tuning, options.monitor.clone()).find(task, budget),
        false => outlined::find(problem, task, options, budget),
    }?;
    if task.from_full {
        finding.proofs = finding.proofs.into_iter().map(|proof| Proof::FromFull(Box::new(proof))).collect();
        finding.verdict.unmirror();
    }
    Ok(finding)
}
