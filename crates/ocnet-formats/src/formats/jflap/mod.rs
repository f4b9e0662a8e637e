//! JFLAP's finite automata (`.jff`).

mod read;
mod version8;
mod write;
mod xml;

pub(crate) use read::read;
pub(crate) use write::write;

use ocnet_core::{Letter, StateId};

use crate::Result;
use crate::formats::escape::Escapes;
use crate::shape::draft::Draft;
use crate::text::is_odd_space;

/// A letter of JFLAP is one character. A note that begins like this maps them back to longer names.
const LEGEND: &str = "ocnet letters: ";

const STATES: Escapes = Escapes { forbidden: is_odd_space, reserved: |_| false };

/// Names may repeat in JFLAP, so a repeated one gets `suffix` added.
fn fresh_state(draft: &mut Draft<'_>, mut name: String, suffix: &str) -> StateId {
    while draft.net.find_state(&name).is_some() {
        name.extend([".", suffix]);
    }
    draft.net.state(&name)
}

/// Adds a path that reads `letters`, through new states that `inner_states` counts.
fn chain(
    mut source: StateId,
    letters: &[Letter],
    target: StateId,
    inner_states: &mut usize,
    draft: &mut Draft<'_>,
) -> Result {
    for (index, &letter) in letters.iter().enumerate() {
        draft.pace.step(1)?;
        let mut next = target;
        if index + 1 < letters.len() {
            *inner_states += 1;
            next = fresh_state(draft, format!("_{inner_states}"), "1");
        }
        draft.net.transition(source, letter, 0, next);
        source = next;
    }
    Ok(())
}
