//! The input pane: earlier answers, the statement being typed, and its error.

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::grid::more_signs;
use super::painter::{Painter, indent, row, split_bottom};
use crate::tui::app::{App, Pane};
use crate::tui::input::{Entry, Tone};

type Line = Vec<(String, Style)>;

/// The answer stands beside its statement if both fit, else below it.
fn entry_lines(entry: &Entry, painter: &Painter, cells: usize) -> Vec<Line> {
    let theme = painter.theme;
    let style = match entry.tone {
        Tone::Plain => theme.plain,
        Tone::Warning => theme.warning,
        Tone::Error => theme.error,
    };
    let statement = (entry.statement.clone(), theme.faint);
    let is_short = !entry.text.contains('\n')
        && painter.width(&entry.statement) + 3 + painter.width(&entry.text) <= cells;
    if !entry.statement.is_empty() && (is_short || entry.text.is_empty()) {
        return vec![vec![statement, ("   ".into(), theme.plain), (entry.text.clone(), style)]];
    }
    let answer = painter.wrap(&entry.text, cells).into_iter().map(|line| vec![(line, style)]);
    (!entry.statement.is_empty()).then(|| vec![statement]).into_iter().chain(answer).collect()
}

/// The error or the advice under the text.
fn remark_lines(app: &App, painter: &Painter, cells: usize) -> (Vec<String>, Style) {
    match &app.input.error {
        _ if !app.input.advice.is_empty() => {
            (painter.wrap(&app.input.advice, cells), painter.theme.accent)
        }
        Some(error) => (painter.wrap(&error.message, cells), painter.theme.error),
        None => (Vec::new(), painter.theme.plain),
    }
}

fn text_cells(area: Rect) -> usize {
    usize::from(area.width).saturating_sub(4)
}

/// It grows for what is typed and for the latest answer, and shrinks while another pane is used.
pub(super) fn height(app: &App, painter: &Painter, body: Rect) -> usize {
    let (input, all, cells) = (&app.input, usize::from(body.height), text_cells(body));
    let typing = input.editor.lines().len()
        + usize::from(input.carets)
        + remark_lines(app, painter, cells).0.len();
    let fresh: usize = input
        .entries
        .iter()
        .rev()
        .take(input.fresh.min(all))
        .map(|entry| entry_lines(entry, painter, cells).len())
        .sum();
    let usual = if input.entries.is_empty() { 0 } else { (all / 12).max(1) };
    match app.focus {
        Pane::Input => (2 + typing + fresh.clamp(usual, (all / 3).max(usual))).min(all * 3 / 4),
        _ => 3 + fresh.clamp(usual, (all / 7).max(usual)),
    }
}

/// Returns how far back it is really scrolled.
pub(super) fn draw(app: &App, painter: &mut Painter, area: Rect) -> usize {
    let (input, theme, has_focus) = (&app.input, painter.theme, app.focus == Pane::Input);
    let [inside, top, _] = painter.border(area, has_focus);
    painter.title(top, "Input", theme.strong);
    let (inside, cells) = (indent(inside, 1), text_cells(area));
    let (remark, remark_style) =
        if has_focus { remark_lines(app, painter, cells) } else { (Vec::new(), theme.plain) };
    let error = input.error.as_ref().filter(|_| input.carets && has_focus);
    let [rest, remark_area] =
        split_bottom(inside, remark.len().min(usize::from(inside.height).saturating_sub(2)));
    remark
        .iter()
        .enumerate()
        .for_each(|(at, line)| _ = painter.text(row(remark_area, at), line, remark_style));

    let (lines, (cursor_row, cursor_column)) = (input.editor.lines(), input.editor.cursor());
    let wanted = if has_focus { lines.len() + usize::from(error.is_some()) } else { 1 };
    let [log, typing] = split_bottom(rest, wanted);
    let shown = usize::from(typing.height).saturating_sub(usize::from(error.is_some())).max(1);
    let mut y = 0;
    for (at, line) in
        lines.iter().enumerate().skip((cursor_row + 1).saturating_sub(shown)).take(shown)
    {
        let place = painter.text(row(typing, y), if at == 0 { "> " } else { "  " }, theme.accent);
        let faulty = error.filter(|error| error.line == at + 1);
        let column = faulty
            .filter(|error| at != cursor_row || cursor_column > error.column + cells / 2)
            .map_or(if at == cursor_row { cursor_column } else { 0 }, |error| {
                error.column - 1 + cells / 3
            });
        let (end, skipped) = painter.edited_line(place, line, column.min(line.len()));
        if at == cursor_row && has_focus && column == cursor_column {
            painter.cursor = Some(end);
        }
        y += 1;
        if let Some(error) = faulty {
            let before: String = line.chars().take(error.column - 1).skip(skipped).collect();
            let marked = line.chars().skip(error.column - 1).scan(0, |bytes, c| {
                (std::mem::replace(bytes, *bytes + c.len_utf8()) < error.span.len()).then_some(c)
            });
            let carets = "^".repeat(painter.width(&marked.take(cells).collect::<String>()).max(1));
            painter.text(indent(row(typing, y), 2 + painter.width(&before)), &carets, theme.error);
            y += 1;
        }
    }
    if input.editor.is_empty() && !has_focus {
        painter.text(indent(typing, 2), "press i to type", theme.faint);
    }
    scroll_back(app, painter, log, cells)
}

fn scroll_back(app: &App, painter: &mut Painter, area: Rect, cells: usize) -> usize {
    let (height, input) = (usize::from(area.height), &app.input);
    let newest_first = input
        .entries
        .iter()
        .rev()
        .flat_map(|entry| entry_lines(entry, painter, cells).into_iter().rev());
    let lines: Vec<Line> = newest_first.take(input.scroll.saturating_add(height + 1)).collect();
    let scroll = input.scroll.min(lines.len().saturating_sub(height));
    for (from_bottom, line) in lines.iter().skip(scroll).take(height).enumerate() {
        line.iter().fold(row(area, height - 1 - from_bottom), |rest, (text, style)| {
            painter.text(rest, text, *style)
        });
    }
    more_signs(painter, area, scroll > 0 && lines.len() > scroll + height, scroll > 0);
    scroll
}
