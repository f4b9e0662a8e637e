//! Each class method against the general engine, the plain search and its own certificate.

use std::cell::Cell;

use ocnet::{Error, Method};

use crate::case::Case;
use crate::compare::{ASKS, Ask, Jury};
use crate::samples::{Kind, seeds};
use crate::{options, value};

/// Counts the answers `yes` and `no` on which the general engine agreed.
fn examine(case: &Case, kind: Kind, ask: Ask, agreed: &[Cell<u32>; 2]) -> Result<(), String> {
    let (mut jury, mut options) = (Jury::new(case, ask), options());
    options.method = kind.method();
    // A shrunk case may have left the class.
    if matches!(ocnet::universal(&case.problem(), &options), Err(Error::OutsideClass { .. })) {
        return Ok(());
    }
    for shortest in [false, true] {
        options.shortest = shortest;
        jury.hear(options.clone())?;
    }
    if jury.settled < 2 {
        return Err(format!("{ask:?} is left open"));
    }
    options.method = if matches!(ask, Ask::MinCounter | Ask::MinBound) { Method::Pumping } else { Method::Antichain };
    options.work = Some(3_000_000);
    jury.hear(options)?;
    agreed[usize::from(jury.says_no())].update(|count| count + u32::from(jury.settled > 2));
    jury.conclude(3)
}

fn agrees(kind: Kind) {
    for ask in ASKS.into_iter().filter(|&ask| (kind, ask) != (Kind::FromCounter, Ask::MinCounter)) {
        let agreed = Default::default();
        for (seed, mut rng) in seeds(400) {
            kind.sample(&mut rng).must_pass(seed, |case| examine(case, kind, ask, &agreed));
        }
        assert!(agreed.iter().all(|count| count.get() >= 30), "{ask:?}: too few of yes or no in {agreed:?}");
    }
}

#[test]
fn the_deterministic_method_agrees() {
    agrees(Kind::Deterministic);
}

#[test]
fn the_structurally_unambiguous_method_agrees() {
    agrees(Kind::Structural);
}

#[test]
fn the_method_for_nets_unambiguous_from_their_counter_agrees() {
    agrees(Kind::FromCounter);
}

#[test]
fn the_one_letter_method_agrees() {
    agrees(Kind::OneLetter);
}

#[test]
fn scaling_effects_and_counter_scales_the_least_values() {
    const SCALE: i64 = 10i64.pow(15);
    for (kind, (seed, mut rng)) in Kind::ALL.into_iter().cycle().zip(seeds(1200)) {
        let small = kind.sample(&mut rng);
        let mut large = Case { counter: small.counter * SCALE as u128, ..small.clone() };
        large.net.transitions.iter_mut().for_each(|step| step.2 *= SCALE);
        let mut options = options();
        (options.method, options.certify) = (kind.method(), true);
        let least_counter = (kind != Kind::FromCounter).then_some(ocnet::min_counter as fn(&_, &_) -> _);
        for ask in [ocnet::universal, ocnet::min_bound].into_iter().chain(least_counter) {
            let (problem, expected) = (large.problem(), value(&ask(&small.problem(), &options).unwrap()));
            let verdict = ask(&problem, &options).unwrap();
            assert_eq!(value(&verdict), expected.map(|least| least * SCALE as u128), "{kind:?}, seed {seed}");
            ocnet::verify(&problem, &verdict.certificate.unwrap()).unwrap();
        }
    }
}
