//! Tests that drive the prover directly. Those through the public interface are in tests/pumping.

mod instances;
mod limits;
mod soundness;

use std::ops::Range;

use fastrand::Rng;
use ocnet_core::evidence::pumping::{Part, PumpingProof};
use ocnet_core::evidence::{Goal, Never};
use ocnet_core::{Letter, Net, NetBuilder, Problem};

use super::Prover;
use crate::engine::Outcome;
use crate::plain::{self, Found};
use crate::work::budget::Budget;

/// The seeds of a property test. `OCNET_SEEDS=0..100000` runs others.
fn seeds(usual: u64) -> Range<u64> {
    let Ok(text) = std::env::var("OCNET_SEEDS") else { return 0..usual };
    let (start, end) = text.split_once("..").expect("a range");
    start.parse().unwrap()..end.parse().unwrap()
}

fn random_net(rng: &mut Rng, states: usize, letters: usize, effects: (i64, i64), most_moves: usize) -> Net {
    let mut builder = NetBuilder::new();
    let states: Vec<_> = (0..states).map(|q| builder.state(&format!("q{q}"))).collect();
    let letters: Vec<_> = (0..letters).map(|a| builder.letter(&format!("a{a}"))).collect();
    let (all_accept, complete) = (rng.bool(), rng.bool());
    builder.initial(states[0]).accepting(states[0]);
    for &state in &states {
        if rng.u8(..5) == 0 {
            builder.initial(state);
        }
        if all_accept || rng.u8(..3) > 0 {
            builder.accepting(state);
        }
        for &letter in &letters {
            for _ in 0..rng.usize(usize::from(complete)..=most_moves) {
                let effect = rng.i64(effects.0..=effects.1);
                builder.transition(state, letter, effect, states[rng.usize(..states.len())]);
            }
        }
    }
    builder.build()
}

/// A small net, with an environment one time in three, and either goal.
fn random_question(rng: &mut Rng) -> (Problem, Goal) {
    let (states, letters) = (rng.usize(1..=4), rng.usize(1..=3));
    let effects = [(-1, 1), (-1, 1), (-2, 2), (-3, 1), (-1, 3)][rng.usize(..5)];
    let net = random_net(rng, states, letters, effects, 3);
    let goal = if rng.bool() { Goal::Counter } else { Goal::Bound { counter: rng.u128(..3) } };
    if rng.u8(..3) > 0 {
        return (Problem::new(net), goal);
    }
    let places = rng.usize(1..=4);
    (Problem::assuming(net, random_net(rng, places, letters, (0, 0), 2)).unwrap(), goal)
}

/// The same, but one time in three it asks for a capacity, and then the net may have refills.
fn any_question(rng: &mut Rng) -> (Problem, Goal) {
    let (problem, goal) = random_question(rng);
    if rng.u8(..3) > 0 {
        return (problem, goal);
    }
    let (net, mut builder) = (problem.net(), NetBuilder::new());
    net.letters().for_each(|letter| _ = builder.letter(net.letter_name(letter)));
    net.states().for_each(|state| _ = builder.state(net.state_name(state)));
    net.initial().iter().for_each(|&state| _ = builder.initial(state));
    net.states().filter(|&state| net.is_accepting(state)).for_each(|state| _ = builder.accepting(state));
    for step in net.transitions() {
        _ = if rng.u8(..6) == 0 { builder.refill(step.source, step.letter, step.target) } else { builder.add(step) };
    }
    let problem = match problem.environment() {
        Some(environment) => Problem::assuming(builder.build(), environment.clone()).unwrap(),
        None => Problem::new(builder.build()),
    };
    (problem, Goal::Capacity { counter: rng.bool().then(|| rng.u128(..4)) })
}

/// Any expression at all, with pumps inside pumps.
fn random_proof(rng: &mut Rng, problem: &Problem) -> PumpingProof {
    let mut parts: Vec<Part> = problem.net().letters().map(Part::Letter).collect();
    for _ in 0..rng.usize(1..8) {
        let (a, b) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
        parts.push(if rng.bool() { Part::Pump(a) } else { Part::Concat(a, b) });
    }
    let sequence = (0..rng.usize(1..5)).map(|_| rng.usize(..parts.len())).collect();
    PumpingProof { parts, sequence, exact_below: [0, 1, 3, 100][rng.usize(..4)] }
}

fn is_confirmed(problem: &Problem, goal: Goal, proof: &PumpingProof) -> bool {
    ocnet_check::pumping::check(problem, goal, proof, &mut |_| true).is_ok()
}

/// The words that the plain search finds rejected at small values, and whether it finds a value.
fn plain_search(problem: &Problem, goal: Goal) -> (Vec<Vec<Letter>>, bool) {
    let mut words = Vec::new();
    for value in [0, 1, 2, 3, 5, 8] {
        match plain::universal(problem, goal.at(value), 150) {
            Found::Rejected(word) => words.push(word),
            found => return (words, found == Found::Universal),
        }
    }
    (words, false)
}

fn hinted<'a>(problem: &'a Problem, goal: Goal, words: &[Vec<Letter>]) -> Prover<'a> {
    let mut prover = Prover::new(problem, goal);
    words.iter().for_each(|word| prover.hint(&word.iter().copied().collect()));
    prover
}

/// The proof that the prover finds in a turn of `work`.
fn turn(prover: &mut Prover, work: u64) -> Option<PumpingProof> {
    match Budget::unlimited().within(work, |budget| prover.run(budget)).unwrap()?? {
        Outcome::Never { never: Never::Pumping(proof), .. } => Some(proof),
        other => panic!("not a pumping proof: {other:?}"),
    }
}
