//! The views of a monoid. They share a cursor, whose row is an element, and each explains it.

mod egg_boxes;
mod tables;

pub(super) use egg_boxes::EggBoxView;
use ratatui::layout::Rect;
pub(super) use tables::{Elements, Products, TableView};

use super::{ViewContext, ViewState};
use crate::automata::ElementId;
use crate::language::monoid::SyntacticMonoid;
use crate::tui::widgets::painter::{Look, Painter, padded, split_bottom};
use crate::tui::widgets::viewport::moved;
use crate::workspace::Value;

fn monoid<'a>(context: ViewContext<'a>) -> Option<&'a SyntacticMonoid> {
    match context.document.selected_value()? {
        Value::Monoid(monoid) => Some(monoid),
        _ => None,
    }
}

fn chosen(monoid: &SyntacticMonoid, state: ViewState) -> ElementId {
    ElementId::new(moved(state.row, 0, monoid.len()))
}

/// The explanation at the foot of a view.
#[derive(Default)]
struct Caption {
    text: String,
    area: Rect,
}

impl Caption {
    /// Returns the room above it. It keeps the height that it had, so that the table stays put.
    fn place(&mut self, text: String, area: Rect, look: &Look) -> Rect {
        let width = padded(area).width;
        let kept = if self.area.width == width { self.area.height.into() } else { 0 };
        let rows = look.wrap(&text, width.into()).len().max(kept);
        let [above, own] = split_bottom(area, rows.min(usize::from(area.height) / 2));
        *self = Self { text, area: padded(own) };
        above
    }

    fn draw(&self, painter: &mut Painter) {
        painter.paragraph(self.area, &self.text, painter.theme.accent);
    }
}
