//! The grammar of DOT, read into nodes and edges that have their defaults applied.

use std::mem::replace;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{Id, Lexer, Token};
use crate::budget::{Budget, Limit};
use crate::formats::drawing::is_legend;
use crate::formats::error::{LineError, ReadFault};

/// The work charged for a node or an edge. An edge between two subgraphs makes one for each pair
/// of their nodes, so this is what bounds the memory.
const ITEM_COST: usize = 80;

/// The attributes that bear on the automaton.
#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub label: Option<Id>,
    /// A label beside an edge, or at one of its ends.
    pub side_label: Option<Id>,
    pub shape: Option<NodeShape>,
    pub is_bold: Option<bool>,
    pub is_coloured: Option<bool>,
    pub is_invisible: Option<bool>,
    pub has_two_outlines: Option<bool>,
    pub direction: Option<Direction>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeShape {
    Doubled,
    /// A dot, or text with no outline.
    Bare,
    Record,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Back,
    Both,
}

impl Attributes {
    fn set(&mut self, key: &str, value: Id) {
        match key {
            "label" => self.label = Some(value),
            "xlabel" | "taillabel" | "headlabel" | "texlbl" => self.side_label = Some(value),
            "style" => {
                self.is_invisible = Some(value.text.contains("invis"));
                self.is_bold = Some(value.text.contains("bold"));
            }
            "color" | "fillcolor" => {
                self.is_coloured = Some(!["black", "white"].contains(&&*value.text))
            }
            "peripheries" => self.has_two_outlines = Some(&*value.text == "2"),
            "shape" => {
                self.shape = Some(match &*value.text.to_ascii_lowercase() {
                    "doublecircle" | "doubleoctagon" => NodeShape::Doubled,
                    "point" | "none" | "plain" | "plaintext" => NodeShape::Bare,
                    "record" | "mrecord" => NodeShape::Record,
                    _ => NodeShape::Other,
                });
            }
            "dir" => {
                self.direction = Some(match &*value.text {
                    "back" => Direction::Back,
                    "both" => Direction::Both,
                    _ => Direction::Forward,
                });
            }
            _ => {}
        }
    }

    fn update(&mut self, newer: &Self) {
        *self = Self {
            label: newer.label.clone().or(self.label.take()),
            side_label: newer.side_label.clone().or(self.side_label.take()),
            shape: newer.shape.or(self.shape),
            is_bold: newer.is_bold.or(self.is_bold),
            is_coloured: newer.is_coloured.or(self.is_coloured),
            is_invisible: newer.is_invisible.or(self.is_invisible),
            has_two_outlines: newer.has_two_outlines.or(self.has_two_outlines),
            direction: newer.direction.or(self.direction),
        };
    }
}

pub(super) struct Node {
    pub id: Rc<str>,
    pub is_in_legend: bool,
    pub attributes: Attributes,
    pub line: usize,
}

/// `from` and `to` index [`Graph::nodes`].
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Graph {
    pub name: Rc<str>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The graph attribute `alphabet`, which Graphviz ignores.
    pub alphabet: Option<Id>,
    /// The line of whatever follows the graph.
    pub followed_at: Option<usize>,
}

/// What a graph or subgraph passes to the statements in it.
#[derive(Clone, Default)]
struct Scope {
    node: Attributes,
    edge: Attributes,
    depth: usize,
}

struct Parser<'t, 'b> {
    lexer: Lexer<'t>,
    token: Token,
    line: usize,
    budget: &'b Budget,
    graph: Graph,
    nodes: FxHashMap<Rc<str>, usize>,
    /// In a strict graph, the one edge between each two nodes.
    strict_edges: Option<FxHashMap<(usize, usize), usize>>,
}

/// Whether `head` opens as a graph does.
pub(crate) fn recognizes(head: &str) -> bool {
    let budget = Budget::default();
    Parser::new(head, &budget).and_then(|mut parser| parser.header()).is_ok()
}

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Graph, LineError> {
    let mut parser = Parser::new(text, budget)?;
    let line = parser.line;
    if !parser.header()? {
        return Err(
            ReadFault::Unsupported("an undirected graph, unlike a digraph,".into()).at(line)
        );
    }
    parser.block(Scope::default(), "")?;
    parser.eat(";")?;
    parser.graph.followed_at = (parser.token != Token::End).then_some(parser.line);
    Ok(parser.graph)
}

impl<'t, 'b> Parser<'t, 'b> {
    fn new(text: &'t str, budget: &'b Budget) -> Result<Self, LineError> {
        let mut lexer = Lexer::new(text);
        let (token, line) = lexer.next(budget)?;
        let (graph, nodes) = Default::default();
        Ok(Self { lexer, token, line, budget, graph, nodes, strict_edges: None })
    }

    fn advance(&mut self) -> Result<Token, LineError> {
        let (token, line) = self.lexer.next(self.budget)?;
        self.line = line;
        Ok(replace(&mut self.token, token))
    }

    fn at(&self, fixed: &'static str) -> bool {
        self.token == Token::Fixed(fixed)
    }

    fn eat(&mut self, fixed: &'static str) -> Result<bool, LineError> {
        Ok(self.at(fixed) && self.advance().map(|_| true)?)
    }

    fn unexpected(&self, expected: &'static str) -> LineError {
        let found = match &self.token {
            Token::Id(id) => &id.text,
            Token::Fixed(text) => *text,
            Token::End => "",
        };
        ReadFault::syntax(expected, found).at(self.line)
    }

    fn single_id(&mut self, expected: &'static str) -> Result<Id, LineError> {
        let Token::Id(id) = self.token.clone() else { return Err(self.unexpected(expected)) };
        self.advance()?;
        Ok(id)
    }

    /// An id, which may be written in pieces joined by `+`.
    fn id(&mut self, expected: &'static str) -> Result<Id, LineError> {
        let mut id = self.single_id(expected)?;
        if self.at("+") {
            let mut text = id.text.to_string();
            while self.eat("+")? {
                text += &self.single_id("a string after +")?.text;
            }
            id.text = text.into();
        }
        Ok(id)
    }

    /// Reads up to the opening brace of a graph or subgraph.
    fn name(&mut self) -> Result<Rc<str>, LineError> {
        let name = if self.at("{") { Rc::default() } else { self.id("a name or {")?.text };
        if self.at("{") { Ok(name) } else { Err(self.unexpected("{")) }
    }

    /// Whether the graph is directed.
    fn header(&mut self) -> Result<bool, LineError> {
        self.strict_edges = self.eat("strict")?.then(FxHashMap::default);
        let is_directed = self.eat("digraph")?;
        if !is_directed && !self.eat("graph")? {
            return Err(self.unexpected("`digraph`"));
        }
        self.graph.name = self.name()?;
        Ok(is_directed)
    }

    /// Reads from an opening brace to its match, and gives the nodes named between them.
    fn block(&mut self, mut scope: Scope, name: &str) -> Result<Vec<usize>, LineError> {
        scope.depth += 1;
        self.budget.check(Limit::Nesting, scope.depth)?;
        let opened = self.line;
        self.advance()?;
        let mut members = Vec::new();
        let mut own = Attributes::default();
        let first_new = self.graph.nodes.len();
        while !self.eat("}")? {
            if self.token == Token::End {
                return Err(ReadFault::Unclosed("this {").at(opened));
            } else if self.eat("node")? {
                scope.node.update(&self.attributes()?);
            } else if self.eat("edge")? {
                scope.edge.update(&self.attributes()?);
            } else if self.eat("graph")? {
                own.update(&self.attributes()?);
            } else if !self.eat(";")? {
                self.statement(&scope, &mut own, &mut members)?;
            }
        }
        self.budget.spend(members.len() * 4)?;
        if scope.depth > 1
            && (is_legend(name) || own.label.is_some_and(|title| is_legend(&title.text)))
        {
            for node in &mut self.graph.nodes[first_new..] {
                node.is_in_legend = true;
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    /// A setting of the graph's `own`, nodes, a subgraph or a chain of edges.
    fn statement(
        &mut self,
        scope: &Scope,
        own: &mut Attributes,
        members: &mut Vec<usize>,
    ) -> Result<(), LineError> {
        let line = self.line;
        let mut ends = Vec::new();
        let mut names_nodes = false;
        while ends.is_empty() || self.eat("->")? {
            if self.eat("subgraph")? || self.at("{") {
                let name = self.name()?;
                ends.push(self.block(scope.clone(), &name)?);
                continue;
            }
            let id = self.id("a node, a subgraph or }")?;
            if ends.is_empty() && self.eat("=")? {
                return self.setting(&id.text, own);
            }
            names_nodes = true;
            ends.push(self.node_list(id, scope, line)?);
        }
        let attributes = self.attributes()?;
        if let (true, [nodes]) = (names_nodes, &ends[..]) {
            for &node in nodes.iter() {
                self.graph.nodes[node].attributes.update(&attributes);
            }
        }
        for pair in ends.windows(2) {
            self.add_edges(&pair[0], &pair[1], scope, &attributes, line)?;
        }
        members.extend(ends.into_iter().flatten());
        Ok(())
    }

    /// `a, b:port, c`, of which `id` is the first name.
    fn node_list(
        &mut self,
        mut id: Id,
        scope: &Scope,
        line: usize,
    ) -> Result<Vec<usize>, LineError> {
        let mut list = Vec::new();
        loop {
            self.budget.spend(ITEM_COST / 4)?;
            list.push(*self.nodes.entry(id.text.clone()).or_insert_with(|| {
                self.graph.nodes.push(Node {
                    id: id.text,
                    is_in_legend: false,
                    attributes: scope.node.clone(),
                    line,
                });
                self.graph.nodes.len() - 1
            }));
            while self.eat(":")? {
                self.id("a port")?;
            }
            if !self.eat(",")? {
                return Ok(list);
            }
            id = self.id("a node")?;
        }
    }

    fn add_edges(
        &mut self,
        sources: &[usize],
        targets: &[usize],
        scope: &Scope,
        attributes: &Attributes,
        line: usize,
    ) -> Result<(), LineError> {
        let edges = &mut self.graph.edges;
        for (from, to) in sources.iter().flat_map(|&a| targets.iter().map(move |&b| (a, b))) {
            self.budget.spend(ITEM_COST)?;
            let new = edges.len();
            let strict = self.strict_edges.as_mut();
            let edge = strict.map_or(new, |known| *known.entry((from, to)).or_insert(new));
            if edge == new {
                edges.push(Edge { from, to, attributes: scope.edge.clone(), line });
            }
            edges[edge].attributes.update(attributes);
        }
        Ok(())
    }

    /// Any number of `[key=value, …]`.
    fn attributes(&mut self) -> Result<Attributes, LineError> {
        let mut attributes = Attributes::default();
        while self.eat("[")? {
            while !self.eat("]")? {
                if !self.eat(",")? && !self.eat(";")? {
                    let key = self.id("an attribute or ]")?;
                    if self.eat("=")? {
                        self.setting(&key.text, &mut attributes)?;
                    }
                }
            }
        }
        Ok(attributes)
    }

    /// Reads the value after `key =`.
    fn setting(&mut self, key: &str, attributes: &mut Attributes) -> Result<(), LineError> {
        let value = self.id("a value after =")?;
        match key {
            "alphabet" => self.graph.alphabet = Some(value),
            _ => attributes.set(key, value),
        }
        Ok(())
    }
}
