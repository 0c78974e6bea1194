//! A recorded run as a sequence of frames, any of which is built in about the time to draw it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::traces::{ClosureRun, Elimination, PairFilling, SubsetRun, WordRuns};
use super::{Cell, Frame, Scene, View, describe};
use crate::automata::{Automaton, Dfa, StateNames};
use crate::budget::{Bounded, Budget, Limit, Stop};
use crate::language::{Form, Language};
use crate::text::printable::clip;

/// In a trace a wider state name gives way to a short one and a key.
pub(super) const NAME_CELLS: usize = 11;
/// The same for a name that stands in sets, in pairs or under the table of pairs.
pub(super) const MEMBER_CELLS: usize = 5;

const KEY_NOTE: &str = " Short names stand for the long ones, as the key shows.";

/// An operand, with what the user called it.
#[derive(Clone, Copy)]
pub(crate) struct Named<'a> {
    pub name: &'a str,
    pub language: &'a Language,
}

impl Named<'_> {
    /// The name, short enough for a sentence.
    pub(crate) fn title(&self) -> String {
        clip(self.name, 36)
    }
}

/// A run that the user can take over.
#[derive(Clone)]
pub(crate) enum Exercise {
    Pairs(Arc<PairFilling>),
    Subsets(Arc<SubsetRun>),
    Closures(Arc<ClosureRun>),
    Elimination(Arc<Elimination>),
    Membership(Arc<WordRuns>),
}

/// Makes the frame of a step when it is asked for.
trait Frames: Send + Sync {
    fn frame(&self, step: usize) -> Frame<'_>;
}

impl<D, F> Frames for (Arc<D>, F)
where
    D: Send + Sync,
    F: for<'d> Fn(&'d D, usize) -> Frame<'d> + Send + Sync,
{
    fn frame(&self, step: usize) -> Frame<'_> {
        (self.1)(&self.0, step)
    }
}

/// The steps of one phase of an algorithm.
struct Section {
    title: String,
    steps: Range<usize>,
    /// The steps in one round.
    round: usize,
    /// What a worked solution says in place of captions that are all alike.
    summary: Option<String>,
    frames: Box<dyn Frames>,
}

/// Never empty once it is built.
#[derive(Default)]
pub(crate) struct Trace {
    sections: Vec<Section>,
    /// With the step that makes its first move.
    exercise: Option<(Exercise, usize)>,
    /// The first automaton of the first step that was typed as a table.
    typed: OnceLock<Option<Automaton>>,
}

impl Trace {
    /// Appends `steps` steps, which `frame` draws from `data`.
    pub(super) fn section<D: Send + Sync + 'static>(
        &mut self,
        title: &str,
        steps: usize,
        data: &Arc<D>,
        frame: impl for<'d> Fn(&'d D, usize) -> Frame<'d> + Send + Sync + 'static,
    ) -> &mut Self {
        self.append(title, steps, Box::new((data.clone(), frame)))
    }

    fn append(&mut self, title: &str, round: usize, frames: Box<dyn Frames>) -> &mut Self {
        if round > 0 {
            let steps = self.len()..self.len() + round;
            self.sections.push(Section {
                title: title.into(),
                steps,
                round,
                summary: None,
                frames,
            });
        }
        self
    }

    /// Appends a section of one step.
    pub(super) fn step<D: Send + Sync + 'static>(
        &mut self,
        title: &str,
        data: &Arc<D>,
        frame: impl for<'d> Fn(&'d D) -> Frame<'d> + Send + Sync + 'static,
    ) {
        self.section(title, 1, data, move |data, _| frame(data));
    }

    /// Divides the last section into rounds of `steps` steps.
    pub(super) fn in_rounds_of(&mut self, steps: usize) {
        if let Some(section) = self.sections.last_mut() {
            section.round = steps.max(1);
        }
    }

    /// A worked solution says `summary` in place of the last section's captions.
    pub(super) fn summarised(&mut self, summary: String) {
        if let Some(section) = self.sections.last_mut() {
            section.summary = Some(summary);
        }
    }

    /// The steps that follow are the moves of `exercise`.
    pub(super) fn offer(&mut self, exercise: Exercise) {
        self.exercise = Some((exercise, self.len()));
    }

    /// Appends the last step, which shows `result` in its own form.
    pub(super) fn ending_in(mut self, result: Language, mut caption: String) -> Self {
        let automaton = match result.form() {
            Form::Automaton(automaton) if result.grammar().is_none() => {
                let short = shortened(automaton.clone(), NAME_CELLS);
                if short.names().has_key() && !automaton.names().has_key() && self.len() > 0 {
                    caption += KEY_NOTE;
                }
                Some(short)
            }
            _ => None,
        };
        self.step("Result", &Arc::new((result, automaton)), move |(result, automaton)| {
            let view: View = match result.form() {
                _ if result.grammar().is_some() => {
                    let rules = result.grammar().into_iter().flat_map(|own| describe::rules(own));
                    rules.map(Cell::plain).collect::<Vec<_>>().into()
                }
                Form::Unbuilt(own) => describe::unbuilt(own).into(),
                Form::Automaton(own) => Scene::new(automaton.as_ref().unwrap_or(own)).into(),
                Form::Regex(regex) => regex.to_string().into(),
                Form::List(list, listed) => describe::list(list, *listed, 2_000).into(),
            };
            Frame::new(caption.clone()).work("result", view)
        });
        self
    }

    /// [`Self::ending_in`] for a result on the states that the steps have called by `names`.
    pub(super) fn ending_with_names(
        self,
        result: Language,
        names: &StateNames,
        caption: String,
    ) -> Self {
        let result = match result.form() {
            Form::Automaton(automaton) => {
                Language::from_automaton(automaton.clone().with_names(names.clone()))
            }
            _ => result,
        };
        self.ending_in(result, caption)
    }

    pub(crate) fn len(&self) -> usize {
        self.sections.last().map_or(0, |section| section.steps.end)
    }

    fn section_at(&self, step: usize) -> &Section {
        &self.sections[self.sections.partition_point(|section| section.steps.end <= step)]
    }

    /// `step` counts from 0 and is below [`Self::len`].
    pub(crate) fn frame(&self, step: usize) -> Frame<'_> {
        let section = self.section_at(step);
        let mut frame = section.frames.frame(step - section.steps.start);
        if step == 0 && frame.has_key() {
            frame.caption += KEY_NOTE;
        }
        frame
    }

    /// `frame` for the screen, where its tables keep the order of columns of a typed operand.
    pub(crate) fn with_typed_columns<'f>(&self, mut frame: Frame<'f>) -> Frame<'f> {
        let typed = self.typed.get_or_init(|| {
            let first = self.frame(0);
            first.inputs.iter().chain(&first.work).find_map(|panel| match &panel.view {
                View::Automaton(scene) if scene.automaton().has_typed_columns() => {
                    Some(scene.automaton().clone())
                }
                _ => None,
            })
        });
        for panel in frame.inputs.iter_mut().chain(&mut frame.work) {
            if let (View::Automaton(scene), Some(typed)) = (&mut panel.view, typed) {
                scene.follow_columns(typed);
            }
        }
        frame
    }

    /// The frame in which the panels of `step` have their full size. That is the last of its section,
    /// or of the next one if `step` only introduces the panels of that.
    pub(crate) fn grown_frame(&self, step: usize) -> Frame<'_> {
        let last_of = |step: usize| self.frame(self.section_at(step).steps.end - 1);
        let titles = |frame: &Frame| {
            Vec::from_iter(frame.inputs.iter().chain(&frame.work).map(|panel| panel.title.clone()))
        };
        let own = last_of(step);
        let is_introduction = self.section_at(step).steps.len() == 1 && step + 1 < self.len();
        is_introduction
            .then(|| last_of(step + 1))
            .filter(|next| titles(next) == titles(&own))
            .unwrap_or(own)
    }

    /// One caption for the whole section of `step`, if those of its steps are all alike.
    pub(crate) fn summary(&self, step: usize) -> Option<&str> {
        self.section_at(step).summary.as_deref()
    }

    /// The frame of `step`, turned to the pair in a cell of its triangle if it has one.
    pub(crate) fn frame_about(&self, step: usize, cell: Option<(usize, usize)>) -> Frame<'_> {
        match (&self.exercise, cell) {
            (Some((Exercise::Pairs(filling), first)), Some(cell)) => {
                filling.explained(cell, (step + 1).saturating_sub(*first).min(filling.marks.len()))
            }
            _ => self.frame(step),
        }
    }

    pub(crate) fn sections(&self) -> impl Iterator<Item = (&str, Range<usize>)> {
        self.sections.iter().map(|section| (&*section.title, section.steps.clone()))
    }

    fn round_at(&self, step: usize) -> Range<usize> {
        let Section { steps, round, .. } = self.section_at(step);
        let first = step - (step - steps.start) % round;
        first..steps.end.min(first + round)
    }

    /// The next step that ends a round.
    pub(crate) fn round_after(&self, step: usize) -> usize {
        self.round_at((step + 1).min(self.len() - 1)).end - 1
    }

    /// The last step of the round before that of `step`.
    pub(crate) fn round_before(&self, step: usize) -> usize {
        self.round_at(step).start.saturating_sub(1)
    }

    /// The exercise, and how many of its moves have been made by `step`.
    pub(crate) fn exercise(&self, step: usize) -> Option<(Exercise, usize)> {
        let (exercise, first) = self.exercise.clone()?;
        Some((exercise, (step + 1).saturating_sub(first)))
    }
}

/// With short names and a key, if a name is wider than `cells`.
pub(super) fn shortened(automaton: Automaton, cells: usize) -> Automaton {
    let names = automaton.names().shortened(automaton.len(), cells, None);
    automaton.with_names(names)
}

/// [`shortened`] for a DFA; the short names are `stem` with a number, or else letters.
pub(super) fn shortened_dfa(dfa: Dfa, cells: usize, stem: Option<char>) -> Dfa {
    let names = dfa.names().shortened(dfa.len(), cells, stem);
    dfa.with_names(names)
}

/// Shortens long names, and refuses an automaton that is too large to step through, even if it came
/// from a cache.
pub(super) fn readable(automaton: impl Into<Automaton>) -> Bounded<Automaton> {
    let automaton = automaton.into();
    let cells = automaton.len().saturating_mul(automaton.alphabet().len());
    Budget::default().check(Limit::TraceStates, automaton.len())?;
    if cells.max(automaton.stored()) as u64 > Limit::TraceSteps.standard() {
        return Err(Stop::at(Limit::TraceSteps));
    }
    Ok(shortened(automaton, NAME_CELLS))
}
