//! The readers and writers.

mod alphabets;
mod bits;
mod conventions;
mod dialects;
mod dot;
mod epsilon;
mod files;
mod limits;
mod ocn;
mod quick;
mod round_trip;
mod slips;
mod stores;
mod variants;

use std::collections::BTreeSet;

use ocnet_core::{Letter, Net, Start, Word, replay};
use ocnet_formats::{Diagnostic, Format, Loaded, ReadOptions, read};

fn read_as(text: impl AsRef<[u8]>, format: Format) -> Result<Loaded, Diagnostic> {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    read(text.as_ref(), Some("file"), &options)
}

/// All of a net but the order of its names.
fn content(net: &Net) -> BTreeSet<String> {
    let (state, letter) = (|q| net.state_name(q), |a| net.letter_name(a));
    let states = net.states().map(|q| format!("{:?} {} {}", state(q), net.initial().contains(&q), net.is_accepting(q)));
    let moves = net
        .transitions()
        .map(|t| format!("{:?}", (state(t.source), letter(t.letter), t.effect, t.refill, state(t.target))));
    states
        .chain(moves)
        .chain(net.letters().map(|a| format!("{:?}", letter(a))))
        .chain([format!("{:?}", (net.counter(), net.starts_full(), net.capacity()))])
        .collect()
}

/// Asserts that `text`, in whichever format it appears to be, is the net that `ocn` describes.
#[track_caller]
fn assert_reads(text: &str, ocn: &str) -> Vec<Diagnostic> {
    let loaded = read(text.as_bytes(), None, &ReadOptions::default()).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(content(&loaded.net), content(&read_as(ocn, Format::Ocn).unwrap().net), "{text}");
    loaded.warnings
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) -> Diagnostic {
    let error = read(text.as_bytes(), Some("file"), &ReadOptions::default()).map(|loaded| loaded.net).unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
    error
}

#[track_caller]
fn assert_warns(warnings: &[Diagnostic], cause: &str) {
    assert!(warnings.iter().any(|warning| warning.to_string().contains(cause)), "{warnings:?}");
}

fn accepts(net: &Net, word: &[Letter], bound: Option<u128>) -> bool {
    let word: Word<Letter> = word.iter().copied().collect();
    replay::accepts(net, &word, Some(Start::new(net.counter(), bound).into()), &mut |_| true).unwrap()
}
