//! Tasks whose environment is too large to write out.
//!
//! Each round asks the task of the two [outlines](crate::environment) of a sample. The true answer lies
//! between theirs, so once they agree it is known.

use log::info;
use ocnet_core::environment::Product;
use ocnet_core::evidence::Proof;
use ocnet_core::evidence::game::Online;
use ocnet_core::evidence::outline::Outline;
use ocnet_core::{Letter, Problem, Word};

use super::solver::{Finding, Solver};
use super::task::Task;
use super::{Halt, conclude};
use crate::engine::{Bracket, Query};
use crate::environment::{Outlines, Sample};
use crate::error::Error;
use crate::options::Options;
use crate::verdict::{Answer, Verdict};
use crate::work::budget::{Budget, Stop};
use crate::work::race::longer;
use crate::work::shares;

struct Rounds<'a> {
    problem: &'a Problem,
    product: &'a Product,
    options: &'a Options,
    task: Task,
    bracket: Bracket,
    /// The last value that the upper outline has shown to work, for the case that a limit comes first.
    sufficient: Option<Finding>,
}

pub(super) fn find(problem: &Problem, task: Task, options: &Options, budget: &mut Budget) -> Result<Finding, Error> {
    let product = problem.product().expect("only a product is ever not written out");
    let (mut verdict, bracket) = (task.blank(), Bracket::new(options.monitor.clone()));
    bracket.announce(&mut verdict, task.method, "the environment is explored as needed".into());
    let mut rounds = Rounds { problem, product, options, task, bracket, sufficient: None };
    match rounds.run(budget) {
        Ok(finding) => Ok(finding),
        Err(Halt::Error(error)) => Err(error),
        Err(Halt::Stop(stop)) => {
            conclude::leave_open(task.query, stop, rounds.bracket, &mut verdict);
            let (controller, proofs) = rounds.sufficient.map(|found| (found.verdict.controller, found.proofs)).unzip();
            verdict.controller = controller.flatten();
            Ok(Finding { verdict, proofs: proofs.unwrap_or_default(), stop: Some(stop) })
        }
    }
}

impl Rounds<'_> {
    fn run(&mut self, budget: &mut Budget) -> Result<Finding, Halt> {
        let mut sample = Sample::new(self.product, self.problem.net())?;
        let (mut share, mut doubtful) = (self.options.tuning.wait(shares::FIRST_SAMPLE).max(1), Vec::new());
        loop {
            sample.grow(share as usize, &doubtful, budget)?;
            let outlines = sample.outlines(budget)?;
            info!("a sample of {} states of the environment", outlines.lower.situations.len());
            if sample.is_complete() {
                let exact = self.ask(&outlines.lower, u64::MAX, budget)?;
                return Ok(between(exact, Outlines { upper: outlines.lower.clone(), ..outlines }));
            }
            // An outline may be harder than the environment itself, so it gets only a turn.
            let turn = shares::OUTLINE_TURN.saturating_mul(share);
            let upper = self.ask(&outlines.upper, turn, budget)?;
            if upper.stop.is_none() && self.is_best_possible(&upper.verdict) {
                return Ok(between(upper, outlines));
            }
            self.note_upper(&upper, &outlines);
            let lower = self.ask(&outlines.lower, turn, budget)?;
            if lower.stop.is_none() && self.agree(&upper, &lower.verdict) {
                return Ok(between(joined(upper, lower), outlines));
            }
            self.bracket.raise(lower.verdict.least.or(lower.verdict.at_least).unwrap_or(0));
            if let Some(stop @ Stop::Limit(_)) = lower.stop.or(upper.stop) {
                return Err(stop.into());
            }
            share = longer(share);
            doubtful = self.first_letters(&upper.verdict, share);
        }
    }

    /// The task with `outline` as the environment. The monitor does not hear of it, as its answer is not ours.
    fn ask(&self, outline: &Outline, turn: u64, budget: &mut Budget) -> Result<Finding, Halt> {
        let problem = self.problem.with_environment(outline.automaton(self.product, self.problem.net()));
        let mut solver = Solver::new(&problem, self.options.tuning, None);
        let found = budget.within(turn, |budget| Ok(solver.find(self.task, budget)))?;
        Ok(found.expect("a solver keeps its own stops")?)
    }

    /// Whether no smaller environment could give a better answer.
    fn is_best_possible(&self, upper: &Verdict) -> bool {
        upper.answer == Answer::Yes && upper.least.unwrap_or(0) == 0 && !self.task.each_state
    }

    fn agree(&self, upper: &Finding, lower: &Verdict) -> bool {
        let needs_both = self.task.each_state || matches!(self.task.query, Query::Universal { shortest: true, .. });
        let key = |own: &Verdict| {
            let shortest = own.witness.as_ref().filter(|_| needs_both && !own.online).map(Word::len);
            (own.answer, own.least, own.levels.clone(), shortest)
        };
        lower.answer == Answer::No && !needs_both || upper.stop.is_none() && key(&upper.verdict) == key(lower)
    }

    fn note_upper(&mut self, upper: &Finding, outlines: &Outlines) {
        let value = upper.verdict.least.or(upper.verdict.at_most);
        let Some(value) = value.filter(|&value| self.bracket.at_most.is_none_or(|known| value < known)) else { return };
        self.bracket.lower(value, None);
        let proofs = upper.proofs.iter().filter_map(conclude::weakened).collect();
        let found = Finding { verdict: upper.verdict.clone(), proofs, stop: None };
        self.sufficient = Some(between(found, Outlines { upper: outlines.upper.clone(), lower: Outline::default() }));
    }

    /// The start of the word on which the upper outline's answer rests.
    fn first_letters(&self, upper: &Verdict, most: u64) -> Vec<Letter> {
        let mut word = upper.witness.clone().or(upper.witness_below.clone()).unwrap_or_default();
        if let Some(defeat) = upper.defeat.clone() {
            word = defeat.play;
            word.push_repeat(most, defeat.then_repeat.unwrap_or_default());
        } else if let Some(pump) = &upper.pump {
            word = pump.with_count(most);
        }
        let letters = word.prefix(&most.into()).expand(most as usize).unwrap_or_default();
        letters.iter().filter_map(|name| self.problem.net().find_letter(name)).collect()
    }
}

/// What works comes from the upper outline, and what fails from the lower.
fn joined(upper: Finding, mut lower: Finding) -> Finding {
    lower.verdict.controller = upper.verdict.controller;
    for proofs in upper.proofs.into_iter().zip(&mut lower.proofs) {
        match proofs {
            (Proof::Least { holds, .. }, Proof::Least { holds: own, .. }) => *own = holds,
            (Proof::Online(Online { winning, .. }), Proof::Online(own)) => own.winning = winning,
            _ => {}
        }
    }
    lower
}

fn between(finding: Finding, Outlines { upper, lower }: Outlines) -> Finding {
    let wrap = |proof| Proof::Between { upper: upper.clone(), lower: lower.clone(), proof: Box::new(proof) };
    Finding { proofs: finding.proofs.into_iter().map(wrap).collect(), ..finding }
}
