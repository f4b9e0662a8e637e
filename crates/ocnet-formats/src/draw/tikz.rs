//! A scene as a TikZ picture. States are named nodes of the `automata` library, so edges follow when one is moved.

use std::collections::BTreeSet;

use super::geometry::Point;
use super::layout::{Course, LOOP_REACH, LOOP_SPREAD, START_LENGTH};
use super::scene::{Colour, Edge, INK, PAPER, Pen, Scene, Shape, State, rounded};
use super::tex::{escaped, state_name};
use crate::{Diagnostic, Result};

/// The points in a pixel, which makes the text 9 pt.
const SCALE: f64 = 0.7;
/// No length in TeX reaches 16,384 pt, and TikZ adds some up.
const LARGEST: f64 = 8000.0;
/// The plain shapes that fit in the memory of pdflatex.
const MOST_SHAPES: usize = 16_000;
/// The width of a plain line, in pixels, which the picture sets for all.
const PLAIN_WIDTH: f64 = 1.2;
/// An edge that is this near to level or upright has its label centred, as TikZ's `auto` has it.
const NEARLY_LEVEL: f64 = 0.05;

pub(super) fn write(scene: &Scene) -> Result<String> {
    let corner = scene.shapes[0].bounds().high;
    let [width, height] = [corner.x, corner.y].map(|length| (length * SCALE).ceil());
    if width.max(height) > LARGEST || scene.shapes.len() > MOST_SHAPES {
        return Err(Diagnostic::new("the picture is too large for TeX").with_fix("choose svg or dot"));
    }
    let mut writer = Writer::new(scene);
    // The sheet is left out: a page has its own.
    let body: String = scene.shapes[1..].iter().map(|shape| format!("  {};\n", writer.command(shape))).collect();
    let define = |Colour(name, rgb): &Colour| format!("  \\definecolor{{ocn{name}}}{{HTML}}{{{rgb:06X}}}\n");
    let (colours, corner) = (writer.colours.iter().map(define).collect::<String>(), pair(corner));
    let [circle, start, reach] = [writer.circle, START_LENGTH, LOOP_REACH].map(points);
    Ok(format!(
        r"% Compile this file alone, or \input it in a document that has \usepackage{{tikz}}.
\expandafter\ifx\csname @nodocument\endcsname\relax \def\ocnEnd{{}}\else
  \documentclass{{article}}\usepackage{{tikz}}\usepackage[papersize={{{width}pt,{height}pt}},margin=0pt]{{geometry}}
  \pagestyle{{empty}}\def\ocnEnd{{\end{{document}}}}\begin{{document}}\noindent
\fi
\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, >=stealth, line cap=round, line width=.7pt,
    font=\fontsize{{9}}{{11}}\selectfont, inner sep=0pt]
  % A library that another figure loaded is gone again, though marked as loaded.
  \def\ocnLoad#1#2{{\pgfkeysifdefined{{#2}}{{}}{{\expandafter\let\csname tikz@library@#1@loaded\endcsname\relax
    \expandafter\let\csname pgf@library@#1@loaded\endcsname\relax \usetikzlibrary{{#1}}}}}}
  \ocnLoad{{automata}}{{/tikz/state/.@cmd}} \ocnLoad{{shapes.misc}}{{/pgf/rounded rectangle arc length}}
  \tikzset{{initial text=, initial distance={start}, every state/.style={{minimum size={circle}}},
    every edge/.append style={{->, auto, overlay, inner sep=2pt, align=center}}, every loop/.style={{distance={reach}}},
    ocn text/.style={{text height=1.6ex, text depth=.3ex}}}}
{colours}  \path (0,0) rectangle {corner};
{body}\end{{tikzpicture}}%
\ocnEnd
"
    ))
}

fn pair(point: Point) -> String {
    format!("({},{})", rounded(point.x), rounded(point.y))
}

fn points(pixels: f64) -> String {
    format!("{}pt", rounded(pixels * SCALE))
}

/// An angle of the scene as TikZ counts it: anticlockwise.
fn degrees(angle: f64) -> f64 {
    (-angle).round().rem_euclid(360.0) + 0.0
}

/// How the edge is bent.
fn course(edge: &Edge) -> Option<String> {
    let [from, first, second, to] = edge.curve.0;
    match edge.course {
        Course::Bent(leaving, arriving) if (leaving - arriving).abs() >= 1.0 => {
            Some(format!("out={}, in={}", degrees((first - from).angle()), degrees((second - to).angle())))
        }
        Course::Bent(bend, _) if bend.abs() < 0.5 => None,
        Course::Bent(bend, _) => Some(format!("bend {}={:.0}", if bend < 0.0 { "left" } else { "right" }, bend.abs())),
        Course::Loop(side) | Course::Start(side) => {
            Some(format!("out={}, in={}, loop", degrees(side - LOOP_SPREAD), degrees(side + LOOP_SPREAD)))
        }
    }
}

/// The options that put a label where the scene has it. TikZ sets a corner of it, or the middle of a side, on the edge.
fn label_place(edge: &Edge) -> Vec<String> {
    let Edge { curve, area, .. } = edge;
    let is_on_right = |t: f64| curve.direction(t).cross(area.centre() - curve.at(t)) > 0.0;
    let miss = |t: f64| {
        let way = curve.direction(t) * if is_on_right(t) { -1.0 } else { 1.0 };
        let side = |part: f64| if part.abs() < NEARLY_LEVEL { 0.0 } else { part.signum() / 2.0 };
        let centre = curve.at(t) + Point::new(side(way.y) * area.width(), side(-way.x) * area.height());
        (centre - area.centre()).length()
    };
    let shares = (2..=98).map(|percent| f64::from(percent) / 100.0);
    let share = shares.min_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap_or(0.5);
    [(share != 0.5).then(|| format!("pos={share}")), is_on_right(share).then(|| "swap".into())]
        .into_iter()
        .flatten()
        .collect()
}

fn bracketed(options: Vec<String>) -> String {
    if options.is_empty() { String::new() } else { format!("[{}]", options.join(", ")) }
}

struct Writer {
    /// The colours that are used.
    colours: BTreeSet<Colour>,
    /// The name of each state's node, and its text.
    nodes: Vec<(String, String)>,
    /// The size that most states have.
    circle: f64,
}

impl Writer {
    fn new(scene: &Scene) -> Self {
        let states: Vec<_> = scene
            .shapes
            .iter()
            .filter_map(|shape| if let Shape::State(state) = shape { Some(state) } else { None })
            .collect();
        let texts: Vec<_> = states.iter().map(|state| state_name(&state.name)).collect();
        let node = |(state, text): (&&State, &String)| {
            // `q0` and `q_0` must not look the same, and two long names may be shortened to one.
            let is_unique = texts.iter().filter(|other| *other == text).count() == 1;
            let is_plain = is_unique && !state.name.is_empty() && state.name.bytes().all(|c| c.is_ascii_alphanumeric());
            let name = if is_plain { state.name.clone() } else { format!("state-{}", state.index) };
            (name, if is_unique { text.clone() } else { escaped(&state.name) })
        };
        let circle = states.iter().map(|state| state.area.height()).reduce(f64::min).unwrap_or(0.0);
        Self { colours: BTreeSet::new(), nodes: states.iter().zip(&texts).map(node).collect(), circle }
    }

    fn state(&mut self, state: &State) -> String {
        let State { area, outline, fill, .. } = *state;
        let mut options = vec!["state".to_owned()];
        if let Some((curve, _)) = state.start {
            let quarter = (degrees((curve.0[0] - curve.0[3]).angle()) / 90.0).round() as usize % 4;
            options.push(["initial right", "initial above", "initial", "initial below"][quarter].into());
        }
        options.extend(state.accepting.then(|| "accepting".into()));
        let [width, height] = [area.width(), area.height()].map(points);
        if width != height {
            options.push(format!("rounded rectangle, minimum width={width}, minimum height={height}"));
        } else if height != points(self.circle) {
            options.push(format!("minimum size={height}"));
        }
        if (outline, fill) != (INK, PAPER) {
            options.push(format!("draw={}, fill={}", self.paint(outline), self.paint(fill)));
        }
        let (name, text) = &self.nodes[state.index];
        format!(r"\node{} ({name}) at {} {{{text}}}", bracketed(options), pair(area.centre()))
    }

    fn edge(&mut self, edge: &Edge) -> String {
        let stroke = (edge.pen != Pen::new(INK, PLAIN_WIDTH)).then(|| self.stroke(edge.pen));
        let options = bracketed(course(edge).into_iter().chain(stroke).collect());
        let line = |(colour, line): &(Colour, String)| match *colour == edge.pen.colour {
            // After `\\`, a bracket or a star would be read as an option.
            true if line.starts_with(['[', '*']) => format!("{{{}}}", escaped(line)),
            true => escaped(line),
            false => format!(r"\textcolor{{{}}}{{{}}}", self.paint(*colour), escaped(line)),
        };
        let label = edge.lines.iter().map(line).collect::<Vec<_>>().join(r"\\ ");
        let [source, target] = [edge.source, edge.target].map(|state| &self.nodes[state].0);
        format!(r"\path ({source}) edge{options} node{} {{{label}}} ({target})", bracketed(label_place(edge)))
    }

    fn paint(&mut self, colour: Colour) -> String {
        self.colours.insert(colour);
        format!("ocn{}", colour.0)
    }

    fn stroke(&mut self, pen: Pen) -> String {
        let dashes = if pen.dashed { ", dashed" } else { "" };
        format!("{}, line width={}{dashes}", self.paint(pen.colour), points(0.8 * pen.width))
    }

    fn command(&mut self, shape: &Shape) -> String {
        match shape {
            Shape::State(state) => self.state(state),
            Shape::Edge(edge) => self.edge(edge),
            Shape::Line(from, to, pen) => format!(r"\draw[{}] {} -- {}", self.stroke(*pen), pair(*from), pair(*to)),
            Shape::Disc(at, radius, colour) => {
                format!(r"\fill[{}] {} circle[radius={}]", self.paint(*colour), pair(*at), points(*radius))
            }
            Shape::Band(area, colour) => {
                format!(r"\fill[{}] {} rectangle {}", self.paint(*colour), pair(area.low), pair(area.high))
            }
            Shape::Text(at, anchor, text, colour) => {
                let anchor = [", anchor=west", "", ", anchor=east"][*anchor as usize];
                format!(r"\node[ocn text, {}{anchor}] at {} {{{}}}", self.paint(*colour), pair(*at), escaped(text))
            }
        }
    }
}
