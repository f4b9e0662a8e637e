//! The kernels for any processor. They are the oracle of the others.

use super::{Block, Order, Shift};

pub(super) fn which_below(order: Order, lows: &[Block], high: &Block) -> u32 {
    let below = |low| is_below(order, bytemuck::bytes_of(low), bytemuck::bytes_of(high));
    lows.iter().enumerate().fold(0, |mask, (i, low)| mask | u32::from(below(low)) << i)
}

#[inline(always)]
pub(super) fn is_below(order: Order, low: &[u8], high: &[u8]) -> bool {
    #[inline(always)]
    fn all<const N: usize>(low: &[u8], high: &[u8], below: impl Fn([u8; N], [u8; N]) -> bool) -> bool {
        let lanes = |(low, high): (&[u8], &[u8])| {
            low.as_chunks().0.iter().zip(high.as_chunks().0).fold(true, |all, (&l, &h)| all & below(l, h))
        };
        low.chunks(32).zip(high.chunks(32)).all(lanes)
    }
    match order {
        Order::Bits => all(low, high, |[low], [high]| low & !high == 0),
        Order::Lanes8 => all(low, high, |[low], [high]| low <= high),
        Order::Lanes16 => all(low, high, |low, high| u16::from_ne_bytes(low) <= u16::from_ne_bytes(high)),
        Order::Lanes32 => all(low, high, |low, high| u32::from_ne_bytes(low) <= u32::from_ne_bytes(high)),
    }
}

#[inline(always)]
pub(super) fn shift_rows(shifts: &[Shift], width: usize, rows: &[u64], out: &mut [u64]) {
    if width == 1 {
        return shifts
            .iter()
            .for_each(|shift| out[shift.to as usize] |= rows[shift.from as usize].rotate_right(shift.bits));
    }
    for shift in shifts {
        let (row, out) = (&rows[shift.from as usize..][..=width], &mut out[shift.to as usize..][..width]);
        for (word, pair) in out.iter_mut().zip(row.windows(2)) {
            *word |= ((u128::from(pair[1]) << 64 | u128::from(pair[0])) >> (shift.bits % 64)) as u64;
        }
    }
}

pub(super) fn run<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}
