//! Letters that act alike on the net. The search reads one letter of each class.

use ocnet_core::{Move, Net};
use rustc_hash::FxHashMap;

/// Classes are numbered in the order of their first letters.
#[derive(Debug)]
pub(super) struct Alphabet {
    class: Vec<u32>,
    first: Vec<u32>,
}

impl Alphabet {
    /// A class for each letter.
    pub fn distinct(letters: usize) -> Self {
        Self { class: (0..letters as u32).collect(), first: (0..letters as u32).collect() }
    }

    /// Groups the letters by a hash of their transitions, and then makes sure.
    pub fn merged(net: &Net) -> Self {
        // For each letter, the hash and the number of its transitions.
        let mut columns = vec![(0u64, 0u32); net.letter_count()];
        for state in net.states() {
            for step in net.moves_from(state) {
                let (hash, count) = &mut columns[step.letter.index()];
                let ends = (state.index() as u64) << 32 | step.target.index() as u64;
                let effect = (step.effect as u64 ^ u64::from(step.refill) << 62).rotate_left(21);
                (*hash, *count) =
                    ((hash.rotate_left(29) ^ ends ^ effect).wrapping_mul(0x9e37_79b9_7f4a_7c15), *count + 1);
            }
        }
        let (mut classes, mut first) = (FxHashMap::default(), Vec::new());
        let class_of = |(letter, column)| {
            *classes.entry(column).or_insert_with(|| {
                first.push(letter);
                first.len() as u32 - 1
            })
        };
        let alphabet = Self { class: (0..).zip(columns).map(class_of).collect(), first };
        if alphabet.is_distinct() || alphabet.fits(net) { alphabet } else { Self::distinct(net.letter_count()) }
    }

    /// Whether each letter has only transitions that the first of its class has. They have as many.
    fn fits(&self, net: &Net) -> bool {
        let alike = |(a, b): (&Move, &Move)| (a.target, a.effect, a.refill) == (b.target, b.effect, b.refill);
        // For each class, the last state in which its first letter was met, and the moves there.
        let mut latest = vec![(None, &[][..]); self.classes()];
        net.states().all(|state| {
            net.moves_from(state).chunk_by(|a, b| a.letter == b.letter).all(|moves| {
                let letter = moves[0].letter.index() as u32;
                let (met, own) = &mut latest[self.class(letter) as usize];
                if self.is_first(letter) {
                    (*met, *own) = (Some(state), moves);
                }
                *met == Some(state) && own.len() == moves.len() && own.iter().zip(moves).all(alike)
            })
        })
    }

    pub fn letters(&self) -> usize {
        self.class.len()
    }

    pub fn classes(&self) -> usize {
        self.first.len()
    }

    pub fn is_distinct(&self) -> bool {
        self.classes() == self.letters()
    }

    #[inline]
    pub fn class(&self, letter: u32) -> u32 {
        self.class[letter as usize]
    }

    #[inline]
    pub fn first(&self, class: u32) -> u32 {
        self.first[class as usize]
    }

    #[inline]
    pub fn is_first(&self, letter: u32) -> bool {
        self.first(self.class(letter)) == letter
    }
}
