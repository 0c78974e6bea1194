//! The top and bottom lines.

use ratatui::layout::Rect;

use super::painter::{Painter, indent, split_columns};
use crate::explain::{Frame, View};
use crate::tui::app::{App, Pane};
use crate::tui::keys::{self, Action, Binding, Scope};

pub(super) fn header(app: &App, step: Option<&Frame>, painter: &mut Painter, area: Rect) {
    let theme = painter.theme;
    let declared = app.session.workspace.alphabet.as_ref();
    let panels = step
        .filter(|_| app.view.follows_trace)
        .into_iter()
        .flat_map(|step| step.work.iter().chain(&step.inputs));
    let mut traced = panels.filter_map(|panel| {
        if let View::Automaton(scene) = &panel.view {
            Some(scene.automaton().alphabet())
        } else {
            None
        }
    });
    let own = traced.next().or(app.subject().map(|subject| subject.1.alphabet()));
    let alphabet = match (own, declared) {
        (Some(own), Some(declared)) if own != declared => {
            format!("alphabet {own}, declared {declared} ")
        }
        (Some(alphabet), _) | (None, Some(alphabet)) => format!("alphabet {alphabet} "),
        (None, None) => "alphabet auto ".into(),
    };
    let [left, right] = split_columns(
        area,
        usize::from(area.width)
            .saturating_sub(painter.width(&alphabet) + 1)
            .max(usize::from(area.width) / 4),
    );
    painter.text_at_right(right, &alphabet, theme.plain);
    let file = app
        .session
        .path()
        .and_then(|path| path.file_name())
        .map_or("".into(), |name| name.to_string_lossy());
    let rest = painter.text(left, " nerode  ", theme.accent.patch(theme.strong));
    painter.text(
        rest,
        format!("{file}{}", if app.is_unsaved() { " *" } else { "" }).trim_start(),
        theme.plain,
    );
}

/// Lower comes first, and stays when room is short.
fn rank(binding: &Binding, place: usize) -> usize {
    match binding.keys[0].1 {
        Action::Help => 0,
        _ if binding.scope == Scope::Trace && place < 5 => 1,
        Action::Palette | Action::Pane(_) => 4,
        Action::ToggleDiagram => 5,
        _ => place + 1,
    }
}

/// The keys that work right now: as many as fit.
fn hints(app: &App, painter: &Painter, room: usize) -> Vec<(String, &'static str)> {
    if let Some(question) = app.questions.front() {
        return question.answers().iter().map(|&(key, meaning)| (key.into(), meaning)).collect();
    }
    let scopes = app.scopes();
    let is_offered = |binding: &&Binding| {
        let (key, action) = binding.keys[0];
        !binding.hint.is_empty()
            && app.offers(action)
            && (keys::action(&scopes, key) == Some(action)
                || binding.scope == Scope::Panes && app.focus == Pane::Input)
    };
    let bindings: Vec<&Binding> =
        scopes.iter().flat_map(|&scope| keys::in_scope(scope)).filter(is_offered).collect();
    let mut order: Vec<usize> = (0..bindings.len()).collect();
    order.sort_by_key(|&at| rank(bindings[at], at));
    let mut left = room;
    order.retain(|&at| {
        let cells = painter.width(&bindings[at].short_keys()) + bindings[at].hint.len() + 3;
        left.checked_sub(cells).map(|rest| left = rest).is_some()
    });
    order.sort_unstable();
    order.into_iter().map(|at| (bindings[at].short_keys(), bindings[at].hint)).collect()
}

pub(super) fn footer(app: &App, painter: &mut Painter, area: Rect) {
    let (theme, mut rest) = (painter.theme, indent(area, 1));
    if let Some(progress) = app.running.as_ref().and_then(|running| running.job.progress()) {
        painter.text(rest, &format!("working, {progress}"), theme.current);
        return;
    }
    for (key, meaning) in hints(app, painter, usize::from(area.width) + 1) {
        rest = painter.text(rest, &key, theme.accent.patch(theme.strong));
        rest = indent(painter.text(indent(rest, 1), meaning, theme.plain), 2);
    }
}
