//! Formats that we do not read, told by their content so that none is taken for one that we do.

use crate::Diagnostic;
use crate::text::{self, after_keyword, lines, split_at_arrow, trim, words};

/// How much is looked at. Every one of these formats shows itself early.
const FIRST_LINES: usize = 200;
const FIRST_BYTES: usize = 1 << 16;
const WRITE_A_NET: &str = "write it as a net, with lines such as `p -> q : a -1`";

/// The root tags of other XML formats.
const XML: [(&str, &str, &str); 5] = [
    ("<pnml", "a Petri net in PNML", "a net of ours has one counter: write that place's changes as effects"),
    ("<graphml", "a graph in GraphML", "load it with networkx, and use `Net.from_networkx`"),
    ("<scxml", "a statechart in SCXML", WRITE_A_NET),
    ("<nta", "a timed automaton of UPPAAL", WRITE_A_NET),
    ("<svg", "a picture in SVG", "give the file that it was drawn from"),
];

/// The refusal of `text`, if it is in a known format of another tool. `may_be_ba` says that its
/// name makes `a:4,p->q` a transition on the letter `a:4`.
pub(crate) fn refusal(text: &str, may_be_ba: bool) -> Option<Diagnostic> {
    let is_comment = |line: &&str| line.starts_with(['#', '%']) || line.starts_with("/*") && line.ends_with("*/");
    let content =
        lines(&text[..text.floor_char_boundary(FIRST_BYTES)]).take(FIRST_LINES).filter(|line| !is_comment(line));
    let first = content.clone().next()?;
    let opens = |keyword| after_keyword(first, keyword).map(trim);
    let root = content.clone().flat_map(|line| line.match_indices('<').map(|(start, _)| &line[start..]));
    let root = root.take(FIRST_LINES).find(|tag| !tag.starts_with("<?") && !tag.starts_with("<!"));
    let xml = XML.iter().find(|(tag, ..)| first.starts_with('<') && root.is_some_and(|root| root.starts_with(tag)));
    let (place, what, fix) = if let Some(&(_, what, fix)) = xml {
        (root?, what, fix)
    } else if opens("HOA:").is_some_and(|version| version.starts_with('v')) {
        (
            first,
            "an automaton in the Hanoi Omega-Automata format",
            "its words are infinite; `autfilt --dot` gives a drawing that is read over finite words",
        )
    } else if opens("never").is_some_and(|rest| rest.starts_with('{')) {
        (first, "a never claim of Spin", WRITE_A_NET)
    } else if opens("des").is_some_and(|rest| rest.starts_with('(') && rest.ends_with(')')) && !may_be_ba {
        (first, "a transition system in Aldebaran's format", WRITE_A_NET)
    } else if opens("(START)").is_some_and(|rest| rest.starts_with("|-")) {
        (first, "an automaton of Grail", WRITE_A_NET)
    } else if is_fado(first, text) {
        (first, "an automaton of FAdo", "save what its method `dotFormat` gives, which is read")
    } else if let Some(line) = dimacs_problem(content.clone()) {
        (line, "a DIMACS file", "`ocn gen primes` makes a net of a formula in CNF")
    } else if is_weighted(first, may_be_ba) {
        (
            first,
            "a weighted automaton of QuAK",
            "to take the weights as effects, write `a : 4, p -> q` as `p -> q : a +4`",
        )
    } else {
        return None;
    };
    Some(Diagnostic::at(place, format!("this is {what}, which ocnet does not read")).with_fix(fix))
}

/// FAdo lists the accepting states after `@DFA`, where Mata has nothing, and it has no `%` keys.
fn is_fado(first: &str, text: &str) -> bool {
    let mut header = words(first.split('#').next().unwrap_or(first));
    let kind = header.next().unwrap_or("");
    let lists_states = ["@DFA", "@NFA"].contains(&kind) && header.next().is_some();
    ["@Transducer", "@GFA", "@TDFA"].contains(&kind) || lists_states && !lines(text).any(|line| line.starts_with('%'))
}

/// The line `p cnf 3 2`, which only comments may precede.
fn dimacs_problem<'a>(mut lines: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let line = lines.find(|line| words(line).next() != Some("c")).filter(|line| !line.contains('\t'))?;
    let parts: Vec<_> = words(line).take(4).collect();
    let is_count = |word: &str| word.parse::<u64>().is_ok();
    let kinds = ["cnf", "wcnf", "dnf", "edge", "col", "sp", "max", "min"];
    matches!(parts[..], ["p", kind, first, second] if kinds.contains(&kind) && is_count(first) && is_count(second))
        .then_some(line)
}

/// `letter : weight, source -> target`.
fn is_weighted(line: &str, may_be_ba: bool) -> bool {
    let label = split_at_arrow(line).and_then(|(before, _)| before.split_once(',')).map_or("", |(label, _)| label);
    let is_weight = |word: &str| word.replace(text::MINUS_SIGNS, "-").parse::<f64>().is_ok() || word.starts_with("0x");
    !label.contains(['"', '{', '<', '@'])
        && label
            .rsplit_once(':')
            .is_some_and(|(_, weight)| is_weight(trim(weight)) && (!may_be_ba || weight.starts_with(' ')))
}
