//! Reads a painted picture as a person would: from each box along the lines to the arrowheads. It
//! is told where the boxes are, and nothing about the arrows.

use std::collections::BTreeSet;

use crate::diagram::layout::Area;
use crate::diagram::{Canvas, Ink};

type Position = (isize, isize);
type Direction = (isize, isize);

const UP: Direction = (0, -1);
const RIGHT: Direction = (1, 0);
const DOWN: Direction = (0, 1);
const LEFT: Direction = (-1, 0);

fn step((x, y): Position, (dx, dy): Direction) -> Position {
    (x + dx, y + dy)
}

fn back((dx, dy): Direction) -> Direction {
    (-dx, -dy)
}

fn arms(glyph: &str) -> &'static [Direction] {
    match glyph {
        "─" | "═" => &[LEFT, RIGHT],
        "│" | "║" => &[UP, DOWN],
        "╭" | "╔" => &[RIGHT, DOWN],
        "╮" | "╗" => &[LEFT, DOWN],
        "╰" | "╚" => &[RIGHT, UP],
        "╯" | "╝" => &[LEFT, UP],
        "├" | "╟" => &[UP, DOWN, RIGHT],
        "┤" | "╢" => &[UP, DOWN, LEFT],
        "┬" | "╤" => &[LEFT, RIGHT, DOWN],
        "┴" | "╧" => &[LEFT, RIGHT, UP],
        _ => &[],
    }
}

fn head(glyph: &str) -> Option<Direction> {
    [("▲", UP), ("►", RIGHT), ("▼", DOWN), ("◄", LEFT)]
        .into_iter()
        .find_map(|(head, way)| (head == glyph).then_some(way))
}

pub(super) struct PictureReader<'a> {
    pub canvas: &'a Canvas,
    pub boxes: Vec<Area>,
}

impl PictureReader<'_> {
    fn at(&self, (x, y): Position) -> (&str, Ink) {
        self.canvas.cell(x as usize, y as usize)
    }

    fn box_at(&self, (x, y): Position) -> Option<usize> {
        self.boxes.iter().position(|area| area.contains(x as usize, y as usize))
    }

    fn is_text(&self, cell: Position) -> bool {
        let (glyph, ink) = self.at(cell);
        ink != Ink::Hidden && arms(glyph).is_empty() && head(glyph).is_none()
    }

    /// The name in a box, whether a start arrow points at it, and whether it is doubled.
    pub(super) fn state(&self, node: usize) -> (String, bool, bool) {
        let Area { x, y, width, .. } = self.boxes[node];
        let name: String = (x + 1..x + width - 1).map(|x| self.canvas.cell(x, y + 1).0).collect();
        let before = |cells: isize| self.at((x as isize - cells, y as isize + 1)).0;
        let start = [before(3), before(2), before(1)] == [" ", "─", "►"];
        (name.trim().into(), start, self.canvas.cell(x, y).0 == "╔")
    }

    /// The source, label and target of every way from a box through one label to an arrowhead.
    /// Panics at a line that breaks off, forks or joins another, and at an arrow that has no label
    /// or two.
    pub(super) fn arrows(&self) -> Vec<(usize, String, usize)> {
        let mut arrows = Vec::new();
        let mut followed = BTreeSet::new();
        for (from, area) in self.boxes.iter().enumerate() {
            let mut pending: Vec<(Position, Direction, Option<String>)> = Vec::new();
            for y in area.y..area.y + area.height {
                for cell in (area.x..area.x + area.width).map(|x| (x as isize, y as isize)) {
                    let ways = arms(self.at(cell).0).iter();
                    let out = ways.filter(|&&way| self.box_at(step(cell, way)) != Some(from));
                    pending.extend(out.map(|&way| (step(cell, way), way, None)));
                }
            }
            while let Some((cell, way, label)) = pending.pop() {
                assert!(followed.insert((cell, way.0 == 0)), "two arrows share {cell:?}");
                let glyph = self.at(cell).0;
                if let Some(pointing) = head(glyph) {
                    assert_eq!(pointing, way);
                    let to = self.box_at(cell).or(self.box_at(step(cell, way)));
                    let to = to.expect("an arrowhead touches a box");
                    arrows.push((from, label.expect("an arrow has a label"), to));
                } else if self.is_text(cell) {
                    assert_eq!(label, None, "a second label at {cell:?}");
                    let (text, beyond) = self.label(cell, way);
                    pending.push((beyond, way, Some(text)));
                } else if glyph == "│" && way.1 == 0 && self.box_at(cell).is_none() {
                    pending.push((step(cell, way), way, label));
                } else {
                    let joined = arms(glyph).contains(&back(way)) && self.box_at(cell).is_none();
                    assert!(joined, "a line breaks off at {cell:?}");
                    assert_eq!(arms(glyph).len(), 2, "lines fork or join at {cell:?}");
                    let onward = arms(glyph).iter().filter(|&&arm| arm != back(way));
                    pending.extend(onward.map(|&arm| (step(cell, arm), arm, label.clone())));
                }
            }
        }
        arrows
    }

    /// The cells outside the boxes at which a level line meets an upright one.
    pub(super) fn crossings(&self, (width, height): (usize, usize)) -> usize {
        let cells = (0..height as isize).flat_map(|y| (0..width as isize).map(move |x| (x, y)));
        let is_crossing = |&cell: &Position| {
            self.at(cell).0 == "│"
                && self.box_at(cell).is_none()
                && arms(self.at(step(cell, LEFT)).0).contains(&RIGHT)
        };
        cells.filter(is_crossing).count()
    }

    /// The text around `cell`, and the cell in which the line goes on.
    fn label(&self, cell: Position, way: Direction) -> (String, Position) {
        let past = |way: Direction| {
            let cells = std::iter::successors(Some(cell), |&cell| Some(step(cell, way)));
            step(cells.take_while(|&cell| self.is_text(cell)).last().unwrap(), way)
        };
        let left = past(LEFT);
        let right = past(RIGHT);
        let text = (left.0 + 1..right.0).map(|x| self.at((x, cell.1)).0).collect();
        if way.1 == 0 {
            return (text, past(way));
        }
        let passes = |side: Position, way: Direction| arms(self.at(side).0).contains(&way);
        assert!(!passes(left, RIGHT) && !passes(right, LEFT), "two lines run into {text}");
        (text, step(cell, way))
    }
}
