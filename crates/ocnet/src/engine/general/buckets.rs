//! An index for many small macrostates, which the sketches of a large net cannot tell apart.
//!
//! Each member is filed under one of its keys. A macrostate has all the keys of a member below it,
//! so only the buckets of its own keys need a look.

use rustc_hash::FxHashMap;

const NONE: u32 = u32::MAX;
/// Where the empty macrostate is filed. Every search looks there.
const NO_KEY: u64 = u64::MAX;

#[derive(Clone, Copy, Debug)]
struct Bucket {
    last: u32,
    len: u32,
}

#[derive(Debug, Default)]
pub(super) struct Buckets {
    buckets: FxHashMap<u64, Bucket>,
    /// For each position, the one before it in its bucket.
    previous: Vec<u32>,
}

impl Buckets {
    pub fn len(&self) -> usize {
        self.previous.len()
    }

    fn bucket(&self, key: u64) -> Bucket {
        self.buckets.get(&key).copied().unwrap_or(Bucket { last: NONE, len: 0 })
    }

    /// Adds the next member. One with too many keys to list is below no small macrostate.
    pub fn push(&mut self, keys: Option<&[u64]>) {
        let Some(keys) = keys else { return self.previous.push(NONE) };
        let key = keys.iter().copied().min_by_key(|&key| self.bucket(key).len).unwrap_or(NO_KEY);
        let Bucket { last, len } = self.bucket(key);
        self.buckets.insert(key, Bucket { last: self.previous.len() as u32, len: len + 1 });
        self.previous.push(last);
    }

    /// The positions from `since` on that may be below a macrostate, unless there may be more than `most`.
    pub fn candidates(&self, keys: &[u64], since: usize, most: usize) -> Option<impl Iterator<Item = usize>> {
        let buckets = keys.iter().chain([&NO_KEY]).map(|&key| self.bucket(key));
        let position =
            move |position: u32| (position != NONE && position as usize >= since).then_some(position as usize);
        let members = move |bucket: Bucket| {
            std::iter::successors(position(bucket.last), move |&later| position(self.previous[later]))
        };
        (buckets.clone().map(|bucket| bucket.len as usize).sum::<usize>() <= most).then(|| buckets.flat_map(members))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_offers_all_that_a_scan_finds() {
        let mut rng = fastrand::Rng::with_seed(5);
        let (mut buckets, mut all) = (Buckets::default(), Vec::<Vec<u64>>::new());
        for id in 0..600 {
            let keys: Vec<u64> = (0..rng.usize(..6)).map(|_| rng.u64(..30)).collect();
            let since = rng.usize(..=id) * usize::from(rng.bool());
            let offered: Vec<_> = buckets.candidates(&keys, since, usize::MAX).unwrap().collect();
            let mut below = (since..id).filter(|&other| all[other].iter().all(|key| keys.contains(key)));
            assert!(below.all(|other| offered.contains(&other)) && offered.iter().all(|&other| other >= since));
            buckets.push(Some(&keys));
            all.push(keys);
        }
    }
}
