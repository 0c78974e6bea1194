//! A window on the picture of an automaton.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::Viewport;
use super::painter::{Painter, row};
use crate::automata::StateId;
use crate::diagram::{Graph, Picture};
use crate::explain::{Drawing, Ink};

const CACHED_PICTURES: usize = 8;

pub(super) fn laid_out<'p>(pictures: &'p mut Vec<Picture>, graph: &Graph) -> &'p Picture {
    let at = pictures.iter().position(|picture| picture.graph() == graph).unwrap_or_else(|| {
        pictures.truncate(CACHED_PICTURES - 1);
        pictures.insert(0, Picture::new(graph.clone()));
        0
    });
    &pictures[at]
}

/// The drawing with its texts as the painter spells them, since their widths shape the layout.
pub(super) fn spelled(painter: &Painter, mut drawing: Drawing) -> Drawing {
    let names = drawing.graph.nodes.iter_mut().map(|node| &mut node.name);
    let labels = drawing
        .graph
        .edges
        .iter_mut()
        .map(|edge| &mut edge.label)
        .chain(drawing.labels.iter_mut().flatten());
    names.chain(labels).for_each(|text| *text = painter.spelled(text).into_owned());
    drawing
}

/// The least scroll from `offset` that shows `start..start + length` and some room around it.
fn revealing(offset: usize, start: usize, length: usize, window: usize, margin: usize) -> usize {
    offset.max((start + length + margin).saturating_sub(window)).min(start.saturating_sub(margin))
}

/// Returns where each state went.
pub(super) fn draw(
    painter: &mut Painter,
    area: Rect,
    drawing: &Drawing,
    picture: &Picture,
    viewport: &mut Viewport,
) -> Vec<(Rect, StateId)> {
    let ((width, height), (columns, rows)) =
        (picture.size(), (usize::from(area.width), usize::from(area.height)));
    let focus = drawing.focus.map(|node| picture.node_area(node));
    if let Some(node) = focus.filter(|node| viewport.follow(Some((node.y, node.x))).is_some()) {
        viewport.left = revealing(viewport.left, node.x, node.width, columns, columns / 5);
        viewport.top = revealing(viewport.top, node.y, node.height, rows, rows / 6);
    }
    (viewport.left, viewport.top) = (
        viewport.left.min(width.saturating_sub(columns)),
        viewport.top.min(height.saturating_sub(rows)),
    );
    let (canvas, mut places) = (picture.paint(drawing), Vec::new());
    let margin = u16::from(width + 2 <= columns);
    for (y, x) in (0..rows.min(height)).flat_map(|y| (0..columns.min(width)).map(move |x| (y, x))) {
        let ((glyph, ink), place) = (
            canvas.cell(viewport.left + x, viewport.top + y),
            Rect::new(area.x + margin + x as u16, area.y + y as u16, 1, 1),
        );
        let is_halved =
            x + 1 == columns && canvas.cell(viewport.left + x + 1, viewport.top + y).0.is_empty();
        if ink != Ink::Hidden && !glyph.is_empty() && !is_halved {
            painter.glyph(place.x, place.y, glyph, painter.theme.ink(ink));
            places.extend(
                picture
                    .node_at(viewport.left + x, viewport.top + y)
                    .map(|node| (place, drawing.graph.nodes[node].state)),
            );
        }
    }
    // Arrowheads would be taken for the picture's own, so words say that there is more.
    let sides = [
        (viewport.left > 0, "←"),
        (viewport.top > 0, "↑"),
        (viewport.top + rows < height, "↓"),
        (viewport.left + columns < width, "→"),
    ];
    let more: Vec<&str> = sides.iter().filter(|side| side.0).map(|side| side.1).collect();
    if !more.is_empty() {
        painter.text_at_right(
            row(area, rows.saturating_sub(1)),
            &format!(" more {} ", more.join(" ")),
            Style::reset().patch(painter.theme.selected),
        );
    }
    places
}
