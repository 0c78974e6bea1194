//! The layout that always exists, for graphs too dense to route.
//!
//! The boxes stand in one row. Forward arrows and loops arch over it and backward ones under it,
//! each on a line of its own. No line stands between two boxes, so the labels go there.

use super::Graph;
use super::layout::{Area, BOX_HEIGHT, CellLayout, Point, START_ARROW, Widths, Wire};

const OVER: usize = 0;
const UNDER: usize = 1;

pub(super) fn layout(graph: &Graph, widths: &Widths) -> CellLayout {
    let count = graph.nodes.len();
    let side =
        |edge: usize| if graph.edges[edge].from <= graph.edges[edge].to { OVER } else { UNDER };
    // The ends of arrows along each side of each box, keyed so that arcs from one box nest.
    let mut ends = vec![[Vec::new(), Vec::new()]; count];
    let mut gaps = vec![START_ARROW + 2; count + 1];
    for (index, edge) in graph.edges.iter().enumerate() {
        for (end, (here, there)) in
            [(edge.from, edge.to), (edge.to, edge.from)].into_iter().enumerate()
        {
            ends[here][side(index)].push(((here + count - there) % count, index, end));
        }
        if edge.from != edge.to {
            let gap = &mut gaps[edge.from + usize::from(edge.from < edge.to)];
            *gap = (widths.labels[index] + 2).max(*gap);
        }
    }
    let mut columns = vec![[0; 2]; graph.edges.len()];
    let mut boxes = Vec::new();
    let mut x = 0;
    for (node, sides) in ends.iter_mut().enumerate() {
        x += gaps[node];
        let mut width = widths.names[node] + 4;
        for ends in sides {
            ends.sort_unstable();
            let mut at = 1;
            for &(distance, edge, end) in ends.iter() {
                columns[edge][end] = x + at;
                at += if (distance, end) == (0, 0) { widths.labels[edge] + 1 } else { 2 };
            }
            width = width.max(at + usize::from(graph.nodes[node].cut));
        }
        boxes.push(Area { x, y: 0, width, height: BOX_HEIGHT });
        x += width;
    }

    let spans: Vec<_> = columns.iter().map(|&[a, b]| (a.min(b), a.max(b))).collect();
    let (levels, depths) = levels(&spans, side);
    let top = depths[OVER];
    for area in &mut boxes {
        area.y = top;
    }
    let wire = |(index, edge): (usize, &super::Edge)| {
        let [out, back] = columns[index];
        let (border, y) = match side(index) {
            OVER => (top, top - 1 - levels[index]),
            _ => (top + BOX_HEIGHT - 1, top + BOX_HEIGHT + levels[index]),
        };
        let source = boxes[edge.from];
        let width = widths.labels[index];
        let x = match edge.from.cmp(&edge.to) {
            std::cmp::Ordering::Less => source.x + source.width + 1,
            std::cmp::Ordering::Equal => out + 1,
            std::cmp::Ordering::Greater => source.x - 1 - width,
        };
        let corners = [(out, border), (out, y), (back, y), (back, border)];
        let corners = corners.map(|(x, y)| Point { x, y }).to_vec();
        Wire { corners, label: Area { x, y, width, height: 1 }, upright: false }
    };
    let wires = graph.edges.iter().enumerate().map(wire).collect();
    CellLayout { width: x, height: top + BOX_HEIGHT + depths[UNDER], boxes, wires }
}

/// How far out each arc runs, shortest innermost, and the number of levels on each side.
fn levels(spans: &[(usize, usize)], side: impl Fn(usize) -> usize) -> (Vec<usize>, [usize; 2]) {
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by_key(|&arc| spans[arc].1 - spans[arc].0);
    let mut taken: [Vec<Vec<(usize, usize)>>; 2] = Default::default();
    let mut levels = vec![0; spans.len()];
    for arc in order {
        let (left, right) = spans[arc];
        let rows = &mut taken[side(arc)];
        let clear = |row: &Vec<(usize, usize)>| row.iter().all(|&(l, r)| r < left || right < l);
        levels[arc] = rows.iter().position(clear).unwrap_or(rows.len());
        if levels[arc] == rows.len() {
            rows.push(Vec::new());
        }
        rows[levels[arc]].push(spans[arc]);
    }
    (levels, taken.map(|rows| rows.len()))
}
