//! Turning the steps of a search into a word that is short to write.

use ocnet_core::{Letter, Piece, Word};

use super::accelerate::Jump;
use crate::engine::fold::{fold, word_of};

pub(super) enum Step<'a> {
    Letter(u32),
    Jump(&'a Jump),
}

/// The word of `steps`, which come newest first. A backward search reads its word from the end.
pub(super) fn compress<'a>(steps: impl Iterator<Item = Step<'a>>, forward: bool) -> Word<Letter> {
    let letter = |&letter: &u32| Letter::new(letter as usize);
    // Stretches of plain letters, and between each two a jump.
    let (mut stretches, mut jumps) = (vec![Vec::new()], Vec::new());
    for step in steps {
        match step {
            Step::Letter(one) => stretches[jumps.len()].push(letter(&one)),
            Step::Jump(jump) => {
                jumps.push((jump.letters.iter().rev().map(letter).collect::<Vec<_>>(), jump.rounds));
                stretches.push(Vec::new());
            }
        }
    }
    if forward {
        stretches.iter_mut().chain(jumps.iter_mut().map(|jump| &mut jump.0)).for_each(|letters| letters.reverse());
        stretches.reverse();
        jumps.reverse();
    }
    let (mut pieces, mut rest) = (Vec::new(), &stretches[0][..]);
    for ((round, mut rounds), following) in jumps.into_iter().zip(&stretches[1..]) {
        let mut following = &following[..];
        for (side, before) in [(&mut rest, true), (&mut following, false)] {
            while let Some(shorter) = if before { side.strip_suffix(&round[..]) } else { side.strip_prefix(&round[..]) }
            {
                (*side, rounds) = (shorter, rounds + 1);
            }
        }
        pieces.extend(fold(rest, |&letter| Piece::Letter(letter)));
        pieces.push(Piece::Repeat(rounds.into(), word_of(fold(&round, |&letter| Piece::Letter(letter)))));
        rest = following;
    }
    pieces.extend(fold(rest, |&letter| Piece::Letter(letter)));
    // A second pass finds the loops that have loops inside.
    word_of(if pieces.iter().all(|piece| matches!(piece, Piece::Letter(_))) {
        pieces
    } else {
        fold(&pieces, Piece::clone)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compression_keeps_the_word() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let round = |rng: &mut fastrand::Rng| Jump {
                letters: (0..rng.usize(1..4)).map(|_| rng.u32(..2)).collect(),
                rounds: rng.u128(1..12),
            };
            let parts: Vec<_> = (0..rng.usize(..6)).map(|_| (round(&mut rng), rng.bool())).collect();
            let letters = |jump: &Jump| jump.letters.repeat(jump.rounds as usize);
            let steps = || {
                let each = parts.iter().flat_map(|(jump, jumped)| match jumped {
                    true => vec![Step::Jump(jump)],
                    false => letters(jump).into_iter().map(Step::Letter).collect(),
                });
                each.rev()
            };
            let mut expected: Vec<_> =
                parts.iter().flat_map(|part| letters(&part.0)).map(|a| Letter::new(a as usize)).collect();
            assert_eq!(compress(steps(), true).expand(1000).unwrap(), expected);
            expected.reverse();
            assert_eq!(compress(steps(), false).expand(1000).unwrap(), expected);
        }
    }

    #[test]
    fn loops_nest() {
        let letters = [[0; 20].as_slice(), &[1]].concat().repeat(50);
        let word = compress(letters.into_iter().map(Step::Letter), false);
        assert_eq!(word.map(|letter| ["a", "b"][letter.index()].to_owned()).to_string(), "(a^20 b)^50");
    }
}
