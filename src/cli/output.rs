//! Standard output and standard error, with no control character let through, and the progress line.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::budget::Monitor;
use crate::text::ascii::asciified;
use crate::text::printable::{clip, printable, steers_terminal};

const PROGRESS_AFTER: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";

pub(super) enum Trouble {
    /// Nobody reads the output any more.
    ClosedPipe,
    Error(String),
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Error(error.to_string())
        }
    }
}

pub(super) struct Output {
    monitor: Arc<Monitor>,
    ascii: bool,
    /// Whether the progress line is on the screen, for whoever writes next to clear.
    progress_shown: Arc<Mutex<bool>>,
    /// The progress thread ends when this is dropped.
    watcher: Option<mpsc::Sender<()>>,
}

impl Output {
    pub(super) fn new(monitor: Arc<Monitor>, ascii: bool) -> Self {
        Self { monitor, ascii, progress_shown: Arc::default(), watcher: None }
    }

    /// From now on long work shows its progress on a terminal, and Ctrl-C cancels it. A second
    /// Ctrl-C ends the process.
    pub(super) fn watch(&mut self) {
        #[cfg(unix)]
        {
            use signal_hook::{consts::SIGINT, flag};
            let _ = flag::register_conditional_default(SIGINT, self.monitor.cancel_flag())
                .and(flag::register(SIGINT, self.monitor.cancel_flag()));
        }
        if io::stderr().is_terminal() {
            let (watcher, activity) = mpsc::channel();
            let monitor = self.monitor.clone();
            let shown = self.progress_shown.clone();
            std::thread::spawn(move || {
                loop {
                    match activity.recv_timeout(PROGRESS_AFTER) {
                        Ok(()) => {}
                        Err(RecvTimeoutError::Disconnected) => break,
                        Err(RecvTimeoutError::Timeout) => {
                            if let Ok(mut shown) = shown.lock() {
                                *shown = write!(
                                    io::stderr(),
                                    "{CLEAR_LINE}{}",
                                    clip(&monitor.progress(), 70)
                                )
                                .is_ok();
                            }
                        }
                    }
                }
            });
            self.watcher = Some(watcher);
        }
    }

    /// Runs `write` with the progress line out of the way.
    fn between_progress<T>(&self, write: impl FnOnce() -> T) -> T {
        let mut shown = self.progress_shown.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if std::mem::take(&mut *shown) {
            let _ = write!(io::stderr(), "{CLEAR_LINE}");
        }
        if let Some(watcher) = &self.watcher {
            _ = watcher.send(());
        }
        write()
    }

    fn write_lines(&self, out: impl Write, text: &str) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        for line in text.lines().map(printable) {
            writeln!(out, "{}", if self.ascii { asciified(&line) } else { line.as_ref().into() })?;
        }
        out.flush()
    }

    pub(super) fn print(&self, text: &str) -> Result<(), Trouble> {
        Ok(self.between_progress(|| self.write_lines(io::stdout().lock(), text))?)
    }

    /// JSON escapes the first 32 controls itself; this adds the rest.
    pub(super) fn print_json(&self, json: &serde_json::Value) -> Result<(), Trouble> {
        let mut line = String::new();
        for c in json.to_string().chars() {
            if steers_terminal(c) {
                line += &format!("\\u{:04x}", c as u32);
            } else {
                line.push(c);
            }
        }
        Ok(self.between_progress(|| writeln!(io::stdout(), "{line}"))?)
    }

    /// A closed standard error is no reason to stop.
    pub(super) fn complain(&self, severity: &str, message: &str) {
        let _ = self.between_progress(|| {
            self.write_lines(io::stderr().lock(), &format!("{severity}: {message}"))
        });
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.watcher = None;
        self.between_progress(|| ());
    }
}
