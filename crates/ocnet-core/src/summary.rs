//! What a whole path does to the counter. Summaries compose, so a repeat is never written out.

use std::cmp::Ordering;

use crate::counter::{Ceiling, Number};

/// A path can be run from counter c when `depth ≤ c` and `c + height` respects the bound, if there is
/// one. It then leaves `c + effect`, or `most` if that is less or the path `resets`.
///
/// A summary holds for the one ceiling that it was made with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary<N> {
    /// Whether a refill under a bound has made the last counter `most`, whatever the first was.
    pub resets: bool,
    /// What the path adds if nothing spills.
    pub effect: N,
    /// The most that can be left at the end, if a capacity or a refill limits it.
    pub most: Option<N>,
    /// The least counter that can run it.
    pub depth: N,
    /// How far above its first counter it rises, before any refill. A capacity makes no use of it.
    pub height: N,
}

impl<N: Number> Summary<N> {
    /// The path with no transition.
    pub fn empty() -> Self {
        Self::gain(N::zero())
    }

    /// One step that adds `effect`, with no ceiling or under a bound.
    pub fn gain(effect: N) -> Self {
        let (depth, height) = ((-effect.clone()).max(N::zero()), effect.clone().max(N::zero()));
        Self { resets: false, effect, most: None, depth, height }
    }

    /// One transition, as [`Ceiling::step`] takes it.
    pub fn step(ceiling: &Ceiling<N>, effect: i64, refill: bool) -> Self {
        match ceiling {
            Ceiling::Bound(bound) if refill => Self { resets: true, most: Some(bound.clone()), ..Self::empty() },
            Ceiling::None | Ceiling::Bound(_) => Self::gain(effect.into()),
            // No counter is below zero, so a gain of the whole capacity is a refill.
            Ceiling::Capacity(capacity) => {
                let effect = if refill { capacity.clone() } else { effect.into() };
                Self { most: Some(capacity.clone()), height: N::zero(), ..Self::gain(effect) }
            }
        }
    }

    /// The counter at the end, if the path can be run from `counter`.
    pub fn after(&self, counter: &N, ceiling: &Ceiling<N>) -> Option<N> {
        if *counter < self.depth || ceiling.admit(counter.clone() + self.height.clone()).is_err() {
            return None;
        }
        let unspilt = counter.clone() + self.effect.clone();
        Some(match self.most.clone() {
            Some(most) if self.resets || most < unspilt => most,
            _ => unspilt,
        })
    }

    /// This path and then `next`, unless no counter can run them.
    pub fn then(&self, next: &Self, ceiling: &Ceiling<N>) -> Option<Self> {
        if let Some(left) = self.most.as_ref().filter(|_| self.resets) {
            return Self { most: Some(next.after(left, ceiling)?), ..self.clone() }.runnable(ceiling);
        }
        if self.most.as_ref().is_some_and(|most| *most < next.depth) {
            return None;
        }
        let carried = self.most.clone().map(|most| most + next.effect.clone());
        let joined = Self {
            resets: next.resets,
            effect: self.effect.clone() + next.effect.clone(),
            most: carried.into_iter().chain(next.most.clone()).min(),
            depth: self.depth.clone().max(next.depth.clone() - self.effect.clone()),
            height: self.height.clone().max(self.effect.clone() + next.height.clone()),
        };
        joined.runnable(ceiling)
    }

    /// `count` laps of this path, unless no counter can run them.
    ///
    /// Of all the laps, the first or the last goes deepest, and the first or the last highest.
    pub fn times(&self, count: &N, ceiling: &Ceiling<N>) -> Option<Self> {
        if count.is_zero() {
            return Some(Self::empty());
        } else if count.is_one() {
            return self.clone().runnable(ceiling);
        } else if self.resets {
            return self.then(self, ceiling);
        }
        let laps = count.clone() - N::one();
        let before_last = self.effect.clone() * (laps.clone() - N::one());
        let all_but_one = Self {
            resets: false,
            effect: self.effect.clone() * laps,
            most: self.most.clone().map(|most| most + before_last.clone().min(N::zero())),
            depth: self.depth.clone() - before_last.clone().min(N::zero()),
            height: self.height.clone() + before_last.max(N::zero()),
        };
        all_but_one.then(self, ceiling)
    }

    /// Whether this path can stand in for `other`: from each counter that runs that one, it runs and
    /// leaves a counter that is as good.
    pub fn covers(&self, other: &Self, ceiling: &Ceiling<N>) -> bool {
        self.depth <= other.depth
            && match ceiling {
                Ceiling::None => self.effect >= other.effect,
                Ceiling::Bound(_) => {
                    let same_end = self.most == other.most && (self.resets || self.effect == other.effect);
                    same_end && self.height <= other.height
                }
                Ceiling::Capacity(_) => {
                    let leaves_as_much = self.most.is_none() || other.most.is_some() && self.most >= other.most;
                    leaves_as_much && self.effect >= other.effect
                }
            }
    }

    /// An order in which a path tends to follow one that [covers](Self::covers) it.
    pub fn best_first(&self, other: &Self, ceiling: &Ceiling<N>) -> Ordering {
        let by_end = (&other.most, &other.effect).cmp(&(&self.most, &self.effect));
        let by_height = || if ceiling.is_monotone() { Ordering::Equal } else { self.height.cmp(&other.height) };
        by_end.then_with(|| self.depth.cmp(&other.depth)).then_with(by_height)
    }

    /// Under a capacity it also drops the gains that are sure to spill, so that paths which act alike
    /// have one summary.
    fn runnable(mut self, ceiling: &Ceiling<N>) -> Option<Self> {
        match ceiling {
            Ceiling::None => Some(self),
            Ceiling::Bound(bound) => (self.depth.clone() + self.height.clone() <= *bound).then_some(self),
            Ceiling::Capacity(capacity) => {
                let from_full = capacity.clone() + self.effect.clone();
                let most = self.most.unwrap_or_else(|| capacity.clone()).min(from_full);
                self.effect = self.effect.min(most.clone() - self.depth.clone());
                (self.most, self.height) = (Some(most), N::zero());
                (self.depth <= *capacity).then_some(self)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    type Steps = Vec<(i64, bool)>;

    fn random_steps(rng: &mut Rng) -> Steps {
        (0..rng.usize(..5)).map(|_| if rng.u8(..6) == 0 { (0, true) } else { (rng.i64(-5..=5), false) }).collect()
    }

    fn summarise(steps: &Steps, ceiling: &Ceiling<i128>) -> Option<Summary<i128>> {
        let step = |&(effect, refill): &(i64, bool)| Summary::step(ceiling, effect, refill);
        steps.iter().map(step).try_fold(Summary::empty(), |sum, next| sum.then(&next, ceiling))
    }

    fn run(steps: &Steps, counter: i128, ceiling: &Ceiling<i128>) -> Option<i128> {
        steps.iter().try_fold(counter, |now, &(effect, refill)| ceiling.step(&now, effect, refill).ok())
    }

    #[test]
    fn summaries_agree_with_single_steps() {
        for seed in 0..20_000 {
            let rng = &mut Rng::with_seed(seed);
            let top = rng.i128(0..16);
            let ceiling = &[Ceiling::None, Ceiling::Bound(top), Ceiling::Capacity(top)][rng.usize(..3)];
            let (lap, tail, count) = (random_steps(rng), random_steps(rng), rng.usize(1..6));
            let written = [lap.repeat(count), tail.clone()].concat();
            let laps = summarise(&lap, ceiling).and_then(|lap| lap.times(&(count as i128), ceiling));
            let whole = laps.zip(summarise(&tail, ceiling)).and_then(|(laps, tail)| laps.then(&tail, ceiling));
            for counter in 0..=top {
                let end = whole.as_ref().and_then(|whole| whole.after(&counter, ceiling));
                assert_eq!(end, run(&written, counter, ceiling), "seed {seed}");
            }
        }
    }

    #[test]
    fn a_path_that_covers_another_does_as_well_from_every_counter() {
        for seed in 0..20_000 {
            let rng = &mut Rng::with_seed(seed);
            let top = rng.i128(0..12);
            let ceiling = &[Ceiling::None, Ceiling::Bound(top), Ceiling::Capacity(top)][rng.usize(..3)];
            let (one, other) = (random_steps(rng), random_steps(rng));
            let both = summarise(&one, ceiling).zip(summarise(&other, ceiling));
            if both.is_some_and(|(one, other)| one.covers(&other, ceiling)) {
                for counter in 0..=top {
                    let (better, worse) = (run(&one, counter, ceiling), run(&other, counter, ceiling));
                    let as_good = if ceiling.is_monotone() { better >= worse } else { better == worse };
                    assert!(worse.is_none() || as_good, "seed {seed}");
                }
            }
        }
    }
}
