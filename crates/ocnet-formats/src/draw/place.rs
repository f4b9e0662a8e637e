//! The coordinates of the nodes of a layered drawing.

use super::geometry::Point;
use super::layers::Layers;

/// The nodes to visit in all, for each of the two kinds of round.
const EFFORT: usize = 600_000;
const NARROWEST_GAP: f64 = 22.0;
const NEARLY_LEVEL: f64 = 6.0;
/// How much of its margin a node gives up to be level with another.
const SQUEEZE: f64 = 3.0;

/// The room that a node takes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    pub width: f64,
    pub above: f64,
    pub below: f64,
}

/// The centre of each node, and the width of each column.
pub(super) fn place(layers: &Layers, rooms: &[Room]) -> (Vec<Point>, Vec<f64>) {
    let mut heights = heights(layers, rooms);
    level(layers, rooms, &mut heights);
    let (mut centres, mut widths, mut left) = (vec![Point::default(); rooms.len()], Vec::new(), 0.0);
    for column in &layers.columns {
        let width = column.iter().map(|&node| rooms[node].width).fold(0.0, f64::max);
        let mut steepest = 0.0f64;
        for &node in column {
            centres[node] = Point::new(left + width / 2.0, heights[node]);
            let rises = layers.neighbours[node][1].iter().map(|&next| (heights[next] - heights[node]).abs());
            steepest = rises.fold(steepest, f64::max);
        }
        // A steep arrow needs a wide gap to turn in.
        left += width + NARROWEST_GAP + (0.25 * steepest).min(160.0);
        widths.push(width);
    }
    (centres, widths)
}

/// Draws each node towards its neighbours. Least squares spread the nodes evenly, and reweighting
/// them towards least distances then makes level what is nearly so.
fn heights(layers: &Layers, rooms: &[Room]) -> Vec<f64> {
    let mut pulls = vec![Vec::new(); rooms.len()];
    for chain in &layers.chains {
        for (index, link) in chain.windows(2).enumerate() {
            // A long arrow bends at its ends, so that short ones need not.
            let weight = match index == 0 || index == chain.len() - 2 {
                true if chain.len() == 3 => 4.0,
                true => 1.0,
                false => 24.0,
            };
            pulls[link[0]].push((link[1], weight));
            pulls[link[1]].push((link[0], weight));
        }
    }
    let (mut heights, count) = (vec![0.0; rooms.len()], layers.columns.len());
    let rounds = (EFFORT / (rooms.len() + 1)).min(1000);
    for round in 0..2 * rounds {
        for index in (0..count).map(|index| if round % 2 == 0 { index } else { count - 1 - index }) {
            let wish = |&node: &usize| {
                // A slight pull to the axis keeps the parts of a net together.
                let (mut sum, mut total) = (0.0, 1e-4);
                for &(other, weight) in &pulls[node] {
                    let apart: f64 = heights[other] - heights[node];
                    let weight = if round < rounds { weight } else { weight / (1.0 + apart.abs()) };
                    (sum, total) = (sum + weight * heights[other], total + weight);
                }
                (sum / total, total)
            };
            let wishes: Vec<_> = layers.columns[index].iter().map(wish).collect();
            settle(&layers.columns[index], &wishes, rooms, &mut heights);
        }
    }
    heights
}

/// Takes out the small steps that remain, by moving whole stretches of an arrow where there is room.
fn level(layers: &Layers, rooms: &[Room], heights: &mut [f64]) {
    let mut beside = vec![[None; 2]; rooms.len()];
    for pair in layers.columns.iter().flat_map(|column| column.windows(2)) {
        (beside[pair[1]][0], beside[pair[0]][1]) = (Some(pair[0]), Some(pair[1]));
    }
    let free = |node: usize, heights: &[f64]| {
        let low = beside[node][0].map_or(f64::MIN, |upper| heights[upper] + rooms[upper].below + rooms[node].above);
        let high = beside[node][1].map_or(f64::MAX, |lower| heights[lower] - rooms[lower].above - rooms[node].below);
        (low - SQUEEZE, high + SQUEEZE)
    };
    for &node in layers.columns.iter().flatten() {
        let (low, high) = free(node, heights);
        let mut lefts = layers.neighbours[node][0].iter().map(|&left| heights[left]);
        let near = lefts.find(|left| (left - heights[node]).abs() < NEARLY_LEVEL && (low..=high).contains(left));
        heights[node] = near.unwrap_or(heights[node]);
    }
    for chain in layers.chains.iter().cycle().take(3 * layers.chains.len()).filter(|chain| chain.len() > 3) {
        let mut rest = &chain[1..chain.len() - 1];
        while let Some(&first) = rest.first() {
            let (mut common, mut length) = (free(first, heights), 1);
            while let Some((low, high)) = rest.get(length).map(|&next| free(next, heights))
                && low.max(common.0) <= high.min(common.1)
            {
                (common, length) = ((low.max(common.0), high.min(common.1)), length + 1);
            }
            let height = heights[rest[length / 2]].max(common.0).min(common.1);
            rest[..length].iter().for_each(|&node| heights[node] = height);
            rest = &rest[length..];
        }
    }
}

/// The heights nearest to the weighted wishes that leave each node its room, by pooling adjacent violators.
fn settle(column: &[usize], wishes: &[(f64, f64)], rooms: &[Room], heights: &mut [f64]) {
    let (mut pools, mut offset) = (Vec::<(usize, f64, f64)>::new(), 0.0);
    for (index, (&node, &(wish, weight))) in column.iter().zip(wishes).enumerate() {
        heights[node] = offset + rooms[node].above;
        offset = heights[node] + rooms[node].below;
        let (mut first, mut shift, mut weight) = (index, wish - heights[node], weight);
        while let Some((earlier, other, its_weight)) = pools.pop_if(|pool| pool.1 > shift) {
            shift = (shift * weight + other * its_weight) / (weight + its_weight);
            (first, weight) = (earlier, weight + its_weight);
        }
        pools.push((first, shift, weight));
    }
    let mut end = column.len();
    for &(first, shift, _) in pools.iter().rev() {
        column[first..end].iter().for_each(|&node| heights[node] += shift);
        end = first;
    }
}
