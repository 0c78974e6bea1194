//! What lies over the panes: the palette, the help, prompts and questions.

use ratatui::layout::Rect;

use super::grid::more_signs;
use super::painter::{Painter, indent, row, split_bottom, split_columns, split_rows};
use super::{Memory, Target, panels};
use crate::explain::{Cell, Ink};
use crate::text::printable::pad;
use crate::tui::app::{App, Pane, Popup};
use crate::tui::editor::Editor;
use crate::tui::help;
use crate::tui::update::{Prompt, Question};
use crate::workspace::operations::GROUPS;

/// The palette at rest, on a screen with room for it.
pub(super) fn operations(painter: &mut Painter, area: Rect) {
    let [inside, top, _] = painter.border(area, false);
    painter.title(top, "Operations", painter.theme.strong);
    painter.text(indent(inside, 1), "Ctrl-P searches them", painter.theme.faint);
    let operations = GROUPS.iter().flat_map(|group| group.1).take(inside.height.into());
    for (at, operation) in operations.enumerate() {
        painter.text(indent(row(inside, at + 1), 1), &operation.signature(), painter.theme.plain);
    }
}

/// Draws a box of at most this size in the middle, and returns its inside with a margin.
fn open_box(painter: &mut Painter, body: Rect, width: usize, height: usize, title: &str) -> Rect {
    let (width, height) =
        (width.min(body.width.into()) as u16, height.min(body.height.into()) as u16);
    let area = Rect::new(
        body.x + (body.width - width) / 2,
        body.y + (body.height - height) / 3,
        width,
        height,
    );
    let [inside, top, _] = painter.border(area, true);
    painter.title(top, title, painter.theme.strong);
    painter.cursor = None;
    split_columns(indent(inside, 1), usize::from(inside.width).saturating_sub(2))[0]
}

pub(super) fn draw(app: &App, painter: &mut Painter, memory: &mut Memory, body: Rect) {
    match (app.questions.front(), &app.popup) {
        (Some(question), _) => ask(question, painter, body),
        (_, Some(Popup::Help(search))) => show_help(search, painter, memory, body),
        (_, Some(Popup::Prompt(prompt))) => show_prompt(prompt, painter, memory, body),
        _ if app.focus == Pane::Palette => palette(app, painter, memory, body),
        _ => {}
    }
}

fn ask(question: &Question, painter: &mut Painter, body: Rect) {
    let (text, width) = (question.text(), usize::from(body.width).min(68));
    let height = painter.wrap(&text, width - 4).len() + 4;
    let [above, mut rest] = split_bottom(open_box(painter, body, width, height, "Question"), 1);
    painter.paragraph(above, &text, painter.theme.plain);
    for (key, meaning) in question.answers() {
        rest = painter.text(rest, key, painter.theme.accent.patch(painter.theme.strong));
        rest = indent(painter.text(indent(rest, 1), meaning, painter.theme.plain), 3);
    }
}

/// A list with one entry chosen. Returns where each entry went.
fn list<'t>(
    painter: &mut Painter,
    area: Rect,
    entries: &[(&'t str, &'t str)],
    chosen: Option<usize>,
    memory: &mut Memory,
) -> Vec<(Rect, usize)> {
    let (theme, rows) =
        (painter.theme, memory.popup.rows(entries.len(), area.height.into(), chosen.or(Some(0))));
    let names = entries[rows.clone()].iter().map(|entry| painter.width(entry.0)).max().unwrap_or(0);
    for (line, at) in rows.clone().enumerate() {
        let [left, right] = split_columns(
            split_columns(row(area, line), usize::from(area.width).saturating_sub(1))[0],
            names + 4,
        );
        painter.text(
            left,
            &format!("{} {}", if chosen == Some(at) { "▸" } else { " " }, entries[at].0),
            theme.plain,
        );
        painter.text(right, entries[at].1, theme.faint);
        if chosen == Some(at) {
            painter.restyle(split_columns(left, names + 3)[0], theme.selected);
        }
    }
    more_signs(painter, area, rows.start > 0, rows.end < entries.len());
    rows.enumerate().map(|(line, at)| (row(area, line), at)).collect()
}

fn show_prompt(prompt: &Prompt, painter: &mut Painter, memory: &mut Memory, body: Rect) {
    let [field, below] =
        split_rows(open_box(painter, body, 72, 3 + prompt.paths.len().min(10), &prompt.title), 1);
    painter.field(field, &prompt.editor, &prompt.default, true);
    let paths: Vec<(&str, &str)> = prompt.paths.iter().map(|path| (&**path, "")).collect();
    list(painter, below, &paths, prompt.chosen, memory);
}

fn palette(app: &App, painter: &mut Painter, memory: &mut Memory, body: Rect) {
    const EXPLANATION_ROWS: usize = 6;
    let (palette, theme) = (&app.palette, painter.theme);
    let inside = open_box(painter, body, 100, 26, "Operations");
    memory.targets.push((inside, Target::Pane(Pane::Palette)));
    let choices = palette.choices(&app.session.workspace, app.session.selected.as_deref());
    let [field, rest] = split_rows(inside, 2);
    painter.text(row(field, 0), &palette.request(), theme.strong);
    painter.field(row(field, 1), &palette.query, "", true);
    let [list_area, explanation] =
        split_bottom(rest, EXPLANATION_ROWS.min(usize::from(rest.height) / 2));
    let entries: Vec<(&str, &str)> =
        choices.iter().map(|choice| (&*choice.text, &*choice.remark)).collect();
    let places = list(painter, list_area, &entries, Some(palette.cursor), memory);
    memory.targets.extend(places.into_iter().map(|(place, at)| (place, Target::Choice(at))));
    if let Some(entry) = palette.explained(&choices) {
        painter.text(explanation, &"─".repeat(explanation.width.into()), theme.faint);
        let rest = painter.paragraph(split_rows(explanation, 1)[1], &entry.signature, theme.strong);
        let rest = painter.paragraph(
            rest,
            format!("{} {}", entry.meaning, entry.options()).trim_end(),
            theme.plain,
        );
        painter.paragraph(
            rest,
            &format!("Example: {}", entry.example.replace('\n', " ")),
            theme.accent,
        );
    }
}

fn show_help(search: &Editor, painter: &mut Painter, memory: &mut Memory, body: Rect) {
    const TERM_CELLS: usize = 20;
    let [field, area] = split_rows(open_box(painter, body, 110, 60, "Help"), 1);
    painter.field(field, search, "type to search keys, notation and operations", true);
    let (mut lines, mut group) = (Vec::new(), "");
    for topic in help::topics(&search.text()) {
        if std::mem::replace(&mut group, topic.group) != topic.group {
            lines.extend([Cell::blank(), Cell::new(topic.group, Ink::Related)]);
        }
        let mut lead = painter.fit(&topic.term, 200);
        if painter.width(&lead) >= TERM_CELLS {
            lines.push(Cell::plain(std::mem::take(&mut lead)));
        }
        for line in
            painter.wrap(&topic.text, usize::from(area.width).saturating_sub(TERM_CELLS + 2))
        {
            lines.push(Cell::plain(pad(&std::mem::take(&mut lead), TERM_CELLS) + &line));
        }
    }
    panels::lines(
        painter,
        area,
        lines.get(1..).unwrap_or(&[Cell::new("Nothing fits.", Ink::Faint)]),
        &mut memory.popup,
    );
}
