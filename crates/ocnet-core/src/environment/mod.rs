//! The words that count: automata, contracts, patterns, and things that never happen.
//!
//! The solvers and the checker both start from what is built here, so it is trusted code.

mod compile;
mod condition;
mod expression;
mod product;

pub(crate) use condition::Condition;
pub use condition::Standing;
pub use product::{Product, Situation, allows_all_of, weight};

use crate::Net;

/// What is wrong with an expression, where, and how to mend it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}, at column {column} of the expression; {fix}")]
#[non_exhaustive]
pub struct ExpressionError {
    /// The expression.
    pub expression: String,
    /// The place of the mistake, in characters from 1.
    pub column: usize,
    /// The mistake.
    pub cause: String,
    /// What to do about it.
    pub fix: String,
}

/// The automaton of the expression `text`, over the letters of `net`.
pub fn automaton_of(text: &str, net: &Net) -> Result<Net, ExpressionError> {
    let error = |column, cause, fix| ExpressionError { expression: text.to_owned(), column, cause, fix };
    let parsed = expression::parse(text, net).map_err(|mistake| error(mistake.column, mistake.cause, mistake.fix))?;
    compile::compile(&parsed, net).ok_or_else(|| {
        let cause = format!("building its automaton takes more than the limit of {} steps", compile::MOST_STEPS);
        error(1, cause, "use smaller counts, and write `a{0,n}` for `(a?){n}`".into())
    })
}
