//! Carries out one statement. Whatever touches a file or a screen is handed back as an outcome.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::EmbeddedFile;
use super::error::Evaluated;
use super::evaluate::{Context, Evaluator, ResultUse};
use super::formula::{calls_one_that_takes, resolve};
use super::operations::Kind;
use super::{Activity, Answer, Formula, Position, Value, Workspace, export};
use crate::budget::Budget;
use crate::lab::practice::Progress;
use crate::lab::practice::design::Task;
use crate::language::{Form, Language};
use crate::syntax::{
    Edit, Expr, ExprKind, Located, Span, Statement, StatementKind, Written,
    parse_expression_with_warnings,
};

pub(crate) enum Outcome {
    Defined(String),
    /// With the expression, for a front end that keeps the value under a name.
    Answered(Answer, Formula),
    /// The answer is true or false.
    Asserted(bool, Answer),
    Shown(Language, Formula),
    Began(Box<Activity>),
    Export {
        path: PathBuf,
        bytes: Vec<u8>,
    },
    Save(PathBuf),
    Open(PathBuf),
    Example(String),
    Declared,
    Renamed(String, String),
    Deleted(String),
    Noted,
    /// A new automaton, which is to be edited.
    Created(String),
    Edited {
        name: String,
        edit: Edit,
        /// What else it did.
        account: String,
    },
    /// The name's test words or its target.
    ChecksChanged(String),
    /// A new definition, in which the exercise is to be answered.
    Assigned(String, Arc<Task>),
    /// Whether a definition passes them.
    Tested(Answer),
}

pub(crate) struct Executed {
    pub span: Span,
    pub outcome: Outcome,
    pub warnings: Vec<String>,
    pub files_read: Vec<PathBuf>,
}

impl Answer {
    /// What a statement prints. An expression or a grammar that was computed is printed bare, so that
    /// it reads back.
    pub(crate) fn line(&self, formula: &Formula) -> String {
        let is_bare = formula.operation().is_some_and(|operation| operation.is_printed_bare);
        if let Some(grammar) = self.value.language().and_then(Language::grammar).filter(|_| is_bare)
        {
            return crate::syntax::grammar::literal(grammar);
        }
        match self.value.language().map(Language::form) {
            Some(Form::Regex(regex)) if is_bare => regex.to_string(),
            _ => self.text(),
        }
    }
}

/// The text that a statement was parsed from, and what its paths mean.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub source: &'a str,
    /// Where relative paths start.
    pub folder: &'a Path,
    /// Files that have been read already.
    pub files: &'a [Arc<EmbeddedFile>],
    /// Whether questions keep the files that they read, so that their answers can be kept.
    pub embeds: bool,
}

impl Workspace {
    pub(crate) fn execute(
        &mut self,
        statement: &Statement,
        setting: Setting,
        budget: &Budget,
    ) -> Evaluated<Executed> {
        let Statement { kind, span, warnings } = statement;
        let Setting { source, folder, files, embeds } = setting;
        let checked = match kind {
            StatementKind::Target(name, _) => self.get(&name.value).and_then(|own| own.language()),
            _ => None,
        };
        let checked_letters = checked.map(Language::alphabet);
        let context = Context { embedded: files, checked_letters, ..self.context(source, folder) };
        let evaluator = Evaluator::new(context, budget);
        evaluator.notices.borrow_mut().extend(warnings.iter().map(ToString::to_string));
        let is_question = matches!(
            kind,
            StatementKind::Ask(_) | StatementKind::Assert(_) | StatementKind::Show(_)
        );
        let evaluator = if embeds || !is_question { evaluator.embedding() } else { evaluator };
        let bare = |written| Formula::cut_from(source, written, self.alphabet.clone(), folder);
        let formula = |written| evaluator.with_files(bare(written));
        let begin = |written, position| -> Evaluated<Outcome> {
            let formula = bare(written);
            Ok(Outcome::Began(Box::new(evaluator.begin(&written.value, formula, &position)?)))
        };
        let value_of = |written: &Written| {
            // An experiment that is cancelled returns the cases that it has.
            if calls_one_that_takes(&written.value, Kind::Formula) {
                budget.promise_partial_result();
            }
            evaluator.evaluate(&written.value, ResultUse::States)
        };
        let placed = |path: &Located<String>| resolve(folder, &path.value);
        let quietly = |outcome| {
            Ok(Executed {
                span: span.clone(),
                outcome,
                warnings: Vec::new(),
                files_read: Vec::new(),
            })
        };
        let warning = |(outcome, warnings)| {
            Ok(Executed { span: span.clone(), outcome, warnings, files_read: Vec::new() })
        };
        let outcome = match kind {
            StatementKind::New(name, letters) => {
                let created = self.create(&name.value, letters.as_ref(), budget);
                return warning(created.map_err(|error| error.or_at(&name.span))?);
            }
            StatementKind::Edit(name, edit) => {
                self.definition(&name.value).map_err(|fault| fault.at(&name.span))?;
                let edited = self.edit(&name.value, &edit.value, budget);
                return warning(edited.map_err(|error| error.fault.at(&edit.span))?);
            }
            StatementKind::ChangeTests(name, change, words) => {
                self.definition(&name.value).map_err(|fault| fault.at(&name.span))?;
                let warnings = self.change_tests(&name.value, *change, words, budget)?;
                return warning((Outcome::ChecksChanged(name.value.clone()), warnings));
            }
            StatementKind::RunTests(name) => Outcome::Tested(
                self.run_checks(&name.value, budget).map_err(|fault| fault.at(&name.span))?,
            ),
            StatementKind::Target(name, written) => {
                self.definition(&name.value).map_err(|fault| fault.at(&name.span))?;
                let value = evaluator.evaluate(&written.value, ResultUse::Words)?.value;
                let target = formula(written);
                let warnings = evaluator.notices.take();
                let files_read = evaluator.files_read.take();
                self.set_target(&name.value, target, &value)
                    .map_err(|fault| fault.at(&written.span))?;
                let outcome = Outcome::ChecksChanged(name.value.clone());
                return Ok(Executed { span: span.clone(), outcome, warnings, files_read });
            }
            StatementKind::Define(name, written) => {
                let answer = value_of(written)?;
                let formula = formula(written);
                let mut warnings = evaluator.notices.take();
                let files_read = evaluator.files_read.take();
                let breakage = self.define(&name.value, formula, answer, budget);
                warnings.extend(breakage.map_err(|error| error.or_at(&name.span))?);
                let outcome = Outcome::Defined(name.value.clone());
                return Ok(Executed { span: span.clone(), outcome, warnings, files_read });
            }
            StatementKind::Ask(written) => Outcome::Answered(value_of(written)?, formula(written)),
            StatementKind::Show(written) => Outcome::Shown(
                evaluator.language(&written.value, ResultUse::States)?,
                formula(written),
            ),
            StatementKind::Assert(written) => {
                let (holds, answer) = evaluator.truth(&written.value)?;
                Outcome::Asserted(holds, answer)
            }
            StatementKind::Trace(written) => {
                begin(written, Position::Trace { step: 0, practice: None, paused: None })?
            }
            StatementKind::Practice(written) => match evaluator.task(&written.value)? {
                Some(task) => {
                    let target = formula(written);
                    return quietly(self.assign(task, target, budget)?);
                }
                None => begin(
                    written,
                    Position::Trace { step: 0, practice: Some(Progress::default()), paused: None },
                )?,
            },
            StatementKind::Game(written) => begin(written, Position::Game { moves: Vec::new() })?,
            StatementKind::Export { subject, trace, path } => Outcome::Export {
                bytes: exported(&evaluator, subject, *trace, path)?,
                path: placed(path),
            },
            StatementKind::Save(path) => Outcome::Save(placed(path)),
            StatementKind::Open(path) => Outcome::Open(placed(path)),
            StatementKind::Example(name) => Outcome::Example(name.value.clone()),
            StatementKind::Alphabet(alphabet) => {
                self.alphabet = alphabet.clone();
                let only = alphabet
                    .as_ref()
                    .and_then(|alphabet| <&[_; 1]>::try_from(alphabet.symbols()).ok());
                let long =
                    only.map(|[letter]| letter.name()).filter(|name| name.chars().count() > 1);
                let warning = long.map(|name| {
                    format!("{name} is declared as one letter; spaces set letters apart")
                });
                return Ok(Executed {
                    span: span.clone(),
                    outcome: Outcome::Declared,
                    warnings: warning.into_iter().collect(),
                    files_read: Vec::new(),
                });
            }
            StatementKind::Rename(old, new) => {
                let place = if self.get(&old.value).is_some() { &new.span } else { &old.span };
                self.rename(&old.value, &new.value, budget).map_err(|fault| fault.at(place))?;
                return quietly(Outcome::Renamed(old.value.clone(), new.value.clone()));
            }
            StatementKind::Delete(name) => {
                self.delete(&name.value).map_err(|fault| fault.at(&name.span))?;
                return quietly(Outcome::Deleted(name.value.clone()));
            }
            StatementKind::Note(name, note) => {
                self.set_note(&name.value, note.clone()).map_err(|fault| fault.at(&name.span))?;
                return quietly(Outcome::Noted);
            }
        };
        Ok(Executed {
            span: span.clone(),
            outcome,
            warnings: evaluator.notices.take(),
            files_read: evaluator.files_read.take(),
        })
    }

    /// Keeps a value that was asked for under `name`, which nothing else has or uses.
    pub(crate) fn keep(
        &mut self,
        name: &str,
        formula: Formula,
        answer: Answer,
        budget: &Budget,
    ) -> Evaluated<()> {
        self.define(name, formula, answer, budget).map(drop)
    }

    /// The language that `source` gives, with any warnings.
    pub(crate) fn language(
        &self,
        source: &str,
        budget: &Budget,
    ) -> Evaluated<(Language, Vec<String>)> {
        let evaluator = Evaluator::new(self.context(source, Path::new("")), budget);
        let (expr, warnings) = parse_expression_with_warnings(source, None, budget)?;
        evaluator.notices.borrow_mut().extend(warnings.iter().map(ToString::to_string));
        Ok((evaluator.language(&expr, ResultUse::Words)?, evaluator.notices.take()))
    }
}

fn exported(
    evaluator: &Evaluator,
    subject: &Expr,
    is_trace: bool,
    path: &Located<String>,
) -> Evaluated<Vec<u8>> {
    let source = evaluator.text(subject);
    let budget = evaluator.budget;
    let file = &resolve(evaluator.context.folder, &path.value);
    let bytes = if is_trace {
        export::solution(
            &evaluator.trace(subject)?.0,
            source.lines().next().unwrap_or(source),
            file,
            budget,
        )
    } else {
        let name = if let ExprKind::Name(name) = &subject.kind { name } else { "L" };
        let value = evaluator.evaluate(subject, ResultUse::States)?.value;
        if matches!(&value, Value::Experiment(experiment) if !experiment.complete) {
            let warning = "the experiment was stopped, so cases are missing; the column `stopped` marks where";
            evaluator.notices.borrow_mut().push(warning.into());
        }
        export::value(&value, name, file, budget)
    };
    bytes.map_err(|fault| fault.at(&path.span))
}
