//! The questions asked before anything is lost.

use std::collections::VecDeque;
use std::path::PathBuf;

use ratatui::layout::Rect;

use crate::explain::prose;
use crate::session::Overwrite;
use crate::session::recovery::Slot;
use crate::text::counted;
use crate::tui::keys::Key;
use crate::tui::message::{AfterSave, Message};
use crate::tui::widgets::painter::{Painter, centred, indent, split_bottom};
use crate::tui::work::{FileWrite, Report, Task};

const YES: Key = Key::Char('y');
const NO: Key = Key::Char('n');

pub(crate) enum Question {
    Quit,
    /// Another session is ready to take this one's place.
    Replace(Box<Report>),
    Recover(Slot),
    /// A script's `export` or `save` line.
    Scripted(FileWrite),
    ExportOver(PathBuf, Vec<u8>),
    SaveOver(PathBuf, Overwrite, Option<AfterSave>),
}

impl Question {
    fn text(&self) -> String {
        match self {
            Self::Quit => "There is unsaved work. Save it before quitting?".into(),
            Self::Replace(_) => {
                "There is unsaved work. Save it before the other session opens?".into()
            }
            Self::Recover(slot) => {
                let age = match slot.age().as_secs() as usize / 60 {
                    0 => "less than a minute".into(),
                    minutes @ ..120 => counted(minutes, "minute"),
                    minutes @ ..2880 => counted(minutes / 60, "hour"),
                    minutes => counted(minutes / 1440, "day"),
                };
                let place = slot
                    .origin()
                    .map_or(String::new(), |origin| format!(" in {}", origin.path.display()));
                format!("An earlier run left unsaved work{place}, {age} ago. Recover it?")
            }
            Self::Scripted(FileWrite::Export(path, _) | FileWrite::Save(path)) => {
                format!(
                    "The script asks to {} {}. Do it?",
                    prose::either(path.exists(), "replace", "write"),
                    path.display()
                )
            }
            Self::SaveOver(path, Overwrite::Changes, _) => format!(
                "{} has been changed by someone else since it was opened. Replace it?",
                path.display()
            ),
            Self::ExportOver(path, _) | Self::SaveOver(path, ..) => {
                format!("{} exists. Replace it?", path.display())
            }
        }
    }

    /// The keys and their meanings.
    fn answers(&self) -> &'static [(Key, &'static str)] {
        match self {
            Self::Quit | Self::Replace(_) => {
                &[(YES, "save"), (NO, "discard it"), (Key::Esc, "go back")]
            }
            Self::Recover(_) => &[(YES, "recover"), (NO, "not now"), (Key::Del, "delete it")],
            Self::Scripted(_) => &[(YES, "yes"), (NO, "no"), (Key::Esc, "no to all")],
            Self::ExportOver(..) | Self::SaveOver(..) => &[(YES, "replace"), (NO, "keep the file")],
        }
    }
}

/// The first is on the screen.
#[derive(Default)]
pub(crate) struct Questions(VecDeque<Question>);

impl Questions {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn ask(&mut self, question: Question) {
        self.0.push_back(question);
    }

    /// The keys that answer the open question, and their meanings.
    pub(crate) fn answers(&self) -> &'static [(Key, &'static str)] {
        self.0.front().map_or(&[], Question::answers)
    }

    /// What the key leads to; `None` if it is left for the panes.
    pub(crate) fn answer(&mut self, key: Option<Key>) -> Option<Vec<Message>> {
        let question = self.0.pop_front()?;
        let key = match key {
            Some(Key::Char(c)) => Some(Key::Char(c.to_ascii_lowercase())),
            other => other,
        };
        let is_typing =
            matches!(key, Some(Key::Char(_) | Key::Left | Key::Right | Key::Up | Key::Down));
        let mut messages = Vec::new();
        match (question, key) {
            (Question::Scripted(_), Some(Key::Esc)) => {
                self.0.retain(|question| !matches!(question, Question::Scripted(_)))
            }
            (_, Some(Key::Esc | Key::Ctrl('C'))) => {}
            (Question::Quit, Some(YES)) => messages.push(Message::Save(Some(AfterSave::Quit))),
            (Question::Quit, Some(NO)) => messages.push(Message::Discard(AfterSave::Quit)),
            (Question::Replace(report), Some(YES)) => {
                messages.push(Message::Save(Some(AfterSave::Adopt(report))))
            }
            (Question::Replace(report), Some(NO)) => {
                messages.push(Message::Discard(AfterSave::Adopt(report)))
            }
            (Question::Recover(slot), Some(YES | Key::Enter)) => {
                messages.push(Message::Begin(Task::Recovery(slot)))
            }
            (Question::Recover(slot), Some(Key::Del)) => slot.discard(),
            (Question::Recover(_), Some(Key::Ctrl('Q'))) => messages.push(Message::Quit),
            (
                Question::Scripted(FileWrite::Export(path, bytes))
                | Question::ExportOver(path, bytes),
                Some(YES),
            ) => messages.push(Message::ExportOver(path, bytes)),
            (Question::Scripted(FileWrite::Save(path)), Some(YES)) => {
                messages.push(Message::SaveTo(path, None))
            }
            (Question::SaveOver(path, _, after_save), Some(YES)) => {
                messages.push(Message::SaveOver(path, after_save))
            }
            (_, Some(NO)) => {}
            // Any other letter goes back, so that typing on cannot reach the n that discards the work.
            (Question::Quit | Question::Replace(_), _) if is_typing => {}
            (Question::Recover(_), _) if is_typing => return None,
            (question, _) => self.0.push_front(question),
        }
        Some(messages)
    }

    pub(crate) fn draw(&self, painter: &mut Painter, body: Rect) {
        let Some(question) = self.0.front() else { return };
        let theme = painter.theme;
        let text = question.text();
        let width = usize::from(body.width).min(68);
        let height = painter.wrap(&text, width - 4).len() + 4;
        let [above, mut rest] =
            split_bottom(painter.popup(centred(body, width, height), "Question"), 1);
        painter.paragraph(above, &text, theme.plain);
        for (key, meaning) in question.answers() {
            rest = painter.text(rest, &key.to_string(), theme.accent.patch(theme.strong));
            rest = indent(painter.text(indent(rest, 1), meaning, theme.plain), 3);
        }
    }
}
