//! An experiment: its rows, a plot of them, and one row's histogram.

use ratatui::layout::{Position, Rect};

use super::{SubjectView, ViewContext, ViewState};
use crate::lab::experiment::{Experiment, Row};
use crate::text::grouped;
use crate::tui::command::Command;
use crate::tui::keys::Action;
use crate::tui::message::Message;
use crate::tui::widgets::grid::GridWindow;
use crate::tui::widgets::painter::{Painter, indent, row, split_bottom, split_columns, split_rows};
use crate::tui::widgets::viewport::{Viewport, moved};
use crate::workspace::{Value, experiment_grid};

#[derive(Default)]
pub(super) struct ExperimentView {
    viewport: Viewport,
    area: Rect,
    window: Option<GridWindow>,
}

fn experiment<'a>(context: ViewContext<'a>) -> Option<&'a Experiment> {
    match context.document.selected_value()? {
        Value::Experiment(experiment) => Some(experiment),
        _ => None,
    }
}

fn chosen(experiment: &Experiment, state: ViewState) -> usize {
    state.row.min(experiment.rows.len().saturating_sub(1))
}

/// For the table, the histogram and the plot.
fn areas(experiment: &Experiment, area: Rect) -> [Rect; 3] {
    let least = if experiment.bound_is_false() { 42 } else { 38 };
    let [left, right] = split_columns(area, (usize::from(area.width) * 2 / 5).clamp(least, 48));
    // A histogram of one case has a gap, a title and one bar.
    let height = usize::from(area.height);
    let is_family = experiment.rows.iter().all(|row| row.cases() == 1);
    let most = if is_family { height.saturating_sub(3) } else { height * 2 / 5 };
    let [table, histogram_area] = split_rows(left, (experiment.rows.len() + 1).min(most));
    [table, indent(split_rows(histogram_area, 1)[1], 1), right]
}

impl SubjectView for ExperimentView {
    fn prepare(&mut self, context: ViewContext, state: ViewState, area: Rect) {
        self.area = area;
        self.window = experiment(context).map(|experiment| {
            let grid = experiment_grid(experiment).pointing_at(Some(chosen(experiment, state)));
            GridWindow::new(
                context.look,
                areas(experiment, area)[0],
                &grid,
                None,
                &mut self.viewport,
            )
        });
    }

    fn draw(&self, context: ViewContext, state: ViewState, painter: &mut Painter) {
        let Some((experiment, table)) = experiment(context).zip(self.window.as_ref()) else {
            return;
        };
        let chosen = chosen(experiment, state);
        let Some(current) = experiment.rows.get(chosen) else {
            painter.text(
                indent(self.area, 1),
                "It was stopped before its first case.",
                painter.theme.plain,
            );
            return;
        };
        let [_, histogram_area, plot_area] = areas(experiment, self.area);
        table.draw(painter);
        histogram(current, painter, histogram_area);
        if plot_area.width >= 14 {
            plot(experiment, chosen, painter, indent(plot_area, 1));
        }
    }

    fn act(
        &mut self,
        action: Action,
        context: ViewContext,
        state: &mut ViewState,
    ) -> Option<Message> {
        let rows = experiment(context)?.rows.len();
        match action {
            Action::Move(down, _) => {
                state.row = moved(state.row, down, rows);
                None
            }
            Action::Confirm if state.row < rows => {
                let (name, _) = context.document.selected()?;
                Some(Message::Run(Command::KeepWorstCase {
                    experiment: name.into(),
                    row: state.row,
                }))
            }
            _ => None,
        }
    }

    fn click(&mut self, position: Position, state: &mut ViewState) {
        if let Some((row, _)) = self.window.as_ref().and_then(|window| window.cell_at(position)) {
            state.row = row;
        }
    }

    fn heading(&self, context: ViewContext) -> Option<String> {
        let (name, definition) = context.document.selected()?;
        Some(format!("{name} = {}", definition.formula().source()))
    }

    fn as_lines(&self, context: ViewContext, _: ViewState) -> Vec<String> {
        let answer =
            context.document.selected().and_then(|(_, definition)| definition.value.as_ref().ok());
        answer.map(|answer| answer.text()).into_iter().collect()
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
    let bound = experiment.legend().map_or(String::new(), |legend| format!("\n- {legend}"));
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
    for y in 0..height {
        painter.text(row(field, y), "│", theme.faint);
    }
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
