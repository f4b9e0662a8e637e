//! The least counter and the least bound: first whether there is one, then galloping and bisection.

use num_integer::Integer;
use ocnet_core::Start;
use ocnet_core::evidence::{Holds, Never, Parameter};

use super::probe::{Probe, Prober};
use crate::engine::{Bracket, Outcome, outright};
use crate::rays::{Anchors, Decision, Patience, Rules, Simulation, some_bound};
use crate::verdict::Stopped;
use crate::work::budget::{Budget, Stop};
use crate::work::race;

/// The probes that go through the first few values one by one.
const COUNT_UP_TO: u128 = 3;

pub(super) fn least(
    prober: Prober,
    parameter: Parameter,
    bracket: &mut Bracket,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let never = |never, explanation| Ok(Outcome::Never { never, pump: None, explanation });
    let (graph, wanted, counter) = (prober.graph, prober.wanted, parameter.at(0).counter);
    let rules = Rules { sign: (parameter != Parameter::Counter).into(), ..Rules::UNBOUNDED };
    let mut plain = Box::new(Simulation::new(graph, rules, counter, budget)?);
    if let Decision::Rejected(length) = plain.decide(wanted, Patience::SMALL, budget)? {
        let fails = Probe::Rejected(plain, length).fails(Start::new(counter, None), budget)?;
        return Ok(outright(parameter, fails.expect("the probe fails")));
    }
    let anchors = Anchors::new(graph, parameter, budget)?;
    let anchored = match anchors.simulate(wanted, budget)? {
        Ok(simulation) => simulation,
        Err(defeat) => {
            let (lengths, evidence) = (defeat.lengths(), Never::OneLetter(defeat.evidence));
            return match parameter {
                Parameter::Counter => never(
                    evidence,
                    format!("every path on {lengths} has only negative cycles, which use up any counter"),
                ),
                Parameter::Bound { .. } => {
                    never(evidence, format!("no run on {lengths} passes a stable state, so they outgrow any bound"))
                }
            };
        }
    };
    // Counters change by multiples of the effects' common divisor, so only such values can be least.
    let unit = graph.all_edges().iter().fold(0, |unit, edge| edge.effect.unsigned_abs().gcd(&unit)).max(1);
    let base = if wanted.is_empty() { 0 } else { counter };
    let mut search = Search { prober, parameter, base, unit: unit.into(), bracket, turn: prober.first_turn() };
    search.bracket.raise(base + search.open().0 * search.unit);
    let mut hovered = parameter == Parameter::Counter;
    loop {
        search.round(budget, &mut |bracket, budget| {
            if !std::mem::replace(&mut hovered, true)
                && let Some((bound, evidence)) = some_bound((&plain, &anchored), &anchors, (wanted, counter), budget)?
            {
                bracket.lower(bound, Some(Holds::OneLetter(evidence)));
            }
            Ok(())
        })?;
        if let Some(least) = search.bracket.at_most.filter(|&most| most <= search.bracket.at_least) {
            let fails = match least.checked_sub(1).map(|below| parameter.at(below)) {
                Some(below) => prober.decide(below, Patience::SMALL, budget)?.fails(below, budget)?,
                None => None,
            };
            return Ok(Outcome::Least { least, holds: search.bracket.holds.take(), fails });
        }
        search.turn = race::longer(search.turn);
    }
}

/// A search among the values `base + i·unit`, by their indices i.
struct Search<'a, 'b> {
    prober: Prober<'a>,
    parameter: Parameter,
    base: u128,
    unit: u128,
    bracket: &'b mut Bracket,
    turn: u64,
}

type Help<'a> = &'a mut dyn FnMut(&mut Bracket, &mut Budget) -> Result<(), Stop>;

impl Search<'_, '_> {
    /// The indices that may be the least: from the first that is not known to fail, to the first
    /// that is known to work or else the one after the last that fits in 128 bits.
    fn open(&self) -> (u128, u128) {
        let index = |value: u128| value.saturating_sub(self.base).div_ceil(self.unit);
        (index(self.bracket.at_least), self.bracket.at_most.map_or((u128::MAX - self.base) / self.unit - 1, index))
    }

    /// Narrows the bracket as far as probes of one turn can. A probe under a bound may stay open, so
    /// it looks below such probes first, then above. `help` is called after each.
    fn round(&mut self, budget: &mut Budget, help: Help) -> Result<(), Stop> {
        let mut doubt: Option<(u128, u128)> = None;
        loop {
            let (low, high) = self.open();
            doubt = doubt.filter(|&(first, last)| low <= last && first < high);
            let (low, high) = match doubt {
                Some((first, _)) if low < first => (low, first),
                Some((_, last)) if last + 1 < high => (last + 1, high),
                Some(_) => return Ok(()),
                None if low < high => (low, high),
                // The least value exists, but a number of 128 bits cannot hold it.
                None if self.bracket.at_most.is_none() => return Err(Stop::Limit(Stopped::Memory)),
                None => return Ok(()),
            };
            let index = match low {
                ..COUNT_UP_TO => low,
                _ if high / 4 > low => low.saturating_mul(low).min(low.isqrt() * high.isqrt()).max(low),
                _ => low.midpoint(high),
            };
            if !self.probe(index, budget)? {
                let (first, last) = doubt.unwrap_or((index, index));
                doubt = Some((first.min(index), last.max(index)));
                help(self.bracket, budget)?;
            }
        }
    }

    /// Says whether the probe was settled.
    fn probe(&mut self, index: u128, budget: &mut Budget) -> Result<bool, Stop> {
        let value = self.base + index * self.unit;
        let Some(probe) = self.prober.attempt(self.parameter.at(value), Patience::ANY, self.turn, budget)? else {
            return Ok(false);
        };
        if probe.is_yes() {
            self.bracket.lower(value, self.prober.holds(&probe, budget)?);
        } else {
            self.bracket.raise(value + self.unit);
        }
        Ok(true)
    }
}
