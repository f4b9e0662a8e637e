//! Random edits to a certificate.

use fastrand::Rng;
use serde_json::Value;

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
