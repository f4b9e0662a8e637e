//! PLACEHOLDER

use ocnet_core::Problem;

use crate::{Checked, Refusal};

pub(crate) fn holds(_: &Problem, _: ocnet_core::Start, _: &ocnet_core::evidence::one_letter::Universal) -> Checked {
    Err(Refusal("PLACEHOLDER".into()))
}

pub(crate) fn fails(_: &Problem, _: ocnet_core::Start, _: &ocnet_core::evidence::one_letter::Rejected) -> Checked {
    Err(Refusal("PLACEHOLDER".into()))
}

pub(crate) fn never(
    _: &Problem,
    _: ocnet_core::evidence::Parameter,
    _: &ocnet_core::evidence::one_letter::Uncovered,
) -> Checked {
    Err(Refusal("PLACEHOLDER".into()))
}
