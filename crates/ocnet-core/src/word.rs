//! Words with nested `repeat` blocks.

use std::borrow::Cow;
use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::json::{Exact, LetterOr, MAX_DIGITS};
use crate::{Letter, Net};

/// A word that may be far too long to write out, such as `work (rest work)^1000`.
///
/// Its letters are names by default, and ids in a `Word<Letter>`. In JSON it is a list of letters
/// and of `{"repeat": n, "word": [...]}` blocks.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct Word<L = String>(Vec<Piece<L>>);

/// One item of a [`Word`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Piece<L = String> {
    /// One letter.
    Letter(L),
    /// A word, so many times over.
    Repeat(BigUint, Word<L>),
}

impl<L> Default for Word<L> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<L> Word<L> {
    /// The empty word.
    pub fn new() -> Self {
        Self::default()
    }

    /// The letters and blocks, in order.
    pub fn pieces(&self) -> &[Piece<L>] {
        &self.0
    }

    /// Appends one letter.
    pub fn push(&mut self, letter: L) {
        self.0.push(Piece::Letter(letter));
    }

    /// Appends another word.
    pub fn append(&mut self, word: Word<L>) {
        self.0.extend(word.0);
    }

    /// Appends `word`, `count` times over.
    pub fn push_repeat(&mut self, count: impl Into<BigUint>, word: Word<L>) {
        let count = count.into();
        if count.is_one() {
            self.append(word);
        } else if !count.is_zero() && !word.0.is_empty() {
            self.0.push(Piece::Repeat(count, word));
        }
    }

    /// The number of letters when written out.
    pub fn len(&self) -> BigUint {
        let mut length = BigUint::ZERO;
        for piece in &self.0 {
            match piece {
                Piece::Letter(_) => length += 1u32,
                Piece::Repeat(count, word) => length += count * word.len(),
            }
        }
        length
    }

    /// Whether this is the empty word.
    pub fn is_empty(&self) -> bool {
        self.len().is_zero()
    }

    /// The same word with each letter replaced, or the first error.
    pub fn try_map<M, E>(&self, f: &mut impl FnMut(&L) -> Result<M, E>) -> Result<Word<M>, E> {
        let mut word = Word::new();
        for piece in &self.0 {
            match piece {
                Piece::Letter(letter) => word.push(f(letter)?),
                Piece::Repeat(count, inner) => word.push_repeat(count.clone(), inner.try_map(f)?),
            }
        }
        Ok(word)
    }

    /// The same word with each letter replaced.
    pub fn map<M>(&self, mut f: impl FnMut(&L) -> M) -> Word<M> {
        let Ok(word) = self.try_map(&mut |letter| Ok::<_, std::convert::Infallible>(f(letter)));
        word
    }
}

impl<L: Clone> Word<L> {
    /// The letters written out, unless there are more than `most`.
    pub fn expand(&self, most: usize) -> Option<Vec<L>> {
        let mut letters = Vec::with_capacity(self.len().to_usize().filter(|&n| n <= most)?);
        for piece in &self.0 {
            match piece {
                Piece::Letter(letter) => letters.push(letter.clone()),
                Piece::Repeat(_, word) if word.is_empty() => {}
                Piece::Repeat(count, _) if count.is_zero() => {}
                Piece::Repeat(count, word) => {
                    let once = word.expand(most)?;
                    (0..count.to_usize()?).for_each(|_| letters.extend_from_slice(&once));
                }
            }
        }
        Some(letters)
    }

    /// The first `length` letters, or the whole word if it is shorter.
    pub fn prefix(&self, length: &BigUint) -> Word<L> {
        let (mut left, mut prefix) = (length.clone(), Word::new());
        for piece in &self.0 {
            match piece {
                _ if left.is_zero() => break,
                Piece::Letter(letter) => {
                    prefix.push(letter.clone());
                    left -= 1u32;
                }
                Piece::Repeat(count, word) if count * word.len() <= left => {
                    prefix.push_repeat(count.clone(), word.clone());
                    left -= count * word.len();
                }
                Piece::Repeat(_, word) => {
                    let (whole, rest) = left.div_rem(&word.len());
                    prefix.push_repeat(whole, word.clone());
                    prefix.append(word.prefix(&rest));
                    break;
                }
            }
        }
        prefix
    }
}

impl Word<Letter> {
    /// The same word with the letters' names in `net`.
    pub fn named(&self, net: &Net) -> Word {
        self.map(|&letter| net.letter_name(letter).to_owned())
    }
}

impl<L> FromIterator<L> for Word<L> {
    fn from_iter<I: IntoIterator<Item = L>>(letters: I) -> Self {
        Self(letters.into_iter().map(Piece::Letter).collect())
    }
}

/// Writes a name bare if `.ocn` would, and otherwise quoted, with control characters escaped.
pub(crate) fn write_name(f: &mut fmt::Formatter<'_>, name: &str) -> fmt::Result {
    let bare = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '.');
    if !name.is_empty() && name != "ε" && name.chars().all(bare) { f.write_str(name) } else { write!(f, "{name:?}") }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("ε");
        }
        for (i, piece) in self.0.iter().enumerate() {
            f.write_str(if i == 0 { "" } else { " " })?;
            match piece {
                Piece::Letter(name) => write_name(f, name)?,
                Piece::Repeat(count, word) => match word.pieces() {
                    [Piece::Letter(_)] => write!(f, "{word}^{count}")?,
                    _ => write!(f, "({word})^{count}")?,
                },
            }
        }
        Ok(())
    }
}

/// A word, so many times over.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Block<N, W> {
    pub repeat: N,
    pub word: W,
}

impl<L: Serialize> Serialize for Piece<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Piece::Letter(letter) => letter.serialize(serializer),
            Piece::Repeat(count, word) => Block { repeat: Exact(count), word }.serialize(serializer),
        }
    }
}

impl<'de, L: Deserialize<'de>> Deserialize<'de> for Piece<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let block = match LetterOr::<L, Block<Exact<BigUint>, Word<L>>>::deserialize(deserializer)? {
            LetterOr::Letter(letter) => return Ok(Piece::Letter(letter)),
            LetterOr::Block(block) => Piece::Repeat(block.repeat.0, block.word),
        };
        if is_too_long(&block) {
            return Err(de::Error::custom(format!("a word's length has more than the limit of {MAX_DIGITS} digits")));
        }
        Ok(block)
    }
}

/// Whether the length has more than [`MAX_DIGITS`] digits, each of about 10/3 bits.
pub(crate) fn is_too_long<L>(piece: &Piece<L>) -> bool {
    nested_bits(piece) > MAX_DIGITS as u64 * 10 / 3
}

/// Nested counts multiply, so their bits add up.
fn nested_bits<L>(piece: &Piece<L>) -> u64 {
    let Piece::Repeat(count, word) = piece else { return 0 };
    count.bits() + word.0.iter().map(nested_bits).max().unwrap_or(0)
}

impl<L: JsonSchema> JsonSchema for Piece<L> {
    fn schema_name() -> Cow<'static, str> {
        "Piece".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let block = generator.subschema_for::<Block<Exact<BigUint>, Word<L>>>();
        schemars::json_schema!({"anyOf": [generator.subschema_for::<L>(), block]})
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NESTED: &str =
        r##"["a",{"repeat":100000000000000000000000000000000000000000,"word":["#",{"repeat":2,"word":["b"]}]}]"##;

    #[test]
    fn json_keeps_counts_of_any_size() {
        let word: Word = serde_json::from_str(NESTED).unwrap();
        assert_eq!(serde_json::to_string(&word).unwrap(), NESTED);
        assert_eq!(word.len(), BigUint::from(10u32).pow(41) * 3u32 + 1u32);
        assert_eq!(word.expand(1000), None);
    }

    #[test]
    fn a_prefix_cuts_through_blocks() {
        let word: Word = serde_json::from_str(NESTED).unwrap();
        let prefix = word.prefix(&9u32.into());
        assert_eq!(prefix.to_string(), r##"a ("#" b^2)^2 "#" b"##);
        assert_eq!(prefix.expand(9).unwrap().concat(), "a#bb#bb#b");
    }

    #[test]
    fn counts_must_be_natural_numbers() {
        for count in ["-1", "1.5", "1e3", "\"3\""] {
            let text = format!(r#"[{{"repeat":{count},"word":["a"]}}]"#);
            assert!(serde_json::from_str::<Word>(&text).is_err(), "{text}");
        }
    }
}
