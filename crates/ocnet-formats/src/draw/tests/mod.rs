mod diagrams;

use fastrand::Rng;
use num_bigint::{BigInt, BigUint};
use ocnet_core::{Ceiling, Letter, NetBuilder, Setting, Start, Transition, Word, replay};

use super::*;

fn random_net(rng: &mut Rng, states: usize, transitions: usize) -> Net {
    let mut builder = NetBuilder::new();
    let states: Vec<_> = (0..states).map(|q| builder.state(&format!("{}{q}", "q".repeat(rng.usize(1..12))))).collect();
    let letters = ["a", "longer"].map(|name| builder.letter(name));
    let state = |rng: &mut Rng| states[rng.usize(..states.len())];
    builder.initial(state(rng)).initial(state(rng)).accepting(state(rng));
    for _ in 0..transitions {
        builder.transition(state(rng), letters[rng.usize(..2)], rng.i64(-2..=2), state(rng));
    }
    builder.build()
}

fn with_refill(net: &Net) -> Net {
    let (mut builder, first) = (net.without_transitions(), net.initial()[0]);
    builder.transitions_mut().extend(net.transitions());
    builder.add(Transition::new_refill(first, Letter::new(0), first));
    builder.build()
}

fn random_word(rng: &mut Rng, longest_repeat: u64) -> Word<Letter> {
    let mut word = Word::new();
    for _ in 0..rng.usize(..4) {
        let part = (0..rng.usize(1..4)).map(|_| Letter::new(rng.usize(..2))).collect();
        word.push_repeat(rng.u64(1..=longest_repeat), part);
    }
    word
}

#[test]
fn a_trace_holds_what_the_plain_semantics_reaches() {
    for seed in 0..240 {
        let rng = &mut Rng::with_seed(seed);
        let (net, longest) =
            (random_net(rng, 3, 9), if seed % 20 > 2 { 8 } else { [400, 30_000, 1 << 40][seed as usize % 20] });
        let top = rng.u128(5..12);
        let ceiling = [Ceiling::None, Ceiling::Bound(top), Ceiling::Capacity(top - 3)][rng.usize(..3)];
        let net = if ceiling != Ceiling::None && rng.bool() { with_refill(&net) } else { net };
        let (word, start) = (random_word(rng, longest), Setting::new(rng.u128(..6), ceiling));
        let trace = Trace::follow(&net, &word, start, &mut |_| true).unwrap();
        let reach = |place: &BigUint| replay::reach(&net, &word.prefix(place), Some(start), &mut |_| true).unwrap();
        for (place, column) in trace.columns.iter().rev().step_by(1 + trace.columns.len() / 30) {
            let mut found = column.configurations.clone();
            if start.ceiling.is_monotone() {
                found = found.into_iter().collect::<std::collections::BTreeMap<_, _>>().into_iter().collect();
            }
            let expected: Vec<_> = reach(place).into_iter().map(|(q, counter)| (q, BigInt::from(counter))).collect();
            assert_eq!(found, expected, "seed {seed}, after {place}");
        }
        let last = trace.columns.keys().next_back().unwrap();
        assert!(*last == word.len() || reach(&(last + 1u32)).is_empty(), "seed {seed}");
        let accepted = replay::accepts(&net, &word, Some(start), &mut |_| true).unwrap();
        assert_eq!(trace.is_accepted(&net), accepted, "seed {seed}");
        assert_eq!(!trace.accepting_run.is_empty(), accepted && trace.is_dense(), "seed {seed}");
        let figure = Figure { trace: Some(trace), ..Figure::default() };
        let text = figure.draw(&net, Format::Svg, Parts::Plot).unwrap().text;
        assert!(!text.contains("NaN") && !text.contains("inf"), "seed {seed}");
    }
}

#[test]
fn a_trace_that_is_cut_short_says_so() {
    let net = crate::parse("initial: q\naccepting: q\nq -> q : a +1").unwrap();
    let (word, mut calls) = ([Letter::new(0); 100].into_iter().collect(), 0..10);
    let trace = Trace::follow(&net, &word, Start::new(0, None).into(), &mut |_| calls.next().is_some()).unwrap();
    assert_eq!((trace.is_whole(), trace.columns.len()), (false, 10));
    let text = Figure { trace: Some(trace), ..Figure::default() }.draw(&net, Format::Svg, Parts::All).unwrap().text;
    assert!(text.contains("followed for only") && !text.contains("dies"));
}

#[test]
fn dot_reads_back_or_is_refused() {
    let dot = |net: &Net| Figure::default().draw(net, Format::Dot, Parts::All).unwrap().text;
    for seed in 0..20 {
        let net = random_net(&mut Rng::with_seed(seed), 5, 15);
        assert_eq!(crate::parse(&dot(&net)).unwrap(), net, "seed {seed}");
    }
    for letters in [r#""a,b""#, "ε1, eps", "a, b, c, d, e, f, g"] {
        let net = crate::parse(&format!("initial: q\naccepting: q\nq -> q : {letters}")).unwrap();
        assert!(crate::parse(&dot(&net)).unwrap_err().message().contains("drawing"), "{letters}");
    }
}

#[test]
fn figures_say_when_they_lose_digits() {
    let figure = |number: i128| scale::figure(&number.into());
    assert_eq!(
        [figure(1_234_567), figure(25 * 10i128.pow(17)), figure(10i128.pow(18) + 1)],
        ["1234567", "2.5e18", "≈1e18"]
    );
}

#[test]
fn a_store_shows_its_refills_its_capacity_and_what_spills() {
    let net = with_refill(&crate::parse("initial: q\naccepting: q\nq -> q : a -1\nq -> q : b +70").unwrap());
    let word = [1, 1].map(Letter::new).into_iter().collect();
    let drawn = |capacity| {
        let trace = Trace::follow(&net, &word, Setting::new(0, Ceiling::Capacity(capacity)), &mut |_| true);
        Figure { trace, ..Figure::default() }.draw(&net, Format::Svg, Parts::All).unwrap().text
    };
    assert!([">a +full<", ">capacity 103<", ">−37<", ">spills<"].iter().all(|part| drawn(103).contains(part)));
    assert!(!drawn(140).contains("spills"));
}
