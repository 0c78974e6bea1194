//! Work on another thread. A job stops when its handle is dropped.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use super::app::Event;
use crate::budget::threads::deep_stack;
use crate::budget::{Budget, Monitor};

/// Work that takes longer shows its progress.
pub(super) const NOTICEABLE: Duration = Duration::from_millis(200);

#[derive(Clone)]
pub(super) struct Spawner {
    pub events: Sender<Event>,
    pub budget_factor: u32,
}

pub(super) struct Job<T> {
    monitor: Arc<Monitor>,
    pub started: Instant,
    /// An error is a defect's message.
    outcome: Receiver<Result<T, String>>,
}

impl Spawner {
    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.budget_factor, Arc::default())
    }

    pub(super) fn spawn<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Budget) -> T + Send + 'static,
    ) -> Job<T> {
        let (monitor, (report, outcome)) = (Arc::<Monitor>::default(), mpsc::channel());
        let budget = Budget::new(self.budget_factor, monitor.clone());
        let events = self.events.clone();
        let finish = move |outcome| _ = report.send(outcome).map(|()| events.send(Event::JobEnded));
        let on_thread = finish.clone();
        let thread = deep_stack().spawn(move || {
            on_thread(catch_unwind(AssertUnwindSafe(|| work(&budget))).map_err(|panic| {
                let message = panic
                    .downcast_ref::<String>()
                    .map(|text| &**text)
                    .or(panic.downcast_ref::<&str>().copied());
                format!(
                    "this is a defect in nerode, and nothing was changed: {}",
                    message.unwrap_or("a panic")
                )
            }));
        });
        if let Err(cause) = thread {
            finish(Err(format!("no thread could be started: {cause}")));
        }
        Job { monitor, started: Instant::now(), outcome }
    }
}

impl<T> Job<T> {
    /// The outcome, once, when it is there.
    pub(super) fn poll(&self) -> Option<Result<T, String>> {
        self.outcome.try_recv().ok()
    }

    pub(super) fn cancel(&self) {
        self.monitor.cancel();
    }

    pub(super) fn has_partial_result(&self) -> bool {
        self.monitor.has_partial_result()
    }

    /// `None` until the job has run long enough to be noticed.
    pub(super) fn progress(&self) -> Option<String> {
        let elapsed = self.started.elapsed();
        (elapsed >= NOTICEABLE).then(|| {
            format!("{:.1} s: {}; Esc cancels", elapsed.as_secs_f64(), self.monitor.progress())
        })
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}
