//! PLACEHOLDER

use ocnet_core::Problem;

use crate::{Checked, Refusal};

pub(crate) fn holds(_: &Problem, _: ocnet_core::Start, _: &ocnet_core::evidence::antichain::Antichain) -> Checked {
    Err(Refusal("PLACEHOLDER".into()))
}
