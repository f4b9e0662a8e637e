//! The kernels with AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Block, Order, Shift, portable};

#[inline]
#[target_feature(enable = "avx2")]
fn below(order: Order, low: __m256i, high: __m256i) -> bool {
    let excess = match order {
        Order::Bits => _mm256_andnot_si256(high, low),
        Order::Lanes8 => _mm256_subs_epu8(low, high),
        Order::Lanes16 => _mm256_subs_epu16(low, high),
        Order::Lanes32 => _mm256_xor_si256(_mm256_max_epu32(low, high), high),
    };
    _mm256_testz_si256(excess, excess) == 1
}

#[target_feature(enable = "avx2")]
pub(super) fn which_below(order: Order, lows: &[Block], high: &Block) -> u32 {
    lows.iter().rev().fold(0, |mask, &low| mask << 1 | u32::from(below(order, cast(low), cast(*high))))
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn is_below(order: Order, low: &[u8], high: &[u8]) -> bool {
    let ((lows, low_rest), (highs, high_rest)) = (low.as_chunks::<32>(), high.as_chunks::<32>());
    lows.iter().zip(highs).all(|(&low, &high)| below(order, cast(low), cast(high)))
        && portable::is_below(order, low_rest, high_rest)
}

#[target_feature(enable = "avx2")]
pub(super) fn shift_rows(shifts: &[Shift], width: usize, rows: &[u64], out: &mut [u64]) {
    macro_rules! by_vectors {
        ($words:literal, $width:expr, $or:ident, $down:ident, $up:ident) => {
            for shift in shifts {
                let (down, up) =
                    (_mm_cvtsi32_si128(shift.bits as i32), _mm_cvtsi32_si128(64 - (shift.bits % 64) as i32));
                let (from, to) = (shift.from as usize, shift.to as usize);
                let (row, out) = (&rows[from..from + $width + 1], &mut out[to..to + $width]);
                let (lows, highs) = (row.as_chunks::<$words>().0, row[1..].as_chunks::<$words>().0);
                for ((out, &low), &high) in out.as_chunks_mut::<$words>().0.iter_mut().zip(lows).zip(highs) {
                    *out = cast($or(cast(*out), $or($down(cast(low), down), $up(cast(high), up))));
                }
            }
        };
    }
    // A constant width lets the compiler drop the loop over a row.
    match width {
        1 => portable::shift_rows(shifts, 1, rows, out),
        2 => by_vectors!(2, 2, _mm_or_si128, _mm_srl_epi64, _mm_sll_epi64),
        4 => by_vectors!(4, 4, _mm256_or_si256, _mm256_srl_epi64, _mm256_sll_epi64),
        _ => by_vectors!(4, width, _mm256_or_si256, _mm256_srl_epi64, _mm256_sll_epi64),
    }
}

#[target_feature(enable = "avx2,popcnt")]
pub(super) fn run<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}
