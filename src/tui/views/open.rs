//! An open description: why it has no automaton, what to do with it, and its words by length.

use ratatui::layout::Rect;

use super::{SubjectView, ViewContext, ViewState};
use crate::budget::Budget;
use crate::explain::{Cell, Ink, describe, open};
use crate::language::open::OpenLanguage;
use crate::text::grouped;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::lines::{ScrollingLines, wrapped};
use crate::tui::widgets::painter::Painter;
use crate::workspace::Value;

/// Little enough to be spent between two keys.
const WORK: u64 = 1_000_000;
const LONGEST: usize = 20;
const WORDS_IN_A_ROW: usize = 24;

#[derive(Default)]
pub(super) struct OpenView {
    /// The rows by length, and whose they are.
    rows: Option<(OpenLanguage, Vec<Cell>)>,
    text: ScrollingLines,
}

fn rows(language: &OpenLanguage) -> Vec<Cell> {
    let budget = &Budget::default().limited_to(WORK);
    let mut rows = vec![Cell::new("length  count  words", Ink::Faint)];
    let mut searched_to = None;
    for length in 0..=LONGEST {
        let Ok(members) = language.members(length, budget) else { break };
        searched_to = Some(length);
        let spelled = |word: &Vec<_>| describe::member(&language.alphabet().spell(word));
        let mut shown: Vec<String> = members.iter().take(WORDS_IN_A_ROW).map(spelled).collect();
        shown.extend((members.len() > shown.len()).then(|| "…".into()));
        if !members.is_empty() {
            let count = grouped(members.len());
            rows.push(Cell::plain(format!("{length:6} {count:>6}  {}", shown.join(" "))));
        }
    }
    let end = searched_to.map(|length| format!("A bounded search, up to length {length}."));
    rows.extend(end.map(|text| Cell::new(text, Ink::Faint)));
    rows
}

fn subject<'d>(context: ViewContext<'d>) -> Option<&'d OpenLanguage> {
    if let Value::Open(language) = context.document.selected_value()? {
        Some(language)
    } else {
        None
    }
}

fn introduction(context: ViewContext) -> Vec<Cell> {
    let Some(((name, definition), language)) = context.document.selected().zip(subject(context))
    else {
        return Vec::new();
    };
    let cause = open::cause(&language.obstacle());
    vec![
        Cell::new(definition.formula().source(), Ink::Current),
        Cell::plain(format!("Open, since {cause}. Membership is exact; regularity is unknown.")),
        Cell::new(format!("Type game {name}, or trace classes({name}, 3)."), Ink::Faint),
        Cell::blank(),
    ]
}

impl OpenView {
    fn rows(&self) -> &[Cell] {
        self.rows.as_ref().map_or(&[], |(_, rows)| rows)
    }
}

impl SubjectView for OpenView {
    fn prepare(&mut self, context: ViewContext, _: ViewState, area: Rect) {
        let Some(language) = subject(context) else { return };
        if !self.rows.as_ref().is_some_and(|(own, _)| own.is_same_value(language)) {
            self.rows = Some((language.clone(), rows(language)));
        }
        let mut lines = wrapped(context.look, &introduction(context), area);
        let cells = usize::from(area.width).saturating_sub(2);
        lines.extend(
            self.rows().iter().map(|row| Cell::new(context.look.fit(&row.text, cells), row.ink)),
        );
        self.text.prepare(area, Some(lines));
    }

    fn draw(&self, _: ViewContext, _: ViewState, painter: &mut Painter) {
        self.text.draw(painter);
    }

    fn act(&mut self, action: Action, _: ViewContext, _: &mut ViewState) -> Option<Message> {
        self.text.act(action);
        None
    }

    fn heading(&self, context: ViewContext) -> Option<String> {
        Some(context.document.selected()?.0.into())
    }

    fn summary(&self, context: ViewContext, _: ViewState) -> Option<String> {
        Some(format!("open description, over {}", subject(context)?.alphabet()))
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        introduction(context).iter().chain(self.rows()).map(|line| line.text.clone()).collect()
    }
}
