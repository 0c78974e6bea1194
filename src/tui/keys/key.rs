//! The keys that can be bound, and their names.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Char(char),
    /// With a capital letter.
    Ctrl(char),
    F(u8),
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    ShiftTab,
    ShiftLeft,
    ShiftRight,
    ShiftUp,
    ShiftDown,
    AltEnter,
    Del,
    Home,
    End,
    Enter,
    Esc,
    Tab,
    Space,
}

impl Key {
    pub(crate) fn of(key: KeyEvent) -> Option<Self> {
        let held = |modifier| key.modifiers.contains(modifier);
        Some(match key.code {
            // A line feed is what some programs send for Enter.
            KeyCode::Char('j') if held(KeyModifiers::CONTROL) => Self::Enter,
            KeyCode::Char(c) if held(KeyModifiers::CONTROL) && !held(KeyModifiers::ALT) => {
                Self::Ctrl(c.to_ascii_uppercase())
            }
            KeyCode::Char(' ') => Self::Space,
            KeyCode::Char(c) => Self::Char(c),
            KeyCode::F(number) => Self::F(number),
            KeyCode::Enter if held(KeyModifiers::ALT) => Self::AltEnter,
            KeyCode::Enter => Self::Enter,
            KeyCode::Esc => Self::Esc,
            KeyCode::Tab => Self::Tab,
            KeyCode::BackTab => Self::ShiftTab,
            KeyCode::Left if held(KeyModifiers::SHIFT) => Self::ShiftLeft,
            KeyCode::Right if held(KeyModifiers::SHIFT) => Self::ShiftRight,
            KeyCode::Up if held(KeyModifiers::SHIFT) => Self::ShiftUp,
            KeyCode::Down if held(KeyModifiers::SHIFT) => Self::ShiftDown,
            KeyCode::Left => Self::Left,
            KeyCode::Right => Self::Right,
            KeyCode::Up => Self::Up,
            KeyCode::Down => Self::Down,
            KeyCode::PageUp => Self::PageUp,
            KeyCode::PageDown => Self::PageDown,
            KeyCode::Home => Self::Home,
            KeyCode::End => Self::End,
            KeyCode::Delete => Self::Del,
            _ => return None,
        })
    }

    /// For the footer.
    pub(crate) fn short_name(self) -> String {
        match self {
            Self::Ctrl(letter) => format!("^{letter}"),
            key => key.to_string(),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Char(c) => return write!(f, "{c}"),
            Self::Ctrl(letter) => return write!(f, "Ctrl-{letter}"),
            Self::F(number) => return write!(f, "F{number}"),
            Self::Up => "↑",
            Self::Down => "↓",
            Self::Left => "←",
            Self::Right => "→",
            Self::PageUp => "PgUp",
            Self::PageDown => "PgDn",
            Self::ShiftTab => "Shift-Tab",
            Self::ShiftLeft => "Shift-←",
            Self::ShiftRight => "Shift-→",
            Self::ShiftUp => "Shift-↑",
            Self::ShiftDown => "Shift-↓",
            Self::AltEnter => "Alt-Enter",
            Self::Del => "Del",
            Self::Home => "Home",
            Self::End => "End",
            Self::Enter => "Enter",
            Self::Esc => "Esc",
            Self::Tab => "Tab",
            Self::Space => "Space",
        })
    }
}
