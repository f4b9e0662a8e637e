//! Boolean formulae, in postfix order so that no nesting needs recursion.

use super::tokens::Token;
use crate::text::quoted;
use crate::{Diagnostic, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Variable(u32),
    Constant(bool),
    Not,
    And,
    Or,
}

/// Parses `tokens`, which are not empty. `!` binds tightest, then `&`, then `|`.
pub(super) fn parse(tokens: &[Token<'_>], variable: &mut dyn FnMut(&Token<'_>) -> Result<u32>) -> Result<Vec<Term>> {
    let (mut terms, mut waiting) = (Vec::new(), Vec::<(char, &str)>::new());
    let mut wants_operand = true;
    let release = |waiting: &mut Vec<(char, &str)>, terms: &mut Vec<Term>, operators: &str| {
        while let Some((operator, _)) = waiting.pop_if(|(operator, _)| operators.contains(*operator)) {
            terms.push(match operator {
                '!' => Term::Not,
                '&' => Term::And,
                _ => Term::Or,
            });
        }
    };
    let fix = "a formula joins variables, `\\true` and `\\false` by `!`, `&`, `|` and brackets";
    for token in tokens {
        match (token.operator(), wants_operand) {
            (Some(operator @ ('!' | '(')), true) => waiting.push((operator, token.place)),
            (None, true) => {
                let constant = token.constant().or_else(|| token.place.parse().ok());
                terms.push(
                    constant.map_or_else(|| variable(token).map(Term::Variable), |value| Ok(Term::Constant(value)))?,
                );
                wants_operand = false;
            }
            (Some(operator @ ('&' | '|')), false) => {
                release(&mut waiting, &mut terms, if operator == '&' { "!&" } else { "!&|" });
                waiting.push((operator, token.place));
                wants_operand = true;
            }
            (Some(')'), false) => {
                release(&mut waiting, &mut terms, "!&|");
                waiting
                    .pop()
                    .ok_or_else(|| Diagnostic::at(token.place, "this bracket closes nothing").with_fix(fix))?;
            }
            _ => {
                let wanted = if wants_operand { "a variable" } else { "`&` or `|`" };
                return Err(Diagnostic::at(token.place, format!("expected {wanted}, found {}", quoted(token.place)))
                    .with_fix(fix));
            }
        }
    }
    if wants_operand {
        return Err(
            Diagnostic::at(tokens.last().map_or("", |token| token.place), "the formula stops short").with_fix(fix)
        );
    }
    release(&mut waiting, &mut terms, "!&|");
    match waiting.pop() {
        Some((_, bracket)) => Err(Diagnostic::at(bracket, "this bracket is never closed").with_fix(fix)),
        None => Ok(terms),
    }
}

/// The values that a formula can be evaluated in.
pub(super) trait Algebra {
    type Value;
    type Error;

    fn variable(&mut self, variable: u32) -> Self::Value;
    fn constant(&mut self, value: bool) -> Self::Value;
    fn not(&mut self, value: Self::Value) -> std::result::Result<Self::Value, Self::Error>;
    /// The conjunction if `and`, and otherwise the disjunction.
    fn join(
        &mut self,
        and: bool,
        left: Self::Value,
        right: Self::Value,
    ) -> std::result::Result<Self::Value, Self::Error>;

    fn evaluate(&mut self, terms: &[Term]) -> std::result::Result<Self::Value, Self::Error> {
        let mut stack = Vec::new();
        let pop = |stack: &mut Vec<Self::Value>| stack.pop().expect("the parser gives every operator its operands");
        for &term in terms {
            let value = match term {
                Term::Variable(variable) => self.variable(variable),
                Term::Constant(value) => self.constant(value),
                Term::Not => self.not(pop(&mut stack))?,
                Term::And | Term::Or => self.join(term == Term::And, pop(&mut stack), pop(&mut stack))?,
            };
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }
}
