//! A value with no view of its own, or why a definition is broken.

use ratatui::layout::Rect;

use super::{SubjectView, ViewContext, ViewState};
use crate::explain::subregular::outline;
use crate::explain::{Cell, Ink};
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::grid::COPIED_CELLS;
use crate::tui::widgets::lines::{ScrollingLines, wrapped};
use crate::tui::widgets::painter::Painter;
use crate::workspace::{Answer, Definition, Value};

#[derive(Default)]
pub(super) struct ValueView {
    text: ScrollingLines,
}

fn value(definition: &Definition) -> Cell {
    match &definition.value {
        Ok(answer) if matches!(&answer.value, Value::List(items) if items.len() > COPIED_CELLS) => {
            Cell::plain("a long list")
        }
        Ok(Answer { value: Value::Classification(found), .. }) => Cell::plain(outline(found)),
        Ok(answer) => Cell::plain(answer.text()),
        Err(cause) => {
            Cell::new(format!("Broken: {cause}\nOutside the input pane, e edits it."), Ink::Current)
        }
    }
}

impl SubjectView for ValueView {
    fn prepare(&mut self, context: ViewContext, _: ViewState, area: Rect) {
        let lines = context.document.selected().map(|(_, definition)| {
            let lines = [
                value(definition),
                Cell::blank(),
                Cell::new(definition.formula().source(), Ink::Faint),
            ];
            wrapped(context.look, &lines, area)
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

    fn heading(&self, context: ViewContext) -> Option<String> {
        Some(context.document.selected().map_or("", |(name, _)| name).into())
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        context
            .document
            .selected()
            .map(|(_, definition)| value(definition).text)
            .into_iter()
            .collect()
    }
}
