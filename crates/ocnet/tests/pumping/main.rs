//! Pumping proofs, two-counter machines and the census, through the public interface.

mod census;
mod machines;
mod proofs;

use std::path::{Path, PathBuf};

use ocnet::{Answer, Error, Options, Problem, Verdict};

type Ask = fn(&Problem, &Options) -> Result<Verdict, Error>;

/// The verdict, once the checker has confirmed it.
fn confirmed(ask: Ask, problem: &Problem, mut options: Options) -> Verdict {
    (options.certify, options.threads) = (true, Some(1));
    let verdict = ask(problem, &options).unwrap();
    assert_ne!(verdict.answer, Answer::Unknown);
    let certificate = verdict.certificate.as_ref().unwrap().to_json();
    ocnet::verify(problem, &ocnet::Certificate::from_json(&certificate).unwrap()).unwrap();
    verdict
}

/// A file of the shared cases, if they are there.
fn shared(path: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/cases").join(path);
    if !path.exists() {
        eprintln!("skipped: there is no {}", path.display());
    }
    path.exists().then_some(path)
}
