//! Readers, writers and drawings for one-counter nets.
