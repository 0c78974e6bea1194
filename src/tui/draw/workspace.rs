//! The list of definitions: form, size, alphabet, and whether finite or cofinite.

use ratatui::layout::Rect;

use super::painter::{Painter, indent, row, split_bottom, split_columns};
use super::{Memory, Target};
use crate::explain::prose;
use crate::language::measure::{self, Extent};
use crate::language::{Form, Language};
use crate::text::counted;
use crate::tui::app::{App, Pane};
use crate::workspace::{Definition, Value};

/// At most five cells.
fn short_number(number: usize) -> String {
    match number {
        ..10_000 => number.to_string(),
        10_000..1_000_000 => format!("{}k", number / 1_000),
        _ => format!("{:.1}M", number as f64 / 1e6),
    }
}

/// States, listed words or an expression's symbols, with the noun for them.
fn size(language: &Language) -> (usize, &'static str) {
    match language.form() {
        Form::Regex(regex) => (regex.length(), "symbol"),
        Form::Automaton(automaton) => (automaton.len(), "state"),
        Form::List(list, _) => (list.len(), "word"),
    }
}

fn extent(language: &Language) -> &'static str {
    match measure::known_extent(language) {
        Some(Extent::Finite) => "finite",
        Some(Extent::Cofinite) => "cofinite",
        Some(Extent::Neither) => "infinite",
        None => "",
    }
}

/// Form, size, extent and alphabet.
fn columns(definition: &Definition) -> [String; 4] {
    let alone = |form: &str| [form.into(), String::new(), String::new(), String::new()];
    match definition.value.as_ref().map(|answer| &answer.value) {
        Ok(Value::Language(language)) => {
            let form = if language.form_name() == "cofinite" {
                "cofin".into()
            } else {
                language.form_name()
            };
            let extent = match extent(language) {
                "finite" => "fin",
                "cofinite" => "cof",
                _ => "",
            };
            [
                form.into(),
                short_number(size(language).0),
                extent.into(),
                language.alphabet().to_string().replace(", ", ","),
            ]
        }
        Ok(Value::Map(_)) => alone("map"),
        Ok(Value::Experiment(_)) => alone("exper"),
        Ok(_) => alone("value"),
        Err(_) => alone("BROKEN"),
    }
}

pub(super) fn draw(app: &App, painter: &mut Painter, memory: &mut Memory, area: Rect) {
    let (workspace, theme, has_focus) =
        (&app.session.workspace, painter.theme, app.focus == Pane::Workspace);
    let [inside, top, _] = painter.border(area, has_focus);
    painter.title(top, "Workspace", theme.strong);
    let selected = app.selected().and_then(|(name, _)| workspace.position(name));
    memory.selected_row = selected.unwrap_or(memory.selected_row);
    let summary = app
        .selected()
        .and_then(|(_, definition)| definition.language())
        .filter(|_| inside.height > 6);
    let [list, below] = split_bottom(inside, if summary.is_some() { 2 } else { 0 });
    if let Some(language) = summary {
        let (count, noun) = size(language);
        let lacks = prose::either(language.form_name() == "cofinite", "lacks ", "");
        painter.text(
            indent(row(below, 0), 1),
            format!(
                "{lacks}{}, {}",
                counted(count, noun),
                prose::either(lacks.is_empty(), extent(language), "")
            )
            .trim_end_matches([',', ' ']),
            theme.faint,
        );
        painter.text(
            indent(row(below, 1), 1),
            &format!("over {}", language.alphabet()),
            theme.faint,
        );
    }
    memory.listed = memory.workspace.rows(workspace.len(), list.height.into(), selected);
    let shown: Vec<(usize, &str, [String; 4])> = memory
        .listed
        .clone()
        .filter_map(|at| workspace.at(at).map(|(name, definition)| (at, name, columns(definition))))
        .collect();
    let widths = [0, 1, 2]
        .map(|column| shown.iter().map(|row| painter.width(&row.2[column])).max().unwrap_or(0));
    let fixed: usize =
        1 + widths.iter().filter(|&&cells| cells > 0).map(|cells| cells + 1).sum::<usize>();
    let names = shown
        .iter()
        .map(|row| painter.width(row.1))
        .max()
        .unwrap_or(0)
        .min(usize::from(list.width).saturating_sub(fixed));
    for (line, (at, name, [form, size, extent, alphabet])) in shown.iter().enumerate() {
        let (place, is_selected) = (row(list, line), selected == Some(*at));
        let rest = painter.text(place, if is_selected { "▸" } else { " " }, theme.strong);
        let [name_place, rest] = split_columns(rest, names);
        painter.text(name_place, name, if is_selected { theme.strong } else { theme.plain });
        let [form_place, rest] = split_columns(indent(rest, 1), widths[0]);
        painter.text(form_place, form, if form == "BROKEN" { theme.error } else { theme.plain });
        let [size_place, rest] = split_columns(indent(rest, 1), widths[1]);
        painter.text_at_right(size_place, size, theme.plain);
        let [extent_place, rest] =
            split_columns(indent(rest, usize::from(widths[2] > 0)), widths[2]);
        painter.text(extent_place, extent, theme.plain);
        if rest.width >= 5 {
            painter.text(indent(rest, 1), alphabet, theme.faint);
        }
        if is_selected && has_focus {
            painter.restyle(place, theme.selected);
        }
        memory.targets.push((place, Target::Definition(*at)));
    }
    if workspace.len() == 0 {
        painter.paragraph(
            indent(list, 1),
            "Nothing yet. A line such as L = /a*b/ defines a name.",
            theme.faint,
        );
    } else if memory.listed.len() < workspace.len() {
        painter.title_at_right(
            top,
            &format!("{}/{}", memory.selected_row + 1, workspace.len()),
            theme.plain,
        );
    }
}
