//! The operations for programmers: patterns in, patterns out, and test data.

use super::parameters::*;
use super::{Operation, rows};
use crate::formats::pattern_language;
use crate::lab::random::Dice;
use crate::lab::sample::sample;
use crate::language::{Language, pattern};
use crate::syntax::ExprKind;
use crate::syntax::posix;
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, Value};

/// A pattern in quotes, read as the language that it matches.
const PATTERN: Typed<Language> = Typed::new("pattern", Kind::Text, |own| {
    let call = own.call;
    if matches!(&own.expr.kind, ExprKind::Text(quoted) if quoted.has_collapsed_backslash) {
        call.warn(posix::PatternDoubt::CollapsedBackslash);
    }
    let (language, doubts) =
        pattern_language(&own.text()?, call.evaluator.declared, call.budget())?;
    doubts.into_iter().for_each(|doubt| call.warn(doubt));
    Ok(language)
});

fn draw_words(
    c: &Call,
    (language, count, length, seed): (Operand, usize, Option<usize>, Option<u64>),
) -> Evaluated<Answer> {
    let dice = &mut Dice::new(seed.unwrap_or(DEFAULT_SEED), 0);
    let words = sample(&language, count, length, dice, c.budget())?;
    let is_short = words.len() < count;
    let answer = Answer::from(Value::words(words));
    Ok(match length {
        Some(length) if is_short => answer.because(format!("it has no word of length {length}")),
        None if is_short => answer.because("the language is empty".into()),
        _ => answer,
    })
}

pub(super) fn patterns() -> Vec<Operation> {
    rows![
        Operation::builds(
            "posix",
            PATTERN,
            "A pattern in the programmer's notation, matching whole words.",
            "posix(\"(ab)+[a-c]{2,3}\")",
            |_, language| Ok(language.into()),
        ),
        Operation::asks(
            "pattern",
            L,
            "L in the programmer's notation, with classes and counted repeats.",
            "pattern(posix(r\"\\w+\") & posix(\"[^a-z_]{2,5}\"))",
            |c, language| Ok(Value::Pattern(
                posix::write(&pattern::pattern(&language, c.budget())?).into()
            )
            .into()),
        ),
        Operation::asks(
            "sample",
            (L, amount("k"), Optional(amount("length")), SEED),
            "k random words of L. Words of the same length are equally likely.",
            "sample(posix(\"[a-z]+@[a-z]+\"), 2, length = 7)",
            draw_words,
        ),
    ]
}
