//! The operations for programmers: patterns in, patterns out, and test data.

use super::{Kind, L, Operation, optional, required};
use crate::lab::random::Dice;
use crate::lab::sample::sample;
use crate::language::{Language, pattern};
use crate::syntax::posix;
use crate::workspace::call::Call;
use crate::workspace::error::Evaluated;
use crate::workspace::{Answer, EvalFault, Value};

fn read_pattern(c: &Call) -> Evaluated<Answer> {
    let pattern = posix::parse(&c.text(0)?, c.evaluator.context.alphabet, c.budget());
    let pattern = pattern.map_err(|error| EvalFault::from(error).at(&c.expression(0).span))?;
    Ok(Language::from_pattern(&pattern, c.budget())?.into())
}

fn draw_words(c: &Call) -> Evaluated<Answer> {
    let language = c.language(0)?;
    let count = c.number(1, 0..=u32::MAX.into())?.unwrap_or_default() as usize;
    let length = c.number(2, 0..=u32::MAX.into())?.map(|length| length as usize);
    let dice = &mut Dice::new(c.number(3, 0..=u64::MAX)?.unwrap_or(super::inputs::DEFAULT_SEED), 0);
    let words = sample(&language, count, length, dice, c.budget())?;
    let is_short = words.len() < count;
    let answer = Answer::from(Value::words(words));
    Ok(match length {
        Some(length) if is_short => answer.because(format!("it has no word of length {length}")),
        None if is_short => answer.because("the language is empty".into()),
        _ => answer,
    })
}

pub(super) const PATTERNS: &[Operation] = &[
    Operation::builds(
        "posix",
        &[required("pattern", Kind::Text)],
        "A pattern in the programmer's notation, matching whole words.",
        "posix(\"(ab)+[a-c]{2,3}\")",
        read_pattern,
    ),
    Operation::asks(
        "pattern",
        &[L],
        "L in the programmer's notation, with classes and counted repeats.",
        "pattern(posix(\"\\\\w+\") & posix(\"[^a-z_]{2,5}\"))",
        |c| Ok(Value::Pattern(posix::write(&pattern::pattern(&c.language(0)?, c.budget())?)).into()),
    ),
    Operation::asks(
        "sample",
        &[
            L,
            required("k", Kind::Number),
            optional("length", Kind::Number),
            optional("seed", Kind::Number),
        ],
        "k random words of L, each uniform among those of its length.",
        "sample(posix(\"[a-z]+@[a-z]+\"), 2, length = 7)",
        draw_words,
    ),
];
