//! What the game says about the questions with foresight.
//!
//! A controller's win is a win with foresight. If the net has no choice there is no other kind, and the
//! game has one player. Its levels are then the deepest drops along paths that pass no refill.

use ocnet_core::evidence::pumping::{Part, PumpingProof};
use ocnet_core::evidence::{Fails, Holds, Never};
use ocnet_core::{Letter, Piece, Problem, PumpPiece, Word};

use super::energy::{Game, Siege};
use super::levels::Levels;
use super::places::Sight;
use super::play::{Play, letters};
use crate::engine::fold::pump_pieces;
use crate::engine::{Bracket, Engine, Outcome, Query, outright};
use crate::options::Method;
use crate::work::budget::{Budget, Stop};
use crate::work::shares::{self, Allowance};

/// A value that works, which is 0 for universality, and the evidence if it is wanted.
pub(crate) struct Sufficient {
    pub value: u128,
    pub holds: Option<Holds>,
}

/// The least value with which a controller wins `query`, which has no bound.
pub(crate) fn by_controller(problem: &Problem, query: Query, budget: &mut Budget) -> Result<Option<Sufficient>, Stop> {
    let game = Game::new(problem, Sight::Letters, false, budget)?;
    let optimum = game.optimum(query, &mut Bracket::default(), budget)?;
    let Some(value) = optimum.value else { return Ok(None) };
    Ok(Some(Sufficient { value, holds: holds(problem, &game, &optimum.levels, budget)? }))
}

/// The direct method for a store that has no [choices](super::has_choices). Its witness need not be shortest.
pub(crate) struct Direct<'a> {
    pub problem: &'a Problem,
    pub query: Query,
}

impl Engine for Direct<'_> {
    fn method(&self) -> Method {
        Method::Deterministic
    }

    fn reason(&self) -> String {
        "the net has no choice to make".into()
    }

    fn alone(&self) -> Allowance {
        shares::LINEAR_METHOD_ALONE
    }

    fn solve(&mut self, bracket: &mut Bracket, budget: &mut Budget) -> Result<Outcome, Stop> {
        without_choices(self.problem, self.query, bracket, budget)
    }
}

fn without_choices(
    problem: &Problem,
    query: Query,
    bracket: &mut Bracket,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let game = Game::new(problem, Sight::Everything, false, budget)?;
    let optimum = game.optimum(query, bracket, budget)?;
    let holds = if optimum.value.is_some() { holds(problem, &game, &optimum.levels, budget)? } else { None };
    let play = match Siege::below(query, optimum.value) {
        Some(siege) => Some(game.besiege(siege, budget)?.expect("the levels are least").1),
        None => None,
    };
    let ending = |play: &Play| game.arena.places.completion(play.place);
    let rejected = |play: Play| {
        let (ending, mut word) = (ending(&play), play.word);
        word.append(ending.into_iter().collect());
        Fails::Word(word)
    };
    Ok(match (query, optimum.value, play) {
        (Query::Least(_), Some(least), play) => Outcome::Least { least, holds, fails: play.map(rejected) },
        (_, _, None) => Outcome::Holds(holds),
        (Query::Universal { .. }, _, Some(play)) => Outcome::Fails(rejected(play)),
        (Query::Least(goal), None, Some(play)) if play.cycle.is_empty() => outright(goal, rejected(play)),
        (Query::Least(_), None, Some(play)) => pumped(&play, &ending(&play)),
    })
}

fn holds(problem: &Problem, game: &Game, levels: &Levels, budget: &mut Budget) -> Result<Option<Holds>, Stop> {
    if !budget.certify {
        return Ok(None);
    }
    let antichain = game.strategy(levels, budget)?.antichain(&game.arena, problem.environment(), budget)?;
    Ok(Some(Holds::Antichain(antichain)))
}

/// The pumping proof `word (cycle)♯ ending`.
fn pumped(play: &Play, ending: &[Letter]) -> Outcome {
    let (cycle, ending) = (letters(&play.cycle), ending.iter().copied().collect());
    let mut parts = Parts::default();
    let mut sequence = parts.each(&play.word);
    let body = parts.whole(&cycle);
    sequence.push(parts.add(Part::Pump(body)));
    sequence.extend(parts.each(&ending));
    let pump = pump_pieces(&play.word)
        .chain([PumpPiece::Pump(pump_pieces(&cycle).collect())])
        .chain(pump_pieces(&ending))
        .collect();
    let loss = -play.cycle.iter().map(|step| i128::from(step.effect)).sum::<i128>();
    Outcome::Never {
        never: Never::Pumping(PumpingProof { parts: parts.0, sequence, exact_below: 0 }),
        pump: Some(pump),
        explanation: format!("the net has no choice, and each round of the ♯ part loses {loss} and passes no refill"),
    }
}

#[derive(Default)]
struct Parts(Vec<Part>);

impl Parts {
    fn add(&mut self, part: Part) -> usize {
        self.0.push(part);
        self.0.len() - 1
    }

    /// Parts that spell `word` one after the other. A block is built by squaring.
    fn each(&mut self, word: &Word<Letter>) -> Vec<usize> {
        let mut sequence = Vec::new();
        for piece in word.pieces() {
            match piece {
                Piece::Letter(letter) => sequence.push(self.add(Part::Letter(*letter))),
                Piece::Repeat(count, inner) => {
                    let mut square = self.whole(inner);
                    for bit in 0..count.bits() {
                        sequence.extend(count.bit(bit).then_some(square));
                        square = self.add(Part::Concat(square, square));
                    }
                }
                _ => unreachable!("a word has letters and blocks"),
            }
        }
        sequence
    }

    /// One part for `word`, which is not empty. It is a balanced tree, as the checker limits the depth.
    fn whole(&mut self, word: &Word<Letter>) -> usize {
        let mut row = self.each(word);
        while row.len() > 1 {
            let join =
                |pair: &[usize]| if let [left, right] = *pair { self.add(Part::Concat(left, right)) } else { pair[0] };
            row = row.chunks(2).map(join).collect();
        }
        row[0]
    }
}
