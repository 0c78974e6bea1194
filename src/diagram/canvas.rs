//! The painted cells of a picture.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::layout::Point;

/// How much a part of a picture stands out. Where parts share a cell, the greatest shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ink {
    Hidden,
    Faint,
    Plain,
    Related,
    Current,
}

/// A range of the canvas's text.
#[derive(Clone, Copy, Debug)]
struct CanvasCell {
    start: u32,
    length: u16,
    ink: Ink,
}

const BLANK: CanvasCell = CanvasCell { start: 0, length: 1, ink: Ink::Hidden };

/// A rectangle of terminal cells.
#[derive(Clone, Debug)]
pub(crate) struct Canvas {
    width: usize,
    height: usize,
    cells: Vec<CanvasCell>,
    /// The graphemes of all cells, after the space that the blank ones share.
    text: String,
}

impl Canvas {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self { width, height, cells: vec![BLANK; width * height], text: " ".into() }
    }

    /// A grapheme, or `""` for the second half of a wide one. Blank cells, and those outside the
    /// picture, are a space in [`Ink::Hidden`].
    pub(crate) fn cell(&self, x: usize, y: usize) -> (&str, Ink) {
        let cell = self.index(Point { x, y }).map_or(BLANK, |at| self.cells[at]);
        (&self.text[cell.start as usize..][..cell.length.into()], cell.ink)
    }

    /// The rows, without trailing spaces.
    pub(crate) fn lines(&self) -> Vec<String> {
        let line = |y| {
            let line: String = (0..self.width).map(|x| self.cell(x, y).0).collect();
            line.trim_end_matches(' ').to_owned()
        };
        (0..self.height).map(line).collect()
    }

    fn index(&self, Point { x, y }: Point) -> Option<usize> {
        (x < self.width && y < self.height).then(|| y * self.width + x)
    }

    fn set(&mut self, point: Point, grapheme: &str, ink: Ink) {
        if let (Some(at), Ok(length)) = (self.index(point), grapheme.len().try_into()) {
            self.cells[at] = CanvasCell { start: self.text.len() as u32, length, ink };
            self.text.push_str(grapheme);
        }
    }

    pub(super) fn put(&mut self, point: Point, glyph: char, ink: Ink) {
        self.set(point, glyph.encode_utf8(&mut [0; 4]), ink);
    }

    /// Writes printable `text` from `point` to the right.
    pub(super) fn write(&mut self, mut point: Point, text: &str, ink: Ink) {
        for grapheme in text.graphemes(true) {
            for part in 0..grapheme.width() {
                self.set(point, if part == 0 { grapheme } else { "" }, ink);
                point.x += 1;
            }
        }
    }
}
