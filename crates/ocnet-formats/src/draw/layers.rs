//! The columns of a layered drawing, and the order in each, after Sugiyama, Tagawa and Toda.
//!
//! States take the even columns, so each arrow has an odd one for its label. An arrow has a node of
//! its own in every column that it crosses, which keeps it clear of all states and labels.

use super::arrows::Arrow;

const MOST_NODES: usize = 20_000;
const SWEEPS: usize = 16;

/// The first nodes are the states.
pub(super) struct Layers {
    /// The nodes of each column, from the top.
    pub columns: Vec<Vec<usize>>,
    pub column_of: Vec<usize>,
    /// The nodes of each arrow from left to right, its ends included. A loop has none.
    pub chains: Vec<Vec<usize>>,
    /// The nodes that each is joined to in the column on its left, and in that on its right.
    pub neighbours: Vec<[Vec<usize>; 2]>,
}

/// The states in the order in which a breadth-first search from `starts` meets them.
fn search(successors: &[Vec<usize>], starts: &[usize], seen: &mut [bool]) -> Vec<usize> {
    let mut order: Vec<_> = starts.iter().copied().filter(|&q| !std::mem::replace(&mut seen[q], true)).collect();
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        order.extend(successors[state].iter().filter(|&&q| !std::mem::replace(&mut seen[q], true)));
        done += 1;
    }
    order
}

/// The left and right end of each arrow. Only an arrow on a cycle points left, back towards the start.
fn orient(states: usize, initial: &[usize], arrows: &[Arrow]) -> (Vec<(usize, usize)>, Vec<usize>) {
    let mut successors = vec![Vec::new(); states];
    arrows.iter().for_each(|arrow| successors[arrow.source].push(arrow.target));
    let mut seen = vec![false; states];
    let mut order = search(&successors, initial, &mut seen);
    (0..states).for_each(|state| order.extend(search(&successors, &[state], &mut seen)));
    let (mut met, mut reaches) = (vec![0; states], vec![vec![false; states]; states]);
    for (index, &state) in order.iter().enumerate() {
        met[state] = index;
        search(&successors, &[state], &mut reaches[state]);
    }
    let ends = |&Arrow { source, target, .. }: &Arrow| {
        if met[target] < met[source] && reaches[target][source] { (target, source) } else { (source, target) }
    };
    (arrows.iter().map(ends).collect(), order)
}

/// Each state as far left as its arrows allow, unless moving it right makes them shorter in all.
fn columns_of(states: usize, initial: &[usize], ends: &[(usize, usize)]) -> Vec<usize> {
    let ends = || ends.iter().filter(|(left, right)| left != right);
    let mut column = vec![0; states];
    for _ in 0..states {
        ends().for_each(|&(left, right)| column[right] = column[right].max(column[left] + 2));
    }
    let mut movable: Vec<_> = (0..states).filter(|state| !initial.contains(state)).collect();
    movable.sort_by_key(|&state| std::cmp::Reverse(column[state]));
    for state in movable {
        let rights: Vec<_> = ends().filter(|end| end.0 == state).map(|end| column[end.1] - 2).collect();
        if rights.len() > ends().filter(|end| end.1 == state).count() {
            column[state] = rights.into_iter().min().unwrap_or(0);
        }
    }
    column
}

impl Layers {
    /// `None` if the arrows are too many and too long.
    pub fn new(states: usize, initial: &[usize], arrows: &[Arrow]) -> Option<Self> {
        let (ends, order) = orient(states, initial, arrows);
        let mut column_of = columns_of(states, initial, &ends);
        if ends.iter().map(|&(left, right)| column_of[right] - column_of[left]).sum::<usize>() > MOST_NODES {
            return None;
        }
        let mut columns = vec![Vec::new(); column_of.iter().max().map_or(0, |last| last + 1)];
        order.iter().for_each(|&state| columns[column_of[state]].push(state));
        let mut chains = vec![Vec::new(); arrows.len()];
        // Arrows that point right come first, so that a cycle turns clockwise.
        let mut turns: Vec<_> = (0..arrows.len()).filter(|&arrow| ends[arrow].0 != ends[arrow].1).collect();
        turns.sort_by_key(|&arrow| ends[arrow].0 != arrows[arrow].source);
        for arrow in turns {
            let (left, right) = ends[arrow];
            let (crossed, first) = (column_of[left] + 1..column_of[right], column_of.len());
            column_of.extend(crossed);
            (first..column_of.len()).for_each(|node| columns[column_of[node]].push(node));
            chains[arrow] = [left].into_iter().chain(first..column_of.len()).chain([right]).collect();
        }
        let mut neighbours = vec![[Vec::new(), Vec::new()]; column_of.len()];
        for link in chains.iter().flat_map(|chain| chain.windows(2)) {
            neighbours[link[0]][1].push(link[1]);
            neighbours[link[1]][0].push(link[0]);
        }
        let mut layers = Self { columns, column_of, chains, neighbours };
        layers.untangle();
        Some(layers)
    }

    /// Sorts each column by the mean row of its neighbours, to and fro, and keeps the best order seen.
    fn untangle(&mut self) {
        let mut row = vec![0; self.column_of.len()];
        self.columns.iter().for_each(|column| number(column, &mut row));
        let mut best = (usize::MAX, Vec::new());
        for side in (0..SWEEPS).map(|sweep| sweep % 2) {
            let count = self.columns.len();
            for index in (0..count).map(|index| if side == 0 { index } else { count - 1 - index }) {
                let mean = |node: usize| match &self.neighbours[node][side][..] {
                    [] => 1024 * row[node],
                    others => others.iter().map(|&other| 1024 * row[other]).sum::<usize>() / others.len(),
                };
                self.columns[index].sort_by_cached_key(|&node| mean(node));
                number(&self.columns[index], &mut row);
            }
            (0..3 * count).for_each(|turn| self.swap_neighbours(turn % count, &mut row));
            let crossings = self.crossings(&row);
            if crossings < best.0 {
                best = (crossings, self.columns.clone());
            }
        }
        self.columns = best.1;
    }

    fn swap_neighbours(&mut self, column: usize, row: &mut [usize]) {
        for index in 1..self.columns[column].len() {
            let (upper, lower) = (self.columns[column][index - 1], self.columns[column][index]);
            let mut gain = 0;
            for (ours, theirs) in self.neighbours[upper].iter().zip(&self.neighbours[lower]) {
                let pairs = ours.iter().flat_map(|&a| theirs.iter().map(move |&b| (a, b)));
                gain += pairs.map(|(a, b)| row[a].cmp(&row[b]) as isize).sum::<isize>();
            }
            if gain > 0 {
                self.columns[column].swap(index - 1, index);
                row.swap(upper, lower);
            }
        }
    }

    fn crossings(&self, row: &[usize]) -> usize {
        let mut count = 0;
        for column in &self.columns {
            let mut above: Vec<usize> = Vec::new();
            for &node in column {
                let ends = || self.neighbours[node][1].iter().map(|&other| row[other]);
                count += ends().map(|end| above.len() - above.partition_point(|&other| other <= end)).sum::<usize>();
                ends().for_each(|end| above.insert(above.partition_point(|&other| other <= end), end));
            }
        }
        count
    }
}

fn number(column: &[usize], row: &mut [usize]) {
    column.iter().enumerate().for_each(|(index, &node)| row[node] = index);
}
