//! The classes against counting runs, and the selector's choices.

use ocnet::generate::{self, Cycles, Effects, Family, Shape};
use ocnet::{Ambiguity, Error, Letter, Method, Net, Problem, StateId};

use crate::case::Case;
use crate::samples::{Kind, one_letter, seeds};
use crate::{certified, net, options};

/// Whether a word of at most `longest` letters has two accepting runs from these configurations.
fn has_two_runs(net: &Net, now: &[(StateId, u128)], longest: usize) -> bool {
    let after = |letter: Letter| {
        let moves = now.iter().flat_map(|&(state, counter)| {
            let step = move |m: &ocnet::Move| Some((m.target, counter.checked_add_signed(m.effect.into())?));
            net.moves(state, letter).iter().filter_map(step)
        });
        // The two best runs to a state can do all that the others can.
        let mut next: Vec<_> = moves.collect();
        next.sort_unstable_by(|a, b| b.cmp(a));
        next.chunk_by(|a, b| a.0 == b.0).flat_map(|same| same.iter().take(2)).copied().collect::<Vec<_>>()
    };
    now.iter().filter(|(state, _)| net.is_accepting(*state)).count() > 1
        || longest > 0 && net.letters().any(|letter| has_two_runs(net, &after(letter), longest - 1))
}

/// Replays both runs, and gives the least counter that they need.
fn need(net: &Net, ambiguity: &Ambiguity) -> u128 {
    let word = ambiguity.word.map(|name| net.find_letter(name).unwrap()).expand(1_000_000).unwrap();
    let runs = [0, 1].map(|side| {
        let states = ambiguity.runs[side].map(|name| net.find_state(name).unwrap()).expand(1_000_001).unwrap();
        (states, ambiguity.effects[side].expand(1_000_000).unwrap())
    });
    assert_ne!(runs[0], runs[1]);
    let mut lowest = 0;
    for (states, effects) in runs {
        assert_eq!((states.len(), effects.len()), (word.len() + 1, word.len()));
        assert!(net.initial().contains(&states[0]) && net.is_accepting(states[word.len()]));
        let mut sum = 0i128;
        for (i, (&letter, effect)) in word.iter().zip(effects).enumerate() {
            assert!(net.moves(states[i], letter).iter().any(|m| (m.target, m.effect) == (states[i + 1], effect)));
            sum += i128::from(effect);
            lowest = sum.min(lowest);
        }
    }
    lowest.unsigned_abs()
}

#[test]
fn ambiguity_has_a_witness_and_its_absence_agrees_with_counting() {
    let mut only_from_counter = 0;
    for (seed, mut rng) in seeds(2500) {
        let mut case = Kind::ALL[seed as usize % 4].sample(&mut rng);
        if seed % 8 == 3 {
            case = Case { net: one_letter(&mut rng, 300), counter: rng.u128(..300), ..case };
        } else {
            case.edit(&mut rng);
        }
        let (problem, counter) = (case.problem(), case.counter);
        let (net, description) = (problem.net(), ocnet::describe(&problem, &options()).unwrap());
        let (class, longest) = (&description.class, [0, 1500, 7, 5][case.letters]);
        let counts_two =
            |counter| has_two_runs(net, &Vec::from_iter(net.initial().iter().map(|&state| (state, counter))), longest);
        let need = description.ambiguity.as_ref().map(|ambiguity| need(net, ambiguity));
        assert_eq!(class.structurally_unambiguous, Some(need.is_none()), "seed {seed}");
        assert_eq!(class.unambiguous, Some(need.is_none_or(|need| need > counter)), "seed {seed}");
        assert!(class.structurally_unambiguous == Some(false) || !counts_two(1 << 40), "seed {seed}");
        assert!(class.unambiguous == Some(false) || !counts_two(counter), "seed {seed}");
        only_from_counter += u32::from(class.unambiguous != class.structurally_unambiguous);
    }
    assert!(only_from_counter > 200);
}

#[test]
fn a_second_run_may_need_a_word_of_10_to_the_18_letters() {
    for (letters, other) in [("a", ""), ("a b", "; p -> p : b")] {
        let text =
            format!("alphabet: {letters}; initial: p; accepting: p q; p -> p : a +1; p -> q : a -{}", 10i64.pow(18));
        let description = ocnet::describe(&net(&(text + other)).into(), &options()).unwrap();
        assert_eq!(description.class.unambiguous, Some(false));
        assert!(description.ambiguity.unwrap().word.len() > 10u64.pow(18).into());
    }
}

const DETERMINISTIC: &str = "initial: p; accepting: p; p -> p : a +1; p -> p : b";
const STRUCTURAL: &str = "initial: p q; accepting: q; p -> p : a, b; p -> q : a; q -> q : b";
const FROM_COUNTER: &str = "initial: p; accepting: p; p -> p : a, b; p -> p : a -1";
const ONE_LETTER: &str = "initial: p; accepting: p; p -> p : a +1; p -> p : a +2";

#[test]
fn the_selector_names_its_method_and_its_reason() {
    let anything = net("initial: e; accepting: e; e -> e : a; e -> f : a; f -> e : a");
    for (text, method, reason) in [
        (DETERMINISTIC, Method::Deterministic, "the net is deterministic"),
        ("initial: p q; accepting: q; p -> p : a, b; p -> q : a; r -> q : b", Method::Unambiguous, "structurally"),
        (FROM_COUNTER, Method::Unambiguous, "unambiguous from its counter"),
        (ONE_LETTER, Method::OneLetter, "one letter"),
        ("initial: p; accepting: p; p -> p : a, b; p -> p : a +1", Method::Antichain, "the word a has two accepting"),
    ] {
        for problem in [net(text).into(), Problem::assuming(net(text), anything.clone()).unwrap()] {
            let verdict = certified(&problem).universal;
            assert!(verdict.method == method && verdict.reason.contains(reason), "{}", verdict.to_json());
        }
    }
}

#[test]
fn a_method_outside_its_class_says_why() {
    for (text, method, why) in [
        (STRUCTURAL, Method::Deterministic, r#"the state "p" has two transitions on the letter "a""#),
        ("initial: p q; accepting: p q; p -> p : a", Method::Deterministic, "2 initial states"),
        (ONE_LETTER, Method::Unambiguous, "the word a has two accepting paths"),
        (FROM_COUNTER, Method::Unambiguous, "ambiguous from large counters"),
        (DETERMINISTIC, Method::OneLetter, "the alphabet has 2 letters"),
    ] {
        let mut options = options();
        options.method = method;
        let error = ocnet::min_counter(&net(text).into(), &options).unwrap_err();
        assert!(matches!(error, Error::OutsideClass { .. }) && error.to_string().contains(why), "{error}");
    }
}

/// The product has a million nodes, and the search finds the missing letter at once.
#[test]
fn a_large_product_is_not_built_for_a_short_witness() {
    let automaton = |letters, seed| {
        let mut shape = Shape::default();
        (shape.states, shape.letters, shape.effects) = (1000, letters, Effects::Range(0..=0));
        shape.cycles = Cycles::Zero;
        generate::random(Family::Deterministic, &shape, seed).unwrap()
    };
    let (problem, mut options) = (Problem::assuming(automaton(2, 0), automaton(3, 1)).unwrap(), options());
    options.work = Some(10_000_000);
    assert_eq!(ocnet::universal(&problem, &options).unwrap().answer, ocnet::Answer::No);
}

/// The class method needs a level for each counter, and takes the square of their number.
#[test]
fn the_search_overtakes_a_slow_class_method() {
    let text = "initial: p q; accepting: p r; counter: 10000; p -> p : a -1; q -> q : a +1; q -> r : a -20000; \
                p -> p : b; q -> q : b; r -> r : b";
    let verdict = ocnet::universal(&net(text).into(), &options()).unwrap();
    assert_eq!((verdict.answer, verdict.method), (ocnet::Answer::Yes, Method::Antichain));
}

#[test]
fn the_complexities_are_those_of_the_narrowest_class() {
    for (text, expected) in [
        (DETERMINISTIC, ["in NC", "in NC²", "in NC"]),
        (FROM_COUNTER, ["in PSPACE, coNP-hard", "undecidable", "in PSPACE"]),
        (ONE_LETTER, ["in coNP^NP", "coNP-complete", "in coNP^NP"]),
    ] {
        let description = ocnet::describe(&net(text).into(), &options()).unwrap();
        assert_eq!(Vec::from_iter(description.complexity.iter().map(|cell| cell.binary)), expected);
    }
}
