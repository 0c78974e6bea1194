//! The rules of a grammar.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{SubjectView, ViewContext, ViewState};
use crate::automata::Grammar;
use crate::explain::{Cell, Ink};
use crate::syntax::grammar::literal;
use crate::text::printable::clip;
use crate::text::{counted, grouped};
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::lines::{ScrollingLines, wrapped};
use crate::tui::widgets::painter::Painter;

/// The variables that are shown, and the cells for the rules of each.
const SHOWN_VARIABLES: usize = 500;
const SHOWN_CELLS: usize = 1_000;

#[derive(Default)]
pub(super) struct RulesView {
    /// The lines, with the grammar that they were written from.
    written: Option<(Arc<Grammar>, Vec<Cell>)>,
    text: ScrollingLines,
}

fn lines(grammar: &Grammar) -> Vec<Cell> {
    let notation = grammar.notation();
    let shown = notation.lines("→").take(SHOWN_VARIABLES);
    let mut lines: Vec<Cell> = shown.map(|line| Cell::plain(clip(&line, SHOWN_CELLS))).collect();
    if let Some(more @ 1..) = grammar.variables.len().checked_sub(SHOWN_VARIABLES) {
        lines.push(Cell::new(format!("… {} more", grouped(more)), Ink::Faint));
    }
    lines
}

impl SubjectView for RulesView {
    fn prepare(&mut self, context: ViewContext, _: ViewState, area: Rect) {
        let Some(grammar) = context.document.language().and_then(|language| language.grammar())
        else {
            return;
        };
        self.written.take_if(|(old, _)| !Arc::ptr_eq(old, grammar));
        let (_, lines) = self.written.get_or_insert_with(|| (grammar.clone(), lines(grammar)));
        let lines = wrapped(context.look, lines, area);
        self.text.prepare(area, Some(lines));
    }

    fn draw(&self, _: ViewContext, _: ViewState, painter: &mut Painter) {
        self.text.draw(painter);
    }

    fn act(&mut self, action: Action, _: ViewContext, _: &mut ViewState) -> Option<Message> {
        self.text.act(action);
        None
    }

    fn summary(&self, context: ViewContext, _: ViewState) -> Option<String> {
        let grammar = context.document.language()?.grammar()?;
        Some(format!("{}-linear, {}", grammar.linearity, counted(grammar.rules.len(), "rule")))
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        let grammar = context.document.language().and_then(|language| language.grammar());
        grammar.map_or(Vec::new(), |grammar| literal(grammar).lines().map(String::from).collect())
    }
}
