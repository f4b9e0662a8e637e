//! The lines and columns of AT&T text.
//!
//! OpenFst parts columns by any run of tabs and spaces. Foma and HFST part them by one tab, so that
//! a label may be empty or have spaces.

use super::is_number;
use crate::text::{MINUS_SIGNS, is_space, same_name, split_line, trim, words};
use crate::{Diagnostic, Result};

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub line: &'a str,
    pub columns: [&'a str; 5],
    /// The number of columns, up to six.
    pub width: usize,
}

/// HFST's line between two automata.
pub(super) fn is_separator(line: &str) -> bool {
    line == "--"
}

pub(super) fn is_weight(word: &str) -> bool {
    word.replace(MINUS_SIGNS, "-").parse::<f64>().is_ok()
}

/// The lines that are neither blank nor comments, with the spaces at their ends.
fn content(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    let all = std::iter::from_fn(move || {
        let (line, rest) = (!text.is_empty()).then(|| split_line(text))?;
        text = rest;
        Some(line.trim_start_matches(is_space))
    });
    all.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The automaton that `wanted` numbers from 1, or the only one.
pub(super) fn section(text: &str, wanted: Option<usize>) -> Result<&str> {
    let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    let separators: Vec<_> = content(text).filter(|line| is_separator(trim(line))).collect();
    let starts = [0].into_iter().chain(separators.iter().map(|line| offset(line) + line.len()));
    let ends = separators.iter().map(|line| offset(line)).chain([text.len()]);
    let mut sections: Vec<_> = starts.zip(ends).map(|(start, end)| &text[start..end]).collect();
    sections.pop_if(|last| !separators.is_empty() && content(last).next().is_none());
    match wanted {
        None if sections.len() > 1 => {
            Err(Diagnostic::at(separators[0], "the file holds several automata")
                .with_fix("choose one, as in --section 1"))
        }
        _ => {
            let number = wanted.unwrap_or(1);
            let found = number.checked_sub(1).and_then(|index| sections.get(index));
            found.copied().ok_or_else(|| Diagnostic::new(format!("the file has no automaton number {number}")))
        }
    }
}

fn split<'a>(line: &'a str, mut parts: impl Iterator<Item = &'a str>) -> Row<'a> {
    let found = [(); 5].map(|()| parts.next());
    let width = found.iter().flatten().count() + parts.take(1).count();
    Row { line: trim(line), columns: found.map(|column| column.unwrap_or("")), width }
}

fn by_tabs(line: &str) -> Row<'_> {
    split(line, line.split('\t'))
}

/// The arc whose label is empty or has spaces, if single tabs show that `line` is one.
fn with_blank_label(line: &str, tabs: Tabs) -> Option<Row<'_>> {
    let mut row = by_tabs(line);
    // Spaces at the end of the line are no part of its last column, unless that is a space itself.
    let last = &mut row.columns[row.width.min(5) - 1];
    *last = Some(last.trim_end_matches(' ')).filter(|text| !text.is_empty()).or(last.get(..1)).unwrap_or("");
    let [source, target, label, fourth, fifth] = row.columns;
    let has_ends = [source, target].iter().all(|state| !state.is_empty() && !state.contains(is_space));
    let is_arc = match row.width {
        _ if !has_ends || !(label.is_empty() || label.contains(' ')) => false,
        3 => label == " ",
        4 if label == fourth => !label.is_empty() || !tabs.pads,
        4 => is_weight(fourth) && (label == " " || label.is_empty() && tabs.has_weighted_acceptor),
        5 => label == fourth && (is_weight(trim(fifth)) || fifth.is_empty() && !label.is_empty()),
        _ => false,
    };
    row.columns[4] = trim(fifth);
    is_arc.then_some(row)
}

/// What a whole file shows about its use of tabs.
#[derive(Clone, Copy, Default)]
struct Tabs {
    /// All lines have as many, as a spreadsheet saves them. So empty columns at the end are padding.
    pads: bool,
    /// A line has a label and a weight between single tabs. So two tabs before a number are no alignment.
    has_weighted_acceptor: bool,
}

pub(super) fn rows(text: &str) -> impl Iterator<Item = Row<'_>> + Clone {
    let may_have_blank_labels = text.contains("\t\t") || text.contains('\t') && text.contains(' ');
    let tabs = may_have_blank_labels.then(|| {
        let mut rows = content(text).map(by_tabs);
        let width = rows.clone().next().map(|row| row.width);
        let pads = rows.clone().all(|row| Some(row.width) == width);
        let is_weighted = |Row { columns: [_, target, label, weight, _], width, .. }: Row<'_>| {
            width == 4 && !target.is_empty() && !label.is_empty() && label != weight && is_weight(weight)
        };
        Tabs { pads, has_weighted_acceptor: rows.any(is_weighted) }
    });
    content(text)
        .map(move |line| tabs.and_then(|tabs| with_blank_label(line, tabs)).unwrap_or_else(|| split(line, words(line))))
}

/// Whether the first lines of a file with no telling name look like AT&T text.
pub(crate) fn resembles<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> bool {
    let mut rows = lines.flat_map(rows);
    rows.clone().next().is_some_and(|row| is_number(row.columns[0]))
        || rows.any(|row| row.width == 5 && same_name(row.columns[2], row.columns[3]))
}
