//! Finding one accepting run, by reading the word forwards and remembering the way.

use num_bigint::BigInt;
use num_traits::Signed;
use ocnet_core::{Ceiling, Letter, Net, Piece, Setting, StateId, Transition, Word};

use super::doubling::{Breadth, Doubling, Path};
use crate::work::budget::{Budget, Stop};

/// A block of no more letters than this reads better written out.
const SHORT: usize = 12;
/// A block of no more letters than this is written out if squaring it is slow.
const WRITABLE: usize = 1_000_000;
const SQUARING_WORK: u64 = 500_000;

enum Link {
    Transition(Transition),
    Block(Box<Path>),
}

/// A configuration, and its place on the trail unless it is initial.
type Reached = (StateId, BigInt, Option<usize>);

struct Search<'a> {
    net: &'a Net,
    ceiling: Ceiling<BigInt>,
    breadth: Breadth,
    doubling: Doubling<'a>,
    /// The last link of each run that is followed, and the place of the link before it.
    trail: Vec<(Link, Option<usize>)>,
    now: Vec<Reached>,
}

/// An accepting run on `word`. It may miss one that is long to write.
pub(super) fn accepting_run(
    net: &Net,
    word: &Word<Letter>,
    start: Setting,
    budget: &mut Budget,
) -> Result<Option<Word<Transition>>, Stop> {
    if !start.ceiling.is_monotone()
        && let Some(Some(run)) = budget.within(u64::MAX, |budget| follow(net, word, start, Breadth::Few, budget))?
    {
        return Ok(Some(run));
    }
    follow(net, word, start, Breadth::All, budget)
}

fn follow(
    net: &Net,
    word: &Word<Letter>,
    start: Setting,
    breadth: Breadth,
    budget: &mut Budget,
) -> Result<Option<Word<Transition>>, Stop> {
    let (ceiling, doubling) = (start.ceiling.exact(), Doubling::new(net, start.ceiling.exact(), breadth));
    let now = net.initial().iter().filter_map(|&state| Some((state, start.first()?.into(), None))).collect();
    let mut search = Search { net, ceiling, breadth, doubling, trail: Vec::new(), now };
    for piece in word.pieces() {
        search.read(piece, budget)?;
    }
    let accepting = search.now.iter().filter(|reached| net.is_accepting(reached.0));
    Ok(accepting.max_by_key(|reached| &reached.1).map(|reached| search.run_to(reached.2)))
}

impl Search<'_> {
    fn read(&mut self, piece: &Piece<Letter>, budget: &mut Budget) -> Result<(), Stop> {
        let (count, inner) = match piece {
            Piece::Letter(letter) => return self.step(*letter, budget),
            Piece::Repeat(count, inner) => (count, inner),
            _ => return Ok(()),
        };
        let length = count * inner.len();
        if length > SHORT.into() {
            let writable = u64::try_from(length).ok().filter(|&length| length <= WRITABLE as u64);
            let turn = writable.map_or(u64::MAX, |length| SQUARING_WORK + 200 * length);
            let jump = |budget: &mut Budget| {
                let mut next = Vec::new();
                for &(state, ref counter, place) in &self.now {
                    for path in self.doubling.runs(state, counter, count, inner, budget)? {
                        if let Some(counter) = path.summary.after(counter, &self.ceiling) {
                            next.push((path.target, counter, Link::Block(Box::new(path)), place));
                        }
                    }
                }
                Ok(next)
            };
            if let Some(next) = budget.within(turn, jump)? {
                return self.advance(next, budget);
            }
        }
        let mut block = Word::new();
        block.push_repeat(count.clone(), inner.clone());
        block.expand(WRITABLE).ok_or(Stop::TurnOver)?.into_iter().try_for_each(|letter| self.step(letter, budget))
    }

    fn step(&mut self, letter: Letter, budget: &mut Budget) -> Result<(), Stop> {
        let mut next = Vec::new();
        for &(state, ref counter, place) in &self.now {
            let moves = self.net.moves(state, letter);
            budget.tick(50 * (moves.len() + 1))?;
            for step in moves {
                if let Ok(after) = self.ceiling.step(counter, step.effect, step.refill) {
                    next.push((step.target, after, Link::Transition(step.leaving(state)), place));
                }
            }
        }
        self.advance(next, budget)
    }

    /// Except under a bound, only the largest counter of each state is followed.
    fn advance(
        &mut self,
        mut next: Vec<(StateId, BigInt, Link, Option<usize>)>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        next.sort_by(|a, b| (a.0, &b.1).cmp(&(b.0, &a.1)));
        next.dedup_by(|later, kept| later.0 == kept.0 && (self.ceiling.is_monotone() || later.1 == kept.1));
        let middle = self.ceiling.top().map_or(BigInt::ZERO, |top| top / 2);
        self.breadth.thin(&mut next, |reached| reached.0, |reached| (&reached.1 - &middle).abs());
        budget.reserve(next.len() * size_of::<(Link, Option<usize>)>())?;
        self.now.clear();
        for (state, counter, link, place) in next {
            self.now.push((state, counter, Some(self.trail.len())));
            self.trail.push((link, place));
        }
        Ok(())
    }

    fn run_to(&self, place: Option<usize>) -> Word<Transition> {
        let places: Vec<_> = std::iter::successors(place, |&place| self.trail[place].1).collect();
        let mut run = Word::new();
        for &place in places.iter().rev() {
            match &self.trail[place].0 {
                Link::Transition(transition) => run.push(*transition),
                Link::Block(path) => run.append(self.doubling.transitions(path)),
            }
        }
        run
    }
}
