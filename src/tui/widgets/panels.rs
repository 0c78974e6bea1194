//! A frame's panels, one above another.

use ratatui::layout::{Position, Rect};

use super::diagram::{self, DiagramWindow, PictureCache, PlacedDrawing};
use super::grid::{self, GridWindow};
use super::lines::{LinesWindow, wrapped};
use super::painter::{Look, Painter, indent, split_rows};
use super::viewport::Viewport;
use crate::explain::render::panel_lines;
use crate::explain::{Cell, Drawing, Grid, Panel, View};

/// How a frame's automata are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rendering {
    Tables,
    Diagrams,
}

#[derive(Clone, Copy)]
pub(crate) struct PanelStyle {
    pub rendering: Rendering,
    pub hides_sink: bool,
}

impl PanelStyle {
    /// The panel's picture, if it has one and pictures are wanted.
    fn drawing(self, view: &View) -> Option<Drawing> {
        match (self.rendering, view) {
            (Rendering::Diagrams, View::Automaton(scene)) => Some(scene.drawing(self.hides_sink)),
            (Rendering::Diagrams, View::Graph(_, drawing)) => drawing.clone(),
            _ => None,
        }
    }

    /// The panel as text; a very large table in part.
    pub(crate) fn as_lines(self, panel: &Panel) -> Vec<String> {
        match (self.drawing(&panel.view), panel.view.grid()) {
            (Some(drawing), _) => diagram::as_lines(&drawing),
            (_, Some(grid)) if grid.rows * grid.columns > grid::COPIED_CELLS => {
                grid::as_lines(grid)
            }
            _ => panel_lines(panel),
        }
    }
}

enum PanelContent<'a> {
    Grid(Grid<'a>),
    Drawing(PlacedDrawing),
    Lines(Vec<Cell>),
}

impl PanelContent<'_> {
    fn height(&self) -> usize {
        match self {
            Self::Grid(grid) => grid.rows + usize::from(grid.has_header()),
            Self::Drawing(placed) => placed.height(),
            Self::Lines(lines) => lines.len(),
        }
    }
}

enum Window {
    Grid(GridWindow),
    Pairs(GridWindow),
    Diagram(DiagramWindow),
    Lines(LinesWindow),
}

#[derive(Default)]
pub(crate) struct Panels {
    viewports: [Viewport; 3],
    pictures: PictureCache,
    /// Each under its title.
    windows: Vec<(Rect, String, Window)>,
}

impl Panels {
    pub(crate) fn scroll(&mut self, down: isize, right: isize) {
        for viewport in &mut self.viewports {
            viewport.scroll(down, right);
        }
    }

    pub(crate) fn scroll_home(&mut self) {
        self.viewports = Default::default();
    }

    /// Returns the rows used.
    pub(crate) fn prepare(
        &mut self,
        look: &Look,
        area: Rect,
        panels: &[&Panel],
        style: PanelStyle,
    ) -> usize {
        let mut contents = Vec::new();
        let mut heights = Vec::new();
        for panel in panels {
            let content = match (style.drawing(&panel.view), &panel.view, panel.view.grid()) {
                (Some(drawing), ..) => {
                    PanelContent::Drawing(self.pictures.lay_out(look, drawing, area))
                }
                (_, _, Some(grid)) => PanelContent::Grid(grid),
                (_, View::Lines(lines), _) => PanelContent::Lines(wrapped(look, lines, area)),
                _ => PanelContent::Lines(Vec::new()),
            };
            heights.push(usize::from(!panel.title.is_empty()) + content.height());
            contents.push((&panel.title, content));
        }
        let gap = usize::from(
            heights.iter().sum::<usize>() + heights.len() <= usize::from(area.height) + 1,
        );
        let shares = shares(&heights, area.height.into());
        let mut rest = area;
        self.windows.clear();
        for (((title, content), share), viewport) in
            contents.into_iter().zip(shares).zip(&mut self.viewports)
        {
            let [own, below] = split_rows(rest, share);
            rest = split_rows(below, gap)[1];
            let [title_area, own] = split_rows(own, usize::from(!title.is_empty()));
            let window = match content {
                PanelContent::Grid(grid) => {
                    let window = GridWindow::new(look, own, &grid, None, viewport);
                    if grid.triangular { Window::Pairs(window) } else { Window::Grid(window) }
                }
                PanelContent::Drawing(placed) => {
                    Window::Diagram(DiagramWindow::new(own, placed, viewport))
                }
                PanelContent::Lines(lines) => Window::Lines(LinesWindow::new(own, lines, viewport)),
            };
            self.windows.push((indent(title_area, 1), title.clone(), window));
        }
        usize::from(area.height - rest.height)
    }

    /// The cell of a table of pairs.
    pub(crate) fn pair_at(&self, position: Position) -> Option<(usize, usize)> {
        self.windows.iter().find_map(|(.., window)| match window {
            Window::Pairs(pairs) => pairs.cell_at(position),
            _ => None,
        })
    }

    pub(crate) fn draw(&self, painter: &mut Painter) {
        for (title_area, title, window) in &self.windows {
            painter.text(*title_area, title, painter.theme.accent);
            match window {
                Window::Grid(window) | Window::Pairs(window) => window.draw(painter),
                Window::Diagram(window) => window.draw(painter),
                Window::Lines(window) => window.draw(painter),
            }
        }
    }
}

/// Gives each what it needs, as far as an equal share of what is left allows.
fn shares(needs: &[usize], mut room: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..needs.len()).collect();
    order.sort_by_key(|&at| needs[at]);
    let mut shares = vec![0; needs.len()];
    for (served, &at) in order.iter().enumerate() {
        shares[at] = needs[at].min(room / (needs.len() - served));
        room -= shares[at];
    }
    shares
}
