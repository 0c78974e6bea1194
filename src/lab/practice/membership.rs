//! Saying of each word whether the language holds it.

use std::sync::Arc;

use super::{CHECKING_WORK, HintLevel, Rules, TableCell, yes_or_no};
use crate::algorithms::expression::derivative;
use crate::algorithms::forms::tidy;
use crate::algorithms::graph::reach;
use crate::automata::{Regex, Symbol, Word};
use crate::budget::{Bounded, Budget};
use crate::explain::traces::{WordRun, WordRuns};
use crate::explain::{Cell, Frame, Grid, Ink, Scene, describe, prose};
use crate::language::{Language, compare};

/// A place is a word's number and 0.
pub(super) struct MembershipExercise {
    words: Arc<WordRuns>,
    answered: Vec<bool>,
}

fn quoted(symbols: &[Symbol]) -> String {
    prose::word(&symbols.iter().cloned().collect::<Word>())
}

impl MembershipExercise {
    /// The words whose answers are among the trace's first `given` steps are answered.
    pub(super) fn new(words: Arc<WordRuns>, given: usize) -> Self {
        let mut shown = 0;
        let is_shown = |run: &Arc<WordRun>| {
            shown += run.steps();
            shown <= given
        };
        Self { answered: words.runs.iter().map(is_shown).collect(), words }
    }

    fn open(&self) -> impl Iterator<Item = TableCell> {
        (0..self.answered.len()).map(|row| (row, 0)).filter(|&place| self.is_open(place))
    }

    fn why_in(&self, run: &WordRun, budget: &Budget) -> Bounded<String> {
        let Some(regex) = &self.words.regex else { return Ok(run.reason()) };
        let word = prose::word(&run.word);
        let pieces =
            derivative::matching(regex, run.automaton.alphabet(), run.word.symbols(), budget)?;
        let reading = |(part, piece): (Regex, &[Symbol])| {
            format!("{} reads {}", prose::regex(&part), quoted(piece))
        };
        Ok(match pieces {
            Some(pieces) if !pieces.is_empty() => {
                let readings = prose::some(pieces.into_iter().map(reading), ", then ");
                format!("{word} matches: {readings}.")
            }
            _ => format!("{word} matches: there is a way to match it that uses no letter."),
        })
    }

    fn why_out(&self, run: &WordRun, budget: &Budget) -> Bounded<String> {
        let automaton = &run.automaton;
        let title = &self.words.title;
        let is_live = reach::live(automaton, budget)?;
        let symbols = run.word.symbols();
        match run.sets.iter().position(|set| !set.iter().any(|&state| is_live[state])) {
            Some(0) => return Ok(format!("{title} has no word at all.")),
            Some(read) => {
                return Ok(format!("No word of {title} begins with {}.", quoted(&symbols[..read])));
            }
            None => {}
        }
        let reached = run.sets[run.sets.len() - 1].iter().copied();
        let is_final = |state| automaton.is_accepting(state);
        let onward = tidy::with_ends(automaton, automaton.alphabet(), reached, is_final, budget)?;
        let ending =
            compare::shortest(&Language::from_automaton(onward), budget)?.unwrap_or_default();
        Ok(format!(
            "{} stops too soon: the shortest word of {title} that begins with it is {}.",
            prose::word(&run.word),
            quoted(&[symbols, ending.symbols()].concat())
        ))
    }

    /// In terms of the run, if a better reason takes too long to find.
    fn why(&self, row: usize) -> String {
        let run = &self.words.runs[row];
        let budget = &Budget::default().limited_to(CHECKING_WORK);
        let why =
            if run.is_accepted() { self.why_in(run, budget) } else { self.why_out(run, budget) };
        why.unwrap_or_else(|_| run.reason())
    }

    fn answer(&self, row: usize) -> &'static str {
        prose::either(self.words.runs[row].is_accepted(), "yes", "no")
    }
}

impl Rules for MembershipExercise {
    fn is_open(&self, (row, column): TableCell) -> bool {
        column == 0 && self.answered.get(row) == Some(&false)
    }

    fn next_open(&self) -> Option<TableCell> {
        self.open().next()
    }

    fn fill(&mut self, (row, _): TableCell) -> String {
        self.answered[row] = true;
        self.why(row)
    }

    fn objection(&self, (row, _): TableCell, typed: &str) -> Option<String> {
        match yes_or_no(typed) {
            Ok(said) => (said != self.words.runs[row].is_accepted()).then(|| self.why(row)),
            Err(objection) => Some(objection),
        }
    }

    fn hint(&self, (row, _): TableCell, level: HintLevel) -> String {
        match (level, &self.words.regex) {
            (HintLevel::Answer, _) => format!("{}. {}", self.answer(row), self.why(row)),
            (_, Some(_)) => "try to cut the word into pieces, one for each factor or repetition \
                             of a star."
                .into(),
            (_, None) => "follow the word from the start, and see where it can end.".into(),
        }
    }

    fn task(&self, (row, _): TableCell) -> String {
        let word = prose::word(&self.words.runs[row].word);
        format!("Is {word} in {}? Type yes or no.", self.words.title)
    }

    fn moved(&self, cursor: TableCell, down: isize, right: isize) -> TableCell {
        super::next_to(self.open(), cursor, down + right)
    }

    fn frame(&self, caption: String, cursor: TableCell) -> Frame<'_> {
        let WordRuns { title, regex, runs } = &*self.words;
        let asked = self.is_open(cursor).then_some(cursor.0);
        let cell = move |row: usize, column| match column {
            0 => Cell::plain(describe::member(&runs[row].word)),
            _ if Some(row) == asked => Cell::new("?", Ink::Current),
            _ if self.answered[row] => Cell::plain(self.answer(row)),
            _ => Cell::new("·", Ink::Faint),
        };
        let frame = match regex {
            Some(regex) => Frame::new(caption).input("expression", prose::regex(regex)),
            None => Frame::new(caption).input(title, Scene::new(&runs[0].automaton)),
        };
        frame.work("", Grid::titled(runs.len(), ["word", "in?"], cell).pointing_at(asked))
    }

    fn progress(&self) -> (usize, usize) {
        (self.answered.iter().filter(|&&answered| answered).count(), self.answered.len())
    }
}
