//! One play of a lost game, against a controller that holds out for long.
//!
//! If the net has no choice, the letters of the play are a rejected word.

use ocnet_core::{Ceiling, Letter, Move, Net, StateId, Summary, Word};
use rustc_hash::FxHashMap;

use super::places::Place;
use crate::controller::{Branch, Defeat, Fork};
use crate::engine::fold::folded;
use crate::work::budget::{Budget, Stop};

/// How far the branches of a choice are followed to tell them apart. A later difference explains little.
const LONGEST_BRANCH: usize = 64;
/// The most choices that are looked at for a fork, and the most branches of each.
const MOST_CHOICES: usize = 200;
const MOST_BRANCHES: usize = 8;

/// A configuration of the game.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub state: StateId,
    pub place: Place,
    /// `None` is as much as is wanted.
    pub counter: Option<u128>,
}

/// The opponent's letter. A blow of a lower rank is nearer to the end.
#[derive(Clone, Copy)]
pub(super) struct Blow {
    pub rank: usize,
    pub letter: Letter,
    /// The place after the letter.
    pub next: Place,
}

pub(super) trait Opponent {
    /// The letter to play where the controller loses, unless it has lost already.
    fn blow(&self, spot: Spot) -> Option<Blow>;
}

pub(super) struct Play {
    pub word: Word<Letter>,
    /// The transitions that then repeat for ever, if the counter is as much as is wanted.
    pub cycle: Vec<Move>,
    /// Where the environment is at the end, and after each cycle.
    pub place: Place,
    pub fork: Option<Fork>,
}

impl Play {
    pub fn into_defeat(self, net: &Net) -> Defeat {
        let cycle = (!self.cycle.is_empty()).then(|| folded(&letters(&self.cycle)).named(net));
        Defeat { play: folded(&self.word).named(net), then_repeat: cycle, fork: self.fork }
    }
}

pub(super) fn letters(steps: &[Move]) -> Word<Letter> {
    steps.iter().map(|step| step.letter).collect()
}

pub(super) struct Table<'a> {
    pub net: &'a Net,
    pub ceiling: Ceiling,
    pub opponent: &'a dyn Opponent,
    pub may_enter: &'a dyn Fn(StateId) -> bool,
}

/// A transition that the controller can afford, or the choice of an initial state, and where it leads.
type Answer = (Option<Move>, Spot);

impl Table<'_> {
    /// The play from the initial states at `place`, all of which lose with `counter`.
    pub fn play(&self, place: Place, counter: Option<u128>, budget: &mut Budget) -> Result<Play, Stop> {
        let mut play = Play { word: Word::new(), cycle: Vec::new(), place, fork: None };
        let states = self.net.initial().iter().filter(|&&state| (self.may_enter)(state));
        let mut answers: Vec<Answer> = states.map(|&state| (None, Spot { state, place, counter })).collect();
        // The steps that are not yet in the word, and where among them each blow was struck.
        let (mut steps, mut struck) = (Vec::new(), FxHashMap::default());
        let (mut last, mut choices) = (None, 0);
        while let Some((step, mut spot)) = self.best(&answers) {
            budget.tick(200 * answers.len())?;
            if play.fork.is_none() && answers.len() > 1 && choices < MOST_CHOICES {
                choices += 1;
                play.fork = self.fork(&play.word, &steps, last, &answers);
            }
            steps.extend(step);
            last = None;
            let Some(mut blow) = self.opponent.blow(spot) else { break };
            if let Some(lap) = struck.insert(blow.rank, steps.len()).map(|start| steps.split_off(start)) {
                play.word.append(letters(&std::mem::take(&mut steps)));
                let Some(counter) = spot.counter else { return Ok(Play { cycle: lap, ..play }) };
                let (laps, counter) = self.further_laps(&lap, counter).unwrap_or((0, counter));
                play.word.push_repeat(laps + 1, letters(&lap));
                spot.counter = Some(counter);
                blow = self.opponent.blow(spot).expect("a lap leaves the controller worse off");
                struck = FxHashMap::from_iter([(blow.rank, 0)]);
            }
            (answers, last, play.place) = (self.answers(spot, blow), Some((spot.state, blow.letter)), blow.next);
        }
        play.word.append(letters(&steps));
        last.into_iter().for_each(|(_, letter)| play.word.push(letter));
        Ok(play)
    }

    fn answers(&self, spot: Spot, blow: Blow) -> Vec<Answer> {
        let ceiling = self.ceiling.exact::<i128>();
        let answer = |step: &Move| {
            let counter = match spot.counter.filter(|_| !step.refill || ceiling.top().is_some()) {
                Some(counter) => Some(ceiling.step(&(counter as i128), step.effect, step.refill).ok()? as u128),
                None => None,
            };
            Some((Some(*step), Spot { state: step.target, place: blow.next, counter }))
        };
        let moves = self.net.moves(spot.state, blow.letter).iter();
        moves.filter(|step| (self.may_enter)(step.target)).filter_map(answer).collect()
    }

    /// The answer that is furthest from the end. Of several to one state, that is the one which leaves most.
    fn best(&self, answers: &[Answer]) -> Option<Answer> {
        let worth = |&(step, spot): &Answer| {
            let rank = self.opponent.blow(spot).map(|blow| blow.rank);
            (rank, spot.counter.unwrap_or(u128::MAX), step.map(|step| (step.refill, step.effect)))
        };
        answers.iter().copied().max_by_key(worth)
    }

    /// How often `lap`, which has just been run, can be run again, and the counter after that.
    fn further_laps(&self, lap: &[Move], counter: u128) -> Option<(u128, u128)> {
        let (ceiling, counter) = (self.ceiling.exact::<i128>(), counter as i128);
        let step =
            |sum: Summary<i128>, step: &Move| sum.then(&Summary::step(&ceiling, step.effect, step.refill), &ceiling);
        let once = lap.iter().try_fold(Summary::empty(), step).filter(|once| !once.resets)?;
        once.after(&counter, &ceiling)?;
        let spare = match ceiling {
            Ceiling::Bound(bound) if once.effect > 0 => bound - once.height - counter,
            Ceiling::None | Ceiling::Bound(_) | Ceiling::Capacity(_) => counter - once.depth,
        };
        let laps = 1 + spare.checked_div(once.effect.abs())?;
        Some((laps as u128, once.times(&laps, &ceiling)?.after(&counter, &ceiling)? as u128))
    }

    /// The first letters of the play from `spot`.
    fn line(&self, spot: Spot) -> Vec<Letter> {
        let strike = |spot| Some((spot, self.opponent.blow(spot)?));
        let blows =
            std::iter::successors(strike(spot), |&(spot, blow)| strike(self.best(&self.answers(spot, blow))?.1));
        blows.take(LONGEST_BRANCH).map(|(_, blow)| blow.letter).collect()
    }

    /// The fork at a choice, if the opponent meets two of its answers with different letters.
    fn fork(
        &self,
        word: &Word<Letter>,
        steps: &[Move],
        at: Option<(StateId, Letter)>,
        answers: &[Answer],
    ) -> Option<Fork> {
        let (net, answers) = (self.net, &answers[..answers.len().min(MOST_BRANCHES)]);
        let lines: Vec<_> = answers.iter().map(|&(_, spot)| self.line(spot)).collect();
        let parting = |one: &Vec<Letter>, other: &Vec<Letter>| one.iter().zip(other).position(|(a, b)| a != b);
        let shown = 1 + lines.iter().flat_map(|one| lines.iter().filter_map(move |other| parting(one, other))).min()?;
        let branch = |(&(step, spot), line): (&Answer, &Vec<Letter>)| Branch {
            target: net.state_name(spot.state).to_owned(),
            effect: step.map_or(0, |step| step.effect),
            refill: step.is_some_and(|step| step.refill),
            loses_to: folded(&line.iter().copied().take(shown).collect()).named(net),
        };
        let mut after = word.clone();
        after.append(letters(steps));
        Some(Fork {
            after: folded(&after).named(net),
            state: at.map(|(state, _)| net.state_name(state).to_owned()),
            letter: at.map(|(_, letter)| net.letter_name(letter).to_owned()),
            branches: answers.iter().zip(&lines).map(branch).collect(),
        })
    }
}
