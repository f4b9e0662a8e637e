#![no_main]

use ocnet::formats::parse;
use ocnet::{Answer, Certificate, Problem};
use ocnet_core::Start;
use ocnet_core::evidence::Proof;

fn assert_never(problem: &Problem, start: Start, wrong: Answer) {
    let mut options = ocnet_fuzz::quick();
    (options.counter, options.bound) = (Some(start.counter), start.bound);
    assert!(
        !ocnet::universal(problem, &options).is_ok_and(|verdict| verdict.answer == wrong),
        "a false claim is confirmed"
    );
}

// The input is a certificate, a net and optionally an environment, with `---` lines between them.
libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split("\n---\n");
    let certificate = match Certificate::from_json(parts.next().unwrap()) {
        Ok(certificate) => certificate,
        Err(error) => return ocnet_fuzz::assert_printable(&error.to_string()),
    };
    let problem = match (parts.next().map(parse), parts.next().map(parse)) {
        (Some(Ok(net)), Some(Ok(environment))) => Problem::assuming(net, environment).ok(),
        (Some(Ok(net)), _) => Some(Problem::new(net)),
        _ => None,
    };
    let Some(problem) = problem.filter(|problem| ocnet::verify(problem, &certificate).is_ok()) else { return };
    for proof in &certificate.proofs {
        match *proof {
            Proof::Universal { start, .. } => assert_never(&problem, start, Answer::No),
            Proof::NotUniversal { start, .. } => assert_never(&problem, start, Answer::Yes),
            Proof::AtMost { parameter, at_most, .. } => assert_never(&problem, parameter.at(at_most), Answer::No),
            Proof::NoValue { parameter, .. } => assert_never(&problem, parameter.at(40), Answer::Yes),
            Proof::Least { parameter, least, .. } => {
                assert_never(&problem, parameter.at(least), Answer::No);
                least
                    .checked_sub(1)
                    .into_iter()
                    .for_each(|below| assert_never(&problem, parameter.at(below), Answer::Yes));
            }
        }
    }
});
