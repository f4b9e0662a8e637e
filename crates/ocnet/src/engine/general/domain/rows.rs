//! A row of bits for each state, one for each value up to the bound. A transition shifts a row.

use super::super::graph::Graph;
use super::super::rule::{Counting, Rule, Span};
use super::super::vector::{Block, Order, Vectors};
use super::{Batch, Dense, Domain, Outgrown, each_letter, ones, sketch_bits};

/// Reads the padded rows from bit `shift` of word `from` on, into the row at word `to`.
struct Step {
    from: u32,
    to: u32,
    shift: u32,
}

pub(in super::super) struct Rows<'a> {
    graph: &'a Graph,
    vectors: Vectors,
    top: usize,
    /// The words in a row: 1, 2 or a multiple of 4.
    width: usize,
    /// The words of zeros around each row of `padded`, so that a shift can read past its ends.
    gap: usize,
    padded: Vec<u64>,
    /// The bits of a row that are values.
    mask: Vec<u64>,
    steps: Vec<Vec<Step>>,
    trusted: Vec<u64>,
}

fn width(top: usize) -> usize {
    match top / 64 + 1 {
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

/// The inner loop, on `N` words at a time.
#[inline(always)]
fn shift_rows<const N: usize>(steps: &[Step], width: usize, padded: &[u64], out: &mut [u64]) {
    for step in steps {
        let (mut from, to) = (step.from as usize, step.to as usize);
        for chunk in out[to..to + width].as_chunks_mut::<N>().0 {
            let (low, high) = (&padded[from..from + N], &padded[from + 1..from + 1 + N]);
            let shifted: [u64; N] =
                std::array::from_fn(|i| low[i] >> (step.shift & 63) | high[i] << 1 << (!step.shift & 63));
            *chunk = std::array::from_fn(|i| chunk[i] | shifted[i]);
            from += N;
        }
    }
}

impl<'a> Rows<'a> {
    /// The words in a macrostate, unless rows would be too large to be of use.
    pub fn words(graph: &Graph, rule: &Rule) -> Option<usize> {
        let words = graph.states().max(1).saturating_mul(width(rule.top.min(1 << 30) as usize));
        (words <= 1 << 21).then_some(words)
    }

    pub fn new(graph: &'a Graph, rule: &Rule, vectors: Vectors) -> Self {
        let top = rule.top as usize;
        let (width, gap) = (width(top), graph.norm.min(top as u64) as usize / 64 + 1);
        let step = |source: u32, effect: i64, target: u32| {
            let effect = if rule.counting == Counting::Plain { 0 } else { effect };
            let row = 64 * (gap + source as usize * (width + gap));
            let from = row.checked_add_signed(-Some(effect).filter(|e| e.unsigned_abs() <= top as u64)? as isize)?;
            Some(Step { from: (from / 64) as u32, to: target * width as u32, shift: (from % 64) as u32 })
        };
        let mut mask = vec![0; width];
        fill(&mut mask, 0, top);
        let (padded, trusted) = (vec![0; gap + graph.states() * (width + gap)], vec![0; graph.states() * width]);
        Self { graph, vectors, top, width, gap, padded, mask, steps: graph.by_letter(step), trusted }
    }

    #[inline(always)]
    fn post_by<const N: usize>(&mut self, width: usize, rows: &[u64], letter: usize, out: &mut [u64]) {
        for (padded, row) in self.padded[self.gap..].chunks_mut(width + self.gap).zip(rows.chunks_exact(width)) {
            padded[..width].copy_from_slice(row);
        }
        out.fill(0);
        shift_rows::<N>(&self.steps[letter], width, &self.padded, out);
        for row in out.chunks_exact_mut(width) {
            row.iter_mut().zip(&self.mask[..width]).for_each(|(word, mask)| *word &= mask);
        }
    }
}

impl Dense for Rows<'_> {
    fn post(&mut self, rows: &[u64], letter: usize, out: &mut [u64]) -> Result<usize, Outgrown> {
        // A constant width lets the compiler drop the loops over a row.
        self.vectors.run(
            #[inline(always)]
            || match self.width {
                1 => self.post_by::<1>(1, rows, letter, out),
                2 => self.post_by::<2>(2, rows, letter, out),
                4 => self.post_by::<4>(4, rows, letter, out),
                width => self.post_by::<4>(width, rows, letter, out),
            },
        );
        Ok(20 + 2 * self.steps[letter].len() * self.width.div_ceil(4) + rows.len() / 2)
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
        sketch_bits(rows.iter().copied())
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
