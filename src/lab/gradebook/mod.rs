//! The results of a class, and the instructor's changes to them.
//!
//! A session holds these types as they are, so their fields are part of its format.

mod output;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::automata::{Places, Word};
use crate::text::Score;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Verdict {
    Correct,
    Wrong,
    /// Its words are right, or were not compared.
    WrongForm,
    Unreadable,
    #[default]
    Missing,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Correct => "correct",
            Self::Wrong => "wrong",
            Self::WrongForm => "wrong form",
            Self::Unreadable => "unreadable",
            Self::Missing => "missing",
        })
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// One student's result for one problem.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Mark {
    pub verdict: Verdict,
    pub score: Score,
    #[serde(skip_serializing_if = "is_default")]
    pub file: String,
    /// The shortest wrong word, and whether the answer accepts it.
    #[serde(skip_serializing_if = "is_default")]
    pub witness: Option<(String, bool)>,
    #[serde(skip_serializing_if = "is_default")]
    pub notes: Vec<String>,
    /// How the score came about, in sentences.
    #[serde(skip_serializing_if = "is_default")]
    pub account: String,
    /// Whether a person should look.
    #[serde(skip_serializing_if = "is_default")]
    pub review: bool,
    /// The language that was compared, as a literal that nerode has written.
    #[serde(skip_serializing_if = "is_default")]
    pub answer: Option<String>,
    /// Where the student drew its states.
    #[serde(skip_serializing_if = "is_default")]
    pub places: Places,
    /// For a construction: the number of the case in which it gave that language.
    #[serde(skip_serializing_if = "is_default")]
    pub case: Option<usize>,
}

impl Mark {
    /// One that earns nothing.
    pub(crate) fn failed(verdict: Verdict, note: impl ToString) -> Self {
        Self {
            verdict,
            notes: vec![crate::text::printable::clip(&note.to_string(), 600)],
            ..Self::default()
        }
    }

    /// `"01" is wrongly rejected`, or else the verdict.
    pub(crate) fn finding(&self) -> String {
        let rule = self.notes.first().filter(|_| self.verdict == Verdict::WrongForm);
        let verdict =
            rule.map_or(self.verdict.to_string(), |rule| format!("{}: {rule}", self.verdict));
        self.witness.as_ref().map_or(verdict, |(word, is_accepted)| {
            let fate = if *is_accepted { "accepted" } else { "rejected" };
            format!("{} is wrongly {fate}", Word::of_chars(word).quoted())
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Row {
    pub student: String,
    #[serde(skip_serializing_if = "is_default")]
    pub id: String,
    #[serde(skip_serializing_if = "is_default")]
    pub late: bool,
    /// One for each problem.
    pub marks: Vec<Mark>,
    /// The files that answer no problem.
    #[serde(skip_serializing_if = "is_default")]
    pub unmatched: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Results {
    /// Each name with its points.
    pub problems: Vec<(String, Score)>,
    pub rows: Vec<Row>,
}

/// What the instructor has said of one answer.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Change {
    #[serde(skip_serializing_if = "is_default")]
    pub score: Option<Score>,
    #[serde(skip_serializing_if = "is_default")]
    pub comment: String,
    /// nerode's own score at that time. If it differs now, the change may be out of date.
    pub was: Score,
}

/// By student, and then by problem. They outlast a new grading.
pub(crate) type Changes = BTreeMap<String, BTreeMap<String, Change>>;

#[derive(Clone, Debug)]
pub(crate) struct Gradebook {
    pub results: Arc<Results>,
    pub changes: Arc<Changes>,
}

/// A mark, as the instructor has left it.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'b> {
    pub problem: &'b str,
    pub points: Score,
    pub mark: &'b Mark,
    pub change: Option<&'b Change>,
}

impl Entry<'_> {
    pub(crate) fn changed_score(&self) -> Option<Score> {
        self.change?.score
    }

    pub(crate) fn score(&self) -> Score {
        self.changed_score().unwrap_or(self.mark.score)
    }

    pub(crate) fn comment(&self) -> &str {
        self.change.map_or("", |change| &change.comment)
    }

    /// A change shows that a person has looked, unless the answer has been graded anew since.
    pub(crate) fn needs_review(&self) -> bool {
        self.change.map_or(self.mark.review, |change| change.was != self.mark.score)
    }
}

/// The students whose answers to one problem fail in the same way.
pub(crate) struct Group {
    pub problem: usize,
    pub students: Vec<usize>,
}

impl Results {
    pub(crate) fn points(&self) -> Score {
        self.problems.iter().map(|problem| problem.1).sum()
    }

    /// Whether each row has a mark for each problem, as a session that was edited by hand may not.
    pub(crate) fn is_whole(&self) -> bool {
        self.rows.iter().all(|row| row.marks.len() == self.problems.len())
    }

    /// The answers that are not correct, by problem and by shortest wrong word. Large groups come first.
    pub(crate) fn groups(&self) -> Vec<Group> {
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (student, row) in self.rows.iter().enumerate() {
            for (problem, mark) in
                row.marks.iter().enumerate().filter(|own| own.1.verdict != Verdict::Correct)
            {
                groups.entry((problem, mark.finding(), mark.case)).or_default().push(student);
            }
        }
        let mut groups: Vec<Group> = groups
            .into_iter()
            .map(|((problem, ..), students)| Group { problem, students })
            .collect();
        groups.sort_by_key(|group| (group.problem, std::cmp::Reverse(group.students.len())));
        groups
    }
}

impl Gradebook {
    pub(crate) fn new(results: Results) -> Self {
        Self { results: Arc::new(results), changes: Arc::default() }
    }

    pub(crate) fn entry(&self, student: usize, problem: usize) -> Entry<'_> {
        let (row, (name, points)) = (&self.results.rows[student], &self.results.problems[problem]);
        let change = self.changes.get(&row.student).and_then(|own| own.get(name));
        Entry { problem: name, points: *points, mark: &row.marks[problem], change }
    }

    pub(crate) fn entries(&self, student: usize) -> impl Iterator<Item = Entry<'_>> {
        (0..self.results.problems.len()).map(move |problem| self.entry(student, problem))
    }

    pub(crate) fn total(&self, student: usize) -> Score {
        self.entries(student).map(|entry| entry.score()).sum()
    }

    pub(crate) fn students(&self) -> std::ops::Range<usize> {
        0..self.results.rows.len()
    }
}
