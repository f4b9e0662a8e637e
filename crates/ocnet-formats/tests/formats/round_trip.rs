//! All that we write reads back as the same net.

use fastrand::Rng;
use ocnet_core::{Ceiling, Letter, Net, NetBuilder, Setting, Word, replay};
use ocnet_formats::{Format, ReadOptions, parse, read, unfold, unfold_with_capacity, write};

use crate::{accepts, content};

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "a", "B", "0", "1", "é", "\u{301}", " ", "\u{a0}", "\n", "\r", "\t", "\0", "\x1b[31m", "\u{9b}", "\u{202e}", "\u{feff}", "\"", "\\", "\\n",
    "'", "′", "“", "<", ">", "&", "&amp;", "#", "%", "@", ",", ":", ";", "=", "->", "→", "-", "−", "+", "*", "/", "//", "(", ")", "[",
    "]", "{", "}", "!", "|", ".", "_", "_x", "_x2C_", "_x_", "2C", "ε", "λ", "<eps>", "\\true", "start", "__start", "initial", "States",
    "Transitions", "digraph", "node", "_counter_", "Infinity", "😀", "full", "+full", "ɛ", "4294967295", "@_SPACE_@", "--",
];

fn random_net(rng: &mut Rng, effects: bool) -> Net {
    let mut builder = NetBuilder::new();
    let name = |rng: &mut Rng| (0..rng.usize(..4)).map(|_| FRAGMENTS[rng.usize(..FRAGMENTS.len())]).collect::<String>();
    let states: Vec<_> = (0..rng.usize(1..5)).map(|_| builder.state(&name(rng))).collect();
    let letters: Vec<_> = (0..rng.usize(1..4)).map(|_| builder.letter(&name(rng))).collect();
    let state = |rng: &mut Rng| states[rng.usize(..states.len())];
    for _ in 0..rng.usize(..3) {
        builder.initial(state(rng)).accepting(state(rng));
    }
    for _ in 0..rng.usize(..8) {
        let effect = if effects { [0, 1, -1, 2, -2, i64::MAX, i64::MIN][rng.usize(..7)] } else { 0 };
        builder.transition(state(rng), letters[rng.usize(..letters.len())], effect, state(rng));
    }
    builder.counter(if effects { rng.u128(..4) } else { 0 });
    builder.build()
}

/// A random net with some of a refill, a full start and a capacity.
fn random_store(rng: &mut Rng) -> Net {
    let net = random_net(rng, true);
    let mut builder = net.without_transitions();
    for t in net.transitions() {
        if rng.u8(..4) == 0 {
            builder.refill(t.source, t.letter, t.target)
        } else {
            builder.add(t)
        };
    }
    if rng.bool() {
        builder.start_full();
    }
    builder.capacity(rng.bool().then(|| rng.u128(..9)));
    builder.build()
}

#[test]
fn any_names_survive_every_format() {
    for seed in 0..3000 {
        for &format in Format::ALL {
            let effects = matches!(format, Format::Ocn | Format::Json | Format::Dot | Format::Fst) && seed % 2 == 0;
            let rng = &mut Rng::with_seed(seed);
            let net = if format.holds_stores() && seed % 4 == 0 { random_store(rng) } else { random_net(rng, effects) };
            let text = write(&net, format).unwrap().text;
            assert!(!text.contains(|c: char| c.is_control() && !"\n\t".contains(c)), "seed {seed}: {text:?}");
            let again = read(text.as_bytes(), Some(&format!("net.{format}")), &ReadOptions::default());
            let again = again.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text}"));
            assert_eq!(content(&again.net), content(&net), "seed {seed}:\n{text}");
        }
    }
}

#[test]
fn a_net_with_no_initial_state_reads_back_from_ba() {
    let net = parse("initial:\naccepting: q\nq -> q : a").unwrap();
    assert_eq!(parse(&write(&net, Format::Ba).unwrap().text).unwrap(), net);
}

#[test]
fn effects_are_never_dropped_silently() {
    let net = parse("initial: q\naccepting: q\nq -> q : a -1").unwrap();
    for format in [Format::Mata, Format::Ba, Format::Timbuk, Format::Jflap] {
        assert!(write(&net, format).unwrap_err().to_string().contains("--bound"));
    }
}

#[test]
fn helper_states_keep_the_language_for_other_tools() {
    let net = parse("alphabet: a b\ninitial: p q\naccepting: q\np -> q : a").unwrap();
    let written = write(&net, Format::Ba).unwrap();
    assert_eq!(written.warnings.len(), 1);
    let foreign = parse(&written.text.replace('_', "")).unwrap();
    let [a, b] = ["a", "b"].map(|name| foreign.find_letter(name).unwrap());
    assert_eq!([&[][..], &[a], &[b], &[a, a]].map(|word| accepts(&foreign, word, None)), [true, true, false, false]);
}

#[test]
fn unfolding_keeps_the_bounded_language() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (net, bound) = (random_net(rng, true), rng.u128(..5));
        let automaton = unfold(&net, net.counter(), bound).unwrap();
        assert_eq!((automaton.norm(), automaton.letter_count()), (0, net.letter_count()));
        for _ in 0..20 {
            let word: Vec<_> = (0..rng.usize(..4)).map(|_| rng.choice(net.letters()).unwrap()).collect();
            assert_eq!(accepts(&automaton, &word, None), accepts(&net, &word, Some(bound)), "seed {seed}");
        }
    }
}

#[test]
fn unfolding_a_store_keeps_its_language_under_a_capacity_and_under_a_bound() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (net, counter, top) = (random_store(rng), rng.u128(..6), rng.u128(..5));
        let spilling = (Ceiling::Capacity(top), unfold_with_capacity(&net, counter, top).unwrap());
        for (ceiling, automaton) in [spilling, (Ceiling::Bound(top), unfold(&net, counter, top).unwrap())] {
            assert!(automaton.norm() == 0 && !automaton.is_store());
            for _ in 0..20 {
                let letters: Vec<_> = (0..rng.usize(..5)).map(|_| rng.choice(net.letters()).unwrap()).collect();
                let word: Word<Letter> = letters.iter().copied().collect();
                let accepted = replay::accepts(&net, &word, Some(Setting::new(counter, ceiling)), &mut |_| true);
                assert_eq!(accepts(&automaton, &letters, None), accepted.unwrap(), "seed {seed}");
            }
        }
    }
}
