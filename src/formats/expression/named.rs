//! An expression with named parts: `B = (0+1)*` on one line, and `B 010 B` on the next.

use super::{Bare, parse};
use crate::automata::{Alphabet, Regex, RegexKind, Symbol};
use crate::budget::Limit;
use crate::formats::Reading;
use crate::formats::error::LineError;

pub(super) const MOST_LINES: usize = 200;

/// The name that `line` defines.
fn name(line: &str) -> Option<&str> {
    let label = Bare::of(line).label;
    let is_name = !label.is_empty() && !label.contains([' ', '(']) && line.contains('=');
    is_name.then_some(label)
}

/// Whether each line but the last defines a name, and some later line uses one of them.
pub(super) fn applies_to(lines: &[(usize, &str)]) -> bool {
    let Some((_, earlier)) = lines.split_last().filter(|_| lines.len() <= MOST_LINES) else {
        return false;
    };
    let Some(names) = earlier.iter().map(|line| name(line.1)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    (1..lines.len()).any(|at| {
        let text = Bare::of(lines[at].1).text;
        with_placeholders(text, &names[..at]) != text
    })
}

/// The long letter that stands for the part with this number.
fn placeholder(part: usize) -> String {
    format!("part{part}")
}

/// `text` with a long letter for each use of a name. The longest name that fits is taken, and the
/// latest among equal ones. A name of several characters is not sought inside a longer word.
fn with_placeholders(text: &str, names: &[&str]) -> String {
    let mut changed = String::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let fits = |&(_, name): &(usize, &&str)| {
            let is_word = name.len() > 1 && name.chars().all(char::is_lowercase);
            let is_apart = |after: &str| {
                !changed.ends_with(char::is_lowercase) && !after.starts_with(char::is_lowercase)
            };
            rest.strip_prefix(name).is_some_and(|after| !is_word || is_apart(after))
        };
        let taken = match names.iter().enumerate().filter(fits).max_by_key(|(_, name)| name.len()) {
            Some((part, name)) => {
                changed += &format!("<{}>", placeholder(part));
                rest = &rest[name.len()..];
                continue;
            }
            None if c == '\\' => 1 + rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count(),
            None => c.len_utf8(),
        };
        changed += &rest[..taken];
        rest = &rest[taken..];
    }
    changed
}

/// The expression of the last line, with the earlier ones put in.
pub(super) fn read(
    lines: &[(usize, &str)],
    alphabet: Option<&Alphabet>,
    reading: &mut Reading,
) -> Result<Regex, LineError> {
    let mut names = Vec::new();
    let mut parts: Vec<(Symbol, Regex)> = Vec::new();
    let mut last = Regex::nothing();
    for &(number, line) in lines {
        reading.budget.spend(line.len() * lines.len())?;
        let bare = Bare::of(line);
        let text = &with_placeholders(bare.text, &names);
        // An error should quote the line as it was written.
        let regex = parse(&Bare { text, ..bare }, |_| number, alphabet, reading)
            .or_else(|error| parse(&bare, |_| number, alphabet, reading).and(Err(error)))?;
        last = regex
            .map_letters(&|kind| {
                let part = parts
                    .iter()
                    .find(|(letter, _)| matches!(kind, RegexKind::Letter(own) if own == letter));
                part.map_or(kind, |(_, regex)| regex.kind()).clone()
            })
            .shallow()?;
        reading.budget.check(Limit::RegexLength, last.length())?;
        parts.push((Symbol::new(&placeholder(names.len())), last.clone()));
        names.push(bare.label);
    }
    Ok(last)
}
