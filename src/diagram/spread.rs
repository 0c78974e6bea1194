//! Spreads a tight layout over the room that it has.

use super::layout::{CellLayout, Size};

/// Past this, more room between two boxes only makes the eye travel.
const WIDEST_GAPS: Size = Size { width: 15, height: 5 };
/// The cells that spreading leaves free, both sides together.
const MARGINS: Size = Size { width: 6, height: 2 };

/// The gaps between the columns of boxes, or between their rows: where each starts, and its length.
struct Gaps(Vec<(usize, usize)>);

impl Gaps {
    /// Boxes have the same extent or disjoint ones.
    fn between(extents: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut extents: Vec<(usize, usize)> = extents.collect();
        extents.sort_unstable();
        extents.dedup();
        Self(extents.windows(2).map(|pair| (pair[0].1, pair[1].0 - pair[0].1)).collect())
    }

    fn growth(&self, least: usize) -> usize {
        self.0.iter().map(|gap| least.saturating_sub(gap.1)).sum()
    }

    /// The greatest length up to `most` that every gap can have for `spare` more cells.
    fn affordable(&self, most: usize, spare: usize) -> usize {
        (0..=most).rev().find(|&least| self.growth(least) <= spare).unwrap_or(0)
    }

    /// Where `at` goes when each gap grows to `least`, by new cells `cut(length)` into it.
    fn moved(&self, at: usize, least: usize, cut: fn(usize) -> usize) -> usize {
        let before = self.0.iter().filter(|&&(start, length)| start + cut(length) <= at);
        at + before.map(|gap| least.saturating_sub(gap.1)).sum::<usize>()
    }
}

/// `tight` with even gaps between its boxes, as wide as `room` allows, and the size of those gaps.
/// It keeps to `earlier_gaps` while they fit.
pub(super) fn spread(
    tight: &CellLayout,
    room: Size,
    earlier_gaps: Option<Size>,
) -> (CellLayout, Size) {
    let columns = Gaps::between(tight.boxes.iter().map(|area| (area.x, area.x + area.width)));
    let rows = Gaps::between(tight.boxes.iter().map(|area| (area.y, area.y + area.height)));
    let (most, margins) = match earlier_gaps {
        Some(gaps) => (gaps, Size::default()),
        None => (WIDEST_GAPS, MARGINS),
    };
    let gaps = Size {
        width: columns
            .affordable(most.width, room.width.saturating_sub(tight.width + margins.width)),
        height: rows
            .affordable(most.height, room.height.saturating_sub(tight.height + margins.height)),
    };
    // An arrowhead in the first cell of a gap stays with its box, as do the loops on either side.
    let new_x = |x| columns.moved(x, gaps.width, |length| length.min(1));
    let new_y = |y| rows.moved(y, gaps.height, |length| length / 2);
    let mut layout = tight.clone();
    for area in &mut layout.boxes {
        area.x = new_x(area.x);
        area.y = new_y(area.y);
    }
    for wire in &mut layout.wires {
        let half = wire.label.width / 2;
        wire.label.x = new_x(wire.label.x + half) - half;
        wire.label.y = new_y(wire.label.y);
        for corner in &mut wire.corners {
            corner.x = new_x(corner.x);
            corner.y = new_y(corner.y);
        }
    }
    layout.width += columns.growth(gaps.width);
    layout.height += rows.growth(gaps.height);
    layout.centre_labels();
    (layout, gaps)
}
