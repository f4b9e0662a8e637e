//! Finding the members of a sample that allow a little more, or a little less, than a situation.

use ocnet_core::StateId;
use ocnet_core::environment::{Situation, Standing, allows_all_of, weight};
use rustc_hash::FxHashMap;

/// How many neighbours in the order of freedom are tried. With one contract the first will do, and with
/// forbidden patterns a longer look would make rounding quadratic.
const MOST_TRIED: usize = 32;
/// Work for comparing two situations, for each unit of their weight.
const COMPARING_WORK: usize = 10;

/// Only situations whose automata are in the same states can be compared.
#[derive(Default)]
pub(super) struct Rounding(FxHashMap<Vec<StateId>, Group>);

#[derive(Default)]
struct Group {
    members: Vec<usize>,
    /// Those that no other member allows more than.
    loosest: Vec<usize>,
}

fn states(situation: &Situation) -> Vec<StateId> {
    situation
        .iter()
        .filter_map(|standing| if let Standing::At(state, _) = standing { Some(*state) } else { None })
        .collect()
}

/// A number that is larger in a situation that allows more.
fn freedom(situation: &Situation) -> i128 {
    let part = |standing: &Standing| match standing {
        Standing::At(_, counter) => *counter as i128,
        Standing::Matching(begun) => -(begun.len() as i128),
    };
    situation.iter().map(part).fold(0, i128::saturating_add)
}

impl Rounding {
    /// Takes in the last of `members`.
    pub fn add(&mut self, members: &[Situation]) {
        let (number, new) = (members.len() - 1, &members[members.len() - 1]);
        let group = self.0.entry(states(new)).or_default();
        group.members.push(number);
        if !group.loosest.iter().any(|&other| allows_all_of(&members[other], new)) {
            group.loosest.retain(|&other| !allows_all_of(new, &members[other]));
            group.loosest.push(number);
        }
    }

    /// Makes [`nearest`](Self::nearest) find near ones.
    pub fn sort(&mut self, members: &[Situation]) {
        self.0.values_mut().for_each(|group| group.members.sort_by_cached_key(|&member| freedom(&members[member])));
    }

    /// The work of placing `situation`.
    pub fn work(&self, situation: &Situation) -> usize {
        let loosest = self.0.get(&states(situation)).map_or(0, |group| group.loosest.len());
        COMPARING_WORK * weight(situation) * (MOST_TRIED + loosest)
    }

    /// A member that allows all that `situation` does, if there is one.
    pub fn loosest_above(&self, situation: &Situation, members: &[Situation]) -> Option<usize> {
        self.0.get(&states(situation))?.loosest.iter().copied().find(|&other| allows_all_of(&members[other], situation))
    }

    /// A near member that allows more, and one that allows less.
    pub fn nearest(&self, situation: &Situation, members: &[Situation]) -> (Option<usize>, Option<usize>) {
        let Some(group) = self.0.get(&states(situation)) else { return (None, None) };
        let own = freedom(situation);
        let (lower, higher) = group.members.split_at(group.members.partition_point(|&m| freedom(&members[m]) < own));
        let above = higher.iter().take(MOST_TRIED).find(|&&other| allows_all_of(&members[other], situation));
        let below = lower.iter().rev().take(MOST_TRIED).find(|&&other| allows_all_of(situation, &members[other]));
        (above.copied().or_else(|| self.loosest_above(situation, members)), below.copied())
    }
}
