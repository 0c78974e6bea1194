//! Lines of text that scroll.

use ratatui::layout::Rect;

use super::painter::{Look, More, Painter, indent, row};
use super::viewport::Viewport;
use crate::explain::Cell;

pub(crate) fn wrapped(look: &Look, lines: &[Cell], area: Rect) -> Vec<Cell> {
    let wrap = |line: &Cell| {
        look.wrap(&line.text, usize::from(area.width).saturating_sub(2))
            .into_iter()
            .map(|text| Cell::new(text, line.ink))
            .collect::<Vec<_>>()
    };
    lines.iter().flat_map(wrap).collect()
}

pub(crate) struct LinesWindow {
    area: Rect,
    lines: Vec<Cell>,
    more: More,
}

impl LinesWindow {
    /// Of lines that are wrapped already.
    pub(crate) fn new(area: Rect, mut lines: Vec<Cell>, viewport: &mut Viewport) -> Self {
        let rows = viewport.rows(lines.len(), area.height.into(), None);
        Self { area, more: More::around(&rows, lines.len()), lines: lines.drain(rows).collect() }
    }

    pub(crate) fn draw(&self, painter: &mut Painter) {
        for (at, line) in self.lines.iter().enumerate() {
            painter.text(indent(row(self.area, at), 1), &line.text, painter.theme.ink(line.ink));
        }
        painter.more_signs(self.area, self.more);
    }
}
