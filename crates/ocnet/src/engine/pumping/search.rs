//! The search for a proof: several strands of small tasks, which share the work.

use super::algebra::fixed_counter;
use std::collections::VecDeque;

use log::Level;
use ocnet_core::Problem;
use ocnet_core::evidence::Goal;
use rustc_hash::FxHashSet;

use super::algebra::Algebra;
use super::beam::{Beam, Side};
use super::frontier::{Frontier, NodeId};
use super::interval::INFINITE;
use super::mining::{self, Miner};
use super::monoid::{Candidate, Monoid, Product, Scope};
use super::parts::PartId;
use super::trail::Trail;
use crate::work::budget::{Budget, Stop};
use crate::work::race::{Party, Race};
use crate::work::shares;

/// The rows kept between tasks, in bytes.
const KEPT_ROWS: usize = 16 << 20;
/// Enumeration ends at this many parts. A monoid or a frontier stops growing at this many bytes.
const MOST_PARTS: usize = 2 << 20;
const MOST_BYTES: usize = 64 << 20;
/// The most words that wait to be followed through a frontier.
const MOST_TRAILS: usize = 32;

/// The frontier on supports. The one with exact counters, if there is one, comes after it.
const COARSE: usize = 0;
/// The monoid of [`Scope::Words`].
const WORDS: usize = 0;

#[derive(Clone, Copy)]
enum Strand {
    Hints,
    Trails { frontier: usize },
    Letters { frontier: usize },
    Pumps { frontier: usize },
    Products { monoid: usize },
    Beam { beam: usize },
}

impl Strand {
    fn name(self) -> &'static str {
        match self {
            Strand::Hints => "mining rejected words",
            Strand::Trails { .. } => "following rejected words",
            Strand::Letters { .. } => "adding letters",
            Strand::Pumps { .. } => "adding pumps",
            Strand::Products { .. } => "enumerating bodies",
            Strand::Beam { .. } => "the beam search",
        }
    }

    /// How many times its work the strand is charged. A net `checks` its input if it has a heaven.
    fn rate(self, checks: bool) -> u64 {
        match self {
            Strand::Trails { frontier } | Strand::Letters { frontier } | Strand::Pumps { frontier }
                if frontier != COARSE =>
            {
                if checks {
                    shares::EXACT_STRAND_RATE_IF_CHECKED
                } else {
                    shares::EXACT_STRAND_RATE
                }
            }
            Strand::Products { monoid: WORDS } | Strand::Beam { .. } if checks => shares::BLIND_STRAND_RATE_IF_CHECKED,
            _ => 1,
        }
    }
}

/// A piece of work that can be started again if the turn ends.
enum Task {
    Mine(Miner),
    Follow { frontier: usize, trail: Trail },
    Letter { frontier: usize, step: (NodeId, PartId) },
    Pump { frontier: usize, step: (NodeId, PartId) },
    Product { monoid: usize, product: Product },
    Beam { beam: usize },
}

struct Worker {
    strand: Strand,
    rate: u64,
    task: Option<Task>,
}

pub(super) struct Search<'a> {
    pub algebra: Algebra<'a>,
    frontiers: Vec<Frontier>,
    monoids: Vec<Monoid>,
    beams: Vec<Beam>,
    /// For each frontier, the words that wait to be followed.
    trails: Vec<VecDeque<Trail>>,
    /// Pumps and bodies that the frontiers have been given.
    learnt: FxHashSet<PartId>,
    workers: Vec<Worker>,
    race: Race,
    spent: u64,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, goal: Goal, budget: &mut Budget) -> Result<Self, Stop> {
        let net = problem.net();
        let states = net.state_count() + problem.environment().map_or(0, |environment| environment.state_count());
        budget.tick(10 * states + 2 * net.transition_count() + 100 * net.letter_count())?;
        budget.reserve(64 * states)?;
        let algebra = Algebra::new(problem, goal, budget)?;
        let everywhere = algebra.domain(net.states(), problem.environment().into_iter().flat_map(|e| e.states()));
        let mut frontiers = vec![Frontier::new(&algebra, INFINITE, budget)?];
        let mut beams = vec![Beam::new(Side::Gain)];
        beams.extend(matches!(goal, Goal::Bound { .. }).then(|| Beam::new(Side::Loss)));
        if let Some(counter) = fixed_counter(goal) {
            frontiers.push(Frontier::new(&algebra, counter, budget)?);
        }
        let initial = algebra.initial(INFINITE);
        let smallest = net.transitions().map(|t| t.effect.unsigned_abs()).filter(|&effect| effect > 0).min();
        let monoids = vec![
            Monoid::new(&algebra, Scope::Words, everywhere, 9 * i128::from(net.norm())),
            Monoid::new(&algebra, Scope::Nested, initial, smallest.unwrap_or(1).into()),
        ];
        let mut strands = vec![Strand::Hints];
        strands.extend((0..frontiers.len()).flat_map(|frontier| {
            [Strand::Trails { frontier }, Strand::Letters { frontier }, Strand::Pumps { frontier }]
        }));
        strands.extend((0..monoids.len()).map(|monoid| Strand::Products { monoid }));
        strands.extend((0..beams.len()).map(|beam| Strand::Beam { beam }));
        let checks = algebra.heavens.contains(&true);
        let race = Race::new(Level::Debug, strands.iter().map(|strand| Party::resuming(strand.name())));
        let workers =
            strands.into_iter().map(|strand| Worker { strand, rate: strand.rate(checks), task: None }).collect();
        let (trails, learnt) = (frontiers.iter().map(|_| VecDeque::new()).collect(), FxHashSet::default());
        Ok(Self { algebra, frontiers, monoids, beams, trails, learnt, workers, race, spent: 0 })
    }

    /// The parts of a proof that has not been handed out yet, and whether it tracks counters.
    pub fn take_proof(&mut self) -> Option<(Vec<PartId>, bool)> {
        self.frontiers.iter_mut().enumerate().find_map(|(i, frontier)| Some((frontier.take_proof()?, i != COARSE)))
    }

    /// Gives one task to the strand that is furthest behind. Says whether any had one.
    pub fn step(&mut self, hints: &mut VecDeque<Miner>, budget: &mut Budget) -> Result<bool, Stop> {
        for i in 0..self.workers.len() {
            if self.workers[i].task.is_none() {
                self.workers[i].task = self.next_task(self.workers[i].strand, hints);
            }
        }
        if self.workers.iter().all(|worker| worker.task.is_none()) {
            return Ok(false);
        }
        // A turn is one task, whatever its length.
        let i = self.race.next(self.workers.iter().map(|worker| worker.task.is_some())).party;
        let Some(mut task) = self.workers[i].task.take() else { return Ok(false) };
        let (before, parts) = (budget.spent(), self.algebra.parts.len());
        let allowance =
            shares::PUMPING_TASK.of(self.algebra.net.net().transition_count()) + self.spent / shares::PUMPING_TASK_PART;
        let result = budget.within(allowance, |budget| {
            budget.tick(100)?;
            self.perform(&mut task, budget)
        });
        let work = budget.spent() - before;
        log::trace!("a turn of {}: {work} units of work", self.workers[i].strand.name());
        self.race.charge(i, work * self.workers[i].rate);
        self.spent += work;
        if matches!(result, Err(_) | Ok(Some(false))) {
            self.workers[i].task = Some(task);
        }
        // A task that the turn has cut short still needs its rows, and one that was dropped does not.
        self.algebra.trim(if result?.is_some() { KEPT_ROWS } else { 0 });
        if parts.next_power_of_two() < self.algebra.parts.len() {
            budget.reserve(128 * parts)?;
        }
        Ok(true)
    }

    fn next_task(&mut self, strand: Strand, hints: &mut VecDeque<Miner>) -> Option<Task> {
        match strand {
            Strand::Hints => hints.pop_front().map(Task::Mine),
            Strand::Trails { frontier } => {
                self.trails[frontier].pop_front().map(|trail| Task::Follow { frontier, trail })
            }
            Strand::Letters { frontier } | Strand::Pumps { frontier }
                if self.frontiers[frontier].bytes > MOST_BYTES =>
            {
                None
            }
            Strand::Letters { frontier } => {
                self.frontiers[frontier].next_letter(&mut self.algebra).map(|step| Task::Letter { frontier, step })
            }
            Strand::Pumps { frontier } => {
                self.frontiers[frontier].next_pump().map(|step| Task::Pump { frontier, step })
            }
            Strand::Beam { beam } => (!self.beams[beam].is_done()).then_some(Task::Beam { beam }),
            Strand::Products { monoid }
                if self.monoids[monoid].bytes > MOST_BYTES || self.algebra.parts.len() > MOST_PARTS =>
            {
                None
            }
            Strand::Products { monoid } => {
                let product = self.monoids[monoid].next_product(&mut self.algebra)?;
                Some(Task::Product { monoid, product })
            }
        }
    }

    /// Says whether the task is done.
    fn perform(&mut self, task: &mut Task, budget: &mut Budget) -> Result<bool, Stop> {
        let algebra = &mut self.algebra;
        match task {
            Task::Mine(miner) => self.mine(miner, budget)?,
            Task::Follow { frontier, trail } => return trail.step(algebra, &mut self.frontiers[*frontier], budget),
            Task::Letter { frontier, step } => drop(self.frontiers[*frontier].advance(algebra, *step, budget)?),
            Task::Pump { frontier, step } => drop(self.frontiers[*frontier].pump(algebra, *step, budget)?),
            Task::Beam { beam } => {
                let Some(word) = self.beams[*beam].step(algebra, budget)? else { return Ok(true) };
                *task = Task::Mine(Miner::new(&word));
                return Ok(false);
            }
            Task::Product { monoid, product } => {
                if let Some(Candidate { body, pump }) = self.monoids[*monoid].admit(algebra, *product, budget)? {
                    self.learn(body, pump);
                }
            }
        }
        Ok(true)
    }

    fn mine(&mut self, miner: &mut Miner, budget: &mut Budget) -> Result<(), Stop> {
        let readings = miner.readings(&mut self.algebra, budget)?;
        let repeated = readings.iter().flat_map(|reading| &reading.repeats).map(|repeat| repeat.body);
        for body in repeated.chain(mining::loops(&mut self.algebra, &readings[0].parts, budget)?) {
            budget.tick(20)?;
            let pump = miner.pump(&mut self.algebra, body, budget)?;
            self.learn(body, pump);
        }
        for reading in readings.into_iter().filter(|reading| !reading.repeats.is_empty()) {
            for (frontier, trails) in self.frontiers.iter().zip(&mut self.trails) {
                if trails.len() == MOST_TRAILS {
                    trails.remove(MOST_TRAILS / 2);
                }
                trails.push_back(Trail::new(reading.clone(), frontier));
            }
        }
        Ok(())
    }

    /// A body that kills no run with a high counter may yet kill one with a low counter.
    fn learn(&mut self, body: PartId, pump: Option<PartId>) {
        if let Some(pump) = pump.filter(|&pump| self.learnt.insert(pump)) {
            self.frontiers[COARSE].learn(pump);
        }
        if let Some(exact) = self.frontiers.get_mut(COARSE + 1).filter(|_| self.learnt.insert(body)) {
            exact.learn(body);
        }
    }
}
