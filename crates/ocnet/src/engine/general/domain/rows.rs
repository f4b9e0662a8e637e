//! A row of bits for each state, one for each value up to the bound. A transition shifts a row.

use super::super::graph::{Effect, Graph};
use super::super::rule::{Counting, Refill, Rule, Span};
use super::{Batch, Dense, Domain, Outgrown, each_letter, ones, sketch_bits};
use crate::vector::{Block, Order, Shift, Vectors};

pub(in super::super) struct Rows<'a> {
    graph: &'a Graph,
    vectors: Vectors,
    top: usize,
    width: usize,
    /// A macrostate with a row of zeros before and after, so that a shift can read past its ends.
    padded: Vec<u64>,
    /// The bits of a macrostate that are values.
    mask: Vec<u64>,
    shifts: Vec<Vec<Shift>>,
    refill: Refill,
    /// For each letter, the sources and targets of its refills. It is empty if there is none.
    refills: Vec<Vec<(usize, usize)>>,
    trusted: Vec<u64>,
}

/// The words in a row: 1, 2 or a multiple of 4. Above the top there are as many spare bits as the
/// largest shift, so what is shifted in from a neighbouring row is either zero or masked off.
fn width(graph: &Graph, top: usize) -> usize {
    match (top + graph.norm.min(top as u64) as usize) / 64 + 1 {
        words @ (1 | 2) => words,
        words => words.next_multiple_of(4),
    }
}

fn fill(row: &mut [u64], low: usize, high: usize) {
    for (index, word) in row.iter_mut().enumerate().take(high / 64 + 1).skip(low / 64) {
        let from = if index == low / 64 { low % 64 } else { 0 };
        let to = if index == high / 64 { high % 64 } else { 63 };
        *word |= u64::MAX << from & u64::MAX >> (63 - to);
    }
}

impl<'a> Rows<'a> {
    /// The words in a macrostate, unless rows would be too large to be of use, or of unequal length.
    pub fn words(graph: &Graph, rule: &Rule) -> Option<usize> {
        let words = graph.states().max(1).saturating_mul(width(graph, rule.top.min(1 << 30) as usize));
        (words <= 1 << 21 && rule.residues.is_none()).then_some(words)
    }

    pub fn new(graph: &'a Graph, rule: &Rule, vectors: Vectors) -> Self {
        let top = rule.top as usize;
        let width = width(graph, top);
        let shift = |source: u32, effect, target: u32| {
            let effect = match effect {
                _ if rule.counting == Counting::Plain => 0,
                Effect::Add(effect) => effect,
                Effect::Refill => return None,
            };
            (effect.unsigned_abs() <= top as u64).then(|| {
                let from = (64 * (i64::from(source) + 1) * width as i64 - effect) as u64;
                let word = if width == 1 { source + 1 } else { (from / 64) as u32 };
                Shift { from: word, bits: (from % 64) as u32, to: target * width as u32 }
            })
        };
        let refill = |source, effect, target| (effect == Effect::Refill).then_some((source as usize, target as usize));
        let mut mask = vec![0; width];
        fill(&mut mask, 0, top);
        let (padded, trusted) = (vec![0; (graph.states() + 2) * width], vec![0; graph.states() * width]);
        Self {
            graph,
            vectors,
            top,
            width,
            padded,
            mask: mask.repeat(graph.states()),
            shifts: graph.by_letter(shift),
            refill: rule.refill(),
            refills: if graph.has_refills() { graph.by_letter(refill) } else { Vec::new() },
            trusted,
        }
    }
}

impl Dense for Rows<'_> {
    fn post(&mut self, rows: &[u64], letter: usize, out: &mut [u64]) -> Result<usize, Outgrown> {
        self.padded[self.width..][..rows.len()].copy_from_slice(rows);
        out.fill(0);
        self.vectors.shift_rows(&self.shifts[letter], self.width, &self.padded, out);
        self.vectors.run(|| out.iter_mut().zip(&self.mask).for_each(|(word, mask)| *word &= mask));
        let refills = self.refills.get(letter).map_or(&[][..], Vec::as_slice);
        for &(source, target) in refills {
            let row = &rows[source * self.width..][..self.width];
            let low = self.refill.lowest(0, self.top, || row[0] & 1 == 1);
            if let Some(low) = low.filter(|_| row.iter().any(|&word| word != 0)) {
                fill(&mut out[target * self.width..], low, self.top);
            }
        }
        Ok(30 + (self.shifts[letter].len() + refills.len()) * self.width.div_ceil(4) + rows.len() / 4)
    }

    fn join(a: u64, b: u64) -> u64 {
        a | b
    }

    fn meet(a: u64, b: u64) -> u64 {
        a & b
    }
}

impl Domain for Rows<'_> {
    type Cell = u64;
    const NAME: &'static str = "rows";
    const ORDER: Order = Order::Bits;

    fn encode(&self, spans: &[Span]) -> Result<Vec<u64>, Outgrown> {
        let mut rows = vec![0; self.graph.states() * self.width];
        for span in spans {
            fill(&mut rows[span.state as usize * self.width..], span.low as usize, span.high as usize);
        }
        Ok(rows)
    }

    fn decode(&self, rows: &[u64]) -> Vec<Span> {
        let mut spans: Vec<Span> = Vec::new();
        for (index, &word) in rows.iter().enumerate() {
            let (state, base) = ((index / self.width) as u32, 64 * (index % self.width) as i128);
            for (first, last) in ones(word & !(word << 1)).zip(ones(word & !(word >> 1))) {
                let (low, high) = (base + i128::from(first), base + i128::from(last));
                match spans.last_mut() {
                    Some(span) if span.state == state && span.high + 1 == low => span.high = high,
                    _ => spans.push(Span { state, low, high }),
                }
            }
        }
        spans
    }

    fn successors(&mut self, rows: &[u64], out: &mut Batch<u64>) -> Result<usize, Outgrown> {
        each_letter(self, self.graph.letters, rows, out)
    }

    fn accepts(&self, rows: &[u64], goal: Option<i128>) -> bool {
        let holds = |row: &[u64]| match goal.map(usize::try_from) {
            None => row.iter().any(|&word| word != 0),
            Some(goal) => goal.is_ok_and(|goal| goal <= self.top && row[goal / 64] >> (goal % 64) & 1 == 1),
        };
        rows.chunks_exact(self.width).zip(&self.graph.accepting).any(|(row, &accepting)| accepting && holds(row))
    }

    #[inline]
    fn is_below(&self, low: &[u64], high: &[u64]) -> bool {
        self.vectors.is_below(Order::Bits, bytemuck::cast_slice(low), bytemuck::cast_slice(high))
    }

    fn sketch(&self, rows: &[u64]) -> Block {
        self.vectors.run(|| sketch_bits(rows.iter().copied()))
    }

    fn weight(&self, rows: &[u64]) -> u32 {
        self.vectors.run(|| rows.iter().fold(0u32, |sum, word| sum.wrapping_add(word.count_ones())))
    }

    fn trust(&mut self, universal: &[Span]) {
        for span in universal {
            fill(&mut self.trusted[span.state as usize * self.width..], span.low as usize, span.high as usize);
        }
    }

    fn is_trusted(&self, rows: &[u64]) -> bool {
        self.vectors.run(|| rows.iter().zip(&self.trusted).fold(0, |all, (a, b)| all | a & b)) != 0
    }
}
