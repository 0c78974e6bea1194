//! JFLAP's regular expressions: `+`, `*`, round brackets, and `!` or `λ` for the empty word. Every
//! other character is a letter.

use std::mem::{replace, take};

use super::EMPTY_SIGNS;
use crate::automata::{Regex, Symbol};
use crate::budget::{Budget, Limit};
use crate::formats::error::ReadFault;
use crate::formats::notices::Notices;

const OPERAND: &str = "a letter, ! or an opening bracket";

/// What has been read since an opening bracket.
#[derive(Default)]
struct Group {
    options: Vec<Regex>,
    factors: Vec<Regex>,
}

impl Group {
    /// `next` is the text that ends the option.
    fn end_option(&mut self, next: &str) -> Result<(), ReadFault> {
        if self.factors.is_empty() {
            return Err(ReadFault::syntax(OPERAND, next));
        }
        self.options.push(Regex::concat(take(&mut self.factors)));
        Ok(())
    }

    fn close(mut self, next: &str) -> Result<Regex, ReadFault> {
        if self.options.is_empty() && self.factors.is_empty() {
            return Ok(Regex::epsilon());
        }
        self.end_option(next)?;
        Ok(Regex::union(self.options).shallow()?)
    }
}

pub(super) fn parse(
    source: &str,
    line: usize,
    notices: &mut Notices,
    budget: &Budget,
) -> Result<Regex, ReadFault> {
    budget.check(Limit::RegexLength, source.chars().count())?;
    let mut outer = Vec::new();
    let mut group = Group::default();
    // JFLAP's field holds one line, so a line break comes from the XML's layout.
    let source: String = if source.contains(['\n', '\r']) {
        source.split(['\n', '\r']).map(str::trim).collect()
    } else {
        source.into()
    };
    for (at, c) in source.char_indices() {
        budget.spend(8)?;
        let rest = &source[at..];
        let factor = match c {
            '(' => {
                outer.push(take(&mut group));
                budget.check(Limit::Nesting, outer.len())?;
                continue;
            }
            '+' => {
                group.end_option(rest)?;
                continue;
            }
            ')' => {
                let parent = outer.pop().ok_or_else(|| ReadFault::syntax("an earlier (", rest))?;
                replace(&mut group, parent).close(rest)?
            }
            '*' => group
                .factors
                .pop()
                .ok_or_else(|| ReadFault::syntax(OPERAND, rest))?
                .star()
                .shallow()?,
            '∅' | 'ø' => Regex::nothing(),
            _ if c == '!' || EMPTY_SIGNS.contains(&c) => Regex::epsilon(),
            _ => {
                if "|?. ".contains(c) {
                    notices.once("operator", line, || {
                        format!(
                            "\"{c}\" was read as a letter, as JFLAP reads it; its operators are + \
                             and *"
                        )
                    });
                }
                Regex::letter(Symbol::Char(c))
            }
        };
        group.factors.push(factor);
    }
    if !outer.is_empty() {
        return Err(ReadFault::Unclosed("a bracket of the expression"));
    }
    if source.is_empty() {
        notices.add(Some(line), "the blank expression was read as the empty word; ∅ is no word");
    }
    group.close("")
}
