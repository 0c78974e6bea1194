//! The real terminal: its modes, its input, and the signals that concern it.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    MouseEventKind,
};
use crossterm::terminal::{
    self, BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen,
    LeaveAlternateScreen,
};
use crossterm::{cursor, execute, queue, style};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Size;
use ratatui::{Frame, Terminal};

use super::app::Event;
use super::graphics::{Display, Overlay, PlacedPicture, Probe};
#[cfg(unix)]
use unix::listen;

/// Restores the terminal when it is dropped.
pub(super) struct Screen {
    /// Its own drop prints, which panics if the terminal is gone.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    probe: SharedProbe,
    overlay: Overlay,
    /// At the last frame.
    size: Size,
}

/// The input thread tells it the terminal's answers.
#[derive(Clone)]
struct SharedProbe(Arc<Mutex<Probe>>);

impl SharedProbe {
    fn lock(&self) -> MutexGuard<'_, Probe> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The size of a cell in pixels, if the system knows it.
fn measured_cell() -> Option<(u16, u16)> {
    let window = terminal::window_size().ok()?;
    window.width.checked_div(window.columns).zip(window.height.checked_div(window.rows))
}

/// Whether anyone still listens.
fn forward(input: event::Event, events: &Sender<Event>) -> bool {
    let is_idle_motion =
        matches!(input, event::Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved);
    is_idle_motion || events.send(Event::Input(input)).is_ok()
}

#[cfg(not(unix))]
fn listen(events: &Sender<Event>, _: &SharedProbe) {
    while event::read().is_ok_and(|input| forward(input, events)) {}
}

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste, EnableMouseCapture)
}

/// The one routine for quitting, panics, signals and Ctrl-Z.
fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let plain = style::SetAttribute(style::Attribute::Reset);
        let _ = execute!(
            io::stdout(),
            DisableMouseCapture,
            DisableBracketedPaste,
            EndSynchronizedUpdate,
            plain,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

impl Screen {
    pub(super) fn enter(events: &Sender<Event>, probe: Probe) -> io::Result<Self> {
        let (drawing, report) = (thread::current().id(), std::panic::take_hook());
        // A worker's panic is caught, and shown as an error.
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().id() == drawing {
                restore();
                report(panic);
            }
        }));
        #[cfg(unix)]
        unix::watch(events)?;
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        let questions = probe.questions();
        let probe = SharedProbe(Arc::new(Mutex::new(probe)));
        let mut screen = Self {
            terminal: ManuallyDrop::new(Terminal::new(backend)?),
            probe: probe.clone(),
            overlay: Overlay::default(),
            size: Size::ZERO,
        };
        take_over()?;
        screen.terminal.backend_mut().write_all(questions.as_bytes())?;
        // A terminal that does not know a question may have printed it.
        screen.clear()?;
        let events = events.clone();
        // A read cannot be interrupted, so it has a thread that nobody waits for.
        thread::Builder::new().spawn(move || {
            listen(&events, &probe);
            let _ = events.send(Event::Ended(None));
        })?;
        Ok(screen)
    }

    /// `paint` returns the pictures that go over its frame.
    pub(super) fn draw(
        &mut self,
        paint: impl FnOnce(&mut Frame, Option<Display>) -> Vec<PlacedPicture>,
    ) -> io::Result<()> {
        let display = self.probe.lock().display(measured_cell());
        if display.is_some() {
            queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
        }
        let mut pictures = Vec::new();
        let frame = self.terminal.draw(|frame| pictures = paint(frame, display))?;
        let mut sequences = Vec::new();
        // ratatui has cleared a screen whose size has changed.
        if std::mem::replace(&mut self.size, frame.area.as_size()) != self.size {
            self.overlay.clear(&mut sequences)?;
        }
        self.overlay.update(&mut sequences, frame.buffer, pictures)?;
        if display.is_some() {
            queue!(sequences, EndSynchronizedUpdate)?;
        }
        let out = self.terminal.backend_mut();
        out.write_all(&sequences)?;
        out.flush()
    }

    pub(super) fn clear(&mut self) -> io::Result<()> {
        self.overlay.clear(self.terminal.backend_mut())?;
        self.terminal.clear()
    }

    fn remove_pictures(&mut self) -> io::Result<()> {
        let out = self.terminal.backend_mut();
        self.overlay.clear(out)?;
        out.flush()
    }

    /// Asks the terminal to fill the clipboard (OSC 52), which works over ssh too.
    pub(super) fn copy(&mut self, text: &str) -> io::Result<()> {
        write!(io::stdout(), "\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text))?;
        io::stdout().flush()
    }

    /// Returns once the shell continues the process.
    pub(super) fn suspend(&mut self) -> io::Result<()> {
        self.remove_pictures()?;
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
        take_over()?;
        self.clear()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = self.remove_pictures();
        restore();
    }
}

/// Ends the process as `signal` would have, so that its parent can tell.
pub(super) fn die_by(signal: i32) {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal);
}

#[cfg(unix)]
mod unix {
    use rustix::event::{PollFd, PollFlags, poll};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
    use signal_hook::iterator::Signals;

    use super::{Event, Sender, SharedProbe, forward, io, thread};
    use crate::tui::input::{Reader, TerminalInput};

    /// Passes input on until the terminal or the explorer is gone.
    pub(super) fn listen(events: &Sender<Event>, probe: &SharedProbe) {
        let mut reader = Reader::default();
        loop {
            let are_answers_due = probe.lock().awaits_answers();
            let Ok(pieces) = reader.read(are_answers_due) else { return };
            for piece in pieces {
                let is_heard = match piece {
                    TerminalInput::Input(input) => forward(input, events),
                    TerminalInput::Answer(answer) => {
                        probe.lock().learn(&answer);
                        events.send(Event::TerminalChanged).is_ok()
                    }
                    TerminalInput::Unknown => true,
                };
                if !is_heard {
                    return;
                }
            }
        }
    }

    pub(super) fn watch(events: &Sender<Event>) -> io::Result<()> {
        let (mut signals, sender) =
            (Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH])?, events.clone());
        thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                let _ = sender.send(match signal {
                    SIGTSTP => Event::Suspended,
                    SIGWINCH => Event::TerminalChanged,
                    _ => Event::Ended(Some(signal)),
                });
            }
        })?;
        // A terminal that is not the controlling one closes without a signal.
        let sender = events.clone();
        thread::Builder::new().spawn(move || {
            let stdin = io::stdin();
            let mut terminal = [PollFd::new(&stdin, PollFlags::empty())];
            while poll(&mut terminal, None) == Err(rustix::io::Errno::INTR) {}
            if terminal[0].revents().contains(PollFlags::HUP) {
                let _ = sender.send(Event::Ended(Some(SIGHUP)));
            }
        })?;
        Ok(())
    }
}
