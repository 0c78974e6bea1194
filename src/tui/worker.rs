//! The one task that runs at a time, and the statements that wait behind it.

use std::time::Instant;

use super::jobs::{Job, Spawner};
use super::panes::input::Tone;
use super::work::{self, Basis, Report, Task};
use crate::session::Session;

struct Running {
    job: Job<Report>,
    /// What was typed, which comes back if the job is cancelled.
    typed: String,
    behind: Vec<String>,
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
        let job = spawner.spawn(move |budget| work::perform(session, &basis, task, budget));
        self.running = Some(Running { job, typed, behind: Vec::new() });
    }

    /// Lets `text` wait for the running task.
    pub(crate) fn enqueue(&mut self, text: String) {
        if let Some(running) = &mut self.running {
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
