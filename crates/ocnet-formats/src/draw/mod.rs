//! Drawings of nets and of their runs. Use them through `ocnet::draw`.
//!
//! The diagram and the plot are each laid out as a scene of plain shapes, which SVG and TikZ then
//! spell. DOT leaves the layout to Graphviz.

mod arrows;
mod diagram;
mod dot;
mod geometry;
mod layout;
mod plot;
mod scale;
mod scene;
mod svg;
#[cfg(test)]
mod tests;
mod tex;
mod tikz;
mod trace;

use std::collections::BTreeSet;
use std::path::Path;
use std::str::FromStr;

use ocnet_core::{Net, Transition};

use crate::text::{printable, quoted};
use crate::{Diagnostic, Result, Written};
use arrows::Marks;
use geometry::Point;
use scene::{Anchor, INK, LINE, MUTED, Scene, width_of};
pub use trace::Trace;

/// The caption wraps at the width of the picture, but is given this much at least.
const NARROWEST_CAPTION: f64 = 560.0;
const WIDEST_CAPTION: f64 = 1000.0;

/// The language of a drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A finished picture.
    #[default]
    Svg,
    /// For Graphviz to lay out. It has no plot, and no limit on size.
    Dot,
    /// A LaTeX file that compiles alone and can be `\input`.
    Tikz,
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }
}

impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_ascii_lowercase().as_str() {
            "svg" => Ok(Self::Svg),
            "dot" | "gv" => Ok(Self::Dot),
            "tikz" | "tex" => Ok(Self::Tikz),
            kind @ ("png" | "pdf") => Err(needs_converter(kind)),
            _ => Err(Diagnostic::new(format!("{} is no format for drawings; choose svg, dot or tikz", quoted(name)))),
        }
    }
}

/// Either would need fonts, which the converters have.
fn needs_converter(kind: &str) -> Diagnostic {
    let zoom = if kind == "png" { " --zoom 2" } else { "" };
    let other = if kind == "png" { "open it in a browser" } else { "write picture.tex and run `pdflatex picture.tex`" };
    Diagnostic::new(format!("a {} is made from the SVG, in a second step", kind.to_uppercase())).with_fix(format!(
        "write picture.svg and run `rsvg-convert -f {kind}{zoom} -o picture.{kind} picture.svg` \
         (package librsvg2-bin on Debian, librsvg in Homebrew and conda), or {other}"
    ))
}

/// What a drawing holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Parts {
    /// The caption, the diagram of the net and, if there is a word, the plot of its runs.
    #[default]
    All,
    /// The diagram alone.
    Net,
    /// The plot alone.
    Plot,
}

/// What to show beside a net.
#[derive(Debug, Default)]
pub struct Figure {
    /// Paragraphs.
    pub caption: Vec<String>,
    /// The runs on a word.
    pub trace: Option<Trace>,
    /// Cycles to mark, in place of the transitions on which the runs die.
    pub cycles: BTreeSet<Transition>,
}

impl Figure {
    /// The drawing. If the net is too large for a diagram, a plot stands alone.
    pub fn draw(&self, net: &Net, format: Format, parts: Parts) -> Result<Written> {
        let (marks, mut warnings) = (self.marks(), Vec::new());
        let mut caption = if parts == Parts::All { self.caption.clone() } else { Vec::new() };
        let key = self.key(&marks).filter(|_| parts == Parts::All);
        if format == Format::Dot {
            if parts == Parts::Plot {
                return Err(Diagnostic::new("DOT cannot hold a plot").with_fix("choose svg or tikz"));
            }
            let lines: Vec<_> = caption.iter().chain(&key).flat_map(|text| wrapped(text, 700.0)).collect();
            return Ok(Written { text: dot::write(net, &marks, &lines), warnings });
        }
        let trace = self.trace.as_ref().filter(|_| parts != Parts::Net);
        let colours = trace.map(Trace::states).unwrap_or_default();
        let mut panels = Vec::new();
        match (parts != Parts::Plot).then(|| diagram::draw(net, &marks, &colours)) {
            Some(Ok(diagram)) => panels.push((diagram, key)),
            Some(Err(too_large)) if trace.is_none() => return Err(too_large),
            Some(Err(too_large)) => {
                caption.push("The net is too large to draw.".into());
                warnings.push(Diagnostic::new(format!("only the plot is drawn, because {}", too_large.message())));
            }
            None if trace.is_none() => return Err(Diagnostic::new("there are no runs on a word to plot")),
            None => {}
        }
        panels.extend(trace.map(|trace| plot::draw(net, trace, &colours)));
        let scene = compose(&caption, panels);
        Ok(Written { text: if format == Format::Svg { svg::write(&scene) } else { tikz::write(&scene)? }, warnings })
    }

    fn marks(&self) -> Marks {
        let mut marks = self.trace.as_ref().map(|trace| trace.marks.clone()).unwrap_or_default();
        if !self.cycles.is_empty() {
            marks.fatal.clone_from(&self.cycles);
        }
        marks
    }

    fn key(&self, marks: &Marks) -> Option<String> {
        let taken = match &self.trace {
            Some(trace) if !trace.accepting_run.is_empty() => "Bold: an accepting run.",
            _ => "Bold: the transitions that runs take.",
        };
        let fatal = match self.cycles.is_empty() {
            true => "Red: the transitions on which runs die.",
            false => "Red: cycles that no run can keep to for long.",
        };
        let entries = [(!marks.taken.is_subset(&marks.fatal)).then_some(taken), marks.fatal.first().map(|_| fatal)];
        Some(entries.into_iter().flatten().collect::<Vec<_>>().join(" ")).filter(|key| !key.is_empty())
    }
}

/// The caption above the panels, each with its note below it.
fn compose(caption: &[String], panels: Vec<(Scene, Option<String>)>) -> Scene {
    let widest = panels.iter().map(|(panel, _)| panel.bounds().width()).fold(0.0, f64::max);
    let measure = widest.clamp(NARROWEST_CAPTION, WIDEST_CAPTION);
    let paragraphs = |texts: &[String], colour| {
        let mut scene = Scene::default();
        for (row, line) in texts.iter().flat_map(|text| wrapped(text, measure)).enumerate() {
            scene.text(Point::new(0.0, row as f64 * (LINE + 2.0)), Anchor::Start, line, colour);
        }
        scene
    };
    let mut whole = paragraphs(caption, INK);
    let indent = |panel: &Scene| (widest - panel.bounds().width()) / 2.0;
    for (panel, note) in panels {
        whole.append(indent(&panel), 20.0, panel);
        whole.append(0.0, 10.0, paragraphs(note.as_slice(), MUTED));
    }
    whole.framed(14.0)
}

fn wrapped(text: &str, measure: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in printable(text).split(' ').map(|word| arrows::shortened(word, 60)) {
        match lines.last_mut() {
            Some(line) if width_of(line) + width_of(" ") + width_of(&word) <= measure => line.extend([" ", &word]),
            _ => lines.push(word),
        }
    }
    lines
}
