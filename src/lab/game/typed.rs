//! Reads what the player types.

use super::feedback::Objection;
use crate::automata::description::{Description, Piece};
use crate::automata::{Alphabet, Letter, Regex, RegexKind};
use crate::budget::Budget;
use crate::syntax::{ExprKind, parse_expression};

const LONGEST_WORD: usize = 2_500;

/// A word, in which `^3`, `^p` and `^(2p + 1)` repeat.
pub(super) fn word(typed: &str, p: usize, alphabet: &Alphabet) -> Result<Vec<Letter>, Objection> {
    if let Some(powers) = powers(typed, p, alphabet) {
        return powers;
    }
    let source = format!("/{}/", typed.trim_matches('"').replace("^p", &format!("{{{p}}}")));
    let Ok(ExprKind::Regex(regex, _)) =
        parse_expression(&source, None, &Budget::default()).map(|expr| expr.kind)
    else {
        return Err(Objection::NotAWord);
    };
    spelled(&regex, alphabet)
}

/// `None` unless it reads as the word of a description, with p for its one variable.
fn powers(typed: &str, p: usize, alphabet: &Alphabet) -> Option<Result<Vec<Letter>, Objection>> {
    let source = format!("{{{typed} | p > 0}}");
    let parsed = parse_expression(&source, Some(alphabet), &Budget::default()).ok()?;
    let ExprKind::Described(described) = parsed.kind else { return None };
    let Description { shape, numbers, tests, .. } = &*described.description;
    if numbers.len() > 1 || tests.len() > 1 {
        return None;
    }
    let mut word = Vec::new();
    for piece in shape {
        let Piece::Power(block, exponent) = piece else { return None };
        let block = alphabet.encode(block).ok()?;
        let times = exponent.value(&|_| p);
        if times.saturating_mul(block.len()) > LONGEST_WORD - word.len() {
            return Some(Err(Objection::TooLong { most: LONGEST_WORD }));
        }
        word.extend(block.repeat(times));
    }
    Some(Ok(word))
}

fn spelled(regex: &Regex, alphabet: &Alphabet) -> Result<Vec<Letter>, Objection> {
    let (parts, times) = match regex.kind() {
        RegexKind::Letter(symbol) => {
            let foreign = || Objection::ForeignLetter(symbol.clone(), alphabet.clone());
            return alphabet.letter(symbol).map(|letter| vec![letter]).ok_or_else(foreign);
        }
        RegexKind::Epsilon | RegexKind::Concat(_) => (regex.kind().children(), 1),
        RegexKind::Repeat { min, max, .. } if *max == Some(*min) => (regex.kind().children(), *min),
        _ => return Err(Objection::NotAWord),
    };
    let mut word = Vec::new();
    for part in parts {
        word.extend(spelled(part, alphabet)?);
        if times.saturating_mul(word.len().max(1) as u64) > LONGEST_WORD as u64 {
            return Err(Objection::TooLong { most: LONGEST_WORD });
        }
    }
    Ok(word.repeat(times as usize))
}

pub(super) fn numbers<const N: usize>(typed: &str, most: usize) -> Result<[usize; N], Objection> {
    let parts = typed.split([' ', ',']).filter(|part| !part.is_empty());
    let numbers: Option<Vec<usize>> =
        parts.map(|part| part.parse().ok().filter(|&n| n <= most)).collect();
    let objection =
        if N == 1 { Objection::NotANumber { most } } else { Objection::NotTwoNumbers { most } };
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or(objection)
}
