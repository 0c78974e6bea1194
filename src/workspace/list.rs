//! Lists of values.

use std::sync::Arc;

use super::Value;
use crate::budget::{Bounded, Budget, Limit};

/// Cheap to clone. Lists share their parts, so `[A, A]` is small in memory but twice the size of A
/// when it is printed or compared. The limits count that size.
#[derive(Clone, Debug)]
pub(crate) struct List {
    items: Arc<[Value]>,
    /// Its items with those of the lists inside it. A long word or number counts as several.
    size: usize,
    depth: usize,
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        let items: Arc<[Value]> = items.into_iter().collect();
        let (mut size, mut depth) = (1usize, 1);
        for item in items.iter() {
            size = size.saturating_add(match item {
                Value::List(inner) => {
                    depth = depth.max(1 + inner.depth);
                    inner.size
                }
                Value::Number(number) => 1 + (number.bits() / 32) as usize,
                Value::Word(word) => 1 + word.len() / 8,
                Value::Text(text) => 1 + text.len() / 8,
                Value::Truth(_) | Value::Nothing | Value::Infinite => 1,
                // A language is printed with some of its words, which must be searched for.
                _ => 100,
            });
        }
        Self { items, size, depth }
    }
}

impl List {
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Refuses a list that is too large or too deep to print.
    pub(super) fn admitted(self, budget: &Budget) -> Bounded<Self> {
        budget.check(Limit::Items, self.size)?;
        budget.check(Limit::Nesting, self.depth)?;
        Ok(self)
    }
}

impl std::ops::Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}
