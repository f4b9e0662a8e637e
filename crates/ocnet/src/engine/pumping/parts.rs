//! Pumping expressions, stored so that equal subexpressions are one part.

use ocnet_core::evidence::pumping::{MAX_DEPTH, Part, PumpingProof};
use ocnet_core::{Letter, Pump, PumpPiece};
use rustc_hash::FxHashMap;

/// A part, by its position in [`Parts`].
pub(super) type PartId = usize;

/// A power is shown written out up to this many pieces.
const WRITTEN_OUT: u128 = 24;

/// Every subexpression made so far.
#[derive(Default)]
pub(super) struct Parts {
    parts: Vec<Part>,
    depths: Vec<u16>,
    ids: FxHashMap<Part, PartId>,
    /// The base and exponent of each part that [`Parts::power`] made.
    powers: FxHashMap<PartId, (PartId, u128)>,
}

impl Parts {
    pub fn get(&self, id: PartId) -> Part {
        self.parts[id]
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    /// Whether the checker would take this part, even under a power and a pump.
    pub fn is_shallow(&self, id: PartId) -> bool {
        usize::from(self.depths[id]) + 50 < MAX_DEPTH
    }

    pub fn add(&mut self, part: Part) -> PartId {
        *self.ids.entry(part).or_insert_with(|| {
            let below = match part {
                Part::Letter(_) => 0,
                Part::Concat(left, right) => self.depths[left].max(self.depths[right]),
                Part::Pump(body) => self.depths[body],
            };
            self.depths.push(below.saturating_add(1));
            self.parts.push(part);
            self.parts.len() - 1
        })
    }

    /// A balanced product of one part or more.
    pub fn product(&mut self, factors: &[PartId]) -> PartId {
        if let [only] = factors {
            return *only;
        }
        let (left, right) = factors.split_at(factors.len().next_power_of_two() / 2);
        let concat = Part::Concat(self.product(left), self.product(right));
        self.add(concat)
    }

    /// `base`, `count` times over, by repeated squaring. The count is at least 1.
    pub fn power(&mut self, base: PartId, count: u128) -> PartId {
        let mut squares = vec![base];
        for i in 0..count.ilog2() as usize {
            squares.push(self.add(Part::Concat(squares[i], squares[i])));
        }
        let mut bits = (0..).map(|bit| count >> bit & 1 == 1);
        squares.retain(|_| bits.next() == Some(true));
        let power = self.product(&squares);
        if count > 1 {
            self.powers.insert(power, (base, count));
        }
        power
    }

    pub fn as_power(&self, id: PartId) -> Option<(PartId, u128)> {
        self.powers.get(&id).copied()
    }

    /// The evidence for `sequence`, with only the parts that it uses.
    pub fn evidence(&self, sequence: &[PartId], exact_below: u128) -> PumpingProof {
        let mut copy = Parts::default();
        let mut copied = FxHashMap::default();
        let sequence = sequence.iter().map(|&id| self.copy(id, &mut copy, &mut copied)).collect();
        PumpingProof { parts: copy.parts, sequence, exact_below }
    }

    fn copy(&self, id: PartId, into: &mut Parts, copied: &mut FxHashMap<PartId, PartId>) -> PartId {
        if let Some(&known) = copied.get(&id) {
            return known;
        }
        let part = match self.parts[id] {
            Part::Concat(left, right) => Part::Concat(self.copy(left, into, copied), self.copy(right, into, copied)),
            Part::Pump(body) => Part::Pump(self.copy(body, into, copied)),
            letter => letter,
        };
        *copied.entry(id).or_insert(into.add(part))
    }

    /// `sequence` as people read it.
    pub fn expression(&self, sequence: &[PartId]) -> Pump<Letter> {
        let mut pieces = Vec::new();
        sequence.iter().for_each(|&id| self.spell(id, &mut pieces));
        let mut short = Vec::new();
        for same in pieces.chunk_by(|a, b| a == b) {
            if same.len() as u128 > WRITTEN_OUT {
                short.push(PumpPiece::Repeat(same.len().into(), same[..1].iter().cloned().collect()));
            } else {
                short.extend_from_slice(same);
            }
        }
        short.into_iter().collect()
    }

    fn spell(&self, id: PartId, pieces: &mut Vec<PumpPiece<Letter>>) {
        if let Some((base, count)) = self.as_power(id) {
            let once = self.expression(&[base]);
            if count.saturating_mul(once.pieces().len() as u128) <= WRITTEN_OUT {
                (0..count).for_each(|_| pieces.extend_from_slice(once.pieces()));
            } else {
                pieces.push(PumpPiece::Repeat(count.into(), once));
            }
            return;
        }
        match self.parts[id] {
            Part::Letter(letter) => pieces.push(PumpPiece::Letter(letter)),
            Part::Concat(left, right) => [left, right].into_iter().for_each(|half| self.spell(half, pieces)),
            Part::Pump(body) => pieces.push(PumpPiece::Pump(self.expression(&[body]))),
        }
    }
}
