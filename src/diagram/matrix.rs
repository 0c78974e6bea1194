//! The layout that always exists, for graphs too dense to route.
//!
//! The boxes go down the diagonal. Arrows leave a box along its row and enter one along its column,
//! so each label sits where the entry of an adjacency matrix would.

use super::Graph;
use super::layout::{Area, BOX_HEIGHT, CellLayout, Point, START_ARROW, Widths, Wire};

pub(super) fn layout(graph: &Graph, widths: &Widths) -> CellLayout {
    let mut widest = vec![1; graph.nodes.len()];
    for (edge, &width) in graph.edges.iter().zip(&widths.labels) {
        widest[edge.to] = width.max(widest[edge.to]);
    }
    let mut boxes = Vec::new();
    let mut x = START_ARROW;
    for (node, (&name, label)) in widths.names.iter().zip(widest).enumerate() {
        let width = (name + 4).max(label + 8);
        boxes.push(Area { x, y: node * BOX_HEIGHT, width, height: BOX_HEIGHT });
        x += width + 3 + START_ARROW;
    }
    let wire = |(edge, &width): (&super::Edge, &usize)| {
        let source = boxes[edge.from];
        let target = boxes[edge.to];
        let right = source.x + source.width - 1;
        let middle = source.y + 1;
        let bottom = source.y + 2;
        // A branch leaves its row's line at `fork` and joins the column's line at `trunk`.
        let fork = target.x - 1;
        let trunk = target.x + 3;
        let (corners, x, y) = if edge.from < edge.to {
            let trunk = target.x + target.width - 4;
            let way = [(right, middle), (fork, middle), (fork, bottom), (trunk, bottom)];
            ([&way[..], &[(trunk, target.y)]].concat(), fork + 2, bottom)
        } else if edge.from > edge.to {
            let door = source.x + 1;
            let fork = target.x + target.width;
            let way = [(door, bottom), (door, bottom + 1), (fork, bottom + 1), (fork, bottom)];
            ([&way[..], &[(trunk, bottom), (trunk, target.y + 2)]].concat(), trunk + 2, bottom)
        } else {
            let turn = right + 2;
            let under = bottom + 1;
            let way = [(right, middle), (turn, middle), (turn, under), (trunk, under)];
            ([&way[..], &[(trunk, bottom)]].concat(), trunk + 2, under)
        };
        let corners = corners.into_iter().map(|(x, y)| Point { x, y }).collect();
        Wire { corners, label: Area { x, y, width, height: 1 }, upright: false }
    };
    let wires = graph.edges.iter().zip(&widths.labels).map(wire).collect();
    CellLayout { width: x, height: boxes.len() * BOX_HEIGHT + 1, boxes, wires }
}
