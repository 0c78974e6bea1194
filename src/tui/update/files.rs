//! Saving, exporting and quitting, and the questions asked before anything is lost.

use std::path::PathBuf;

use super::prompts::Purpose;
use crate::explain::prose;
use crate::session::recovery::Slot;
use crate::session::{Overwrite, write_atomically};
use crate::text::counted;
use crate::tui::app::{App, Effect};
use crate::tui::editor::Editor;
use crate::tui::input::Tone;
use crate::tui::work::{Report, Request, Write};

/// What a save clears the way for.
pub(crate) enum Sequel {
    Quit,
    Adopt(Box<Report>),
}

pub(crate) enum Question {
    Quit,
    /// Another session is ready to take this one's place.
    Replace(Box<Report>),
    Recover(Slot),
    /// A script's `export` or `save` line.
    Scripted(Write),
    ExportOver(PathBuf, String),
    SaveOver(PathBuf, Overwrite, Option<Sequel>),
}

impl Question {
    pub(crate) fn text(&self) -> String {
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
            Self::Scripted(Write::Export(path, _) | Write::Save(path)) => {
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
    pub(crate) fn answers(&self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Quit | Self::Replace(_) => {
                &[("y", "save"), ("n", "discard it"), ("Esc", "go back")]
            }
            Self::Recover(_) => &[("y", "recover"), ("n", "not now"), ("Del", "delete it")],
            Self::Scripted(_) => &[("y", "yes"), ("n", "no"), ("Esc", "no to all")],
            Self::ExportOver(..) | Self::SaveOver(..) => {
                &[("y", "replace"), ("n", "keep the file")]
            }
        }
    }
}

impl App {
    /// Says whether the key is used up.
    pub(super) fn answer_question(&mut self, key: &str) -> bool {
        let Some(question) = self.questions.pop_front() else { return false };
        match (question, &*key.to_lowercase()) {
            (Question::Scripted(_), "esc") => {
                self.questions.retain(|question| !matches!(question, Question::Scripted(_)))
            }
            (_, "esc" | "ctrl-c") => {}
            (Question::Quit, "y") => self.save(Some(Sequel::Quit)),
            (Question::Quit, "n") => {
                (self.saved_revision, self.input.editor) = (self.revision, Editor::default());
                self.go_on(Some(Sequel::Quit));
            }
            (Question::Replace(report), "y") => self.save(Some(Sequel::Adopt(report))),
            (Question::Replace(report), "n") => self.adopt(*report),
            (Question::Recover(slot), "y" | "enter") => self.begin(Request::Recovery(slot)),
            (Question::Recover(slot), "del") => slot.discard(),
            (Question::Recover(_), "ctrl-q") => self.quit(),
            (
                Question::Scripted(Write::Export(path, text)) | Question::ExportOver(path, text),
                "y",
            ) => self.export(path, &text),
            (Question::Scripted(Write::Save(path)), "y") => self.save_to(path, None),
            (Question::SaveOver(path, _, sequel), "y") => self.replace_file(path, sequel),
            (_, "n") => {}
            // Any other letter goes back, so that typing on cannot reach the n that discards the work.
            (Question::Quit | Question::Replace(_), letter) if letter.chars().count() == 1 => {}
            (Question::Recover(_), letter) if letter.chars().count() == 1 => return false,
            (question, _) => self.questions.push_front(question),
        }
        true
    }

    pub(super) fn quit(&mut self) {
        self.popup = None;
        if self.is_unsaved() {
            self.questions.push_back(Question::Quit)
        } else {
            self.go_on(Some(Sequel::Quit))
        }
    }

    fn go_on(&mut self, sequel: Option<Sequel>) {
        match sequel {
            Some(Sequel::Quit) => self.effects.push(Effect::Quit(None)),
            Some(Sequel::Adopt(report)) => self.adopt(*report),
            None => {}
        }
    }

    pub(super) fn write(&mut self, write: Write, is_asked_for: bool) {
        match write {
            _ if !is_asked_for => self.questions.push_back(Question::Scripted(write)),
            Write::Export(path, text) if path.exists() => {
                self.questions.push_back(Question::ExportOver(path, text))
            }
            Write::Export(path, text) => self.export(path, &text),
            Write::Save(path) => self.save_to(path, None),
        }
    }

    fn export(&mut self, path: PathBuf, text: &str) {
        match write_atomically(&path, text) {
            Ok(()) => self.tell(&format!("wrote {}", path.display()), Tone::Plain),
            Err(cause) => {
                self.tell(&format!("{} was not written: {cause}", path.display()), Tone::Error)
            }
        }
    }

    /// To the session's own file, or to one that the user names.
    pub(super) fn save(&mut self, sequel: Option<Sequel>) {
        self.input.fresh = 0;
        match self.session.path().cloned() {
            Some(path) => self.save_to(path, sequel),
            None => self.prompt(Purpose::Save(sequel), "Save the session as", "session.ron", ""),
        }
    }

    pub(super) fn save_to(&mut self, path: PathBuf, sequel: Option<Sequel>) {
        match self.session.would_overwrite(&path, &self.spawner.budget()) {
            Ok(Overwrite::Nothing) => self.replace_file(path, sequel),
            Ok(overwrite) => self.questions.push_back(Question::SaveOver(path, overwrite, sequel)),
            Err(error) => self.save_elsewhere(&error.to_string(), sequel),
        }
    }

    fn replace_file(&mut self, path: PathBuf, sequel: Option<Sequel>) {
        let snapshot = self.snapshot();
        match snapshot.save(&path, &self.spawner.budget()) {
            Ok(origin) => {
                (self.session.origin, self.session.draft, self.saved_revision) =
                    (Some(origin), snapshot.draft, self.revision);
                self.tell(&format!("saved {}", path.display()), Tone::Plain);
                self.go_on(sequel);
            }
            Err(error) => self.save_elsewhere(&error.to_string(), sequel),
        }
    }

    fn save_elsewhere(&mut self, why: &str, sequel: Option<Sequel>) {
        self.tell(why, Tone::Error);
        self.prompt(Purpose::Save(sequel), "Not saved. Save the session as", "", "");
    }
}
