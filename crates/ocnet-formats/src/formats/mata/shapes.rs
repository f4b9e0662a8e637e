//! Where a line's states and its label are. Mata parts names at operators and brackets, with or
//! without spaces, but files for other readers have names such as `(0,1)`.

use super::tokens::Token;

fn is(token: &Token<'_>, operator: char) -> bool {
    token.operator() == Some(operator)
}

/// `tokens` without the brackets around all of them.
fn unbracketed<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let opening = tokens.iter().take_while(|token| is(token, '(')).count();
    let closing = tokens.iter().rev().take_while(|token| is(token, ')')).count();
    let mut outer = opening.min(closing);
    let mut depth = opening;
    for token in &tokens[opening..tokens.len() - closing] {
        depth = (depth + usize::from(is(token, '('))).saturating_sub(usize::from(is(token, ')')));
        outer = outer.min(depth);
    }
    &tokens[outer..tokens.len() - outer]
}

/// The source, the label and the target of `q0 a q1`, `q0 a & q1`, `q0 (a & q1)` or `(q0) a (q1)`.
pub(super) fn transition<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(&'t Token<'a>, &'t [Token<'a>], &'t Token<'a>)> {
    let (source, rest) = match tokens {
        [open, source, close, rest @ ..] if is(open, '(') && is(close, ')') => (source, rest),
        _ => tokens.split_first()?,
    };
    let (label, target) = match unbracketed(rest) {
        [label @ .., open, target, close] if is(open, '(') && is(close, ')') => (label, target),
        [label @ .., target] => (label, target),
        [] => return None,
    };
    let label = match label {
        [label @ .., and] if is(and, '&') => label,
        _ => label,
    };
    (!label.is_empty()).then_some((source, label, target))
}

/// The names in `a`, `(a | b)` or `(a) (b)`, unless other operators join them.
pub(super) fn alternatives<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<Vec<&'t Token<'a>>> {
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        match token.operator() {
            None if token.constant().is_none() => {}
            Some('(') => depth += 1,
            Some(')') => depth = depth.checked_sub(1)?,
            Some('|') if 0 < index && index + 1 < tokens.len() && !is(&tokens[index - 1], '|') => {}
            _ => return None,
        }
    }
    let names: Vec<_> = tokens.iter().filter(|token| token.operator().is_none()).collect();
    (depth == 0 && !names.is_empty()).then_some(names)
}

/// A transition of an explicit automaton, with each letter that it reads.
pub(super) fn explicit<'t, 'a>(tokens: &'t [Token<'a>]) -> Option<(&'t Token<'a>, Vec<&'t Token<'a>>, &'t Token<'a>)> {
    let (source, label, target) = transition(tokens)?;
    let letters = alternatives(label)?;
    let is_choice = letters.len() == 1 + label.iter().filter(|token| is(token, '|')).count();
    (is_choice && source.operator().is_none() && target.operator().is_none()).then_some((source, letters, target))
}

/// Whether Mata would part `word`, and it is no tuple such as `(0,1)`.
pub(super) fn has_operators(word: &str) -> bool {
    !word.starts_with('"') && !word.contains(',') && word.contains(['(', ')', '|', '&', '∧', '∨'])
}
