//! A proof stands for real words: for small values they are written out and replayed.

use std::collections::BTreeSet;

use ocnet_core::StateId;

use super::*;
use crate::plain::Start;

/// Nested pumps stand for towers of exponentials, so longer words are given up.
const LONGEST: usize = 30_000;

/// Writes out a word, choosing each count from the configurations that the word has reached.
struct Writer<'a> {
    problem: &'a Problem,
    proof: &'a PumpingProof,
    start: Start,
    word: Vec<Letter>,
    configurations: BTreeSet<(StateId, u128)>,
}

impl Writer<'_> {
    fn write(&mut self, part: usize) -> Option<()> {
        match self.proof.parts[part] {
            Part::Letter(letter) => self.read(letter),
            Part::Concat(left, right) => self.write(left).and_then(|()| self.write(right)),
            Part::Pump(body) => {
                // The phases of docs/pumping.md, sized by the runs that are still alive.
                let states = self.problem.net().state_count();
                let places = self.problem.environment().map_or(0, Net::state_count);
                self.write(body)?;
                for _ in 0..if self.start.bound.is_some() { 1 } else { states } {
                    let highest = self.configurations.iter().map(|&(_, counter)| counter).max();
                    let phase =
                        highest.map_or(0, |highest| states * (self.start.bound.unwrap_or(highest) as usize + 1));
                    (0..phase).try_for_each(|_| self.write(body))?;
                }
                (0..=2 * places).try_for_each(|_| self.write(body))
            }
        }
    }

    fn read(&mut self, letter: Letter) -> Option<()> {
        let (net, bound) = (self.problem.net(), self.start.bound);
        let mut next = BTreeSet::new();
        for &(state, counter) in &self.configurations {
            for step in net.moves(state, letter) {
                let counter = counter.checked_add_signed(step.effect.into());
                next.extend(counter.filter(|&c| c <= bound.unwrap_or(c)).map(|c| (step.target, c)));
            }
        }
        if bound.is_none() {
            next = next.into_iter().collect::<std::collections::BTreeMap<_, _>>().into_iter().collect();
        }
        self.configurations = next;
        self.word.push(letter);
        (self.word.len() <= LONGEST).then_some(())
    }
}

/// Replays the proof's words for three values, and says how many were short enough.
fn replay(problem: &Problem, goal: Goal, proof: &PumpingProof, seed: u64) -> usize {
    let lowest = if let Goal::Bound { counter } = goal { counter } else { 0 };
    let replayed = [0, 2, 7].into_iter().take_while(|above| {
        let start = goal.at(lowest + above).paper().unwrap();
        let configurations = problem.net().initial().iter().map(|&state| (state, start.counter)).collect();
        let mut writer = Writer { problem, proof, start, word: Vec::new(), configurations };
        let whole = proof.sequence.iter().all(|&part| writer.write(part).is_some());
        assert!(!whole || plain::is_witness(problem, &writer.word, start), "seed {seed}, {start:?}: {proof:?}");
        whole
    });
    replayed.count()
}

#[test]
fn the_words_of_the_provers_proofs_are_rejected() {
    let mut replayed = 0;
    for seed in seeds(1500) {
        let (problem, goal) = random_question(&mut Rng::with_seed(seed));
        let (words, has_value) = plain_search(&problem, goal);
        if !has_value && let Some(proof) = turn(&mut hinted(&problem, goal, &words), 1_000_000) {
            let pumps = proof.parts.iter().any(|part| matches!(part, Part::Pump(_)));
            replayed += usize::from(pumps) * replay(&problem, goal, &proof, seed);
        }
    }
    assert!(replayed >= 500, "{replayed}");
}

#[test]
fn the_words_of_any_confirmed_expression_are_rejected() {
    let mut replayed = 0;
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let (problem, goal) = random_question(rng);
        let mut proofs = (0..8).map(|_| random_proof(rng, &problem));
        if let Some(proof) = proofs.find(|proof| is_confirmed(&problem, goal, proof)) {
            replayed += replay(&problem, goal, &proof, seed);
        }
    }
    assert!(replayed >= 1000, "{replayed}");
}
