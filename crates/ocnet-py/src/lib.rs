//! `ocnet._native`. The Python package checks arguments and wraps results, which cross over as JSON.

mod assumptions;
mod draw;
mod errors;
mod generate;
mod logs;
mod net;
mod options;
mod paper;
mod questions;
mod sweeps;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::draw::draw;
    #[pymodule_export]
    use crate::generate::{minsky, prime_cycles, random};
    #[pymodule_export]
    use crate::net::{Net, read_text, save_text};
    #[pymodule_export]
    use crate::paper::{execute, of_net, of_path, through, trim, uncovered};
    #[pymodule_export]
    use crate::questions::{accepts, ask, check_certificate, describe, verify};
    #[pymodule_export]
    use crate::sweeps::{Census, Lines, Stop, answer, cores};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_COUNTER: u128 = ocnet::MAX_COUNTER;
}
