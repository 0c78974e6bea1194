//! A graph laid out in terminal cells.

use super::glyphs::could_be_line;
use super::lattice::Spacing;
use super::layout::{Area, CellLayout, Widths};
use super::paint::{Styling, paint};
use super::router::Router;
use super::{Canvas, Graph, matrix, placement};
use crate::text::printable;

/// Longer names and labels are cut short.
const NAME_CELLS: usize = 32;
const LABEL_CELLS: usize = 48;

/// The pane of an 80×24 terminal, and the same zoomed.
const PANES: [(usize, usize); 2] = [(55, 14), (78, 20)];

/// From the tightest to the loosest.
const SPACINGS: [Spacing; 4] = [
    Spacing { lanes: 0, rows: 2 },
    Spacing { lanes: 1, rows: 3 },
    Spacing { lanes: 2, rows: 5 },
    Spacing { lanes: 5, rows: 8 },
];

/// The search steps that one picture may take before it settles for what it has.
const ALLOWANCE: usize = 1_000_000;

/// Meant for a few dozen nodes: its cells may grow with the square of their number.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    graph: Graph,
    layout: CellLayout,
}

impl Picture {
    /// The same graph always gives the same picture.
    pub(crate) fn new(graph: Graph) -> Self {
        let name = |node: &super::Node| printable::width(&printable::clip(&node.name, NAME_CELLS));
        let label = |edge: &super::Edge| printable::width(&label_text(&edge.label, LABEL_CELLS));
        let widths = Widths {
            names: graph.nodes.iter().map(name).collect(),
            labels: graph.edges.iter().map(label).collect(),
        };
        let layout = routed(&graph, &widths)
            .unwrap_or_else(|| tightened(matrix::layout(&graph, &widths), &graph));
        Self { graph, layout }
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Width and height in cells.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.layout.width, self.layout.height)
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

fn tightened(layout: CellLayout, graph: &Graph) -> CellLayout {
    layout.tightened(graph.nodes.iter().map(|node| node.start))
}

/// The best of the placements once their arrows are really laid, or nothing if the graph is so
/// dense that a matrix reads better.
fn routed(graph: &Graph, widths: &Widths) -> Option<CellLayout> {
    let nodes = graph.nodes.len();
    let arrows = graph.edges.iter().filter(|edge| edge.from != edge.to).count();
    if arrows > (4 * nodes).max(42) {
        return None;
    }
    let mean = |widths: &[usize]| widths.iter().sum::<usize>().div_ceil(widths.len().max(1));
    let pitch = (mean(&widths.names) | 1) + mean(&widths.labels) + 8;
    let small = nodes <= placement::SMALL;
    let tightest = if small { arrows / 24 } else { 1 + usize::from(2 * arrows > 3 * nodes) };
    let mut router = Router::new(graph, widths, ALLOWANCE);
    let mut best: Option<(usize, CellLayout)> = None;
    let placements = placement::candidates(graph, (PANES[0].0 + 2) / pitch);
    for placement in placements.iter().take(if arrows > 24 { 3 } else { 8 }) {
        let spacings = SPACINGS.iter().skip(tightest);
        let layouts = spacings.filter_map(|&spacing| router.route(placement, spacing));
        for (layout, cost) in layouts.take(if small { 2 } else { 1 }) {
            let layout = tightened(layout, graph);
            let score = cost as usize + 16 * placement.disorder as usize + bulk(&layout);
            if best.as_ref().is_none_or(|best| score < best.0) {
                best = Some((score, layout));
            }
        }
    }
    best.map(|best| best.1)
}

/// What the size of a layout costs, in the units of the router.
fn bulk(layout: &CellLayout) -> usize {
    let overflow = |&(width, height): &(usize, usize)| match 3 * layout.width.saturating_sub(width)
        + 15 * layout.height.saturating_sub(height)
    {
        0 => 0,
        excess => 150 + excess,
    };
    22 * layout.height + PANES.iter().map(overflow).sum::<usize>()
}
