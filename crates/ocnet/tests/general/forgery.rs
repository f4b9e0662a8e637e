//! A test of whether a claim is false.

use ocnet::Problem;
use ocnet::plain::{self, Found, Setting};
use ocnet_core::evidence::{Fails, Goal, Proof};

/// Whether the plain search can show that the claim is false.
pub fn is_false(problem: &Problem, proof: &Proof) -> bool {
    let finds = |start: Setting, universal| match plain::universal(problem, start, 100) {
        Found::TooLarge => false,
        found => (found == Found::Universal) == universal,
    };
    match *proof {
        Proof::Universal { start, .. } => finds(start, false),
        Proof::NotUniversal { start, .. } => finds(start, true),
        Proof::AtMost { parameter, at_most, .. } => finds(parameter.at(at_most), false),
        Proof::Least { parameter, least, .. } => {
            finds(parameter.at(least), false) || least > 0 && finds(parameter.at(least - 1), true)
        }
        Proof::NoValue { parameter: parameter @ Goal::Bound { counter }, .. } => {
            [0, 2, 6].iter().any(|room| finds(parameter.at(counter + room), true))
        }
        Proof::NoValue { parameter, .. } => [2, 9].iter().any(|&value| finds(parameter.at(value), true)),
        _ => panic!("no question here makes such a claim"),
    }
}

/// A long word under a high bound can reach more configurations than a test has time for.
pub fn is_costly(proof: &Proof) -> bool {
    let (start, word) = match proof {
        Proof::NotUniversal { start, fails: Fails::Word(word) } => (*start, word),
        Proof::Least { parameter, least, fails: Some(Fails::Word(word)), .. } => (parameter.at(*least), word),
        _ => return false,
    };
    start.ceiling.bound() > Some(1000) && word.len() > 100u32.into()
}
