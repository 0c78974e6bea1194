//! Why a word meets a description or does not: the values of the variables, and the tests that decide.

use std::sync::Arc;

use super::Stated;
use super::matching::Matcher;
use crate::automata::description::{Assigned, Condition, Exists, Matched, Test, Variable};
use crate::automata::{Symbol, Word};
use crate::budget::Budget;

pub(crate) enum Finding {
    /// A word is, or is not, in the language of this title.
    Membership(Word, bool, Arc<str>),
    /// The test or quantifier with this text has this truth.
    Truth(Arc<str>, bool),
    /// No values of these hidden variables meet the condition with this text.
    NoValues(Vec<Variable>, Arc<str>),
    /// The word does not have the shape; or it does, but in no way that meets the condition.
    NoCut { has_shape: bool },
}

#[derive(Default)]
pub(crate) struct Account {
    pub is_member: bool,
    pub values: Vec<(Variable, Assigned<'static>)>,
    pub findings: Vec<Finding>,
}

pub(crate) fn account(stated: &Stated, word: &[Symbol], budget: &Budget) -> Matched<Account> {
    let (description, mut matcher) = (&stated.description, Matcher::new(stated, budget));
    let is_member = matcher.fits(&description.shape.0, word, &description.condition)?;
    let mut account = Account { is_member, ..Account::default() };
    if !is_member {
        let has_shape = matcher.fits(&description.shape.0, word, &Condition::constant(true))?;
        // With one variable there is only one cut.
        if !has_shape || description.arity() > 1 {
            account.findings.push(Finding::NoCut { has_shape });
            return Ok(account);
        }
    }
    if description.shape.only().is_none() {
        (0..description.arity()).for_each(|own| account.note(Variable(own), &matcher));
    }
    account.explain(&description.condition, is_member, &mut matcher)?;
    Ok(account)
}

impl Account {
    fn note(&mut self, variable: Variable, matcher: &Matcher) {
        self.values
            .extend(matcher.values.0[variable.0].clone().map(|own| (variable, own.into_owned())));
    }

    /// `condition` has this `truth`.
    fn explain(
        &mut self,
        condition: &Condition,
        truth: bool,
        matcher: &mut Matcher,
    ) -> Matched<()> {
        match condition {
            Condition::Test(test, text) => self.findings.push(match &**test {
                Test::In { word, title, .. } => {
                    let word = matcher.values.word(word, matcher.budget)?.iter().cloned().collect();
                    Finding::Membership(word, truth, title.clone())
                }
                _ => Finding::Truth(text.clone(), truth),
            }),
            Condition::Not(inner) => self.explain(inner, !truth, matcher)?,
            Condition::All(parts) => {
                for part in parts {
                    if truth || matcher.holds(part) == Ok(false) {
                        self.explain(part, truth, matcher)?;
                        if !truth {
                            break;
                        }
                    }
                }
            }
            Condition::Exists(exists) if truth => {
                for (at, &variable) in exists.variables.iter().enumerate() {
                    matcher.finds(&Exists {
                        variables: exists.variables[at..].into(),
                        ..(**exists).clone()
                    })?;
                    self.note(variable, matcher);
                }
                self.explain(&exists.condition, true, matcher)?;
                matcher.forget(exists);
            }
            Condition::Exists(exists) => self.findings.push(match exists.truth_if_none {
                Some(truth) => Finding::Truth(exists.text.clone(), truth),
                None => Finding::NoValues(exists.variables.clone(), exists.text.clone()),
            }),
        }
        Ok(())
    }
}
