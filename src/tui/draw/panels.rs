//! A frame's panels, one above another.

use ratatui::layout::Rect;

use super::grid::{self, more_signs};
use super::painter::{Painter, indent, row, split_rows};
use super::{Target, Viewport, diagram};
use crate::diagram::Picture;
use crate::explain::{Cell, Drawing, Grid, Panel, View};
use crate::tui::app::{App, Tab};

enum Content<'a> {
    Grid(Grid<'a>),
    Drawing(Drawing),
    Lines(Vec<Cell>),
}

/// The panel's picture, if it has one and pictures are wanted.
pub(super) fn drawing(app: &App, view: &View) -> Option<Drawing> {
    match view {
        _ if app.view.tab != Tab::Diagram => None,
        View::Automaton(scene) => Some(scene.drawing(app.view.hides_sink)),
        View::Graph(_, drawing) => drawing.clone(),
        _ => None,
    }
}

pub(super) fn wrapped(painter: &Painter, lines: &[Cell], area: Rect) -> Vec<Cell> {
    let wrap = |line: &Cell| {
        painter
            .wrap(&line.text, usize::from(area.width).saturating_sub(2))
            .into_iter()
            .map(|text| Cell::new(text, line.ink))
            .collect::<Vec<_>>()
    };
    lines.iter().flat_map(wrap).collect()
}

/// Lines that are wrapped already.
pub(super) fn lines(painter: &mut Painter, area: Rect, lines: &[Cell], viewport: &mut Viewport) {
    let rows = viewport.rows(lines.len(), area.height.into(), None);
    for (at, line) in lines[rows.clone()].iter().enumerate() {
        painter.text(indent(row(area, at), 1), &line.text, painter.theme.ink(line.ink));
    }
    more_signs(painter, area, rows.start > 0, rows.end < lines.len());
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

/// Returns the rows used, and where the cells of a table of pairs went.
pub(super) fn draw(
    app: &App,
    painter: &mut Painter,
    area: Rect,
    panels: &[&Panel],

    viewports: &mut [Viewport],
    pictures: &mut Vec<Picture>,
) -> (usize, Vec<(Rect, Target)>) {
    fn content<'p>(app: &App, painter: &Painter, panel: &'p Panel, area: Rect) -> Content<'p> {
        match (drawing(app, &panel.view), &panel.view, panel.view.grid()) {
            (Some(drawing), ..) => Content::Drawing(diagram::spelled(painter, drawing)),
            (_, _, Some(grid)) => Content::Grid(grid),
            (_, View::Lines(lines), _) => Content::Lines(wrapped(painter, lines, area)),
            _ => Content::Lines(Vec::new()),
        }
    }
    let contents: Vec<Content> =
        panels.iter().map(|panel| content(app, painter, panel, area)).collect();
    let need = |(panel, content): (&&Panel, &Content)| {
        usize::from(!panel.title.is_empty())
            + match content {
                Content::Grid(grid) => grid.rows + usize::from(grid.has_header()),
                Content::Drawing(drawing) => diagram::laid_out(pictures, &drawing.graph).size().1,
                Content::Lines(lines) => lines.len(),
            }
    };
    let needs: Vec<usize> = panels.iter().zip(&contents).map(need).collect();
    let gap =
        usize::from(needs.iter().sum::<usize>() + needs.len() <= usize::from(area.height) + 1);
    let (mut rest, mut targets) = (area, Vec::new());
    for (((panel, content), share), viewport) in
        panels.iter().zip(&contents).zip(shares(&needs, area.height.into())).zip(viewports)
    {
        let [own, below] = split_rows(rest, share);
        rest = split_rows(below, gap)[1];
        let [title, own] = split_rows(own, usize::from(!panel.title.is_empty()));
        painter.text(indent(title, 1), &panel.title, painter.theme.accent);
        match content {
            Content::Grid(grid) => {
                let places = grid::draw(painter, own, grid, None, viewport);
                targets.extend(
                    places
                        .into_iter()
                        .filter(|_| grid.triangular)
                        .map(|(place, (row, column))| (place, Target::Pair(row, column))),
                );
            }
            Content::Drawing(drawing) => {
                _ = diagram::draw(
                    painter,
                    own,
                    drawing,
                    diagram::laid_out(pictures, &drawing.graph),
                    viewport,
                )
            }
            Content::Lines(text) => lines(painter, own, text, viewport),
        }
    }
    (usize::from(area.height - rest.height), targets)
}
