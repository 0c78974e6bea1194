//! The mouse selects and scrolls. The last frame left a note of what is where.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::app::{App, Pane, TracePane};
use crate::tui::draw::Target;
use crate::tui::keys::Action;
use crate::workspace::Activity;

impl App {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let place = Position::new(mouse.column, mouse.row);
        let targets: Vec<Target> = self
            .memory
            .targets
            .iter()
            .filter(|target| target.0.contains(place))
            .map(|target| target.1)
            .collect();
        let pane = targets
            .iter()
            .rev()
            .find_map(|target| if let Target::Pane(pane) = target { Some(*pane) } else { None });
        let down = match mouse.kind {
            MouseEventKind::ScrollDown => 3,
            MouseEventKind::ScrollUp => -3,
            MouseEventKind::Down(MouseButton::Left) if self.popup.is_none() => {
                let topmost = targets
                    .iter()
                    .rposition(|target| matches!(target, Target::Pane(_)))
                    .unwrap_or(0);
                return targets[topmost..].iter().for_each(|&target| self.click(target));
            }
            _ => return,
        };
        match pane {
            _ if self.popup.is_some() || self.focus == Pane::Palette => {
                self.act(Action::Move(down, 0))
            }
            Some(Pane::Input) => self.input.scroll = self.input.scroll.saturating_add_signed(-down),
            Some(Pane::Trace) => {
                self.memory.work.iter_mut().for_each(|viewport| viewport.scroll(down, 0))
            }
            Some(Pane::View) if self.view.follows_trace => {
                self.memory.inputs.iter_mut().for_each(|viewport| viewport.scroll(down, 0))
            }
            Some(Pane::Workspace) => self.move_in(Pane::Workspace, down.signum(), 0),
            Some(Pane::View) => self.move_in(Pane::View, down, 0),
            Some(Pane::Palette) | None => {}
        }
    }

    fn click(&mut self, target: Target) {
        match target {
            Target::Pane(pane) if pane != self.focus => self.focus_on(pane),
            Target::Pane(_) => {}
            Target::Tab(tab) => self.show(tab),
            Target::Definition(position) => self.select(position),
            Target::Cell(row, column) => self.view.cursor = (row, column),
            Target::Pair(row, column) => {
                if let Some(TracePane { activity: Activity::Trace(_, stepping), playing, .. }) =
                    &mut self.trace
                    && stepping.practice.is_none()
                {
                    (stepping.cursor, *playing) = (Some((row, column)), None);
                }
            }
            Target::Choice(at) => self.palette.cursor = at,
        }
    }
}
