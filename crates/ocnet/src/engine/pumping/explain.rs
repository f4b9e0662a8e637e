//! Why a pumping proof defeats every counter or bound, in a sentence.

use ocnet_core::evidence::Goal;
use ocnet_core::evidence::pumping::Part;
use ocnet_core::{Net, StateId, Word};

use super::algebra::Algebra;
use super::cycles::Fate;
use super::interval::Row;
use super::parts::PartId;
use crate::work::budget::{Budget, Stop};
use crate::work::shares;

/// The most pumps that a sentence goes through, and the most states that it names for each.
const MOST_PUMPS: usize = 3;
const MOST_STATES: usize = 4;
/// A pump that takes more characters than this is referred to by its position.
const LONGEST_QUOTE: usize = 60;

/// A clause in lower case. `row` holds the initial runs.
pub(super) fn explain(
    algebra: &mut Algebra,
    goal: Goal,
    (row, sequence): (Row, &[PartId]),
    budget: &mut Budget,
) -> Result<String, Stop> {
    let value = match goal {
        Goal::Counter | Goal::CounterWithin { .. } => "initial counter",
        Goal::Bound { .. } => "bound",
        Goal::Capacity { .. } => "capacity",
    };
    let mut causes =
        budget.within(shares::EXPLAINING, |budget| causes(algebra, row, sequence, budget))?.unwrap_or_default();
    if causes.len() > MOST_PUMPS {
        causes.truncate(MOST_PUMPS);
        causes.push("the later pumps do likewise".into());
    }
    if causes.is_empty() {
        return Ok(format!("whatever the {value}, every run on this word dies or ends without accepting"));
    }
    Ok(format!(
        "whatever the {value}, this word is rejected once each ♯ part is repeated often enough: {}; \
         no other run accepts",
        causes.join("; ")
    ))
}

/// How runs die, for each pump of the top level that kills some.
fn causes(algebra: &mut Algebra, mut row: Row, sequence: &[PartId], budget: &mut Budget) -> Result<Vec<String>, Stop> {
    let net = algebra.net.net();
    let mut causes = Vec::new();
    for &part in sequence {
        if let Part::Pump(body) = algebra.parts.get(part) {
            let (deaths, _) = algebra.deaths(body, &row, budget)?;
            let fates = [(Fate::Drains, "run out of counter"), (Fate::Overflows, "go through the ceiling")];
            let endings = fates.into_iter().filter_map(|(fate, ending)| {
                let states: Vec<_> = deaths.iter().filter(|death| death.1 == fate).map(|death| death.0).collect();
                (!states.is_empty()).then(|| format!("runs that keep coming back to {} {ending}", names(net, &states)))
            });
            let endings: Vec<String> = endings.collect();
            let quote = algebra.parts.expression(&[part]).named(net).to_string();
            let pump = if quote.chars().count() > LONGEST_QUOTE { format!("pump {}", causes.len() + 1) } else { quote };
            causes.push((!endings.is_empty()).then(|| format!("in {pump}, {}", endings.join(" and "))));
        }
        row = algebra.apply(part, &row, budget)?;
    }
    Ok(causes.into_iter().flatten().collect())
}

fn names(net: &Net, states: &[StateId]) -> String {
    // A word of one letter prints a name as `.ocn` would, with control characters escaped.
    let name = |&state: &StateId| Word::from_iter([net.state_name(state).to_owned()]).to_string();
    let mut names: Vec<String> = states.iter().take(MOST_STATES).map(name).collect();
    if states.len() > MOST_STATES {
        names[MOST_STATES - 1] = format!("one of {} other states", states.len() - MOST_STATES + 1);
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
}
