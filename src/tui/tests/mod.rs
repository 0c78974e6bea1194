//! The explorer driven by keys, with no terminal.

mod assignments;
mod claims;
mod described;
mod drawing;
mod editor;
mod editor_model;
mod files;
mod flows;
mod formulas;
mod grammars;
mod monoid;
mod practice;
mod robustness;
mod screens;
mod traces;

use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use unicode_width::UnicodeWidthStr;

use super::app::{App, Effect, Event, Settings};
use super::keys::Key;

struct Driver {
    app: App,
    events: Receiver<Event>,
    terminal: Terminal<TestBackend>,
}

/// The key that the table of bindings calls `name`.
fn key(name: &str) -> KeyEvent {
    use KeyCode::*;
    let plain = [
        Enter,
        Esc,
        Tab,
        BackTab,
        Left,
        Right,
        Up,
        Down,
        PageUp,
        PageDown,
        Home,
        End,
        Delete,
        F(1),
        F(2),
        Char(' '),
    ];
    let codes = plain
        .into_iter()
        .chain(name.to_lowercase().chars().next_back().map(Char))
        .chain(name.chars().map(Char));
    let held = [KeyModifiers::NONE, KeyModifiers::CONTROL, KeyModifiers::SHIFT, KeyModifiers::ALT];
    let mut keys = codes.flat_map(|code| held.map(|modifiers| KeyEvent::new(code, modifiers)));
    keys.find(|&key| Key::of(key).is_some_and(|key| key.to_string() == name))
        .unwrap_or_else(|| panic!("no key is named {name}"))
}

impl Driver {
    fn new(width: u16, height: u16) -> Self {
        Self::with(
            width,
            height,
            Settings { ascii: false, colour: true, budget_factor: 1, recovery_folder: None },
            None,
        )
    }

    fn with(width: u16, height: u16, settings: Settings, file: Option<&Path>) -> Self {
        let (sender, events) = mpsc::channel();
        let mut driver = Self {
            app: App::new(settings, sender),
            events,
            terminal: Terminal::new(TestBackend::new(width, height)).unwrap(),
        };
        driver.app.start(file);
        driver.settle();
        driver
    }

    /// Runs the event loop until no work is left.
    fn settle(&mut self) -> &mut Self {
        loop {
            self.app.tick(Instant::now());
            self.terminal
                .draw(|frame| {
                    self.app.prepare(frame.area());
                    self.app.draw(frame);
                })
                .unwrap();
            if !self.app.is_running() && !self.app.panes().is_inspecting() {
                return self;
            }
            self.app.receive(self.events.recv().unwrap());
        }
    }

    fn send(&mut self, input: Input) -> &mut Self {
        self.app.receive(Event::Input(input));
        self.settle()
    }

    /// Key names between spaces.
    fn press(&mut self, names: &str) -> &mut Self {
        names.split(' ').fold(self, |driver, name| driver.send(Input::Key(key(name))))
    }

    fn write(&mut self, text: &str) -> &mut Self {
        for c in text.chars() {
            self.app.receive(Event::Input(Input::Key(KeyCode::Char(c).into())));
        }
        self.settle()
    }

    /// Types each line and Enter.
    fn enter(&mut self, text: &str) -> &mut Self {
        text.split('\n').fold(self, |driver, line| driver.write(line).press("Enter"))
    }

    fn screen(&self) -> String {
        let buffer = self.terminal.backend().buffer();
        let line = |cells: &[ratatui::buffer::Cell]| {
            let (mut line, mut column) = (String::new(), 0);
            while let Some(text) = cells.get(column).map(ratatui::buffer::Cell::symbol) {
                line += text;
                column += if text.len() == 1 { 1 } else { text.width().max(1) };
            }
            line.trim_end().to_owned()
        };
        buffer
            .content
            .chunks(buffer.area.width.max(1).into())
            .map(line)
            .collect::<Vec<_>>()
            .join("\n")
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "{text:?} is not on the screen:\n{}", self.screen());
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.screen().contains(text), "{text:?} is on the screen:\n{}", self.screen());
        self
    }

    /// The whole caption of the open activity, which the screen wraps.
    #[track_caller]
    fn says(&mut self, text: &str) -> &mut Self {
        let caption = self
            .app
            .panes()
            .in_progress()
            .activity
            .map(|activity| activity.frame().caption)
            .unwrap_or_default();
        assert!(caption.contains(text), "{text:?} is not in {caption:?}:\n{}", self.screen());
        self
    }

    fn has_quit(&mut self) -> bool {
        self.app.take_effects().contains(&Effect::Quit(None))
    }
}

fn chessboard(width: u16, height: u16) -> Driver {
    let mut driver = Driver::new(width, height);
    driver.enter("example chessboard");
    driver
}
