//! A DOT file as nodes and edges, with the attributes that matter to an automaton.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::tokens::{Kind, Token, Tokens};
use crate::input::pace::Pace;
use crate::text::plain_spaces;
use crate::{Diagnostic, Result};

const MAX_DEPTH: usize = 200;
/// The most edges, and mentions of nodes, that fans such as `{a b} -> {c d}` may stand for.
const MAX_FANNED: usize = 5_000_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Single,
    Double,
    /// A point, or no outline.
    Slight,
}

#[derive(Clone, Default)]
pub(super) struct Attributes<'a> {
    pub shape: Shape,
    pub peripheries: Option<u32>,
    pub invisible: bool,
    pub root: bool,
    pub label: Option<Rc<Token<'a>>>,
}

type Settings<'a> = Vec<(String, Rc<Token<'a>>)>;

impl<'a> Attributes<'a> {
    fn set(&mut self, settings: &Settings<'a>) {
        for (key, token) in settings {
            let value = || token.value.to_ascii_lowercase();
            match key.as_str() {
                "shape" if value().starts_with("double") => self.shape = Shape::Double,
                "shape" if ["point", "none", "plain", "plaintext"].contains(&value().as_str()) => {
                    self.shape = Shape::Slight
                }
                "shape" => self.shape = Shape::Single,
                "peripheries" => self.peripheries = token.value.parse().ok(),
                "style" => self.invisible = value().contains("invis"),
                "root" => self.root = ["true", "yes", "1"].contains(&value().as_str()),
                "label" => self.label = Some(token.clone()),
                _ => {}
            }
        }
    }
}

pub(super) struct Edge<'a> {
    pub source: usize,
    pub target: usize,
    pub attributes: Attributes<'a>,
    pub arrow: &'a str,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub nodes: Vec<(String, Attributes<'a>)>,
    pub edges: Vec<Edge<'a>>,
    /// The graph's own attributes.
    pub settings: Settings<'a>,
}

/// What `node [...]` and `edge [...]` have set so far. They hold for what is first mentioned later.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Graph<'a>,
    positions: FxHashMap<String, usize>,
    /// In a strict graph, the one edge between two nodes.
    strict: Option<FxHashMap<(usize, usize), usize>>,
    fanned: usize,
    pace: &'a Pace<'a>,
}

pub(super) fn parse<'a>(text: &'a str, pace: &'a Pace<'a>) -> Result<Graph<'a>> {
    let mut tokens = Tokens::new(text)?;
    let strict = tokens.next.is_keyword("strict").then(|| tokens.take().map(|_| FxHashMap::default())).transpose()?;
    if tokens.next.is_keyword("graph") {
        return Err(Diagnostic::at(tokens.next.place, "this graph is undirected").with_fix("use `digraph` and `->`"));
    } else if !tokens.next.is_keyword("digraph") {
        return Err(tokens.expected("`digraph`"));
    }
    tokens.take()?;
    let mut parser =
        Parser { tokens, graph: Graph::default(), positions: FxHashMap::default(), strict, fanned: 0, pace };
    parser.block(Defaults::default(), 0)?;
    parser.tokens.eat(';')?;
    if parser.tokens.next.kind != Kind::End {
        return Err(
            Diagnostic::at(parser.tokens.next.place, "more follows the graph").with_fix("keep one graph in a file")
        );
    }
    Ok(parser.graph)
}

impl<'a> Parser<'a> {
    /// An optional name and statements in braces. Gives the nodes that they mention.
    fn block(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Result<Vec<usize>> {
        if depth > MAX_DEPTH {
            return Err(Diagnostic::at(
                self.tokens.next.place,
                format!("subgraphs nest deeper than the limit of {MAX_DEPTH}"),
            ));
        }
        if self.tokens.next.is_name() {
            self.tokens.name("a name")?;
        }
        if !self.tokens.eat('{')? {
            return Err(self.tokens.expected("`{`"));
        }
        let mut mentioned = Vec::new();
        while !self.tokens.eat('}')? {
            self.pace.step(1)?;
            if !self.tokens.eat(';')? && !self.tokens.eat(',')? {
                self.statement(&mut defaults, depth, &mut mentioned)?;
            }
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        Ok(mentioned)
    }

    fn settings(&mut self) -> Result<Settings<'a>> {
        let mut settings = Vec::new();
        while self.tokens.eat('[')? {
            while !self.tokens.eat(']')? {
                let key = self.tokens.name("an attribute or `]`")?;
                let value = if self.tokens.eat('=')? {
                    self.tokens.name("a value")?
                } else {
                    Token { value: "true".into(), ..key }
                };
                let key = key.value.to_ascii_lowercase();
                settings.retain(|(earlier, _)| *earlier != key);
                if ["shape", "peripheries", "style", "root", "label", "counter", "alphabet"].contains(&key.as_str()) {
                    settings.push((key, Rc::new(value)));
                }
                let _ = self.tokens.eat(',')? || self.tokens.eat(';')?;
            }
        }
        Ok(settings)
    }

    fn statement(&mut self, defaults: &mut Defaults<'a>, depth: usize, mentioned: &mut Vec<usize>) -> Result {
        if let Some(keyword) =
            ["node", "edge", "graph"].into_iter().find(|keyword| self.tokens.next.is_keyword(keyword))
        {
            self.tokens.take()?;
            let settings = self.settings()?;
            match keyword {
                "node" => defaults.node.set(&settings),
                "edge" => defaults.edge.set(&settings),
                _ => self.graph.settings.extend(settings),
            }
            return Ok(());
        }
        let first = if self.at_subgraph() { None } else { Some(self.tokens.name("a statement or `}`")?) };
        if let Some(key) = &first
            && self.tokens.eat('=')?
        {
            self.graph.settings.push((key.value.to_ascii_lowercase(), Rc::new(self.tokens.name("a value")?)));
            return Ok(());
        }
        let mut ends = vec![("", self.end(first, defaults, depth)?)];
        while self.tokens.next.kind == Kind::Arrow {
            let arrow = self.tokens.take()?.place;
            let name = if self.at_subgraph() { None } else { Some(self.tokens.name("a node")?) };
            ends.push((arrow, self.end(name, defaults, depth)?));
        }
        let settings = self.settings()?;
        if let [(_, nodes)] = &ends[..] {
            nodes.iter().for_each(|&node| self.graph.nodes[node].1.set(&settings));
        }
        for pair in ends.windows(2) {
            self.connect(&pair[0].1, &pair[1], &defaults.edge, &settings)?;
        }
        mentioned.extend(ends.into_iter().flat_map(|(_, nodes)| nodes).filter(|_| depth > 0));
        Ok(())
    }

    fn at_subgraph(&self) -> bool {
        self.tokens.next.is_keyword("subgraph") || self.tokens.next.kind == Kind::Symbol('{')
    }

    /// The nodes at one end of an edge: a list that begins with `name`, or else a subgraph.
    fn end(&mut self, name: Option<Token<'a>>, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<usize>> {
        let Some(mut name) = name else {
            if self.tokens.next.is_keyword("subgraph") {
                self.tokens.take()?;
            }
            return self.block(defaults.clone(), depth + 1);
        };
        let mut nodes = Vec::new();
        loop {
            nodes.push(*self.positions.entry(plain_spaces(&name.value).nfc().collect()).or_insert_with_key(|name| {
                self.graph.nodes.push((name.clone(), defaults.node.clone()));
                self.graph.nodes.len() - 1
            }));
            while self.tokens.eat(':')? {
                self.tokens.name("a port")?;
            }
            if !self.tokens.eat(',')? || !self.tokens.next.is_name() {
                return Ok(nodes);
            }
            name = self.tokens.name("a node")?;
        }
    }

    fn connect(
        &mut self,
        sources: &[usize],
        (arrow, targets): &(&'a str, Vec<usize>),
        defaults: &Attributes<'a>,
        settings: &Settings<'a>,
    ) -> Result {
        self.fanned = self.fanned.saturating_add(sources.len().saturating_mul(targets.len()).saturating_sub(1));
        if self.fanned > MAX_FANNED {
            return Err(Diagnostic::at(arrow, format!("fans stand for more than the limit of {MAX_FANNED} edges")));
        }
        for (&source, &target) in sources.iter().flat_map(|source| targets.iter().map(move |target| (source, target))) {
            self.pace.step(1)?;
            let fresh = self.graph.edges.len();
            let position = self.strict.as_mut().map_or(fresh, |edges| *edges.entry((source, target)).or_insert(fresh));
            if position == fresh {
                self.graph.edges.push(Edge { source, target, attributes: defaults.clone(), arrow });
            }
            self.graph.edges[position].attributes.set(settings);
        }
        Ok(())
    }
}
