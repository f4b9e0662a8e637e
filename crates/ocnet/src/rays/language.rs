//! The language of a one-letter net, as few progressions with small periods.

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::cover::{Patience, gap};
use super::progression::{Progression, residue};
use super::rules::Rules;
use super::simulation::Simulation;
use crate::graph::Graph;
use crate::work::budget::{Budget, Stop};

/// Progressions whose union is the set of lengths accepted from `counter`.
pub(crate) fn language(graph: &Graph, counter: u128, budget: &mut Budget) -> Result<Vec<Progression>, Stop> {
    let all = Progression::endless(0, 1);
    let mut simulation = Simulation::new(graph, Rules::UNBOUNDED, counter, budget)?;
    while simulation.advance_far(budget)? {
        if gap(&all, &simulation.accepted, Patience::ANY, budget)?.is_none() {
            return Ok(vec![all]);
        }
    }
    simplified(simulation.accepted, budget)
}

/// Widens each piece to the smallest period and the longest stretch that the union allows.
fn simplified(mut pieces: Vec<Progression>, budget: &mut Budget) -> Result<Vec<Progression>, Stop> {
    pieces.iter_mut().filter(|piece| piece.is_single()).for_each(|piece| piece.period = 1);
    // An endless piece is judged by its far end, so that early gaps do not keep its period large.
    let far = pieces.iter().map(|piece| piece.last.as_ref().unwrap_or(&piece.first)).max().cloned().unwrap_or_default();
    let mut stretches: Vec<_> =
        pieces.iter().filter(|piece| piece.last.is_none()).filter_map(|piece| piece.since(&far)).collect();
    stretches.sort_by_key(|piece| piece.period);
    stretches.extend(pieces.iter().cloned());
    let (mut widest, mut gaps) = (Vec::<Progression>::new(), FxHashMap::default());
    for stretch in stretches {
        budget.tick(30 * widest.len())?;
        let Some(stretch) = remainder(stretch, &widest) else { continue };
        for period in (1..=stretch.period).filter(|&period| stretch.period.is_multiple_of(period)) {
            let (dense, class) = (Progression { period, ..stretch.clone() }, (period, residue(&stretch.first, period)));
            if period < stretch.period {
                if gaps.get(&class).is_some_and(|known| dense.contains(known)) {
                    continue;
                } else if let Some(found) = gap(&dense, &pieces, Patience::ANY, budget)? {
                    gaps.insert(class, found.at);
                    continue;
                }
            }
            let wide = widened(dense, &pieces, budget)?;
            widest.retain(|narrow| !wide.includes(narrow));
            widest.push(wide);
            break;
        }
    }
    widest.sort_by(|a, b| (a.period, &a.first).cmp(&(b.period, &b.first)));
    Ok(widest)
}

/// `stretch` without its end, as far as one of `known` holds that.
fn remainder(stretch: Progression, known: &[Progression]) -> Option<Progression> {
    known.iter().try_fold(stretch, |stretch, known| match stretch.since(&known.first) {
        Some(end) if known.includes(&end) => stretch.until(&(end.first - 1)),
        _ => Some(stretch),
    })
}

/// `stretch` with the members of its residue class on either side that `pieces` cover.
fn widened(mut stretch: Progression, pieces: &[Progression], budget: &mut Budget) -> Result<Progression, Stop> {
    let period = stretch.period;
    if let Some(last) = &stretch.last {
        stretch.last = match gap(&Progression::endless(last.clone(), period), pieces, Patience::SMALL, budget)? {
            Some(gap) if gap.least => Some(gap.at - period),
            Some(_) => stretch.last,
            None => None,
        };
    }
    // The last gap before it is the first one after it in the mirror.
    let mirrored = |piece: &Progression| {
        let Progression { first, period, last } = piece.until(&stretch.first)?;
        Some(Progression { first: -last?, period, last: Some(-first) })
    };
    budget.tick(60 * pieces.len())?;
    let mirror: Vec<_> = pieces.iter().filter_map(mirrored).collect();
    let before = gap(&Progression::endless(-&stretch.first, period), &mirror, Patience::SMALL, budget)?;
    if let Some(gap) = before.filter(|gap| gap.least) {
        stretch.first = BigInt::from(period) - gap.at;
    }
    Ok(stretch)
}
