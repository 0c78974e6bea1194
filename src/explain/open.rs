//! What is said of an open description. Nothing here claims that it is regular, or that it is not.

use super::describe;
use crate::automata::description::Obstacle;
use crate::budget::Budget;
use crate::language::open::OpenLanguage;

const SAMPLE_WORDS: usize = 6;
const SAMPLE_WORK: u64 = 200_000;

/// Its alphabet, and its first words if they come cheaply.
pub(crate) fn line(language: &OpenLanguage) -> String {
    let allowance = Budget::default().limited_to(SAMPLE_WORK);
    let found = language.search(SAMPLE_WORDS, usize::MAX, &allowance);
    let mut shown: Vec<String> =
        found.iter().flat_map(|found| &found.words).map(describe::member).collect();
    let lead = format!("open description, over {}", language.alphabet());
    if shown.is_empty() {
        return lead;
    }
    shown.push("…".into());
    format!("{lead}: {{{}}}", shown.join(", "))
}

/// What follows "It is open, since".
pub(crate) fn cause(obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::WrittenTwice(name) => format!("{name} is written twice in the word"),
        Obstacle::NonlinearExponent => "an exponent is a power".into(),
        Obstacle::NoConstantSide => "neither side of a comparison is a constant".into(),
        Obstacle::Difference => "it subtracts one unbounded number from another".into(),
        Obstacle::OpenOperand => "it is built on an open description".into(),
    }
}
