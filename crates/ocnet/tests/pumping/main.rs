//! Pumping proofs, two-counter machines and the census, through the public interface.

mod census;
mod machines;
mod proofs;

use ocnet::{Answer, Error, Options, Problem, Verdict};

type Ask = fn(&Problem, &Options) -> Result<Verdict, Error>;

/// The verdict, once the checker has confirmed it.
fn confirmed(ask: Ask, problem: &Problem, mut options: Options) -> Verdict {
    (options.certify, options.threads) = (true, Some(1));
    (options.timeout, options.work) = (None, options.work.or(Some(PLENTY)));
    let verdict = ask(problem, &options).unwrap();
    assert_ne!(verdict.answer, Answer::Unknown);
    let certificate = verdict.certificate.as_ref().unwrap().to_json();
    ocnet::verify(problem, &ocnet::Certificate::from_json(&certificate).unwrap()).unwrap();
    verdict
}

/// Far more work than any question here needs. A fault then fails a test, and a slow machine does not.
const PLENTY: u64 = 60_000_000_000;
