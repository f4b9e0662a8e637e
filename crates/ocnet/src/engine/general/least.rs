//! The least counter, bound or capacity of a general net.
//!
//! Four parties take turns. A *cautious* probe tries the least value not yet ruled out. A *bold*
//! probe gallops ahead, and bisects once some value works; it cannot be the only one, since a value
//! far too large can be far harder. An *outright* probe looks for one word that defeats all values.
//! The prover looks for a pumping proof. Each rejected word rules out all the values that it defeats.

use log::{Level, debug};
use ocnet_core::evidence::{Fails, Goal};
use ocnet_core::{Letter, MAX_COUNTER, Word, replay};

use super::Context;
use super::probe::{Finding, Probe};
use crate::engine::pumping::Prover;
use crate::engine::{Bracket, Outcome, outright};
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race};
use crate::work::shares;

const CAUTIOUS: usize = 0;
const BOLD: usize = 1;
const OUTRIGHT: usize = 2;

/// A probe, and the value that it tries.
struct Trial<'a> {
    value: u128,
    probe: Probe<'a>,
}

/// The work of the last probe that accepted, and of the last that rejected.
#[derive(Default)]
struct Costs {
    accepting: u64,
    rejecting: u64,
}

pub(super) struct Least<'a> {
    context: Context<'a>,
    goal: Goal,
    cautious: Trial<'a>,
    bold: Option<Trial<'a>>,
    stride: u128,
    /// The work after which the bold probe gives up its value, while none is known to work.
    patience: u64,
    /// How many searches of the cautious probe in a row were long, and ruled out their own value alone.
    crawled: u32,
    /// Whether the next step is the first.
    is_new: bool,
    costs: Costs,
    outright: Option<Probe<'a>>,
    prover: Option<Prover<'a>>,
    prover_waits: bool,
    rejections: u64,
    /// A word that is rejected just below `Bracket::at_least`.
    below: Option<Word<Letter>>,
    race: Race,
}

impl<'a> Least<'a> {
    pub fn new(context: Context<'a>, goal: Goal, pumping: bool) -> Self {
        let head_start = context.tuning.wait(shares::CAUTIOUS_ALONE.of(context.graphs.size()));
        let parties = [
            Party::resuming("the cautious probe"),
            Party::resuming("the bold probe").after(head_start / 2),
            Party::resuming("the outright probe").after(head_start),
            Party::resuming("the pumping prover").after(head_start),
        ];
        // The counter of a store has a largest value, so the search alone decides.
        let pumping = pumping && !matches!(goal, Goal::CounterWithin { .. });
        Self {
            context,
            goal,
            cautious: Trial { value: 0, probe: Probe::new(context, Some(goal.at(0)), false) },
            bold: None,
            stride: 1,
            patience: shares::BOLD_PATIENCE.of(context.graphs.size()),
            crawled: 0,
            is_new: true,
            costs: Costs::default(),
            outright: Some(Probe::new(context, goal.loosest(), false)),
            prover: pumping.then(|| Prover::new(context.problem, goal)),
            prover_waits: false,
            rejections: 0,
            below: None,
            race: Race::new(Level::Info, parties),
        }
    }

    /// Takes one turn, and gives the outcome if that settles the question.
    pub fn step(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<Option<Outcome>, Stop> {
        if bracket.at_most == Some(bracket.at_least) {
            let fails = self.below.take().map(Fails::Word);
            return Ok(Some(Outcome::Least { least: bracket.at_least, holds: bracket.holds.take(), fails }));
        }
        let (low, high) = (bracket.at_least, bracket.at_most);
        if self.cautious.value < low {
            self.cautious.value = low;
            self.cautious.probe.raise(self.goal.at(low));
        }
        // A store that is known to work at the outset is a controller's, which foresight seldom beats.
        if std::mem::take(&mut self.is_new) && self.goal.paper().is_none() {
            let just_below = high.map(|high| high - 1);
            self.bold =
                just_below.map(|value| Trial { value, probe: self.cautious.probe.sibling(self.goal.at(value)) });
        }
        self.bold.take_if(|bold| bold.value <= low || high.is_some_and(|high| high <= bold.value));
        if high.is_none() {
            self.steer_bold_probe(low);
        }
        // Where a yes is much cheaper than a no, it pays to cut near the top of the range.
        let skew = (self.costs.rejecting / self.costs.accepting.max(1)).isqrt().clamp(2, shares::MOST_SKEW);
        let cut = |high: u128| high - (high - low).div_ceil(skew.into());
        let ahead = high.map_or(low.saturating_add(self.stride), cut).min(self.largest_value());
        let (open, is_crawling) = (high.is_none(), self.crawled >= shares::CRAWL);
        let turn = self.race.next([
            true,
            ahead > low,
            open && self.outright.is_some(),
            open && self.prover.is_some() && !self.prover_waits,
        ]);
        let Trial { value, probe } = match (turn.party, &mut self.outright, &mut self.prover) {
            (CAUTIOUS, ..) => &mut self.cautious,
            (BOLD, ..) => self
                .bold
                .get_or_insert_with(|| Trial { value: ahead, probe: self.cautious.probe.sibling(self.goal.at(ahead)) }),
            (OUTRIGHT, Some(probe), _) => {
                let finding = self.race.take(turn, shares::OUTRIGHT_RATE, budget, |budget| {
                    budget.uncertified(|budget| probe.run(budget))
                })?;
                match finding {
                    Some(Finding::Rejected(word)) => return Ok(Some(outright(self.goal, Fails::Word(word)))),
                    Some(Finding::Universal(_)) => self.outright = None,
                    None => {}
                }
                return Ok(None);
            }
            (_, _, Some(prover)) => {
                let rate = if is_crawling { shares::CRAWLING_PROVER_RATE } else { 1 };
                let proof = self.race.take(turn, rate, budget, |budget| prover.run(budget))?;
                self.prover_waits = matches!(proof, Some(None));
                return Ok(proof.flatten());
            }
            _ => unreachable!("only a party that is ready gets a turn"),
        };
        let (value, before) = (*value, budget.spent());
        let rate = if turn.party == CAUTIOUS && !open { (skew / 2).min(shares::MOST_CAUTIOUS_RATE) } else { 1 };
        match self.race.take(turn, rate, budget, |budget| probe.run(budget))? {
            None => {}
            Some(Finding::Universal(holds)) => {
                debug!("the value {value} works");
                self.costs.accepting = probe.work();
                bracket.lower(value, holds);
            }
            Some(Finding::Rejected(word)) => {
                debug!("the value {value} fails");
                self.costs.rejecting = probe.work();
                if matches!(self.goal, Goal::CounterWithin { capacity } if value >= capacity) {
                    return Ok(Some(outright(self.goal, Fails::Word(word))));
                }
                if turn.party == BOLD {
                    self.stride = (2 * self.stride).max(value / 2).min(MAX_COUNTER);
                }
                self.below = Some(word.clone());
                bracket.raise(value + 1);
                let (searched, allowed) =
                    (budget.spent(), shares::STRETCH_TURNS * (budget.spent() - before + turn.work) + shares::STRETCH);
                let defeats_all =
                    budget.whole(|budget| budget.within(allowed, |budget| self.stretch(&word, bracket, budget)))?;
                self.race.charge(turn.party, budget.spent() - searched);
                if defeats_all == Some(true) {
                    return Ok(Some(outright(self.goal, Fails::Word(word))));
                }
                if turn.party == CAUTIOUS {
                    let was_long = self.costs.rejecting > shares::BOLD_PATIENCE.of(self.context.graphs.size());
                    self.crawled = if was_long && bracket.at_least == value + 1 { self.crawled + 1 } else { 0 };
                }
                self.rejections += 1;
                if let Some(prover) = &mut self.prover
                    && (turn.party == BOLD
                        || self.rejections <= shares::FIRST_HINTS
                        || self.rejections.is_power_of_two())
                {
                    prover.hint(&word);
                    self.prover_waits = false;
                }
            }
        }
        Ok(None)
    }

    /// The values near the least are the hardest, so a hard one may lie just below some easy ones. But while
    /// the cautious probe crawls, values get harder as they grow, and the bold probe stays close.
    fn steer_bold_probe(&mut self, low: u128) {
        let patience = self.patience.max(self.costs.rejecting.saturating_mul(shares::HARD_VALUE));
        if let Some(Trial { value, .. }) = self.bold.take_if(|bold| bold.probe.work() > patience) {
            debug!("the value {value} is hard");
            (self.stride, self.patience) = ((2 * value - low).min(MAX_COUNTER), patience.saturating_mul(2));
            self.crawled = 0;
        } else if self.crawled >= shares::CRAWL {
            self.stride = low / shares::CRAWLING_STRIDE_PART + 1;
            self.bold.take_if(|bold| bold.value > low + self.stride);
        }
    }

    /// The largest value that the bold probe tries.
    fn largest_value(&self) -> u128 {
        match self.goal {
            Goal::CounterWithin { capacity } => capacity,
            Goal::Counter | Goal::Bound { .. } | Goal::Capacity { .. } => MAX_COUNTER,
        }
    }

    /// The word that is rejected just below `Bracket::at_least`.
    pub fn take_rejected(&mut self) -> Option<Word<Letter>> {
        self.below.take()
    }

    /// After a pumping proof, one of its words that is rejected from `counter`.
    pub fn pumped_word(&mut self, counter: u128, budget: &mut Budget) -> Result<Option<Word<Letter>>, Stop> {
        self.prover.as_mut().map_or(Ok(None), |prover| prover.word(counter, budget))
    }

    /// Rules out the further values that `word` defeats, by galloping and bisecting.
    /// Says whether it defeats them all.
    fn stretch(&self, word: &Word<Letter>, bracket: &mut Bracket, budget: &mut Budget) -> Result<bool, Stop> {
        let net = self.context.problem.net();
        let mut accepts = |start| budget.lend(|proceed| replay::accepts(net, word, start, proceed));
        if let Goal::Bound { counter } = self.goal {
            bracket.raise(counter);
        }
        if accepts(Some(self.goal.at(bracket.at_least)))? {
            return Ok(false);
        }
        if !accepts(self.goal.loosest())? {
            return Ok(true);
        }
        bracket.raise(bracket.at_least + 1);
        let (mut stride, mut accepted) = (u128::from(net.norm()), None);
        while accepted != Some(bracket.at_least) && bracket.at_least < 8 * MAX_COUNTER {
            let low = bracket.at_least;
            let value = accepted.map_or(low + stride, |high: u128| low + (high - low) / 2).min(8 * MAX_COUNTER);
            if accepts(Some(self.goal.at(value)))? {
                accepted = Some(value);
            } else {
                bracket.raise(value + 1);
                stride = (4 * stride).min(MAX_COUNTER);
            }
        }
        Ok(false)
    }
}
