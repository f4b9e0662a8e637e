//! Shaping a net: from what a reader found to the plain net, and from that to what a format can hold.

pub mod draft;
mod epsilon;
pub mod scaffold;
pub mod unfold;
