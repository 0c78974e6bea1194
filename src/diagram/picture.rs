//! A graph laid out in terminal cells.

use super::arrangement::{Arrangement, Arranger};
use super::glyphs::could_be_line;
use super::kinship::counterparts;
use super::layout::{Area, CellLayout, Point, Size, Widths};
use super::paint::{Styling, paint};
use super::spread::spread;
use super::{Canvas, Graph};
use crate::text::printable;

/// Longer names and labels are cut short.
const NAME_CELLS: usize = 32;
const LABEL_CELLS: usize = 48;

/// The room of a picture that goes into text.
const PAGE: Size = Size { width: 78, height: 40 };
/// A room that gains or loses no more rows than this, as to a prompt, is still the same room.
const PASSING_ROWS: usize = 4;

/// Meant for a few dozen nodes: its cells may grow with the square of their number.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    graph: Graph,
    tight: Arrangement,
    room: Size,
    /// `tight`, spread over the room.
    layout: CellLayout,
    /// The least room between its boxes.
    gaps: Size,
    /// Where in the room its top left corner goes.
    origin: Point,
}

impl Picture {
    /// A tight picture for a page of text.
    pub(crate) fn new(graph: Graph) -> Self {
        let tight = Arranger::new(&graph, &widths(&graph), PAGE).afresh();
        Self::centred(graph, tight, Size::default(), None)
    }

    /// The same graph and room always give the same picture.
    pub(crate) fn fitted(graph: Graph, room: Size) -> Self {
        let tight = Arranger::new(&graph, &widths(&graph), room).afresh();
        Self::centred(graph, tight, room, None)
    }

    /// A picture of `graph` that moves as little as it can from this one; nothing if the graph or
    /// the room has changed much.
    pub(crate) fn edited(&self, graph: &Graph, room: Size) -> Option<Self> {
        if room.width != self.room.width || room.height.abs_diff(self.room.height) > PASSING_ROWS {
            return None;
        }
        let counterparts = counterparts(graph, &self.graph)?;
        let tight = if *graph == self.graph && self.least_size().fits(room) {
            self.tight.clone()
        } else {
            Arranger::new(graph, &widths(graph), room).near(&self.graph, &self.tight)
        };
        let mut picture = Self::centred(graph.clone(), tight, room, Some(self.gaps));
        let (node, old) =
            counterparts.iter().enumerate().find_map(|(node, &old)| Some((node, old?)))?;
        let was = self.node_area(old);
        let is = picture.node_area(node);
        // That node stays on its cells, as long as the picture is whole and not far off centre.
        let held = |wanted: usize, centred: usize, room: usize| {
            let leeway = centred.min(room / 5);
            wanted.clamp(centred - leeway, centred + leeway)
        };
        picture.origin = Point {
            x: held((self.origin.x + was.x).saturating_sub(is.x), picture.origin.x, room.width),
            y: held((self.origin.y + was.y).saturating_sub(is.y), picture.origin.y, room.height),
        };
        Some(picture)
    }

    /// The same arrangement in another room. It takes no search.
    pub(crate) fn spread_over(&self, room: Size) -> Self {
        Self::centred(self.graph.clone(), self.tight.clone(), room, None)
    }

    fn centred(graph: Graph, tight: Arrangement, room: Size, earlier_gaps: Option<Size>) -> Self {
        let (layout, gaps) = spread(&tight.layout, room, earlier_gaps);
        let origin = Point {
            x: room.width.saturating_sub(layout.width) / 2,
            y: room.height.saturating_sub(layout.height) / 2,
        };
        Self { graph, tight, room, layout, gaps, origin }
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    pub(crate) fn room(&self) -> Size {
        self.room
    }

    /// Width and height in cells.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.layout.width, self.layout.height)
    }

    /// The least room in which this arrangement is whole.
    pub(crate) fn least_size(&self) -> Size {
        self.tight.layout.size()
    }

    /// The columns and rows of the room that lie before the picture.
    pub(crate) fn origin(&self) -> (usize, usize) {
        (self.origin.x, self.origin.y)
    }

    /// The box of `node`, border included.
    pub(crate) fn node_area(&self, node: usize) -> Area {
        self.layout.boxes[node]
    }

    pub(crate) fn node_at(&self, x: usize, y: usize) -> Option<usize> {
        self.layout.boxes.iter().position(|area| area.contains(x, y))
    }

    /// Costs the cells of the picture and of its lines. An edge is hidden if either end is.
    pub(crate) fn paint(&self, styling: &impl Styling) -> Canvas {
        paint(&self.graph, &self.layout, styling)
    }
}

/// `label` in at most `cells` cells, and in quotes if it would pass for a piece of its line.
pub(super) fn label_text(label: &str, cells: usize) -> String {
    if !label.is_empty() && label.chars().all(could_be_line) && cells > 2 {
        format!("\"{}\"", printable::clip(label, cells - 2))
    } else {
        // So would a minus sign at either end of a list.
        let label = label.strip_prefix("-,").map_or(label.into(), |rest| format!("\"-\",{rest}"));
        let quoted = label.strip_suffix(",-").map(|rest| format!("{rest},\"-\""));
        printable::clip(&quoted.unwrap_or(label), cells)
    }
}

fn widths(graph: &Graph) -> Widths {
    let name = |node: &super::Node| printable::width(&printable::clip(&node.name, NAME_CELLS));
    let label = |edge: &super::Edge| printable::width(&label_text(&edge.label, LABEL_CELLS));
    Widths {
        names: graph.nodes.iter().map(name).collect(),
        labels: graph.edges.iter().map(label).collect(),
    }
}
