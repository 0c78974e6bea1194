//! The values of the variables that an expression stands inside.

use std::sync::{Arc, OnceLock};

use super::{Answer, Value};
use crate::syntax::Slot;

/// A chain of frames, innermost first. `resolve` gives each name the level of its frame, so every
/// construct must add here exactly the frames that it added there. Cheap to clone.
#[derive(Clone, Default)]
pub(super) struct Scope(Option<Arc<Frame>>);

struct Frame {
    level: usize,
    content: Content,
    outer: Scope,
}

enum Content {
    Variable(Value),
    /// A loop's values that are the same in every round. One that failed is `None`.
    Store(Box<[OnceLock<Option<Answer>>]>),
}

impl Scope {
    /// The number of its frames, which is the level of the next.
    pub(super) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |frame| frame.level + 1)
    }

    fn with_frame(self, content: Content) -> Self {
        Self(Some(Arc::new(Frame { level: self.len(), content, outer: self })))
    }

    pub(super) fn with(self, value: Value) -> Self {
        self.with_frame(Content::Variable(value))
    }

    pub(super) fn with_all(self, values: impl IntoIterator<Item = Value>) -> Self {
        values.into_iter().fold(self, Self::with)
    }

    pub(super) fn with_store(self, slots: usize) -> Self {
        self.with_frame(Content::Store((0..slots).map(|_| OnceLock::new()).collect()))
    }

    /// The same frames, with another value wherever `change` gives one. The stores from the first such
    /// frame on are new, since what they keep may depend on that value.
    pub(super) fn rebuilt<E>(
        &self,
        change: &mut impl FnMut(&Value) -> Result<Option<Value>, E>,
    ) -> Result<Self, E> {
        let Some(frame) = &self.0 else { return Ok(Self::default()) };
        let outer = frame.outer.rebuilt(change)?;
        let is_same = outer.0.as_ref().map(Arc::as_ptr) == frame.outer.0.as_ref().map(Arc::as_ptr);
        Ok(match &frame.content {
            Content::Store(_) if is_same => self.clone(),
            Content::Store(store) => outer.with_store(store.len()),
            Content::Variable(value) => match change(value)? {
                None if is_same => self.clone(),
                changed => outer.with(changed.unwrap_or_else(|| value.clone())),
            },
        })
    }

    fn at(&self, level: usize) -> Option<&Content> {
        let mut frames = std::iter::successors(self.0.as_deref(), |frame| frame.outer.0.as_deref());
        frames.find(|frame| frame.level == level).map(|frame| &frame.content)
    }

    pub(super) fn value(&self, level: usize) -> &Value {
        match self.at(level) {
            Some(Content::Variable(value)) => value,
            _ => unreachable!("the name was resolved to a variable at this level"),
        }
    }

    pub(super) fn kept(&self, slot: Slot) -> &OnceLock<Option<Answer>> {
        match self.at(slot.level) {
            Some(Content::Store(store)) => &store[slot.index],
            _ => unreachable!("the slot was given out by a loop at this level"),
        }
    }
}
