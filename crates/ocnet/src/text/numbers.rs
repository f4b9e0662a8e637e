//! Numbers as people type them.

use ocnet_core::MAX_COUNTER;

/// A counter or bound: `1000`, `1_000`, `1e3` or `10^3`.
pub fn parse_counter(text: &str) -> Result<u128, String> {
    let text = text.trim().replace('_', "");
    let (factor, base, exponent) = match (text.split_once(['e', 'E']), text.split_once('^')) {
        (Some((factor, exponent)), _) => (factor, "10", exponent),
        (None, Some((base, exponent))) => ("1", base, exponent),
        (None, None) => (text.strip_prefix('+').unwrap_or(&text), "1", "1"),
    };
    if [factor, base, exponent].iter().any(|part| part.is_empty() || !part.bytes().all(|byte| byte.is_ascii_digit())) {
        return Err("expected a whole number, 0 or more, such as 1000 or 10^18".into());
    }
    let value = || base.parse::<u128>().ok()?.checked_pow(exponent.parse().ok()?)?.checked_mul(factor.parse().ok()?);
    value().filter(|&value| value <= MAX_COUNTER).ok_or_else(|| "the limit is 10^36".into())
}
