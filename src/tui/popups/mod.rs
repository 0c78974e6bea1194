//! What lies over the panes: the help, prompts and questions.

mod editing;
mod help;
mod prompt;
mod question;

use ratatui::layout::Rect;
use std::ops::ControlFlow;

pub(crate) use editing::{EditRequest, Wanted};
pub(crate) use help::Help;
pub(crate) use prompt::Prompt;
pub(crate) use question::{Question, Questions};

use super::keys::Action;
use super::message::Message;
use super::widgets::editor::Editor;
use super::widgets::painter::{Look, Painter};

/// A popup with a text field. It takes every key but those that work everywhere.
pub(crate) enum Popup {
    Help(Box<Help>),
    Prompt(Box<Prompt>),
}

impl Popup {
    /// Whether the footer should offer `action`.
    pub(crate) fn offers(&self, action: Action) -> bool {
        match (self, action) {
            (Self::Help(_), Action::Confirm | Action::Complete) => false,
            (Self::Prompt(prompt), Action::Complete | Action::Move(..)) => prompt.is_on_path(),
            _ => true,
        }
    }

    /// `edit` says whether it changed the text.
    pub(crate) fn edit(&mut self, edit: impl FnOnce(&mut Editor) -> bool) {
        match self {
            Self::Help(help) => help.edit(edit),
            Self::Prompt(prompt) => prompt.edit_text(edit),
        }
    }

    pub(crate) fn prepare(&mut self, look: &Look, body: Rect) {
        match self {
            Self::Help(help) => help.prepare(look, body),
            Self::Prompt(prompt) => prompt.prepare(look, body),
        }
    }

    pub(crate) fn draw(&self, painter: &mut Painter) {
        match self {
            Self::Help(help) => help.draw(painter),
            Self::Prompt(prompt) => prompt.draw(painter),
        }
    }

    /// Returns the popup too, unless it has closed.
    pub(crate) fn act(self, action: Action) -> (Option<Self>, Option<Message>) {
        match (self, action) {
            (_, Action::Escape | Action::Clear) => (None, None),
            (Self::Help(mut help), _) => {
                help.act(action);
                (Some(Self::Help(help)), None)
            }
            (Self::Prompt(prompt), _) => match prompt.act(action) {
                ControlFlow::Continue(prompt) => (Some(Self::Prompt(prompt)), None),
                ControlFlow::Break(message) => (None, Some(message)),
            },
        }
    }
}
