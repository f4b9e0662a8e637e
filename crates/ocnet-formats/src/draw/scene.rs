//! A picture as plain shapes, from back to front.

use ocnet_core::StateId;
use unicode_width::UnicodeWidthChar;

use super::geometry::{Curve, Point, Rect};
use super::layout::Course;

pub(super) const FONT_SIZE: f64 = 13.0;
/// The distance between two lines of text.
pub(super) const LINE: f64 = 16.0;

/// A name for TikZ, and red, green and blue.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Colour(pub &'static str, pub u32);

pub(super) const PAPER: Colour = Colour("Paper", 0xffffff);
pub(super) const INK: Colour = Colour("Ink", 0x1f2328);
pub(super) const MUTED: Colour = Colour("Muted", 0x6e7781);
pub(super) const GRID: Colour = Colour("Grid", 0xe4e7eb);
pub(super) const FATAL: Colour = Colour("Fatal", 0xcf222e);
pub(super) const SPILL: Colour = Colour("Spill", 0x0b6e75);
pub(super) const SPILLING: Colour = Colour("Spilling", 0xe8f5f5);
pub(super) const FORBIDDEN: Colour = Colour("Forbidden", 0xfdeeee);

/// A strong colour and its tint for each of the first states in a plot. Red is kept for deaths.
pub(super) const PALETTE: [(Colour, Colour); 8] = [
    (Colour("Blue", 0x0969da), Colour("BlueTint", 0xdbeafe)),
    (Colour("Amber", 0xd48806), Colour("AmberTint", 0xfdefc8)),
    (Colour("Green", 0x1a8f5a), Colour("GreenTint", 0xd6f3e3)),
    (Colour("Violet", 0x8250df), Colour("VioletTint", 0xebe2fc)),
    (Colour("Cyan", 0x1aa7c4), Colour("CyanTint", 0xd5f3f9)),
    (Colour("Pink", 0xd65db1), Colour("PinkTint", 0xfbe1f2)),
    (Colour("Brown", 0x8a5a2b), Colour("BrownTint", 0xeee2d5)),
    (Colour("Olive", 0x8a9a12), Colour("OliveTint", 0xeef2cc)),
];

/// The colours of a state, if it is among the first of `order`.
pub(super) fn colours_of(state: StateId, order: &[StateId]) -> Option<(Colour, Colour)> {
    order.iter().zip(PALETTE).find(|(known, _)| **known == state).map(|(_, colours)| colours)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    pub const fn new(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }

    pub const fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// A circle, or a box with round ends.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub index: usize,
    pub area: Rect,
    /// The arrow into it, if it is initial.
    pub start: Option<(Curve, Pen)>,
    pub accepting: bool,
    pub outline: Colour,
    pub fill: Colour,
    pub name: String,
    /// More of the name than fits.
    pub title: String,
}

/// An arrow between two states that come before it in the scene, with its label.
#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub source: usize,
    pub target: usize,
    pub course: Course,
    pub curve: Curve,
    pub pen: Pen,
    /// The box of the label.
    pub area: Rect,
    pub lines: Vec<(Colour, String)>,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    State(State),
    Edge(Edge),
    Line(Point, Point, Pen),
    Disc(Point, f64, Colour),
    Band(Rect, Colour),
    /// The point is at half the height of the line.
    Text(Point, Anchor, String, Colour),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Scene {
    pub shapes: Vec<Shape>,
}

/// A guess that is wide enough for the usual sans-serif fonts.
pub(super) fn width_of(text: &str) -> f64 {
    let ems = |c: char| match c {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '|' | '!' => 0.31,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' | '/' | '\\' => 0.4,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' => 0.94,
        '+' | '−' | '=' | '<' | '>' | '^' | '#' | '&' | '~' => 0.84,
        _ if c.is_uppercase() => 0.72,
        _ => 0.63 * c.width().unwrap_or(1) as f64,
    };
    FONT_SIZE * text.chars().map(ems).sum::<f64>()
}

impl Shape {
    pub fn bounds(&self) -> Rect {
        match self {
            Shape::State(State { area, start: Some((curve, _)), .. }) | Shape::Edge(Edge { area, curve, .. }) => {
                Rect::holding([*area, curve.bounds()].into_iter().flat_map(|area| [area.low, area.high]))
            }
            Shape::State(State { area, .. }) | Shape::Band(area, _) => *area,
            Shape::Line(from, to, _) => Rect::holding([*from, *to]),
            Shape::Disc(centre, radius, _) => Rect::holding([*centre]).grown(*radius),
            Shape::Text(at, anchor, text, _) => {
                let width = width_of(text);
                let shift = [width / 2.0, 0.0, -width / 2.0][*anchor as usize];
                Rect::around(*at + Point::new(shift, 0.0), Point::new(width, LINE))
            }
        }
    }

    fn shift(&mut self, by: Point) {
        let points = match self {
            Shape::State(State { area, start: Some((curve, _)), .. }) | Shape::Edge(Edge { area, curve, .. }) => {
                curve.0.iter_mut().chain([&mut area.low, &mut area.high]).collect()
            }
            Shape::State(State { area, .. }) | Shape::Band(area, _) => vec![&mut area.low, &mut area.high],
            Shape::Line(from, to, _) => vec![from, to],
            Shape::Disc(at, ..) | Shape::Text(at, ..) => vec![at],
        };
        points.into_iter().for_each(|point| *point = *point + by);
    }
}

impl Scene {
    pub fn add(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }

    pub fn text(&mut self, at: Point, anchor: Anchor, text: impl Into<String>, colour: Colour) {
        self.add(Shape::Text(at, anchor, text.into(), colour));
    }

    pub fn bounds(&self) -> Rect {
        Rect::holding(self.shapes.iter().map(Shape::bounds).flat_map(|area| [area.low, area.high]))
    }

    /// Puts `other` below what is there, with its left edge at `left`.
    pub fn append(&mut self, left: f64, gap: f64, mut other: Scene) {
        let by = Point::new(left, self.bounds().high.y + gap) - other.bounds().low;
        other.shapes.iter_mut().for_each(|shape| shape.shift(by));
        self.shapes.append(&mut other.shapes);
    }

    /// The scene on a sheet of paper whose corner is the origin, so that it also shows on a dark page.
    pub fn framed(mut self, margin: f64) -> Scene {
        let sheet = self.bounds().grown(margin);
        self.shapes.iter_mut().for_each(|shape| shape.shift(sheet.low * -1.0));
        let corner = Point::new(sheet.width().ceil(), sheet.height().ceil());
        self.shapes.insert(0, Shape::Band(Rect::holding([Point::default(), corner]), PAPER));
        self
    }
}

/// A length to a tenth of a pixel.
pub(super) fn rounded(length: f64) -> f64 {
    (length * 10.0).round() / 10.0 + 0.0
}
