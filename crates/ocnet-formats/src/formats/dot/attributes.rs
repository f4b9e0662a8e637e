//! The attributes of nodes and edges that matter to an automaton.

use std::rc::Rc;

use super::tokens::Token;

/// Keys in lower case, each with its last value.
pub(super) type Settings<'a> = Vec<(String, Rc<Token<'a>>)>;

/// Others are dropped as they are read, so that a list of settings stays short.
#[rustfmt::skip]
pub(super) const KEYS: [&str; 24] = [
    "shape", "peripheries", "style", "label", "xlabel", "headlabel", "taillabel", "dir", "key",
    "root", "initial", "is_start", "is_initial", "start", "accepting", "final", "is_final", "is_accepting",
    "counter", "capacity", "alphabet", "abridged", "vcsn_context", "labelloc",
];

/// Adds `newer` to `settings`, in place of what has the same keys.
pub(super) fn update<'a>(settings: &mut Settings<'a>, newer: Settings<'a>) {
    for (key, value) in newer.into_iter().filter(|(key, _)| KEYS.contains(&key.as_str())) {
        settings.retain(|(earlier, _)| *earlier != key);
        settings.push((key, value));
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Single,
    Double,
    /// A point, or no outline.
    Slight,
}

/// Where an edge has its arrowheads.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Back,
    Both,
    Neither,
}

#[derive(Clone, Default)]
pub(super) struct Attributes<'a> {
    pub shape: Shape,
    peripheries: Option<u32>,
    pub invisible: bool,
    pub bold: bool,
    /// By an attribute such as `root=true`, and by a style of TikZ such as `initial`.
    initial: [bool; 2],
    accepting: [bool; 2],
    pub direction: Direction,
    pub label: Option<Rc<Token<'a>>>,
    /// A label beside the edge, or at one of its ends.
    pub outer_label: Option<Rc<Token<'a>>>,
}

impl<'a> Attributes<'a> {
    pub fn set(&mut self, settings: &Settings<'a>) {
        for (key, token) in settings {
            let value = || token.value.to_ascii_lowercase();
            let is_true = || ["true", "yes", "1"].contains(&value().as_str());
            match key.as_str() {
                "shape" => {
                    self.shape = match value().as_str() {
                        "point" | "none" | "plain" | "plaintext" => Shape::Slight,
                        other if other.starts_with("double") => Shape::Double,
                        _ => Shape::Single,
                    }
                }
                "peripheries" => self.peripheries = token.value.parse().ok(),
                "style" => {
                    let styles = value();
                    (self.invisible, self.bold) = (styles.contains("invis"), styles.contains("bold"));
                    (self.initial[1], self.accepting[1]) = (styles.contains("initial"), styles.contains("accepting"));
                }
                "root" | "initial" | "is_start" | "is_initial" | "start" => self.initial[0] = is_true(),
                "accepting" | "final" | "is_final" | "is_accepting" => self.accepting[0] = is_true(),
                "dir" => {
                    self.direction = match value().as_str() {
                        "back" => Direction::Back,
                        "both" => Direction::Both,
                        "none" => Direction::Neither,
                        _ => Direction::Forward,
                    }
                }
                "label" => self.label = Some(token.clone()),
                "xlabel" | "headlabel" | "taillabel" => self.outer_label = Some(token.clone()),
                _ => {}
            }
        }
    }

    pub fn is_initial(&self) -> bool {
        self.initial.contains(&true)
    }

    pub fn is_accepting(&self) -> bool {
        self.accepting.contains(&true) || self.peripheries.map_or(self.shape == Shape::Double, |outlines| outlines >= 2)
    }
}
