//! Axes for integers of any size.

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, ToPrimitive};

/// Maps 0 to `origin`, and `top` to `length` beyond it.
pub(super) struct Scale {
    pub top: BigInt,
    pub origin: f64,
    pub length: f64,
}

impl Scale {
    /// A value far off the axis is put at twice its length.
    pub fn at(&self, value: &BigInt) -> f64 {
        let share = ((value << 30u32) / &self.top).to_f64().unwrap_or(0.0) / f64::from(1 << 30);
        self.origin + self.length * share.clamp(-2.0, 2.0)
    }

    /// Round values from 0 to the top: at most `most` beside 0.
    pub fn ticks(&self, most: u32) -> Vec<BigInt> {
        let digits = self.top.to_string().len() as u32;
        let unit = BigInt::from(10).pow(digits.saturating_sub(2));
        let steps = [1, 2, 5, 10, 20, 50, 100].map(|factor| &unit * factor);
        let step = steps.iter().find(|step| &self.top / *step <= most.into()).unwrap_or(&steps[6]);
        (0..=most).map(|index| step * index).filter(|tick| *tick <= self.top).collect()
    }
}

/// Up to seven digits as they are. Then `2.5e18`, with `≈` if digits are lost.
pub(super) fn figure(number: &BigInt) -> String {
    let (sign, digits) = (if number.sign() == Sign::Minus { "−" } else { "" }, number.abs().to_string());
    if digits.len() <= 7 {
        return format!("{sign}{digits}");
    }
    let about = if digits.trim_end_matches('0').len() > 4 { "≈" } else { "" };
    let mantissa = format!("{}.{}", &digits[..1], &digits[1..4]);
    format!("{about}{sign}{}e{}", mantissa.trim_end_matches('0').trim_end_matches('.'), digits.len() - 1)
}
