//! Questions that cannot be asked.

use ocnet_core::MAX_COUNTER;

use crate::options::Method;

/// Why a question has no verdict. Reaching a limit is not an error: it gives `unknown`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The forced method does not cover this net or question.
    #[error("the method {method} does not apply: {why}; leave the method at auto")]
    #[non_exhaustive]
    OutsideClass {
        /// The method that was forced.
        method: Method,
        /// What it lacks.
        why: String,
    },
    /// A counter or bound is above [`MAX_COUNTER`].
    #[error("{0} is too large: a counter or bound may be at most {MAX_COUNTER}")]
    TooLarge(u128),
    /// An argument makes no sense for this question.
    #[error("{0}")]
    Argument(String),
    /// An answer failed its own check, so it is withheld. This is a fault in ocnet.
    #[error("internal fault, please report it with the net: {0}")]
    Internal(String),
}
