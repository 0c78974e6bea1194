//! Earlier statements and their answers.

use std::collections::VecDeque;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::KEPT_CHARACTERS;
use crate::tui::widgets::painter::{Look, More, Painter, row};

const KEPT_ENTRIES: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Warning,
    Error,
}

pub(crate) struct LogEntry {
    /// Its first line; empty for a message.
    statement: String,
    text: String,
    tone: Tone,
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(KEPT_CHARACTERS) {
        Some((end, _)) => format!("{}… (nerode run prints it all)", &text[..end]),
        None => text.into(),
    }
}

impl LogEntry {
    pub(crate) fn new(statement: &str, text: &str, tone: Tone) -> Self {
        let first =
            statement.split_once('\n').map_or(statement.into(), |(first, _)| format!("{first} …"));
        let lead = match tone {
            Tone::Plain => "",
            Tone::Warning => "warning: ",
            Tone::Error if statement.is_empty() => "error: ",
            Tone::Error => "",
        };
        Self { statement: shortened(&first), text: format!("{lead}{}", shortened(text)), tone }
    }
}

type Line = Vec<(String, Style)>;

/// The answer stands beside its statement if both fit, else below it.
fn entry_lines(entry: &LogEntry, look: &Look, cells: usize) -> Vec<Line> {
    let theme = look.theme;
    let style = match entry.tone {
        Tone::Plain => theme.plain,
        Tone::Warning => theme.warning,
        Tone::Error => theme.error,
    };
    let statement = (entry.statement.clone(), theme.faint);
    let is_short = !entry.text.contains('\n')
        && look.width(&entry.statement) + 3 + look.width(&entry.text) <= cells;
    if !entry.statement.is_empty() && (is_short || entry.text.is_empty()) {
        return vec![vec![statement, ("   ".into(), theme.plain), (entry.text.clone(), style)]];
    }
    let answer = look.wrap(&entry.text, cells).into_iter().map(|line| vec![(line, style)]);
    (!entry.statement.is_empty()).then(|| vec![statement]).into_iter().chain(answer).collect()
}

#[derive(Default)]
pub(super) struct Log {
    entries: VecDeque<LogEntry>,
    /// How many entries the last statement added; the pane grows to show them.
    fresh: usize,
    /// Lines scrolled back.
    scroll: usize,
    area: Rect,
    /// Newest first, up to the one above those in sight.
    lines: Vec<Line>,
}

impl Log {
    pub(super) fn push(&mut self, entry: LogEntry) {
        self.entries.push_back(entry);
        self.fresh += 1;
        self.scroll = 0;
        self.entries.drain(..self.entries.len().saturating_sub(KEPT_ENTRIES));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(super) fn has_news(&self) -> bool {
        self.entries.iter().rev().take(self.fresh).any(|entry| !entry.text.is_empty())
    }

    pub(super) fn begin_answer(&mut self) {
        self.fresh = 0;
    }

    pub(super) fn scroll(&mut self, down: isize) {
        self.scroll = self.scroll.saturating_add_signed(-down);
    }

    pub(super) fn scroll_to_end(&mut self) {
        self.scroll = 0;
    }

    /// The rows of the latest answer, counting no more than `most` of its entries.
    pub(super) fn fresh_rows(&self, look: &Look, cells: usize, most: usize) -> usize {
        let fresh = self.entries.iter().rev().take(self.fresh.min(most));
        fresh.map(|entry| entry_lines(entry, look, cells).len()).sum()
    }

    pub(super) fn prepare(&mut self, look: &Look, area: Rect, cells: usize) {
        let height = usize::from(area.height);
        let newest_first = self
            .entries
            .iter()
            .rev()
            .flat_map(|entry| entry_lines(entry, look, cells).into_iter().rev());
        self.lines = newest_first.take(self.scroll.saturating_add(height + 1)).collect();
        self.scroll = self.scroll.min(self.lines.len().saturating_sub(height));
        self.area = area;
    }

    pub(super) fn draw(&self, painter: &mut Painter) {
        let height = usize::from(self.area.height);
        for (from_bottom, line) in self.lines.iter().skip(self.scroll).take(height).enumerate() {
            let mut rest = row(self.area, height - 1 - from_bottom);
            for (text, style) in line {
                rest = painter.text(rest, text, *style);
            }
        }
        let below = self.scroll > 0;
        painter.more_signs(
            self.area,
            More { above: below && self.lines.len() > self.scroll + height, below },
        );
    }

    #[cfg(test)]
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| &*entry.text)
    }
}
