//! The label of one move of a generalised automaton, to which options are added one by one.

use super::{admitted, simplify};
use crate::automata::{Regex, RegexKind};
use crate::budget::{Bounded, Budget, Limit};

/// Simplifying a union takes time in its options, so beyond this many it waits until it is read.
const EAGER_OPTIONS: usize = 256;

#[derive(Clone)]
pub(super) struct GrowingLabel {
    simplified: Regex,
    waiting: Vec<Regex>,
    length: usize,
}

impl GrowingLabel {
    pub(super) fn new(regex: Regex) -> Self {
        Self { length: regex.length(), simplified: regex, waiting: Vec::new() }
    }

    /// That of [`Self::regex`], or more if waiting options repeat.
    pub(super) fn length(&self) -> usize {
        self.length
    }

    pub(super) fn regex(&self) -> Regex {
        if self.waiting.is_empty() {
            return self.simplified.clone();
        }
        simplify::union(&[std::slice::from_ref(&self.simplified), &self.waiting].concat())
    }

    pub(super) fn add(&mut self, option: Regex, budget: &Budget) -> Bounded<()> {
        match self.simplified.kind() {
            RegexKind::Union(options) if options.len() > EAGER_OPTIONS => {
                self.length += option.length() + 1;
                // The union is one deeper than its options.
                admitted(Regex::union(vec![Regex::epsilon(), option.clone()]), budget)?;
                self.waiting.push(option);
            }
            _ => {
                let both = simplify::union(&[self.simplified.clone(), option]);
                *self = Self::new(admitted(both, budget)?);
            }
        }
        budget.check(Limit::RegexLength, self.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::Symbol;

    #[test]
    fn options_that_wait_give_the_same_union() {
        let letter = |at: u32| Regex::letter(Symbol::Char(char::from_u32(0x4e00 + at).unwrap()));
        let mut label = GrowingLabel::new(Regex::nothing());
        let mut eager = Regex::nothing();
        for at in 0..EAGER_OPTIONS as u32 + 40 {
            let word = (0..=at % 3).map(|place| letter(3 * at + place));
            let option = Regex::concat(word.collect());
            eager = simplify::union(&[eager, option.clone()]);
            label.add(option, &Budget::default()).unwrap();
        }
        assert!(!label.waiting.is_empty());
        assert_eq!((label.length(), label.regex()), (eager.length(), eager));
    }
}
