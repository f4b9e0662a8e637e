//! Building a net piece by piece.

use std::sync::Arc;

use crate::bits::Classes;
use crate::names::Names;
use crate::{Letter, Move, Net, StateId, Transition};

/// Collects states, letters and transitions, in any order, into a [`Net`].
///
/// ```
/// # use ocnet_core::NetBuilder;
/// let mut builder = NetBuilder::new();
/// let (idle, work) = (builder.state("idle"), builder.letter("work"));
/// builder.initial(idle).accepting(idle).counter(2);
/// builder.transition(idle, work, -1, idle);
/// assert_eq!(builder.build().transition_count(), 1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct NetBuilder {
    states: Names,
    letters: Names,
    initial: Vec<StateId>,
    accepting: Vec<StateId>,
    counter: u128,
    starts_full: bool,
    capacity: Option<u128>,
    transitions: Vec<Transition>,
    classes: Option<Arc<Classes>>,
}

impl NetBuilder {
    /// A builder with no states and no letters.
    pub fn new() -> Self {
        Self::default()
    }

    /// The state of this name, added if it is new.
    #[inline]
    pub fn state(&mut self, name: &str) -> StateId {
        StateId::new(self.states.intern(name) as usize)
    }

    /// A hint that these states will be asked for next.
    #[doc(hidden)]
    #[inline]
    pub fn fetch_states<'a>(&self, names: impl Iterator<Item = &'a str>) {
        self.states.fetch(names);
    }

    /// The letter of this name, added to the alphabet if it is new.
    #[inline]
    pub fn letter(&mut self, name: &str) -> Letter {
        Letter::new(self.letters.intern(name) as usize)
    }

    /// Makes a state initial.
    pub fn initial(&mut self, state: StateId) -> &mut Self {
        self.initial.push(state);
        self
    }

    /// Makes a state accepting.
    pub fn accepting(&mut self, state: StateId) -> &mut Self {
        self.accepting.push(state);
        self
    }

    /// Sets the initial counter, which is 0 otherwise.
    pub fn counter(&mut self, counter: u128) -> &mut Self {
        (self.counter, self.starts_full) = (counter, false);
        self
    }

    /// Starts the runs at the capacity or the bound, in place of an initial counter.
    pub fn start_full(&mut self) -> &mut Self {
        (self.counter, self.starts_full) = (0, true);
        self
    }

    /// Sets or removes the capacity, above which gains are lost.
    pub fn capacity(&mut self, capacity: Option<u128>) -> &mut Self {
        self.capacity = capacity;
        self
    }

    /// Adds a transition. Adding the same one twice changes nothing.
    #[inline]
    pub fn transition(&mut self, source: StateId, letter: Letter, effect: i64, target: StateId) -> &mut Self {
        self.transitions.push(Transition::new(source, letter, effect, target));
        self
    }

    /// Adds a transition that fills the counter to the capacity or the bound.
    pub fn refill(&mut self, source: StateId, letter: Letter, target: StateId) -> &mut Self {
        self.add(Transition::new_refill(source, letter, target))
    }

    /// Adds a transition of either kind, such as one of [`Net::transitions`].
    #[inline]
    pub fn add(&mut self, transition: Transition) -> &mut Self {
        let effect = if transition.refill { 0 } else { transition.effect };
        self.transitions.push(Transition { effect, ..transition });
        self
    }

    /// The finished net.
    ///
    /// # Panics
    /// If an id came from another builder.
    pub fn build(mut self) -> Net {
        let (states, letters) = (self.states.len(), self.letters.len());
        let mut accepting = vec![false; states];
        for state in &self.accepting {
            accepting[state.index()] = true;
        }
        self.initial.sort_unstable();
        self.initial.dedup();
        assert!(self.initial.iter().all(|q| q.index() < states), "unknown initial state");
        let known = |t: &Transition| t.target.index() < states && t.letter.index() < letters;
        assert!(self.transitions.iter().all(known), "unknown state or letter");
        let (first, moves) = group_by_source(states, &self.transitions);
        Net {
            norm: moves.iter().map(|m| m.effect.unsigned_abs()).max().unwrap_or(0),
            states: self.states,
            letters: self.letters,
            initial: self.initial,
            accepting,
            counter: self.counter,
            starts_full: self.starts_full,
            capacity: self.capacity,
            has_refills: moves.iter().any(|m| m.refill),
            first,
            moves,
            classes: self.classes,
            wildcards: Default::default(),
            positions: Default::default(),
        }
    }
}

/// What the file readers need besides.
#[doc(hidden)]
impl NetBuilder {
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn letter_count(&self) -> usize {
        self.letters.len()
    }

    pub fn find_state(&self, name: &str) -> Option<StateId> {
        self.states.find(name).map(|index| StateId::new(index as usize))
    }

    #[inline]
    pub fn find_letter(&self, name: &str) -> Option<Letter> {
        let by_name = self.letters.find(name).map(|index| Letter::new(index as usize));
        by_name.or_else(|| self.classes.as_ref()?.class_of(name))
    }

    pub fn state_name(&self, state: StateId) -> &str {
        self.states.get(state.index())
    }

    pub fn letter_name(&self, letter: Letter) -> &str {
        self.letters.get(letter.index())
    }

    #[inline]
    pub fn transitions_mut(&mut self) -> &mut Vec<Transition> {
        &mut self.transitions
    }

    /// Replaces the alphabet by one letter for each class.
    pub fn classes(&mut self, classes: Classes) {
        self.letters = classes.names().clone();
        self.classes = Some(Arc::new(classes));
    }
}

/// A counting sort by source, then a sort of each state's moves without their duplicates.
fn group_by_source(states: usize, transitions: &[Transition]) -> (Vec<u32>, Vec<Move>) {
    let mut next = vec![0u32; states + 1];
    for t in transitions {
        next[t.source.index() + 1] += 1;
    }
    for q in 0..states {
        next[q + 1] += next[q];
    }
    let blank = Move { letter: Letter::new(0), target: StateId::new(0), effect: 0, refill: false };
    let mut moves = vec![blank; transitions.len()];
    for t in transitions {
        let slot = &mut next[t.source.index()];
        moves[*slot as usize] = Move { letter: t.letter, target: t.target, effect: t.effect, refill: t.refill };
        *slot += 1;
    }
    let mut first = Vec::with_capacity(states + 1);
    let (mut start, mut kept) = (0, 0);
    for &end in &next[..states] {
        let (end, own) = (end as usize, kept);
        first.push(own as u32);
        moves[start..end].sort_unstable();
        for i in start..end {
            if kept == own || moves[kept - 1] != moves[i] {
                moves[kept] = moves[i];
                kept += 1;
            }
        }
        start = end;
    }
    first.push(kept as u32);
    moves.truncate(kept);
    (first, moves)
}

impl Net {
    /// A builder with this net's states, letters, initial and accepting states, counter and capacity,
    /// under the same ids, and no transitions.
    pub fn without_transitions(&self) -> NetBuilder {
        NetBuilder {
            states: self.states.clone(),
            letters: self.letters.clone(),
            initial: self.initial.clone(),
            accepting: self.states().filter(|&q| self.is_accepting(q)).collect(),
            counter: self.counter,
            starts_full: self.starts_full,
            capacity: self.capacity,
            transitions: Vec::new(),
            classes: self.classes.clone(),
        }
    }

    /// A builder with this net's letters, under the same ids, and nothing else.
    #[doc(hidden)]
    pub fn with_same_letters(&self) -> NetBuilder {
        NetBuilder { letters: self.letters.clone(), classes: self.classes.clone(), ..NetBuilder::default() }
    }

    /// The net whose counter is the room that this one has left below a bound: every effect is negated.
    /// There is none if the net has a refill or the effect −2⁶³.
    #[doc(hidden)]
    pub fn mirrored(&self) -> Option<Net> {
        let mut builder = self.without_transitions();
        for t in self.transitions() {
            builder.transition(t.source, t.letter, t.effect.checked_neg().filter(|_| !t.refill)?, t.target);
        }
        Some(builder.build())
    }

    /// The same net with the given states and letters first, in the given order. Names that the
    /// net lacks are added, with no transitions.
    #[doc(hidden)]
    pub fn renumbered<'a>(
        &self,
        states: impl IntoIterator<Item = &'a str>,
        letters: impl IntoIterator<Item = &'a str>,
    ) -> Net {
        let mut builder = NetBuilder::new();
        for name in states {
            builder.state(name);
        }
        for name in letters {
            builder.letter(name);
        }
        let state: Vec<_> = self.states().map(|q| builder.state(self.state_name(q))).collect();
        let letter: Vec<_> = self.letters().map(|a| builder.letter(self.letter_name(a))).collect();
        for &q in &self.initial {
            builder.initial(state[q.index()]);
        }
        for q in self.states().filter(|&q| self.is_accepting(q)) {
            builder.accepting(state[q.index()]);
        }
        for t in self.transitions() {
            let (source, target) = (state[t.source.index()], state[t.target.index()]);
            builder.add(Transition { source, letter: letter[t.letter.index()], target, ..t });
        }
        (builder.counter, builder.starts_full, builder.capacity) = (self.counter, self.starts_full, self.capacity);
        builder.build()
    }
}
