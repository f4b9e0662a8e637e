//! The counter of each run along a word, with zero and the ceiling marked.

use std::collections::BTreeSet;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive};
use ocnet_core::{Net, StateId};

use super::arrows::{letter_label, state_label};
use super::geometry::{Point, Rect};
use super::scale::{Scale, figure};
use super::scene::{
    Anchor, Colour, FATAL, FORBIDDEN, GRID, INK, LINE, MUTED, PALETTE, PAPER, Pen, SPILL, SPILLING, Scene, Shape,
    colours_of, width_of,
};
use super::trace::{Attempt, Column, Configuration, Trace};

const HEIGHT: f64 = 170.0;
const WIDTH: f64 = 640.0;
const NARROWEST: f64 = 400.0;
/// A word is spelled out under the plot if that takes no more than this.
const WIDEST: f64 = 1100.0;
/// The height of the bands below zero and above the bound.
const BAND: f64 = 26.0;
const PADDING: f64 = 12.0;
const MOST_CONFIGURATIONS: usize = 4000;
const MOST_STEPS: usize = 8000;
const FEW_DEATHS: usize = 40;

struct Plot<'a> {
    net: &'a Net,
    trace: &'a Trace,
    /// The states that have colours.
    order: &'a [StateId],
    x: Scale,
    y: Scale,
    /// The height of the bound or the capacity, and whether that is to scale.
    ceiling: Option<(f64, bool)>,
    /// The letters, if there is room to spell them out.
    letters: Option<Vec<String>>,
    scene: Scene,
}

/// The plot, and a note on what it leaves out.
pub(super) fn draw(net: &Net, trace: &Trace, order: &[StateId]) -> (Scene, Option<String>) {
    let mut plot = Plot::new(net, trace, order);
    plot.frame();
    plot.counter_axis();
    plot.word_axis();
    let thinned = plot.runs();
    plot.legend();
    let last = trace.columns.keys().next_back().cloned().unwrap_or_default();
    let (read, length) = (figure(&last.clone().into()), figure(&trace.length.clone().into()));
    let notes = [
        match trace.is_whole() {
            true => {
                (last + 1u32 < trace.length).then(|| format!("No run gets past {read} of the word's {length} letters."))
            }
            false => Some(format!("The runs are followed for only {read} of the word's {length} letters.")),
        },
        (!trace.is_dense()).then(|| format!("The dots are exact values at {} places.", trace.columns.len())),
        trace.merged.then(|| "Of runs that meet in a state, the one with the largest counter goes on.".into()),
        thinned.then(|| "Only some of the runs are shown.".into()),
    ];
    let note = notes.into_iter().flatten().collect::<Vec<_>>().join(" ");
    (plot.scene, Some(note).filter(|note| !note.is_empty()))
}

/// At most `most` of the configurations, spread evenly from the lowest counter to the highest.
fn thin(column: &Column, most: usize) -> Vec<&Configuration> {
    let mut all: Vec<_> = column.configurations.iter().collect();
    if all.len() <= most {
        return all;
    }
    all.sort_by_key(|(_, counter)| counter);
    (0..most).map(|index| all[index * (all.len() - 1) / (most - 1)]).collect()
}

impl<'a> Plot<'a> {
    fn new(net: &'a Net, trace: &'a Trace, order: &'a [StateId]) -> Self {
        let columns = || trace.columns.values();
        let last = trace.columns.keys().next_back().cloned().unwrap_or_default();
        let span = (last + 1u32).min(trace.length.clone()).max(BigUint::one());
        let letters: Vec<_> = columns().filter_map(|column| Some(letter_label(net, column.next?))).collect();
        let spelled = letters.iter().map(|name| width_of(name) + 8.0).fold(18.0, f64::max) * letters.len() as f64;
        let letters = Some(letters).filter(|_| trace.is_dense() && spelled <= WIDEST);
        let roomy = (64.0 * span.to_f64().unwrap_or(WIDTH)).clamp(NARROWEST, WIDTH);
        let x =
            Scale { top: span.into(), origin: 0.0, length: if letters.is_some() { spelled.max(roomy) } else { WIDTH } };

        let counters = columns().flat_map(|column| &column.configurations).map(|(_, counter)| counter);
        let highest = counters.max().cloned().unwrap_or_default().max(BigInt::one());
        let bound = trace.start.ceiling.top().map(|&top| BigInt::from(top));
        // A far bound would flatten the runs.
        let near = bound.clone().filter(|bound| *bound <= &highest * 4 + 8);
        let y = Scale { top: near.clone().unwrap_or_default().max(highest), origin: 0.0, length: -HEIGHT };
        let ceiling = bound.map(|_| near.map_or((-HEIGHT - BAND, false), |bound| (y.at(&bound), true)));
        Self { net, trace, order, x, y, ceiling, letters, scene: Scene::default() }
    }

    fn top(&self) -> f64 {
        self.ceiling.map_or(0.0, |(ceiling, _)| ceiling - BAND).min(-HEIGHT - PADDING)
    }

    fn across(&self, from: f64, to: f64) -> Rect {
        Rect { low: Point::new(-PADDING, from), high: Point::new(self.x.length + PADDING, to) }
    }

    fn rule(&mut self, y: f64, pen: Pen) {
        let line = self.across(y, y);
        self.scene.add(Shape::Line(line.low, line.high, pen));
    }

    fn frame(&mut self) {
        self.scene.add(Shape::Band(self.across(0.0, BAND), FORBIDDEN));
        if let Some((ceiling, _)) = self.ceiling {
            let colour = if self.trace.start.ceiling.is_monotone() { SPILLING } else { FORBIDDEN };
            self.scene.add(Shape::Band(self.across(self.top(), ceiling), colour));
        }
        self.scene.text(Point::new(-PADDING, self.top() - LINE * 0.75), Anchor::Start, "counter", MUTED);
    }

    fn counter_axis(&mut self) {
        for tick in self.y.ticks(6) {
            let y = self.y.at(&tick);
            self.rule(y, Pen::new(GRID, 1.0));
            self.scene.text(Point::new(-PADDING - 6.0, y), Anchor::End, figure(&tick), MUTED);
        }
        let margin = self.x.length + PADDING + 6.0;
        self.rule(0.0, Pen::new(INK, 1.2));
        self.scene.text(Point::new(margin, 0.0), Anchor::Start, "zero", INK);
        if let Some(((y, to_scale), &top)) = self.ceiling.zip(self.trace.start.ceiling.top()) {
            self.rule(y, Pen::new(INK, 1.2).dashed());
            let kind = if self.trace.start.ceiling.is_monotone() { "capacity" } else { "bound" };
            let name = format!("{kind} {}{}", figure(&top.into()), if to_scale { "" } else { ", not to scale" });
            self.scene.text(Point::new(margin, y.min(-LINE)), Anchor::Start, name, INK);
        }
    }

    fn word_axis(&mut self) {
        let (top, below) = (self.top(), BAND + LINE * 0.75);
        let ticks = match &self.letters {
            Some(letters) => (0..=letters.len()).map(BigInt::from).collect(),
            None => self.x.ticks(7),
        };
        for (index, tick) in ticks.iter().enumerate() {
            let x = self.x.at(tick);
            // The grid goes under the lines of zero and the bound, and over the bands.
            let line = Shape::Line(Point::new(x, top), Point::new(x, BAND), Pen::new(GRID, 1.0));
            self.scene.shapes.insert(1 + usize::from(self.ceiling.is_some()), line);
            match self.letters.as_ref().map(|letters| letters.get(index)) {
                Some(Some(name)) => {
                    let middle = (x + self.x.at(&(tick + 1))) / 2.0;
                    self.scene.text(Point::new(middle, below), Anchor::Middle, name, INK)
                }
                Some(None) => {}
                None => self.scene.text(Point::new(x, below), Anchor::Middle, figure(tick), MUTED),
            }
        }
        if self.letters.is_none() {
            self.scene.text(Point::new(self.x.length / 2.0, below + LINE + 2.0), Anchor::Middle, "letters read", MUTED);
        }
    }

    fn colour(&self, state: StateId) -> Colour {
        colours_of(state, self.order).map_or(MUTED, |(strong, _)| strong)
    }

    /// A counter that is not allowed lies well inside its band.
    fn point(&self, place: &BigUint, counter: &BigInt) -> Point {
        let y = match self.ceiling {
            _ if counter.is_negative() => self.y.at(counter).clamp(0.4 * BAND, 0.7 * BAND),
            Some((y, _)) if !self.trace.allows(counter) => self.y.at(counter).clamp(self.top() + 8.0, y - 0.4 * BAND),
            _ => self.y.at(counter),
        };
        Point::new(self.x.at(&place.clone().into()), y)
    }

    /// Gives whether some had to be left out.
    fn runs(&mut self) -> bool {
        let (trace, dense) = (self.trace, self.trace.is_dense());
        let radius = if dense { (self.x.length / trace.columns.len() as f64 / 4.0).clamp(1.2, 4.0) } else { 1.5 };
        let (most, steps) = (MOST_CONFIGURATIONS / trace.columns.len(), MOST_STEPS / trace.columns.len());
        let (mut dots, mut deaths, mut thinned) = (Vec::new(), Vec::new(), false);
        for (index, (place, column)) in trace.columns.iter().enumerate() {
            let (mut shown, chosen) = (thin(column, most.min(200)), trace.accepting_run.get(index));
            thinned |= shown.len() < column.configurations.len();
            shown.extend(chosen.filter(|chosen| !shown.contains(chosen)));
            let mut spill = None;
            for (rank, &configuration) in shown.iter().enumerate() {
                let from = self.point(place, &configuration.1);
                let mut attempts = trace.attempts(self.net, configuration, column.next).peekable();
                let accepts = column.next.is_none() && self.net.is_accepting(configuration.0);
                if accepts && trace.allows(&configuration.1) {
                    self.ring(from);
                } else if attempts.peek().is_none() {
                    deaths.push((None, from));
                }
                for Attempt { step, outcome, aim } in attempts.by_ref().take(1 + steps / shown.len()) {
                    let Ok(counter) = outcome else {
                        deaths.push((Some(from), self.point(&(place + 1u32), &aim)));
                        continue;
                    };
                    let to = self.point(&(place + 1u32), &counter);
                    if aim > counter {
                        spill = spill.max(Some(aim - counter));
                    }
                    if dense {
                        self.scene.add(Shape::Line(from, to, Pen::new(self.colour(step.target), radius.min(1.8))));
                    }
                }
                thinned |= attempts.next().is_some();
                // Runs with one counter in several states show as rings around each other.
                let later = shown[rank + 1..].iter().filter(|other| other.1 == configuration.1).count().min(2);
                dots.push(Shape::Disc(from, radius * (1.0 + 0.5 * later as f64), self.colour(configuration.0)));
            }
            spill.into_iter().for_each(|lost| self.spill(&(place + 1u32), &lost));
        }
        self.accepting_run(radius);
        self.deaths(&deaths, dots);
        thinned
    }

    /// A cross for each, and a dashed line for the step that is blocked. The lines go under the dots.
    fn deaths(&mut self, deaths: &[(Option<Point>, Point)], mut dots: Vec<Shape>) {
        // Where many runs die, the latest stand for those around them, and their lines are faint.
        let (cell, pen) = if deaths.len() > FEW_DEATHS { (24.0, 0.5) } else { (1.0, 1.5) };
        let (mut cells, cell_of) = (BTreeSet::new(), |at: Point| [at.x, at.y].map(|length| (length / cell) as i64));
        let shown: Vec<_> =
            deaths.iter().rev().filter(|(from, at)| cells.insert((from.map(cell_of), cell_of(*at)))).collect();
        let lines =
            shown.iter().filter_map(|(from, to)| Some(Shape::Line((*from)?, *to, Pen::new(FATAL, pen).dashed())));
        self.scene.shapes.extend(lines);
        self.scene.shapes.append(&mut dots);
        cells.clear();
        shown.iter().filter(|(_, at)| cells.insert((None, cell_of(*at)))).for_each(|(_, at)| self.cross(*at));
    }

    /// A stroke above the capacity and, if there is room, the most that a run loses there.
    fn spill(&mut self, place: &BigUint, lost: &BigInt) {
        let foot = Point::new(self.x.at(&place.clone().into()), self.ceiling.map_or(0.0, |(y, _)| y));
        let (amount, room) = (figure(&-lost), self.x.at(&BigInt::one()));
        self.spout(foot);
        if width_of(&amount) + 4.0 <= room {
            self.scene.text(foot - Point::new(0.0, BAND - LINE / 2.0), Anchor::Middle, amount, SPILL);
        }
    }

    fn spout(&mut self, foot: Point) {
        self.scene.add(Shape::Line(foot, foot - Point::new(0.0, 9.0), Pen::new(SPILL, 2.4)));
    }

    fn accepting_run(&mut self, radius: f64) {
        for (place, pair) in (0u32..).zip(self.trace.accepting_run.windows(2)) {
            let (from, to) = (self.point(&place.into(), &pair[0].1), self.point(&(place + 1).into(), &pair[1].1));
            self.scene.add(Shape::Line(from, to, Pen::new(self.colour(pair[1].0), radius)));
        }
    }

    fn ring(&mut self, at: Point) {
        self.scene.shapes.extend([Shape::Disc(at, 8.0, INK), Shape::Disc(at, 6.6, PAPER)]);
    }

    fn cross(&mut self, at: Point) {
        for arm in [Point::new(4.5, 4.5), Point::new(4.5, -4.5)] {
            self.scene.add(Shape::Line(at - arm, at + arm, Pen::new(FATAL, 2.2)));
        }
    }

    fn legend(&mut self) {
        let named = self.order.iter().zip(PALETTE).map(|(&q, (colour, _))| (state_label(self.net, q), colour));
        let others = (self.order.len() > PALETTE.len()).then(|| ("other states".into(), MUTED));
        let mut entries: Vec<_> = named.chain(others).collect();
        for (name, mark) in [("spills", SPILL), ("dies", FATAL)] {
            let is_mark = |shape: &Shape| matches!(shape, Shape::Line(.., pen) if pen.colour == mark);
            entries.extend(self.scene.shapes.iter().any(is_mark).then(|| (name.into(), mark)));
        }
        entries.extend(self.trace.is_accepted(self.net).then(|| ("accepts".into(), INK)));
        let mut at = Point::new(0.0, self.scene.bounds().high.y + LINE);
        for (name, colour) in entries {
            if at.x > 0.0 && at.x + width_of(&name) > self.x.length {
                at = Point::new(0.0, at.y + LINE + 2.0);
            }
            match colour {
                FATAL => self.cross(at),
                SPILL => self.spout(at + Point::new(0.0, 4.5)),
                INK => self.ring(at),
                _ => self.scene.add(Shape::Disc(at, 4.0, colour)),
            }
            self.scene.text(at + Point::new(12.0, 0.0), Anchor::Start, &name, INK);
            at.x += width_of(&name) + 36.0;
        }
    }
}
