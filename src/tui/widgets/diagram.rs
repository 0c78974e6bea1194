//! A window on the picture of an automaton.

use std::rc::Rc;

use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::painter::{Look, Painter, row};
use super::picture::PictureWindow;
use super::viewport::Viewport;
use crate::automata::StateId;
use crate::diagram::{Picture, Size};
use crate::explain::{Drawing, Ink};
use crate::tui::graphics::Gallery;

const CACHED_PICTURES: usize = 8;
/// The rows and columns that an arrow key pans.
pub(crate) const PAN: (isize, isize) = (2, 8);

/// The latest layouts, newest first, since one takes milliseconds and the next should resemble it.
#[derive(Default)]
pub(crate) struct PictureCache(Vec<Rc<Picture>>);

/// A drawing with its layout.
pub(crate) struct PlacedDrawing {
    drawing: Drawing,
    picture: Rc<Picture>,
    gallery: Gallery,
}

impl PictureCache {
    /// Lays `drawing` out for the size of `area`. After a small edit its states stay where they were.
    pub(crate) fn lay_out(&mut self, look: &Look, drawing: Drawing, area: Rect) -> PlacedDrawing {
        let drawing = spelled(look, drawing);
        let graph = &drawing.graph;
        let room = size_of(area);
        let picture = match self.0.iter().position(|old| old.room() == room && old.graph() == graph)
        {
            Some(at) => self.0.remove(at),
            None => {
                let edited = self.0.iter().find_map(|old| old.edited(graph, room));
                Rc::new(edited.unwrap_or_else(|| Picture::fitted(graph.clone(), room)))
            }
        };
        self.0.truncate(CACHED_PICTURES - 1);
        self.0.insert(0, picture.clone());
        PlacedDrawing { drawing, picture, gallery: look.gallery.clone() }
    }
}

impl PlacedDrawing {
    /// The least size at which the diagram is whole. A window that is larger spreads it out.
    pub(crate) fn least_size(&self) -> Size {
        self.picture.least_size()
    }

    /// The cells that it can use along a side that needs `least`: a real picture grows with its room.
    pub(crate) fn welcome(&self, least: usize) -> usize {
        if self.gallery.display().is_some() { least * 3 / 2 } else { least }
    }

    pub(crate) fn height(&self) -> usize {
        self.least_size().height
    }
}

fn size_of(area: Rect) -> Size {
    Size { width: area.width.into(), height: area.height.into() }
}

pub(crate) fn as_lines(drawing: &Drawing) -> Vec<String> {
    Picture::new(drawing.graph.clone()).paint(drawing).lines()
}

/// The drawing with its texts as the painter spells them, since their widths shape the layout.
fn spelled(look: &Look, mut drawing: Drawing) -> Drawing {
    let names = drawing.graph.nodes.iter_mut().map(|node| &mut node.name);
    let labels = drawing
        .graph
        .edges
        .iter_mut()
        .map(|edge| &mut edge.label)
        .chain(drawing.labels.iter_mut().flatten());
    for text in names.chain(labels) {
        *text = look.spelled(text).into_owned();
    }
    drawing
}

/// The least scroll from `offset` that shows `start..start + length` and some room around it.
fn revealing(offset: usize, start: usize, length: usize, window: usize, margin: usize) -> usize {
    offset.max((start + length + margin).saturating_sub(window)).min(start.saturating_sub(margin))
}

pub(crate) struct DiagramWindow {
    area: Rect,
    placed: PlacedDrawing,
    viewport: Viewport,
    /// In place of the cells, where the terminal has graphics.
    real: Option<PictureWindow>,
}

impl DiagramWindow {
    /// Scrolls to the drawing's focus if that has moved.
    pub(crate) fn new(area: Rect, mut placed: PlacedDrawing, viewport: &mut Viewport) -> Self {
        if let Some(real) = PictureWindow::new(&placed.gallery, area, &placed.drawing, viewport) {
            return Self { area: real.room, placed, viewport: *viewport, real: Some(real) };
        }
        if placed.picture.room() != size_of(area) {
            placed.picture = Rc::new(placed.picture.spread_over(size_of(area)));
        }
        let (width, height) = placed.picture.size();
        let columns = usize::from(area.width);
        let rows = usize::from(area.height);
        if let Some(node) = placed.drawing.focus.map(|node| placed.picture.node_area(node)) {
            let moved_to = viewport.follow(Some((node.y, node.x)));
            if moved_to.is_some() {
                viewport.left = revealing(viewport.left, node.x, node.width, columns, columns / 5);
                viewport.top = revealing(viewport.top, node.y, node.height, rows, rows / 6);
            }
        }
        viewport.left = viewport.left.min(width.saturating_sub(columns));
        viewport.top = viewport.top.min(height.saturating_sub(rows));
        Self { area, placed, viewport: *viewport, real: None }
    }

    /// The place on the screen of the picture's first cell in sight.
    fn corner(&self) -> Position {
        let (x, y) = self.placed.picture.origin();
        Position::new(self.area.x + x as u16, self.area.y + y as u16)
    }

    pub(crate) fn state_at(&self, position: Position) -> Option<StateId> {
        if let Some(real) = &self.real {
            return real.state_at(position);
        } else if !self.area.contains(position) {
            return None;
        }
        let x = self.viewport.left + usize::from(position.x.checked_sub(self.corner().x)?);
        let y = self.viewport.top + usize::from(position.y.checked_sub(self.corner().y)?);
        let node = self.placed.picture.node_at(x, y)?;
        Some(self.placed.drawing.graph.nodes[node].state)
    }

    pub(crate) fn draw(&self, painter: &mut Painter) {
        if let Some(real) = &self.real {
            real.draw(painter);
            self.draw_more_sign(painter, real.size);
        } else {
            self.draw_cells(painter);
            self.draw_more_sign(painter, self.placed.picture.size());
        }
    }

    fn draw_cells(&self, painter: &mut Painter) {
        let Self { area, viewport, .. } = *self;
        let (width, height) = self.placed.picture.size();
        let columns = usize::from(area.width);
        let rows = usize::from(area.height);
        let corner = self.corner();
        let canvas = self.placed.picture.paint(&self.placed.drawing);
        for y in 0..rows.min(height) {
            for x in 0..columns.min(width) {
                let (glyph, ink) = canvas.cell(viewport.left + x, viewport.top + y);
                let is_halved = x + 1 == columns
                    && canvas.cell(viewport.left + x + 1, viewport.top + y).0.is_empty();
                if ink != Ink::Hidden && !glyph.is_empty() && !is_halved {
                    painter.glyph(
                        corner.x + x as u16,
                        corner.y + y as u16,
                        glyph,
                        painter.theme.ink(ink),
                    );
                }
            }
        }
    }

    /// Arrowheads would be taken for the picture's own, so words say that there is more.
    fn draw_more_sign(&self, painter: &mut Painter, (width, height): (usize, usize)) {
        let Self { area, viewport, .. } = *self;
        let Size { width: columns, height: rows } = size_of(area);
        let sides = [
            (viewport.left > 0, "←"),
            (viewport.top > 0, "↑"),
            (viewport.top + rows < height, "↓"),
            (viewport.left + columns < width, "→"),
        ];
        let more: Vec<&str> = sides.iter().filter(|side| side.0).map(|side| side.1).collect();
        if !more.is_empty() {
            painter.text_at_right(
                row(area, rows.saturating_sub(1)),
                &format!(" more {} ", more.join(" ")),
                Style::reset().patch(painter.theme.selected),
            );
        }
    }
}
