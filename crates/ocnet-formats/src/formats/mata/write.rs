//! Writing `@NFA-explicit`.

use std::borrow::Cow;

use ocnet_core::Net;

use super::read::ESCAPES;

pub(crate) fn write(net: &Net) -> String {
    let states: Vec<_> = net.states().map(|q| ESCAPES.escape(net.state_name(q))).collect();
    let letters: Vec<_> = net.letters().map(|a| ESCAPES.escape(net.letter_name(a))).collect();
    let mut text = String::from("@NFA-explicit\n");
    let mut key = |key: &str, names: &mut dyn Iterator<Item = &Cow<'_, str>>| {
        text.push_str(key);
        names.for_each(|name| text.extend([" ", name]));
        text.push('\n');
    };
    key("%Alphabet-enum", &mut letters.iter());
    key("%States-enum", &mut states.iter());
    key("%Initial", &mut net.initial().iter().map(|q| &states[q.index()]));
    key("%Final", &mut net.states().filter(|&q| net.is_accepting(q)).map(|q| &states[q.index()]));
    for t in net.transitions() {
        text.extend([&states[t.source.index()], " ", &letters[t.letter.index()], " ", &states[t.target.index()], "\n"]);
    }
    text
}
