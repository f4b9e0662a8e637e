//! Pumping proofs. docs/pumping.md has the soundness argument, with the same names.
//!
//! A part stands for a family of words. A row says in which states the runs on those words can
//! end, and bounds what they have added to the counter. For the environment it is the other way
//! round: a row lists states that every word of the family is sure to reach.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use ocnet_core::evidence::Goal;
use ocnet_core::evidence::pumping::{MAX_DEPTH, Part, PumpingProof};
use ocnet_core::replay::Proceed;
use ocnet_core::{Move, Net, Problem, StateId};

use crate::{Checked, Refusal, require};

/// Stands for "no upper bound". It is above every initial counter, and twice it fits in an `i128`.
const INFINITE: i128 = 1 << 125;
/// The limits on kept entries and on steps, before each grows with the size of the net.
const MOST_ENTRIES: usize = 1 << 21;
const STEPS_PER_ENTRY: usize = 48;

/// The sum of two upper bounds. Clamping only ever raises it.
fn add(a: i128, b: i128) -> i128 {
    if a == INFINITE || b == INFINITE { INFINITE } else { (a + b).clamp(-INFINITE, INFINITE) }
}

/// The effects from `-loss` to `gain`.
#[derive(Clone, Copy, PartialEq)]
struct Interval {
    gain: i128,
    loss: i128,
}

impl Interval {
    fn hull(self, other: Self) -> Self {
        Self { gain: self.gain.max(other.gain), loss: self.loss.max(other.loss) }
    }
}

type Row = BTreeMap<StateId, Interval>;

fn include(row: &mut Row, state: StateId, effects: Interval) {
    row.entry(state).and_modify(|known| *known = known.hull(effects)).or_insert(effects);
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Counter,
    Bound,
    Environment,
}

/// Checks that `proof` defeats every value of `goal`. It refuses if `proceed` says to stop.
pub fn check(problem: &Problem, goal: Goal, proof: &PumpingProof, proceed: Proceed<'_>) -> Checked {
    let net = problem.net();
    check_shape(net, proof)?;
    if let Some(environment) = problem.environment() {
        let end = Matrices::new(environment, Role::Environment, proof, proceed).accepting_end(INFINITE)?;
        require!(end.is_some(), "the environment is not sure to accept the pumped words");
    }
    // A spill only lowers the counter, so the rows for no ceiling hold for a store.
    let role = match goal {
        Goal::Counter | Goal::CounterWithin { .. } | Goal::Capacity { .. } => Role::Counter,
        Goal::Bound { .. } => Role::Bound,
    };
    let counter = goal.loosest().map_or(INFINITE, |loosest| loosest.counter.min(INFINITE as u128) as i128);
    match Matrices::new(net, role, proof, proceed).accepting_end(counter)? {
        Some(state) => {
            Err(Refusal::unproved(format!("a run may survive the pumps and accept in {:.40?}", net.state_name(state))))
        }
        None => Ok(()),
    }
}

fn check_shape(net: &Net, proof: &PumpingProof) -> Checked {
    let mut depths: Vec<usize> = Vec::new();
    for (i, &part) in proof.parts.iter().enumerate() {
        let depth = |j: usize| {
            depths.get(j).ok_or_else(|| Refusal::unproved(format!("part {i} names part {j}, not an earlier one")))
        };
        let below = match part {
            Part::Letter(letter) => {
                require!(letter.index() < net.letter_count(), "there is no letter {}", letter.index());
                0
            }
            Part::Concat(left, right) => *depth(left)?.max(depth(right)?),
            Part::Pump(body) => *depth(body)?,
        };
        require!(below < MAX_DEPTH, "part {i} is nested more than {MAX_DEPTH} deep");
        depths.push(below + 1);
    }
    for &part in &proof.sequence {
        require!(part < proof.parts.len(), "there is no part {part}");
    }
    Ok(())
}

/// A part, the state in which it starts, and a cap on the counter there.
type Key = (usize, StateId, i128);

/// The rows of the parts' matrices, worked out when they are first needed.
///
/// Methods take a `cap`: the counter was at most that at the point from which `from` counts.
struct Matrices<'a> {
    net: &'a Net,
    role: Role,
    proof: &'a PumpingProof,
    rows: HashMap<Key, Rc<[(StateId, Interval)]>>,
    anchors: HashMap<Key, bool>,
    entries_left: usize,
    steps_left: usize,
    proceed: Proceed<'a>,
}

impl<'a> Matrices<'a> {
    fn new(net: &'a Net, role: Role, proof: &'a PumpingProof, proceed: Proceed<'a>) -> Self {
        let entries_left = MOST_ENTRIES + 16 * (net.transition_count() + proof.sequence.len());
        let steps_left = entries_left.saturating_mul(STEPS_PER_ENTRY);
        Self { net, role, proof, rows: HashMap::new(), anchors: HashMap::new(), entries_left, steps_left, proceed }
    }

    fn charge(&mut self, steps: usize, entries: usize) -> Checked {
        require!(Limit: steps <= self.steps_left, "the proof takes more steps than the checker's limit");
        require!(Limit: entries <= self.entries_left, "the proof takes more memory than the checker's limit");
        require!(Limit: (self.proceed)(30 * steps as u64), "the check was stopped");
        self.steps_left -= steps;
        self.entries_left -= entries;
        Ok(())
    }

    /// An accepting state in the row of the whole expression.
    fn accepting_end(&mut self, counter: i128) -> Checked<Option<StateId>> {
        let start = Interval { gain: counter, loss: INFINITE };
        let mut row: Row = self.net.initial().iter().map(|&state| (state, start)).collect();
        for &part in &self.proof.sequence {
            row = self.apply(part, &row, 0)?;
        }
        Ok(row.into_keys().find(|&state| self.net.is_accepting(state)))
    }

    /// The runs of `from`, continued through a part.
    fn apply(&mut self, part: usize, from: &Row, cap: i128) -> Checked<Row> {
        match self.proof.parts[part] {
            Part::Letter(_) => self.multiply(part, from, cap),
            Part::Concat(left, right) => {
                let middle = self.multiply(left, from, cap)?;
                self.multiply(right, &middle, cap)
            }
            Part::Pump(body) => {
                let mut anchored = Row::new();
                for (state, effects) in self.closure(body, from, cap, |_| false)? {
                    if self.is_anchor(self.key(body, state, add(cap, effects.gain)))? {
                        anchored.insert(state, effects);
                    }
                }
                self.closure(body, &anchored, cap, |_| false)
            }
        }
    }

    fn key(&self, part: usize, state: StateId, cap: i128) -> Key {
        (part, state, if cap.unsigned_abs() < self.proof.exact_below { cap } else { INFINITE })
    }

    /// `from` times the part's matrix, less the runs whose counter must be below zero.
    fn multiply(&mut self, part: usize, from: &Row, cap: i128) -> Checked<Row> {
        let mut product = Row::new();
        for (&state, before) in from {
            let row = self.row(self.key(part, state, add(cap, before.gain)))?;
            self.charge(1 + row.len(), 0)?;
            for &(target, after) in row.iter() {
                let effects = Interval { gain: add(before.gain, after.gain), loss: add(before.loss, after.loss) };
                if add(cap, effects.gain) >= 0 {
                    include(&mut product, target, effects);
                }
            }
        }
        Ok(product)
    }

    fn row(&mut self, key @ (part, state, cap): Key) -> Checked<Rc<[(StateId, Interval)]>> {
        if let Some(row) = self.rows.get(&key) {
            return Ok(row.clone());
        }
        let row: Rc<[_]> = if let Part::Letter(letter) = self.proof.parts[part] {
            let effects = |step: &Move| {
                let effect = i128::from(step.effect);
                Interval { gain: if step.refill { INFINITE } else { effect }, loss: -effect }
            };
            self.net.moves(state, letter).iter().map(|step| (step.target, effects(step))).collect()
        } else {
            // Without a bound, losses play no part.
            let empty = Interval { gain: 0, loss: if self.role == Role::Bound { 0 } else { INFINITE } };
            self.apply(part, &Row::from([(state, empty)]), cap)?.into_iter().collect()
        };
        self.charge(8, 3 + row.len())?;
        self.rows.insert(key, row.clone());
        Ok(row)
    }

    /// The runs of `from`, continued through `body` once or more. It may end early once `enough`.
    ///
    /// This is Bellman–Ford. An end that still moves after as many rounds as there are states lies
    /// past a cycle that moves it, and is widened to infinity.
    fn closure(&mut self, body: usize, from: &Row, cap: i128, enough: impl Fn(&Row) -> bool) -> Checked<Row> {
        let (mut all, mut changed, mut round) = (Row::new(), from.clone(), 0);
        while !changed.is_empty() && !enough(&all) {
            round += 1;
            let late = round > all.len() + 1;
            let raise = |old: i128, new: i128| if late && new > old { INFINITE } else { old.max(new) };
            for (state, new) in self.multiply(body, &std::mem::take(&mut changed), cap)? {
                let wider =
                    |old: &Interval| Interval { gain: raise(old.gain, new.gain), loss: raise(old.loss, new.loss) };
                let effects = all.get(&state).map_or(new, wider);
                if all.insert(state, effects) != Some(effects) {
                    changed.insert(state, effects);
                }
            }
        }
        Ok(all)
    }

    /// Whether a run might come back to the state any number of times while the body is repeated.
    /// The environment must be sure to, after each single repeat.
    fn is_anchor(&mut self, key @ (body, state, cap): Key) -> Checked<bool> {
        if self.role == Role::Environment {
            let row = self.row(key)?;
            self.charge(row.len(), 0)?;
            return Ok(row.iter().any(|&(target, _)| target == state));
        }
        if let Some(&known) = self.anchors.get(&key) {
            return Ok(known);
        }
        let bounded = self.role == Role::Bound;
        let balanced = |row: &Row| row.get(&state).is_some_and(|back| back.gain >= 0 && back.loss >= 0);
        // One end at a time: following the other round its cycles would take long and show nothing.
        let mut returns = |gain, loss| {
            let back = self.closure(body, &Row::from([(state, Interval { gain, loss })]), cap, balanced)?;
            Ok(balanced(&back))
        };
        let anchor = returns(0, INFINITE)? && (!bounded || returns(INFINITE, 0)?);
        self.charge(1, 2)?;
        self.anchors.insert(key, anchor);
        Ok(anchor)
    }
}
