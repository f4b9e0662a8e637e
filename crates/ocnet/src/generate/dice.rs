//! SplitMix64. It is written out here because a seed must give the same net in every release,
//! which no random-number crate promises.

use rustc_hash::FxHashSet;

pub(super) struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Uniform in `0..=top`.
    fn up_to(&mut self, top: u64) -> u64 {
        let mask = u64::MAX.checked_shr(top.leading_zeros()).unwrap_or(0);
        loop {
            let drawn = self.next() & mask;
            if drawn <= top {
                return drawn;
            }
        }
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.up_to(count as u64 - 1) as usize
    }

    pub fn within(&mut self, low: i64, high: i64) -> i64 {
        low.wrapping_add_unsigned(self.up_to(high.abs_diff(low)))
    }

    /// `count` distinct numbers below `range`, in order, by Floyd's sampling.
    pub fn sample(&mut self, count: u64, range: u64) -> Vec<u64> {
        let mut chosen = FxHashSet::default();
        for top in range - count.min(range)..range {
            if !chosen.insert(self.up_to(top)) {
                chosen.insert(top);
            }
        }
        let mut chosen: Vec<_> = chosen.into_iter().collect();
        chosen.sort_unstable();
        chosen
    }

    /// Keeps this share of the items.
    pub fn thin<T: Copy>(&mut self, items: &mut Vec<T>, share: f64) {
        if share < 1.0 {
            let kept = self.sample((share * items.len() as f64).round() as u64, items.len() as u64);
            *items = kept.into_iter().map(|i| items[i as usize]).collect();
        }
    }
}
