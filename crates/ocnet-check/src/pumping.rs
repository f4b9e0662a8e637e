//! PLACEHOLDER

use ocnet_core::Problem;

use crate::{Checked, Refusal};

pub(crate) fn never(
    _: &Problem,
    _: ocnet_core::evidence::Parameter,
    _: &ocnet_core::evidence::pumping::PumpingProof,
) -> Checked {
    Err(Refusal("PLACEHOLDER".into()))
}
