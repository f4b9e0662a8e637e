//! All the conditions at once. The product may be far too large to write out.

use rustc_hash::FxHashMap;

use super::condition::{Condition, Standing};
use crate::replay::{Proceed, Stopped};
use crate::{Letter, Net, Word};

/// The most steps for writing a product out, which take a few milliseconds. Certificates rely on the
/// product being written out, so this may rise but never fall.
const MOST_WRITING: usize = 40_000;

/// Where each condition stands.
pub type Situation = Vec<Standing>;

/// Conditions over one alphabet. A word counts if it passes them all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product(pub(crate) Vec<Condition>);

/// Whether `situation` allows every word that `other` does.
pub fn allows_all_of(situation: &Situation, other: &Situation) -> bool {
    situation.iter().zip(other).all(|(standing, other)| standing.allows_all_of(other))
}

/// The numbers that it takes to write a situation, as a measure of work.
pub fn weight(situation: &Situation) -> usize {
    situation
        .iter()
        .map(|standing| if let Standing::Matching(begun) = standing { 1 + begun.len() / 8 } else { 1 })
        .sum()
}

/// Each way to take one standing from each list, unless there are more than `most`.
fn combinations(choices: impl Iterator<Item = Vec<Standing>>, most: usize) -> Option<Vec<Situation>> {
    let mut choices: Vec<_> = choices.collect();
    let count = choices.iter().fold(1usize, |count, standings| count.saturating_mul(standings.len()));
    if count == 1 {
        return Some(vec![choices.iter_mut().filter_map(Vec::pop).collect()]);
    }
    let situation = |mut number: usize| {
        let pick = |standings: &Vec<Standing>| {
            let chosen = standings[number % standings.len()].clone();
            number /= standings.len();
            chosen
        };
        choices.iter().map(pick).collect()
    };
    (count <= most).then(|| (0..count).map(situation).collect())
}

impl Product {
    /// The situations of the empty word, unless there are more than `most`.
    pub fn initial(&self, most: usize) -> Option<Vec<Situation>> {
        combinations(self.0.iter().map(Condition::initial), most)
    }

    /// The situations after one more letter, unless there are more than `most`.
    pub fn after(&self, situation: &Situation, letter: Letter, most: usize) -> Option<Vec<Situation>> {
        combinations(self.0.iter().zip(situation).map(|(condition, standing)| condition.after(standing, letter)), most)
    }

    /// Whether the words that lead here count.
    pub fn accepts(&self, situation: &Situation) -> bool {
        self.0.iter().zip(situation).all(|(condition, standing)| condition.accepts(standing))
    }

    /// Whether `situation`, which may come from a certificate, is one of this product's.
    pub fn has(&self, situation: &Situation) -> bool {
        situation.len() == self.0.len() && self.0.iter().zip(situation).all(|(condition, own)| condition.has(own))
    }

    pub(crate) fn passes(&self, word: &Word<Letter>, proceed: Proceed<'_>) -> Result<bool, Stopped> {
        self.0.iter().try_fold(true, |all, condition| Ok(all && condition.passes(word, proceed)?))
    }

    /// The product as one automaton over the letters of `net`, if it is small.
    pub(crate) fn written_out(&self, net: &Net) -> Option<Net> {
        let (mut builder, mut left) = (net.with_same_letters(), MOST_WRITING);
        let (mut numbers, mut open) = (FxHashMap::default(), Vec::new());
        let mut transitions = Vec::new();
        let mut number = |situation: Situation, open: &mut Vec<_>| {
            let next = numbers.len();
            *numbers.entry(situation).or_insert_with_key(|situation| {
                open.push(situation.clone());
                next
            })
        };
        let initial: Vec<_> = self.initial(left)?.into_iter().map(|situation| number(situation, &mut open)).collect();
        let mut source = 0;
        while let Some(situation) = open.get(source).cloned() {
            for letter in net.letters() {
                let targets = self.after(&situation, letter, left)?;
                left = left.checked_sub(weight(&situation) * (1 + targets.len()))?;
                transitions.extend(targets.into_iter().map(|target| (source, letter, number(target, &mut open))));
            }
            source += 1;
        }
        let name = |situation: &Situation| {
            let names = self.0.iter().zip(situation).map(|(condition, standing)| condition.name(standing));
            names.collect::<Vec<_>>().join(" ")
        };
        let states: Vec<_> = open.iter().map(|situation| builder.state(&name(situation))).collect();
        for (situation, &state) in open.iter().zip(&states) {
            if self.accepts(situation) {
                builder.accepting(state);
            }
        }
        initial.into_iter().for_each(|number| _ = builder.initial(states[number]));
        for (source, letter, target) in transitions {
            builder.transition(states[source], letter, 0, states[target]);
        }
        Some(builder.build())
    }
}
