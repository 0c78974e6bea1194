//! Carries out one statement. Whatever touches a file or a screen is handed back as an outcome.

use std::path::{Path, PathBuf};

use super::error::Evaluated;
use super::evaluate::{Evaluator, Want};
use super::formula::{names, resolve};
use super::{Activity, Answer, Formula, Place, Workspace, export};
use crate::budget::Budget;
use crate::lab::practice::Progress;
use crate::language::{Form, Language};
use crate::syntax::{Expr, Located, Span, Statement, StatementKind, parse_expression};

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
        text: String,
    },
    Save(PathBuf),
    Open(PathBuf),
    Example(String),
    Declared,
    Renamed(String, String),
    Deleted(String),
    Noted,
}

pub(crate) struct Executed {
    pub span: Span,
    pub outcome: Outcome,
    pub warnings: Vec<String>,
}

impl Answer {
    /// What a statement prints. An expression that was computed is printed bare, so that it reads
    /// back between slashes.
    pub(crate) fn line(&self, formula: &Formula) -> String {
        match self.value.language().map(Language::form) {
            Some(Form::Regex(regex))
                if formula.source.starts_with("regex") && formula.source.contains('(') =>
            {
                regex.to_string()
            }
            _ => self.text(),
        }
    }
}

impl Workspace {
    /// `statement` was parsed from `source`, whose relative paths start at `folder`. With `embeds`,
    /// the formulas in the outcome keep the files that they read.
    pub(crate) fn execute(
        &mut self,
        statement: &Statement,
        source: &str,
        folder: &Path,
        embeds: bool,
        budget: &Budget,
    ) -> Evaluated<Executed> {
        let Statement { kind, span } = statement;
        let evaluator = Evaluator::new(self.context(source, folder), budget);
        let is_question = matches!(
            kind,
            StatementKind::Ask(_) | StatementKind::Assert(_) | StatementKind::Show(_)
        );
        let evaluator = if embeds || !is_question { evaluator.embedding() } else { evaluator };
        // The text after the keyword or the =, which unlike the expression's has its outer brackets.
        let after =
            |lead: &str| source[span.clone()].split_once(lead).map_or("", |(_, rest)| rest.trim());
        let formula = |text: &str| Formula {
            source: text.into(),
            alphabet: self.alphabet.clone(),
            files: evaluator.take_files(),
        };
        let begin = |expr, keyword, place| {
            evaluator.begin(expr, after(keyword), &place).map(Box::new).map(Outcome::Began)
        };
        let placed = |path: &Located<String>| resolve(folder, &path.value);
        let quietly = |outcome| Ok(Executed { span: span.clone(), outcome, warnings: Vec::new() });
        let outcome = match kind {
            StatementKind::Define(name, expr) => {
                let answer = evaluator.evaluate(expr, Want::States)?;
                let (formula, mut warnings) = (formula(after("=")), evaluator.notices.take());
                let uses = names(expr).into_iter().map(|name| name.0.to_owned()).collect();
                warnings.extend(
                    self.define(&name.value, formula, uses, answer, budget)
                        .map_err(|e| e.or_at(&name.span))?,
                );
                return Ok(Executed {
                    span: span.clone(),
                    outcome: Outcome::Defined(name.value.clone()),
                    warnings,
                });
            }
            StatementKind::Ask(expr) => Outcome::Answered(
                evaluator.evaluate(expr, Want::States)?,
                formula(&source[span.clone()]),
            ),
            StatementKind::Show(expr) => {
                Outcome::Shown(evaluator.language(expr, Want::States)?, formula(after("show")))
            }
            StatementKind::Assert(expr) => {
                evaluator.truth(expr).map(|(holds, answer)| Outcome::Asserted(holds, answer))?
            }
            StatementKind::Trace(expr) => {
                begin(expr, "trace", Place::Trace { step: 0, practice: None })?
            }
            StatementKind::Practice(expr) => begin(
                expr,
                "practice",
                Place::Trace { step: 0, practice: Some(Progress::default()) },
            )?,
            StatementKind::Game(expr) => begin(expr, "game", Place::Game { moves: Vec::new() })?,
            StatementKind::Export { subject, trace, path } => Outcome::Export {
                text: exported(&evaluator, subject, *trace, path)?,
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
        Ok(Executed { span: span.clone(), outcome, warnings: evaluator.notices.take() })
    }

    /// Keeps a value that was asked for under `name`, which nothing else has or uses.
    pub(crate) fn keep(
        &mut self,
        name: &str,
        formula: Formula,
        answer: Answer,
        budget: &Budget,
    ) -> Evaluated<()> {
        let uses = formula.uses(budget);
        self.define(name, formula, uses, answer, budget).map(drop)
    }

    /// The language that `source` gives, with any warnings.
    pub(crate) fn language(
        &self,
        source: &str,
        budget: &Budget,
    ) -> Evaluated<(Language, Vec<String>)> {
        let evaluator = Evaluator::new(self.context(source, Path::new("")), budget);
        let expr = parse_expression(source, None, budget)?;
        Ok((evaluator.language(&expr, Want::Words)?, evaluator.notices.take()))
    }
}

fn exported(
    evaluator: &Evaluator,
    subject: &Expr,
    is_trace: bool,
    path: &Located<String>,
) -> Evaluated<String> {
    let (source, budget) = (evaluator.text(subject), evaluator.budget);
    let file = &resolve(evaluator.context.folder, &path.value);
    let text = if is_trace {
        export::solution(
            &evaluator.trace(subject)?.0,
            source.lines().next().unwrap_or(source),
            file,
            budget,
        )
    } else {
        export::value(&evaluator.evaluate(subject, Want::States)?.value, source, file, budget)
    };
    text.map_err(|fault| fault.at(&path.span))
}
