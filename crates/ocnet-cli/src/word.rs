//! A word on the command line.

use std::path::Path;

use ocnet::formats::{malformed_json, tidy_json};
use ocnet::{Net, Word};

use crate::input::text_of;
use crate::status::{Failure, Outcome};

/// A word, as letters or as JSON.
#[derive(clap::Args, Clone)]
pub struct WordArgs {
    /// The word: letter by letter, as one string such as aabb, or as printed, such as 'a^3 (a b)^1000'; none for the empty word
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
            // An argument that is a letter stays one, whatever characters it has.
            let spell = |argument: &String| match net.letter_for(argument) {
                Some(_) => Word::from_iter([argument.clone()]).to_string(),
                None => argument.clone(),
            };
            return as_printed(&self.letters.iter().map(spell).collect::<Vec<_>>().join(" "), net);
        };
        let file = argument.strip_prefix('@').or((argument == "-").then_some("-"));
        let json = file.map_or_else(|| Ok(argument.clone()), |file| text_of(Path::new(file)))?;
        let typed = json.trim();
        let json = tidy_json(&json);
        if !json.trim_start().starts_with(['[', '{']) && !json.trim().is_empty() {
            return as_printed(typed, net);
        }
        serde_json::from_str(&json).map_err(|error| {
            let fix = r#"a word is a list such as ["a",{"repeat":1000,"word":["b"]}], nested at most 63 deep"#;
            malformed_json(&json, &error).with_fix(fix).in_file(Some(file.unwrap_or("--word"))).into()
        })
    }
}

fn as_printed(text: &str, net: &Net) -> Outcome<Word> {
    Word::parse_for(text, net).map_err(|error| Failure::new(error.to_string(), "write a word like 'a^3 (a b)^1000'"))
}
