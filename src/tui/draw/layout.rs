//! Which panes are in sight, and where. On a small screen they give way to the one in use.

use ratatui::layout::Rect;

use super::input;
use super::painter::{Painter, split_bottom, split_columns, split_rows};
use crate::explain::Frame;
use crate::tui::app::{App, Pane, Tab};

/// From this size on, every pane is in sight.
const WIDE: (u16, u16) = (100, 30);
/// Below this width, one pane stands above the input.
const TWO_PANES: usize = 64;
/// The width in which the view's tabs fit.
const TABS: usize = 32;

pub(super) struct Areas {
    pub header: Rect,
    pub body: Rect,
    pub footer: Rect,
    pub is_wide: bool,
    pub panes: Vec<(Pane, Rect)>,
}

pub(super) fn arrange(app: &App, screen: Rect, step: Option<&Frame>, painter: &Painter) -> Areas {
    let [header, rest] = split_rows(screen, 1);
    let [body, footer] = split_bottom(rest, 1);
    let is_wide = screen.width >= WIDE.0 && screen.height >= WIDE.1;
    let focus = if app.focus == Pane::Palette { app.focus_before_palette } else { app.focus };
    let mut panes = vec![(focus, body)];
    if !app.is_zoomed {
        let [main, bottom] = split_bottom(body, input::height(app, painter, body));
        panes =
            if is_wide { all_panes(app, main, step) } else { few_panes(app, focus, main, step) };
        panes.push((Pane::Input, bottom));
    }
    panes.retain(|pane| pane.1.height > 2);
    Areas { header, body, footer, is_wide, panes }
}

/// The trace's operands beside the trace, or the trace alone if this step has none.
fn with_operands(area: Rect, step: &Frame) -> Vec<(Pane, Rect)> {
    let [view, trace] = split_columns(area, (usize::from(area.width) * 44 / 100).max(TABS));
    if step.inputs.is_empty() {
        vec![(Pane::Trace, area)]
    } else {
        vec![(Pane::View, view), (Pane::Trace, trace)]
    }
}

fn all_panes(app: &App, main: Rect, step: Option<&Frame>) -> Vec<(Pane, Rect)> {
    let [side, rest] = split_columns(main, if main.width >= 140 { 38 } else { 28 });
    let (height, width) = (usize::from(side.height), usize::from(rest.width));
    let [workspace, operations] =
        split_rows(side, (app.session.workspace.len() + 3).clamp(height / 3, height * 2 / 3));
    let needs_room = app.view.tab == Tab::Diagram || app.is_blank() || app.experiment().is_some();
    let view_share = match step {
        Some(step)
            if app.view.follows_trace
                && (app.view.tab == Tab::Diagram || !step.inputs.is_empty()) =>
        {
            return [
                vec![(Pane::Workspace, workspace), (Pane::Palette, operations)],
                with_operands(rest, step),
            ]
            .concat();
        }
        Some(_) if app.view.follows_trace => (width * 44 / 100).max(TABS),
        _ if needs_room => width,
        Some(_) => width / 2,
        None => width - 28,
    };
    let [view, trace] = split_columns(rest, view_share);
    let panes = [
        (Pane::Workspace, workspace),
        (Pane::Palette, operations),
        (Pane::View, view),
        (Pane::Trace, trace),
    ];
    panes.into_iter().filter(|pane| !pane.1.is_empty()).collect()
}

fn few_panes(app: &App, focus: Pane, main: Rect, step: Option<&Frame>) -> Vec<(Pane, Rect)> {
    let has_room = usize::from(main.width) >= TWO_PANES;
    let needs_room = focus != Pane::Workspace && app.experiment().is_some()
        || focus == Pane::View && app.view.tab == Tab::Diagram;
    match step.filter(|_| app.view.follows_trace) {
        Some(step) if has_room && app.view.tab != Tab::Diagram => with_operands(main, step),
        // One picture is all that fits: the growing one if there is one.
        Some(_) => vec![(Pane::Trace, main)],
        None if focus == Pane::Workspace && !has_room => vec![(Pane::Workspace, main)],
        None if app.is_blank() || !has_room || needs_room => {
            vec![(Pane::View, main)]
        }
        None => [Pane::Workspace, Pane::View].into_iter().zip(split_columns(main, 28)).collect(),
    }
}
