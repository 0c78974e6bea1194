//! The small parts of sentences. Each stays short whatever the size of what it names.

use crate::automata::{Alphabet, Letter, Regex, RegexKind, StateId, StateNames, Word};
use crate::text::counted;
use crate::text::grouped;
use crate::text::printable::clip;

/// The items of a list that a sentence names.
const NAMED: usize = 16;
/// The members of a set that it names: all the states of a homework expression's ε-NFA.
const NAMED_MEMBERS: usize = 32;
const WORD_LETTERS: usize = 60;
const REGEX_SYMBOLS: usize = 300;

pub(crate) fn either<'t>(condition: bool, yes: &'t str, no: &'t str) -> &'t str {
    if condition { yes } else { no }
}

/// The first few `items` with `separator` between them, and how many more there are.
pub(crate) fn some(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    at_most(NAMED, items, separator)
}

fn at_most(most: usize, items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().saturating_sub(most);
    let mut named: Vec<String> = items.take(most).collect();
    if more > 0 {
        named.push(format!("… {} more", grouped(more)));
    }
    named.join(separator)
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn and(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<String> = items.into_iter().collect();
    if items.len() > NAMED { some(items.into_iter(), ", ") } else { series(items, "and") }
}

/// `a, b or c`, however many choices there are.
pub(crate) fn or(items: impl IntoIterator<Item = String>) -> String {
    series(items.into_iter().collect(), "or")
}

fn series(items: Vec<String>, conjunction: &str) -> String {
    match &items[..] {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        _ => items.concat(),
    }
}

pub(crate) fn name(names: &StateNames, state: StateId) -> String {
    clip(&names.get(state), 80)
}

/// `p, q and r`.
pub(crate) fn names(names: &StateNames, states: &[StateId]) -> String {
    match states.len() {
        ..=NAMED => and(states.iter().map(|&state| name(names, state))),
        _ => some(states.iter().map(|&state| name(names, state)), ", "),
    }
}

/// `{p,q}`, or `∅`.
pub(crate) fn set(names: &StateNames, states: &[StateId]) -> String {
    match states {
        [] => "∅".into(),
        _ => format!(
            "{{{}}}",
            at_most(NAMED_MEMBERS, states.iter().map(|&state| name(names, state)), ",")
        ),
    }
}

/// `"ab"`, or `ε`.
pub(crate) fn word(word: &Word) -> String {
    if word.len() <= WORD_LETTERS {
        return word.quoted();
    }
    let head: Word = word.symbols()[..WORD_LETTERS / 2].iter().cloned().collect();
    format!("{}… ({})", head.quoted(), counted(word.len(), "letter"))
}

pub(crate) fn spelled(alphabet: &Alphabet, letters: &[Letter]) -> String {
    word(&alphabet.spell(letters))
}

pub(crate) fn regex(regex: &Regex) -> String {
    if regex.length() <= REGEX_SYMBOLS {
        regex.to_string()
    } else {
        format!("… ({})", counted(regex.length(), "symbol"))
    }
}

/// [`regex`] in brackets, unless it is a single sign.
pub(crate) fn factor(part: &Regex) -> String {
    match part.kind() {
        RegexKind::Nothing | RegexKind::Epsilon | RegexKind::Letter(_) => regex(part),
        _ => format!("({})", regex(part)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_things_are_cut_and_counted() {
        assert_eq!(and(["a", "b", "c"].map(String::from)), "a, b and c");
        let states: Vec<StateId> = StateId::range(1032).collect();
        assert!(set(&StateNames::default(), &states).ends_with(",31,… 1,000 more}"));
        assert!(word(&Word::of_chars(&"a".repeat(99))).ends_with("a\"… (99 letters)"));
    }
}
