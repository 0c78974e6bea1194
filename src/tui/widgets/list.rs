//! A list of texts with remarks, one of them chosen.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use super::painter::{More, Painter, row, split_columns};
use super::viewport::Viewport;

/// The rows that a page moves in a popup.
pub(crate) const POPUP_PAGE: isize = 10;

/// Which rows of a list are in sight, and where.
#[derive(Default)]
pub(crate) struct ListWindow {
    area: Rect,
    rows: Range<usize>,
    count: usize,
}

impl ListWindow {
    pub(crate) fn new(
        area: Rect,
        count: usize,
        chosen: Option<usize>,
        viewport: &mut Viewport,
    ) -> Self {
        Self { area, rows: viewport.rows(count, area.height.into(), chosen), count }
    }

    pub(crate) fn rows(&self) -> Range<usize> {
        self.rows.clone()
    }

    /// The rows in sight, each with its place.
    pub(crate) fn places(&self) -> impl Iterator<Item = (usize, Rect)> {
        self.rows().enumerate().map(|(line, at)| (at, row(self.area, line)))
    }

    pub(crate) fn row_at(&self, position: Position) -> Option<usize> {
        self.places().find(|(_, place)| place.contains(position)).map(|(at, _)| at)
    }

    pub(crate) fn draw_more_signs(&self, painter: &mut Painter) {
        painter.more_signs(self.area, More::around(&self.rows, self.count));
    }

    /// `item` gives a row's text and remark.
    pub(crate) fn draw<'t>(
        &self,
        painter: &mut Painter,
        chosen: Option<usize>,
        item: impl Fn(usize) -> (&'t str, &'t str),
    ) {
        let theme = painter.theme;
        let widest = self.rows().map(|at| painter.width(item(at).0)).max().unwrap_or(0);
        for (at, place) in self.places() {
            let (text, remark) = item(at);
            let [place, _] = split_columns(place, usize::from(place.width).saturating_sub(1));
            let [left, right] = split_columns(place, widest + 4);
            let pointer = if chosen == Some(at) { "▸" } else { " " };
            painter.text(left, &format!("{pointer} {text}"), theme.plain);
            painter.text(right, remark, theme.faint);
            if chosen == Some(at) {
                painter.restyle(split_columns(left, widest + 3)[0], theme.selected);
            }
        }
        self.draw_more_signs(painter);
    }
}
