//! Writing AT&T text.

use std::fmt::Write;

use ocnet_core::Net;

use super::{COUNTER, LETTERS, STATES};
use crate::Diagnostic;

/// Five columns leave no doubt about the layout. The net has its scaffold, so one initial state.
pub(crate) fn write(net: &Net, warnings: &mut Vec<Diagnostic>) -> String {
    let (mut text, start) = (String::new(), net.initial()[0]);
    for state in [start].into_iter().chain(net.states().filter(|&state| state != start)) {
        let source = STATES.escape(net.state_name(state));
        for step in net.moves_from(state) {
            let (target, label) =
                (STATES.escape(net.state_name(step.target)), LETTERS.escape(net.letter_name(step.letter)));
            let _ = writeln!(text, "{source}\t{target}\t{label}\t{label}\t{}", step.effect);
        }
        if net.is_accepting(state) {
            let _ = writeln!(text, "{source}");
        } else if net.moves_from(state).is_empty() {
            let _ = writeln!(text, "{source}\tInfinity");
        }
    }
    // OpenFst keeps a weight in a float with 24 bits of digits.
    if let Some(t) = net.transitions().find(|t| t.effect as f32 as i128 != i128::from(t.effect)) {
        let warning = Diagnostic::new(format!(
            "fstcompile rounds effects beyond 2^24, such as {:+}; the file has them exactly",
            t.effect
        ));
        warnings.push(warning.with_fix("compile with --arc_type=log64, which is exact up to 2^53"));
    }
    if net.counter() != 0 {
        let _ = writeln!(text, "{COUNTER}\t{}", net.counter());
        let message = format!(
            "the fst format has no initial counter, so it is the weight of a state `{COUNTER}`, which only ocnet heeds"
        );
        warnings.push(Diagnostic::new(message));
    }
    text
}
