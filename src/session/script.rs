//! Runs statements on a session, one at a time, for both front ends.

use std::path::{Path, PathBuf};

use super::{Session, examples};
use crate::budget::{Budget, Stop};
use crate::syntax::{Span, is_name, is_name_char, parse_statement};
use crate::text::{composed, quote};
use crate::workspace::{Diagnostic, EvalError, Executed, Fault, Outcome};

pub(crate) struct Failure {
    pub diagnostic: Diagnostic,
    /// The session is then half changed, and must be discarded.
    pub is_cancellation: bool,
    /// Whether `load` was given a script.
    pub met_script: bool,
}

pub(crate) struct Script {
    source: String,
    /// Where its relative paths start.
    folder: PathBuf,
    offset: usize,
    /// Whether questions keep the files that they read, so that their answers can be kept.
    pub embeds: bool,
}

impl Script {
    pub(crate) fn new(source: &str, folder: &Path) -> Self {
        let source = composed(source.trim_start_matches('\u{feff}')).replace("\r\n", "\n");
        Self { source, folder: folder.into(), offset: 0, embeds: false }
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
            met_script: false,
        };
        let refuse = |error: EvalError, span: &Span| Failure {
            met_script: matches!(&*error.fault, Fault::Read(read) if read.is_script()),
            ..fail(error.span.as_ref().unwrap_or(span), error.fault.to_string())
        };
        let parsed =
            parse_statement(&self.source, self.offset, session.workspace.alphabet.as_ref(), budget);
        let Some(statement) = parsed.map_err(|error| refuse(error.into(), &(0..0)))? else {
            return Ok(None);
        };
        let span = &statement.span;
        budget.checkpoint().map_err(|stop| refuse(stop.into(), span))?;
        let mut executed = session
            .workspace
            .execute(&statement, &self.source, &self.folder, self.embeds, budget)
            .map_err(|error| refuse(error, span))?;
        let opened = match &executed.outcome {
            Outcome::Open(path) => Some(Session::open(path, budget)),
            Outcome::Example(name) => {
                let unknown = || {
                    refuse(
                        Fault::not_among(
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
            Outcome::Defined(name) => self.selected = Some(name.clone()),
            Outcome::Began(activity) => self.bookmark = Some(activity.bookmark()),
            Outcome::Renamed(old, new) => {
                self.selected =
                    self.selected.take().map(|name| if name == *old { new.clone() } else { name });
                self.bookmark
                    .iter_mut()
                    .for_each(|bookmark| bookmark.formula.rename(old, new, budget));
            }
            Outcome::Deleted(name) => {
                self.selected.take_if(|selected| selected == name);
                self.bookmark.take_if(|bookmark| bookmark.formula.uses(budget).contains(name));
            }
            _ => {}
        }
    }

    /// The statement that loads the file at `path` under a name made of its own.
    pub(crate) fn loading(&self, path: &Path) -> String {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let stem: String = composed(&stem)
            .chars()
            .map(|c| if is_name_char(c) { c } else { '_' })
            .take(20)
            .collect();
        let name = self.workspace.fresh_name(if is_name(&stem) { &stem } else { "L" });
        format!("{name} = load({})", quote(&path.to_string_lossy()))
    }
}

/// What a file named on the command line is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opening {
    Session,
    Script,
    /// Anything that `load` reads.
    Language,
}

impl Opening {
    /// By content where that is clear, else by ending; `None` if neither tells.
    pub(crate) fn of(path: &Path, text: &str) -> Option<Self> {
        let mut code = text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with("#!["));
        let head: String = code
            .by_ref()
            .take(2)
            .flat_map(str::chars)
            .filter(|c| !c.is_whitespace())
            .take(20)
            .collect();
        match &*path.extension().unwrap_or_default().to_string_lossy().to_lowercase() {
            _ if head.trim_start_matches("Session").starts_with("(version:") => Some(Self::Session),
            "ron" => Some(Self::Session),
            "nrd" => Some(Self::Script),
            "jff" | "jflap" | "att" | "mata" | "fa" | "dot" | "gv" | "csv" | "tsv" => {
                Some(Self::Language)
            }
            _ => None,
        }
    }
}
