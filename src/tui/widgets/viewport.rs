//! Scrolling, and moving within bounds.

use std::ops::Range;

/// The part of something large that is in sight. Laying out a window keeps it within bounds.
#[derive(Clone, Copy, Default)]
pub(crate) struct Viewport {
    pub top: usize,
    pub left: usize,
    /// The focus that it last moved to, so that scrolling away from it lasts until that changes.
    followed: Option<(usize, usize)>,
}

impl Viewport {
    pub(crate) fn scroll(&mut self, down: isize, right: isize) {
        self.top = self.top.saturating_add_signed(down);
        self.left = self.left.saturating_add_signed(right);
    }

    /// The focus, if it has changed.
    pub(crate) fn follow(&mut self, focus: Option<(usize, usize)>) -> Option<(usize, usize)> {
        if focus.is_none() || focus == self.followed {
            return None;
        }
        self.followed = focus;
        focus
    }

    /// The rows of `count` that fit in `height`, with `row` among them.
    pub(crate) fn rows(&mut self, count: usize, height: usize, row: Option<usize>) -> Range<usize> {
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

/// `place` moved by `step` within `count` places.
pub(crate) fn moved(place: usize, step: isize, count: usize) -> usize {
    place.saturating_add_signed(step).min(count.saturating_sub(1))
}
