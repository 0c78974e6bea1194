//! Runs statements on a session, one at a time, for both front ends.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Session, examples};
use crate::budget::Budget;
use crate::syntax::{Source, Statement};
use crate::syntax::{Span, parse_statement};
use crate::text::composed;
use crate::workspace::Formula;
use crate::workspace::{
    Diagnostic, EmbeddedFile, EvalError, EvalFault, Executed, Outcome, Setting,
};

pub(crate) struct Failure {
    pub diagnostic: Diagnostic,
    /// The session is then half changed, and must be discarded.
    pub is_cancellation: bool,
}

pub(crate) struct Script {
    source: Source,
    /// A statement that a key has made, which needs no parsing.
    ready: Option<Statement<Formula>>,
    /// Where its relative paths start.
    folder: PathBuf,
    offset: usize,
    /// The file that its `open` or `load` names, if that has been read already.
    pub(super) file: Option<Arc<EmbeddedFile>>,
    /// Whether questions keep the files that they read, so that their answers can be kept.
    pub embeds: bool,
}

impl Script {
    pub(crate) fn new(source: &str, folder: &Path) -> Self {
        let source = composed(source.trim_start_matches('\u{feff}')).replace("\r\n", "\n");
        let source = source.as_str().into();
        Self { source, ready: None, folder: folder.into(), offset: 0, file: None, embeds: false }
    }

    /// The script of one statement that is not parsed. Its span is the text that stands for it.
    pub(crate) fn of(statement: Statement<Formula>) -> Self {
        let source = statement.span.source.clone();
        Self { source, ready: Some(statement), ..Self::new("", Path::new("")) }
    }

    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    /// What has not been carried out, from the statement that failed if one did.
    pub(crate) fn rest(&self) -> &str {
        &self.source[self.offset..]
    }

    /// Carries out the next statement under a budget of its own; `None` at the end. Saving and
    /// exporting are left to the caller.
    pub(crate) fn step(
        &mut self,
        session: &mut Session,
        budget: &Budget,
    ) -> Result<Option<Executed>, Failure> {
        let budget = &budget.renewed();
        let failure = |diagnostic| Failure { diagnostic, is_cancellation: budget.is_cancelled() };
        let refuse = |error: EvalError, statement: &Span| failure(error.diagnostic(statement));
        let setting =
            Setting { folder: &self.folder, files: self.file.as_slice(), embeds: self.embeds };
        let statement = match self.ready.take() {
            Some(ready) => ready,
            None => match parse_statement(
                &self.source,
                self.offset,
                session.workspace.alphabet.as_ref(),
                budget,
            ) {
                Ok(Some(statement)) => session.workspace.prepare(statement, setting),
                Ok(None) => return Ok(None),
                Err(error) => {
                    return Err(refuse(
                        EvalError::in_source(error, &self.source),
                        &self.source.whole(),
                    ));
                }
            },
        };
        let span = &statement.span.clone();
        budget.checkpoint().map_err(|stop| refuse(stop.into(), span))?;
        let mut executed = session
            .workspace
            .execute(statement, setting, budget)
            .map_err(|error| refuse(error, span))?;
        let opened = match &executed.outcome {
            Outcome::Open(path) => Some(match &self.file {
                Some(file) => Session::from_file(&file.text, path, budget),
                None => Session::open(path, budget),
            }),
            Outcome::Example(name) => {
                let unknown = || {
                    refuse(
                        EvalFault::not_among(
                            "example",
                            name,
                            examples::ALL.iter().map(|example| example.name),
                        )
                        .into(),
                        span,
                    )
                };
                Some(examples::find(name).ok_or_else(unknown)?.open(budget))
            }
            outcome => {
                session.follow(outcome, budget);
                None
            }
        };
        if let Some(opened) = opened {
            *session = opened.map_err(|error| failure(Diagnostic::at(span, error)))?;
            executed.warnings.extend(session.workspace.breakage(0..session.workspace.len()));
        }
        self.offset = executed.span.offsets.end;
        Ok(Some(executed))
    }
}

impl Session {
    /// Keeps the selection and the bookmark in step with the workspace.
    fn follow(&mut self, outcome: &Outcome, budget: &Budget) {
        match outcome {
            Outcome::Defined(name)
            | Outcome::Created(name)
            | Outcome::Assigned(name, _)
            | Outcome::Edited { name, .. }
            | Outcome::ChecksChanged(name) => self.selected = Some(name.clone()),
            Outcome::Began(activity) => self.bookmark = Some(activity.bookmark()),
            Outcome::Renamed(old, new) => {
                self.selected =
                    self.selected.take().map(|name| if name == *old { new.clone() } else { name });
                if let Some(bookmark) = &mut self.bookmark {
                    let is_function =
                        self.workspace.get(new).is_some_and(|own| own.formula().is_function());
                    bookmark.formula.rename(old, new, is_function, budget);
                }
            }
            Outcome::Deleted(name) => {
                self.selected.take_if(|selected| selected == name);
                self.bookmark.take_if(|bookmark| bookmark.formula.uses().contains(name));
            }
            _ => {}
        }
    }
}
