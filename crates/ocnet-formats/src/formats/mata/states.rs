//! The formulae of `%Initial` and `%Final`. A state is in the set if the formula holds when that
//! state alone is true.

use ocnet_core::StateId;
use rustc_hash::FxHashSet;

use super::formula::{Algebra, Term};

/// The `listed` states, or all but those.
#[derive(Default)]
pub(super) struct StateSet {
    all_but: bool,
    listed: FxHashSet<u32>,
}

/// The formula asks for two states at once.
pub(super) struct Alternation;

impl StateSet {
    pub fn of(formula: &[Term]) -> Result<Self, Alternation> {
        Sets.evaluate(formula)
    }

    pub fn add(&mut self, other: Self) {
        let Ok(union) = Sets.join(false, std::mem::take(self), other) else { unreachable!("only `&` can fail") };
        *self = union;
    }

    pub fn members(&self, states: usize) -> impl Iterator<Item = StateId> {
        let candidates = if self.all_but || !self.listed.is_empty() { states } else { 0 };
        (0..candidates).filter(|&q| self.listed.contains(&(q as u32)) != self.all_but).map(StateId::new)
    }
}

struct Sets;

impl Algebra for Sets {
    type Value = StateSet;
    type Error = Alternation;

    fn variable(&mut self, state: u32) -> StateSet {
        StateSet { all_but: false, listed: FxHashSet::from_iter([state]) }
    }

    fn constant(&mut self, value: bool) -> StateSet {
        StateSet { all_but: value, listed: FxHashSet::default() }
    }

    fn not(&mut self, set: StateSet) -> Result<StateSet, Alternation> {
        Ok(StateSet { all_but: !set.all_but, ..set })
    }

    /// Goes through the smaller list only, so that a long formula takes little more than linear time.
    fn join(&mut self, and: bool, left: StateSet, right: StateSet) -> Result<StateSet, Alternation> {
        let (mut small, mut large) = if left.listed.len() < right.listed.len() { (left, right) } else { (right, left) };
        match (small.all_but == and, large.all_but == and) {
            (true, true) => large.listed.extend(small.listed),
            (true, false) => small.listed.iter().for_each(|state| _ = large.listed.remove(state)),
            (false, neutral) => {
                let was_empty = small.listed.is_empty();
                small.listed.retain(|state| large.listed.contains(state) != neutral);
                let needs_two = and && !neutral && !was_empty && small.listed.is_empty();
                return if needs_two { Err(Alternation) } else { Ok(small) };
            }
        }
        Ok(large)
    }
}
