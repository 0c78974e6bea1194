//! Reads what the player types.

use super::feedback::Objection;
use crate::automata::{Alphabet, Letter, Regex, RegexKind};

const LONGEST_WORD: usize = 2_500;

/// The ways to read a typed word, in which `^3`, `^p` and `^(2p + 1)` repeat, given the value of p.
/// The layer above supplies it, since an exponent is an expression like any other.
pub(crate) type Readings = fn(&str, usize, &Alphabet) -> Vec<Regex>;

/// The first of `readings` that is a word over `alphabet`, or else what is wrong with the last.
pub(super) fn word(readings: &[Regex], alphabet: &Alphabet) -> Result<Vec<Letter>, Objection> {
    let mut word = Err(Objection::NotAWord);
    for reading in readings {
        word = word.or_else(|_| spelled(reading, alphabet));
    }
    word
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
