//! What one step shows. Grids are lazy, so a frame costs only the cells that are drawn.

use std::ops::Range;
use std::rc::Rc;

use super::{Ink, Scene};
use crate::diagram::{Graph, Styling};

/// A piece of text, and how much it stands out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub text: String,
    pub ink: Ink,
}

impl Cell {
    pub(crate) fn new(text: impl Into<String>, ink: Ink) -> Self {
        Self { text: text.into(), ink }
    }

    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self::new(text, Ink::Plain)
    }

    pub(crate) fn blank() -> Self {
        Self::plain("")
    }

    /// Current if `lit`, else plain.
    pub(crate) fn lit(text: impl Into<String>, lit: bool) -> Self {
        Self::new(text, if lit { Ink::Current } else { Ink::Plain })
    }

    /// What stands on either side of the text, so that emphasis needs no colour.
    pub(crate) fn brackets(&self) -> [&'static str; 2] {
        match self.ink {
            Ink::Current => ["[", "]"],
            Ink::Related => ["(", ")"],
            _ => [" ", " "],
        }
    }
}

/// The name of a row, and the marks before it.
pub(crate) struct RowLabel {
    /// The start and final marks of a state.
    pub marks: &'static str,
    pub name: Cell,
}

impl RowLabel {
    /// The sign before a row that the step is about.
    pub(crate) fn pointer(&self) -> &'static str {
        match self.name.ink {
            Ink::Current => "▸",
            Ink::Related => "▹",
            _ => " ",
        }
    }
}

/// A table whose cells are computed when they are shown.
#[derive(Clone)]
pub(crate) struct Grid<'a> {
    pub rows: usize,
    pub columns: usize,
    /// Row r has r + 1 cells, and the header stands below.
    pub triangular: bool,
    /// The cell to keep in sight.
    pub focus: Option<(usize, usize)>,
    header: Option<Rc<dyn Fn(usize) -> Cell + 'a>>,
    label: Rc<dyn Fn(usize) -> RowLabel + 'a>,
    cell: Rc<dyn Fn(usize, usize) -> Cell + 'a>,
}

impl<'a> Grid<'a> {
    pub(crate) fn new(
        rows: usize,
        columns: usize,
        cell: impl Fn(usize, usize) -> Cell + 'a,
    ) -> Self {
        Self {
            rows,
            columns,
            triangular: false,
            focus: None,
            header: None,
            label: Rc::new(|_| RowLabel { marks: "", name: Cell::blank() }),
            cell: Rc::new(cell),
        }
    }

    /// A column for each of `titles`.
    pub(crate) fn titled<const N: usize>(
        rows: usize,
        titles: [&'a str; N],
        cell: impl Fn(usize, usize) -> Cell + 'a,
    ) -> Self {
        Self::new(rows, N, cell).with_header(move |column| Cell::plain(titles[column]))
    }

    pub(crate) fn with_header(self, header: impl Fn(usize) -> Cell + 'a) -> Self {
        Self { header: Some(Rc::new(header)), ..self }
    }

    pub(crate) fn without_header(self) -> Self {
        Self { header: None, ..self }
    }

    pub(crate) fn with_labels(self, name: impl Fn(usize) -> Cell + 'a) -> Self {
        self.with_marked_labels(move |row| RowLabel { marks: "", name: name(row) })
    }

    pub(crate) fn with_marked_labels(self, label: impl Fn(usize) -> RowLabel + 'a) -> Self {
        Self { label: Rc::new(label), ..self }
    }

    /// Points at `row`, in a grid whose rows have no names.
    pub(crate) fn pointing_at(self, row: Option<usize>) -> Self {
        self.with_labels(move |at| Cell::lit("", Some(at) == row)).focused(row.map(|row| (row, 0)))
    }

    pub(crate) fn focused(self, focus: Option<(usize, usize)>) -> Self {
        Self { focus, ..self }
    }

    pub(crate) fn into_triangle(self) -> Self {
        Self { triangular: true, ..self }
    }

    /// Some rows of a grid that is no triangle, under the same header.
    pub(crate) fn part(&self, rows: Range<usize>) -> Self {
        let first = rows.start;
        let label = self.label.clone();
        let cell = self.cell.clone();
        Self {
            rows: rows.len(),
            focus: None,
            label: Rc::new(move |row| label(first + row)),
            cell: Rc::new(move |row, column| cell(first + row, column)),
            ..self.clone()
        }
    }

    pub(crate) fn has_header(&self) -> bool {
        self.header.is_some()
    }

    pub(crate) fn header(&self, column: usize) -> Cell {
        self.header.as_ref().map_or_else(Cell::blank, |header| header(column))
    }

    pub(crate) fn label(&self, row: usize) -> RowLabel {
        (self.label)(row)
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> Cell {
        if self.triangular && column > row { Cell::blank() } else { (self.cell)(row, column) }
    }
}

/// A graph with the ink of each node and edge. The graph is that of the last step, so its layout
/// stays put.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Drawing {
    pub graph: Graph,
    pub nodes: Vec<Ink>,
    pub edges: Vec<Ink>,
    /// Labels that differ from the graph's at this step.
    pub labels: Vec<Option<String>>,
    /// The node to keep in sight.
    pub focus: Option<usize>,
}

impl Styling for Drawing {
    fn node(&self, node: usize) -> Ink {
        self.nodes[node]
    }

    fn edge(&self, edge: usize) -> Ink {
        self.edges[edge]
    }

    fn label(&self, edge: usize) -> Option<String> {
        self.labels[edge].clone()
    }
}

/// What a panel shows.
pub(crate) enum View<'a> {
    Automaton(Scene<'a>),
    Grid(Grid<'a>),
    /// A generalised automaton: its moves, and its picture if it is small.
    Graph(Grid<'a>, Option<Drawing>),
    Lines(Vec<Cell>),
}

impl View<'_> {
    /// The view as a table, unless it is text.
    pub(crate) fn grid(&self) -> Option<Grid<'_>> {
        match self {
            Self::Automaton(scene) => Some(scene.grid()),
            Self::Grid(grid) | Self::Graph(grid, _) => Some(grid.clone()),
            Self::Lines(_) => None,
        }
    }
}

impl<'a> From<Scene<'a>> for View<'a> {
    fn from(scene: Scene<'a>) -> Self {
        Self::Automaton(scene)
    }
}

impl<'a> From<Grid<'a>> for View<'a> {
    fn from(grid: Grid<'a>) -> Self {
        Self::Grid(grid)
    }
}

impl From<Vec<Cell>> for View<'_> {
    fn from(lines: Vec<Cell>) -> Self {
        Self::Lines(lines)
    }
}

impl From<String> for View<'_> {
    fn from(line: String) -> Self {
        Self::Lines(vec![Cell::plain(line)])
    }
}

pub(crate) struct Panel<'a> {
    /// May be empty.
    pub title: String,
    pub view: View<'a>,
}

/// One step of a trace: its caption, the operands and the work so far.
pub(crate) struct Frame<'a> {
    pub caption: String,
    /// What the algorithm reads.
    pub inputs: Vec<Panel<'a>>,
    /// What it has built so far.
    pub work: Vec<Panel<'a>>,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), inputs: Vec::new(), work: Vec::new() }
    }

    pub(crate) fn input(mut self, title: &str, view: impl Into<View<'a>>) -> Self {
        self.inputs.push(Panel { title: title.into(), view: view.into() });
        self
    }

    pub(crate) fn work(mut self, title: &str, view: impl Into<View<'a>>) -> Self {
        self.work.push(Panel { title: title.into(), view: view.into() });
        self
    }

    /// Whether the automata that the step starts from have short names with a key.
    pub(super) fn has_key(&self) -> bool {
        let given = if self.inputs.is_empty() { &self.work } else { &self.inputs };
        given.iter().any(|panel| {
            matches!(&panel.view, View::Automaton(scene)
            if scene.automaton().names().has_key())
        })
    }

    /// The table of pairs, if this step shows one that has a cell.
    pub(crate) fn triangle(&self) -> Option<&Grid<'a>> {
        self.work.iter().find_map(|panel| match &panel.view {
            View::Grid(grid) if grid.triangular && grid.rows > 0 => Some(grid),
            _ => None,
        })
    }
}
