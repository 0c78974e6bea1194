//! The measures that an open description takes too, each by going through short words.

use super::parameters::Operand;
use crate::algorithms::Silent;
use crate::automata::Word;
use crate::explain::{Trace, traces};
use crate::language::open::{AnyLanguage, OpenLanguage, search_allowance};
use crate::language::{Listed, measure};
use crate::text::printable::clip;
use crate::workspace::call::Call;
use crate::workspace::description::DescriptionFault;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, Value};

pub(super) fn first_words(
    c: &Call,
    language: &OpenLanguage,
    listed: Listed,
    most: usize,
) -> Evaluated<Answer> {
    let searched = match listed {
        Listed::Members => language.clone(),
        Listed::Missing => language.complement(c.budget())?,
    };
    let found = searched.search(most, usize::MAX, &search_allowance(c.budget()))?;
    let answer = Answer::from(Value::words(found.words));
    Ok(match found.searched_to {
        Some(length) => answer
            .because(format!("a bounded search found no more up to length {length}"))
            .with("searched_to", length),
        None => answer,
    })
}

pub(super) fn count(c: &Call, language: &OpenLanguage, length: Option<u64>) -> Evaluated<Answer> {
    let length =
        length.ok_or(DescriptionFault::NoLength("count(L, n)"))?.min(u32::MAX.into()) as usize;
    Ok(language.members(length, c.budget())?.len().into())
}

const NO_LENGTH: DescriptionFault = DescriptionFault::NoLength("classes(L, length)");

pub(super) fn classes(
    c: &Call,
    (language, length): (Operand<AnyLanguage>, Option<usize>),
) -> Evaluated<Answer> {
    let Some(length) = length else {
        let regular = language.regular().ok_or(NO_LENGTH)?;
        return Ok(Value::words(measure::classes(regular, c.budget())?).into());
    };
    let tested = language.tested_by_class(c.budget())?;
    let table = tested.classes(length, c.budget(), &mut Silent)?;
    let mut words: Vec<Word> =
        table.rows.iter().map(|row| tested.alphabet().spell(&row.word)).collect();
    words.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    let suffixes: Vec<String> =
        table.suffixes.iter().map(|suffix| tested.alphabet().spell(suffix).text()).collect();
    let counts: Vec<String> = table.counts.iter().map(ToString::to_string).collect();
    let reason = format!(
        "at least {}, by a bounded search up to length {length}; length by length, {}",
        words.len(),
        counts.join(", ")
    );
    Ok(Answer::from(Value::words(words))
        .because(reason)
        .with("searched_to", length)
        .with("counts", table.counts)
        .with("suffixes", suffixes))
}

pub(super) fn trace_classes(
    c: &Call,
    (language, length): (Operand<AnyLanguage>, Option<usize>),
) -> Evaluated<Trace> {
    if matches!(*language, AnyLanguage::Open(_)) && length.is_none() {
        return Err(NO_LENGTH.into());
    }
    let name = &*language.title;
    let title = if clip(name, 20) == name { name } else { "the language" };
    Ok(traces::classes(title.into(), &language, length, c.budget())?)
}
