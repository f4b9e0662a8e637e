//! The drawings of OpenFst's `fstdraw`: a label is `letter/weight` or `input:output/weight`.

use super::graph::Graph;
use super::read::Arc;
use crate::formats::fst;
use crate::shape::draft::Draft;
use crate::{Diagnostic, Result};

/// It labels each node with its name and its final weight, and makes the initial one bold.
pub(super) fn wrote(graph: &Graph<'_>) -> bool {
    graph.name == "FST"
        && graph.nodes.iter().all(|(_, node)| node.label.is_some())
        && graph.nodes.iter().filter(|(_, node)| node.bold).count() == 1
}

/// What stands before the weight, and the weight, which is left out if it is 0.
fn split_weight(label: &str) -> (&str, &str) {
    let is_weight = |&(before, weight): &(&str, &str)| !before.is_empty() && weight.parse::<f64>().is_ok();
    label.rsplit_once('/').filter(is_weight).unwrap_or((label, ""))
}

/// The two sides of `input:output`. A letter may have a colon too.
fn sides(label: &str) -> Option<(&str, &str)> {
    let halves = label.split_at_checked(label.len() / 2).filter(|(input, rest)| rest.strip_prefix(':') == Some(input));
    halves.map(|(input, _)| (input, input)).or_else(|| label.split_once(':'))
}

pub(super) fn add(graph: &Graph<'_>, arcs: &[Arc<'_>], draft: &mut Draft<'_>) -> Result {
    for label in graph.nodes.iter().filter(|(_, node)| node.is_accepting()).filter_map(|(_, node)| node.label.as_ref())
    {
        fst::is_final(split_weight(&label.value).1, label.place, draft)?;
    }
    let is_transducer = arcs.iter().all(|arc| sides(split_weight(arc.label).0).is_some());
    let parts = |label| {
        let (label, weight) = split_weight(label);
        (sides(label).filter(|_| is_transducer).unwrap_or((label, label)), weight)
    };
    let labels = fst::Labels::new(arcs.iter().map(|arc| parts(arc.label).0.0));
    for arc in arcs {
        draft.pace.step(1)?;
        let ((input, output), weight) = parts(arc.label);
        if weight.contains('e') {
            let warning = Diagnostic::at(arc.place, "fstdraw has rounded this weight to a few digits");
            draft.warn(warning.with_fix("give the output of fstprint"));
        }
        let parts = fst::Arc { source: arc.source, target: arc.target, input, output, weight };
        labels.add(&parts, Some(arc.place), draft)?;
    }
    Ok(())
}
