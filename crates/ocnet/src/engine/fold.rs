//! Writing a word short, with its periodic stretches as `repeat` blocks.

use ocnet_core::{Letter, Piece, Pump, PumpPiece, Word};

/// Each item is compared with so many that follow it. A longer period is found once its parts are folded.
const LONGEST_PERIOD: usize = 64;
/// A shorter stretch of letters reads better written out.
const SHORTEST_STRETCH: usize = 8;
/// The same for a run of one letter in a word that has blocks anyway.
const SHORTEST_RUN: usize = 4;
/// A word of more pieces is too long to read anyway, and is not folded a second time.
const MOST_REFOLDED: usize = 100_000;

/// The same word, folded: `(night^14 cloud^10)^3 night^14`.
pub(crate) fn folded(word: &Word<Letter>) -> Word<Letter> {
    let is_plain = word.pieces().iter().all(|piece| matches!(piece, Piece::Letter(_)));
    let once = match word.pieces() {
        pieces if is_plain => fold(pieces, Piece::clone),
        pieces if pieces.len() > MOST_REFOLDED => return word.clone(),
        pieces => {
            let inside = |piece: &Piece<Letter>| match piece {
                Piece::Repeat(count, inner) => Piece::Repeat(count.clone(), folded(inner)),
                letter => letter.clone(),
            };
            fold(&pieces.iter().map(inside).collect::<Vec<_>>(), Piece::clone)
        }
    };
    let has_block = once.iter().any(|piece| matches!(piece, Piece::Repeat(..)));
    if has_block && once.len() <= MOST_REFOLDED { with_runs(&fold(&once, Piece::clone)) } else { word_of(once) }
}

/// Beside other blocks, a short run of one letter reads better as a block too.
fn with_runs(pieces: &[Piece<Letter>]) -> Word<Letter> {
    let mut word = Word::new();
    for run in pieces.chunk_by(|one, next| matches!(one, Piece::Letter(_)) && one == next) {
        match run {
            [Piece::Repeat(count, inner)] => word.push_repeat(count.clone(), with_runs(inner.pieces())),
            _ if run.len() >= SHORTEST_RUN => word.push_repeat(run.len(), word_of(run[..1].to_vec())),
            _ => word.append(word_of(run.to_vec())),
        }
    }
    word
}

/// The same expression, with the words between its pumps folded.
pub(crate) fn folded_pump(pump: &Pump<Letter>) -> Pump<Letter> {
    let is_letter = |piece: &PumpPiece<Letter>| matches!(piece, PumpPiece::Letter(_));
    let mut pieces = Vec::new();
    for stretch in pump.pieces().chunk_by(|one, next| is_letter(one) && is_letter(next)) {
        match stretch {
            [PumpPiece::Pump(inner)] => pieces.push(PumpPiece::Pump(folded_pump(inner))),
            [PumpPiece::Repeat(count, inner)] => pieces.push(PumpPiece::Repeat(count.clone(), folded_pump(inner))),
            letters => {
                let letter = |piece: &PumpPiece<Letter>| if let PumpPiece::Letter(a) = piece { Some(*a) } else { None };
                pieces.extend(pump_pieces(&folded(&letters.iter().filter_map(letter).collect())));
            }
        }
    }
    pieces.into_iter().collect()
}

/// `word` as part of a pumping expression.
pub(crate) fn pump_pieces(word: &Word<Letter>) -> impl Iterator<Item = PumpPiece<Letter>> {
    word.pieces().iter().map(|piece| match piece {
        Piece::Letter(letter) => PumpPiece::Letter(*letter),
        Piece::Repeat(count, inner) => PumpPiece::Repeat(count.clone(), pump_pieces(inner).collect()),
        _ => unreachable!("a word has letters and blocks"),
    })
}

pub(super) fn word_of(pieces: Vec<Piece<Letter>>) -> Word<Letter> {
    let mut word = Word::new();
    for piece in pieces {
        match piece {
            Piece::Letter(letter) => word.push(letter),
            Piece::Repeat(count, inner) => word.push_repeat(count, inner),
            _ => unreachable!("only letters and repeats are made here"),
        }
    }
    word
}

/// From left to right, replaces each long periodic stretch by a `repeat` block.
pub(super) fn fold<T: Eq>(mut items: &[T], piece: impl Fn(&T) -> Piece<Letter> + Copy) -> Vec<Piece<Letter>> {
    let mut pieces = Vec::new();
    while let Some(first) = items.first() {
        let (mut period, mut covered) = (1, 0);
        for other in 1..=LONGEST_PERIOD.min(items.len() / 2) {
            // A multiple of the period would only measure the same stretch again.
            if 2 * other > covered || !other.is_multiple_of(period) {
                let rounds = 1 + items.iter().zip(&items[other..]).take_while(|(a, b)| a == b).count() / other;
                if rounds > 1 && rounds * other > covered {
                    (period, covered) = (other, rounds * other);
                }
            }
        }
        let has_block = || items[..period].iter().any(|item| matches!(piece(item), Piece::Repeat(..)));
        if covered >= SHORTEST_STRETCH || covered > 0 && has_block() {
            pieces.push(Piece::Repeat((covered / period).into(), word_of(fold(&items[..period], piece))));
            items = &items[covered..];
        } else {
            pieces.push(piece(first));
            items = &items[1..];
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(letters: &[usize]) -> String {
        let word = folded(&letters.iter().copied().map(Letter::new).collect());
        assert_eq!(word.len(), letters.len().into());
        word.map(|letter| ["a", "b"][letter.index()].to_owned()).to_string()
    }

    #[test]
    fn a_worst_case_is_folded_whatever_its_period() {
        for (first, second) in [(14, 10), (64, 192), (8, 6)] {
            let day = [vec![0; first], vec![1; second]].concat();
            let letters = [day.repeat(3), vec![0; first]].concat();
            assert_eq!(shown(&letters), format!("(a^{first} b^{second})^3 a^{first}"));
        }
    }

    #[test]
    fn folding_keeps_the_word() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut word = Word::new();
            for _ in 0..rng.usize(..30) {
                word.push_repeat(rng.u8(1..3), (0..rng.usize(1..12)).map(|i| Letter::new(i / 9)).collect());
            }
            assert_eq!(folded(&word).expand(1000), word.expand(1000));
        }
    }
}
