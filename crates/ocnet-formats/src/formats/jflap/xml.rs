//! As much XML as JFLAP writes, read without recursion. Unlike a conforming parser, it takes tags in
//! any case and any kind of space, and it never expands a file's own entities.

use crate::formats::entities;
use crate::input::pace::Pace;
use crate::text::{is_space, quoted, trim};
use crate::{Diagnostic, Result};

const MAX_DEPTH: usize = 1000;

pub(super) struct Element<'a> {
    /// The tag's name, as it stands in the file.
    pub tag: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
    /// The text directly inside.
    pub text: String,
    children: Vec<usize>,
}

impl<'a> Element<'a> {
    pub fn is(&self, tag: &str) -> bool {
        self.tag.eq_ignore_ascii_case(tag)
    }

    /// The attribute's value, with its entities not yet decoded.
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|&(_, value)| value)
    }
}

/// All elements, with the root first.
pub(super) struct Document<'a>(Vec<Element<'a>>);

fn broken(place: &str, message: impl AsRef<str>) -> Diagnostic {
    Diagnostic::at(place, message).with_fix("the XML is damaged or cut short; save the automaton from JFLAP again")
}

impl<'a> Document<'a> {
    pub fn parse(mut text: &'a str, pace: &Pace<'_>) -> Result<Self> {
        let (mut elements, mut open) = (Vec::<Element<'a>>::new(), Vec::<usize>::new());
        while let Some(start) = text.find('<') {
            pace.step(1)?;
            let (content, markup) = text.split_at(start);
            let until =
                |end| markup.split_once(end).ok_or_else(|| broken(markup, format!("this is never closed by `{end}`")));
            if let Some(&parent) = open.last() {
                elements[parent].text += &entities::decode(content);
            }
            text = if markup.starts_with("<!--") {
                until("-->")?.1
            } else if markup.starts_with("<![CDATA[") {
                let (data, rest) = until("]]>")?;
                open.last().into_iter().for_each(|&parent| elements[parent].text += &data["<![CDATA[".len()..]);
                rest
            } else if markup.starts_with("<?") || markup.starts_with("<!") {
                let (declaration, rest) = until(">")?;
                if declaration.contains('[') {
                    return Err(
                        Diagnostic::at(markup, "a DOCTYPE with its own entities is not read").with_fix("remove it")
                    );
                }
                rest
            } else if markup.starts_with("</") {
                let (tag, rest) = until(">")?;
                if !open.pop().is_some_and(|innermost| elements[innermost].is(trim(&tag[2..]))) {
                    return Err(broken(tag, format!("{} does not close the innermost open tag", quoted(tag))));
                }
                rest
            } else {
                let (element, is_open, rest) = opening_tag(&markup[1..])?;
                let index = elements.len();
                match open.last() {
                    Some(_) if open.len() == MAX_DEPTH => {
                        return Err(Diagnostic::at(
                            element.tag,
                            format!("tags nest deeper than the limit of {MAX_DEPTH}"),
                        ));
                    }
                    Some(&parent) => elements[parent].children.push(index),
                    None if index > 0 => return Err(broken(element.tag, "the file has a second root tag")),
                    None => {}
                }
                elements.push(element);
                open.extend(is_open.then_some(index));
                rest
            };
        }
        match open.last() {
            Some(&unclosed) => Err(broken(elements[unclosed].tag, "this tag is never closed")),
            None if elements.is_empty() => Err(Diagnostic::new("this is not a JFLAP file: it has no XML tags")),
            None => Ok(Self(elements)),
        }
    }

    pub fn root(&self) -> &Element<'a> {
        &self.0[0]
    }

    pub fn children<'d>(&'d self, parent: &'d Element<'a>, tag: &'d str) -> impl Iterator<Item = &'d Element<'a>> {
        parent.children.iter().map(|&child| &self.0[child]).filter(move |child| child.is(tag))
    }
}

/// The element whose name begins `text`, whether it has content, and the text after its `>`.
fn opening_tag(text: &str) -> Result<(Element<'_>, bool, &str)> {
    let name = |text| str::split_at(text, text.find(|c| is_space(c) || "/>=<".contains(c)).unwrap_or(text.len()));
    let (tag, mut rest) = name(text);
    let mut element = Element { tag, attributes: Vec::new(), text: String::new(), children: Vec::new() };
    loop {
        rest = rest.trim_start_matches(is_space);
        if let Some(after) = rest.strip_prefix('>').or_else(|| rest.strip_prefix("/>")) {
            return Ok((element, rest.starts_with('>'), after));
        }
        let (key, after) = name(rest);
        let value = || {
            let value = after.trim_start_matches(is_space).strip_prefix('=')?.trim_start_matches(is_space);
            let quote = value.chars().next().filter(|c| "\"'“”".contains(*c))?;
            value[quote.len_utf8()..].split_once(if quote == '“' { '”' } else { quote })
        };
        let (value, after) = value().ok_or_else(|| broken(rest, "expected `name=\"value\"` or `>`"))?;
        element.attributes.push((key, value));
        rest = after;
    }
}
