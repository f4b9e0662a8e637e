//! The checker by itself. These tests need no solver, so mutation testing can run them in a moment.

mod corpus;
mod forgeries;
mod notation;
mod pumping;
