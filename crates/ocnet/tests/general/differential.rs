//! All methods, thread counts and vector paths against each other.
//!
//! `OCNET_SEEDS=0..1000000` sets the seeds. Each gives a problem and one of the questions.

use std::cell::Cell;

use fastrand::Rng;
use ocnet::{Method, Options, Tuning, Vectors};

use crate::case::Case;
use crate::compare::{ASKS, Ask, Jury};

fn examine(case: &Case, ask: Ask, mut rng: Rng, settled: &Cell<u64>) -> Result<(), String> {
    let mut jury = Jury::new(case, ask);
    let mut options = Options::default();
    (options.work, options.threads) = (Some(5_000_000), Some(1));
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Antichain) {
        (options.method, options.shortest, options.tuning.eager) = (method, rng.u8(..3) == 0, rng.u8(..3) == 0);
        jury.hear(options.clone())?;
    }
    // The search alone may never end where there is no value.
    if jury.settled == 0 || jury.says_no() && matches!(ask, Ask::MinCounter | Ask::MinBound) {
        options.work = Some(100_000);
    }
    options.method = Method::Antichain;
    for &vectors in Vectors::available() {
        let mut choice = || rng.choice([None, Some(false), Some(true)]).flatten();
        options.tuning = Tuning { vectors, backward: choice(), dense: choice(), eager: rng.bool() };
        (options.threads, options.shortest) = (Some(rng.usize(1..=2)), rng.u8(..3) == 0);
        jury.hear(options.clone())?;
    }
    settled.set(settled.get() + u64::from(jury.settled > 1));
    jury.conclude(3)
}

#[test]
fn all_methods_agree() {
    let seeds = std::env::var("OCNET_SEEDS").unwrap_or("0..4000".into());
    let (from, to) = seeds.split_once("..").expect("OCNET_SEEDS is FROM..TO");
    let (from, to): (u64, u64) = (from.parse().unwrap(), to.parse().unwrap());
    let settled = Cell::new(0);
    for seed in from..to {
        let mut rng = Rng::with_seed(seed);
        let make = [Case::small, Case::small, Case::small, Case::small, Case::strided, Case::alike][seed as usize % 6];
        let (case, ask) = (make(&mut rng), rng.choice(ASKS).unwrap());
        case.must_pass(seed, |case| examine(case, ask, rng.clone(), &settled));
    }
    println!("seeds {seeds}: no fault; {} questions were settled by two runs or more", settled.get());
    assert!(2 * settled.get() >= to - from);
}
