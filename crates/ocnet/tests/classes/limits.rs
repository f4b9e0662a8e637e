//! Long chains, the largest effects, and limits in each method.

use ocnet::generate::{self, Cycles, Family, Shape};
use ocnet::{Answer, Method, Net, NetBuilder, Stopped};

use crate::{answers, certified, net, options, value};

const MOST: u128 = i64::MAX as u128;

/// All states accept, and the last one loops.
fn chain(states: usize, effect: i64) -> Net {
    let mut builder = NetBuilder::new();
    let (all, letter) = (Vec::from_iter((0..states).map(|q| builder.state(&format!("q{q}")))), builder.letter("a"));
    all.iter().for_each(|&state| _ = builder.accepting(state));
    all.windows(2).for_each(|pair| _ = builder.transition(pair[0], letter, effect, pair[1]));
    builder.transition(all[states - 1], letter, 0, all[states - 1]).initial(all[0]);
    builder.build()
}

#[test]
fn a_long_chain_needs_no_stack() {
    const STATES: usize = 20_000;
    let small_stack = std::thread::Builder::new().stack_size(200_000);
    let ask = || {
        let (problem, mut options) = (chain(STATES, i64::MIN).into(), options());
        assert_eq!(ocnet::describe(&problem, &options).unwrap().pump_states.unwrap().len(), 1);
        assert_eq!(answers(&certified(&problem)), (false, Some((STATES as u128 - 1) << 63), None));
        (options.method, options.certify, options.counter) = (Method::OneLetter, true, Some((STATES as u128) << 63));
        let verdict = ocnet::universal(&problem, &options).unwrap();
        assert_eq!(verdict.answer, Answer::Yes);
        ocnet::verify(&problem, &verdict.certificate.unwrap()).unwrap();
    };
    small_stack.spawn(ask).unwrap().join().unwrap();
}

#[test]
fn least_values_may_exceed_64_bits() {
    for method in [Method::Deterministic, Method::Unambiguous, Method::OneLetter] {
        let mut options = options();
        (options.method, options.certify) = (method, true);
        for (effect, expected) in
            [(-i64::MAX, (false, Some(5 * MOST), None)), (i64::MAX, (true, Some(0), Some(5 * MOST)))]
        {
            let problem = chain(6, effect).into();
            let report = ocnet::check(&problem, &options).unwrap();
            assert_eq!(answers(&report), expected, "{method}");
            ocnet::verify(&problem, &report.certificate.unwrap()).unwrap();
        }
    }
}

/// Until the slow loop has saved enough, the words are left to the fast one.
#[test]
fn a_least_bound_may_be_the_square_of_an_effect() {
    let text =
        format!("initial: p q; accepting: p r; p -> p : a +{MOST}; q -> q : a +1; q -> r : a -{MOST}; r -> r : a");
    assert_eq!(answers(&certified(&net(&text).into())), (true, Some(0), Some(MOST * MOST)));
}

#[test]
fn each_method_stops_at_its_limit_with_no_answer() {
    for (family, method) in [
        (Family::Deterministic, Method::Deterministic),
        (Family::Unambiguous, Method::Unambiguous),
        (Family::Unambiguous, Method::Auto),
        (Family::OneLetter, Method::OneLetter),
    ] {
        let (mut shape, mut options) = (Shape::default(), options());
        (shape.states, shape.cycles, shape.counter, options.method) = (300, Cycles::Zero, 3, method);
        shape.density = 5.0;
        let problem = generate::random(family, &shape, 1).unwrap().into();
        let expected = value(&ocnet::min_bound(&problem, &options).unwrap());
        let mut stops = 0;
        for work in (0..16).map(|step| 1000 << step) {
            options.work = Some(work);
            let verdict = ocnet::min_bound(&problem, &options).unwrap();
            if verdict.stopped == Some(Stopped::Timeout) {
                let bracket = verdict.at_least.unwrap()..=verdict.at_most.unwrap_or(u128::MAX);
                assert!(verdict.answer != Answer::No && bracket.contains(&expected.unwrap_or(u128::MAX)));
                stops += 1;
            } else {
                assert_eq!(value(&verdict), expected, "{method}");
            }
        }
        assert!(stops > 0, "{method}");
    }
}
