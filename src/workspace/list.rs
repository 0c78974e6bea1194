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
    depth: u32,
    /// Whether all that it holds is data, as `ordering` says.
    is_data: bool,
    /// Whether it is known to be in the order of data.
    is_sorted: bool,
}

impl Value {
    /// What it counts for in the size of a list.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::List(inner) | Self::Tuple(inner) => inner.size,
            Self::Number(number) => 1 + (number.bits() / 32) as usize,
            Self::Word(word) => 1 + word.len() / 8,
            Self::Text(text) => 1 + text.len() / 8,
            Self::Block(names) => 1 + names.len(),
            Self::Truth(_) | Self::Nothing | Self::Infinite | Self::State(_) => 1,
            // A language is printed with some of its words, which must be searched for.
            _ => 100,
        }
    }

    /// It, or the first item inside it, that is not data.
    pub(super) fn foreign_part(&self) -> &Self {
        match self {
            Self::List(items) | Self::Tuple(items) => {
                items.iter().find(|item| item.rank().is_none()).map_or(self, Self::foreign_part)
            }
            _ => self,
        }
    }
}

impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        let items: Arc<[Value]> = items.into_iter().collect();
        let (mut size, mut depth, mut is_data) = (1usize, 1, true);
        for item in items.iter() {
            size = size.saturating_add(item.size());
            is_data &= item.rank().is_some();
            if let Value::List(inner) | Value::Tuple(inner) = item {
                depth = depth.max(1 + inner.depth);
            }
        }
        Self { items, size, depth, is_data, is_sorted: false }
    }
}

impl List {
    /// `items` are data, and in their order.
    pub(super) fn sorted(items: impl IntoIterator<Item = Value>) -> Self {
        Self { is_sorted: true, ..items.into_iter().collect() }
    }

    pub(super) fn is_data(&self) -> bool {
        self.is_data
    }

    /// The items that may be the same as `sought`.
    pub(super) fn candidates(&self, sought: &Value) -> &[Value] {
        let is_of_one_sort =
            |end: Option<&Value>| end.is_some_and(|own| own.rank() == sought.rank());
        if !(self.is_sorted
            && matches!(sought, Value::State(_) | Value::Number(_))
            && is_of_one_sort(self.first())
            && is_of_one_sort(self.last()))
        {
            return self;
        }
        let found = self.binary_search_by(|own| super::ordering::data_order(own, sought));
        found.map_or(&[], |at| &self[at..=at])
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Refuses a list that is too large or too deep to print.
    pub(super) fn admitted(self, budget: &Budget) -> Bounded<Self> {
        budget.check(Limit::Items, self.size)?;
        budget.check(Limit::Nesting, self.depth as usize)?;
        Ok(self)
    }
}

impl std::ops::Deref for List {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.items
    }
}
