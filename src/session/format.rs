//! The RON text of a session. These types are the format: docs/sessions.md describes them, and a
//! file that any release wrote must go on reading.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::Session;
use super::file::SessionFault;
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::lab::experiment::{Experiment, Row};
use crate::lab::practice::Progress;
use crate::syntax::{is_name, parse_alphabet, write};
use crate::text::composed;
use crate::workspace::{Bookmark, Definition, EmbeddedFile, Formula, Position, Value, Workspace};

pub(super) const VERSION: u32 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// What every version starts with.
#[derive(Deserialize)]
#[serde(rename = "Session")]
struct Header {
    version: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
struct Saved<'a> {
    version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    about: String,
    #[serde(default, skip_serializing_if = "is_default")]
    alphabet: Option<String>,
    #[serde(default)]
    definitions: Vec<SavedDefinition>,
    #[serde(default, skip_serializing_if = "is_default")]
    selected: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    trace: Option<SavedTrace>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    game: Option<SavedGame>,
    #[serde(default, skip_serializing_if = "is_default")]
    history: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    draft: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    files: Vec<SavedFile<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedDefinition {
    name: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier: Vec<SavedFormula>,
    is: String,
    #[serde(default, skip_serializing_if = "is_default")]
    alphabet: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    files: Vec<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    note: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    result: Option<SavedExperiment>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedFormula {
    is: String,
    #[serde(default, skip_serializing_if = "is_default")]
    alphabet: Option<String>,
    /// Places in the session's files, for those that are not the first with their path.
    #[serde(default, skip_serializing_if = "is_default")]
    files: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedTrace {
    of: SavedFormula,
    /// Counts from 1, as on the screen.
    #[serde(default)]
    step: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    practice: Option<SavedPractice>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedPractice {
    given: usize,
    moves: Vec<(usize, usize)>,
    mistakes: usize,
    hints: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedGame {
    of: SavedFormula,
    #[serde(default)]
    moves: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedExperiment {
    /// The result counts only while the definition still is this.
    of: String,
    complete: bool,
    variables: Vec<(String, String)>,
    #[serde(default, skip_serializing_if = "is_default")]
    bound: Option<String>,
    rows: Vec<SavedRow>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedRow {
    sizes: Vec<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    bound: Option<u64>,
    histogram: Vec<(u64, u64)>,
    worst: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedFile<'a> {
    path: String,
    text: Cow<'a, str>,
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

fn parsed<'t, T: Deserialize<'t>>(text: &'t str) -> Result<T, SessionFault> {
    options().from_str(text).map_err(|error| SessionFault::Damaged {
        line: error.span.start.line,
        cause: error.code.to_string(),
    })
}

/// The line on which `needle` last stands.
fn line_of(text: &str, needle: &str) -> usize {
    text[..text.rfind(needle).unwrap_or(0)].matches('\n').count() + 1
}

/// Reads the structure, and evaluates nothing.
fn checked(text: &str) -> Result<Saved<'_>, SessionFault> {
    let damaged =
        |needle: &str, cause: String| SessionFault::Damaged { line: line_of(text, needle), cause };
    let saved = parsed::<Saved>(text);
    // Another version's fields need not fit, so its number is sought apart.
    let version = saved
        .as_ref()
        .map(|saved| saved.version)
        .ok()
        .or_else(|| Some(parsed::<Header>(text).ok()?.version));
    let line = text[..text.find("version").unwrap_or(0)].matches('\n').count() + 1;
    match version {
        Some(0) => {
            return Err(SessionFault::Damaged { line, cause: "there is no version 0".into() });
        }
        Some(version) if version > VERSION => return Err(SessionFault::Newer { line, version }),
        _ => {}
    }
    let saved = saved?;
    let mut seen = FxHashSet::default();
    for SavedDefinition { name, .. } in &saved.definitions {
        let needle = format!("name: \"{name}\"");
        if !is_name(name) {
            return Err(damaged(&needle, format!("\"{name}\" is not a name")));
        } else if !seen.insert(composed(name)) {
            return Err(damaged(&needle, format!("{name} is defined twice")));
        }
    }
    drop(seen);
    Ok(saved)
}

pub(super) fn check(text: &str) -> Result<(), SessionFault> {
    checked(text).map(drop)
}

pub(super) fn read(text: &str, folder: &Path, budget: &Budget) -> Result<Session, SessionFault> {
    let saved = checked(text)?;
    let alphabet = |letters: Option<String>| -> Result<Option<Alphabet>, SessionFault> {
        let Some(letters) = letters else { return Ok(None) };
        parse_alphabet(&composed(&letters), budget).map_err(|_| SessionFault::Damaged {
            line: line_of(text, &format!("\"{letters}\"")),
            cause: format!("\"{letters}\" is not an alphabet"),
        })
    };
    let embed = |file: SavedFile| {
        Arc::new(EmbeddedFile { path: file.path, text: file.text.into_owned(), read_from: None })
    };
    let files: Vec<Arc<EmbeddedFile>> = saved.files.into_iter().map(embed).collect();
    let formula = |saved: SavedFormula| {
        let parsing = budget.renewed();
        let mut formula =
            Formula::parse(&composed(saved.is.trim()), alphabet(saved.alphabet)?, &parsing);
        budget.renewed().checkpoint()?;
        formula.folder = folder.into();
        if formula.reads_files() {
            let own = saved.files.iter().filter_map(|&at| files.get(at));
            formula.files = own.chain(&files).cloned().collect();
        }
        Ok::<_, SessionFault>(formula)
    };
    let definition = |SavedDefinition { name, earlier, is, alphabet, files, note, result }| {
        let result = result
            .filter(|result| result.of == is)
            .map(|result| Value::Experiment(Arc::new(experiment(result))));
        let formulas =
            earlier.into_iter().chain([SavedFormula { is, alphabet, files }]).map(formula);
        Ok((
            composed(&name).into_owned(),
            Definition::new(formulas.collect::<Result<_, _>>()?, note, result),
        ))
    };
    let definitions =
        saved.definitions.into_iter().map(definition).collect::<Result<_, SessionFault>>()?;
    let position = match (saved.trace, saved.game) {
        (Some(SavedTrace { of, step, practice }), _) => {
            let practice = practice.map(|SavedPractice { given, moves, mistakes, hints }| {
                Progress { given, moves, mistakes, hints }
            });
            Some((of, Position::Trace { step: step.saturating_sub(1), practice }))
        }
        (None, game) => game.map(|SavedGame { of, moves }| (of, Position::Game { moves })),
    };
    Ok(Session {
        bookmark: position
            .map(|(of, position)| formula(of).map(|formula| Bookmark { formula, position }))
            .transpose()?,
        workspace: Workspace::restore(definitions, alphabet(saved.alphabet)?, budget)?,
        about: saved.about,
        history: saved.history,
        draft: saved.draft,
        selected: saved.selected,
        origin: None,
    })
}

fn experiment(
    SavedExperiment { complete, variables, bound, rows, .. }: SavedExperiment,
) -> Experiment {
    let row = |SavedRow { sizes, bound, histogram, worst }| Row {
        sizes,
        bound,
        histogram: histogram.into_iter().collect(),
        worst,
    };
    let (variables, alphabets) = variables.into_iter().unzip();
    Experiment { variables, alphabets, rows: rows.into_iter().map(row).collect(), bound, complete }
}

fn saved_experiment(of: &str, experiment: &Experiment) -> SavedExperiment {
    let Experiment { variables, alphabets, rows, bound, complete } = experiment.clone();
    let row = |Row { sizes, bound, histogram, worst }| SavedRow {
        sizes,
        bound,
        histogram: histogram.into_iter().collect(),
        worst,
    };
    let variables = variables.into_iter().zip(alphabets).collect();
    SavedExperiment {
        of: of.into(),
        complete,
        variables,
        bound,
        rows: rows.into_iter().map(row).collect(),
    }
}

pub(super) fn write(session: &Session) -> String {
    let mut files: Vec<&EmbeddedFile> = Vec::new();
    let open = session.bookmark.iter().flat_map(|bookmark| &bookmark.formula.files);
    for file in session.workspace.files().chain(open) {
        if !files.contains(&&**file) {
            files.push(file);
        }
    }
    let letters = |alphabet: &Option<Alphabet>| {
        alphabet.as_ref().map(|alphabet| write::alphabet(Some(alphabet)))
    };
    let formula = |formula: &Formula| {
        let places =
            formula.files.iter().filter_map(|own| files.iter().position(|file| *file == &**own));
        let shadowed =
            places.filter(|&at| files[..at].iter().any(|earlier| earlier.path == files[at].path));
        SavedFormula {
            is: formula.source().into(),
            alphabet: letters(&formula.alphabet),
            files: shadowed.collect(),
        }
    };
    let definition = |(name, definition): (&str, &Definition)| {
        let mut earlier: Vec<SavedFormula> = definition.formulas.iter().map(formula).collect();
        let SavedFormula { is, alphabet, files } = earlier.pop().unwrap_or_default();
        let result = match definition.value.as_ref().map(|answer| &answer.value) {
            Ok(Value::Experiment(experiment)) => Some(saved_experiment(&is, experiment)),
            _ => None,
        };
        SavedDefinition {
            name: name.into(),
            earlier,
            is,
            alphabet,
            files,
            note: definition.note.clone(),
            result,
        }
    };
    let (trace, game) = match session
        .bookmark
        .clone()
        .map(|bookmark| (formula(&bookmark.formula), bookmark.position))
    {
        Some((of, Position::Trace { step, practice })) => {
            let practice = practice.map(|Progress { given, moves, mistakes, hints }| {
                SavedPractice { given, moves, mistakes, hints }
            });
            (Some(SavedTrace { of, step: step + 1, practice }), None)
        }
        Some((of, Position::Game { moves })) => (None, Some(SavedGame { of, moves })),
        None => (None, None),
    };
    let saved = Saved {
        version: VERSION,
        about: session.about.clone(),
        alphabet: letters(&session.workspace.alphabet),
        definitions: session.workspace.iter().map(definition).collect(),
        selected: session.selected.clone(),
        trace,
        game,
        history: session.history.clone(),
        draft: session.draft.clone(),
        files: files
            .iter()
            .map(|file| SavedFile { path: file.path.clone(), text: Cow::Borrowed(&file.text) })
            .collect(),
    };
    let text = |escaped| {
        let config = PrettyConfig::new()
            .indentor("  ")
            .escape_strings(escaped)
            .depth_limit(5)
            .new_line("\n");
        options().to_string_pretty(&saved, config).expect("these types always serialise") + "\n"
    };
    // Raw strings keep tables readable, but a control character in one would not read back.
    Some(text(false))
        .filter(|raw| !raw.contains(|c: char| c.is_control() && c != '\n' && c != '\t'))
        .unwrap_or_else(|| text(true))
}
