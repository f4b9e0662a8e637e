//! Each tuned search, on each vector path, against the plain search and word enumeration.

use std::cell::Cell;

use fastrand::Rng;
use ocnet::{Method, Options, Tuning, Vectors};

use crate::case::Case;
use crate::compare::{Ask, Jury};

fn every_tuning() -> impl Iterator<Item = Tuning> {
    let flags = |vectors| {
        (0..8).map(move |i| Tuning { vectors, backward: Some(i & 1 == 0), dense: Some(i & 2 == 0), eager: i & 4 == 0 })
    };
    Vectors::available().iter().copied().flat_map(flags)
}

fn compare(seeds: u64, make: fn(&mut Rng) -> Case, ask: Ask) {
    let settled = Cell::new(0);
    for seed in 0..seeds {
        make(&mut Rng::with_seed(seed)).must_pass(seed, |case| {
            let (mut jury, mut options) = (Jury::new(case, ask), Options::default());
            (options.method, options.work) = (Method::Antichain, Some(1_000_000));
            for (i, tuning) in every_tuning().enumerate() {
                (options.tuning, options.shortest) = (tuning, (seed as usize + i).is_multiple_of(3));
                jury.hear(options.clone())?;
                if i == 3 && jury.settled == 0 {
                    break;
                }
            }
            settled.set(settled.get() + u64::from(jury.settled > 0));
            jury.conclude(5)
        });
    }
    assert!(3 * settled.get() > seeds, "only {} of {seeds} cases were settled", settled.get());
}

#[test]
fn universality_agrees_with_the_plain_search() {
    compare(500, Case::small, Ask::Universal);
    compare(60, Case::large, Ask::Universal);
}

#[test]
fn bounded_universality_agrees_with_the_plain_search() {
    compare(400, Case::small, Ask::Bounded);
    compare(40, Case::large, Ask::Bounded);
}

#[test]
fn the_least_counter_agrees_with_the_plain_search() {
    compare(200, Case::small, Ask::MinCounter);
}

#[test]
fn the_least_bound_agrees_with_the_plain_search() {
    compare(200, Case::small, Ask::MinBound);
}

#[test]
fn strides_agree_with_the_plain_search() {
    compare(300, Case::strided, Ask::Bounded);
    compare(100, Case::strided, Ask::MinBound);
}

#[test]
fn classes_of_letters_agree_with_the_plain_search() {
    compare(200, Case::alike, Ask::Universal);
    compare(100, Case::alike, Ask::Bounded);
}

#[test]
fn simulation_agrees_with_the_plain_search() {
    compare(400, Case::near_inclusion, Ask::Universal);
}
