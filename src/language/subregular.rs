//! Which classes of regular languages a language lies in.

use super::Language;
use crate::algorithms::subregular::Classifier;
pub(crate) use crate::algorithms::subregular::{Class, Verdict};
use crate::automata::Alphabet;
use crate::budget::{Bounded, Budget, Stop};

pub(crate) fn decide(language: &Language, class: Class, budget: &Budget) -> Bounded<Verdict> {
    Classifier::new(language.minimal(budget)?, budget)?.decide(class, budget)
}

#[derive(Debug)]
pub(crate) struct Classification {
    /// That of the witnesses' letters.
    pub alphabet: Alphabet,
    /// In the order of [`Class::ALL`], each with its verdict or the limit that stopped it.
    pub verdicts: Vec<(Class, Bounded<Verdict>)>,
}

/// Each class may take half of the work that is left, so that a hard one leaves some to the others.
pub(crate) fn classify(language: &Language, budget: &Budget) -> Bounded<Classification> {
    let classifier = Classifier::new(language.minimal(budget)?, budget)?;
    let mut verdicts = Vec::new();
    for class in Class::ALL {
        match classifier.decide(class, &budget.limited_to(budget.remaining() / 2)) {
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            verdict => verdicts.push((class, verdict)),
        }
    }
    Ok(Classification { alphabet: language.alphabet().clone(), verdicts })
}
