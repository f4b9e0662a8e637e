//! A name such as `a1 & !a2`, read as values for Boolean variables.

use super::{is_variable, variable_order};

/// The name of the one class of a net with no variables.
pub(super) const NO_LITERALS: &str = r"\true";

/// A conjunction of literals that can hold. They are in [`variable_order`], with each variable once.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Assignment<'a>(pub Vec<(&'a str, bool)>);

impl<'a> Assignment<'a> {
    /// The order of the literals, spaces and brackets make no difference.
    pub fn parse(name: &'a str) -> Option<Self> {
        if name.trim() == NO_LITERALS {
            return Some(Self(Vec::new()));
        }
        let mut literals = name.split(['&', '∧']).map(literal).collect::<Option<Vec<_>>>()?;
        literals.sort_unstable_by_key(|&(variable, value)| (variable_order(variable), value));
        literals.dedup();
        let contradicts_itself = literals.windows(2).any(|pair| pair[0].0 == pair[1].0);
        (!contradicts_itself).then_some(Self(literals))
    }

    pub fn value(&self, variable: &str) -> Option<bool> {
        let place = self.0.binary_search_by_key(&variable_order(variable), |&(own, _)| variable_order(own));
        place.ok().map(|place| self.0[place].1)
    }
}

fn literal(text: &str) -> Option<(&str, bool)> {
    let text = text.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
    let text = text.trim_end_matches(|c: char| c == ')' || c.is_whitespace());
    let negated = text.strip_prefix(['!', '¬']).map(str::trim_start);
    let variable = negated.unwrap_or(text);
    is_variable(variable).then_some((variable, negated.is_none()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn order_spaces_and_brackets_make_no_difference() {
        for name in ["a2&!a10", "!a10 & a2", " ( a2 ) & (! a10) ", "a2 ∧ ¬a10", "a2&!a10&a2"] {
            assert_eq!(Assignment::parse(name), Some(Assignment(vec![("a2", true), ("a10", false)])), "{name}");
        }
    }

    #[test]
    fn any_other_formula_is_no_assignment() {
        for name in ["", "a1&", "a1|a2", "!(a1&a2)", "a1&!a1", "a1 a2", "!!a1", "a1&\\true"] {
            assert_eq!(Assignment::parse(name), None, "{name}");
        }
    }
}
