//! Tests that drive the prover directly. Those through the public interface are in tests/pumping.

mod instances;
mod limits;
mod soundness;

use std::ops::Range;

use fastrand::Rng;
use ocnet_core::evidence::pumping::{Part, PumpingProof};
use ocnet_core::evidence::{Never, Parameter};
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

/// A small net, with an environment one time in three, and either parameter.
fn random_question(rng: &mut Rng) -> (Problem, Parameter) {
    let (states, letters) = (rng.usize(1..=4), rng.usize(1..=3));
    let effects = [(-1, 1), (-1, 1), (-2, 2), (-3, 1), (-1, 3)][rng.usize(..5)];
    let net = random_net(rng, states, letters, effects, 3);
    let parameter = if rng.bool() { Parameter::Counter } else { Parameter::Bound { counter: rng.u128(..3) } };
    if rng.u8(..3) > 0 {
        return (Problem::new(net), parameter);
    }
    let places = rng.usize(1..=4);
    (Problem::assuming(net, random_net(rng, places, letters, (0, 0), 2)).unwrap(), parameter)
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

fn is_confirmed(problem: &Problem, parameter: Parameter, proof: &PumpingProof) -> bool {
    ocnet_check::pumping::check(problem, parameter.into(), proof, &mut |_| true).is_ok()
}

/// The words that the plain search finds rejected at small values, and whether it finds a value.
fn plain_search(problem: &Problem, parameter: Parameter) -> (Vec<Vec<Letter>>, bool) {
    let mut words = Vec::new();
    for value in [0, 1, 2, 3, 5, 8] {
        match plain::universal(problem, parameter.at(value), 150) {
            Found::Rejected(word) => words.push(word),
            found => return (words, found == Found::Universal),
        }
    }
    (words, false)
}

fn hinted<'a>(problem: &'a Problem, parameter: Parameter, words: &[Vec<Letter>]) -> Prover<'a> {
    let mut prover = Prover::new(problem, parameter);
    words.iter().for_each(|word| prover.hint(&word.iter().copied().collect(), 0));
    prover
}

/// The proof that the prover finds in a turn of `work`.
fn turn(prover: &mut Prover, work: u64) -> Option<PumpingProof> {
    match Budget::unlimited().within(work, |budget| prover.run(budget)).unwrap()?? {
        Outcome::Never { never: Never::Pumping(proof), .. } => Some(proof),
        other => panic!("not a pumping proof: {other:?}"),
    }
}
