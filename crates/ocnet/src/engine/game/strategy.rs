//! From levels to a controller, and to the evidence that it wins.
//!
//! A transition is *safe* at a position if the level there pays for it and for the level after it. A
//! controller that takes safe transitions always has at least the level, so it needs no counter to choose.

use ocnet_core::evidence::antichain::{Antichain, Member};
use ocnet_core::evidence::game::Winning;
use ocnet_core::{Move, Net, Setting, StateId};
use rustc_hash::FxHashMap;

use super::arena::{Arena, BATCH, Edge, Node};
use super::levels::{LOST, Levels};
use super::places::Place;
use crate::controller::{Controller, Mode, Rule};
use crate::work::budget::{Budget, Stop};

const UNSEEN: u32 = u32::MAX;

/// The positions that a controller can meet, and what it does there.
pub(super) struct Strategy {
    /// With the place of each. Those of the roots come first.
    pub modes: Vec<(Mode, Place)>,
    pub rules: Vec<Rule>,
}

/// The least counter from which `step` leaves `level`.
fn need(step: &Move, level: u128) -> u128 {
    match level {
        LOST => LOST,
        _ if step.refill => 0,
        _ => (level as i128 - i128::from(step.effect)).max(0) as u128,
    }
}

/// For each transition, at how many positions it is safe. A controller that prefers the popular ones
/// tends to do one thing in each state, and so has less to remember.
fn popularity(arena: &Arena, levels: &Levels, budget: &mut Budget) -> Result<FxHashMap<(StateId, Move), u32>, Stop> {
    let mut counts = FxHashMap::default();
    for (&(state, place), &level) in arena.positions.iter().zip(&levels.of).filter(|(_, level)| **level != LOST) {
        for &(letter, next) in arena.places.moves(place) {
            let moves = arena.net.moves(state, letter);
            budget.tick(20 + 40 * moves.len())?;
            for step in moves.iter().filter(|step| moves.len() > 1 && arena.may_enter(step.target)) {
                if need(step, levels.of[arena.position(step.target, next) as usize]) <= level {
                    *counts.entry((state, *step)).or_default() += 1;
                }
            }
        }
    }
    Ok(counts)
}

impl Strategy {
    /// From `roots`, which are distinct and not lost.
    pub fn new(arena: &Arena, levels: &Levels, roots: &[Node], budget: &mut Budget) -> Result<Self, Stop> {
        let popular =
            if arena.places.sets.len() > 1 { popularity(arena, levels, budget)? } else { FxHashMap::default() };
        let (mut strategy, mut numbers) =
            (Self { modes: Vec::new(), rules: Vec::new() }, vec![UNSEEN; arena.positions.len()]);
        let mut enter = |position: Node, modes: &mut Vec<_>| {
            let ((state, place), number) = (arena.positions[position as usize], &mut numbers[position as usize]);
            if *number == UNSEEN {
                *number = modes.len() as u32;
                modes.push((Mode { state, level: levels.of[position as usize] }, place));
            }
            *number
        };
        roots.iter().for_each(|&root| _ = enter(root, &mut strategy.modes));
        let mut from = 0;
        while let Some(&(Mode { state, level }, place)) = strategy.modes.get(from as usize) {
            if (from as usize).is_multiple_of(BATCH) {
                let read = |node: Node| {
                    let (level, position) = (levels.of.get(node as usize), arena.positions.get(node as usize));
                    level.zip(position).map_or(0, |(&level, &(_, place))| level as u32 ^ place)
                };
                arena.fetch_targets(strategy.modes[from as usize..].iter().map(|(mode, _)| mode.state), read);
            }
            for &(letter, next) in arena.places.moves(place) {
                let moves = arena.net.moves(state, letter);
                budget.tick(30 + 20 * moves.len())?;
                let safe = moves.iter().filter(|step| arena.may_enter(step.target)).filter_map(|step| {
                    let target = arena.position(step.target, next);
                    let spare = level.checked_sub(need(step, levels.of[target as usize]))?;
                    Some(((popular.get(&(state, *step)), spare, step.refill, step.effect), step, target))
                });
                let (_, &step, target) = safe.max_by_key(|safe| safe.0).expect("a level pays for some transition");
                strategy.rules.push(Rule { from, step, to: enter(target, &mut strategy.modes) });
            }
            from += 1;
        }
        Ok(strategy)
    }

    pub fn winning(&self, places: &[Vec<StateId>]) -> Winning {
        let levels = self.modes.iter().map(|&(mode, place)| (mode.state, place, mode.level)).collect();
        Winning { places: places.to_vec(), levels }
    }

    /// The controller that starts in the first mode. If it does one thing in each state, it has one mode
    /// for each.
    pub fn into_controller(self, net: &Net, setting: Setting) -> Controller {
        let mut modes: Vec<_> = self.modes.iter().map(|&(mode, _)| mode).collect();
        // No word counts, and any state will do.
        if modes.is_empty() {
            modes.extend(net.initial().first().map(|&state| Mode { state, level: 0 }));
        }
        let (mut numbers, mut merged) = (vec![UNSEEN; net.state_count()], Vec::<Mode>::new());
        for mode in &modes {
            match numbers[mode.state.index()] {
                UNSEEN => {
                    numbers[mode.state.index()] = merged.len() as u32;
                    merged.push(*mode);
                }
                number => merged[number as usize].level = merged[number as usize].level.min(mode.level),
            }
        }
        if merged.len() < modes.len() {
            let number = |mode: u32| numbers[modes[mode as usize].state.index()];
            let by_state = |rule: &Rule| Rule { from: number(rule.from), step: rule.step, to: number(rule.to) };
            let mut rules: Vec<_> = self.rules.iter().map(by_state).collect();
            rules.sort_unstable_by_key(|rule| (rule.from, rule.step));
            rules.dedup();
            if rules.windows(2).all(|pair| (pair[0].from, pair[0].step.letter) != (pair[1].from, pair[1].step.letter)) {
                return Controller { setting, modes: merged, rules };
            }
        }
        Controller { setting, modes, rules: self.rules }
    }

    /// A controller's win is a win with foresight. Each mode gives a member for each state of its place,
    /// and the states from which the environment accepts nothing get members with no configuration.
    pub fn antichain(&self, arena: &Arena, environment: Option<&Net>, budget: &mut Budget) -> Result<Antichain, Stop> {
        let spans = self.modes.iter().map(|(mode, _)| vec![(mode.state, mode.level, mode.level)]);
        let macrostates: Vec<_> = spans.chain([Vec::new()]).collect();
        let rules: Vec<_> = (0..self.modes.len() as u32).map(|mode| self.rules_of(mode)).collect();
        let Some(environment) = environment else {
            let member = |(rules, macrostate): (&&[Rule], u32)| Member {
                environment: None,
                macrostate,
                next: rules.iter().map(|rule| rule.to).collect(),
            };
            let members = rules.iter().zip(0..).map(member).collect();
            return Ok(Antichain { stride: None, backward: false, initial: vec![0], members, macrostates });
        };
        let (idle, set) =
            (self.modes.len() as u32, |mode: u32| &arena.places.sets[self.modes[mode as usize].1 as usize]);
        let useless = environment.states().filter(|&state| !arena.places.is_useful(state)).map(|state| (idle, state));
        let all: Vec<_> = (0..idle).flat_map(|mode| set(mode).iter().map(move |&s| (mode, s))).chain(useless).collect();
        let member_among = |modes: &mut dyn Iterator<Item = u32>, state: StateId| {
            let found = modes.chain([idle]).find_map(|mode| all.binary_search(&(mode, state)).ok());
            found.expect("a useful state lies in the place that follows") as u32
        };
        let mut members = Vec::with_capacity(all.len());
        for &(mode, state) in &all {
            let (moves, rules) = (environment.moves_from(state), rules.get(mode as usize).copied().unwrap_or(&[]));
            budget.tick(100 + 100 * moves.len())?;
            let next = |step: &Move| {
                let rules = &rules[rules.partition_point(|rule| rule.step.letter < step.letter)..];
                member_among(&mut rules.iter().take_while(|r| r.step.letter == step.letter).map(|r| r.to), step.target)
            };
            members.push(Member { environment: Some(state), macrostate: mode, next: moves.iter().map(next).collect() });
        }
        let roots = 0..arena.places.first.len() as u32;
        let initial = environment.initial().iter().map(|&state| member_among(&mut roots.clone(), state)).collect();
        Ok(Antichain { stride: None, backward: false, initial, members, macrostates })
    }

    fn rules_of(&self, mode: u32) -> &[Rule] {
        let rest = &self.rules[self.rules.partition_point(|rule| rule.from < mode)..];
        &rest[..rest.partition_point(|rule| rule.from == mode)]
    }
}

/// The largest level that a controller meets from `roots`, if it always takes an edge that needs least.
/// So that capacity is enough.
pub(super) fn peak(arena: &Arena, levels: &Levels, roots: &[Node], budget: &mut Budget) -> Result<u128, Stop> {
    let (mut seen, mut open, mut peak) = (vec![false; arena.node_count()], roots.to_vec(), 0);
    while let Some(node) = open.pop() {
        if std::mem::replace(&mut seen[node as usize], true) {
            continue;
        }
        let edges = arena.leaving(node).iter();
        budget.tick(10 + 10 * edges.len())?;
        peak = peak.max(levels.of[node as usize]);
        if arena.is_controlled[node as usize] {
            let cost = |edge: &&Edge| match levels.of[edge.node as usize] {
                LOST => (i128::MAX, LOST),
                level if edge.is_refill() => (0, level),
                level => ((level as i128 - i128::from(edge.effect)).max(0), level),
            };
            open.extend(edges.min_by_key(cost).map(|edge| edge.node));
        } else {
            open.extend(edges.map(|edge| edge.node));
        }
    }
    Ok(peak)
}
