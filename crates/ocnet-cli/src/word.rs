//! A word on the command line.

use std::path::Path;

use ocnet::formats::{malformed_json, tidy_json};
use ocnet::{Net, Word};

use crate::input::text_of;
use crate::status::Outcome;

/// A word, as letters or as JSON.
#[derive(clap::Args, Clone)]
pub struct WordArgs {
    /// The word, letter by letter; none for the empty word
    #[arg(value_name = "LETTER")]
    letters: Vec<String>,
    /// The word as --json prints it, such as '["a",{"repeat":1000,"word":["b"]}]'; @FILE reads it from a file, - from standard input
    #[arg(long, value_name = "JSON", conflicts_with = "letters")]
    word: Option<String>,
}

impl WordArgs {
    pub fn is_given(&self) -> bool {
        self.word.is_some() || !self.letters.is_empty()
    }

    /// The file that holds the word, if one does.
    pub fn file(&self) -> Option<&Path> {
        self.word.as_deref()?.strip_prefix('@').map(Path::new)
    }

    pub fn word(&self, net: &Net) -> Outcome<Word> {
        let Some(argument) = &self.word else {
            return Ok(self.letters.iter().flat_map(|argument| letters_in(argument, net)).map(str::to_owned).collect());
        };
        let file = argument.strip_prefix('@').or((argument == "-").then_some("-"));
        let json = file.map_or_else(|| Ok(argument.clone()), |file| text_of(Path::new(file)))?;
        let json = tidy_json(&json);
        serde_json::from_str(&json).map_err(|error| {
            let fix = r#"a word is a list such as ["a",{"repeat":1000,"word":["b"]}], nested at most 63 deep"#;
            malformed_json(&json, &error).with_fix(fix).in_file(Some(file.unwrap_or("--word"))).into()
        })
    }
}

/// `"work rest"` and `work,rest` are two letters each, unless the net has a letter of that name.
fn letters_in<'a>(argument: &'a str, net: &Net) -> Vec<&'a str> {
    match argument {
        _ if net.letter_for(argument).is_some() => vec![argument],
        "ε" => Vec::new(),
        _ => argument.split(|c: char| c == ',' || c.is_whitespace()).filter(|letter| !letter.is_empty()).collect(),
    }
}
