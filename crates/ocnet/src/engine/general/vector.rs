//! The kernels of subsumption, with vector instructions chosen at run time.

use std::sync::OnceLock;

/// 256 bits of a macrostate, or of a summary of one.
pub(super) type Block = [u64; 4];

/// How two blocks compare: as sets of bits, or lane by lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Bits,
    Lanes8,
    Lanes16,
    Lanes32,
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
    pub(super) fn which_below(self, order: Order, lows: &[Block], high: &Block) -> u32 {
        dispatch!(self, which_below(order, lows, high))
    }

    /// Whether each bit or lane of `low` is at most that of `high`, which is as long.
    #[inline]
    pub(super) fn is_below(self, order: Order, low: &[u8], high: &[u8]) -> bool {
        dispatch!(self, is_below(order, low, high))
    }

    /// Runs `kernel`, which the compiler may vectorise if it is inlined.
    #[inline]
    pub(super) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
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

mod portable {
    use super::{Block, Order};

    pub fn which_below(order: Order, lows: &[Block], high: &Block) -> u32 {
        let below = |low| is_below(order, bytemuck::bytes_of(low), bytemuck::bytes_of(high));
        lows.iter().enumerate().fold(0, |mask, (i, low)| mask | u32::from(below(low)) << i)
    }

    #[inline(always)]
    pub fn is_below(order: Order, low: &[u8], high: &[u8]) -> bool {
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

    pub fn run<T>(kernel: impl FnOnce() -> T) -> T {
        kernel()
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use super::{Block, Order, portable};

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
    pub fn which_below(order: Order, lows: &[Block], high: &Block) -> u32 {
        lows.iter().rev().fold(0, |mask, &low| mask << 1 | u32::from(below(order, cast(low), cast(*high))))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn is_below(order: Order, low: &[u8], high: &[u8]) -> bool {
        let ((lows, low_rest), (highs, high_rest)) = (low.as_chunks::<32>(), high.as_chunks::<32>());
        lows.iter().zip(highs).all(|(&low, &high)| below(order, cast(low), cast(high)))
            && portable::is_below(order, low_rest, high_rest)
    }

    #[target_feature(enable = "avx2,popcnt")]
    pub fn run<T>(kernel: impl FnOnce() -> T) -> T {
        kernel()
    }
}

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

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
    pub fn which_below(order: Order, lows: &[Block], high: &Block) -> u32 {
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
    pub fn is_below(order: Order, low: &[u8], high: &[u8]) -> bool {
        let ((lows, low_rest), (highs, high_rest)) = (low.as_chunks::<64>(), high.as_chunks::<64>());
        lows.iter().zip(highs).all(|(&low, &high)| exceeds(order, cast(low), cast(high)) == 0)
            && avx2::is_below(order, low_rest, high_rest)
    }

    #[target_feature(enable = "avx512f,avx512bw,popcnt")]
    pub fn run<T>(kernel: impl FnOnce() -> T) -> T {
        kernel()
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
