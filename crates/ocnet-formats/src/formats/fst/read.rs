//! Reading one automaton of AT&T text.

use rustc_hash::FxHashMap;

use super::arcs::{Arc, Labels, is_final};
use super::rows::{Row, is_weight, rows, section};
use super::{COUNTER, STATES, is_number};
use crate::shape::draft::Draft;
use crate::text::{self, same_name};
use crate::{Columns, Diagnostic, Result};

const SHAPE: &str = "write an arc as `source target label weight`, and a final state alone on its line";

/// Three columns prove an acceptor, and five a transducer. Four can be either.
fn layout<'a>(rows: impl Iterator<Item = Row<'a>> + Clone, draft: &mut Draft<'_>) -> Result<Columns> {
    let of_width = |wanted| rows.clone().filter(move |row| row.width == wanted);
    if let Some(Row { line, .. }) = of_width(6).next() {
        return Err(Diagnostic::at(line, "this line has more than five columns").with_fix(SHAPE));
    }
    match (of_width(3).next(), of_width(5).next(), draft.options.columns) {
        (Some(Row { line, .. }), Some(_), _) => {
            Err(Diagnostic::at(line, "this arc has one label, and others have two")
                .with_fix("use one layout throughout"))
        }
        (Some(Row { line, .. }), _, Some(Columns::Transducer))
        | (_, Some(Row { line, .. }), Some(Columns::Acceptor)) => {
            Err(Diagnostic::at(line, "this line does not fit the layout asked for")
                .with_fix("leave out --acceptor and --transducer"))
        }
        (_, _, Some(columns)) => Ok(columns),
        (Some(_), ..) => Ok(Columns::Acceptor),
        (_, Some(_), _) => Ok(Columns::Transducer),
        (None, None, None) => {
            let Some(Row { line, .. }) = of_width(4).next() else { return Ok(Columns::Acceptor) };
            if of_width(4).all(|Row { columns: row, .. }| same_name(row[2], row[3])) {
                if !of_width(4).all(|row| is_weight(row.columns[3])) {
                    return Ok(Columns::Transducer);
                }
                let message = "the last two of four columns always agree, so they are read as one label with no weight";
                draft.warn(
                    Diagnostic::at(line, message)
                        .with_fix("pass --acceptor if the last is a weight, or --transducer if not"),
                );
                return Ok(Columns::Transducer);
            }
            if !of_width(4).any(|Row { columns: row, .. }| is_weight(row[3])) {
                return Ok(Columns::Transducer);
            }
            if of_width(4).all(|Row { columns: row, .. }| is_number(row[2]) && is_number(row[3])) {
                let message =
                    "the last of four columns is read as a weight, but it could be a transducer's output label";
                draft.warn(Diagnostic::at(line, message).with_fix("pass --acceptor if it is a weight"));
            }
            Ok(Columns::Acceptor)
        }
    }
}

pub(crate) fn read(text: &str, draft: &mut Draft<'_>) -> Result {
    let rows = rows(section(text, draft.options.section)?);
    let has_outputs = layout(rows.clone(), draft)? == Columns::Transducer;
    let labels = Labels::new(rows.clone().filter(|row| row.width > 2).map(|row| row.columns[2]));
    // A later line about a state overrides an earlier one.
    let mut finals = FxHashMap::default();
    for Row { columns: [source, second, input, fourth, fifth], width, .. } in rows {
        draft.pace.step(1)?;
        if source == COUNTER && width == 2 {
            draft.net.counter(text::counter(second)?);
            continue;
        }
        let source = draft.net.state(&STATES.unescape(source));
        if draft.initial.is_empty() {
            draft.initial.push(source);
        }
        if width <= 2 {
            finals.insert(source, is_final(second, second, draft)?);
            continue;
        }
        let target = draft.net.state(&STATES.unescape(second));
        let (output, weight) = if has_outputs { (fourth, fifth) } else { (input, fourth) };
        labels.add(&Arc { source, target, input, output, weight }, None, draft)?;
    }
    draft.accepting.extend(finals.into_iter().filter(|&(_, is_final)| is_final).map(|(state, _)| state));
    draft.require_initial("add an arc")
}
