//! The values of options: numbers, times, sizes and lists of names.

use std::ops::RangeInclusive;
use std::time::Duration;

use ocnet::formats::text;
use ocnet::generate::Effects;
pub use ocnet::text::parse_counter as counter;

/// A time limit, or none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timeout(pub Option<Duration>);

/// Seconds, with an optional unit, or `none`.
pub fn timeout(text: &str) -> Result<Timeout, String> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(Timeout(None));
    }
    let units = [("ms", 0.001), ("s", 1.0), ("min", 60.0), ("m", 60.0), ("h", 3600.0)];
    let (number, unit) =
        units.iter().find_map(|&(name, unit)| Some((text.strip_suffix(name)?, unit))).unwrap_or((text, 1.0));
    let seconds = number.trim().parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    let seconds = seconds.ok_or("expected seconds, such as 30 or 0.5, or `none`")? * unit;
    // No run lasts a century, and so no sum of times overflows.
    Ok(Timeout((seconds < 3e9).then(|| Duration::from_secs_f64(seconds.abs()))))
}

/// Bytes, with an optional `K`, `M`, `G` or `T` for powers of 1024.
pub fn size(text: &str) -> Result<u64, String> {
    let lower = text.trim().to_ascii_lowercase();
    let short = lower.strip_suffix("ib").or_else(|| lower.strip_suffix('b')).unwrap_or(&lower);
    let scaled = (1..).zip(['k', 'm', 'g', 't']).find_map(|(power, unit)| Some((short.strip_suffix(unit)?, power)));
    let (number, power) = scaled.unwrap_or((short, 0));
    let bytes = number.trim().parse::<f64>().ok().map(|number| number * 1024f64.powi(power));
    match bytes.filter(|bytes| *bytes > 0.0) {
        Some(bytes) if power > 0 || bytes >= 1048576.0 => Ok(bytes as u64),
        _ => Err("expected a size with its unit, such as 500M or 2G".into()),
    }
}

pub fn threads(text: &str) -> Result<usize, String> {
    text.parse()
        .ok()
        .filter(|threads| (1..=4096).contains(threads))
        .ok_or_else(|| "expected a number from 1 to 4096".into())
}

/// The items of one option.
#[derive(Clone, Debug, PartialEq)]
pub struct List<T>(pub Vec<T>);

/// Splits at the commas outside double quotes.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped) = (false, false);
    let separates = move |c| {
        quoted ^= c == '"' && !escaped;
        escaped = quoted && c == '\\' && !escaped;
        c == ',' && !quoted
    };
    text.split(separates).map(str::trim).filter(|item| !item.is_empty())
}

fn name(item: &str) -> String {
    serde_json::from_str(item).unwrap_or_else(|_| item.to_owned())
}

/// Names with commas between them. One that holds a comma is a JSON string.
pub fn names(text: &str) -> Result<List<String>, String> {
    Ok(List(items(text).map(name).collect()))
}

/// `work=-2,rest=+1`.
pub fn effects(text: &str) -> Result<List<(String, i64)>, String> {
    let pair = |item: &str| {
        let (letter, effect) = item.rsplit_once('=').ok_or("expected LETTER=EFFECT, such as work=-2,rest=+1")?;
        Ok((name(letter.trim()), text::effect(effect.trim()).map_err(|error| error.message().to_owned())?))
    };
    items(text).map(pair).collect::<Result<_, String>>().map(List)
}

/// `5` or `3..12`, both ends included.
pub fn range<T: std::str::FromStr + PartialOrd>(text: &str) -> Result<RangeInclusive<T>, String> {
    let text = text.replace('−', "-");
    let (low, high) = text.split_once("..").unwrap_or((&text, &text));
    match (low.trim().parse(), high.trim_start_matches('=').trim().parse()) {
        (Ok(low), Ok(high)) if low <= high => Ok(low..=high),
        _ => Err("expected a whole number, or a range such as 3..12 with its low end first".into()),
    }
}

/// The effects to draw from: `-3..3` or `-2,+1`.
pub fn effect_choice(text: &str) -> Result<Effects, String> {
    if text.contains("..") {
        return range(text).map(Effects::Range);
    }
    let effect = |item: &str| text::effect(item.trim()).map_err(|error| error.message().to_owned());
    text.split(',').map(effect).collect::<Result<_, _>>().map(Effects::List)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counters_are_exact_and_limited() {
        for text in ["1000", "1_000", "1e3", "10^3", "+1000"] {
            assert_eq!(counter(text), Ok(1000), "{text}");
        }
        assert_eq!(counter("10^36"), Ok(ocnet::MAX_COUNTER));
        for text in ["", "-1", "1.5", "2e36", "10^9999999999", "1,000", "e3"] {
            assert!(counter(text).is_err(), "{text}");
        }
    }

    #[test]
    fn times_and_sizes_take_units() {
        assert_eq!(timeout("0.5"), timeout("500ms"));
        assert_eq!((timeout("none"), timeout("1e300")), (Ok(Timeout(None)), Ok(Timeout(None))));
        assert!(timeout("-1").is_err() && timeout("nan").is_err());
        assert_eq!((size("500M"), size("1.5GiB")), (Ok(500 << 20), Ok(3 << 29)));
        assert!(size("500").is_err() && size("0M").is_err());
    }

    #[test]
    fn a_quoted_name_may_hold_a_comma() {
        assert_eq!(names(r#"a, "b,\"c",7"#).unwrap().0, ["a", "b,\"c", "7"]);
        assert_eq!(effects(r#"work=−2,"x=y"=3"#).unwrap().0, [("work".into(), -2), ("x=y".into(), 3)]);
    }
}
