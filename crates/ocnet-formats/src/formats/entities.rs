//! The character entities of XML and HTML, which DOT labels use too.

use std::borrow::Cow;

use html_escape::NAMED_ENTITIES;

fn character(name: &str) -> Option<char> {
    const NAMED: [(&str, char); 9] = [
        ("lt", '<'),
        ("gt", '>'),
        ("amp", '&'),
        ("quot", '"'),
        ("apos", '\''),
        ("nbsp", ' '),
        ("minus", '-'),
        ("epsilon", 'ε'),
        ("lambda", 'λ'),
    ];
    let Some(number) = name.strip_prefix('#') else {
        let of_html = || {
            let place = NAMED_ENTITIES.binary_search_by_key(&name.as_bytes(), |&(known, _)| known).ok()?;
            NAMED_ENTITIES[place].1.parse().ok()
        };
        let own = |same: fn(&str, &str) -> bool| NAMED.iter().find(|(known, _)| same(known, name)).map(|&(_, c)| c);
        // Case tells `&Lambda;` from `&lambda;`, and is a slip only where it tells nothing.
        return own(|a, b| a == b).or_else(of_html).or_else(|| own(str::eq_ignore_ascii_case));
    };
    let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |digits| (digits, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}

/// Replaces each entity by its character. An unknown one stays as it is: none is ever defined by the file.
pub(crate) fn decode(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('&') else { return text.into() };
    let mut decoded = first.to_owned();
    for piece in rest.split('&') {
        let (c, rest) =
            piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest))).unwrap_or(('&', piece));
        decoded.push(c);
        decoded.push_str(rest);
    }
    decoded.into()
}

pub(crate) fn encode(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
