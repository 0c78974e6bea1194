//! What is known of the language, a fact to a line.

use ratatui::layout::Rect;

use super::{SubjectView, ViewContext, ViewState};
use crate::explain::{Cell, Ink};
use crate::tui::inspector::Detail;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::lines::ScrollingLines;
use crate::tui::widgets::painter::{Look, Painter};

const LABEL_CELLS: usize = 14;

#[derive(Default)]
pub(super) struct FactsView {
    text: ScrollingLines,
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
        let lines = context.details.facts().map(|facts| {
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
            lines
        });
        self.text.prepare(area, lines);
    }

    fn draw(&self, _: ViewContext, _: ViewState, painter: &mut Painter) {
        self.text.draw(painter);
    }

    fn act(&mut self, action: Action, _: ViewContext, _: &mut ViewState) -> Option<Message> {
        self.text.act(action);
        None
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        let facts = context.details.facts().unwrap_or_default();
        facts.iter().map(|fact| format!("{}: {}", fact.label, fact.text)).collect()
    }
}
