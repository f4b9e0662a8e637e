//! The kernels with AVX-512.

use std::arch::x86_64::*;

use bytemuck::cast;

pub(super) use super::avx2::shift_rows;
use super::{Block, Order, avx2};

/// Bit i says whether the i-th 64 bits of `low` exceed those of `high` somewhere.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn exceeds(order: Order, low: __m512i, high: __m512i) -> u8 {
    let excess = match order {
        Order::Bits => _mm512_andnot_si512(high, low),
        Order::Lanes8 => _mm512_subs_epu8(low, high),
        Order::Lanes16 => _mm512_subs_epu16(low, high),
        Order::Lanes32 => _mm512_xor_si512(_mm512_max_epu32(low, high), high),
    };
    _mm512_test_epi64_mask(excess, excess)
}

#[target_feature(enable = "avx512f,avx512bw")]
pub(super) fn which_below(order: Order, lows: &[Block], high: &Block) -> u32 {
    let (groups, rest) = lows.as_chunks::<16>();
    let mut mask = avx2::which_below(order, rest, high);
    let high = cast([*high; 2]);
    for group in groups.iter().rev() {
        let pairs: &[[Block; 2]; 8] = bytemuck::cast_ref(group);
        // Four bits for each block. They are gathered into one, and then packed.
        let mut bits = u64::from_le_bytes(std::array::from_fn(|i| exceeds(order, cast(pairs[i]), high)));
        bits |= bits >> 1;
        bits = !(bits | bits >> 2) & 0x1111_1111_1111_1111;
        bits = (bits | bits >> 3) & 0x0303_0303_0303_0303;
        bits = (bits | bits >> 6) & 0x000f_000f_000f_000f;
        bits = (bits | bits >> 12) & 0x0000_00ff_0000_00ff;
        mask = mask << 16 | u32::from((bits | bits >> 24) as u16);
    }
    mask
}

#[target_feature(enable = "avx512f,avx512bw")]
pub(super) fn is_below(order: Order, low: &[u8], high: &[u8]) -> bool {
    let ((lows, low_rest), (highs, high_rest)) = (low.as_chunks::<64>(), high.as_chunks::<64>());
    lows.iter().zip(highs).all(|(&low, &high)| exceeds(order, cast(low), cast(high)) == 0)
        && avx2::is_below(order, low_rest, high_rest)
}

#[target_feature(enable = "avx512f,avx512bw,popcnt")]
pub(super) fn run<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}
