//! Works out in the background what the views show of a language, and only while they show it.

use super::jobs::{Job, Spawner};
use crate::automata::{Automaton, Word};
use crate::budget::{Bounded, Budget};
use crate::explain::facts::{Fact, facts};
use crate::language::{Form, Language, Listed, measure};

/// The work spent unasked on telling whether a language is finite.
const EXTENT_WORK: u64 = 30_000_000;
const WORDS_WORK: u64 = 100_000_000;
/// More than fit on any screen.
const REMEMBERED_FAILURES: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    Automaton,
    /// This many of the words in the language, and of those not in it.
    Words(usize),
    Facts,
    Extent,
}

/// An error is why it is not known.
pub(super) type Known<T> = Result<T, String>;

pub(super) struct Words {
    pub asked: usize,
    /// Members, then missing words.
    pub lists: [Known<Vec<Word>>; 2],
}

#[derive(Default)]
pub(super) struct Details {
    pub automaton: Option<Known<Automaton>>,
    pub words: Option<Words>,
    pub facts: Option<Known<Vec<Fact>>>,
}

impl Details {
    fn has(&self, need: Need) -> bool {
        match need {
            Need::Automaton => self.automaton.is_some(),
            Need::Words(count) => self.words.as_ref().is_some_and(|words| words.asked >= count),
            Need::Facts => self.facts.is_some(),
            Need::Extent => true,
        }
    }

    fn failed(need: Need, cause: &str) -> Self {
        match need {
            Need::Automaton => Self { automaton: Some(Err(cause.into())), ..Self::default() },
            Need::Words(asked) => Self {
                words: Some(Words { asked, lists: [Err(cause.into()), Err(cause.into())] }),
                ..Self::default()
            },
            Need::Facts => Self { facts: Some(Err(cause.into())), ..Self::default() },
            Need::Extent => Self::default(),
        }
    }

    fn find(language: &Language, need: Need, budget: &Budget) -> Self {
        fn known<T>(outcome: Bounded<T>) -> Known<T> {
            outcome.map_err(|stop| stop.to_string())
        }
        let mut details = Self::default();
        match need {
            Need::Automaton => details.automaton = Some(known(language.automaton(budget))),
            Need::Facts => details.facts = Some(known(facts(language, budget))),
            Need::Words(asked) => {
                let list = |listed| {
                    known(measure::first_words(
                        language,
                        listed,
                        asked,
                        &budget.limited_to(WORDS_WORK),
                    ))
                };
                details.words =
                    Some(Words { asked, lists: [Listed::Members, Listed::Missing].map(list) });
            }
            // The language keeps the answer itself.
            Need::Extent => _ = measure::extent(language, &budget.limited_to(EXTENT_WORK)),
        }
        details
    }
}

#[derive(Default)]
pub(super) struct Inspector {
    subject: Option<Language>,
    pub details: Details,
    running: Option<(Language, Need, Job<Details>)>,
    /// Those whose extent is too dear.
    undecided: Vec<Language>,
}

impl Inspector {
    /// Makes `details` those of `subject`.
    pub(super) fn turn_to(&mut self, subject: Option<&Language>) {
        if self.subject.as_ref().zip(subject).is_some_and(|(old, new)| old.is_same_value(new)) {
            return;
        }
        let automaton = subject.and_then(|language| match language.form() {
            Form::Automaton(automaton) => Some(Ok(automaton.clone())),
            _ => None,
        });
        (self.subject, self.details) =
            (subject.cloned(), Details { automaton, ..Details::default() });
    }

    /// Starts on what the view needs, or else on the extent of one of the `listed` languages.
    pub(super) fn work_on<'l>(
        &mut self,
        need: Option<Need>,
        mut listed: impl Iterator<Item = &'l Language>,
        spawner: &Spawner,
    ) {
        let is_open = |language: &&Language| {
            measure::known_extent(language).is_none()
                && !self.undecided.iter().any(|other| other.is_same_value(language))
        };
        let urgent = self.subject.as_ref().zip(need.filter(|&need| !self.details.has(need)));
        let Some((language, need)) = urgent.or_else(|| Some((listed.find(is_open)?, Need::Extent)))
        else {
            return self.running = None;
        };
        if !self
            .running
            .as_ref()
            .is_some_and(|running| running.1 == need && running.0.is_same_value(language))
        {
            let copy = language.clone();
            self.running = Some((
                language.clone(),
                need,
                spawner.spawn(move |budget| Details::find(&copy, need, budget)),
            ));
        }
    }

    pub(super) fn collect(&mut self) {
        let Some((need, outcome)) =
            self.running.as_ref().and_then(|running| Some((running.1, running.2.poll()?)))
        else {
            return;
        };
        self.conclude(outcome.unwrap_or_else(|defect| Details::failed(need, &defect)));
    }

    fn conclude(&mut self, found: Details) {
        let Some((language, need, _)) = self.running.take() else { return };
        if need == Need::Extent && measure::known_extent(&language).is_none() {
            self.undecided.drain(..self.undecided.len().saturating_sub(REMEMBERED_FAILURES));
            self.undecided.push(language);
        } else if self.subject.as_ref().is_some_and(|subject| subject.is_same_value(&language)) {
            let old = std::mem::take(&mut self.details);
            self.details = Details {
                automaton: found.automaton.or(old.automaton),
                words: found.words.or(old.words),
                facts: found.facts.or(old.facts),
            };
        }
    }

    /// The job that a view is waiting for.
    pub(super) fn awaited(&self) -> Option<&Job<Details>> {
        self.running.as_ref().filter(|running| running.1 != Need::Extent).map(|running| &running.2)
    }

    #[cfg(test)]
    pub(super) fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    /// Stops work whose progress is on show. Says whether there was any.
    pub(super) fn cancel(&mut self) -> bool {
        let shown = self
            .awaited()
            .and_then(Job::progress)
            .and(self.running.as_ref())
            .map(|running| running.1);
        shown
            .inspect(|&need| {
                self.conclude(Details::failed(need, "cancelled; select it again to retry"))
            })
            .is_some()
    }
}
