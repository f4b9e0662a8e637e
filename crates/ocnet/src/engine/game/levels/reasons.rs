//! Why the levels rose in one round, as threats of the opponent.

use std::cmp::Reverse;

use super::super::threats::Threat;
use super::{Amount, EDGE_WORK, Edge, Node, STAYS, Solver};
use crate::work::budget::{Budget, Stop};

impl<N: Amount> Solver<'_, N> {
    /// Adds this round's two stages to the threats: the positions that are lost, and those that rise.
    /// An edge that is left with no shortfall leads to a smaller rise, or else to an earlier rank.
    pub(super) fn take_down(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let Some(threats) = self.job.threats.take() else { return Ok(()) };
        budget.tick(10 * EDGE_WORK * self.rising.len())?;
        let positions = self.rising.iter().copied().filter(|&node| self.arena.is_position(node));
        let (mut settled, endless): (Vec<_>, Vec<_>) = positions.partition(|&node| self.at(node).is_settled);
        settled.sort_by_key(|&node| self.at(node).rise);
        threats.add_stage(endless.into_iter().map(|node| self.threat(node)));
        threats.add_stage(settled.into_iter().map(|node| self.threat(node)));
        self.job.threats = Some(threats);
        Ok(())
    }

    /// The letter by which the opponent forces the rise of `position`.
    fn threat(&self, position: Node) -> Threat {
        let entry = self.at(position);
        let forced = |&&edge: &&Edge| {
            let (shortfall, far) = (self.shortfall(position, edge, edge.node), self.at(edge.node));
            let rise = match far.rank {
                STAYS => shortfall,
                _ if !entry.relies_on(shortfall, far) => -N::one(),
                _ if far.is_settled => shortfall + far.rise,
                _ => N::ENDLESS,
            };
            // Of the ways to win outright, the one found first makes the shortest play.
            (Reverse(rise), far.rank.wrapping_add(1))
        };
        let edge = self.arena.leaving(position).iter().min_by_key(forced).expect("a position rises by an edge");
        let level = if entry.is_settled { entry.level + entry.rise } else { entry.level };
        let next = self.arena.place_of(edge.node);
        Threat { position, letter: edge.letter(), next, level: level.as_(), is_endless: !entry.is_settled }
    }
}
