//! A closed antichain.
//!
//! By induction on a word, the configurations that it reaches include the macrostate of a member
//! at the environment's state. Where the word counts, that member accepts, so the word is accepted.
//! Backwards, "reaches" means "is accepted from", and the argument is the same.

use ocnet_core::evidence::antichain::{Antichain, Member};
use ocnet_core::{Ceiling, Letter, Net, Problem, Setting, StateId};

use crate::{Checked, Refusal, require};

/// Stands for no upper limit. Every counter in the evidence is far below it.
const INFINITY: i128 = i128::MAX / 2;

/// A state with each counter from the first number to the second, in steps of the stride.
type Span = (StateId, i128, i128);

/// An automaton as it is read, from either end.
struct View {
    first: Vec<StateId>,
    last: Vec<bool>,
    /// Sorted, for each state. A refill has no effect.
    moves: Vec<Vec<(Letter, StateId, Option<i128>)>>,
}

impl View {
    fn new(net: &Net, backward: bool) -> Self {
        let mut moves = vec![Vec::new(); net.state_count()];
        for t in net.transitions() {
            let effect = i128::from(t.effect);
            let (from, to, effect) =
                if backward { (t.target, t.source, -effect) } else { (t.source, t.target, effect) };
            moves[from.index()].push((t.letter, to, (!t.refill).then_some(effect)));
        }
        moves.iter_mut().for_each(|moves| moves.sort_unstable());
        let initial: Vec<_> = net.states().map(|q| net.initial().binary_search(&q).is_ok()).collect();
        let accepting: Vec<_> = net.states().map(|q| net.is_accepting(q)).collect();
        let (first, last) = if backward { (accepting, initial) } else { (initial, accepting) };
        Self { first: net.states().filter(|q| first[q.index()]).collect(), last, moves }
    }
}

struct Semantics {
    net: View,
    backward: bool,
    ceiling: Ceiling<i128>,
    /// It is 1 except under a bound.
    stride: i128,
}

impl Semantics {
    fn top(&self) -> i128 {
        self.ceiling.top().copied().unwrap_or(INFINITY)
    }

    /// Spans of different classes have no configuration in common.
    fn class(&self, &(state, low, _): &Span) -> (StateId, i128) {
        (state, if self.stride == 1 { 0 } else { low % self.stride })
    }

    fn includes(&self, set: &[Span], part: &[Span]) -> bool {
        part.iter().all(|own| {
            let candidate = set.get(set.partition_point(|span| (self.class(span), span.2) < (self.class(own), own.2)));
            candidate.is_some_and(|span| self.class(span) == self.class(own) && span.1 <= own.1)
        })
    }

    /// The configurations among `spans`, sorted, with spans that touch joined. Except under a bound, a
    /// larger counter can do all that a smaller one can, so each span may be extended: forwards to
    /// the smaller counters, and backwards to the larger ones.
    fn set(&self, spans: impl Iterator<Item = Span>) -> Vec<Span> {
        let fit = |(state, low, high): Span| {
            let (low, high) = match (self.ceiling, self.backward) {
                (Ceiling::Bound(_), _) => (low, high),
                (Ceiling::None | Ceiling::Capacity(_), false) => (0, high),
                (Ceiling::None | Ceiling::Capacity(_), true) => (low, INFINITY),
            };
            let (residue, high) = (low.rem_euclid(self.stride), high.min(self.top()));
            (state, low.max(residue), high - (high - residue).rem_euclid(self.stride))
        };
        let is_inhabited = |(_, low, high): &Span| low <= high;
        let mut set: Vec<_> = spans.filter(is_inhabited).map(fit).filter(is_inhabited).collect();
        set.sort_unstable_by_key(|span| (self.class(span), span.1));
        set.dedup_by(|next, kept| {
            let touch = self.class(next) == self.class(kept) && next.1 <= kept.2 + self.stride;
            if touch {
                kept.2 = kept.2.max(next.2);
            }
            touch
        });
        set
    }

    fn post(&self, set: &[Span], letter: Letter) -> Vec<Span> {
        self.set(set.iter().flat_map(|&(state, low, high)| {
            let moves = &self.net.moves[state.index()];
            let moves = moves[moves.partition_point(|m| m.0 < letter)..].iter().take_while(move |m| m.0 == letter);
            moves.filter_map(move |&(_, target, effect)| match effect {
                Some(effect) => Some((target, low + effect, high + effect)),
                None if self.backward => (high == self.top()).then_some((target, 0, high)),
                None => Some((target, self.top(), self.top())),
            })
        }))
    }
}

pub(crate) fn holds(problem: &Problem, start: Setting, evidence: &Antichain) -> Checked {
    let (net, backward) = (problem.net(), evidence.backward);
    let stride = i128::from(evidence.stride.unwrap_or(1));
    let may_stride = !start.ceiling.is_monotone() && !net.has_refills();
    require!(stride == 1 || stride > 1 && may_stride, "a stride must be positive, and needs a bound and no refill");
    let semantics = Semantics { net: View::new(net, backward), backward, ceiling: start.ceiling.exact(), stride };
    let environment = problem.environment().map(|environment| View::new(environment, backward));
    let counter = start.first().unwrap_or(start.counter) as i128;

    let mut sets = Vec::new();
    for (i, spans) in evidence.macrostates.iter().enumerate() {
        let fits = |&(q, low, high): &(StateId, u128, u128)| q.index() < net.state_count() && low.max(high) <= 1 << 125;
        require!(spans.iter().all(fits), "macrostate {i} has an unknown state or too large a counter");
        sets.push(semantics.set(spans.iter().map(|&(state, low, high)| (state, low as i128, high as i128))));
    }
    let set_of = |member: &Member| sets.get(member.macrostate as usize);
    // A member for which every word counts can stand at any state of the environment.
    let set_at = |number: u32, place: Option<StateId>| {
        let member = evidence.members.get(number as usize);
        member.filter(|member| member.environment.is_none() || member.environment == place).and_then(set_of)
    };

    // Forwards, runs begin with the initial counter and end with any. Backwards it is the other way round.
    let initial = semantics.set(semantics.net.first.iter().map(|&state| (state, counter, counter)));
    let begins = |set: &Vec<Span>| match backward {
        false => semantics.includes(&initial, set),
        true => set.iter().all(|span| semantics.net.first.binary_search(&span.0).is_ok()),
    };
    let ends = |&(state, low, high): &Span| {
        let has_counter = low <= counter && counter <= high && (counter - low) % stride == 0;
        semantics.net.last[state.index()] && (has_counter || !backward)
    };
    let places = environment.as_ref().map_or(vec![None], |view| view.first.iter().copied().map(Some).collect());
    require!(places.len() == evidence.initial.len(), "it needs {} initial members", places.len());
    for (&number, place) in evidence.initial.iter().zip(places) {
        require!(set_at(number, place).is_some_and(begins), "the empty word does not reach member {number}");
    }

    for (i, member) in evidence.members.iter().enumerate() {
        let set = set_of(member).ok_or_else(|| Refusal::unproved(format!("member {i} has an unknown macrostate")))?;
        let (counts, moves): (bool, Vec<_>) = match (member.environment, &environment) {
            (None, _) => (true, net.letters().map(|letter| (letter, None)).collect()),
            (Some(place), Some(view)) if place.index() < view.last.len() => {
                (view.last[place.index()], view.moves[place.index()].iter().map(|m| (m.0, Some(m.1))).collect())
            }
            _ => return Err(Refusal::unproved(format!("member {i} has an unknown state of the environment"))),
        };
        require!(!counts || set.iter().any(ends), "member {i} does not accept");
        require!(moves.len() == member.next.len(), "member {i} needs {} successors", moves.len());
        let mut next = member.next.iter();
        for moves in moves.chunk_by(|a, b| a.0 == b.0) {
            let reached = semantics.post(set, moves[0].0);
            for (&(letter, place), &number) in moves.iter().zip(&mut next) {
                let name = net.letter_name(letter);
                let is_reached = set_at(number, place).is_some_and(|set| semantics.includes(&reached, set));
                require!(is_reached, "member {i} does not reach member {number} on {name:.40?}");
            }
        }
    }
    Ok(())
}
