//! The verdicts on a language's classes, as answers and as JSON.

use serde_json::{Value as Json, json};

use super::Answer;
use crate::algorithms::subregular::{Counter, FamilyPart, written_out};
use crate::automata::{Alphabet, Letter};
use crate::explain::subregular::{account, full_reason, name};
use crate::language::subregular::{Class, Classification, Verdict};

pub(super) fn answer(class: Class, verdict: &Verdict, alphabet: &Alphabet) -> Answer {
    let answer = Answer::from(verdict.holds()).because(full_reason(class, verdict, alphabet));
    match evidence(verdict, alphabet) {
        Some((key, detail)) => answer.with(key, detail),
        None => answer,
    }
}

/// An object for each class. Its value is null if the test was past a limit.
pub(super) fn classification_json(found: &Classification) -> Json {
    let row = |&(class, ref verdict): &(Class, _)| {
        let reason = account(class, verdict, &found.alphabet);
        let verdict = verdict.as_ref().ok();
        let mut row = json!({
            "class": name(class),
            "within": class.parent().map(name),
            "value": verdict.map(Verdict::holds),
            "reason": reason,
        });
        if let Some((key, detail)) = verdict.and_then(|it| evidence(it, &found.alphabet)) {
            row[key] = detail;
        }
        row
    };
    found.verdicts.iter().map(row).collect()
}

/// The width or the witness, with its key.
fn evidence(verdict: &Verdict, alphabet: &Alphabet) -> Option<(&'static str, Json)> {
    let text = |word: &[Letter]| alphabet.spell(word).text();
    match verdict {
        Verdict::Member { width } => width.map(|width| ("width", width.into())),
        Verdict::Counts(Counter { x, y, z, .. }) => {
            Some(("witness", json!({"x": text(x), "y": text(y), "z": text(z)})))
        }
        Verdict::Separates(contrast) => {
            let sides = |write: &dyn Fn(&[FamilyPart]) -> Json| {
                let accepted: Json = contrast.accepted.iter().map(|pieces| write(pieces)).collect();
                json!({"accepted": accepted, "rejected": [write(&contrast.rejected)]})
            };
            let n = contrast.from.unwrap_or(0);
            let mut witness = sides(&|pieces| text(&written_out(pieces, n)).into());
            if contrast.from.is_some() {
                witness["n"] = n.into();
                witness["families"] = sides(&|pieces| family_json(pieces, alphabet));
            }
            Some(("witness", witness))
        }
    }
}

/// A list of words, in which an inner list is repeated n times.
fn family_json(pieces: &[FamilyPart], alphabet: &Alphabet) -> Json {
    let piece_json = |piece: &FamilyPart| match piece {
        FamilyPart::Once(word) => alphabet.spell(word).text().into(),
        FamilyPart::Repeated(body) => family_json(body, alphabet),
    };
    pieces.iter().map(piece_json).collect()
}
