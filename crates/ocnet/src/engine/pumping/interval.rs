//! Upper bounds on sums of effects, and rows of intervals.

use ocnet_core::StateId;

/// Stands for "no upper bound". The checker has the same limit.
pub(super) const INFINITE: i128 = 1 << 125;

/// The sum of two upper bounds. Clamping only ever raises it.
#[inline]
pub(super) fn add(a: i128, b: i128) -> i128 {
    if a.max(b) == INFINITE { INFINITE } else { (a + b).clamp(-INFINITE, INFINITE) }
}

/// Runs may end in `state`, with effects from `-loss` to `gain`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub state: StateId,
    pub gain: i128,
    pub loss: i128,
}

/// Entries for distinct states, in order.
pub(super) type Row = Vec<Entry>;

impl Entry {
    /// Runs that are in `state` with a counter of at most `cap`.
    pub fn capped(state: StateId, cap: i128) -> Self {
        Self { state, gain: cap, loss: INFINITE }
    }

    /// These runs, continued by those of `next`.
    #[inline]
    pub fn then(&self, next: &Entry) -> Self {
        Self { state: next.state, gain: add(self.gain, next.gain), loss: add(self.loss, next.loss) }
    }
}

/// Gathers entries into a row, taking the hull of those for one state.
pub(super) struct Gatherer {
    /// One more than each state's position in the row being gathered, or 0.
    slots: Vec<u32>,
}

impl Gatherer {
    pub fn new(states: usize) -> Self {
        Self { slots: vec![0; states] }
    }

    pub fn gather(&mut self, entries: impl Iterator<Item = Entry>) -> Row {
        let mut row = Row::with_capacity(self.slots.len().min(16));
        entries.for_each(|entry| {
            let slot = &mut self.slots[entry.state.index()];
            if let Some(known) = row.get_mut((*slot as usize).wrapping_sub(1)) {
                (known.gain, known.loss) = (known.gain.max(entry.gain), known.loss.max(entry.loss));
            } else {
                row.push(entry);
                *slot = row.len() as u32;
            }
        });
        row.iter().for_each(|entry| self.slots[entry.state.index()] = 0);
        row.sort_unstable_by_key(|entry| entry.state);
        row
    }
}
