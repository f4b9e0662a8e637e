//! Shaping a net: from what a reader found to the plain net, and from that to what a format can hold.

pub mod draft;
pub mod effect;
mod epsilon;
pub mod scaffold;
pub mod unfold;

use ocnet_core::{Net, Transition};

/// The transitions on `*` that a file must keep as such, because the net could be an environment.
pub fn open_wildcards(net: &Net) -> &[Transition] {
    if effect::has_effects(net) && net.capacity().is_none() { &[] } else { net.wildcards() }
}
