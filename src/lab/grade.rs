//! Compares submitted files with a reference language, exactly.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use walkdir::WalkDir;

use crate::algorithms::forms::tidy;
use crate::automata::{Automaton, Word};
use crate::budget::threads::on_every_core;
use crate::budget::{Bounded, Budget};
use crate::formats::{self, Content, Loaded, OptionStyle, ReadError, ReadOptions};
use crate::language::compare::{Holder, Relation, compare};
use crate::language::{Form, Language, LanguageError, Plan};
use crate::text::counted;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Correct,
    /// The first word on which it differs from the reference.
    Wrong {
        witness: Word,
        accepted: bool,
    },
    Unreadable,
}

#[derive(Clone, Debug)]
pub(crate) struct Grade {
    pub file: PathBuf,
    pub verdict: Verdict,
    /// `None` unless the file is an automaton.
    pub deterministic: Option<bool>,
    pub minimal: Option<bool>,
    /// Warnings, or why the file is unreadable.
    pub remarks: Vec<String>,
}

/// The named files and those under the named folders, sorted. Hidden files are no submissions.
pub(crate) fn submissions(paths: &[PathBuf]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in paths {
        let is_shown = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.')
        };
        for entry in WalkDir::new(path).follow_links(true).into_iter().filter_entry(is_shown) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => files.push(entry.into_path()),
                Ok(entry) if entry.depth() == 0 && !entry.file_type().is_dir() => {
                    files.push(entry.into_path())
                }
                Ok(_) => {}
                Err(error) if error.loop_ancestor().is_some() => {}
                // Reading it will fail too, and give the row its cause.
                Err(error) => files.push(error.path().unwrap_or(path).to_owned()),
            }
        }
    }
    files.sort();
    files.dedup();
    files
}

/// Each file has a budget of its own, so none can stop the rest.
pub(crate) fn grade_all(
    reference: &Language,
    files: &[PathBuf],
    options: &ReadOptions,
    budget: &Budget,
) -> Vec<Grade> {
    let next = AtomicUsize::new(0);
    let shares = on_every_core(budget, |_, _, budget| {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
            .take_while(|&at| at < files.len());
        let graded = |at: usize| {
            budget.announce(&format!("grading file {} of {}", at + 1, files.len()));
            grade(reference, &files[at], options, &budget.renewed())
        };
        turns.map(graded).collect::<Vec<Grade>>()
    });
    let mut grades: Vec<Grade> = shares.into_iter().flatten().collect();
    grades.sort_by(|a, b| a.file.cmp(&b.file));
    grades
}

fn grade(reference: &Language, file: &Path, options: &ReadOptions, budget: &Budget) -> Grade {
    let mut grade = Grade {
        file: file.into(),
        verdict: Verdict::Unreadable,
        deterministic: None,
        minimal: None,
        remarks: Vec::new(),
    };
    match read(file, options, budget) {
        Ok(loaded) => {
            if let Err(error) = judge(&mut grade, reference, loaded, budget) {
                grade.remarks.push(error.to_string());
            }
        }
        Err(error) => grade.remarks.push(error.notice().without_file(OptionStyle::Load)),
    }
    grade
}

fn read(file: &Path, options: &ReadOptions, budget: &Budget) -> Result<Loaded, ReadError> {
    let decoded = formats::read_text(file, None, budget)?;
    let loaded = formats::read(&decoded.text, &file.display().to_string(), options, budget)?;
    Ok(Loaded { notices: [decoded.notices, loaded.notices].concat(), ..loaded })
}

fn judge(
    grade: &mut Grade,
    reference: &Language,
    loaded: Loaded,
    budget: &Budget,
) -> Result<(), LanguageError> {
    grade
        .remarks
        .extend(loaded.notices.iter().map(|notice| notice.without_file(OptionStyle::Load)));
    if let Content::Words(list) = &loaded.content {
        grade.remarks.push(format!("read as a list of {}", counted(list.len(), "word")));
    }
    let submitted = loaded.content.into_language(budget)?;
    if let Form::Automaton(automaton) = submitted.form() {
        grade.deterministic = Some(matches!(automaton, Automaton::Dfa(_)));
        grade.minimal = is_minimal(&submitted, automaton, budget).ok();
    }
    grade.verdict =
        match compare(&submitted, reference, Relation::Equal, &Plan::new(&budget.renewed()))? {
            None => Verdict::Correct,
            Some(found) => {
                Verdict::Wrong { witness: found.word, accepted: found.holder == Holder::First }
            }
        };
    Ok(())
}

/// Whether it is the minimal DFA of its own language, with the sink or without.
fn is_minimal(language: &Language, automaton: &Automaton, budget: &Budget) -> Bounded<bool> {
    let Automaton::Dfa(dfa) = automaton else { return Ok(false) };
    Ok(dfa.len() == 1 || tidy::complete(dfa, budget)?.len() == language.minimal(budget)?.len())
}
