//! What is known of the language, a fact to a line.

use ratatui::layout::Rect;

use super::{SubjectView, ViewContext, ViewState};
use crate::explain::{Cell, Ink};
use crate::tui::inspector::Detail;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::lines::LinesWindow;
use crate::tui::widgets::painter::{Look, Painter};
use crate::tui::widgets::viewport::Viewport;

const LABEL_CELLS: usize = 14;

#[derive(Default)]
pub(super) struct FactsView {
    viewport: Viewport,
    window: Option<LinesWindow>,
}

fn labelled(look: &Look, area: Rect, label: &str, text: &str, ink: Ink) -> Vec<Cell> {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    let lines =
        look.wrap(&look.fit(text, 600), usize::from(area.width).saturating_sub(LABEL_CELLS + 2));
    labels
        .zip(lines)
        .map(|(label, line)| Cell::new(format!("{label:LABEL_CELLS$}{line}"), ink))
        .collect()
}

impl SubjectView for FactsView {
    fn detail(&self, _: ViewContext, _: Rect) -> Option<Detail> {
        Some(Detail::Facts)
    }

    fn prepare(&mut self, context: ViewContext, _: ViewState, area: Rect) {
        self.window = context.details.facts().map(|facts| {
            let mut lines = Vec::new();
            if let Some((_, definition)) = context.document.selected() {
                let formula = definition.formula();
                let text = if formula.is_table() {
                    "a table".into()
                } else {
                    formula.source().replace('\n', " ")
                };
                lines = labelled(context.look, area, "defined as", &text, Ink::Plain);
            }
            for fact in facts {
                let ink = if fact.is_alarming { Ink::Current } else { Ink::Plain };
                lines.extend(labelled(context.look, area, fact.label, &fact.text, ink));
            }
            LinesWindow::new(area, lines, &mut self.viewport)
        });
    }

    fn draw(&self, _: ViewContext, _: ViewState, painter: &mut Painter) {
        if let Some(window) = &self.window {
            window.draw(painter);
        }
    }

    fn act(&mut self, action: Action, _: ViewContext, _: &mut ViewState) -> Option<Message> {
        if let Action::Move(down, right) = action {
            self.viewport.scroll(down, right);
        }
        None
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        let facts = context.details.facts().unwrap_or_default();
        facts.iter().map(|fact| format!("{}: {}", fact.label, fact.text)).collect()
    }
}
