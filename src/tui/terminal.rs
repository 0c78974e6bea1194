//! The real terminal: its modes, its input, and the signals that concern it.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::sync::mpsc::Sender;
use std::thread;

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    MouseEventKind,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

use super::app::Event;

/// Restores the terminal when it is dropped.
pub(super) struct Screen {
    /// Its own drop prints, which panics if the terminal is gone.
    terminal: ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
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
            plain,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

impl Screen {
    pub(super) fn enter(events: &Sender<Event>) -> io::Result<Self> {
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
        let screen = Self { terminal: ManuallyDrop::new(Terminal::new(backend)?) };
        take_over()?;
        let events = events.clone();
        // On a closed terminal this read spins for ever, so it has a thread that nobody waits for.
        thread::Builder::new().spawn(move || {
            while let Ok(input) = event::read() {
                let is_idle_motion = matches!(input, event::Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved);
                if !is_idle_motion && events.send(Event::Input(input)).is_err() {
                    return;
                }
            }
            let _ = events.send(Event::Ended(None));
        })?;
        Ok(screen)
    }

    pub(super) fn draw(&mut self, paint: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.draw(paint).map(drop)
    }

    pub(super) fn clear(&mut self) -> io::Result<()> {
        self.terminal.clear()
    }

    /// Asks the terminal to fill the clipboard (OSC 52), which works over ssh too.
    pub(super) fn copy(&mut self, text: &str) -> io::Result<()> {
        write!(io::stdout(), "\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text))?;
        io::stdout().flush()
    }

    /// Returns once the shell continues the process.
    pub(super) fn suspend(&mut self) -> io::Result<()> {
        restore();
        #[cfg(unix)]
        signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
        take_over()?;
        self.clear()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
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
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;

    use super::{Event, Sender, io, thread};

    pub(super) fn watch(events: &Sender<Event>) -> io::Result<()> {
        let (mut signals, sender) =
            (Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?, events.clone());
        thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                let _ = sender.send(if signal == SIGTSTP {
                    Event::Suspended
                } else {
                    Event::Ended(Some(signal))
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
