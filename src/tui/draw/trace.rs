//! The trace pane: the algorithm's state, and the sentence that explains the step.

use ratatui::layout::Rect;

use super::painter::{Painter, indent, split_bottom, split_columns, split_rows};
use super::{Memory, Target, panels};
use crate::explain::{Frame, Panel, View};
use crate::tui::app::{App, Pane, Tab};

const INVITATION: &str = "No trace is open.\n\nOutside the input pane, m steps through the minimisation of the selected language, and t through its construction.\n\nOr write trace before an operation.";

/// The caption has this many rows at least, so that the panels above it keep still.
const CAPTION_ROWS: usize = 3;
/// The panels have this many at least, so that the caption keeps still while they grow.
const PANEL_ROWS: usize = 16;

pub(super) fn draw(
    app: &App,
    step: Option<&Frame>,
    painter: &mut Painter,
    memory: &mut Memory,
    area: Rect,
) {
    let (has_focus, theme) = (app.focus == Pane::Trace, painter.theme);
    let [inside, top, _] = painter.border(area, has_focus);
    let text_area =
        |area: Rect| split_columns(indent(area, 1), usize::from(area.width).saturating_sub(2))[0];
    let Some((pane, step)) = app.trace.as_ref().zip(step) else {
        painter.title(top, "Trace", theme.plain);
        painter.paragraph(text_area(inside), INVITATION, theme.faint);
        return;
    };
    let (kind, status) = match (pane.stepping(), pane.practice()) {
        (_, Some(practice)) => ("Practice", practice.status()),
        (Some(stepping), _) => {
            ("Trace", format!("step {}/{}", stepping.step + 1, stepping.trace.len()))
        }
        (None, _) => ("Pumping game", String::new()),
    };
    let playing = if pane.playing.is_some() { "playing, " } else { "" };
    let top = if status.is_empty() {
        top
    } else {
        painter.title_at_right(top, &format!("{playing}{status}"), theme.strong)
    };
    painter.title(
        top,
        &format!("{kind}: {}", pane.activity.formula().source().replace('\n', " ")),
        theme.strong,
    );

    let [inside, field] = split_bottom(inside, usize::from(pane.is_typed()));
    if pane.is_typed() {
        painter.field(indent(field, 1), &pane.answer, "", has_focus);
    }
    let caption = &step.caption;
    let needed = painter.wrap(caption, text_area(inside).width.into()).len();
    let [work, caption_area] =
        split_bottom(inside, needed.max(CAPTION_ROWS).min(usize::from(inside.height) * 3 / 5));

    // With the operands' pane out of sight, a step that builds no automaton shows theirs.
    let has_operand_pane =
        memory.targets.iter().any(|target| matches!(target.1, Target::Pane(Pane::View)));
    let is_picture = |panel: &&Panel| matches!(panel.view, View::Automaton(_) | View::Graph(..));
    let borrows = !has_operand_pane
        && app.view.tab == Tab::Diagram
        && !step.work.iter().any(|panel| is_picture(&panel));
    let shown: Vec<&Panel> = match step
        .inputs
        .iter()
        .find(is_picture)
        .filter(|_| borrows && !pane.is_explaining() && pane.practice().is_none())
    {
        Some(picture) => step
            .work
            .iter()
            .filter(|panel| panel.view.grid().is_some_and(|grid| grid.rows == 1))
            .take(1)
            .chain([picture])
            .collect(),
        None => step.work.iter().collect(),
    };
    let (used, targets) =
        panels::draw(app, painter, work, &shown, &mut memory.work, &mut memory.pictures);
    memory.targets.extend(targets);
    // In a tall pane the caption stays near the panels, unless it leads on to the field below.
    let near = split_rows(inside, used.max(PANEL_ROWS).min(work.height.into()))[1];
    painter.paragraph(
        text_area(if pane.is_typed() { caption_area } else { near }),
        caption,
        theme.plain,
    );
}
