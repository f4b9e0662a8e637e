//! Neither the prover nor the checker ever proves `no` where the search finds a value.

use super::super::algebra::{Algebra, fixed_counter};
use super::super::interval::INFINITE;
use super::super::search::Search;
use super::*;

/// The prover's own verdicts are tested, before the checker can hide a wrong one.
#[test]
fn no_proof_is_found_where_the_search_finds_a_value() {
    // By goal, and by whether there is an environment.
    let mut tested = [[0; 2]; 3];
    for seed in seeds(3500) {
        let (problem, goal) = any_question(&mut Rng::with_seed(seed));
        let (words, has_value) = plain_search(&problem, goal);
        if has_value {
            let (budget, mut prover) = (&mut Budget::unlimited(), hinted(&problem, goal, &words));
            let mut search = Search::new(&problem, goal, budget).unwrap();
            while budget.spent() < 1_000_000 && search.step(&mut prover.hints, budget).unwrap() {}
            assert_eq!(search.take_proof(), None, "seed {seed}");
            let kind = goal.paper().map_or(2, |_| usize::from(goal == Goal::Counter));
            tested[kind][usize::from(problem.environment().is_some())] += 1;
        }
    }
    assert!(tested.iter().flatten().all(|&count| count >= 100), "{tested:?}");
}

#[test]
fn no_expression_is_confirmed_where_the_search_finds_a_value() {
    let mut tested = 0;
    for seed in seeds(2500) {
        let rng = &mut Rng::with_seed(seed);
        let (problem, goal) = any_question(rng);
        if plain_search(&problem, goal).1 {
            for _ in 0..40 {
                let proof = random_proof(rng, &problem);
                assert!(!is_confirmed(&problem, goal, &proof), "seed {seed}: {proof:?}");
            }
            tested += 1;
        }
    }
    assert!(tested >= 500, "{tested}");
}

fn prover_believes(problem: &Problem, goal: Goal, proof: &PumpingProof) -> (bool, u128) {
    let budget = &mut Budget::unlimited();
    let mut algebra = Algebra::new(problem, goal, budget).unwrap();
    let mut ids: Vec<usize> = Vec::new();
    for &part in &proof.parts {
        ids.push(algebra.parts.add(match part {
            Part::Concat(left, right) => Part::Concat(ids[left], ids[right]),
            Part::Pump(body) => Part::Pump(ids[body]),
            letter => letter,
        }));
    }
    let cap = fixed_counter(goal).unwrap_or(INFINITE);
    let sequence: Vec<_> = proof.sequence.iter().map(|&part| ids[part]).collect();
    (algebra.proves(&sequence, cap, budget).unwrap(), algebra.exact_below as u128)
}

/// The prover finds anchors by components and potentials, and the checker by one search for each.
#[test]
fn the_prover_and_the_checker_agree_on_random_expressions() {
    let mut proofs = 0;
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let (problem, goal) = any_question(rng);
        for _ in 0..10 {
            let mut proof = random_proof(rng, &problem);
            let believed;
            (believed, proof.exact_below) = prover_believes(&problem, goal, &proof);
            assert_eq!(believed, is_confirmed(&problem, goal, &proof), "seed {seed}: {proof:?}");
            proofs += usize::from(believed);
        }
    }
    assert!(proofs >= 2000, "{proofs}");
}
