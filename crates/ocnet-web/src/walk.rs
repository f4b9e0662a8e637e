//! The runs on a beginning of a word. A controller is a net, so a game against one is such a walk too.

use ocnet::draw::Picture;
use ocnet::formats::spelled;
use ocnet::{BigUint, Letter, Net, StateId, Word, text};
use ocnet_core::{Setting, replay};
use serde::{Deserialize, Serialize};

use crate::form::{Form, Note, Outcome};

/// The runs and the letters that the page lists. Other letters can still be typed.
const MOST_LISTED: usize = 256;
/// The work for following the runs: a few seconds.
const WORK: u64 = 3_000_000_000;

#[derive(Deserialize)]
pub struct Step {
    word: String,
    /// The number of letters read. `None` is the whole word.
    read: Option<String>,
    /// A letter that takes the place of the rest of the word.
    then: Option<usize>,
}

#[derive(Serialize)]
pub struct Walked {
    word: String,
    read: String,
    length: String,
    text: String,
    runs: Vec<Run>,
    letters: Vec<Offer>,
    moves: Vec<String>,
    svg: Option<String>,
}

#[derive(Serialize)]
struct Run {
    index: usize,
    state: String,
    counter: String,
}

#[derive(Serialize)]
struct Offer {
    name: String,
    is_offered: bool,
}

pub fn walk(form: &Form, step: &Step) -> Outcome<Walked> {
    let (problem, options) = (form.problem()?, form.options()?);
    let net = problem.net();
    let mut word = Word::parse_for(&step.word, net).map_err(Note::error)?;
    let mut read = step.read.as_ref().and_then(|read| read.parse().ok()).unwrap_or(word.len()).min(word.len());
    if let Some(letter) = step.then.and_then(|index| net.letters().nth(index)) {
        word = word.prefix(&read);
        word.push(net.letter_name(letter).to_owned());
        read += 1u32;
    }
    let prefix = word.prefix(&read);
    let acceptance = ocnet::accepts(&problem, &prefix, &options).map_err(Note::error)?;
    let picture = Picture::of_word(&problem, &prefix, &options).map_err(Note::error)?;
    let (_, setting) = picture.word().expect("the picture is of a word");
    let letters = prefix.try_map(&mut |name| net.letter_for(name).ok_or_else(|| Note::error("no such letter")))?;
    let now = reach(net, &letters, setting)?;
    let run = |(state, counter): &(StateId, BigUint)| Run {
        index: state.index(),
        state: spelled(net.state_name(*state)).into_owned(),
        counter: counter.to_string(),
    };
    let offer = |letter| Offer {
        name: spelled(net.letter_name(letter)).into_owned(),
        is_offered: now.iter().any(|(state, _)| !net.moves(*state, letter).is_empty()),
    };
    Ok(Walked {
        word: if word.is_empty() { String::new() } else { word.to_string() },
        read: read.to_string(),
        length: word.len().to_string(),
        text: text::acceptance(&prefix, &acceptance),
        runs: now.iter().take(MOST_LISTED).map(run).collect(),
        letters: net.letters().take(MOST_LISTED).map(offer).collect(),
        moves: last_moves(net, &letters, setting)?,
        svg: crate::drawn(&picture, "svg").ok(),
    })
}

fn reach(net: &Net, word: &Word<Letter>, setting: Setting) -> Outcome<Vec<(StateId, BigUint)>> {
    let mut spent = 0;
    let mut proceed = |work| {
        spent += work;
        spent < WORK
    };
    replay::reach(net, word, Some(setting), &mut proceed).map_err(|_| Note::error("the runs take too long to follow"))
}

fn last_letter(word: &Word<Letter>) -> Option<Letter> {
    word.pieces().iter().rev().find_map(|piece| match piece {
        ocnet::Piece::Letter(letter) => Some(*letter),
        ocnet::Piece::Repeat(_, inner) => last_letter(inner),
        _ => None,
    })
}

/// The transitions that runs try on the last letter, as `.ocn` writes them.
fn last_moves(net: &Net, word: &Word<Letter>, setting: Setting) -> Outcome<Vec<String>> {
    let Some(letter) = last_letter(word) else { return Ok(Vec::new()) };
    let before = reach(net, &word.prefix(&(word.len() - 1u32)), setting)?;
    let moves = before.iter().flat_map(|&(state, _)| net.moves(state, letter).iter().map(move |m| m.leaving(state)));
    let written = |step: ocnet::Transition| {
        let [source, target] = [step.source, step.target].map(|state| spelled(net.state_name(state)));
        let effect = if step.refill { "+full".into() } else { format!("{:+}", step.effect) };
        format!("{source} -> {target} : {} {effect}", spelled(net.letter_name(letter)))
    };
    Ok(moves.take(MOST_LISTED).map(written).collect())
}
