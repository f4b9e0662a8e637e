//! Pumping expressions: families of words, one for each counter or bound.

use std::borrow::Cow;
use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::json::LetterOr;
use crate::word::write_name;
use crate::{Letter, Net};

/// An expression such as `(t1 (t0)♯)♯ end`, where `(e)♯` stands for "repeat e often enough".
///
/// In JSON it is a list of letters and of `{"pump": [...]}` blocks.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Pump<L = String>(Vec<PumpPiece<L>>);

/// One item of a [`Pump`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PumpPiece<L = String> {
    /// One letter.
    Letter(L),
    /// An expression, repeated often enough.
    Pump(Pump<L>),
}

impl<L> Pump<L> {
    /// The letters and pumps, in order.
    pub fn pieces(&self) -> &[PumpPiece<L>] {
        &self.0
    }
}

impl<L> FromIterator<PumpPiece<L>> for Pump<L> {
    fn from_iter<I: IntoIterator<Item = PumpPiece<L>>>(pieces: I) -> Self {
        Self(pieces.into_iter().collect())
    }
}

impl Pump<Letter> {
    /// The same expression with the letters' names in `net`.
    pub fn named(&self, net: &Net) -> Pump {
        let name = |piece: &PumpPiece<Letter>| match piece {
            PumpPiece::Letter(letter) => PumpPiece::Letter(net.letter_name(*letter).to_owned()),
            PumpPiece::Pump(inner) => PumpPiece::Pump(inner.named(net)),
        };
        self.0.iter().map(name).collect()
    }
}

impl fmt::Display for Pump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("ε");
        }
        for (i, piece) in self.0.iter().enumerate() {
            f.write_str(if i == 0 { "" } else { " " })?;
            match piece {
                PumpPiece::Letter(name) => write_name(f, name)?,
                PumpPiece::Pump(inner) => write!(f, "({inner})♯")?,
            }
        }
        Ok(())
    }
}

/// An expression, repeated often enough.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct PumpBlock<P> {
    pump: P,
}

impl<L: Serialize> Serialize for PumpPiece<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            PumpPiece::Letter(letter) => letter.serialize(serializer),
            PumpPiece::Pump(pump) => PumpBlock { pump }.serialize(serializer),
        }
    }
}

impl<'de, L: Deserialize<'de>> Deserialize<'de> for PumpPiece<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(match LetterOr::<L, PumpBlock<Pump<L>>>::deserialize(deserializer)? {
            LetterOr::Letter(letter) => PumpPiece::Letter(letter),
            LetterOr::Block(block) => PumpPiece::Pump(block.pump),
        })
    }
}

impl<L: JsonSchema> JsonSchema for PumpPiece<L> {
    fn schema_name() -> Cow<'static, str> {
        "PumpPiece".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let block = generator.subschema_for::<PumpBlock<Pump<L>>>();
        schemars::json_schema!({"anyOf": [generator.subschema_for::<L>(), block]})
    }
}
