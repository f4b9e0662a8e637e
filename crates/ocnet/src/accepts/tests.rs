use fastrand::Rng;
use ocnet_core::NetBuilder;
use ocnet_formats::parse;

use super::*;

fn random_net(rng: &mut Rng) -> Net {
    let mut builder = NetBuilder::new();
    let states: Vec<_> = (0..rng.usize(1..5)).map(|q| builder.state(&format!("q{q}"))).collect();
    let letters = [builder.letter("a"), builder.letter("b")];
    for _ in 0..5 * states.len() {
        let [source, target] = [(); 2].map(|()| states[rng.usize(..states.len())]);
        builder.transition(source, letters[rng.usize(..2)], rng.i64(-3..3), target);
    }
    if rng.u8(..3) == 0 {
        builder.refill(states[rng.usize(..states.len())], letters[rng.usize(..2)], states[0]);
    }
    builder.initial(states[0]).accepting(states[rng.usize(..states.len())]).counter(rng.u128(..40));
    builder.build()
}

fn random_word(rng: &mut Rng, depth: usize) -> Word {
    let mut word = Word::new();
    for _ in 0..rng.usize(1..4) {
        if depth > 0 && rng.bool() {
            word.push_repeat(rng.u32(..16), random_word(rng, depth - 1));
        } else {
            word.push(["a", "b"][rng.usize(..2)].to_owned());
        }
    }
    word
}

fn word(json: &str) -> Word {
    serde_json::from_str(json).unwrap()
}

#[test]
fn every_accepted_word_gets_a_run_that_spells_it() {
    let mut accepted = 0;
    for seed in 0..900 {
        let rng = &mut Rng::with_seed(seed);
        let (problem, word) = (Problem::new(random_net(rng)), random_word(rng, 2));
        let top = rng.u128(..45);
        let options = match rng.u8(u8::from(problem.net().has_refills())..3) {
            0 => Options::default(),
            1 => Options::default().with_bound(top),
            _ => Options::default().with_capacity(top),
        };
        let result = accepts(&problem, &word, &options).unwrap();
        let written: Word = word.expand(1 << 20).unwrap().into_iter().collect();
        let letters = letters_of(problem.net(), &written).unwrap().expand(1 << 20).unwrap();
        let plainly = crate::plain::accepts(problem.net(), &letters, setting_of(&problem, &options).unwrap());
        assert_eq!(result.answer == Answer::Yes, plainly, "seed {seed}");
        assert_eq!(result.answer, accepts(&problem, &written, &options).unwrap().answer, "seed {seed}");
        if result.answer == Answer::Yes {
            let steps = result.run.unwrap().steps;
            assert_eq!(steps.map(|step| step.letter.clone()).expand(1 << 20), word.expand(1 << 20), "seed {seed}");
            accepted += 1;
        } else {
            assert!(!result.deaths.unwrap().last.is_empty(), "seed {seed}");
        }
    }
    assert!(accepted > 50, "{accepted}");
}

#[test]
fn the_run_on_a_huge_word_is_short() {
    let net =
        "initial: p\naccepting: s\np -> q : a +1\nq -> r : a +1\nr -> p : a\np -> s : b\ns -> s : a -1\ns -> s : b";
    let huge = word(
        r#"[{"repeat":3000000000000000000,"word":["a"]},{"repeat":1000000000,"word":["b",{"repeat":2000000000,"word":["a"]}]}]"#,
    );
    let run = accepts(&parse(net).unwrap().into(), &huge, &Options::default()).unwrap().run.unwrap();
    assert_eq!((run.steps.len(), run.end_counter), (huge.len(), BigUint::ZERO));
    assert!(serde_json::to_string(&run.steps).unwrap().len() < 1000);
}

#[test]
fn the_last_death_on_a_huge_word_is_exact() {
    let net = parse("initial: q\naccepting: q\ncounter: 1000000000000\nq -> q : a -3\nq -> q : b +1").unwrap();
    let huge = word(r#"[{"repeat":1000000000000000000,"word":["b","a"]}]"#);
    let deaths = deaths(&net.into(), &huge, &Options::default()).unwrap().unwrap();
    let cause = Cause::BelowZero { letter: "a".into(), effect: -3, target: "q".into() };
    assert_eq!(
        deaths.last,
        [Death { after: 1_000_000_000_001u64.into(), state: "q".into(), counter: 1u32.into(), cause }]
    );
}

#[test]
fn each_cause_of_death_is_told() {
    let net = parse("initial: p q r\naccepting:\np -> p : a +2\nq -> q : a -1\nq -> r : a\nr -> r : b").unwrap().into();
    let causes = |counter, bound| {
        let options = Options { counter: Some(counter), bound: Some(bound), ..Options::default() };
        let json = accepts(&net, &word(r#"["a"]"#), &options).unwrap().to_json();
        let result: serde_json::Value = serde_json::from_str(&json).unwrap();
        result["deaths"]["last"].as_array().unwrap().iter().map(|death| death["cause"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(causes(0, 1), ["above_bound", "below_zero", "no_transition", "not_accepting"]);
    assert_eq!(causes(2, 1), ["starts_above_bound"; 3]);
}
