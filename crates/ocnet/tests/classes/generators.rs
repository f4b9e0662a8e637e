//! Generated nets are in their classes, and stay the same from release to release.

use ocnet::generate::{self, Cnf, Cycles, Family, Shape};
use ocnet::{Problem, formats};

use crate::samples::seeds;
use crate::{certified, net, options, value};

#[test]
fn a_seed_keeps_its_net() {
    let mut shape = Shape::default();
    shape.states = 2;
    let expected =
        net("alphabet: a b; initial: q0; accepting: *; q0 -> q1 : a, b +2; q1 -> q0 : a -3; q1 -> q1 : b +3");
    assert_eq!(
        formats::to_ocn(&generate::random(Family::Deterministic, &shape, 1).unwrap()),
        formats::to_ocn(&expected)
    );
}

#[test]
fn random_nets_are_in_their_class_and_have_the_cycles_asked_for() {
    for (seed, mut rng) in seeds(150) {
        let mut shape = Shape::default();
        (shape.states, shape.letters, shape.counter) = (rng.usize(1..40), rng.usize(1..4), 3);
        shape.cycles = if rng.bool() { Cycles::Zero } else { Cycles::NonNegative };
        let problem = |family| Problem::new(generate::random(family, &shape, seed).unwrap());
        assert_eq!(problem(Family::OneLetter).net().letter_count(), 1);
        for family in [Family::Deterministic, Family::Unambiguous] {
            let report = ocnet::check(&problem(family), &options()).unwrap();
            assert_eq!(report.class.structurally_unambiguous, Some(true), "seed {seed}");
            assert!(family == Family::Unambiguous || report.class.deterministic == Some(true), "seed {seed}");
            assert!(value(&report.universal).is_some(), "seed {seed}");
            assert!(shape.cycles != Cycles::Zero || value(&report.min_bound).is_some(), "seed {seed}");
        }
    }
}

#[test]
fn the_prime_cycle_net_is_universal_exactly_when_the_formula_is_unsatisfiable() {
    let mut unsatisfiable = 0;
    for (seed, mut rng) in seeds(100) {
        let literal = |rng: &mut fastrand::Rng| rng.i32(1..=4) * if rng.bool() { 1 } else { -1 };
        let clause = |rng: &mut fastrand::Rng| Vec::from_iter((0..rng.u8(1..=3)).map(|_| literal(rng)));
        let clauses = Vec::from_iter((0..rng.u8(1..16)).map(|_| clause(&mut rng)));
        let satisfies = |is_true: &dyn Fn(usize) -> bool| {
            clauses.iter().all(|clause| clause.iter().any(|&l| is_true(l.unsigned_abs() as usize - 1) == (l > 0)))
        };
        let text: String =
            clauses.iter().flat_map(|clause| clause.iter().chain(&[0])).map(|l| format!("{l} ")).collect();
        let net = generate::prime_cycles(&Cnf::from_dimacs(&text).unwrap()).unwrap();
        match certified(&net.into()).universal.witness {
            Some(word) => assert!(satisfies(&|i| word.len() % [2u32, 3, 5, 7][i] == 1u32.into()), "seed {seed}"),
            None => {
                assert!(!(0..16).any(|bits| satisfies(&|i| bits >> i & 1 == 1)), "seed {seed}");
                unsatisfiable += 1;
            }
        }
    }
    assert!(unsatisfiable > 15);
}

#[test]
fn a_faulty_formula_names_its_line() {
    for (text, line, cause) in [
        ("p cnf 2 1\n1 x 0", 2, "expected a literal"),
        ("c note\np cnf 1 1\n2 0", 3, "beyond the header"),
        ("p cnf 2 2\n1 2 0", 1, "the header has 2 clauses"),
        ("1 0\np cnf 1 1", 2, "must come once"),
        ("", 1, "no header"),
    ] {
        let error = Cnf::from_dimacs(text).unwrap_err();
        assert!(error.line == line && error.message.contains(cause), "{error}");
    }
    let wide = Cnf::from_dimacs("100 101 102 103 0").unwrap();
    assert!(generate::prime_cycles(&wide).unwrap_err().to_string().contains("fewer variables"));
}
