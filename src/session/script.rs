//! Runs statements on a session, one at a time, for both front ends.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Session, examples};
use crate::budget::{Budget, Stop};
use crate::syntax::{Span, parse_statement};
use crate::text::composed;
use crate::workspace::{
    Diagnostic, EmbeddedFile, EvalError, EvalFault, Executed, Outcome, Setting,
};

pub(crate) struct Failure {
    pub diagnostic: Diagnostic,
    /// The session is then half changed, and must be discarded.
    pub is_cancellation: bool,
}

pub(crate) struct Script {
    source: String,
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
        Self { source, folder: folder.into(), offset: 0, file: None, embeds: false }
    }

    pub(crate) fn source(&self) -> &str {
        &self.source
    }

    /// What has not been carried out, from the statement that failed if one did.
    pub(crate) fn rest(&self) -> &str {
        &self.source[self.offset..]
    }

    pub(crate) fn diagnostic(&self, span: &Span, message: impl ToString) -> Diagnostic {
        Diagnostic::new(&self.source, span.clone(), message.to_string())
    }

    /// Carries out the next statement under a budget of its own; `None` at the end. Saving and
    /// exporting are left to the caller.
    pub(crate) fn step(
        &mut self,
        session: &mut Session,
        budget: &Budget,
    ) -> Result<Option<Executed>, Failure> {
        let budget = &budget.renewed();
        let fail = |span: &Span, message: String| Failure {
            diagnostic: self.diagnostic(span, message),
            is_cancellation: budget.renewed().checkpoint() == Err(Stop::Cancelled),
        };
        let refuse = |error: EvalError, span: &Span| {
            fail(error.span.as_ref().unwrap_or(span), error.fault.to_string())
        };
        let parsed =
            parse_statement(&self.source, self.offset, session.workspace.alphabet.as_ref(), budget);
        let Some(statement) = parsed.map_err(|error| refuse(error.into(), &(0..0)))? else {
            return Ok(None);
        };
        let span = &statement.span;
        budget.checkpoint().map_err(|stop| refuse(stop.into(), span))?;
        let setting = Setting {
            source: &self.source,
            folder: &self.folder,
            files: self.file.as_slice(),
            embeds: self.embeds,
        };
        let mut executed = session
            .workspace
            .execute(&statement, setting, budget)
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
            *session = opened.map_err(|error| fail(span, error.to_string()))?;
            executed.warnings.extend(session.workspace.breakage(0..session.workspace.len()));
        }
        self.offset = span.end;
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
                    bookmark.formula.rename(old, new, budget);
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
