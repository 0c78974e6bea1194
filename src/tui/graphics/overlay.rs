//! Keeps the pictures on the terminal in step with the frame.
//!
//! A reserved cell is a blank that differs from every other, so ratatui wipes a cell when a picture
//! takes it, writes it again when the picture leaves, and does not touch it in between.

use std::io::{self, Write};
use std::sync::Arc;

use crossterm::cursor::{MoveTo, RestorePosition, SavePosition};
use crossterm::queue;
use crossterm::style::{Attribute, SetAttribute};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;
use unicode_width::UnicodeWidthStr;

use super::PlacedPicture;
use super::encoding::Kind;

/// The mark of a cell that a picture may have.
pub(crate) const RESERVED: Modifier = Modifier::HIDDEN;

struct Shown {
    picture: PlacedPicture,
    /// What no popup covers.
    parts: Vec<Rect>,
}

impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.picture.encoded, &other.picture.encoded) && self.parts == other.parts
    }
}

/// What the terminal shows.
#[derive(Default)]
pub(crate) struct Overlay(Vec<Shown>);

impl Overlay {
    /// Follows the writing of `frame`. It writes nothing if no picture has changed.
    pub(crate) fn update(
        &mut self,
        out: &mut impl Write,
        frame: &Buffer,
        pictures: Vec<PlacedPicture>,
    ) -> io::Result<()> {
        let wanted: Vec<Shown> = (pictures.into_iter())
            .map(|picture| Shown { parts: reserved_parts(frame, picture.area), picture })
            .filter(|shown| !shown.parts.is_empty())
            .collect();
        for old in self.0.iter().filter(|old| !wanted.contains(old)) {
            out.write_all(old.picture.encoded.removal.as_bytes())?;
        }
        for new in wanted.iter().filter(|new| !self.0.contains(new)) {
            queue!(out, SavePosition)?;
            let area = new.picture.area;
            // A sixel picture may stop short of its last row, where a larger one would show.
            if self
                .0
                .iter()
                .any(|old| old.picture.area != area && old.picture.area.intersects(area))
            {
                rewrite(out, frame, area.positions())?;
            }
            new.write(out, frame)?;
            queue!(out, RestorePosition)?;
        }
        self.0 = wanted;
        Ok(())
    }

    /// Goes with any clearing of the screen.
    pub(crate) fn clear(&mut self, out: &mut impl Write) -> io::Result<()> {
        for old in self.0.drain(..) {
            out.write_all(old.picture.encoded.removal.as_bytes())?;
        }
        Ok(())
    }
}

impl Shown {
    fn write(&self, out: &mut impl Write, frame: &Buffer) -> io::Result<()> {
        let area = self.picture.area;
        match &self.picture.encoded.kind {
            Kind::Inline(rows) => {
                for (y, row) in (area.y..).zip(rows) {
                    queue!(out, MoveTo(area.x, y))?;
                    out.write_all(row.as_bytes())?;
                }
                queue!(out, SetAttribute(Attribute::Reset))?;
                rewrite(out, frame, area.positions().filter(|&at| !is_reserved(frame, at)))
            }
            Kind::Stored { transmission, id, cell } => {
                out.write_all(transmission.as_bytes())?;
                for part in &self.parts {
                    let Rect { width: columns, height: rows, .. } = part;
                    let [x, width] = [part.x - area.x, *columns].map(|cells| cells * cell.0);
                    let [y, height] = [part.y - area.y, *rows].map(|cells| cells * cell.1);
                    queue!(out, MoveTo(part.x, part.y))?;
                    write!(
                        out,
                        "\x1b_Ga=p,i={id},x={x},y={y},w={width},h={height},c={columns},r={rows},\
                         C=1,q=2\x1b\\"
                    )?;
                }
                Ok(())
            }
        }
    }
}

fn is_reserved(frame: &Buffer, at: Position) -> bool {
    frame.cell(at).is_some_and(|cell| cell.modifier.contains(RESERVED))
}

fn rewrite(
    out: &mut impl Write,
    frame: &Buffer,
    cells: impl Iterator<Item = Position>,
) -> io::Result<()> {
    let follows_wide = |at: &Position| {
        let before = at.x.checked_sub(1).and_then(|x| frame.cell((x, at.y)));
        before.is_some_and(|cell| cell.symbol().width() > 1)
    };
    let cells = cells.filter(|at| !follows_wide(at));
    CrosstermBackend::new(out).draw(cells.filter_map(|at| Some((at.x, at.y, frame.cell(at)?))))
}

/// The reserved cells of `area`, as runs that are joined with like runs above them.
fn reserved_parts(frame: &Buffer, area: Rect) -> Vec<Rect> {
    let mut parts: Vec<Rect> = Vec::new();
    for row in area.rows() {
        let cells: Vec<Position> = row.positions().filter(|&at| is_reserved(frame, at)).collect();
        for run in cells.chunk_by(|left, right| left.x + 1 == right.x) {
            let run = Rect::new(run[0].x, row.y, run.len() as u16, 1);
            let is_above =
                |part: &&mut Rect| (part.x, part.width, part.bottom()) == (run.x, run.width, run.y);
            match parts.iter_mut().find(is_above) {
                Some(part) => part.height += 1,
                None => parts.push(run),
            }
        }
    }
    parts
}

#[cfg(test)]
mod tests {
    use ratatui::style::Style;
    use ratatui::widgets::{Clear, Widget};

    use super::*;

    #[test]
    fn a_popup_leaves_the_parts_around_it() {
        let area = Rect::new(1, 1, 10, 6);
        let mut frame = Buffer::empty(Rect::new(0, 0, 20, 10));
        frame.set_style(area, Style::new().add_modifier(RESERVED));
        assert_eq!(reserved_parts(&frame, area), [area]);
        Clear.render(Rect::new(4, 3, 3, 2), &mut frame);
        let around = [(1, 1, 10, 2), (1, 3, 3, 2), (7, 3, 4, 2), (1, 5, 10, 2)];
        assert_eq!(reserved_parts(&frame, area), around.map(|(x, y, w, h)| Rect::new(x, y, w, h)));
    }
}
