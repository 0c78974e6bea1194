//! Reads what the player types. An error is a sentence for the player.

use crate::automata::{Alphabet, Letter, Regex, RegexKind};
use crate::budget::Budget;
use crate::syntax::{ExprKind, parse_expression};

const LONGEST_WORD: usize = 2_500;
const HOW: &str = "Type one word, such as 0011 or 0^p 1^p.";

/// A word, in which `^3` and `^p` repeat.
pub(super) fn word(typed: &str, p: usize, alphabet: &Alphabet) -> Result<Vec<Letter>, String> {
    let source = format!("/{}/", typed.trim_matches('"').replace("^p", &format!("{{{p}}}")));
    let Ok(ExprKind::Regex(regex, _)) =
        parse_expression(&source, None, &Budget::default()).map(|expr| expr.kind)
    else {
        return Err(HOW.into());
    };
    spelled(&regex, alphabet)
}

fn spelled(regex: &Regex, alphabet: &Alphabet) -> Result<Vec<Letter>, String> {
    let (parts, times) = match regex.kind() {
        RegexKind::Letter(symbol) => {
            let foreign = || format!("{} is not in the alphabet {alphabet}.", symbol.shown());
            return alphabet.letter(symbol).map(|letter| vec![letter]).ok_or_else(foreign);
        }
        RegexKind::Epsilon | RegexKind::Concat(_) => (regex.kind().children(), 1),
        RegexKind::Repeat { min, max, .. } if *max == Some(*min) => (regex.kind().children(), *min),
        _ => return Err(HOW.into()),
    };
    let mut word = Vec::new();
    for part in parts {
        word.extend(spelled(part, alphabet)?);
        if times.saturating_mul(word.len().max(1) as u64) > LONGEST_WORD as u64 {
            return Err(format!("A word has at most {LONGEST_WORD} letters here."));
        }
    }
    Ok(word.repeat(times as usize))
}

pub(super) fn numbers<const N: usize>(typed: &str, most: usize) -> Result<[usize; N], String> {
    let parts = typed.split([' ', ',']).filter(|part| !part.is_empty());
    let numbers: Option<Vec<usize>> =
        parts.map(|part| part.parse().ok().filter(|&n| n <= most)).collect();
    let wanted = if N == 1 { "a number" } else { "two numbers" };
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or(format!("Type {wanted} up to {most}."))
}
