//! The view pane: the selected language as a table, a diagram, words or facts.

use ratatui::layout::Rect;

use super::painter::{Painter, indent, row, split_bottom, split_columns, split_rows};
use super::{Memory, Target, Viewport, diagram, experiment, grid, panels};
use crate::automata::{Automaton, StateId};
use crate::diagram::{Picture, WHOLE_UP_TO};
use crate::explain::render::{grid_lines, panel_lines};
use crate::explain::{Cell, Drawing, Frame, Grid, Ink, Panel, Scene, describe, prose};
use crate::language::{Form, Language};
use crate::session::examples;
use crate::text::counted;
use crate::text::grouped;
use crate::tui::app::{App, Pane, Tab};
use crate::tui::inspector::{Need, Words};
use crate::workspace::Value;

/// Words are fetched this many at first, and more as the list is scrolled.
const FIRST_WORDS: usize = 200;
const MOST_WORDS: usize = 200_000;
const COPIED_CELLS: usize = 20_000;

pub(super) fn start_afresh_on_another_subject(app: &mut App) {
    let name = app
        .subject()
        .map(|subject| subject.0)
        .or(app.selected().map(|selected| selected.0))
        .unwrap_or("");
    if app.memory.viewed != name {
        (app.memory.viewed, app.memory.view, app.view.cursor) =
            (name.into(), Viewport::default(), (0, 0));
    }
    if let Some(automaton) = app.automaton() {
        let (row, column) = app.view.cursor;
        app.view.cursor = (
            row.min(automaton.len().saturating_sub(1)),
            column.min(automaton.columns().len().saturating_sub(1)),
        );
    }
}

pub(super) fn draw(
    app: &App,
    step: Option<&Frame>,
    painter: &mut Painter,
    memory: &mut Memory,
    area: Rect,
) {
    let theme = painter.theme;
    let [inside, top, bottom] = painter.border(area, app.focus == Pane::View);
    if app.is_blank() {
        painter.title(top, "Welcome", theme.strong);
        return welcome(app, painter, memory, inside);
    }
    if let Some(step) = step.filter(|step| app.view.follows_trace && !step.inputs.is_empty()) {
        tabs(app, painter, memory, top);
        let inputs: Vec<&Panel> = step.inputs.iter().collect();
        panels::draw(app, painter, inside, &inputs, &mut memory.inputs, &mut memory.pictures);
        return;
    }
    let note = app.selected().map_or("", |selected| &selected.1.note);
    let note_rows = if note.is_empty() {
        0
    } else {
        painter.wrap(note, usize::from(inside.width).saturating_sub(2)).len()
    };
    let [inside, note_area] =
        split_bottom(inside, note_rows.min(usize::from(inside.height) * 2 / 5));
    painter.paragraph(
        split_columns(indent(note_area, 1), usize::from(inside.width).saturating_sub(2))[0],
        note,
        theme.accent,
    );
    match (app.subject(), app.selected(), app.experiment()) {
        (Some((name, language)), ..) => {
            tabs(app, painter, memory, top);
            painter.title(
                bottom,
                &format!("{}: {}", name.replace('\n', " "), standing(app, language)),
                theme.plain,
            );
            language_view(app, painter, memory, inside);
        }
        (_, Some((name, definition)), Some(found)) => {
            painter.title(
                top,
                &format!("{name} = {}", definition.formula().source()),
                theme.strong,
            );
            experiment::draw(app, found, painter, memory, inside);
        }
        (_, Some((name, _)), _) => {
            painter.title(top, name, theme.strong);
            panels::lines(
                painter,
                inside,
                &panels::wrapped(painter, &other_value(app), inside),
                &mut memory.view,
            );
        }
        _ => {}
    }
}

/// What the table or the diagram is of.
fn standing(app: &App, language: &Language) -> String {
    let Some(automaton) =
        app.automaton().filter(|_| matches!(app.view.tab, Tab::Table | Tab::Diagram))
    else {
        return language.form_name().into();
    };
    let form = match language.form() {
        Form::Regex(_) => "its ε-NFA",
        Form::List(..) => "its trie",
        Form::Automaton(_) => &automaton.kind().to_string(),
    };
    match (automaton.len() > WHOLE_UP_TO, app.view.tab) {
        (true, Tab::Diagram) => format!(
            "around state {} of {}",
            grouped(app.view.cursor.0 + 1),
            grouped(automaton.len())
        ),
        (true, _) => format!(
            "{form}, row {} of {}",
            grouped(app.view.cursor.0 + 1),
            grouped(automaton.len())
        ),
        (false, Tab::Diagram) if app.view.hides_sink => {
            format!("{form}, {}, sink hidden", counted(automaton.len(), "state"))
        }
        (false, _) => format!("{form}, {}", counted(automaton.len(), "state")),
    }
}

fn tabs(app: &App, painter: &mut Painter, memory: &mut Memory, mut edge: Rect) {
    let is_numbered = edge.width >= 38;
    for (number, tab) in (1..).zip(Tab::ALL) {
        let name = if is_numbered { format!("{number} {tab:?}") } else { format!("{tab:?}") };
        let style = if tab == app.view.tab { painter.theme.selected } else { painter.theme.plain };
        let rest = painter.title(edge, &name, style);
        memory
            .targets
            .push((split_columns(edge, (edge.width - rest.width).into())[0], Target::Tab(tab)));
        edge = rest;
    }
}

fn other_value(app: &App) -> Vec<Cell> {
    let Some((_, definition)) = app.selected() else { return Vec::new() };
    let value = match &definition.value {
        Ok(answer) if matches!(&answer.value, Value::List(items) if items.len() > COPIED_CELLS) => {
            Cell::plain("a long list")
        }
        Ok(answer) => Cell::plain(answer.text()),
        Err(cause) => {
            Cell::new(format!("Broken: {cause}\nOutside the input pane, e edits it."), Ink::Current)
        }
    };
    vec![value, Cell::blank(), Cell::new(definition.formula().source(), Ink::Faint)]
}

fn picture_of(app: &App, automaton: &Automaton) -> Drawing {
    let state =
        Some(StateId::new(app.view.cursor.0)).filter(|state| state.index() < automaton.len());
    let ink = if app.focus == Pane::View || automaton.len() > WHOLE_UP_TO {
        Ink::Current
    } else {
        Ink::Plain
    };
    Scene::new(automaton).states(state, ink).drawing(app.view.hides_sink)
}

fn words_grid(Words { lists, asked }: &Words) -> Grid<'_> {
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

fn fact_lines(app: &App, painter: &Painter, cells: usize) -> Option<Vec<Cell>> {
    const LABEL_CELLS: usize = 14;
    let facts = app.inspector.details.facts.as_ref()?.as_ref().ok()?;
    let defined = app.selected().map(|(_, definition)| {
        (
            "defined as",
            prose::either(
                definition.formula().source().contains('\n'),
                "a table",
                definition.formula().source(),
            ),
        )
    });
    let lines = defined
        .into_iter()
        .chain(facts.iter().map(|fact| (fact.label, &*fact.text)))
        .flat_map(|(label, text)| {
            let (labels, ink) = (
                std::iter::once(label).chain(std::iter::repeat("")),
                if text.starts_with("EXCEEDED") { Ink::Current } else { Ink::Plain },
            );
            let wrapped =
                painter.wrap(&painter.fit(text, 600), cells.saturating_sub(LABEL_CELLS + 2));
            labels
                .zip(wrapped)
                .map(move |(label, line)| Cell::new(format!("{label:LABEL_CELLS$}{line}"), ink))
        });
    Some(lines.collect())
}

fn language_view(app: &App, painter: &mut Painter, memory: &mut Memory, area: Rect) {
    let details = &app.inspector.details;
    let wanted_words = (memory.view.top + 2 * usize::from(area.height))
        .next_power_of_two()
        .clamp(FIRST_WORDS, MOST_WORDS);
    let (need, failure) = match app.view.tab {
        Tab::Table | Tab::Diagram => {
            (Need::Automaton, details.automaton.as_ref().and_then(|known| known.as_ref().err()))
        }
        Tab::Words => (
            Need::Words(
                wanted_words
                    .min(details.words.as_ref().map_or(FIRST_WORDS, |words| 4 * words.asked)),
            ),
            None,
        ),
        Tab::Facts => (Need::Facts, details.facts.as_ref().and_then(|known| known.as_ref().err())),
    };
    memory.need = Some(need);
    match (
        app.view.tab,
        app.automaton(),
        &details.words,
        fact_lines(app, painter, area.width.into()),
    ) {
        (Tab::Table, Some(automaton), ..) => {
            let cursor = Some(app.view.cursor).filter(|_| app.focus == Pane::View);
            let scene = Scene::new(automaton);
            let places = grid::draw(
                painter,
                area,
                &scene.grid().focused(Some(app.view.cursor)),
                cursor,
                &mut memory.view,
            );
            memory.targets.extend(
                places.into_iter().map(|(place, (row, column))| (place, Target::Cell(row, column))),
            );
        }
        (Tab::Diagram, Some(automaton), ..) => {
            let drawing = diagram::spelled(painter, picture_of(app, automaton));
            let places = diagram::draw(
                painter,
                area,
                &drawing,
                diagram::laid_out(&mut memory.pictures, &drawing.graph),
                &mut memory.view,
            );
            memory.targets.extend(
                places.into_iter().map(|(place, state)| (place, Target::Cell(state.index(), 0))),
            );
        }
        (Tab::Words, _, Some(words), _) => {
            _ = grid::draw(painter, area, &words_grid(words), None, &mut memory.view)
        }
        (Tab::Facts, .., Some(lines)) => panels::lines(painter, area, &lines, &mut memory.view),
        _ => {
            let progress = app
                .inspector
                .awaited()
                .and_then(|job| job.progress())
                .map(|progress| format!("working, {progress}"));
            painter.paragraph(
                indent(area, 1),
                &failure.cloned().or(progress).unwrap_or_default(),
                painter.theme.warning,
            );
        }
    }
}

fn welcome(app: &App, painter: &mut Painter, memory: &mut Memory, area: Rect) {
    const TRY: [(&str, &str); 3] = [
        ("trace minimize(/(a+b)*ab/)", "step through an algorithm"),
        ("/a*b*/ == /(a+b)*/", "ask, and get a witness"),
        ("D = table", "type an automaton, row by row"),
    ];
    let (theme, area) = (painter.theme, indent(area, 1));
    let gap = usize::from(area.height >= 16);
    painter.text(row(area, 0), "Three things to type below:", theme.strong);
    for (at, (statement, meaning)) in TRY.into_iter().enumerate() {
        let [left, right] = split_columns(indent(row(area, at + 1), 2), 29);
        painter.text(left, statement, theme.accent);
        painter.text(right, meaning, theme.plain);
    }
    let [heading, list] = split_rows(split_rows(area, 4 + gap)[1], 1);
    let how = if app.focus == Pane::View {
        "Or open an example, with ↑, ↓ and Enter:"
    } else {
        "Or open an example: type it, or press Tab and choose."
    };
    painter.text(heading, how, theme.strong);
    let rows = memory.view.rows(examples::ALL.len(), list.height.into(), Some(app.view.cursor.0));
    for (line, at) in rows.clone().enumerate() {
        let (example, is_chosen) =
            (&examples::ALL[at], app.focus == Pane::View && at == app.view.cursor.0);
        let [left, right] = split_columns(row(list, line), 31);
        painter.text(
            left,
            &format!("{} example {}", if is_chosen { "▸" } else { " " }, example.name),
            if is_chosen { theme.selected } else { theme.accent },
        );
        painter.text(right, example.subject, theme.plain);
        memory.targets.push((row(list, line), Target::Cell(at, 0)));
    }
    grid::more_signs(painter, list, rows.start > 0, rows.end < examples::ALL.len());
}

/// The view in use as text; a very large table in part.
pub(crate) fn as_text(app: &App) -> String {
    let picture = |drawing: Drawing| Picture::new(drawing.graph.clone()).paint(&drawing).lines();
    let table = |mut grid: Grid| {
        grid.rows = grid.rows.min(COPIED_CELLS.div_ceil(grid.columns.max(1)));
        grid_lines(&grid)
    };
    let details = &app.inspector.details;
    let lines = match (
        app.trace.as_ref().filter(|_| app.view.follows_trace),
        app.view.tab,
        app.automaton(),
    ) {
        (Some(pane), ..) => {
            let step = pane.activity.frame();
            let panel = |panel: &Panel| match (panels::drawing(app, &panel.view), panel.view.grid())
            {
                (Some(drawing), _) => picture(drawing),
                (_, Some(grid)) if grid.rows * grid.columns > COPIED_CELLS => table(grid),
                _ => panel_lines(panel),
            };
            let parts = step
                .inputs
                .iter()
                .chain(&step.work)
                .flat_map(|part| [panel(part), vec![String::new()]].concat());
            parts.chain([step.caption.clone()]).collect()
        }
        _ if app.subject().is_none() => {
            other_value(app).into_iter().take(1).map(|line| line.text).collect()
        }
        (_, Tab::Table, Some(automaton)) => table(Scene::new(automaton).grid()),
        (_, Tab::Diagram, Some(automaton)) => picture(
            Scene::new(automaton)
                .states([StateId::new(app.view.cursor.0)], Ink::Plain)
                .drawing(app.view.hides_sink),
        ),
        (_, Tab::Words, _) => {
            details.words.as_ref().map_or(Vec::new(), |words| table(words_grid(words)))
        }
        _ => details
            .facts
            .iter()
            .flatten()
            .flatten()
            .map(|fact| format!("{}: {}", fact.label, fact.text))
            .collect(),
    };
    lines.join("\n") + "\n"
}
