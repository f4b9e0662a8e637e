//! The decidable classes, the paper's constructions and the generators.

// These three are shared with the tests of the general engine, which use the rest of them.
#[allow(dead_code)]
#[path = "../general/case.rs"]
mod case;
#[allow(dead_code)]
#[path = "../general/compare.rs"]
mod compare;
#[path = "../general/edit.rs"]
mod edit;
#[path = "../general/forgery.rs"]
mod forgery;

mod agreement;
mod certificates;
mod classification;
mod errata;
mod families;
mod generators;
mod jumping;
mod lemmas;
mod limits;
mod samples;

use ocnet::{Answer, Certificate, Net, Options, Problem, Report, Verdict, formats};

/// A net from `.ocn` text with `;` between its lines.
fn net(text: &str) -> Net {
    formats::parse(&text.replace(';', "\n")).unwrap()
}

/// One thread, and no limit that depends on the machine.
fn options() -> Options {
    let mut options = Options::default();
    (options.timeout, options.work, options.threads) = (None, Some(2_000_000_000), Some(1));
    options
}

/// The least value, or `None` for `no`. For universality, a `yes` counts as 0.
#[track_caller]
fn value(verdict: &Verdict) -> Option<u128> {
    assert_eq!(verdict.stopped, None, "{}", verdict.to_json());
    (verdict.answer == Answer::Yes).then(|| verdict.least.unwrap_or(0))
}

/// All three questions, with a certificate that has been written, read and verified.
#[track_caller]
fn certified(problem: &Problem) -> Report {
    let mut options = options();
    options.certify = true;
    let report = ocnet::check(problem, &options).unwrap();
    let certificate = Certificate::from_json(&report.certificate.as_ref().unwrap().to_json()).unwrap();
    assert_eq!(ocnet::verify(problem, &certificate).unwrap().len(), 3, "{}", report.to_json());
    report
}

/// Whether the net is universal, its least counter and its least bound.
#[track_caller]
fn answers(report: &Report) -> (bool, Option<u128>, Option<u128>) {
    (value(&report.universal).is_some(), value(&report.min_counter), value(&report.min_bound))
}
