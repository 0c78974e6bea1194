//! Which panes are in sight, and where. On a small screen they give way to the one in use.

use ratatui::layout::{Position, Rect};

use super::Pane;
use crate::explain::Frame;
use crate::tui::widgets::painter::{split_bottom, split_columns, split_rows};

pub(super) const SMALLEST: (u16, u16) = (40, 10);
/// From this size on, every pane is in sight.
const WIDE: (u16, u16) = (100, 30);
/// Below this width, one pane stands above the input.
const TWO_PANES: usize = 64;
/// The width in which the view's tabs fit.
const TABS: usize = 32;

/// What the layout depends on.
pub(super) struct Demands<'a> {
    /// The pane in use, under any popup or palette.
    pub focus: Pane,
    pub is_zoomed: bool,
    pub is_blank: bool,
    pub definitions: usize,
    pub input_rows: usize,
    pub is_view_wide: bool,
    pub shows_diagrams: bool,
    pub follows_trace: bool,
    pub step: Option<&'a Frame<'a>>,
}

/// It has no panes if the window is too small.
#[derive(Default)]
pub(super) struct Areas {
    pub header: Rect,
    pub body: Rect,
    pub footer: Rect,
    pub is_wide: bool,
    pub panes: Vec<(Pane, Rect)>,
}

impl Areas {
    /// The bars and the body, with no panes yet.
    pub(super) fn of(screen: Rect) -> Self {
        let [header, rest] = split_rows(screen, 1);
        let [body, footer] = split_bottom(rest, 1);
        let is_wide = screen.width >= WIDE.0 && screen.height >= WIDE.1;
        Self { header, body, footer, is_wide, panes: Vec::new() }
    }

    pub(super) fn arrange(&mut self, demands: &Demands) {
        if demands.is_zoomed {
            self.panes = vec![(demands.focus, self.body)];
        } else {
            let [main, bottom] = split_bottom(self.body, demands.input_rows);
            self.panes =
                if self.is_wide { all_panes(demands, main) } else { few_panes(demands, main) };
            self.panes.push((Pane::Input, bottom));
        }
        self.panes.retain(|(_, area)| area.height > 2);
    }

    pub(super) fn area(&self, pane: Pane) -> Option<Rect> {
        self.panes.iter().find(|(other, _)| *other == pane).map(|&(_, area)| area)
    }

    pub(super) fn pane_at(&self, position: Position) -> Option<Pane> {
        self.panes.iter().find(|(_, area)| area.contains(position)).map(|&(pane, _)| pane)
    }

    /// The rows that a page moves in `pane`.
    pub(super) fn page(&self, pane: Pane) -> isize {
        self.area(pane).map_or(10, |area| area.height.saturating_sub(4).max(1) as isize)
    }
}

pub(super) fn is_too_small(screen: Rect) -> bool {
    screen.width < SMALLEST.0 || screen.height < SMALLEST.1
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

fn all_panes(demands: &Demands, main: Rect) -> Vec<(Pane, Rect)> {
    let [side, rest] = split_columns(main, if main.width >= 140 { 38 } else { 28 });
    let (height, width) = (usize::from(side.height), usize::from(rest.width));
    let [workspace, operations] =
        split_rows(side, (demands.definitions + 3).clamp(height / 3, height * 2 / 3));
    let needs_room = demands.shows_diagrams || demands.is_view_wide;
    let view_share = match demands.step {
        Some(step)
            if demands.follows_trace && (demands.shows_diagrams || !step.inputs.is_empty()) =>
        {
            return [
                vec![(Pane::Workspace, workspace), (Pane::Palette, operations)],
                with_operands(rest, step),
            ]
            .concat();
        }
        Some(_) if demands.follows_trace => (width * 44 / 100).max(TABS),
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

fn few_panes(demands: &Demands, main: Rect) -> Vec<(Pane, Rect)> {
    let focus = demands.focus;
    let has_room = usize::from(main.width) >= TWO_PANES;
    let needs_room = focus != Pane::Workspace && demands.is_view_wide
        || focus == Pane::View && demands.shows_diagrams;
    match demands.step.filter(|_| demands.follows_trace) {
        Some(step) if has_room && !demands.shows_diagrams => with_operands(main, step),
        // One picture is all that fits: the growing one if there is one.
        Some(_) => vec![(Pane::Trace, main)],
        None if focus == Pane::Workspace && !has_room => vec![(Pane::Workspace, main)],
        None if demands.is_blank || !has_room || needs_room => {
            vec![(Pane::View, main)]
        }
        None => [Pane::Workspace, Pane::View].into_iter().zip(split_columns(main, 28)).collect(),
    }
}
