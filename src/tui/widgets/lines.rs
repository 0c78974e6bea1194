//! Lines of text that scroll.

use ratatui::layout::Rect;

use super::painter::{Look, More, Painter, indent, row};
use super::viewport::Viewport;
use crate::explain::Cell;
use crate::tui::keys::Action;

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

/// Lines with no cursor, and how far they are scrolled.
#[derive(Default)]
pub(crate) struct ScrollingLines {
    viewport: Viewport,
    window: Option<LinesWindow>,
}

impl ScrollingLines {
    /// With no `lines` nothing is drawn, and the place is kept for when they come.
    pub(crate) fn prepare(&mut self, area: Rect, lines: Option<Vec<Cell>>) {
        self.window = lines.map(|lines| LinesWindow::new(area, lines, &mut self.viewport));
    }

    pub(crate) fn draw(&self, painter: &mut Painter) {
        if let Some(window) = &self.window {
            window.draw(painter);
        }
    }

    pub(crate) fn act(&mut self, action: Action) {
        if let Action::Move(down, right) = action {
            self.viewport.scroll(down, right);
        }
    }
}
