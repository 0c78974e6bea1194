//! The explorer's whole state, and how events reach it.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyCode};
use rustc_hash::FxHashMap;

use super::draw::Memory;
use super::editor::Editor;
use super::input::{Entry, InputPane, Tone};
use super::inspector::Inspector;
use super::jobs::{Job, NOTICEABLE, Spawner};
use super::palette::Palette;
use super::update::{Prompt, Question};
use super::work::{Basis, Report, Request};
use crate::automata::Automaton;
use crate::lab::experiment::Experiment;
use crate::lab::practice::Practice;
use crate::language::Language;
use crate::session::Session;
use crate::session::recovery::{Keeper, Slot};
use crate::workspace::{Activity, Definition, Formula, Stepping, Undo, Value, Workspace};

/// Keys wait for a job this young, so that they meet the screen that it leads to. Esc waits less.
const ESCAPE_WAIT: Duration = Duration::from_millis(50);
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

pub(super) struct Settings {
    pub ascii: bool,
    pub colour: bool,
    pub budget_factor: u32,
    pub recovery_folder: Option<PathBuf>,
}

pub(super) enum Event {
    Input(event::Event),
    JobEnded,
    Warning(String),
    Suspended,
    /// The terminal is gone, or this signal asks the process to end.
    Ended(Option<i32>),
}

/// What only the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Effect {
    Quit(Option<i32>),
    Suspend,
    Copy(String),
    Repaint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pane {
    Workspace,
    Palette,
    View,
    Trace,
    Input,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tab {
    #[default]
    Table,
    Diagram,
    Words,
    Facts,
}

impl Tab {
    pub(super) const ALL: [Self; 4] = [Self::Table, Self::Diagram, Self::Words, Self::Facts];
}

#[derive(Default)]
pub(super) struct ViewPane {
    pub tab: Tab,
    /// The state and column, shared by the table and the diagram; or an experiment's or example's row.
    pub cursor: (usize, usize),
    pub hides_sink: bool,
    /// A result with no name, shown in place of the selected language.
    pub unnamed: Option<(Language, Formula)>,
    /// Whether it shows the trace's operands in place of either.
    pub follows_trace: bool,
}

pub(super) struct TracePane {
    pub activity: Activity,
    pub basis: Basis,
    /// When the next step is played.
    pub playing: Option<Instant>,
    /// What is typed in an exercise or a game.
    pub answer: Editor,
    /// An exercise that was left for the trace, with the step at which it was.
    pub paused: Option<(usize, Practice)>,
}

impl TracePane {
    pub(super) fn stepping(&self) -> Option<&Stepping> {
        if let Activity::Trace(_, stepping) = &self.activity { Some(stepping) } else { None }
    }

    pub(super) fn practice(&self) -> Option<&Practice> {
        self.stepping()?.practice.as_ref()
    }

    pub(super) fn is_explaining(&self) -> bool {
        self.stepping().is_some_and(|stepping| stepping.cursor.is_some())
    }

    /// Whether keys go into [`Self::answer`].
    pub(super) fn is_typed(&self) -> bool {
        self.stepping().is_none() || self.practice().is_some_and(Practice::is_typed)
    }
}

pub(super) enum Popup {
    /// With the search text.
    Help(Editor),
    Prompt(Prompt),
}

pub(super) struct Running {
    pub job: Job<Report>,
    /// What was typed, which comes back if the job is cancelled, and what was typed behind it.
    pub typed: VecDeque<String>,
}

pub(super) struct App {
    pub settings: Settings,
    pub session: Session,
    pub undo: Undo<(Workspace, u64)>,
    /// Names the state of the work; equal to `saved_revision` if nothing is unsaved.
    pub revision: u64,
    pub saved_revision: u64,
    latest_revision: u64,
    pub focus: Pane,
    /// Where the focus goes when the palette closes.
    pub focus_before_palette: Pane,
    pub is_zoomed: bool,
    pub view: ViewPane,
    pub trace: Option<TracePane>,
    /// The pause between two played steps.
    pub pace: Duration,
    pub input: InputPane,
    pub palette: Palette,
    pub popup: Option<Popup>,
    pub questions: VecDeque<Question>,
    /// For each name, the file that it was loaded from or last written to.
    pub files: FxHashMap<String, String>,
    pub inspector: Inspector,
    pub running: Option<Running>,
    /// A warning that is to follow the running work's answer.
    pub after_work: Option<String>,
    pub spawner: Spawner,
    pub memory: Memory,
    pub effects: Vec<Effect>,
    pub keeper: Option<Keeper>,
    /// The revision, saved revision and number of draft lines that the keeper last heard of.
    kept: Option<(u64, u64, usize)>,
    waiting: VecDeque<event::Event>,
}

impl App {
    pub(super) fn new(settings: Settings, events: Sender<Event>) -> Self {
        let warnings = events.clone();
        let warn = move |warning| _ = warnings.send(Event::Warning(warning));
        Self {
            keeper: settings.recovery_folder.clone().map(|folder| Keeper::new(folder, warn)),
            spawner: Spawner { events, budget_factor: settings.budget_factor },
            settings,
            session: Session::default(),
            undo: Undo::default(),
            revision: 0,
            saved_revision: 0,
            latest_revision: 0,
            focus: Pane::Input,
            focus_before_palette: Pane::Input,
            is_zoomed: false,
            view: ViewPane::default(),
            trace: None,
            pace: Duration::from_millis(1200),
            input: InputPane::default(),
            palette: Palette::default(),
            popup: None,
            questions: VecDeque::new(),
            files: Default::default(),
            inspector: Inspector::default(),
            running: None,
            after_work: None,
            memory: Memory::default(),
            effects: Vec::new(),
            kept: None,
            waiting: VecDeque::new(),
        }
    }

    /// Opens `file`, and offers any work that an earlier run left unsaved.
    pub(super) fn start(&mut self, file: Option<&Path>) {
        if let Some(file) = file {
            self.begin(Request::File(file.into()));
        }
        let orphan = self.settings.recovery_folder.as_deref().and_then(Slot::orphan);
        self.questions.extend(orphan.map(Question::Recover));
    }

    /// Leaves any unsaved work in the recovery file, as it stands.
    pub(super) fn finish(&mut self) {
        self.kept = None;
        self.keep_unsaved();
        self.keeper = None;
    }

    pub(super) fn take_effects(&mut self) -> Vec<Effect> {
        std::mem::take(&mut self.effects)
    }

    pub(super) fn receive(&mut self, event: Event) {
        match event {
            Event::Input(input) => self.waiting.push_back(input),
            Event::JobEnded => {
                self.inspector.collect();
                self.collect();
            }
            Event::Warning(warning) => self.tell(&warning, Tone::Warning),
            Event::Suspended => self.effects.push(Effect::Suspend),
            Event::Ended(signal) => self.effects.push(Effect::Quit(signal)),
        }
    }

    /// Until when the waiting keys are held back.
    fn held_until(&self) -> Option<Instant> {
        let has_escape = self
            .waiting
            .iter()
            .take(64)
            .any(|input| matches!(input, event::Event::Key(key) if key.code == KeyCode::Esc));
        let started = self.running.as_ref().filter(|_| !self.waiting.is_empty())?.job.started;
        Some(started + if has_escape { ESCAPE_WAIT } else { NOTICEABLE })
    }

    /// Handles the input that is due, and plays the next step if that is.
    pub(super) fn tick(&mut self, now: Instant) {
        while self.held_until().is_none_or(|until| until <= now)
            && !self.effects.iter().any(|effect| matches!(effect, Effect::Quit(_)))
            && let Some(input) = self.waiting.pop_front()
        {
            self.sync_subject();
            self.handle(input);
        }
        self.play_on(now);
        self.sync_subject();
        self.keep_unsaved();
    }

    /// When something next happens with no event; `None` while the app is idle.
    pub(super) fn deadline(&self) -> Option<Instant> {
        let is_working = self.running.is_some() || self.inspector.awaited().is_some();
        let progress = is_working.then(|| Instant::now() + PROGRESS_EVERY);
        [progress, self.held_until(), self.trace.as_ref().and_then(|trace| trace.playing)]
            .into_iter()
            .flatten()
            .min()
    }

    #[cfg(test)]
    pub(super) fn is_busy(&self) -> bool {
        self.running.is_some() || self.inspector.is_busy()
    }

    fn sync_subject(&mut self) {
        let subject = self.subject().map(|subject| subject.1.clone());
        self.inspector.turn_to(subject.as_ref());
    }

    /// Starts on what the last frame found missing.
    pub(super) fn inspect(&mut self) {
        let listed =
            self.memory.listed.clone().filter_map(|at| self.session.workspace.at(at)?.1.language());
        self.inspector.work_on(self.memory.need, listed, &self.spawner);
    }

    pub(super) fn tell(&mut self, text: &str, tone: Tone) {
        self.input.log([Entry::new("", text, tone)]);
    }

    /// Marks the work as changed.
    pub(super) fn touch(&mut self) {
        self.latest_revision += 1;
        self.revision = self.latest_revision;
    }

    /// A statement of several lines is work too, even before it is run.
    pub(super) fn is_unsaved(&self) -> bool {
        self.revision != self.saved_revision
            || (self.input.editor.lines().len() > 1
                && self.input.editor.text() != self.session.draft)
    }

    /// The session with the open activity and the input as they are now.
    pub(super) fn snapshot(&self) -> Session {
        let bookmark = self.trace.as_ref().map(|trace| trace.activity.bookmark());
        Session { bookmark, draft: self.input.editor.text(), ..self.session.clone() }
    }

    fn keep_unsaved(&mut self) {
        let state = Some((self.revision, self.saved_revision, self.input.editor.lines().len()));
        if let Some(keeper) = self.keeper.as_ref().filter(|_| self.kept != state) {
            keeper.keep(self.is_unsaved().then(|| self.snapshot()));
            self.kept = state;
        }
    }

    /// The selected definition, unless an unnamed result is shown in its place.
    pub(super) fn selected(&self) -> Option<(&str, &Definition)> {
        let name = self.session.selected.as_deref().filter(|_| self.view.unnamed.is_none())?;
        Some((name, self.session.workspace.get(name)?))
    }

    /// The language in view, and an expression for it.
    pub(super) fn subject(&self) -> Option<(&str, &Language)> {
        let unnamed =
            self.view.unnamed.as_ref().map(|(language, formula)| (formula.source(), language));
        unnamed.or_else(|| {
            self.selected().and_then(|(name, definition)| Some((name, definition.language()?)))
        })
    }

    pub(super) fn automaton(&self) -> Option<&Automaton> {
        self.inspector.details.automaton.as_ref()?.as_ref().ok()
    }

    pub(super) fn experiment(&self) -> Option<&Experiment> {
        if let Value::Experiment(experiment) = &self.selected()?.1.value.as_ref().ok()?.value {
            Some(experiment)
        } else {
            None
        }
    }

    /// Whether there is nothing yet to look at.
    pub(super) fn is_blank(&self) -> bool {
        self.session.workspace.len() == 0 && self.trace.is_none() && self.view.unnamed.is_none()
    }
}
