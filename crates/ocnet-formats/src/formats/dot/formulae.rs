//! Labels that are Boolean formulae, as Spot and LTLf2DFA write them, or MONA's columns of bits.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::label;
use super::read::Arc;
use crate::formats::mata::Labels;
use crate::formats::spellings::is_epsilon;
use crate::shape::draft::Draft;
use crate::text::{quoted, words};
use crate::{Diagnostic, Result};

/// Adds the transitions if the labels are formulae, and says whether they are.
pub(super) fn add(graph: &Graph<'_>, arcs: &[Arc<'_>], draft: &mut Draft<'_>) -> Result<bool> {
    let Some(first) = arcs.first() else { return Ok(false) };
    let is_spot =
        graph.setting("labelloc").is_some() && graph.nodes.iter().any(|(name, node)| name == "I" && node.invisible);
    let is_mona = graph.name == "MONA_DFA" && arcs.iter().all(|arc| columns(arc.label).is_some());
    if !(is_spot || is_mona || look_like_formulae(arcs, draft)?) {
        return Ok(false);
    }
    let (mut labels, mut known) = (Labels::default(), FxHashMap::default());
    for arc in arcs {
        draft.pace.step(1 + arc.label.len())?;
        if is_epsilon(arc.label) {
            draft.epsilons.push((arc.source, arc.target));
            continue;
        }
        if !known.contains_key(arc.label) {
            let formula = if is_mona { columns(arc.label) } else { formula(arc.label) };
            let unreadable = || {
                let message = format!("the labels are Boolean formulae, but {} is not one", quoted(arc.label));
                Diagnostic::at(arc.place, message).with_fix("mark acceptance on states, and name variables like `a1`")
            };
            let label = labels.add_text(&formula.ok_or_else(unreadable)?).map_err(|error| error.moved_to(arc.place))?;
            known.insert(arc.label, label);
        }
        draft.net.transition(arc.source, known[arc.label], 0, arc.target);
    }
    labels.split(&mut draft.net, draft.pace)?;
    draft.warn(if is_mona {
        Diagnostic::at(
            first.place,
            "the labels are read as MONA's columns of bits, with the variables a1, a2, … from the top",
        )
        .with_fix("mind that MONA's first letter only sets Boolean variables, and that its box states do not accept")
    } else {
        Diagnostic::at(first.place, "each label is read as a Boolean formula, and the words are finite")
            .with_fix("if they are letters, list them in the graph's `alphabet`")
    });
    Ok(true)
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `label` as Mata writes a formula, unless it has other characters than a formula can.
fn formula(label: &str) -> Option<String> {
    let text = label::lines(label).join(" | ").replace("&&", "&").replace("||", "|").replace(['~', '¬'], "!");
    let mut formula = String::new();
    for piece in text.replace('∧', "&").replace('∨', "|").split_inclusive(|c| !in_name(c)) {
        let name = piece.trim_end_matches(|c| !in_name(c));
        let operator = Some(&piece[name.len()..]).filter(|operator| " !&|()".contains(operator))?;
        let operand = match name {
            "1" | "True" | "TRUE" => "true",
            "0" | "False" | "FALSE" => "false",
            _ => name,
        };
        formula.extend([operand, operator]);
    }
    (!formula.is_empty()).then_some(formula)
}

/// `!a` may also be the sending of a message, and `a | b` a choice. So every label must be a
/// formula, and one must join with `&`, or negate while another has the variable itself or `true`.
fn look_like_formulae(arcs: &[Arc<'_>], draft: &Draft<'_>) -> Result<bool> {
    if !arcs.iter().any(|arc| arc.label.contains(['!', '~', '¬', '&', '∧'])) {
        return Ok(false);
    }
    let (mut trial, mut joins) = (Labels::default(), false);
    let (mut negated, mut plain) = (FxHashSet::default(), FxHashSet::default());
    for label in arcs.iter().map(|arc| arc.label).filter(|label| !is_epsilon(label)).collect::<FxHashSet<_>>() {
        draft.pace.step(1 + label.len())?;
        let Some(formula) = formula(label).filter(|formula| trial.add_text(formula).is_ok()) else { return Ok(false) };
        joins |= formula.contains(" & ") || formula.contains('&') && formula.contains('!') || formula.contains("!(");
        for literal in formula.replace(' ', "").split(['&', '|', '(', ')']) {
            let names = if literal.starts_with('!') { &mut negated } else { &mut plain };
            names.insert(literal.trim_start_matches('!').to_owned());
        }
    }
    Ok(joins || !negated.is_empty() && (plain.contains("true") || !negated.is_disjoint(&plain)))
}

/// The formula of MONA's label. It has a line for each variable and a column for each choice, with
/// `X` for either value. Spaces part the columns, and in the last line commas do.
fn columns(label: &str) -> Option<String> {
    let lines: Vec<_> = label::lines(label).iter().map(|line| line.replace(',', " ")).collect();
    let mut cubes = vec![Vec::new(); words(lines.first()?).count()];
    for (variable, line) in (1..).zip(&lines) {
        if words(line).count() != cubes.len() || cubes.is_empty() {
            return None;
        }
        for (cube, bit) in cubes.iter_mut().zip(words(line)) {
            cube.push(match bit {
                "0" => format!("!a{variable}"),
                "1" => format!("a{variable}"),
                "X" => format!("(a{variable}|true)"),
                _ => return None,
            });
        }
    }
    Some(cubes.iter().map(|cube| cube.join("&")).collect::<Vec<_>>().join("|"))
}
