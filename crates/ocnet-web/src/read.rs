//! Opening a file, and finding the mistakes in what is typed.

use ocnet::formats::{self, Format};
use serde::Serialize;

use crate::form::{Form, Note, Outcome};

#[derive(Serialize)]
pub struct Opened {
    text: String,
    format: &'static str,
}

/// The text stays in its own format, so nothing is lost and its mistakes are marked in place.
pub fn open(name: &str, bytes: &[u8]) -> Outcome<Opened> {
    let text = formats::decode(bytes, &mut Vec::new()).map_err(|error| Note::error(error.in_file(Some(name))))?;
    Ok(Opened { format: Format::detect(Some(name), &text).name(), text: text.into_owned() })
}

pub fn notes(form: &Form) -> Vec<Note> {
    let mut notes = Vec::new();
    let errors = [form.read(&mut notes).err(), form.options().err()];
    errors.into_iter().flatten().chain(notes).collect()
}
