//! States in columns from left to right, after Sugiyama, Tagawa and Toda.

use super::{Link, Sketch, search};
use crate::draw::geometry::Point;

/// The passes over the columns. The order in them has settled long before.
const SWEEPS: usize = 24;

/// The column and the row of each state. Rows are multiples of a half, and at least 1 apart in a column.
pub(super) fn place(sketch: &Sketch) -> Vec<Point> {
    let order = sketch.reading_order();
    let column_of = columns_of(sketch, &orient(sketch, &order));
    let mut columns = vec![Vec::new(); column_of.iter().max().map_or(0, |last| last + 1)];
    order.iter().for_each(|&state| columns[column_of[state]].push(state));
    let (neighbours, mut rows) = (sketch.neighbours(), vec![0.0; order.len()]);
    for sweep in 0..=SWEEPS {
        // The first and the last sweep go rightwards, so a chain stays level with its start.
        let rightwards = sweep % 2 == 0;
        for index in (0..columns.len()).map(|index| if rightwards { index } else { columns.len() - 1 - index }) {
            let wish = |&state: &usize| {
                let behind =
                    |other: &&usize| if rightwards { column_of[**other] < index } else { column_of[**other] > index };
                let others: Vec<f64> = neighbours[state].iter().filter(behind).map(|&other| rows[other]).collect();
                (if others.is_empty() { rows[state] } else { others.iter().sum::<f64>() / others.len() as f64 }, state)
            };
            let mut wishes: Vec<_> = columns[index].iter().map(wish).collect();
            wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            settle(&wishes, &mut rows);
        }
    }
    column_of.iter().zip(rows).map(|(&column, row)| Point::new(column as f64, row)).collect()
}

/// The left and right end of each arrow. Only an arrow on a cycle points left, back towards the start.
fn orient(sketch: &Sketch, order: &[usize]) -> Vec<(usize, usize)> {
    let (states, successors) = (order.len(), sketch.successors());
    let (mut met, mut reaches) = (vec![0; states], vec![vec![false; states]; states]);
    for (index, &state) in order.iter().enumerate() {
        met[state] = index;
        search(&successors, &[state], &mut reaches[state]);
    }
    let ends = |&Link { source, target, .. }: &Link| {
        if met[target] < met[source] && reaches[target][source] { (target, source) } else { (source, target) }
    };
    sketch.links.iter().map(ends).filter(|(left, right)| left != right).collect()
}

/// Each state as far left as its arrows allow, unless moving it right makes them shorter in all.
fn columns_of(sketch: &Sketch, ends: &[(usize, usize)]) -> Vec<usize> {
    let states = sketch.sizes.len();
    let mut column = vec![0; states];
    for _ in 0..states {
        ends.iter().for_each(|&(left, right)| column[right] = column[right].max(column[left] + 1));
    }
    let mut movable: Vec<_> = (0..states).filter(|state| !sketch.initial.contains(state)).collect();
    movable.sort_by_key(|&state| std::cmp::Reverse(column[state]));
    for state in movable {
        let rights: Vec<_> = ends.iter().filter(|end| end.0 == state).map(|end| column[end.1] - 1).collect();
        if rights.len() > ends.iter().filter(|end| end.1 == state).count() {
            column[state] = rights.into_iter().min().unwrap_or(0);
        }
    }
    column
}

/// The rows nearest to the sorted wishes of a column's states, by pooling adjacent violators.
fn settle(wishes: &[(f64, usize)], rows: &mut [f64]) {
    // A pool is a run of states on consecutive rows: its first index, and the mean of row minus index.
    let mut pools = Vec::<(usize, f64)>::new();
    for (index, &(wish, _)) in wishes.iter().enumerate() {
        let (mut first, mut shift) = (index, wish - index as f64);
        while let Some((earlier, other)) = pools.pop_if(|pool| pool.1 > shift) {
            let (ours, theirs) = ((index + 1 - first) as f64, (first - earlier) as f64);
            (first, shift) = (earlier, (shift * ours + other * theirs) / (ours + theirs));
        }
        pools.push((first, shift));
    }
    let mut end = wishes.len();
    for &(first, shift) in pools.iter().rev() {
        (first..end).for_each(|index| rows[wishes[index].1] = index as f64 + (2.0 * shift).round() / 2.0);
        end = first;
    }
}
