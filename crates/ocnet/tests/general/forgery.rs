//! Edits to certificates, and a test of whether a claim is false.

use fastrand::Rng;
use ocnet::Problem;
use ocnet::plain::{self, Found, Setting};
use ocnet_core::evidence::{Fails, Goal, Proof};
use serde_json::Value;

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

/// Changes one number, flag or list somewhere in `value`.
pub fn edit(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Object(map) if !map.is_empty() => {
            let chosen = rng.usize(..map.len());
            edit(map.values_mut().nth(chosen).unwrap(), rng);
        }
        Value::Array(items) if !items.is_empty() => {
            let (i, j) = (rng.usize(..items.len()), rng.usize(..items.len()));
            match rng.u8(..8) {
                0 => _ = items.remove(i),
                1 => items.insert(j, items[i].clone()),
                2 => items.swap(i, j),
                _ => edit(&mut items[i], rng),
            }
        }
        Value::Number(number) => {
            let old = number.as_i64().unwrap_or(0);
            *value =
                (*rng.choice(&[old.saturating_add(1), old - 1, old / 2, 0, old.saturating_mul(3), i64::MAX]).unwrap())
                    .into();
        }
        Value::Bool(flag) => *flag = !*flag,
        _ => *value = if value.is_null() { rng.u8(..4).into() } else { Value::Null },
    }
}
