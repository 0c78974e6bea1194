//! The app as cells. Drawing changes nothing but the [`Memory`] of what it drew.

mod bars;
mod diagram;
mod experiment;
mod grid;
mod input;
mod layout;
mod painter;
mod panels;
mod popups;
mod trace;
mod view;
mod workspace;

use std::ops::Range;

use ratatui::Frame;
use ratatui::layout::Rect;

pub(super) use view::as_text;

use super::app::{App, Pane, Tab};
use super::inspector::Need;
use crate::diagram::Picture;
use painter::Painter;

const SMALLEST: (u16, u16) = (40, 10);

/// What a click on an area means.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Pane(Pane),
    Tab(Tab),
    Definition(usize),
    Cell(usize, usize),
    Pair(usize, usize),
    Choice(usize),
}

/// The part of something large that is in sight. Drawing keeps it within bounds.
#[derive(Clone, Copy, Default)]
pub(super) struct Viewport {
    pub top: usize,
    pub left: usize,
    /// The focus that it last moved to, so that scrolling away from it lasts until that changes.
    followed: Option<(usize, usize)>,
}

impl Viewport {
    pub(super) fn scroll(&mut self, down: isize, right: isize) {
        (self.top, self.left) =
            (self.top.saturating_add_signed(down), self.left.saturating_add_signed(right));
    }

    /// The focus, if it has changed.
    fn follow(&mut self, focus: Option<(usize, usize)>) -> Option<(usize, usize)> {
        focus.filter(|_| std::mem::replace(&mut self.followed, focus) != focus)
    }

    /// The rows of `count` that fit in `height`, with `row` among them.
    fn rows(&mut self, count: usize, height: usize, row: Option<usize>) -> Range<usize> {
        if let Some(row) = row {
            let margin = usize::from(height > 4);
            self.top = self
                .top
                .min(row.saturating_sub(margin))
                .max((row + 1 + margin).saturating_sub(height));
        }
        self.top = self.top.min(count.saturating_sub(height));
        self.top..count.min(self.top + height)
    }
}

/// What the last frame showed, for scrolling, the mouse and the inspector.
#[derive(Default)]
pub(super) struct Memory {
    pub is_wide: bool,
    pub view: Viewport,
    pub inputs: [Viewport; 3],
    pub work: [Viewport; 3],
    pub popup: Viewport,
    workspace: Viewport,
    /// The definitions in sight.
    pub listed: Range<usize>,
    pub selected_row: usize,
    /// What the view in sight is made from.
    pub need: Option<Need>,
    /// Later ones lie on top.
    pub targets: Vec<(Rect, Target)>,
    /// The name whose view `view` scrolls.
    viewed: String,
    /// The latest layouts, since one takes milliseconds.
    pictures: Vec<Picture>,
}

impl Memory {
    pub(super) fn reset_trace(&mut self) {
        (self.inputs, self.work) = Default::default();
    }

    /// The rows that a page moves in `pane`.
    pub(super) fn page(&self, pane: Pane) -> isize {
        let area = self
            .targets
            .iter()
            .find(|target| matches!(target.1, Target::Pane(drawn) if drawn == pane));
        area.map_or(10, |area| area.0.height.saturating_sub(4).max(1) as isize)
    }
}

pub(super) fn draw(app: &mut App, frame: &mut Frame) {
    view::start_afresh_on_another_subject(app);
    let (area, mut memory) = (frame.area(), std::mem::take(&mut app.memory));
    memory.targets.clear();
    (memory.need, memory.listed) = (None, 0..0);
    let mut painter = Painter::new(frame.buffer_mut(), &app.settings);
    let mut scroll = app.input.scroll;
    if area.width < SMALLEST.0 || area.height < SMALLEST.1 {
        let message =
            format!("The window is too small: nerode needs {}×{}.", SMALLEST.0, SMALLEST.1);
        painter.paragraph(area, &message, painter.theme.plain);
    } else {
        let step = app.trace.as_ref().map(|trace| trace.activity.frame());
        let areas = layout::arrange(app, area, step.as_ref(), &painter);
        memory.is_wide = areas.is_wide;
        for (pane, area) in areas.panes {
            memory.targets.push((area, Target::Pane(pane)));
            match pane {
                Pane::Workspace => workspace::draw(app, &mut painter, &mut memory, area),
                Pane::Palette => popups::operations(&mut painter, area),
                Pane::View => view::draw(app, step.as_ref(), &mut painter, &mut memory, area),
                Pane::Trace => trace::draw(app, step.as_ref(), &mut painter, &mut memory, area),
                Pane::Input => scroll = input::draw(app, &mut painter, area),
            }
        }
        bars::header(app, step.as_ref(), &mut painter, areas.header);
        bars::footer(app, &mut painter, areas.footer);
        popups::draw(app, &mut painter, &mut memory, areas.body);
    }
    if let Some(cursor) = painter.finish() {
        frame.set_cursor_position(cursor);
    }
    (app.memory, app.input.scroll) = (memory, scroll);
}
