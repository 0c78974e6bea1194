//! The text that was parsed, and places in it.

use std::ops::{Deref, Range};
use std::sync::Arc;

/// Byte offsets in the text that is being parsed.
pub(crate) type Offsets = Range<usize>;

/// A script or a single expression. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Source(Arc<str>);

impl Source {
    pub(crate) fn span(&self, offsets: Offsets) -> Span {
        Span { source: self.clone(), offsets }
    }

    pub(crate) fn whole(&self) -> Span {
        self.span(0..self.len())
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl Deref for Source {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// A part of a source. It keeps the source, so an error can point into a definition that was
/// written in another script.
#[derive(Clone)]
pub(crate) struct Span {
    pub source: Source,
    pub offsets: Offsets,
}

impl Span {
    pub(crate) fn text(&self) -> &str {
        self.source[self.offsets.clone()].trim()
    }

    /// Its text, with other text in place of some spans inside it that do not overlap.
    pub(crate) fn replacing<'s>(
        &self,
        replacements: impl Iterator<Item = (&'s Self, String)>,
    ) -> String {
        let mut inside: Vec<_> =
            replacements.filter_map(|(span, new)| Some((span.within(self)?, new))).collect();
        inside.sort_by_key(|(offsets, _)| std::cmp::Reverse(offsets.start));
        let mut text = self.source[self.offsets.clone()].to_owned();
        for (offsets, new) in inside {
            text.replace_range(offsets, &new);
        }
        text.trim().into()
    }

    /// Its offsets, counted from the start of `outer`; `None` unless it lies inside that.
    pub(crate) fn within(&self, outer: &Self) -> Option<Offsets> {
        let Range { start, end } = self.offsets;
        let is_inside = Arc::ptr_eq(&self.source.0, &outer.source.0)
            && outer.offsets.start <= start
            && end <= outer.offsets.end;
        is_inside.then(|| start - outer.offsets.start..end - outer.offsets.start)
    }
}

impl std::fmt::Debug for Span {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.text().fmt(f)
    }
}

impl From<Span> for Offsets {
    fn from(span: Span) -> Self {
        span.offsets
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Located<T> {
    pub value: T,
    pub span: Span,
}
