//! A scene as a TikZ picture that needs no TikZ library.

use std::collections::BTreeSet;

use super::geometry::Point;
use super::scene::{Colour, INK, Pen, Scene, Shape, rounded};
use super::tex::escaped;
use crate::{Diagnostic, Result};

/// The points in a pixel, which makes the text 9 pt.
const SCALE: f64 = 0.7;
/// No length in TeX reaches 16,384 pt, and TikZ adds some up.
const LARGEST: f64 = 8000.0;
/// The points of curves that fit in the memory of pdflatex.
const MOST_POINTS: usize = 50_000;

pub(super) fn write(scene: &Scene) -> Result<String> {
    let corner = scene.shapes[0].bounds().high;
    let [width, height] = [corner.x, corner.y].map(|length| (length * SCALE).ceil());
    let points = |shape: &Shape| if let Shape::Arrow(curve, _) = shape { curve.len() } else { 3 };
    if width.max(height) > LARGEST || scene.shapes.iter().map(points).sum::<usize>() > MOST_POINTS {
        return Err(Diagnostic::new("the picture is too large for TeX").with_fix("choose svg or dot"));
    }
    // The sheet is left out: a page has its own.
    let mut writer = Writer::default();
    let body: String = scene.shapes[1..].iter().map(|shape| format!("  {};\n", writer.command(shape))).collect();
    let define = |Colour(name, rgb): &Colour| format!("  \\definecolor{{ocn{name}}}{{HTML}}{{{rgb:06X}}}\n");
    let (colours, corner) = (writer.colours.iter().map(define).collect::<String>(), pair(corner));
    Ok(format!(
        r"% Compile this file alone, or \input it in a document that has \usepackage{{tikz}}.
\expandafter\ifx\csname @nodocument\endcsname\relax \def\ocnEnd{{}}\else
  \documentclass{{article}}\usepackage{{tikz}}\usepackage[papersize={{{width}pt,{height}pt}},margin=0pt]{{geometry}}
  \pagestyle{{empty}}\def\ocnEnd{{\end{{document}}}}\begin{{document}}\noindent
\fi
\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, >=stealth, line cap=round,
    every node/.style={{inner sep=0pt, font=\fontsize{{9}}{{11}}\selectfont, text height=1.6ex, text depth=.3ex}},
    ocn state/.style={{draw, line width=.7pt}}, ocn accepting/.style={{double distance=1.4pt}}]
{colours}  \useasboundingbox (0,0) rectangle {corner};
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

/// Notes the colours that are used.
#[derive(Default)]
struct Writer {
    colours: BTreeSet<Colour>,
}

impl Writer {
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
            Shape::State { area, accepting, outline, fill, name, .. } => {
                let (area, kind) = if *accepting { (area.grown(-1.5), ", ocn accepting") } else { (*area, "") };
                let [width, height, radius] = [area.width(), area.height(), area.height() / 2.0].map(points);
                let form = match width == height {
                    true => format!("circle, minimum size={width}"),
                    false => format!("rounded corners={radius}, minimum width={width}, minimum height={height}"),
                };
                let [outline, fill, ink] = [*outline, *fill, INK].map(|colour| self.paint(colour));
                let (at, name) = (pair(area.centre()), escaped(name));
                format!(r"\node[ocn state{kind}, {form}, draw={outline}, fill={fill}, text={ink}] at {at} {{{name}}}")
            }
            Shape::Arrow(curve, pen) => {
                let piece = |p: &[Point]| format!(" .. controls {} and {} .. {}", pair(p[0]), pair(p[1]), pair(p[2]));
                let pieces: Vec<_> = curve[1..].chunks(3).map(piece).collect();
                format!(r"\draw[->, {}] {}{}", self.stroke(*pen), pair(curve[0]), pieces.join("\n   "))
            }
            Shape::Line(from, to, pen) => format!(r"\draw[{}] {} -- {}", self.stroke(*pen), pair(*from), pair(*to)),
            Shape::Disc(at, radius, colour) => {
                format!(r"\fill[{}] {} circle[radius={}]", self.paint(*colour), pair(*at), points(*radius))
            }
            Shape::Band(area, colour) => {
                format!(r"\fill[{}] {} rectangle {}", self.paint(*colour), pair(area.low), pair(area.high))
            }
            Shape::Text(at, anchor, text, colour) => {
                let anchor = [", anchor=west", "", ", anchor=east"][*anchor as usize];
                format!(r"\node[{}{anchor}] at {} {{{}}}", self.paint(*colour), pair(*at), escaped(text))
            }
        }
    }
}
