//! The palette: find an operation, pick its operands, and choose one of the statements it writes.

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

use super::completion;
use super::editor::Editor;
use crate::budget::Budget;
use crate::language::Method;
use crate::session::examples;
use crate::text::quote;
use crate::workspace::operations::{Kind, Operation, Parameter};
use crate::workspace::reference::{self, Entry, LITERALS};
use crate::workspace::{Formula, Value, Workspace};

const OFFERED_NAMES: usize = 500;

pub(super) struct Choice {
    pub text: String,
    pub remark: String,
    /// The reference entry that it stands for.
    entry: Option<usize>,
}

fn choice(text: impl Into<String>, remark: &str) -> Choice {
    Choice { text: text.into(), remark: remark.into(), entry: None }
}

pub(super) enum Picked {
    Nothing,
    Run(String),
    /// For the input pane.
    Draft(String),
}

const AS_DRAFT: &str = "edit it first";

pub(super) struct Palette {
    entries: Vec<Entry>,
    pub query: Editor,
    pub cursor: usize,
    /// The chosen entry, which is an operation, and its operands so far.
    call: Option<(usize, Vec<String>)>,
}

impl Default for Palette {
    fn default() -> Self {
        Self { entries: reference::entries(), query: Editor::default(), cursor: 0, call: None }
    }
}

/// Every word of the query must fit the name loosely, or stand in the rest.
fn score(query: &str, name: &str, rest: &str) -> Option<i64> {
    let (matcher, rest) = (SkimMatcherV2::default().ignore_case(), rest.to_lowercase());
    let query = query.to_lowercase().replace("ise", "ize");
    let word_score = |word: &str| match matcher.fuzzy_match(name, word) {
        _ if name == word => Some(10_000),
        _ if name.starts_with(word) => Some(2_000),
        _ if name.contains(word) => Some(1_000),
        _ if rest.contains(word) => Some(500),
        loose => loose,
    };
    query.split_whitespace().map(word_score).sum()
}

impl Palette {
    fn operation(&self) -> Option<(&'static Operation, &[String])> {
        let (entry, operands) = self.call.as_ref()?;
        Some((self.entries[*entry].operation?, operands))
    }

    fn parameter(&self) -> Option<&'static Parameter> {
        let (operation, operands) = self.operation()?;
        operation.parameters.get(operands.len()).filter(|parameter| parameter.is_required)
    }

    pub(super) fn is_on_path(&self) -> bool {
        self.parameter()
            .is_some_and(|parameter| matches!(parameter.kind, Kind::Path | Kind::Folder))
    }

    /// What is asked for now.
    pub(super) fn request(&self) -> String {
        let Some((operation, operands)) = self.operation() else { return "Type to search".into() };
        let Some(parameter) = self.parameter() else { return "Choose what to run".into() };
        let wanted = match parameter.kind {
            Kind::Language => "pick a language, or type one",
            Kind::Map => "pick a map, or type 0 -> ab, 1 -> a",
            Kind::Word => "type a word; nothing is ε",
            Kind::Number => "type a number",
            Kind::Path => "pick a file",
            Kind::Folder => "pick a folder",
            _ => "type it",
        };
        let rest = operation.parameters[operands.len()..].iter().filter(|rest| rest.is_required);
        let all: Vec<&str> =
            operands.iter().map(|operand| &**operand).chain(rest.map(|rest| rest.name)).collect();
        format!("For {} in {}({}), {wanted}", parameter.name, operation.name, all.join(", "))
    }

    /// The entry whose meaning and example are shown.
    pub(super) fn explained(&self, choices: &[Choice]) -> Option<&Entry> {
        let entry =
            self.call.as_ref().map(|call| call.0).or_else(|| choices.get(self.cursor)?.entry);
        entry.map(|entry| &self.entries[entry])
    }

    pub(super) fn choices(&self, workspace: &Workspace, selected: Option<&str>) -> Vec<Choice> {
        let typed = self.query.text();
        match (self.operation(), self.parameter()) {
            (None, _) => self.matches(&typed),
            (_, Some(parameter)) => operands(parameter.kind, typed.trim(), workspace, selected),
            (Some((operation, operands)), None) => statements(operation, operands, workspace),
        }
    }

    fn matches(&self, query: &str) -> Vec<Choice> {
        let entries = self.entries.iter().enumerate().map(|(at, entry)| {
            (
                score(query, entry.name, &format!("{} {}", entry.meaning, entry.group)),
                Choice { entry: Some(at), ..choice(entry.name, entry.meaning) },
            )
        });
        let examples = examples::ALL.iter().map(|example| {
            let statement = format!("example {}", example.name);
            (
                score(query, &statement, example.subject).map(|score| score / 2),
                choice(statement, example.subject),
            )
        });
        let mut found: Vec<(i64, Choice)> =
            entries.chain(examples).filter_map(|(score, choice)| Some((score?, choice))).collect();
        found.sort_by_key(|found| -found.0);
        found.into_iter().map(|found| found.1).collect()
    }

    fn restart(&mut self) {
        (self.query, self.cursor) = (Editor::default(), 0);
    }

    /// Takes back the last choice; false if there is none.
    pub(super) fn back(&mut self) -> bool {
        self.restart();
        match &mut self.call {
            Some((_, operands)) if !operands.is_empty() => operands.pop().is_some(),
            call => call.take().is_some(),
        }
    }

    pub(super) fn pick(&mut self, workspace: &Workspace, selected: Option<&str>) -> Picked {
        let Some(Choice { text, remark, entry }) =
            self.choices(workspace, selected).into_iter().nth(self.cursor)
        else {
            return Picked::Nothing;
        };
        let kind = self.parameter().map(|parameter| parameter.kind);
        self.restart();
        match (&mut self.call, kind, entry.map(|at| (at, &self.entries[at]))) {
            (_, Some(Kind::Path | Kind::Folder), _) if text.ends_with('/') && remark.is_empty() => {
                self.query = Editor::new(&text)
            }
            (Some((_, operands)), Some(kind), _) => operands
                .push(if matches!(kind, Kind::Path | Kind::Folder) { quote(&text) } else { text }),
            (None, _, Some((at, entry)))
                if entry.operation.is_some() && !entry.example.starts_with("experiment") =>
            {
                self.call = Some((at, Vec::new()))
            }
            (None, _, Some((_, entry))) => {
                let stands_alone = entry.operation.is_some()
                    || entry.group == LITERALS
                    || ["game", "practice"].contains(&entry.name);
                return Picked::Draft(if stands_alone {
                    entry.example.into()
                } else {
                    format!("{} ", entry.name)
                });
            }
            _ => {
                self.call = None;
                return if remark == AS_DRAFT { Picked::Draft(text) } else { Picked::Run(text) };
            }
        }
        Picked::Nothing
    }
}

fn operands(kind: Kind, typed: &str, workspace: &Workspace, selected: Option<&str>) -> Vec<Choice> {
    let fitting = workspace.iter().filter_map(|(name, definition)| {
        let remark = match (&definition.value.as_ref().ok()?.value, kind) {
            (Value::Language(language), Kind::Language) => {
                format!("{} over {}", language.form_name(), language.alphabet())
            }
            (Value::Map(map), Kind::Map) => map.to_string(),
            _ => return None,
        };
        name.starts_with(typed).then(|| choice(name, &remark))
    });
    let mut choices: Vec<Choice> = fitting.take(OFFERED_NAMES).collect();
    choices.sort_by_key(|choice| (choice.text != typed, Some(&*choice.text) != selected));
    let formula = Formula::parse(typed, workspace.alphabet.clone(), &Budget::default());
    let is_expression = !typed.starts_with(|c: char| c.is_ascii_digit())
        && formula.expr().is_ok()
        && formula.uses().iter().all(|name| workspace.get(name).is_some());
    match kind {
        Kind::Word | Kind::Text => choices.push(choice(quote(typed.trim_matches('"')), "")),
        Kind::Path | Kind::Folder => {
            choices.extend(
                (kind == Kind::Folder && typed.ends_with('/'))
                    .then(|| choice(typed, "this folder")),
            );
            choices.extend(completion::paths(typed).into_iter().map(|path| choice(path, "")));
        }
        _ if typed.is_empty() || workspace.get(typed).is_some() => {}
        Kind::Language if !is_expression && !typed.starts_with(['/', '{']) => {
            choices.push(choice(format!("/{typed}/"), "a regular expression"))
        }
        Kind::Map if !is_expression => choices.push(choice(format!("map {{{typed}}}"), "")),
        _ => choices.push(choice(typed, "as typed")),
    }
    choices
}

fn statements(operation: &Operation, operands: &[String], workspace: &Workspace) -> Vec<Choice> {
    let call = |options: &str| format!("{}({}{options})", operation.name, operands.join(", "));
    let plain = match operation.gives_language {
        true => format!("{} = {}", workspace.fresh_name("R"), call("")),
        false => call(""),
    };
    let mut choices =
        vec![choice(&plain, if operation.gives_language { "keep the result" } else { "answer" })];
    if operation.has_trace() {
        choices.push(choice(format!("trace {}", call("")), "step by step"));
        let others = operation.methods.iter().skip(1).filter(|&&method| method != Method::General);
        choices.extend(
            others.map(|method| {
                choice(format!("trace {}", call(&format!(", method = {method}"))), "")
            }),
        );
    }
    choices.push(choice(plain, AS_DRAFT));
    choices
}
