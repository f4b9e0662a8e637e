//! Claims about controllers.

mod losing;
mod places;
mod winning;

use ocnet_core::evidence::Goal;
use ocnet_core::evidence::game::{Attack, Losing, Online, OnlineClaim};
use ocnet_core::{Ceiling, Net, Problem, Setting, StateId};

use self::losing::{INFINITE, Needs};
use self::places::Places;
use self::winning::Region;
use crate::{Checked, Refusal, Sides, check_goal, check_setting, require};

/// Leaves room in an `i128` for any effect to be added.
const MOST_LEVEL: u128 = 1 << 125;

fn known_state(net: &Net, state: StateId) -> Checked {
    require!(state.index() < net.state_count(), "there is no state {}", state.index());
    Ok(())
}

pub(crate) fn check(sides: Sides<'_>, proof: &Online) -> Checked {
    let net = sides.upper.net();
    let region = |start: Setting| {
        check_setting(net, start)?;
        let winning = proof.winning.as_ref().ok_or_else(|| Refusal::unproved("nothing shows that a controller wins"));
        Region::new(sides.upper, start.ceiling, winning?)
    };
    let wins = |start: Setting| {
        require!(region(start)?.wins(net.initial(), start.counter), "the start is not among the winning levels");
        Ok(())
    };
    let losing = || proof.losing.as_ref().ok_or_else(|| Refusal::unproved("nothing shows that a controller loses"));
    let loses = |start| check_setting(net, start).and_then(|()| loses(sides.lower, start, losing()?));
    match proof.claim {
        OnlineClaim::Universal(start) => wins(start),
        OnlineClaim::NotUniversal(start) => loses(start),
        OnlineClaim::AtMost(goal, at_most) => check_goal(net, goal).and_then(|()| wins(goal.at(at_most))),
        OnlineClaim::Least(goal, least) => {
            check_goal(net, goal)?;
            wins(goal.at(least))?;
            least.checked_sub(1).map_or(Ok(()), |below| loses(goal.at(below)))
        }
        OnlineClaim::NoValue(goal) => check_goal(net, goal).and_then(|()| never(sides.lower, goal, losing()?)),
        OnlineClaim::Levels { capacity, ref levels } => {
            require!(levels.len() == net.state_count(), "it needs {} levels", net.state_count());
            let region = region(Setting::new(0, capacity.map_or(Ceiling::None, Ceiling::Capacity)))?;
            let needs = drained(sides.lower, capacity, losing()?)?;
            for (state, &level) in net.states().zip(levels) {
                let name = net.state_name(state);
                let suffices = |level| level <= MOST_LEVEL && region.wins(&[state], level);
                require!(level.is_none_or(suffices), "{name:.40?} may need more than its level");
                let claimed = level.map_or(INFINITE, |level| level as i128);
                require!(claimed == 0 || claimed <= needs.at_start(&[state])?, "{name:.40?} may need less");
            }
            Ok(())
        }
    }
}

fn drained<'a>(problem: &'a Problem, capacity: Option<u128>, losing: &'a Losing) -> Checked<Needs<'a>> {
    let Attack::Drain(stages) = &losing.attack else { return Err(Refusal::unproved("that attack needs a bound")) };
    Needs::new(problem, Places::new(problem, &losing.places)?, capacity, false, stages)
}

/// A controller that wins under a bound wins with that capacity, both for the counter and for the room
/// above it. So either loss is a loss under the bound.
fn loses(problem: &Problem, start: Setting, losing: &Losing) -> Checked {
    let (initial, places) = (problem.net().initial(), Places::new(problem, &losing.places)?);
    let counter = start.counter as i128;
    let lost = match (&losing.attack, start.ceiling) {
        (Attack::Exact(threats), Ceiling::Bound(bound)) => {
            losing::is_cornered(problem, places, bound, start.counter, threats)?
        }
        (Attack::Flood(stages), Ceiling::Bound(bound)) => {
            bound as i128 - counter < Needs::new(problem, places, Some(bound), true, stages)?.at_start(initial)?
        }
        (_, ceiling) => counter < drained(problem, ceiling.top().copied(), losing)?.at_start(initial)?,
    };
    require!(lost, "the attack does not defeat the start");
    Ok(())
}

/// What is needed with no capacity, where a refill gives all that is wanted, is needed with each.
fn never(problem: &Problem, goal: Goal, losing: &Losing) -> Checked {
    let initial = problem.net().initial();
    match (&losing.attack, goal, goal.loosest()) {
        (Attack::Flood(stages), Goal::Bound { .. }, _) => {
            let needs = Needs::new(problem, Places::new(problem, &losing.places)?, None, true, stages)?;
            require!(needs.at_start(initial)? == INFINITE, "some room may be enough");
        }
        (_, _, Some(loosest)) => loses(problem, loosest, losing)?,
        (_, _, None) => {
            require!(drained(problem, None, losing)?.at_start(initial)? == INFINITE, "some counter may be enough")
        }
    }
    Ok(())
}
