//! Acceptance under a bound, where one word can reach a configuration for each counter.
//!
//! The question contains reachability in bounded one-counter automata, so no one way is always
//! quick. Four take turns, each starting afresh with more work.

use super::{Proceed, SMALL_BITS, Stopped, accepts_by_points, spans};
use crate::{Ceiling, Letter, Net, Piece, Setting, Word};

/// The first turn: so much work, and so much for each letter that is written. Most words need no more.
const FIRST_TURN: u64 = 1 << 14;
const FIRST_TURN_EACH: u64 = 256;
const GROWTH: u64 = 4;

pub(super) fn accepts(
    net: &Net,
    word: &Word<Letter>,
    counter: u128,
    bound: u128,
    proceed: Proceed<'_>,
) -> Result<bool, Stopped> {
    let Some(room) = bound.checked_sub(counter) else { return Ok(false) };
    let (start, mut turn) =
        (Setting::new(counter, Ceiling::Bound(bound)), FIRST_TURN + FIRST_TURN_EACH * written(word));
    if let Some(answer) = within(turn, proceed, |proceed| accepts_by_points(net, word, Some(start), proceed))? {
        return Ok(answer);
    }
    let net = &trimmed(net);
    let mirror = net.mirrored();
    // A run under the bound is a run of a store of that size. So is the room above its counter.
    let mut stores: Vec<_> = [(net, counter)].into_iter().chain(mirror.as_ref().map(|mirror| (mirror, room))).collect();
    loop {
        turn = turn.saturating_mul(GROWTH);
        for (net, counter) in std::mem::take(&mut stores) {
            let store = Some(Setting::new(counter, Ceiling::Capacity(bound)));
            match within(turn, proceed, |proceed| accepts_by_points(net, word, store, proceed))? {
                Some(false) => return Ok(false),
                Some(true) => {}
                None => stores.push((net, counter)),
            }
        }
        if bound >> SMALL_BITS == 0
            && let Some(answer) = within(turn, proceed, |proceed| spans::accepts(net, word, counter, bound, proceed))?
        {
            return Ok(answer);
        }
        if let Some(answer) = within(turn, proceed, |proceed| accepts_by_points(net, word, Some(start), proceed))? {
            return Ok(answer);
        }
    }
}

/// What `way` says, if `turn` work is enough.
fn within(
    turn: u64,
    proceed: Proceed<'_>,
    way: impl FnOnce(Proceed<'_>) -> Result<bool, Stopped>,
) -> Result<Option<bool>, Stopped> {
    let (mut spent, mut goes_on) = (0u64, true);
    let answer = way(&mut |work| {
        (spent, goes_on) = (spent.saturating_add(work), proceed(work));
        goes_on && spent <= turn
    });
    if goes_on { Ok(answer.ok()) } else { Err(Stopped) }
}

fn written(word: &Word<Letter>) -> u64 {
    word.pieces().iter().map(|piece| if let Piece::Repeat(_, inner) = piece { 1 + written(inner) } else { 1 }).sum()
}

/// The net without its transitions into states that cannot accept any more.
fn trimmed(net: &Net) -> Net {
    let mut sources = vec![Vec::new(); net.state_count()];
    net.transitions().for_each(|t| sources[t.target.index()].push(t.source));
    let mut useful: Vec<_> = net.states().map(|state| net.is_accepting(state)).collect();
    let mut open: Vec<_> = net.states().filter(|state| useful[state.index()]).collect();
    while let Some(state) = open.pop() {
        open.extend(
            sources[state.index()].iter().filter(|source| !std::mem::replace(&mut useful[source.index()], true)),
        );
    }
    let mut builder = net.without_transitions();
    net.transitions().filter(|t| useful[t.target.index()]).for_each(|t| _ = builder.add(t));
    builder.build()
}
