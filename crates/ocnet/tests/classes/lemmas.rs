//! The paper's constructions have the properties that its lemmas state.

use fastrand::Rng;
use num_bigint::BigUint;
use ocnet::plain::{self, Start};
use ocnet::{Net, Piece, Problem, StateId, Transition, Word, paper};

use crate::case::Case;
use crate::jumping::stepping;
use crate::samples::{Kind, one_letter, seeds};
use crate::{answers, options};

fn sample(rng: &mut Rng) -> Net {
    let case = Case { letters: 1, net: one_letter(rng, 9), environment: None, counter: rng.u128(..9), bound: 0 };
    case.problem().net().clone()
}

fn walk(net: &Net, length: usize, rng: &mut Rng) -> Vec<Transition> {
    let mut state = net.initial()[0];
    let step = |_| {
        let step = rng.choice(net.moves_from(state)).unwrap();
        Transition::new(std::mem::replace(&mut state, step.target), step.letter, step.effect, step.target)
    };
    (0..length).map(step).collect()
}

/// The effect and depth of each closed walk from `state` of at most |Q| steps.
fn closed_walks(net: &Net, state: StateId) -> Vec<(i64, i64)> {
    let (mut now, mut closed) = (vec![(state, 0, 0)], Vec::new());
    for _ in net.states() {
        let step = |(at, effect, depth): (StateId, i64, i64)| {
            net.moves_from(at).iter().map(move |m| (m.target, effect + m.effect, depth.max(-effect - m.effect)))
        };
        now = now.into_iter().flat_map(step).collect();
        closed.extend(now.iter().filter(|walk| walk.0 == state).map(|walk| (walk.1, walk.2)));
    }
    closed
}

#[test]
fn a_cycle_from_its_nadir_has_the_least_depth() {
    for (_, mut rng) in seeds(300) {
        let path = walk(&sample(&mut rng), 20, &mut rng);
        for end in (10..20).filter(|&end| path[end].target == path[10].source) {
            let (cycle, shifted) = (&path[10..=end], paper::shift_to_nadir(&path[10..=end]));
            assert_eq!(paper::effect(&shifted), paper::effect(cycle));
            assert_eq!(paper::depth(&shifted), paper::effect(cycle).min(0).unsigned_abs());
        }
    }
}

#[test]
fn a_linear_form_is_short_and_no_worse_than_its_path() {
    for (seed, mut rng) in seeds(1000) {
        let net = sample(&mut rng);
        let path = walk(&net, rng.usize(1..300), &mut rng);
        let (form, counter) = (paper::linear_form(&path), paper::depth(&path));
        let steps = form.expand(300).unwrap();
        assert!(paper::is_linear_form(&form), "seed {seed}");
        let ends = |path: &[Transition]| (path.len(), path[0].source, path[path.len() - 1].target);
        assert_eq!(ends(&steps), ends(&path), "seed {seed}");
        assert!(paper::effect(&steps) >= paper::effect(&path) && paper::depth(&steps) <= counter, "seed {seed}");
        let blocks = form.pieces().iter().filter(|piece| matches!(piece, Piece::Repeat(..))).count();
        assert!(blocks <= 2 * net.state_count().pow(2), "seed {seed}");
    }
}

#[test]
fn a_linear_form_is_executable_from_its_depth_on() {
    for (seed, mut rng) in seeds(500) {
        let net = sample(&mut rng);
        let form = paper::linear_form(&walk(&net, 100, &mut rng));
        let steps = form.expand(100).unwrap();
        let depth = paper::depth(&steps);
        let end = depth.checked_add_signed(paper::effect(&steps)).map(BigUint::from);
        assert_eq!(paper::execute(&net, &form, depth), end, "seed {seed}");
        assert!(depth == 0 || paper::execute(&net, &form, depth - 1).is_none(), "seed {seed}");
        let foreign: Word<_> = steps.iter().map(|t| Transition::new(t.source, t.letter, 100, t.target)).collect();
        assert_eq!(paper::execute(&net, &foreign, depth), None);
    }
}

#[test]
fn pump_and_stable_states_agree_with_enumeration() {
    for (seed, mut rng) in seeds(300) {
        let net = sample(&mut rng);
        let walks: Vec<_> = net.states().map(|state| closed_walks(&net, state)).collect();
        let pump = Vec::from_iter(net.states().filter(|q| walks[q.index()].iter().any(|&(_, depth)| depth == 0)));
        assert_eq!(paper::pump_states(&net, &options()).unwrap(), pump, "seed {seed}");
        let reaches = |from: StateId, to: StateId| {
            let next = |now: Vec<StateId>| {
                let is_next =
                    |q: &StateId| now.iter().any(|&p| p == *q || net.moves_from(p).iter().any(|m| m.target == *q));
                net.states().filter(is_next).collect()
            };
            net.states().fold(vec![from], |now, _| next(now)).contains(&to)
        };
        let falls = |q: &StateId| walks[q.index()].iter().any(|&(effect, _)| effect <= 0);
        let is_stable = |&p: &StateId| net.states().filter(falls).any(|q| reaches(p, q) && reaches(q, p));
        let stable = Vec::from_iter(pump.into_iter().filter(is_stable));
        assert_eq!(paper::stable_states(&net, &options()).unwrap(), stable, "seed {seed}");
    }
}

#[test]
fn a_zero_cycle_is_a_closed_walk_of_effect_0_from_a_stable_state() {
    let mut found = 0;
    for (seed, mut rng) in seeds(300) {
        let net = sample(&mut rng);
        let stable = paper::stable_states(&net, &options()).unwrap();
        for state in net.states() {
            let Some(cycle) = paper::zero_cycle(&net, state, &options()).unwrap() else {
                assert!(!closed_walks(&net, state).contains(&(0, 0)), "seed {seed}");
                continue;
            };
            let steps = cycle.expand(1_000_000).unwrap();
            assert!(stable.contains(&state) && steps[0].source == state && steps[steps.len() - 1].target == state);
            assert_eq!(paper::execute(&net, &cycle, 1_000_000), Some(1_000_000u32.into()), "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 100);
}

#[test]
fn the_lasso_accepts_the_lengths_through_its_state() {
    for (seed, mut rng) in seeds(200) {
        let net = sample(&mut rng);
        let all = stepping(&net, net.counter(), None, 300);
        let mut union = vec![false; 300];
        for state in net.states() {
            let through = stepping(&paper::through(&net, state), net.counter(), None, 300);
            union.iter_mut().zip(&through).for_each(|(any, &this)| *any |= this);
            if let Some(lasso) = paper::lasso(&net, state, &options()).unwrap() {
                assert_eq!(stepping(&lasso.automaton(100_000).unwrap(), 0, None, 300), through, "seed {seed}");
            }
        }
        assert_eq!(union, all, "seed {seed}");
    }
}

#[test]
fn the_conditions_decide_the_three_questions_and_have_witnesses() {
    for (seed, mut rng) in seeds(600) {
        let case = Case { environment: None, ..Kind::Deterministic.sample(&mut rng) };
        let problem: Problem = case.problem();
        let (net, conditions) = (problem.net(), paper::conditions(problem.net(), &options()).unwrap().unwrap());
        let holds = |number: usize| conditions[number - 1].holds;
        let (universal, counter, bound) = answers(&ocnet::check(&problem, &options()).unwrap());
        let expected = [holds(2) && holds(4), holds(1) && holds(4), holds(3) && holds(5)];
        assert_eq!([universal, counter.is_some(), bound.is_some()], expected, "seed {seed}");
        if case.letters < 3 {
            let short = plain::enumerate(&problem, Start::new(case.counter, None), net.state_count());
            assert_eq!(holds(2), short.is_none(), "seed {seed}");
        }
        for (number, condition) in (1..).zip(&conditions).filter(|(_, condition)| !condition.holds) {
            let word = condition.witness.as_ref().unwrap().map(|name| net.find_letter(name).unwrap());
            let word = word.expand(100).unwrap();
            let Some(start) = condition.state.as_ref().map(|name| net.find_state(name).unwrap()) else {
                let counter = if number == 1 { 1000 } else { case.counter };
                assert!(!plain::accepts(net, &word, Start::new(counter, None)), "seed {seed}");
                continue;
            };
            let (end, effect) = word.iter().fold((start, 0), |(state, effect), &letter| {
                // The sample's trap is its last state, and so the last choice.
                let step = net.moves(state, letter).iter().min_by_key(|m| m.target).unwrap();
                (step.target, effect + step.effect)
            });
            assert!(end == start && (effect < 0 || number == 5 && effect > 0), "seed {seed}");
        }
    }
}

#[test]
fn trimming_keeps_a_store() {
    let store = "initial: p; accepting: p; counter: full; capacity: 3; p -> p : a +full";
    let untrimmed = crate::net(&format!("{store}; p -> q : a -1"));
    assert_eq!(paper::trim(&untrimmed, &options()).unwrap(), crate::net(store));
    assert!(paper::through(&untrimmed, untrimmed.initial()[0]).has_refills());
    assert!(!paper::underlying_automaton(&untrimmed).is_store());
}
