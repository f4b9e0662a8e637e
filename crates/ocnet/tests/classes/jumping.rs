//! The simulation that jumps, against one that takes a letter at a time.

use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigUint;
use ocnet::{Answer, Method, Net, Problem, Transition, Word, paper};

use crate::case::Case;
use crate::samples::{one_letter, seeds};
use crate::{net, options, value};

/// Whether each length below `count` is accepted.
pub fn stepping(net: &Net, counter: u128, bound: Option<u128>, count: usize) -> Vec<bool> {
    let fits = |counter: &u128| bound.is_none_or(|bound| *counter <= bound);
    let mut now: Vec<_> = net.initial().iter().map(|&state| (state, counter)).filter(|now| fits(&now.1)).collect();
    let step = |_| {
        let accepted = now.iter().any(|&(state, _)| net.is_accepting(state));
        let moves = now.iter().flat_map(|&(state, counter)| net.moves_from(state).iter().map(move |m| (m, counter)));
        now =
            moves.filter_map(|(m, c)| Some((m.target, c.checked_add_signed(m.effect.into()).filter(fits)?))).collect();
        now.sort_unstable_by(|a, b| b.cmp(a));
        now.dedup_by(|low, high| low == high || bound.is_none() && low.0 == high.0);
        accepted
    };
    (0..count).map(step).collect()
}

fn sample(rng: &mut Rng, norm: i64) -> Case {
    let (net, counter) = (one_letter(rng, norm), rng.u128(..=norm as u128));
    Case { letters: 1, net, environment: None, counter, bound: counter + rng.u128(..=2 * norm as u128) }
}

fn word(length: impl Into<BigUint>) -> Word {
    let mut word = Word::new();
    word.push_repeat(length, ["a".to_owned()].into_iter().collect());
    word
}

#[test]
fn the_language_and_the_shortest_witness_agree_with_stepping() {
    const LENGTHS: usize = 12_000;
    let mut late_changes = 0;
    for (seed, mut rng) in seeds(400) {
        let (problem, mut options) = (sample(&mut rng, [3000, 3000, 200, 10][seed as usize % 4]).problem(), options());
        let accepted = stepping(problem.net(), problem.net().counter(), None, LENGTHS);
        let (language, mut listed) = (paper::language(problem.net(), &options).unwrap(), vec![false; LENGTHS]);
        for piece in language.finite.iter().chain(&language.classes) {
            let small = |length: &BigUint| usize::try_from(length).unwrap_or(usize::MAX);
            let last = piece.last.as_ref().map_or(usize::MAX, small).min(LENGTHS - 1);
            (small(&piece.first)..=last).step_by(piece.step as usize).for_each(|length| listed[length] = true);
        }
        assert!(listed == accepted, "seed {seed}: {language}");
        late_changes += u32::from((100..LENGTHS - 420).any(|length| accepted[length] != accepted[length + 420]));
        (options.method, options.shortest) = (Method::OneLetter, true);
        let shortest = ocnet::universal(&problem, &options).unwrap().witness.map(|word| word.len());
        let expected = accepted.iter().position(|&accepted| !accepted).map(BigUint::from);
        assert_eq!(shortest.filter(|length| *length < LENGTHS.into()), expected, "seed {seed}");
    }
    assert!(late_changes > 15, "only {late_changes} languages change after 100 letters");
}

/// The work depends on the digits of the effects, and not on their size.
#[test]
fn the_simulation_ends_soon_whatever_the_effects() {
    // A ray that went round the better cycle step by step once kept that cycle's own ray waiting.
    let tied = "initial: p; accepting: p r; p -> q : a +6; q -> r : a +5; r -> q : a +2; r -> p : a +1";
    let mut options = options();
    options.work = Some(20_000_000);
    assert_eq!(paper::language(&net(tied), &options).unwrap().to_string(), "0; n ≥ 2");
    for (seed, mut rng) in seeds(3000) {
        let mut case = sample(&mut rng, [0, 2, 9, 1000, i64::MAX][seed as usize % 5]);
        case.net.accepting.truncate(1);
        case.must_pass(seed, |case| {
            let problem = case.problem();
            let stopped = ocnet::describe(&problem, &options).unwrap().stopped;
            let stopped = stopped.or(ocnet::min_counter(&problem, &options).unwrap().stopped);
            stopped.map_or(Ok(()), |_| Err("it goes on".into()))
        });
    }
}

#[test]
fn the_least_counter_agrees_with_stepping() {
    let mut positive = 0;
    for (seed, mut rng) in seeds(400) {
        let (problem, mut options) = (sample(&mut rng, 3000).problem(), options());
        (options.method, options.certify) = (Method::OneLetter, true);
        let verdict = ocnet::min_counter(&problem, &options).unwrap();
        ocnet::verify(&problem, verdict.certificate.as_ref().unwrap()).unwrap();
        if let Some(least @ 1..) = value(&verdict) {
            let length = usize::try_from(verdict.witness_below.unwrap().len()).unwrap();
            assert!(!stepping(problem.net(), least - 1, None, length + 1)[length], "seed {seed}");
            assert!(!stepping(problem.net(), least, None, 10_000).contains(&false), "seed {seed}");
            positive += 1;
        }
    }
    assert!(positive > 30);
}

/// The run of `accepts` as a path of the net.
fn path(net: &Net, run: &ocnet::Run) -> Word<Transition> {
    let state = |name: &str| net.find_state(name).unwrap();
    let letter = net.letters().next().unwrap();
    run.steps.map(|step| Transition::new(state(&step.source), letter, step.effect, state(&step.target)))
}

#[test]
fn single_lengths_agree_with_stepping_with_and_without_a_bound() {
    for (seed, mut rng) in seeds(300) {
        let (case, mut options) = (sample(&mut rng, if seed % 2 == 0 { 3000 } else { 60 }), options());
        options.bound = (seed % 2 == 1).then_some(case.bound);
        let (problem, count) = (case.problem(), if options.bound.is_some() { 300 } else { 8000 });
        let (net, accepted) = (problem.net(), stepping(problem.net(), case.counter, options.bound, count));
        let changes = (1..count).filter(|&length| accepted[length] != accepted[length - 1]);
        let edges = changes.clone().take(1).chain(changes.rev().take(1)).flat_map(|length| [length - 1, length]);
        for length in edges.chain([rng.usize(..count)]).collect::<BTreeSet<_>>() {
            let result = ocnet::accepts(&problem, &word(length), &options).unwrap();
            assert_eq!(result.answer == Answer::Yes, accepted[length], "seed {seed}, length {length}");
            if accepted[length] {
                let path = path(net, &result.run.unwrap());
                assert!(path.len() == length.into() && paper::execute(net, &path, case.counter).is_some());
                assert!(options.bound.is_some() || paper::is_linear_form(&path), "seed {seed}, length {length}");
            }
        }
    }
}

#[test]
fn a_run_of_10_to_the_18_letters_is_a_linear_form() {
    let huge = 10u64.pow(18);
    let text =
        format!("initial: p; accepting: r; counter: 1; p -> q : a -1; q -> p : a +3; p -> r : a -{huge}; r -> r : a");
    let problem: Problem = net(&text).into();
    let ask = |length: u64| ocnet::accepts(&problem, &word(length), &options()).unwrap();
    assert_eq!(ask(huge).answer, Answer::No);
    for length in [huge + 1, 7 * huge] {
        let path = path(problem.net(), &ask(length).run.unwrap());
        assert!(path.len() == length.into() && path.pieces().len() < 10 && paper::is_linear_form(&path));
    }
}
