//! Big integers as exact JSON numbers.
//!
//! They pass through `RawValue`, so a type that holds one must not sit under a serde attribute
//! that buffers its input (`flatten`, `untagged` or `tag`).

use std::borrow::Cow;
use std::fmt::Display;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;

/// The most digits that a number may have. Parsing takes quadratic time.
pub const MAX_DIGITS: usize = 20_000;

/// A big integer that serde writes and reads as a bare JSON number.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Exact<T>(pub T);

impl<T: Display> Serialize for Exact<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let raw = RawValue::from_string(self.0.to_string()).map_err(ser::Error::custom)?;
        raw.serialize(serializer)
    }
}

impl<'de, T: FromStr> Deserialize<'de> for Exact<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        let excerpt: String = raw.get().chars().take(24).collect();
        if raw.get().len() > MAX_DIGITS {
            let message = format!("the number {excerpt}… has more than {MAX_DIGITS} digits");
            return Err(de::Error::custom(message));
        }
        let expected = |_| de::Error::custom(format!("expected a whole number, found {excerpt}"));
        raw.get().parse().map(Exact).map_err(expected)
    }
}

impl<T> schemars::JsonSchema for Exact<T> {
    fn schema_name() -> Cow<'static, str> {
        "Integer".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"type": "integer", "description": "An integer of any size."})
    }
}

/// Letters are strings or indices, and blocks are objects: this tells them apart unbuffered.
pub(crate) enum LetterOr<L, B> {
    Letter(L),
    Block(B),
}

impl<'de, L: Deserialize<'de>, B: Deserialize<'de>> Deserialize<'de> for LetterOr<L, B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        use de::IntoDeserializer;

        struct Either<L, B>(std::marker::PhantomData<(L, B)>);

        impl<'de, L: Deserialize<'de>, B: Deserialize<'de>> de::Visitor<'de> for Either<L, B> {
            type Value = LetterOr<L, B>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(r#"a letter, or a block such as {"repeat": 3, "word": ["a"]}"#)
            }

            fn visit_str<E: de::Error>(self, name: &str) -> Result<Self::Value, E> {
                L::deserialize(name.into_deserializer()).map(LetterOr::Letter)
            }

            fn visit_u64<E: de::Error>(self, index: u64) -> Result<Self::Value, E> {
                L::deserialize(index.into_deserializer()).map(LetterOr::Letter)
            }

            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
                B::deserialize(de::value::MapAccessDeserializer::new(map)).map(LetterOr::Block)
            }
        }

        deserializer.deserialize_any(Either(std::marker::PhantomData))
    }
}
