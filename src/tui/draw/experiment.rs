//! An experiment: its rows, a plot of them, and one row's histogram.

use ratatui::layout::Rect;

use super::painter::{Painter, indent, row, split_bottom, split_columns, split_rows};
use super::{Memory, Target, grid};
use crate::lab::experiment::{Experiment, Row};
use crate::text::grouped;
use crate::tui::app::App;
use crate::workspace::experiment_grid;

pub(super) fn draw(
    app: &App,
    experiment: &Experiment,
    painter: &mut Painter,
    memory: &mut Memory,
    area: Rect,
) {
    let chosen = app.view.cursor.0.min(experiment.rows.len().saturating_sub(1));
    let Some(current) = experiment.rows.get(chosen) else {
        painter.text(indent(area, 1), "It was stopped before its first case.", painter.theme.plain);
        return;
    };
    let [left, right] = split_columns(area, (usize::from(area.width) * 2 / 5).clamp(38, 48));
    let [table, histogram_area] =
        split_rows(left, (experiment.rows.len() + 1).min(usize::from(area.height) * 2 / 5));
    let places = grid::draw(
        painter,
        table,
        &experiment_grid(experiment).pointing_at(Some(chosen)),
        None,
        &mut memory.view,
    );
    memory
        .targets
        .extend(places.into_iter().map(|(place, (row, _))| (place, Target::Cell(row, 0))));
    histogram(current, painter, indent(split_rows(histogram_area, 1)[1], 1));
    if right.width >= 14 {
        plot(experiment, chosen, painter, indent(right, 1));
    }
}

/// Neighbouring values share a bar if there are more of them than rows.
fn histogram(cases: &Row, painter: &mut Painter, area: Rect) {
    let [title, area] = split_rows(area, 1);
    painter.text(
        title,
        &format!("cases by value, size {}", cases.size_label()),
        painter.theme.strong,
    );
    let (least, most) = (cases.histogram.keys().next().copied().unwrap_or(0), cases.max());
    let span = ((most - least) / u64::from(area.height.max(1))).saturating_add(1);
    let bar = |nth: u64| {
        let from = least + nth * span;
        let to = from.saturating_add(span - 1).min(most);
        let label = if from == to { from.to_string() } else { format!("{from}-{to}") };
        (
            label,
            cases.histogram.range(from..=to).fold(0u64, |sum, entry| sum.saturating_add(*entry.1)),
        )
    };
    let bars: Vec<(String, u64)> = (0..=(most - least) / span).map(bar).collect();
    let (labels, tallest) = (
        bars.iter().map(|bar| bar.0.len()).max().unwrap_or(0),
        bars.iter().map(|bar| bar.1).max().unwrap_or(0),
    );
    let room = usize::from(area.width).saturating_sub(labels + grouped(tallest).len() + 3);
    for (at, (label, count)) in bars.iter().enumerate() {
        let rest = painter.text(row(area, at), &format!("{label:>labels$} "), painter.theme.plain);
        let cells = (*count as f64 / tallest.max(1) as f64 * room as f64).ceil() as usize;
        let rest = painter.text(rest, &"█".repeat(cells), painter.theme.accent);
        painter.text(indent(rest, usize::from(cells > 0)), &grouped(count), painter.theme.plain);
    }
}

fn plot(experiment: &Experiment, chosen: usize, painter: &mut Painter, area: Rect) {
    let (theme, rows) = (painter.theme, &experiment.rows);
    let bound =
        experiment.bound.as_ref().map_or(String::new(), |formula| format!("\n- bound {formula}"));
    let area = painter.paragraph(area, &format!("* max   o mean{bound}"), theme.plain);
    let highest = rows.iter().map(Row::max).max().unwrap_or(0).max(1);
    // A bound far above the data would flatten it.
    let top = rows
        .iter()
        .filter_map(|row| row.bound)
        .filter(|&bound| bound / 4 <= highest)
        .fold(highest, u64::max);
    let [labels, area] = split_columns(area, top.to_string().len());
    let [field, axis] = split_bottom(area, 2);
    let (height, width) = (usize::from(field.height), usize::from(field.width).saturating_sub(5));
    if height < 2 {
        return;
    }
    painter.text_at_right(row(labels, 0), &top.to_string(), theme.faint);
    painter.text_at_right(row(labels, height - 1), "0", theme.faint);
    (0..height).for_each(|y| _ = painter.text(row(field, y), "│", theme.faint));
    painter.text(row(axis, 0), &format!("╰{}", "─".repeat(width + 3)), theme.faint);
    let x = |at: usize| 2 + at * width / (rows.len() - 1).max(1);
    let place = |at, value: f64| {
        indent(
            row(field, height - 1 - (value / top as f64 * (height - 1) as f64).round() as usize),
            x(at),
        )
    };
    let mut free_from = 0;
    for (at, cases) in rows.iter().enumerate() {
        if let Some(bound) = cases.bound.filter(|&bound| bound <= top) {
            let centre = place(at, bound as f64);
            painter.text(Rect { x: centre.x - 1, ..centre }, "---", theme.plain);
        }
        let label = cases.size_label();
        if x(at) >= free_from && x(at) + painter.width(&label) <= usize::from(axis.width) {
            painter.text(indent(row(axis, 1), x(at)), &label, theme.plain);
            free_from = x(at) + painter.width(&label) + 2;
        }
    }
    for (at, cases) in rows.iter().enumerate() {
        painter.text(place(at, cases.mean().min(top as f64)), "o", theme.accent);
        painter.text(place(at, cases.max() as f64), "*", theme.current);
    }
    painter.text(indent(row(axis, 0), x(chosen)), "▲", theme.strong);
}
