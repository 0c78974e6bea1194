//! What a student is told about each answer: as a page, or in Gradescope's file. It shows words on
//! which an answer is wrong, but never the reference.

use std::io::Write;
use std::path::Path;

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use crate::algorithms::Recorder;
use crate::algorithms::questions::run;
use crate::automata::{Automaton, Word};
use crate::budget::threads::each_in_turn;
use crate::budget::{Bounded, Budget};
use crate::explain::render::{Notation, Plain, panel, still_page};
use crate::explain::{Cell, Grid, Panel, Scene, describe, prose};
use crate::lab::gradebook::{Entry, Gradebook, Mark, Verdict};
use crate::language::boolean::Rule;
use crate::language::open::{AnyLanguage, search_allowance};
use crate::language::{Form, Language, LanguageError, Listed, Plan, measure, repair};
use crate::workspace::{Problem, Workspace};

const LISTED_WORDS: usize = 5;
/// The work for one page. A part that needs more is left out.
const PAGE_WORK: u64 = 100_000_000;

/// The answer that `mark` has kept.
pub(crate) fn kept_language(mark: &Mark, budget: &Budget) -> Option<Language> {
    let source = mark.answer.as_deref()?.into();
    let kept = Workspace::default().language(&source, budget).ok()?.0;
    Some(kept.regular()?.with_places(&mark.places.clone().into()))
}

/// `text` with a capital and a full stop.
fn sentence(text: &str) -> String {
    let first = text.chars().next().map_or(0, char::len_utf8);
    let is_word = text.split(' ').next().is_some_and(|word| word.chars().all(char::is_alphabetic));
    let start = if is_word { text[..first].to_uppercase() } else { text[..first].into() };
    format!("{start}{}.", text[first..].trim_end_matches('.'))
}

/// The first few words that are in `first` and not in `second`.
fn only_in(
    first: &AnyLanguage,
    second: &AnyLanguage,
    budget: &Budget,
) -> Result<Vec<Word>, LanguageError> {
    Ok(
        match first.combine(
            second,
            Rule::FirstOnly,
            &Plan { words_only: true, ..Plan::new(budget) },
        )? {
            AnyLanguage::Regular(own) => {
                measure::first_words(&own, Listed::Members, LISTED_WORDS, budget)?
            }
            AnyLanguage::Open(own) => {
                own.search(LISTED_WORDS, 12, &search_allowance(budget))?.words
            }
        },
    )
}

fn shown(notation: &dyn Notation, title: &str, language: &Language) -> String {
    let automaton = match language.form() {
        Form::Automaton(automaton) if language.grammar().is_none() => automaton,
        _ => return notation.lines(title, &[Cell::plain(describe::language(language))]),
    };
    panel(notation, &Panel { title: title.into(), view: Scene::new(automaton).into() })
}

/// The states that `automaton` is in as it reads `word`.
fn run_of(
    notation: &dyn Notation,
    automaton: &Automaton,
    word: &Word,
    budget: &Budget,
) -> Bounded<String> {
    let (is_accepted, sets) =
        Recorder::record(|steps| run::accepts(automaton, word, budget, steps))?;
    let cell = |row: usize, column| {
        Cell::plain(match (column, &sets[row][..], automaton) {
            (0, ..) if row == 0 => "at the start".into(),
            (0, ..) => format!("after {}", Word::from_iter(word.symbols()[..row].iter().cloned())),
            (_, [], _) => "no state: there is no such move".into(),
            (_, &[only], Automaton::Dfa(_)) => automaton.name(only),
            (_, states, _) => prose::set(automaton.names(), states),
        })
    };
    let end = prose::either(is_accepted, "ends in a final state", "does not end in a final state");
    Ok(notation.table(
        &format!("The run on {} {end}", word.quoted()),
        &Grid::new(sets.len().min(40), 2, cell),
    ))
}

fn repair_of(
    answer: &Language,
    target: &Language,
    budget: &Budget,
) -> Result<String, LanguageError> {
    Ok(match repair::repair(answer, target, repair::MOST_CHANGES, budget)? {
        Some(changes) => format!(
            "The smallest repair: {}.",
            changes.iter().map(describe::repair).collect::<Vec<_>>().join("; and ")
        ),
        None if repair::has_too_few_states(answer, target, budget)? => {
            "This DFA has too few states, so no change of its moves or final states can repair it."
                .into()
        }
        None => "No two changes of a move or a final state repair this DFA.".into(),
    })
}

/// The answer as it was read, and where it goes wrong.
fn evidence(
    notation: &dyn Notation,
    mark: &Mark,
    problem: Option<&Problem>,
    budget: &Budget,
) -> String {
    let (target, operands) = problem.and_then(|own| own.compared_with(mark.case)).unzip();
    let operands = operands.unwrap_or_default();
    let mut out: String = operands
        .iter()
        .map(|(name, own)| shown(notation, &format!("The DFA {name}"), own))
        .collect();
    let Some(answer) = kept_language(mark, budget) else { return out };
    out += &shown(
        notation,
        prose::either(
            operands.is_empty(),
            "Your answer, as nerode read it",
            "What your construction builds",
        ),
        &answer,
    );
    let Some((target, (word, _))) = target.zip(mark.witness.as_ref()) else { return out };
    let own = &AnyLanguage::Regular(answer.clone());
    for (text, words) in [
        ("It accepts these words, but should reject them", only_in(own, &target, budget)),
        ("It rejects these words, but should accept them", only_in(&target, own, budget)),
    ] {
        let words: Vec<String> = words.iter().flatten().map(prose::word).collect();
        out.extend(
            (!words.is_empty())
                .then(|| notation.paragraph(&format!("{text}: {}.", words.join(", ")))),
        );
    }
    if let (Form::Automaton(automaton), None) = (answer.form(), answer.grammar()) {
        let word = &answer.alphabet().union(target.alphabet()).read(word);
        out.extend(run_of(notation, automaton, word, budget));
        let target = target.regular().filter(|_| operands.is_empty());
        out.extend(
            target
                .and_then(|own| repair_of(&answer, own, budget).ok())
                .map(|text| notation.paragraph(&text)),
        );
    }
    out
}

/// A gradebook, with the workspace that has its problems.
pub(crate) struct Feedback<'a> {
    pub book: &'a Gradebook,
    pub workspace: &'a Workspace,
}

impl Feedback<'_> {
    fn explanation(&self, notation: &dyn Notation, entry: Entry, budget: &Budget) -> String {
        let Entry { mark, .. } = entry;
        let problem =
            self.workspace.get(entry.problem).and_then(|own| own.problem()).map(|own| &**own);
        let verdict = match mark.verdict {
            Verdict::Correct => "Your answer is correct.".into(),
            Verdict::Wrong if mark.witness.is_some() => {
                format!("Your answer is wrong: {}.", mark.finding())
            }
            Verdict::Wrong => "Your answer is wrong.".into(),
            Verdict::WrongForm => "Your answer is not in the form that was asked for.".into(),
            Verdict::Unreadable => "Your answer could not be read.".into(),
            Verdict::Missing => "No answer was found.".into(),
        };
        let notes = mark.notes.iter().filter(|own| !own.is_empty()).map(|own| sentence(own));
        let paragraphs = [
            problem.map(Problem::wording),
            Some(std::iter::once(verdict).chain(notes).collect::<Vec<_>>().join(" ")),
            Some(mark.account.clone()),
            entry.changed_score().map(|score| {
                format!("Your instructor changed the score from {} to {score}.", mark.score)
            }),
            (!entry.comment().is_empty())
                .then(|| format!("Your instructor's comment: {}", entry.comment())),
            (!mark.file.is_empty()).then(|| format!("File: {}", mark.file)),
        ];
        let paragraphs = paragraphs.iter().flatten().filter(|own| !own.is_empty());
        paragraphs.map(|own| notation.paragraph(own)).collect::<String>()
            + &evidence(notation, mark, problem, &budget.renewed().limited_to(PAGE_WORK))
    }

    fn unmatched(&self, student: usize) -> Option<String> {
        let Gradebook { results, .. } = self.book;
        let files = Some(&results.rows[student].unmatched).filter(|own| !own.is_empty())?;
        let names = prose::or(results.problems.iter().map(|own| own.0.clone()));
        Some(format!(
            "These files were not graded, since no answer named {names} was found in them: {}.",
            files.join(", ")
        ))
    }

    fn page(&self, student: usize, budget: &Budget) -> String {
        let Gradebook { results, .. } = self.book;
        let title = format!(
            "{}: {} of {} points",
            results.rows[student].student,
            self.book.total(student),
            results.points()
        );
        still_page(&title, |notation| {
            let section = |entry: Entry| {
                notation.heading(&format!(
                    "{}: {} of {}",
                    entry.problem,
                    entry.score(),
                    entry.points
                )) + &self.explanation(notation, entry, budget)
            };
            let others = self
                .unmatched(student)
                .map(|own| notation.heading("Other files") + &notation.paragraph(&own));
            self.book.entries(student).map(section).chain(others).collect()
        })
    }

    /// Gives each student's page to `take`, with a file name that no other has on any system.
    pub(crate) fn pages<T: Send>(
        &self,
        budget: &Budget,
        take: impl Fn(&Path, String) -> T + Sync,
    ) -> Bounded<Vec<T>> {
        let mut taken = FxHashSet::default();
        let file_name = |student: &str| {
            let safe = |c: char| if c.is_alphanumeric() || " -_".contains(c) { c } else { '_' };
            let stem: String = student.chars().take(60).map(safe).collect();
            let numbered = (2..).map(|number| format!("{stem}-{number}"));
            let free = std::iter::once(stem.clone())
                .chain(numbered)
                .find(|own| !own.is_empty() && taken.insert(own.to_lowercase()));
            free.unwrap_or_default() + ".html"
        };
        let names: Vec<String> =
            self.book.results.rows.iter().map(|row| &*row.student).map(file_name).collect();
        let written = each_in_turn(names.len(), budget, |at, budget| {
            budget.announce(&format!("writing page {} of {}", at + 1, names.len()));
            budget.stop_if_cancelled().map(|()| take(Path::new(&names[at]), self.page(at, budget)))
        });
        written.into_iter().collect()
    }

    /// All the pages in one zip.
    pub(in crate::workspace) fn zip(&self, budget: &Budget) -> Bounded<Vec<u8>> {
        let pages = self.pages(budget, |name, page| (name.to_string_lossy().into_owned(), page))?;
        let write = || {
            let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
            for (name, page) in &pages {
                let (mut entry, config) = archive
                    .new_file(name.as_str())
                    .compression_method(rawzip::CompressionMethod::DEFLATE)
                    .start()?;
                let mut writer = config.wrap(flate2::write::DeflateEncoder::new(
                    &mut entry,
                    flate2::Compression::fast(),
                ));
                writer.write_all(page.as_bytes())?;
                let (encoder, sizes) = writer.finish()?;
                encoder.finish()?;
                entry.finish(sizes)?;
            }
            archive.finish()
        };
        Ok(write().expect("writing to memory cannot fail"))
    }

    /// Gradescope's `results.json`. Its usual format is HTML, so each text is declared to be plain.
    pub(crate) fn gradescope(&self, student: usize, budget: &Budget) -> Json {
        let test = |(number, entry): (usize, Entry)| {
            json!({
                "name": entry.problem,
                "number": number.to_string(),
                "score": entry.score(),
                "max_score": entry.points,
                "status": if entry.mark.verdict == Verdict::Correct { "passed" } else { "failed" },
                "output": self.explanation(&Plain, entry, budget),
                "output_format": "text",
                "extra_data": {"review": entry.needs_review()},
            })
        };
        json!({
            "score": self.book.total(student),
            "output": self.unmatched(student).unwrap_or_default(),
            "output_format": "text",
            "tests": (1..).zip(self.book.entries(student)).map(test).collect::<Json>(),
        })
    }
}
