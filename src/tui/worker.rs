//! The one task that runs at a time, and the statements that wait behind it.

use std::time::Instant;

use super::jobs::{Job, Spawner};
use super::panes::input::Tone;
use super::work::{self, Basis, Report, Task};
use crate::budget::Budget;
use crate::session::Session;
use crate::syntax::{ExprKind, StatementKind, parse_statement};

struct Running {
    job: Job<Report>,
    /// What was typed, which comes back if the job is cancelled.
    typed: String,
    behind: Vec<String>,
    holds_keys: bool,
}

/// Whether keys that follow `text` are meant for the automaton that it leads to. No statement at all
/// follows an undo.
fn is_editing(text: &str) -> bool {
    const GLANCE_WORK: u64 = 200_000;
    match parse_statement(text, 0, None, &Budget::default().limited_to(GLANCE_WORK)) {
        Ok(None) => true,
        Ok(Some(statement)) => match statement.kind {
            StatementKind::Define(_, written) => matches!(written.value.kind, ExprKind::Table(_)),
            StatementKind::New(..)
            | StatementKind::Edit(..)
            | StatementKind::ChangeTests(..)
            | StatementKind::Target(..) => true,
            _ => false,
        },
        Err(_) => false,
    }
}

/// How a task ended.
pub(crate) enum Ending {
    /// With the statements to run next.
    Finished(Box<Report>, Option<String>),
    /// Nothing was changed, and what was typed goes back to the user.
    Abandoned { typed: String, why: String, tone: Tone },
}

impl Running {
    fn abandon(self, why: String, tone: Tone) -> Ending {
        let typed = format!("{}\n{}", self.typed, self.behind.join("\n")).trim().into();
        Ending::Abandoned { typed, why, tone }
    }

    fn cancelled(self) -> Ending {
        self.abandon("cancelled; nothing was changed".into(), Tone::Warning)
    }
}

#[derive(Default)]
pub(crate) struct Worker {
    running: Option<Running>,
}

impl Worker {
    pub(crate) fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// Whether an edit is under way or waiting, so that no key may be read before it is done.
    pub(crate) fn holds_keys(&self) -> bool {
        self.running.as_ref().is_some_and(|running| running.holds_keys)
    }

    pub(crate) fn started(&self) -> Option<Instant> {
        Some(self.running.as_ref()?.job.started)
    }

    pub(crate) fn progress(&self) -> Option<String> {
        self.running.as_ref()?.job.progress()
    }

    pub(crate) fn begin(&mut self, task: Task, session: Session, basis: Basis, spawner: &Spawner) {
        let typed = match &task {
            Task::Statements(text) => text.clone(),
            Task::File(_) | Task::Recovery(_) => String::new(),
        };
        let holds_keys = matches!(&task, Task::Statements(text) if is_editing(text));
        let job = spawner.spawn(move |budget| work::perform(session, &basis, task, budget));
        self.running = Some(Running { job, typed, behind: Vec::new(), holds_keys });
    }

    /// Lets `text` wait for the running task.
    pub(crate) fn enqueue(&mut self, text: String) {
        if let Some(running) = &mut self.running {
            running.holds_keys |= is_editing(&text);
            running.behind.push(text);
        }
    }

    /// An experiment returns what it has, so that one does not end here but is waited for.
    pub(crate) fn cancel(&mut self) -> Option<Ending> {
        self.running.as_ref()?.job.cancel();
        self.running.take_if(|running| !running.job.has_partial_result()).map(Running::cancelled)
    }

    pub(crate) fn collect(&mut self) -> Option<Ending> {
        let outcome = self.running.as_ref()?.job.poll()?;
        let running = self.running.take()?;
        Some(match outcome {
            Err(defect) => running.abandon(defect, Tone::Error),
            Ok(report) if report.is_cancelled => running.cancelled(),
            Ok(mut report) => {
                let mut behind = Some(running.behind.join("\n")).filter(|text| !text.is_empty());
                if let Some((rest, _)) = &mut report.rest {
                    rest.extend(behind.take().map(|text| format!("\n{text}")));
                }
                Ending::Finished(Box::new(report), behind)
            }
        })
    }
}
