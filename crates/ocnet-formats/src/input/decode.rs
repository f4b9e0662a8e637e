//! From bytes to text, in the encodings that editors save.

use std::borrow::Cow;

use crate::{Diagnostic, Result};

/// Where Windows-1252 differs from Latin-1: the bytes 0x80 to 0x9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is read as
/// Windows-1252, with a warning.
pub fn decode<'a>(bytes: &'a [u8], warnings: &mut Vec<Diagnostic>) -> Result<Cow<'a, str>> {
    let text = match bytes {
        [0x1f, 0x8b, ..]
        | [b'P', b'K', 3, 4, ..]
        | [0xfd, b'7', b'z', b'X', b'Z', ..]
        | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            return Err(Diagnostic::new("the file is compressed").with_fix("unpack it first"));
        }
        [0xd6, 0xfd, 0xb2, 0x7e, ..] => {
            return Err(Diagnostic::new("this is a binary OpenFst file").with_fix("turn it into text with fstprint"));
        }
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => match std::str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => windows_1252(bytes, warnings)?.into(),
        },
    };
    if let Some(nul) = memchr::memchr(0, text.as_bytes()) {
        let error = Diagnostic::at(&text[nul..=nul], "this is not a text file: it holds a NUL byte");
        return Err(error.with_fix("save it as plain text in UTF-8").locate(&text));
    }
    Ok(match text {
        Cow::Borrowed(text) => unmarked(text).into(),
        Cow::Owned(text) => unmarked(&text).to_owned().into(),
    })
}

/// Drops the byte-order mark, and the Ctrl-Z that DOS ends a file with.
fn unmarked(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')
}

fn broken(encoding: &str) -> Diagnostic {
    Diagnostic::new(format!("the file begins like {encoding} text, but is cut short, damaged or not text"))
        .with_fix("save it as plain text in UTF-8")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text = char::decode_utf16(units.iter().copied().map(unit)).collect::<std::result::Result<String, _>>();
    text.ok().filter(|_| rest.is_empty()).ok_or_else(|| broken("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| broken("UTF-32"))
}

fn windows_1252(bytes: &[u8], warnings: &mut Vec<Diagnostic>) -> Result<String> {
    let special: Vec<char> = WINDOWS_1252.chars().collect();
    let character =
        |&byte: &u8| if (0x80..0xa0).contains(&byte) { special[usize::from(byte - 0x80)] } else { byte.into() };
    let text: String = bytes.iter().map(character).collect();
    let valid = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
    let (start, first) = text.char_indices().nth(valid).unwrap_or((0, ' '));
    let place = &text[start..start + first.len_utf8()];
    // A Windows-1252 capital before a non-breaking space or a quote looks like UTF-8 by chance.
    let is_utf8 = |chunk: std::str::Utf8Chunk<'_>| {
        let mut characters = chunk.valid().chars();
        characters
            .any(|c| ('\u{80}'..'\u{100}').contains(&c) || ('\u{2000}'..'\u{2800}').contains(&c) || c == '\u{feff}')
    };
    if !bytes.contains(&0) && bytes.utf8_chunks().any(is_utf8) {
        let error = Diagnostic::at(place, "the file mixes UTF-8 with another encoding, so its names are ambiguous");
        return Err(error.with_fix("retype this character and save the file in UTF-8").locate(&text));
    }
    let warning = Diagnostic::at(place, "the file is not UTF-8, so it is read as Windows-1252");
    warnings.push(warning.with_fix("if names look wrong, save the file in UTF-8").locate(&text));
    Ok(text)
}
