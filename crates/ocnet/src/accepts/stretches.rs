//! Long sequences as a few periodic stretches, which merge when they are joined.

use std::rc::Rc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use ocnet_core::Word;

/// The first `length` items of `period` repeated for ever. The period is no longer than that.
#[derive(Clone, Debug)]
struct Stretch {
    period: Rc<[u32]>,
    length: BigUint,
}

impl Stretch {
    fn phase(&self, position: &BigUint) -> usize {
        (position % self.period.len()).to_usize().expect("a remainder is small")
    }

    fn from(&self, phase: usize) -> impl Iterator<Item = u32> + Clone {
        self.period[phase..].iter().chain(self.period.iter().cycle()).copied()
    }

    /// Its items, if it does not yet hold its period twice.
    fn unrepeated(&self) -> Option<impl Iterator<Item = u32>> {
        self.length.to_usize().filter(|&length| length < 2 * self.period.len()).map(|length| self.from(0).take(length))
    }

    /// Whether this is how `other` goes on from `phase`. Two periodic sequences that agree for the
    /// sum of their periods agree for ever (Fine and Wilf).
    fn follows(&self, other: &Stretch, phase: usize) -> bool {
        let compared = self.length.to_usize().unwrap_or(usize::MAX).min(self.period.len() + other.period.len());
        self.from(0).take(compared).eq(other.from(phase).take(compared))
    }

    fn merged(&self, next: &Stretch) -> Option<Stretch> {
        let earlier = (next.period.len() - next.phase(&self.length)) % next.period.len();
        let period = if next.follows(self, self.phase(&self.length)) {
            self.period.clone()
        } else if self.follows(next, earlier) {
            next.from(earlier).take(next.period.len()).collect()
        } else {
            let items: Vec<_> = self.unrepeated()?.chain(next.unrepeated()?).collect();
            items[..shortest_period(&items)].into()
        };
        Some(Stretch { period, length: &self.length + &next.length })
    }
}

/// By the borders of Knuth, Morris and Pratt.
fn shortest_period(items: &[u32]) -> usize {
    let mut borders = vec![0; items.len()];
    for i in 1..items.len() {
        let mut border = borders[i - 1];
        while border > 0 && items[i] != items[border] {
            border = borders[border - 1];
        }
        borders[i] = border + usize::from(items[i] == items[border]);
    }
    items.len() - borders[items.len() - 1]
}

#[derive(Clone, Debug, Default)]
pub(super) struct Stretches(Vec<Stretch>);

impl Stretches {
    pub fn single(item: u32) -> Self {
        Self(vec![Stretch { period: Rc::new([item]), length: 1u32.into() }])
    }

    /// How many items it takes to write.
    pub fn size(&self) -> usize {
        self.0.iter().map(|stretch| stretch.period.len()).sum()
    }

    pub fn then(&self, next: &Self) -> Self {
        let mut all = self.0.clone();
        for stretch in &next.0 {
            let mut stretch = stretch.clone();
            while let Some(merged) = all.last().and_then(|last| last.merged(&stretch)) {
                all.pop();
                stretch = merged;
            }
            all.push(stretch);
        }
        Self(all)
    }

    /// The word in which each item stands for `part(item)`.
    pub fn to_word<L>(&self, part: &dyn Fn(u32) -> Word<L>) -> Word<L> {
        let written = |items: &[u32]| {
            let mut word = Word::new();
            items.iter().for_each(|&item| word.append(part(item)));
            word
        };
        let mut word = Word::new();
        for stretch in &self.0 {
            word.push_repeat(stretch.length.div_floor(&stretch.period.len().into()), written(&stretch.period));
            word.append(written(&stretch.period[..stretch.phase(&stretch.length)]));
        }
        word
    }
}
