//! Inks a layout. Each cell's glyph follows from the visible lines that meet in it, so hiding an arrow
//! turns its crossings back into plain line.

use super::glyphs::{self, Arms};
use super::layout::{Area, CellLayout, Heading, Point, START_ARROW};
use super::picture::label_text;
use super::{Canvas, Graph, Ink, Node};
use crate::text::printable;

/// How to show each node and edge, by index.
pub(crate) trait Styling {
    fn node(&self, node: usize) -> Ink;

    fn edge(&self, edge: usize) -> Ink;

    /// Text to show in place of the edge's label. It is cut to the width of that label.
    fn label(&self, edge: usize) -> Option<String>;
}

/// For each cell, the lines that leave it on its four sides.
struct LineArms {
    width: usize,
    arms: Vec<Arms>,
}

impl LineArms {
    fn at(&self, point: Point) -> Arms {
        self.arms[point.y * self.width + point.x]
    }

    fn count(&self, point: Point) -> usize {
        self.at(point).iter().filter(|&&ink| ink != Ink::Hidden).count()
    }

    fn ink(&self, point: Point) -> Ink {
        self.at(point).into_iter().fold(Ink::Hidden, Ink::max)
    }

    /// Joins `point` to the next cell.
    fn draw(&mut self, point: Point, heading: Heading, ink: Ink) {
        for (point, heading) in [(point, heading), (point.step(heading), heading.reversed())] {
            let arm = &mut self.arms[point.y * self.width + point.x][heading as usize];
            *arm = ink.max(*arm);
        }
    }
}

pub(super) fn paint(graph: &Graph, layout: &CellLayout, styling: &impl Styling) -> Canvas {
    let node_inks: Vec<Ink> = (0..graph.nodes.len()).map(|node| styling.node(node)).collect();
    let ends_shown = |&edge: &usize| {
        let edge = &graph.edges[edge];
        node_inks[edge.from].min(node_inks[edge.to]) != Ink::Hidden
    };
    let edges: Vec<(usize, Ink)> = (0..graph.edges.len())
        .filter(ends_shown)
        .map(|edge| (edge, styling.edge(edge)))
        .filter(|&(_, ink)| ink != Ink::Hidden)
        .collect();
    let nodes = || {
        let all = graph.nodes.iter().zip(&layout.boxes).zip(&node_inks);
        all.map(|((node, &area), &ink)| (node, area, ink)).filter(|shown| shown.2 != Ink::Hidden)
    };

    let width = layout.width;
    let height = layout.height;
    let mut lines = LineArms { width, arms: vec![[Ink::Hidden; 4]; width * height] };
    for &(edge, ink) in &edges {
        for (point, heading) in layout.wires[edge].steps() {
            lines.draw(point, heading, ink);
        }
    }
    for (_, area, ink) in nodes() {
        for (point, heading) in border(area) {
            lines.draw(point, heading, ink);
        }
    }
    let mut canvas = Canvas::new(width, height);
    for point in (0..height).flat_map(|y| (0..width).map(move |x| Point { x, y })) {
        let arms = lines.at(point);
        if let Some(glyph) = glyphs::line(arms) {
            let crossing = lines.count(point) == 4;
            let ink = if crossing { arms[Heading::Up as usize] } else { lines.ink(point) };
            canvas.put(point, glyph, ink);
        }
    }
    for (node, area, ink) in nodes() {
        paint_node(&mut canvas, &lines, node, area, ink);
    }
    for &(edge, ink) in &edges {
        let wire = &layout.wires[edge];
        if let [.., before, head] = wire.corners[..] {
            canvas.put(head, glyphs::arrowhead(before.heading(head), ink), ink);
        }
        let Area { x, y, width, .. } = wire.label;
        let text = styling.label(edge);
        let text = label_text(text.as_ref().unwrap_or(&graph.edges[edge].label), width);
        let x = x + width / 2 - printable::width(&text).min(width) / 2;
        canvas.write(Point { x, y }, &text, ink);
    }
    canvas
}

/// The cells of a border, clockwise, each with the way on from it.
fn border(area: Area) -> impl Iterator<Item = (Point, Heading)> {
    let across = area.width - 1;
    let down = area.height - 1;
    [(Heading::Right, across), (Heading::Down, down), (Heading::Left, across), (Heading::Up, down)]
        .into_iter()
        .flat_map(|(heading, steps)| std::iter::repeat_n(heading, steps))
        .scan(Point { x: area.x, y: area.y }, |point, heading| {
            Some((std::mem::replace(point, point.step(heading)), heading))
        })
}

fn paint_node(canvas: &mut Canvas, lines: &LineArms, node: &Node, area: Area, ink: Ink) {
    for (point, _) in border(area) {
        let arms = lines.at(point);
        let glyph =
            if node.accepting { Some(glyphs::double_line(arms)) } else { glyphs::line(arms) };
        canvas.put(point, glyph.unwrap_or(' '), ink);
    }
    let Area { x, y, width, .. } = area;
    let name = printable::clip(&node.name, width - 4);
    let indent = (width - printable::width(&name)) / 2;
    canvas.write(Point { x: x + 1, y: y + 1 }, &" ".repeat(width - 2), ink);
    canvas.write(Point { x: x + indent, y: y + 1 }, &name, ink);
    if ink == Ink::Current {
        canvas.put(Point { x: x + indent - 1, y: y + 1 }, glyphs::CURRENT, ink);
    }
    if node.cut {
        canvas.put(Point { x: x + width - 2, y: y + 2 }, glyphs::CUT, ink);
    }
    if node.start {
        let ink = ink.min(Ink::Plain);
        let shaft = glyphs::line([Ink::Hidden, ink, Ink::Hidden, ink]).unwrap_or(' ');
        canvas.put(Point { x: x - START_ARROW, y: y + 1 }, shaft, ink);
        canvas.put(Point { x: x - 1, y: y + 1 }, glyphs::arrowhead(Heading::Right, ink), ink);
    }
}
