//! The first words in the language, and the first that it lacks.

use ratatui::layout::Rect;

use super::{SubjectView, ViewContext, ViewState};
use crate::explain::{Cell, Grid, Ink, describe};
use crate::tui::inspector::{Detail, FirstWords};
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::grid::{self, GridWindow};
use crate::tui::widgets::painter::Painter;
use crate::tui::widgets::viewport::Viewport;

/// Words are fetched this many at first, and more as the list is scrolled.
const FIRST_WORDS: usize = 200;
const MOST_WORDS: usize = 200_000;

#[derive(Default)]
pub(super) struct WordsView {
    viewport: Viewport,
    window: Option<GridWindow>,
}

fn words_grid(FirstWords { lists, asked }: &FirstWords) -> Grid<'_> {
    let rows = lists.iter().map(|list| list.as_ref().map_or(0, Vec::len)).max().unwrap_or(0) + 1;
    Grid::titled(rows, ["in the language", "missing"], move |row, column| match &lists[column] {
        Ok(words) if row < words.len() => Cell::plain(describe::member(&words[row])),
        Ok(words) if row == words.len() => Cell::new(
            if row == *asked {
                "…"
            } else if row == 0 {
                "(none)"
            } else {
                "(no more)"
            },
            Ink::Faint,
        ),
        Err(_) if row == 0 => Cell::new("(not known)", Ink::Faint),
        _ => Cell::blank(),
    })
}

impl SubjectView for WordsView {
    fn detail(&self, context: ViewContext, area: Rect) -> Option<Detail> {
        let wanted = (self.viewport.top + 2 * usize::from(area.height))
            .next_power_of_two()
            .clamp(FIRST_WORDS, MOST_WORDS);
        let most = context.details.words().map_or(FIRST_WORDS, |words| 4 * words.asked);
        Some(Detail::Words(wanted.min(most)))
    }

    fn prepare(&mut self, context: ViewContext, _: ViewState, area: Rect) {
        self.window = context.details.words().map(|words| {
            GridWindow::new(context.look, area, &words_grid(words), None, &mut self.viewport)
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
        context.details.words().map_or(Vec::new(), |words| grid::as_lines(words_grid(words)))
    }
}
