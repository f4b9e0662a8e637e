//! Any text in ASCII that every LaTeX prints as that text, with no package.

use unicode_normalization::UnicodeNormalization;

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
                     ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma \
                     ΦPhi ΨPsi ΩOmega";
const SYMBOLS: &str = "♯sharp ≈approx ×times ≤leq ≥geq ≠neq →to ⊥bot ⊤top ∅emptyset ∞infty ¬neg ∧wedge ∨vee ·cdot";
const LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL …dots";

/// The name that follows `c` in `table`.
fn named(table: &'static str, c: char) -> Option<&'static str> {
    table.split(' ').find_map(|entry| entry.strip_prefix(c))
}

fn accented(c: char) -> Option<String> {
    let &[base, mark] = &c.nfd().collect::<Vec<_>>()[..] else { return None };
    let marks = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{327}";
    let (_, accent) = marks.chars().zip("`'^~=u.\"rHvc".chars()).find(|(known, _)| *known == mark)?;
    base.is_ascii_alphabetic().then(|| format!(r"\{accent}{{{base}}}"))
}

/// A character that the standard fonts lack is shown by its code point.
fn character(c: char) -> String {
    match c {
        '#' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' | '$' | '^' | '~' | '"' | '`' => format!(r"\texttt{{\char{}}}", u32::from(c)),
        '<' | '>' | '|' | '+' => format!("${c}$"),
        '−' => "$-$".into(),
        '′' => "$'$".into(),
        // The braces keep them out of ligatures.
        '-' | '\'' => format!("{c}{{}}"),
        ' '..='~' => c.into(),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
        _ => None
            .or_else(|| named(GREEK, c).or(named(SYMBOLS, c)).map(|name| format!(r"$\{name}$")))
            .or_else(|| named(LETTERS, c).map(|name| format!(r"\{name}{{}}")))
            .or_else(|| accented(c))
            .unwrap_or_else(|| format!(r"{{\tiny U+{:04X}}}", u32::from(c))),
    }
}

pub(super) fn escaped(text: &str) -> String {
    text.chars().map(character).collect()
}

/// A state's name. One such as `q0`, `s_12` or `p'` is set as mathematics, with its number as a subscript.
pub(super) fn state_name(name: &str) -> String {
    as_mathematics(name).unwrap_or_else(|| escaped(name))
}

fn as_mathematics(name: &str) -> Option<String> {
    let (first, bare) = (name.chars().next()?, name.trim_end_matches('\''));
    let letter = named(GREEK, first).map(|name| format!(r"\{name}"));
    let letter = letter.or_else(|| first.is_ascii_alphabetic().then(|| first.into()))?;
    let (rest, primes) = (&bare[first.len_utf8()..], &name[bare.len()..]);
    let digits = rest.strip_prefix('_').filter(|digits| !digits.is_empty()).unwrap_or(rest);
    let subscript = if digits.is_empty() { String::new() } else { format!("_{{{digits}}}") };
    digits.bytes().all(|digit| digit.is_ascii_digit()).then(|| format!("${letter}{subscript}{primes}$"))
}
