//! The kernels of subsumption and of bit rows, with vector instructions chosen at run time.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;

use std::sync::OnceLock;

/// 256 bits of a macrostate, or of a summary of one.
pub(crate) type Block = [u64; 4];

/// How two blocks compare: as sets of bits, or lane by lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Bits,
    Lanes8,
    Lanes16,
    Lanes32,
}

/// Adds the row that begins at bit `bits` of word `from` to the row at word `to`.
/// A row of one word wraps round, and a longer one runs on into the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub from: u32,
    pub bits: u32,
    pub to: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// A set of vector instructions. A value of this type is proof that the processor has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vectors(Level);

impl Vectors {
    /// Every set that this processor has, the best last.
    pub fn available() -> &'static [Self] {
        static AVAILABLE: OnceLock<Vec<Vectors>> = OnceLock::new();
        AVAILABLE.get_or_init(|| {
            #[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut))]
            let mut all = vec![Self(Level::Portable)];
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
                all.push(Self(Level::Avx2));
                if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw") {
                    all.push(Self(Level::Avx512));
                }
            }
            all
        })
    }
}

impl Default for Vectors {
    fn default() -> Self {
        Self::available().last().copied().unwrap_or(Self(Level::Portable))
    }
}

/// Calls the function of this name in the module for the level.
macro_rules! dispatch {
    ($vectors:expr, $kernel:ident($($argument:expr),*)) => {
        match $vectors.0 {
            Level::Portable => portable::$kernel($($argument),*),
            // SAFETY: only `available` makes this level, after detecting the kernel's features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2::$kernel($($argument),*) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { avx512::$kernel($($argument),*) },
        }
    };
}

#[allow(unsafe_code)]
impl Vectors {
    /// Bit i says whether `lows[i]` is below `high`. There are at most 32 of them.
    #[inline]
    pub(crate) fn which_below(self, order: Order, lows: &[Block], high: &Block) -> u32 {
        dispatch!(self, which_below(order, lows, high))
    }

    /// Whether each bit or lane of `low` is at most that of `high`, which is as long.
    #[inline]
    pub(crate) fn is_below(self, order: Order, low: &[u8], high: &[u8]) -> bool {
        dispatch!(self, is_below(order, low, high))
    }

    /// Applies each shift, on rows of `width` words: 1, 2 or a multiple of 4.
    pub(crate) fn shift_rows(self, shifts: &[Shift], width: usize, rows: &[u64], out: &mut [u64]) {
        dispatch!(self, shift_rows(shifts, width, rows, out))
    }

    /// Runs `kernel`, which the compiler may vectorise if it is inlined.
    #[inline]
    pub(crate) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        dispatch!(self, run(kernel))
    }
}

impl Order {
    /// Lowers `block` to the largest block that is below both.
    #[inline]
    pub fn meet(self, block: &mut Block, other: &Block) {
        fn lanes<T: bytemuck::Pod + Ord>(block: &mut Block, other: &Block) {
            let (block, other) = (bytemuck::cast_slice_mut::<_, T>(block), bytemuck::cast_slice::<_, T>(other));
            block.iter_mut().zip(other).for_each(|(lane, &other)| *lane = other.min(*lane));
        }
        match self {
            Order::Bits => block.iter_mut().zip(other).for_each(|(word, other)| *word &= other),
            Order::Lanes8 => lanes::<u8>(block, other),
            Order::Lanes16 => lanes::<u16>(block, other),
            Order::Lanes32 => lanes::<u32>(block, other),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ORDERS: [Order; 4] = [Order::Bits, Order::Lanes8, Order::Lanes16, Order::Lanes32];

    /// A block that is below `high` but for a rare flipped bit.
    fn near(order: Order, high: &Block, rng: &mut fastrand::Rng) -> Block {
        let mut low = [(); 4].map(|()| rng.u64(..));
        order.meet(&mut low, high);
        low[rng.usize(..4)] ^= u64::from(rng.u8(..3) == 0) << rng.u32(..64);
        low
    }

    #[test]
    fn every_path_agrees_with_the_meet() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (round, order) in (0..4000).zip(ORDERS.into_iter().cycle()) {
            let high = [(); 4].map(|()| rng.u64(..));
            let lows: Vec<_> = (0..rng.usize(..=32)).map(|_| near(order, &high, &mut rng)).collect();
            let is_own_meet = |low: &Block| {
                let mut meet = *low;
                order.meet(&mut meet, &high);
                meet == *low
            };
            let expected = lows.iter().rev().fold(0, |mask, low| mask << 1 | u32::from(is_own_meet(low)));
            let blocks = lows.len().min(rng.usize(..6));
            let (low, highs) = (bytemuck::cast_slice(&lows[..blocks]), vec![high; blocks]);
            let cut = rng.usize(..=8 * blocks) * 4;
            let cut_expected = portable::is_below(order, &low[..cut], &bytemuck::cast_slice(&highs)[..cut]);
            for vectors in Vectors::available() {
                assert_eq!(vectors.which_below(order, &lows, &high), expected, "{round} {vectors:?}");
                let highs = bytemuck::cast_slice(&highs);
                assert_eq!(vectors.is_below(order, low, highs), lows[..blocks].iter().all(is_own_meet));
                assert_eq!(vectors.is_below(order, &low[..cut], &highs[..cut]), cut_expected);
            }
        }
    }
}
