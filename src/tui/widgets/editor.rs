//! Editable text. This is the only module that knows tui-textarea; drawing is done elsewhere, so that
//! control characters never reach the screen.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};

#[derive(Clone, Copy)]
pub(crate) enum Vertical {
    Up,
    Down,
}

/// With Alt, these go a word back or forward, and delete one.
pub(crate) fn is_word_key(key: KeyCode) -> bool {
    matches!(key, KeyCode::Char('b' | 'f' | 'd'))
}

pub(crate) struct Editor(TextArea<'static>);

impl Default for Editor {
    fn default() -> Self {
        Self::new("")
    }
}

impl Editor {
    /// With the cursor at the end.
    pub(crate) fn new(text: &str) -> Self {
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        // Its undo can panic, and is never offered.
        area.set_max_histories(0);
        area.move_cursor(CursorMove::Bottom);
        area.move_cursor(CursorMove::End);
        Self(area)
    }

    pub(crate) fn lines(&self) -> &[String] {
        self.0.lines()
    }

    pub(crate) fn text(&self) -> String {
        self.lines().join("\n")
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The line, and the characters before the cursor on it.
    pub(crate) fn cursor(&self) -> (usize, usize) {
        self.0.cursor()
    }

    pub(crate) fn before_cursor(&self) -> &str {
        let (row, column) = self.cursor();
        let line = &self.lines()[row];
        &line[..line.char_indices().nth(column).map_or(line.len(), |(at, _)| at)]
    }

    pub(crate) fn place_cursor(&mut self, row: usize, column: usize) {
        let [row, column] = [row, column].map(|place| u16::try_from(place).unwrap_or(u16::MAX));
        self.0.move_cursor(CursorMove::Jump(row, column));
    }

    /// Moves the cursor a line up or down, unless there is none.
    pub(crate) fn change_line(&mut self, direction: Vertical) -> bool {
        let row = self.cursor().0;
        self.0.move_cursor(match direction {
            Vertical::Up => CursorMove::Up,
            Vertical::Down => CursorMove::Down,
        });
        self.cursor().0 != row
    }

    pub(crate) fn insert(&mut self, text: &str) {
        self.0.insert_str(text.replace("\r\n", "\n").replace('\r', "\n"));
    }

    /// Replaces the last `bytes` bytes before the cursor.
    pub(crate) fn replace_last(&mut self, bytes: usize, text: &str) {
        let before = self.before_cursor();
        for _ in 0..before[before.len() - bytes..].chars().count() {
            self.0.delete_char();
        }
        self.insert(text);
    }

    /// How many characters lie between the cursor and the end of the next word, which as in the shell
    /// is a run of letters and digits.
    fn word_reach(ahead: impl Iterator<Item = char>) -> usize {
        let mut is_in_word = false;
        let is_before_end = |c: &char| {
            let was_in_word = std::mem::replace(&mut is_in_word, c.is_alphanumeric());
            is_in_word || !was_in_word
        };
        ahead.take_while(is_before_end).count()
    }

    /// Alt-b, Alt-f and Alt-d, within the line. Says whether the text changed.
    fn press_word_key(&mut self, letter: char) -> bool {
        let (row, column) = self.cursor();
        let ahead = Self::word_reach(self.lines()[row].chars().skip(column));
        match letter {
            'b' => self
                .place_cursor(row, column - Self::word_reach(self.before_cursor().chars().rev())),
            'f' => self.place_cursor(row, column + ahead),
            'd' => return self.0.delete_str(ahead),
            _ => {}
        }
        false
    }

    /// The shell's editing keys. Says whether the text changed.
    pub(crate) fn press(&mut self, key: KeyEvent) -> bool {
        let area = &mut self.0;
        let [control, alt] =
            [KeyModifiers::CONTROL, KeyModifiers::ALT].map(|held| key.modifiers.contains(held));
        let motion = match (key.code, control, alt) {
            // AltGr arrives as both.
            (KeyCode::Char(c), ..) if control == alt => return area.insert_str(c.to_string()),
            (KeyCode::Char(letter), false, true) => return self.press_word_key(letter),
            (KeyCode::Backspace, _, true) | (KeyCode::Char('w'), true, _) => {
                return area.delete_word();
            }
            (KeyCode::Backspace, ..) | (KeyCode::Char('h'), true, _) => return area.delete_char(),
            (KeyCode::Delete, ..) | (KeyCode::Char('d'), true, _) => {
                return area.delete_next_char();
            }
            (KeyCode::Char('u'), true, _) => return area.delete_line_by_head(),
            (KeyCode::Char('k'), true, _) => return area.delete_line_by_end(),
            (KeyCode::Char('y'), true, _) => return area.paste(),
            (KeyCode::Left, false, false) | (KeyCode::Char('b'), true, _) => CursorMove::Back,
            (KeyCode::Right, false, false) | (KeyCode::Char('f'), true, _) => CursorMove::Forward,
            (KeyCode::Left, ..) => CursorMove::WordBack,
            (KeyCode::Right, ..) => CursorMove::WordForward,
            (KeyCode::Home, ..) | (KeyCode::Char('a'), true, _) => CursorMove::Head,
            (KeyCode::End, ..) | (KeyCode::Char('e'), true, _) => CursorMove::End,
            _ => return false,
        };
        area.move_cursor(motion);
        false
    }
}
