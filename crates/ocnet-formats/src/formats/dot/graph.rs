//! A DOT file as nodes and edges, by the rules of Graphviz.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::attributes::{Attributes, Direction, Settings, update};
use super::tokens::{Kind, Token, Tokens};
use crate::input::pace::Pace;
use crate::text::{plain_spaces, trim};
use crate::{Diagnostic, Result};

const MAX_DEPTH: usize = 200;
/// The most edges, and mentions of nodes, that fans such as `{a b} -> {c d}` may stand for.
const MAX_FANNED: usize = 5_000_000;
/// The graph itself, among the scopes.
const ROOT: usize = 0;

/// An edge runs the way that its arrowhead points.
#[derive(Clone)]
pub(super) struct Edge<'a> {
    pub source: usize,
    pub target: usize,
    pub attributes: Attributes<'a>,
    arrow: &'a str,
}

impl<'a> Edge<'a> {
    fn shown(&self) -> Option<&Token<'a>> {
        let labels = [&self.attributes.label, &self.attributes.outer_label];
        labels.into_iter().flatten().map(|label| &**label).find(|label| !trim(&label.value).is_empty())
    }

    pub fn label(&self) -> &str {
        self.shown().map_or("", |label| trim(&label.value))
    }

    /// Where the label stands in the file, or else the arrow.
    pub fn place(&self) -> &'a str {
        self.shown().map_or(self.arrow, |label| label.place)
    }
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub name: String,
    pub nodes: Vec<(String, Attributes<'a>)>,
    /// Those that can be seen.
    pub edges: Vec<Edge<'a>>,
    settings: Settings<'a>,
}

impl<'a> Graph<'a> {
    /// An attribute of the graph itself.
    pub fn setting(&self, key: &str) -> Option<&Token<'a>> {
        self.settings.iter().find(|(known, _)| known == key).map(|(_, token)| &**token)
    }
}

/// What `node [...]` and `edge [...]` have set so far. They hold for what is first mentioned later.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

/// The graph or a subgraph. A named one has all this again when it is reopened.
#[derive(Default)]
struct Scope<'a> {
    parent: usize,
    node_defaults: Settings<'a>,
    edge_defaults: Settings<'a>,
    /// Also those of its subgraphs. The root keeps none.
    members: BTreeSet<usize>,
}

/// One end of an edge, or the subject of a statement.
enum End {
    Nodes(Vec<usize>),
    Subgraph(usize),
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Graph<'a>,
    positions: FxHashMap<String, usize>,
    scopes: Vec<Scope<'a>>,
    /// The named subgraphs, by their parent and their name.
    named: FxHashMap<(usize, String), usize>,
    is_strict: bool,
    /// The edges that a later statement can name again, by their ends and their `key`. A strict
    /// graph has one edge between two nodes, whatever its key.
    keyed: FxHashMap<(usize, usize, String), usize>,
    fanned: usize,
    pace: &'a Pace<'a>,
}

pub(super) fn parse<'a>(text: &'a str, pace: &'a Pace<'a>) -> Result<Graph<'a>> {
    let mut tokens = Tokens::new(text)?;
    let is_strict = tokens.eat_keyword("strict")?;
    if tokens.next.is_keyword("graph") {
        return Err(Diagnostic::at(tokens.next.place, "this graph is undirected").with_fix("use `digraph` and `->`"));
    } else if !tokens.eat_keyword("digraph")? {
        return Err(tokens.expected("`digraph`"));
    }
    let graph = Graph { name: tokens.optional_name()?.unwrap_or_default(), ..Graph::default() };
    let (positions, named, keyed) = Default::default();
    let scopes = vec![Scope::default()];
    let mut parser = Parser { tokens, graph, positions, scopes, named, is_strict, keyed, fanned: 0, pace };
    parser.block(ROOT, Defaults::default(), 0)?;
    parser.tokens.eat(';')?;
    if parser.tokens.next.kind != Kind::End {
        let error = Diagnostic::at(parser.tokens.next.place, "more follows the graph");
        return Err(error.with_fix("keep one graph in a file"));
    }
    follow_arrowheads(&mut parser.graph.edges);
    Ok(parser.graph)
}

fn follow_arrowheads(edges: &mut Vec<Edge<'_>>) {
    edges.retain(|edge| !edge.attributes.invisible);
    for index in 0..edges.len() {
        let edge = &edges[index];
        let reversed = || Edge { source: edge.target, target: edge.source, ..edge.clone() };
        match edge.attributes.direction {
            Direction::Back => edges[index] = reversed(),
            Direction::Both => edges.push(reversed()),
            Direction::Forward | Direction::Neither => {}
        }
    }
}

impl<'a> Parser<'a> {
    /// Statements in braces. `defaults` are those of the enclosing scope.
    fn block(&mut self, scope: usize, mut defaults: Defaults<'a>, depth: usize) -> Result {
        if depth > MAX_DEPTH {
            let message = format!("subgraphs nest deeper than the limit of {MAX_DEPTH}");
            return Err(Diagnostic::at(self.tokens.next.place, message));
        }
        if !self.tokens.eat('{')? {
            return Err(self.tokens.expected("`{`"));
        }
        defaults.node.set(&self.scopes[scope].node_defaults);
        defaults.edge.set(&self.scopes[scope].edge_defaults);
        while !self.tokens.eat('}')? {
            self.pace.step(1)?;
            if !self.tokens.eat(';')? && !self.tokens.eat(',')? {
                self.statement(scope, &mut defaults, depth)?;
            }
        }
        Ok(())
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
                update(&mut settings, setting(&key, value));
                let _ = self.tokens.eat(',')? || self.tokens.eat(';')?;
            }
        }
        Ok(settings)
    }

    fn statement(&mut self, scope: usize, defaults: &mut Defaults<'a>, depth: usize) -> Result {
        if self.tokens.eat_keyword("node")? {
            let settings = self.settings()?;
            defaults.node.set(&settings);
            update(&mut self.scopes[scope].node_defaults, settings);
            return Ok(());
        } else if self.tokens.eat_keyword("edge")? {
            let settings = self.settings()?;
            defaults.edge.set(&settings);
            update(&mut self.scopes[scope].edge_defaults, settings);
            return Ok(());
        } else if self.tokens.eat_keyword("graph")? {
            return self.settings().map(|settings| self.set_graph(scope, settings));
        }
        let first = if self.at_subgraph() { None } else { Some(self.tokens.name("a statement or `}`")?) };
        if let Some(key) = &first
            && self.tokens.eat('=')?
        {
            return self.tokens.name("a value").map(|value| self.set_graph(scope, setting(key, value)));
        }
        let mut ends = vec![("", self.end(first, scope, defaults, depth)?)];
        while self.tokens.next.kind == Kind::Arrow {
            let arrow = self.tokens.take()?.place;
            let name = if self.at_subgraph() { None } else { Some(self.tokens.name("a node")?) };
            ends.push((arrow, self.end(name, scope, defaults, depth)?));
        }
        let settings = self.settings()?;
        // Attributes after a subgraph alone are for nothing.
        if let [(_, End::Nodes(nodes))] = &ends[..] {
            nodes.iter().for_each(|&node| self.graph.nodes[node].1.set(&settings));
        }
        for pair in ends.windows(2) {
            self.connect(&pair[0].1, pair[1].0, &pair[1].1, &defaults.edge, &settings)?;
        }
        Ok(())
    }

    /// The attributes of a subgraph are its own.
    fn set_graph(&mut self, scope: usize, settings: Settings<'a>) {
        if scope == ROOT {
            update(&mut self.graph.settings, settings);
        }
    }

    fn at_subgraph(&self) -> bool {
        self.tokens.next.is_keyword("subgraph") || self.tokens.next.kind == Kind::Symbol('{')
    }

    /// A list of nodes that begins with `name`, or else a subgraph.
    fn end(&mut self, name: Option<Token<'a>>, scope: usize, defaults: &Defaults<'a>, depth: usize) -> Result<End> {
        let Some(mut name) = name else { return self.subgraph(scope, defaults, depth).map(End::Subgraph) };
        let mut nodes = Vec::new();
        loop {
            nodes.push(self.node(&name.value, scope, defaults)?);
            while self.tokens.eat(':')? {
                self.tokens.name("a port")?;
            }
            if !self.tokens.eat(',')? || !self.tokens.next.is_name() {
                return Ok(End::Nodes(nodes));
            }
            name = self.tokens.name("a node")?;
        }
    }

    fn subgraph(&mut self, parent: usize, defaults: &Defaults<'a>, depth: usize) -> Result<usize> {
        self.tokens.eat_keyword("subgraph")?;
        let fresh = self.scopes.len();
        let scope =
            self.tokens.optional_name()?.map_or(fresh, |name| *self.named.entry((parent, name)).or_insert(fresh));
        if scope == fresh {
            self.scopes.push(Scope { parent, ..Scope::default() });
        }
        self.block(scope, defaults.clone(), depth + 1).map(|()| scope)
    }

    fn node(&mut self, name: &str, mut scope: usize, defaults: &Defaults<'a>) -> Result<usize> {
        let node = *self.positions.entry(plain_spaces(name).nfc().collect()).or_insert_with_key(|name| {
            self.graph.nodes.push((name.clone(), defaults.node.clone()));
            self.graph.nodes.len() - 1
        });
        while scope != ROOT && self.scopes[scope].members.insert(node) {
            self.pace.step(1)?;
            scope = self.scopes[scope].parent;
        }
        Ok(node)
    }

    fn connect(
        &mut self,
        from: &End,
        arrow: &'a str,
        to: &End,
        defaults: &Attributes<'a>,
        settings: &Settings<'a>,
    ) -> Result {
        let [sources, targets] = [from, to].map(|end| match end {
            End::Nodes(nodes) => nodes.clone(),
            End::Subgraph(scope) => self.scopes[*scope].members.iter().copied().collect(),
        });
        let work = sources.len().max(1).saturating_mul(targets.len().max(1));
        self.fanned = self.fanned.saturating_add(work - 1);
        if self.fanned > MAX_FANNED {
            return Err(Diagnostic::at(arrow, format!("fans stand for more than the limit of {MAX_FANNED} edges")));
        }
        let own_key = settings.iter().find(|(key, _)| key == "key").map(|(_, key)| &*key.value);
        let key = if self.is_strict { Some("") } else { own_key };
        for (&source, &target) in sources.iter().flat_map(|source| targets.iter().map(move |target| (source, target))) {
            self.pace.step(1 + key.map_or(0, str::len))?;
            let fresh = self.graph.edges.len();
            let position =
                key.map_or(fresh, |key| *self.keyed.entry((source, target, key.to_owned())).or_insert(fresh));
            if position == fresh {
                self.graph.edges.push(Edge { source, target, attributes: defaults.clone(), arrow });
            }
            self.graph.edges[position].attributes.set(settings);
        }
        Ok(())
    }
}

fn setting<'a>(key: &Token<'_>, value: Token<'a>) -> Settings<'a> {
    vec![(key.value.to_ascii_lowercase(), Rc::new(value))]
}
