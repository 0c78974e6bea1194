//! The one table of key bindings. Dispatch, the footer, the help and docs/keys.md read it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::app::Tab;

/// Where a binding holds. Several scopes are active at once, the nearest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    Everywhere,
    Panes,
    Input,
    /// Any pane in which letters are not typed.
    Browsing,
    Definition,
    Workspace,
    Table,
    Diagram,
    Text,
    Experiment,
    Welcome,
    Trace,
    Explaining,
    Marking,
    Answering,
    /// The palette, the help and the prompts.
    List,
}

impl Scope {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Everywhere | Self::Panes => "Everywhere",
            Self::Input => "In the input pane",
            Self::Browsing => "Outside the input pane",
            Self::Definition => "On the selected language",
            Self::Workspace => "In the workspace",
            Self::Table => "In the table",
            Self::Diagram => "In the diagram",
            Self::Text => "In Words and Facts",
            Self::Experiment => "In an experiment",
            Self::Welcome => "On the first screen",
            Self::Trace => "In a trace",
            Self::Explaining => "With the cursor in the minimisation table",
            Self::Marking => "Practising the minimisation table",
            Self::Answering => "Practising subsets, and in the pumping game",
            Self::List => "In the palette, the help and the prompts",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Escape,
    Quit,
    Suspend,
    Repaint,
    Help,
    Palette,
    Save,
    Open,
    Pane(isize),
    Zoom,
    FocusInput,
    Undo,
    Redo,
    Show(Tab),
    ToggleDiagram,
    HideSink,
    Copy,
    Export,
    /// Down and right.
    Move(isize, isize),
    Page(isize),
    /// To the first or the last.
    Jump(isize),
    Confirm,
    Complete,
    NewLine,
    Clear,
    Trace,
    Minimize,
    RunWord,
    Edit,
    Rename,
    Note,
    Delete,
    Name,
    ToggleFinal,
    GoTo,
    SelectState(isize),
    Step(isize),
    Play,
    Pace(isize),
    Practice,
    Hint,
    Close,
}

pub(super) struct Binding {
    pub scope: Scope,
    pub keys: &'static [(&'static str, Action)],
    /// What the footer says; nothing if empty.
    pub hint: &'static str,
    pub help: &'static str,
}

const fn bind(
    scope: Scope,
    keys: &'static [(&'static str, Action)],
    hint: &'static str,
    help: &'static str,
) -> Binding {
    Binding { scope, keys, hint, help }
}

use Action::*;
use Scope as In;

const UP_DOWN: &[(&str, Action)] = &[("↑", Move(-1, 0)), ("↓", Move(1, 0))];
const ARROWS: &[(&str, Action)] =
    &[("←", Move(0, -1)), ("→", Move(0, 1)), ("↑", Move(-1, 0)), ("↓", Move(1, 0))];
const PAGES: &[(&str, Action)] = &[("PgUp", Page(-1)), ("PgDn", Page(1))];
const ENDS: &[(&str, Action)] = &[("Home", Jump(-1)), ("End", Jump(1))];
const ENTER: &[(&str, Action)] = &[("Enter", Confirm)];

/// Within a scope, the footer drops the later ones first.
pub(super) const BINDINGS: &[Binding] = &[
    bind(In::Everywhere, &[("F1", Help)], "help", "Searchable help."),
    bind(
        In::Everywhere,
        &[("Esc", Escape)],
        "",
        "Cancel running work, else close a popup, else leave the input pane.",
    ),
    bind(In::Everywhere, &[("Ctrl-Q", Quit)], "quit", "Quit; asks first if there is unsaved work."),
    bind(
        In::Everywhere,
        &[("Ctrl-C", Clear)],
        "",
        "Cancel running work, else close a popup, else clear the input, else quit.",
    ),
    bind(In::Everywhere, &[("Ctrl-Z", Suspend)], "", "Suspend to the shell."),
    bind(In::Everywhere, &[("Ctrl-L", Repaint)], "", "Draw the screen afresh."),
    bind(In::Panes, &[("Ctrl-P", Palette)], "operations", "The palette of operations."),
    bind(In::Panes, &[("Tab", Pane(1))], "pane", "The next pane."),
    bind(In::Panes, &[("Shift-Tab", Pane(-1))], "", "The previous pane."),
    bind(In::Panes, &[("Ctrl-S", Save)], "save", "Save the session."),
    bind(In::Panes, &[("Ctrl-O", Open)], "open", "Open a session, a script or an automaton file."),
    bind(
        In::Panes,
        &[("F2", Zoom)],
        "",
        "Give the whole screen to the focused pane, or take it back.",
    ),
    bind(In::Input, ENTER, "run", "Run the statement; add a line while it is unfinished."),
    bind(In::Input, &[("Tab", Complete)], "complete", "Complete a begun name, operation or path."),
    bind(In::Input, UP_DOWN, "history", "Walk the lines, then the history."),
    bind(
        In::Input,
        &[("Ctrl-N", NewLine), ("Alt-Enter", NewLine)],
        "",
        "Add a line to a finished statement.",
    ),
    bind(In::Input, PAGES, "", "Scroll through earlier answers."),
    bind(In::Browsing, &[("i", FocusInput)], "input", "Go to the input pane."),
    bind(
        In::Browsing,
        &[
            ("1", Show(Tab::Table)),
            ("2", Show(Tab::Diagram)),
            ("3", Show(Tab::Words)),
            ("4", Show(Tab::Facts)),
        ],
        "",
        "Table, Diagram, Words, Facts.",
    ),
    bind(
        In::Browsing,
        &[("d", ToggleDiagram)],
        "diagram",
        "Show automata as diagrams, or as tables again; in a trace too.",
    ),
    bind(In::Browsing, &[("s", HideSink)], "", "Hide or show the sink in diagrams."),
    bind(In::Browsing, &[("z", Zoom)], "zoom", "Zoom the focused pane."),
    bind(
        In::Browsing,
        &[("y", Copy)],
        "copy",
        "Copy the view as text, through the terminal's clipboard (OSC 52).",
    ),
    bind(
        In::Browsing,
        &[("u", Undo), ("Ctrl-R", Redo)],
        "undo",
        "Undo and redo a change of the workspace.",
    ),
    bind(In::Browsing, &[("?", Help)], "", "Searchable help."),
    bind(In::Browsing, &[("q", Quit)], "", "Quit."),
    bind(In::Definition, &[("n", Name)], "name it", "Name a result that has no name."),
    bind(In::Definition, &[("m", Minimize)], "minimise", "Step through its minimisation."),
    bind(In::Definition, &[("a", RunWord)], "run word", "Step through a word's run."),
    bind(In::Definition, &[("x", Export)], "export", "Write it to a file."),
    bind(In::Definition, &[("e", Edit)], "edit", "Load its definition into the input pane."),
    bind(
        In::Definition,
        &[("t", Trace)],
        "trace",
        "Step through the operation that defines it, or its next conversion.",
    ),
    bind(In::Definition, &[("r", Rename)], "rename", "Rename it."),
    bind(In::Definition, &[("c", Note)], "", "Write its note."),
    bind(In::Definition, &[("Del", Delete), ("D", Delete)], "delete", "Delete it."),
    bind(
        In::Workspace,
        ARROWS,
        "",
        "Up and down select a language; left and right change the view.",
    ),
    bind(In::Workspace, ENTER, "view", "Go to its view."),
    bind(In::Workspace, PAGES, "", "A page up or down."),
    bind(In::Workspace, ENDS, "", "The first or last."),
    bind(In::Table, ENTER, "change move", "Change the move under the cursor."),
    bind(In::Table, ARROWS, "", "Move the cursor."),
    bind(In::Table, &[("f", ToggleFinal)], "", "Make the state final, or not final."),
    bind(In::Table, &[("g", GoTo)], "", "Go to a state by name, or follow the move."),
    bind(In::Table, PAGES, "", "A page up or down."),
    bind(In::Table, ENDS, "", "The first or last state."),
    bind(In::Diagram, ARROWS, "pan", "Pan."),
    bind(
        In::Diagram,
        &[("[", SelectState(-1)), ("]", SelectState(1))],
        "state",
        "Select the previous or next state, as in the table.",
    ),
    bind(In::Diagram, &[("s", HideSink)], "sink", "Hide or show the sink."),
    bind(In::Diagram, &[("g", GoTo)], "", "Go to a state by name."),
    bind(In::Text, ARROWS, "", "Scroll."),
    bind(In::Text, PAGES, "", "A page up or down."),
    bind(In::Text, ENDS, "", "The top or bottom."),
    bind(In::Experiment, UP_DOWN, "size", "Choose the row for the histogram."),
    bind(
        In::Experiment,
        ENTER,
        "keep worst case",
        "Put the operands of the row's worst case into the workspace.",
    ),
    bind(In::Welcome, UP_DOWN, "choose", "Choose a bundled example."),
    bind(In::Welcome, ENTER, "open", "Open it."),
    bind(In::Trace, &[("←", Step(-1)), ("→", Step(1))], "step", "A step back or forward."),
    bind(In::Trace, &[("n", Name)], "name result", "Put the result into the workspace."),
    bind(In::Trace, PAGES, "round", "A round back or forward."),
    bind(In::Trace, &[("Space", Play)], "play", "Play or pause."),
    bind(In::Trace, ENTER, "explain", "Put a cursor on the minimisation table."),
    bind(
        In::Trace,
        &[("p", Practice)],
        "practise",
        "Make the next moves yourself, in table filling or the subset construction.",
    ),
    bind(In::Trace, &[("x", Export)], "export", "Write the worked solution as Markdown or LaTeX."),
    bind(In::Trace, ENDS, "ends", "The first or last step."),
    bind(In::Trace, &[("-", Pace(-1)), ("+", Pace(1))], "", "Play slower or faster."),
    bind(
        In::Trace,
        &[("Shift-←", Move(0, -1)), ("Shift-→", Move(0, 1)), ("↑", Move(-1, 0)), ("↓", Move(1, 0))],
        "",
        "Scroll.",
    ),
    bind(In::Trace, &[("w", Close)], "close", "Close the trace."),
    bind(
        In::Explaining,
        ARROWS,
        "pair",
        "Choose a pair, and read its shortest distinguishing word.",
    ),
    bind(
        In::Explaining,
        &[("Enter", Confirm), ("Esc", Close)],
        "back to steps",
        "Go back to stepping.",
    ),
    bind(In::Marking, ARROWS, "pair", "Choose a pair."),
    bind(In::Marking, &[("Enter", Confirm), ("Space", Confirm)], "mark", "Mark it."),
    bind(In::Marking, &[("h", Hint)], "hint", "A hint; again for the move itself."),
    bind(
        In::Marking,
        &[("Esc", Close), ("p", Close)],
        "stop",
        "Go back to the trace; p there goes on from the same place.",
    ),
    bind(In::Answering, ENTER, "answer", "Give the answer."),
    bind(In::Answering, &[("Ctrl-G", Hint), ("?", Hint)], "hint", "A hint."),
    bind(In::Answering, UP_DOWN, "cell", "Choose another open cell."),
    bind(In::Answering, &[("Esc", Close)], "stop", "Go back to the trace, or end the game."),
    bind(In::List, ENTER, "take", "Take the entry, or what is typed."),
    bind(In::List, UP_DOWN, "choose", "Choose an entry."),
    bind(In::List, &[("Tab", Complete)], "complete", "Complete a path."),
    bind(In::List, &[("Esc", Escape)], "back", "Go back."),
    bind(In::List, PAGES, "", "A page up or down."),
];

impl Binding {
    /// `Ctrl-N/Alt-Enter`.
    pub(super) fn key_names(&self) -> String {
        self.keys.iter().map(|key| key.0).collect::<Vec<_>>().join("/")
    }

    /// The footer's short form: one key for each action.
    pub(super) fn short_keys(&self) -> String {
        let mut keys = self.keys.to_vec();
        keys.dedup_by_key(|key| key.1);
        match keys.len() {
            4 => "arrows".into(),
            _ => keys.iter().map(|key| key.0.replace("Ctrl-", "^")).collect::<Vec<_>>().join("/"),
        }
    }
}

/// A key's name as the table writes it.
pub(super) fn name(key: KeyEvent) -> String {
    let held = |modifier| key.modifiers.contains(modifier);
    let plain = match key.code {
        // A line feed is what some programs send for Enter.
        KeyCode::Char('j') if held(KeyModifiers::CONTROL) => "Enter",
        KeyCode::Char(c) if held(KeyModifiers::CONTROL) && !held(KeyModifiers::ALT) => {
            return format!("Ctrl-{}", c.to_ascii_uppercase());
        }
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(c) => return c.into(),
        KeyCode::F(number) => return format!("F{number}"),
        KeyCode::Enter if held(KeyModifiers::ALT) => "Alt-Enter",
        KeyCode::Enter => "Enter",
        KeyCode::Esc => "Esc",
        KeyCode::Tab => "Tab",
        KeyCode::BackTab => "Shift-Tab",
        KeyCode::Left if held(KeyModifiers::SHIFT) => "Shift-←",
        KeyCode::Right if held(KeyModifiers::SHIFT) => "Shift-→",
        KeyCode::Left => "←",
        KeyCode::Right => "→",
        KeyCode::Up => "↑",
        KeyCode::Down => "↓",
        KeyCode::PageUp => "PgUp",
        KeyCode::PageDown => "PgDn",
        KeyCode::Home => "Home",
        KeyCode::End => "End",
        KeyCode::Delete => "Del",
        _ => "",
    };
    plain.into()
}

pub(super) fn in_scope(scope: Scope) -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().filter(move |binding| binding.scope == scope)
}

/// The action of the nearest scope that binds the key.
pub(super) fn action(scopes: &[Scope], name: &str) -> Option<Action> {
    let mut keys =
        scopes.iter().flat_map(|&scope| in_scope(scope)).flat_map(|binding| binding.keys);
    keys.find(|key| key.0 == name).map(|key| key.1)
}
