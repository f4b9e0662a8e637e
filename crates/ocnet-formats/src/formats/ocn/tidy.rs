//! The quick way through a transition line as programs write it. Any other line is left to the
//! full reader, which gives the same result on these.

/// `source -> target : letter, letter effect`, in bare ASCII names.
pub(super) struct Tidy<'a> {
    pub source: &'a str,
    pub target: &'a str,
    pub letter: &'a str,
    /// Any further letters, each after `, `.
    pub more: &'a str,
    pub effect: i64,
    /// The text after the line.
    pub rest: &'a str,
}

const BARE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'' | b'.');
        byte += 1;
    }
    table
};

/// The name at the start of `text`, and what follows it.
#[inline(always)]
pub(super) fn name(text: &str) -> Option<(&str, &str)> {
    let bytes = text.as_bytes();
    match bytes.iter().position(|&byte| !BARE[usize::from(byte)])? {
        0 if bytes[0] == b'"' => {
            let length = bytes[1..].iter().position(|&byte| matches!(byte, b'"' | b'\\' | ..b' '))?;
            (bytes[1 + length] == b'"').then(|| (&text[1..=length], &text[length + 2..]))
        }
        0 => None,
        length => text.split_at_checked(length),
    }
}

/// A sign and up to 18 digits, which cannot overflow.
#[inline(always)]
fn effect(text: &str) -> Option<(i64, &str)> {
    let [b' ', sign @ (b'+' | b'-'), digits @ ..] = text.as_bytes() else { return Some((0, text)) };
    let (mut size, mut length) = (0i64, 0);
    while let Some(digit @ 0..=9) = digits.get(length).map(|byte| byte.wrapping_sub(b'0')) {
        size = size.wrapping_mul(10).wrapping_add(i64::from(digit));
        length += 1;
    }
    (1..=18).contains(&length).then(|| (if *sign == b'-' { -size } else { size }, &text[2 + length..]))
}

#[inline(always)]
pub(super) fn next_letter(text: &str) -> Option<(&str, &str)> {
    name(text.strip_prefix(", ")?)
}

#[inline(always)]
pub(super) fn transition(text: &str) -> Option<Tidy<'_>> {
    let (source, rest) = name(text)?;
    let (target, rest) = name(rest.strip_prefix(" -> ")?)?;
    let (letter, list) = name(rest.strip_prefix(" : ")?)?;
    let mut rest = list;
    while let Some((_, after)) = next_letter(rest) {
        rest = after;
    }
    // `more` keeps the byte that ends its last name.
    let more = list.get(..list.len() - rest.len() + 1)?;
    let (effect, rest) = effect(rest)?;
    let rest = rest.strip_prefix('\n').or_else(|| rest.strip_prefix("\r\n"))?;
    Some(Tidy { source, target, letter, more, effect, rest })
}
