//! The language of a one-letter net, as a finite part plus residue classes.

use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use ocnet_core::json::Exact;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::rays;

/// The lengths `first`, `first + step`, … up to `last`, or for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progression {
    /// The least length.
    pub first: BigUint,
    /// The distance between lengths, at least 1.
    pub step: u64,
    /// The greatest length, if there is one.
    pub last: Option<BigUint>,
}

impl Progression {
    /// Whether `length` is one of the lengths.
    pub fn contains(&self, length: &BigUint) -> bool {
        self.first <= *length
            && self.last.as_ref().is_none_or(|last| length <= last)
            && (length - &self.first).is_multiple_of(&self.step.into())
    }
}

impl Serialize for Progression {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Progression", 3)?;
        fields.serialize_field("first", &Exact(&self.first))?;
        fields.serialize_field("step", &self.step)?;
        fields.serialize_field("last", &self.last.as_ref().map(Exact))?;
        fields.end()
    }
}

/// A set of lengths. Its progressions may overlap.
///
/// It prints as in `0; 3 to 9 in steps of 3; n ≡ 1, 2 (mod 5); n ≥ 100`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Lengths {
    /// The progressions that end, by their first lengths.
    pub finite: Vec<Progression>,
    /// The residue classes, each from some length on, by their moduli.
    pub classes: Vec<Progression>,
}

impl Lengths {
    pub(crate) fn new(pieces: Vec<rays::Progression>) -> Self {
        let natural = |piece: rays::Progression| Progression {
            first: piece.first.into_parts().1,
            step: piece.period,
            last: piece.last.map(|last| last.into_parts().1),
        };
        let (mut finite, classes): (Vec<_>, _) =
            pieces.into_iter().map(natural).partition(|piece| piece.last.is_some());
        finite.sort_by(|a, b| a.first.cmp(&b.first));
        Self { finite, classes }
    }

    /// Whether `length` is one of the lengths.
    pub fn contains(&self, length: &BigUint) -> bool {
        self.finite.iter().chain(&self.classes).any(|piece| piece.contains(length))
    }
}

impl fmt::Display for Lengths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let finite = self.finite.iter().map(|Progression { first, step, last }| {
            match last.as_ref().filter(|&last| last > first) {
                Some(last) if *step == 1 => format!("{first} to {last}"),
                Some(last) => format!("{first} to {last} in steps of {step}"),
                None => first.to_string(),
            }
        });
        let is_whole = |class: &Progression| class.first < class.step.into();
        let classes = self.classes.chunk_by(|a, b| a.step == b.step && is_whole(a) && is_whole(b)).map(|group| {
            let Progression { first, step, .. } = &group[0];
            let residues: Vec<_> = group.iter().map(|class| (&class.first % step).to_string()).collect();
            match (step, is_whole(&group[0])) {
                (1, true) => "every length".into(),
                (1, false) => format!("n ≥ {first}"),
                (_, true) => format!("n ≡ {} (mod {step})", residues.join(", ")),
                (_, false) => format!("n ≡ {} (mod {step}) from {first} on", residues[0]),
            }
        });
        let parts: Vec<_> = finite.chain(classes).collect();
        f.write_str(&if parts.is_empty() { "no length".into() } else { parts.join("; ") })
    }
}
