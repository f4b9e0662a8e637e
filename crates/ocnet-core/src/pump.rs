//! Pumping expressions: families of words, one for each counter or bound.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigUint;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::json::{Exact, LetterOr};
use crate::word::{Block, write_name};
use crate::{Letter, Net, Word};

/// An expression such as `(t1 (t0)♯)♯ end`, where `(e)♯` stands for "repeat e often enough".
///
/// In JSON it is a list of letters and of `{"pump": [...]}` blocks. A long stretch with a fixed
/// count is a `{"repeat": n, "word": [...]}` block, as in a [`Word`].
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
    /// An expression, exactly so many times over.
    Repeat(BigUint, Pump<L>),
}

impl<L> Pump<L> {
    /// The letters and pumps, in order.
    pub fn pieces(&self) -> &[PumpPiece<L>] {
        &self.0
    }
}

impl<L: Clone> Pump<L> {
    /// The word in which each pump is repeated `count` times. That need not be often enough.
    #[doc(hidden)]
    pub fn with_count(&self, count: u64) -> Word<L> {
        let mut word = Word::new();
        for piece in &self.0 {
            match piece {
                PumpPiece::Letter(letter) => word.push(letter.clone()),
                PumpPiece::Pump(inner) => word.push_repeat(count, inner.with_count(count)),
                PumpPiece::Repeat(own, inner) => word.push_repeat(own.clone(), inner.with_count(count)),
            }
        }
        word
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
            PumpPiece::Repeat(count, inner) => PumpPiece::Repeat(count.clone(), inner.named(net)),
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
                PumpPiece::Repeat(count, inner) => match inner.pieces() {
                    [PumpPiece::Letter(_)] => write!(f, "{inner}^{count}")?,
                    _ => write!(f, "({inner})^{count}")?,
                },
            }
        }
        Ok(())
    }
}

/// An expression, repeated often enough.
#[derive(Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct PumpBlock<P> {
    pump: P,
}

/// The keys of both kinds of block. An untagged enum would buffer the count and round it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AnyBlock<P> {
    pump: Option<P>,
    repeat: Option<Exact<BigUint>>,
    word: Option<P>,
}

impl<L: Serialize> Serialize for PumpPiece<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            PumpPiece::Letter(letter) => letter.serialize(serializer),
            PumpPiece::Pump(pump) => PumpBlock { pump }.serialize(serializer),
            PumpPiece::Repeat(count, word) => Block { repeat: Exact(count), word }.serialize(serializer),
        }
    }
}

impl<'de, L: Deserialize<'de>> Deserialize<'de> for PumpPiece<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match LetterOr::<L, AnyBlock<Pump<L>>>::deserialize(deserializer)? {
            LetterOr::Letter(letter) => Ok(PumpPiece::Letter(letter)),
            LetterOr::Block(AnyBlock { pump: Some(pump), repeat: None, word: None }) => Ok(PumpPiece::Pump(pump)),
            LetterOr::Block(AnyBlock { pump: None, repeat: Some(count), word: Some(word) }) => {
                Ok(PumpPiece::Repeat(count.0, word))
            }
            LetterOr::Block(_) => Err(de::Error::custom(r#"a block has either "pump", or "repeat" and "word""#)),
        }
    }
}

impl<L: JsonSchema> JsonSchema for PumpPiece<L> {
    fn schema_name() -> Cow<'static, str> {
        "PumpPiece".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let pump = generator.subschema_for::<PumpBlock<Pump<L>>>();
        let repeat = generator.subschema_for::<Block<Exact<BigUint>, Pump<L>>>();
        schemars::json_schema!({"anyOf": [generator.subschema_for::<L>(), pump, repeat]})
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_keeps_both_kinds_of_block() {
        let text = r##"[{"repeat":100000000000000000000001,"word":["a"]},{"pump":["#",{"pump":["b"]}]}]"##;
        let pump: Pump = serde_json::from_str(text).unwrap();
        assert_eq!(pump.to_string(), r##"a^100000000000000000000001 ("#" (b)♯)♯"##);
        assert_eq!(serde_json::to_string(&pump).unwrap(), text);
        assert!(serde_json::from_str::<Pump>(r#"[{"pump":["a"],"repeat":2}]"#).is_err());
    }
}
