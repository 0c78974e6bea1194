//! The explorer. A key becomes an action, an action updates the [`App`], and the app is drawn.
//!
//! Only `terminal` touches the terminal, so everything else runs in tests with none.

mod app;
mod completion;
mod draw;
mod editor;
mod help;
mod input;
mod inspector;
mod jobs;
mod keys;
mod palette;
mod terminal;
#[cfg(test)]
mod tests;
mod update;
mod work;

use std::io;
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use app::{App, Effect, Event, Settings};
use terminal::Screen;

use crate::session::recovery;

/// Runs until the user quits or the terminal goes away.
pub(crate) fn explore(file: Option<&Path>, ascii: bool, budget_factor: u32) -> io::Result<()> {
    let (sender, events) = mpsc::channel();
    let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let settings = Settings { ascii, colour, budget_factor, recovery_folder: recovery::folder() };
    let mut screen = Screen::enter(&sender)?;
    let mut app = App::new(settings, sender);
    app.start(file);
    let ending = run(&mut app, &mut screen, &events);
    // Unsaved work is on disk before the terminal is touched, in case that blocks or fails.
    app.finish();
    drop(screen);
    ending.map(|signal| signal.into_iter().for_each(terminal::die_by))
}

/// Returns the signal that ended it, if one did. It sleeps until an event or the app's deadline.
fn run(app: &mut App, screen: &mut Screen, events: &Receiver<Event>) -> io::Result<Option<i32>> {
    loop {
        for effect in app.take_effects() {
            match effect {
                Effect::Quit(signal) => return Ok(signal),
                Effect::Suspend => screen.suspend()?,
                Effect::Copy(text) => screen.copy(&text)?,
                Effect::Repaint => screen.clear()?,
            }
        }
        screen.draw(|frame| draw::draw(app, frame))?;
        app.inspect();
        let first = match app.deadline() {
            Some(deadline) => {
                events.recv_timeout(deadline.saturating_duration_since(Instant::now())).ok()
            }
            None => events.recv().ok(),
        };
        first.into_iter().chain(events.try_iter()).for_each(|event| app.receive(event));
        app.tick(Instant::now());
    }
}
