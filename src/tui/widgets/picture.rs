//! A window on a diagram that is a real picture.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::painter::Painter;
use super::viewport::Viewport;
use crate::automata::StateId;
use crate::diagram::figure::{EM, Figure, Room};
use crate::diagram::font;
use crate::diagram::geometry::{Rectangle, Vector};
use crate::diagram::raster::Camera;
use crate::explain::{Drawing, Ink};
use crate::text::printable::clip;
use crate::tui::graphics::{Display, Gallery, Progress, RESERVED, Shot};

/// The size of a picture's text, as a share of a cell's height. A figure that does not fit at the
/// smallest is panned.
const SMALLEST_TEXT: f64 = 0.55;
const LARGEST_TEXT: f64 = 1.15;
/// In pixels.
const LEGIBLE_TEXT: f64 = 9.0;
/// About the width and the height that a state takes with its arrows, in units of the figure.
const SLOT: f64 = 100.0;
/// Up to this many arrows a layout is quick, and the last picture stays until it is done.
const QUICK_ARROWS: usize = 32;
/// In cells.
const LONGEST_TEXT: usize = 40;

#[derive(Default)]
pub(super) struct PictureWindow {
    /// The cells that a picture covers.
    reserved: Rect,
    states: Vec<(Rect, StateId)>,
    /// The width and height of the whole picture, in cells.
    pub size: (usize, usize),
    /// The part of the window that a picture may fill.
    pub room: Rect,
}

impl PictureWindow {
    /// `None` if the diagram is to be drawn in cells: the terminal has no graphics, or the font
    /// lacks a character, or a large layout is not done yet.
    pub(super) fn new(
        gallery: &Gallery,
        window: Rect,
        drawing: &Drawing,
        viewport: &mut Viewport,
    ) -> Option<Self> {
        let display = gallery.display()?;
        let drawing = clipped(drawing);
        if window.is_empty() || !drawing.texts().all(|text| font::covers(text)) {
            return None;
        }
        let (wide, high) = display.cell;
        let room = middle(
            window,
            usize::from(display.longest_side / wide),
            usize::from(display.longest_side / high),
        );
        let mut this = Self { room, ..Self::default() };
        let states_in =
            |pixels: u16| (f64::from(pixels) / (SLOT * scale_of(SMALLEST_TEXT, &display))) as usize;
        let in_view = Room {
            columns: states_in(room.width * wide).clamp(3, Room::PAGE.columns),
            rows: states_in(room.height * high).clamp(1, Room::PAGE.columns),
        };
        let picture = match gallery.figure(&drawing.graph, in_view) {
            Progress::Ready(figure) => {
                gallery.picture(this.aim(figure, drawing, display, viewport))
            }
            Progress::Pending if drawing.graph.edges.len() <= QUICK_ARROWS => Progress::Pending,
            Progress::Pending | Progress::Failed => Progress::Failed,
        };
        let picture = match picture {
            Progress::Ready(picture) => Some(picture),
            Progress::Pending => gallery.stand_in(window),
            Progress::Failed => return None,
        };
        if let Some(picture) = picture {
            this.reserved = picture.area;
            gallery.hang(picture);
        }
        Some(this)
    }

    /// Fits the figure into the room, and scrolls to the drawing's focus if that has moved.
    fn aim(
        &mut self,
        figure: Arc<Figure>,
        drawing: Drawing,
        display: Display,
        viewport: &mut Viewport,
    ) -> Shot {
        let cell = Vector::new(display.cell.0.into(), display.cell.1.into());
        let pixels = |area: Rect| {
            Vector::new(f64::from(area.width) * cell.x, f64::from(area.height) * cell.y)
        };
        let room = pixels(self.room);
        let fitting = ((room.x - 1.0) / figure.size.x).min((room.y - 1.0) / figure.size.y);
        let scale =
            fitting.clamp(scale_of(SMALLEST_TEXT, &display), scale_of(LARGEST_TEXT, &display));
        let whole = figure.size * scale;
        let width = (whole.x / cell.x).ceil() as usize;
        let height = (whole.y / cell.y).ceil() as usize;
        self.size = (width, height);
        let margin = (Vector::new(width as f64 * cell.x, height as f64 * cell.y) - whole) * 0.5;
        let cells_of = |state: &Rectangle| {
            let low = (state.centre - state.reach) * scale + margin;
            let high = (state.centre + state.reach) * scale + margin;
            let [left, right] = [low.x, high.x].map(|x| (x / cell.x) as u16);
            let [top, bottom] = [low.y, high.y].map(|y| (y / cell.y) as u16);
            Rect { x: left, y: top, width: right - left + 1, height: bottom - top + 1 }
        };
        let area = middle(self.room, width, height);
        if let Some(focus) = drawing.focus.map(|node| cells_of(&figure.states[node]))
            && viewport.follow(Some((focus.y.into(), focus.x.into()))).is_some()
        {
            viewport.left = revealing(viewport.left, focus.left(), focus.right(), area.width);
            viewport.top = revealing(viewport.top, focus.top(), focus.bottom(), area.height);
        }
        viewport.left = viewport.left.min(width - usize::from(area.width));
        viewport.top = viewport.top.min(height - usize::from(area.height));
        let in_sight = Rect { x: viewport.left as u16, y: viewport.top as u16, ..area };
        for ((node, state), &ink) in
            figure.graph.nodes.iter().zip(&figure.states).zip(&drawing.nodes)
        {
            let part = cells_of(state).intersection(in_sight);
            if ink != Ink::Hidden && !part.is_empty() {
                let x = area.x + (part.x - in_sight.x);
                let y = area.y + (part.y - in_sight.y);
                self.states.push((Rect { x, y, ..part }, node.state));
            }
        }
        let origin =
            margin - Vector::new(viewport.left as f64 * cell.x, viewport.top as f64 * cell.y);
        let size = pixels(area);
        let camera = Camera { scale, origin, width: size.x as u32, height: size.y as u32 };
        Shot { area, camera, display, drawing, figure }
    }

    pub(super) fn state_at(&self, position: Position) -> Option<StateId> {
        self.states.iter().find(|state| state.0.contains(position)).map(|state| state.1)
    }

    pub(super) fn draw(&self, painter: &mut Painter) {
        painter.restyle(self.reserved, Style::new().add_modifier(RESERVED));
    }
}

/// The scale at which text is this share of a cell's height.
fn scale_of(text: f64, display: &Display) -> f64 {
    (text * f64::from(display.cell.1)).max(LEGIBLE_TEXT) / EM
}

/// At most this many cells in the middle of `area`.
fn middle(area: Rect, width: usize, height: usize) -> Rect {
    let width = width.min(area.width.into()) as u16;
    let height = height.min(area.height.into()) as u16;
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height)
}

/// The least scroll from `offset` that shows `start..end`, and some room around it.
fn revealing(offset: usize, start: u16, end: u16, window: u16) -> usize {
    let margin = window / 5;
    let least = end.saturating_add(margin).saturating_sub(window);
    offset.max(least.into()).min(start.saturating_sub(margin).into())
}

fn clipped(drawing: &Drawing) -> Drawing {
    let mut drawing = drawing.clone();
    let names = drawing.graph.nodes.iter_mut().map(|node| &mut node.name);
    let labels = drawing.graph.edges.iter_mut().map(|edge| &mut edge.label);
    for text in names.chain(labels).chain(drawing.labels.iter_mut().flatten()) {
        *text = clip(text, LONGEST_TEXT);
    }
    drawing
}
