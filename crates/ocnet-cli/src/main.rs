//! The `ocn` command.

fn main() {}
