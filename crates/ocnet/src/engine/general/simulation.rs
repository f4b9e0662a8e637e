//! Single states of an automaton that accept all that a state of the environment does.
//!
//! A state *simulates* a place if it accepts whenever the place does, and can answer each move of the
//! place by a move to a state that simulates the new place. Pairs are tried only when the search asks.
//! Each is taken to hold until it is refuted, so what is left when nothing more falls is a simulation.
//! Its pairs are a closed antichain as they stand, and the checker needs no new rule.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Direction, Graph, Graphs};

/// Sets of letters are bit sets, which would be too long for a larger alphabet.
const MOST_CLASSES: usize = 4096;
const NONE: u32 = u32::MAX;
const PAIR_WORK: usize = 60;

/// A place of the environment and a state of the net.
pub(super) type Pair = (u32, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Holds,
    Fails,
    /// Taken to hold, as the guess with this number.
    Guessed(u32),
}

struct Guess {
    pair: Pair,
    is_refuted: bool,
    /// The guesses that rest on this one.
    users: SmallVec<[u32; 4]>,
}

/// The edges of one automaton, gathered into *arrows*: a target, with the set of its letters.
struct Arrows<'a> {
    graph: &'a Graph,
    /// The class of each letter on an edge.
    classes: Vec<u32>,
    words: usize,
    /// The length of a shortest word that each state accepts, or `NONE`.
    distance: Vec<u32>,
    /// The arrows of each state, once they are needed. The first stands for all the others together.
    of: Vec<Range<u32>>,
    targets: Vec<u32>,
    letters: Vec<u64>,
    /// Scratch space: the latest arrow into each state.
    latest: Vec<u32>,
}

impl<'a> Arrows<'a> {
    fn new(graph: &'a Graph, reverse: &Graph, classes: Vec<u32>, words: usize) -> Self {
        let mut distance = vec![NONE; graph.states()];
        let mut queue = reverse.initial.clone();
        queue.iter().for_each(|&state| distance[state as usize] = 0);
        let mut done = 0;
        while let Some(&state) = queue.get(done) {
            for edge in reverse.edges(state) {
                if distance[edge.target as usize] == NONE {
                    distance[edge.target as usize] = distance[state as usize] + 1;
                    queue.push(edge.target);
                }
            }
            done += 1;
        }
        let (of, latest) = (vec![0..0; graph.states()], vec![0; graph.states()]);
        Self { graph, classes, words, distance, of, targets: Vec::new(), letters: Vec::new(), latest }
    }

    fn push(&mut self, target: u32) -> u32 {
        self.targets.push(target);
        (0..self.words).for_each(|_| self.letters.push(0));
        self.targets.len() as u32 - 1
    }

    fn from(&mut self, state: u32, work: &mut usize) -> Range<u32> {
        if self.of[state as usize].is_empty() {
            let all = self.push(NONE);
            for edge in self.graph.edges(state) {
                let (target, class) = (edge.target as usize, self.classes[edge.letter as usize] as usize);
                if self.distance[target] == NONE {
                    continue;
                } else if self.latest[target] <= all {
                    self.latest[target] = self.push(edge.target);
                }
                for arrow in [all, self.latest[target]] {
                    self.letters[arrow as usize * self.words + class / 64] |= 1 << (class % 64);
                }
            }
            self.of[state as usize] = all..self.targets.len() as u32;
            *work += 4 * self.graph.edges(state).len() + (10 + self.words) * self.of[state as usize].len();
        }
        self.of[state as usize].clone()
    }

    fn letters(&self, arrow: u32) -> &[u64] {
        &self.letters[arrow as usize * self.words..][..self.words]
    }
}

#[derive(Default)]
struct Scratch {
    /// The pairs that answer the moves of a place.
    answers: Vec<Pair>,
    /// The letters of one arrow that have no answer yet, and the arrows that may give one, with their doubt.
    open: Vec<u64>,
    choices: Vec<((u32, usize), u32)>,
}

/// The allowance ran out first.
pub(super) struct Undecided;

pub(super) struct Simulation<'a> {
    environment: Arrows<'a>,
    net: Arrows<'a>,
    status: FxHashMap<Pair, Status>,
    guesses: Vec<Guess>,
    /// The work done and not yet taken over by the search.
    work: usize,
}

impl<'a> Simulation<'a> {
    pub fn applies(graphs: &Graphs) -> bool {
        graphs.environment(Direction::Forward).is_some() && graphs.alphabet().classes() <= MOST_CLASSES
    }

    pub fn new(graphs: &'a Graphs, direction: Direction) -> Self {
        let (alphabet, reverse) = (graphs.alphabet(), direction.opposite());
        let places = |direction| graphs.environment(direction).expect("it applies only with an environment");
        let classes = (0..alphabet.letters() as u32).map(|letter| alphabet.class(letter)).collect();
        let words = alphabet.classes().div_ceil(64);
        Self {
            environment: Arrows::new(places(direction), places(reverse), classes, words),
            net: Arrows::new(
                graphs.net(direction),
                graphs.net(reverse),
                (0..alphabet.classes() as u32).collect(),
                words,
            ),
            status: FxHashMap::default(),
            guesses: Vec::new(),
            work: 3 * graphs.size(),
        }
    }

    pub fn take_work(&mut self) -> usize {
        PAIR_WORK + std::mem::take(&mut self.work)
    }

    /// Whether one of `states` simulates `place`. If so, gives the pairs that are newly known to hold.
    pub fn find(
        &mut self,
        place: u32,
        states: impl Iterator<Item = u32>,
        allowance: usize,
    ) -> Result<Option<Vec<Pair>>, Undecided> {
        let mut candidates: Vec<_> = states.filter_map(|state| Some((self.doubt((place, state))?, state))).collect();
        candidates.sort_unstable();
        for (_, state) in candidates {
            let holds = self.decide((place, state), allowance);
            // A guess may rest on any other, so all stand or none does. A refutation rests on no guess.
            let standing = self.guesses.drain(..).filter(|guess| !guess.is_refuted).map(|guess| guess.pair);
            if matches!(holds, Ok(true)) {
                return Ok(Some(standing.inspect(|&pair| _ = self.status.insert(pair, Status::Holds)).collect()));
            }
            standing.for_each(|pair| _ = self.status.remove(&pair));
            holds?;
        }
        Ok(None)
    }

    /// How unlikely the pair is to hold, unless it plainly does not. Known pairs come first, and then
    /// those whose two sides look most alike.
    fn doubt(&mut self, pair @ (place, state): Pair) -> Option<(u32, usize)> {
        self.work += 3;
        let spare = self.environment.distance[place as usize].checked_sub(self.net.distance[state as usize])?;
        let (asked, offered) = (self.environment.from(place, &mut self.work), self.net.from(state, &mut self.work));
        let mut reads = self.environment.letters(asked.start).iter().zip(self.net.letters(offered.start));
        self.work += 4 + self.net.words;
        if reads.any(|(asked, offered)| asked & !offered != 0) {
            return None;
        }
        self.work += 15;
        match self.status.get(&pair) {
            Some(Status::Fails) => None,
            Some(Status::Holds | Status::Guessed(_)) => Some((0, 0)),
            None => Some((spare.saturating_add(1), asked.len().abs_diff(offered.len()))),
        }
    }

    fn decide(&mut self, root: Pair, allowance: usize) -> Result<bool, Undecided> {
        if let Some(&status) = self.status.get(&root) {
            return Ok(status == Status::Holds);
        }
        let (mut open, mut scratch) = (Vec::new(), Scratch::default());
        self.guess(root, &mut open);
        while let Some(number) = open.pop() {
            let Guess { pair, is_refuted, .. } = self.guesses[number as usize];
            if self.work > allowance {
                return Err(Undecided);
            } else if is_refuted {
                continue;
            } else if self.answer(pair, &mut scratch) {
                for &answer in &scratch.answers {
                    if let Status::Guessed(used) = self.guess(answer, &mut open) {
                        self.guesses[used as usize].users.push(number);
                    }
                }
                continue;
            }
            self.status.insert(pair, Status::Fails);
            self.guesses[number as usize].is_refuted = true;
            if pair == root {
                return Ok(false);
            }
            open.extend(std::mem::take(&mut self.guesses[number as usize].users));
        }
        Ok(true)
    }

    fn guess(&mut self, pair: Pair, open: &mut Vec<u32>) -> Status {
        self.work += PAIR_WORK;
        *self.status.entry(pair).or_insert_with(|| {
            open.push(self.guesses.len() as u32);
            self.guesses.push(Guess { pair, is_refuted: false, users: SmallVec::new() });
            Status::Guessed(self.guesses.len() as u32 - 1)
        })
    }

    /// Whether each move of the place has an answer that is not refuted. Puts the likeliest in the `scratch`.
    fn answer(&mut self, (place, state): Pair, scratch: &mut Scratch) -> bool {
        let (asked, offered) = (self.environment.from(place, &mut self.work), self.net.from(state, &mut self.work));
        let meet = |a: &[u64], b: &[u64]| a.iter().zip(b).any(|(a, b)| a & b != 0);
        let Scratch { answers, open, choices } = scratch;
        answers.clear();
        asked.skip(1).all(|arrow| {
            let target = self.environment.targets[arrow as usize];
            open.clear();
            open.extend(self.environment.letters(arrow).iter().copied());
            choices.clear();
            self.work += 20 + offered.len() * (2 + open.len());
            for choice in offered.clone().skip(1) {
                if meet(open, self.net.letters(choice))
                    && let Some(doubt) = self.doubt((target, self.net.targets[choice as usize]))
                {
                    choices.push((doubt, choice));
                }
            }
            choices.sort_unstable();
            for &(_, choice) in &*choices {
                if meet(open, self.net.letters(choice)) {
                    open.iter_mut().zip(self.net.letters(choice)).for_each(|(open, taken)| *open &= !taken);
                    answers.push((target, self.net.targets[choice as usize]));
                }
            }
            open.iter().all(|&word| word == 0)
        })
    }
}
