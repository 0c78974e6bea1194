//! What the palette offers at each stage: groups, entries, operands and statements.

use crate::budget::Budget;
use crate::language::Method;
use crate::session::examples::{self, Example};
use crate::text::quote;
use crate::text::quote_pattern;
use crate::tui::command::{Command, PickedCall};
use crate::tui::completion;
use crate::tui::search::score;
use crate::workspace::operations::Kind;
use crate::workspace::reference::Entry;
use crate::workspace::{Formula, Value, Workspace};

const OFFERED_NAMES: usize = 500;

/// A part of all that the palette knows, short enough to scan.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    /// The `count` entries from `first` on, which share a heading of the reference.
    Heading {
        title: &'static str,
        first: usize,
        count: usize,
    },
    Examples,
    Functions,
}

impl Group {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Heading { title, .. } => title,
            Self::Examples => "Examples",
            Self::Functions => crate::workspace::reference::OWN_FUNCTIONS,
        }
    }
}

/// What taking a choice does.
pub(super) enum Pick {
    /// Lists this group.
    Group(Group),
    /// Takes up this entry of the reference.
    Entry(usize),
    /// Its text is the next operand.
    Operand,
    /// Its text, in quotes, is.
    Path,
    /// Lists the folder that its text names.
    Descend,
    /// Begins a call of the function that its text names.
    Apply,
    Run(Command),
    Edit(Command),
}

pub(super) struct Choice {
    pub text: String,
    pub remark: String,
    pub pick: Pick,
}

fn choice(text: impl Into<String>, remark: &str) -> Choice {
    Choice { text: text.into(), remark: remark.into(), pick: Pick::Operand }
}

fn statement(command: Command, workspace: &Workspace) -> String {
    command.text(workspace, &Budget::default())
}

/// One row for each group, with the names in it.
pub(super) fn groups(entries: &[Entry], workspace: &Workspace) -> Vec<Choice> {
    let row = |group: Group, names: Vec<&str>| Choice {
        pick: Pick::Group(group),
        ..choice(group.title(), &names.join(", "))
    };
    let mut first = 0;
    let headings = entries.chunk_by(|one, next| one.group == next.group).map(|run| {
        let group = Group::Heading { title: run[0].group, first, count: run.len() };
        first += run.len();
        row(group, run.iter().map(|entry| entry.name).collect())
    });
    let examples = examples::ALL.iter().map(|example| example.name).collect();
    let own: Vec<&str> = workspace.functions().map(|(name, _)| name).take(OFFERED_NAMES).collect();
    let own = (!own.is_empty()).then(|| row(Group::Functions, own));
    own.into_iter().chain(headings).chain([row(Group::Examples, examples)]).collect()
}

fn functions(workspace: &Workspace) -> impl Iterator<Item = Choice> {
    let offer = |(name, _)| Choice {
        pick: Pick::Apply,
        ..choice(name, &workspace.meaning_of(name).replace('\n', " "))
    };
    workspace.functions().take(OFFERED_NAMES).map(offer)
}

fn entry_choice(at: usize, entry: &Entry) -> Choice {
    Choice { pick: Pick::Entry(at), ..choice(entry.name, entry.meaning) }
}

fn example_choice(example: &Example, workspace: &Workspace) -> Choice {
    let statement = statement(Command::Example(example.name), workspace);
    Choice { pick: Pick::Run(Command::Example(example.name)), ..choice(statement, example.subject) }
}

pub(super) fn members(group: Group, entries: &[Entry], workspace: &Workspace) -> Vec<Choice> {
    match group {
        Group::Heading { first, count, .. } => {
            (first..first + count).map(|at| entry_choice(at, &entries[at])).collect()
        }
        Group::Functions => functions(workspace).collect(),
        Group::Examples => {
            examples::ALL.iter().map(|example| example_choice(example, workspace)).collect()
        }
    }
}

/// The entries and examples of any group that fit `query`, the best first.
pub(super) fn matches(query: &str, entries: &[Entry], workspace: &Workspace) -> Vec<Choice> {
    let entries = entries.iter().enumerate().filter_map(|(at, entry)| {
        let about = format!("{} {}", entry.meaning, entry.group);
        Some((score(query, entry.name, entry.synonyms, &about)?, entry_choice(at, entry)))
    });
    let examples = examples::ALL.iter().filter_map(|example| {
        let choice = example_choice(example, workspace);
        Some((score(query, &choice.text, "", example.subject)? / 2, choice))
    });
    let own = functions(workspace).filter_map(|own| Some((score(query, &own.text, "", "")?, own)));
    let mut found: Vec<(i64, Choice)> = own.chain(entries).chain(examples).collect();
    found.sort_by_key(|found| -found.0);
    found.into_iter().map(|found| found.1).collect()
}

pub(super) fn operands(
    kind: Kind,
    typed: &str,
    workspace: &Workspace,
    selected: Option<&str>,
) -> Vec<Choice> {
    let fitting = workspace.iter().filter_map(|(name, definition)| {
        let remark = match (&definition.value.as_ref().ok()?.value, kind) {
            (Value::Language(language), Kind::Language) => {
                format!("{} over {}", language.form_name(), language.alphabet())
            }
            (Value::Open(language), Kind::Language) => {
                format!("open description over {}", language.alphabet())
            }
            (Value::Map(map), Kind::Map) => map.to_string(),
            (Value::Transducer(map), Kind::Map) => map.text.to_string(),
            (Value::Function(function), Kind::Function) => function.signature(name),
            (Value::Substitution(map), Kind::Map) => map.to_string(),
            _ => return None,
        };
        name.starts_with(typed).then(|| choice(name, &remark))
    });
    let mut choices: Vec<Choice> = fitting.take(OFFERED_NAMES).collect();
    choices.sort_by_key(|choice| (choice.text != typed, Some(&*choice.text) != selected));
    let formula = Formula::parse(typed, workspace.alphabet.clone(), &Budget::default());
    let is_expression = !typed.starts_with(|c: char| c.is_ascii_digit())
        && formula.expr().is_ok()
        && formula.required().iter().all(|name| workspace.get(name).is_some());
    match kind {
        Kind::Word | Kind::Text => choices.push(choice(quote(typed.trim_matches('"')), "")),
        Kind::Path | Kind::Folder => {
            choices.extend(
                (kind == Kind::Folder && typed.ends_with('/'))
                    .then(|| Choice { pick: Pick::Path, ..choice(typed, "this folder") }),
            );
            choices.extend(completion::paths(typed).into_iter().map(|path| {
                let pick = if path.ends_with('/') { Pick::Descend } else { Pick::Path };
                Choice { pick, ..choice(path, "") }
            }));
        }
        _ if typed.is_empty() || workspace.get(typed).is_some() => {}
        Kind::Language if !is_expression && !typed.starts_with(['/', '{']) => {
            let textbook = format!("/{typed}/");
            let parses = |source: &str| {
                Formula::parse(source, workspace.alphabet.clone(), &Budget::default())
                    .expr()
                    .is_ok()
            };
            let mut readings = [
                choice(&textbook, "a regular expression"),
                choice(format!("posix({})", quote_pattern(typed)), "a programmer's pattern"),
            ];
            if !parses(&textbook) {
                readings.reverse();
            }
            choices.extend(readings);
        }
        Kind::Map if !is_expression => choices.push(choice(format!("map {{{typed}}}"), "")),
        _ => choices.push(choice(typed, "as typed")),
    }
    choices
}

pub(super) fn statements(call: &PickedCall, workspace: &Workspace) -> Vec<Choice> {
    let operation = call.operation;
    let offer = |command: &dyn Fn() -> Command, pick: fn(Command) -> Pick, remark: &str| Choice {
        pick: pick(command()),
        ..choice(statement(command(), workspace), remark)
    };
    let plain = || Command::Call(call.clone());
    let mut choices = vec![offer(
        &plain,
        Pick::Run,
        if operation.gives_language { "keep the result" } else { "answer" },
    )];
    if operation.has_trace() {
        choices.push(offer(&|| Command::TraceCall(call.clone(), None), Pick::Run, "step by step"));
        for &method in operation.methods.iter().skip(1).filter(|&&method| method != Method::General)
        {
            choices.push(offer(&|| Command::TraceCall(call.clone(), Some(method)), Pick::Run, ""));
        }
    }
    choices.push(offer(&plain, Pick::Edit, "edit it first"));
    choices
}
