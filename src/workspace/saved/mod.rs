//! The RON text of a session. These types are the format: docs/sessions.md describes them, and a
//! file that any release wrote must go on reading.

mod experiments;
mod grades;
mod migration;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::automata::{Alphabet, Places};
use crate::budget::Budget;
use crate::budget::Stop;
use crate::lab::gradebook::{Changes, Gradebook, Results, is_default};
use crate::lab::practice::Progress;
use crate::syntax::{is_name, parse_alphabet, write};
use crate::text::composed;
use crate::text::printable::clip;
use crate::workspace::{
    Bookmark, Checks, Definition, EmbeddedFile, Formula, Position, Test, Value, Workspace,
};
use experiments::{SavedExperiment, experiment, saved_experiment};
use grades::SavedGrade;

/// The newest version. A session that needs nothing of it is written as version 2.
pub(crate) const VERSION: u32 = 3;

#[derive(Clone, Debug, Default)]
pub(crate) struct Session {
    pub workspace: Workspace,
    /// What the session is about; shown when it opens.
    pub about: String,
    /// The statements typed, oldest first.
    pub history: Vec<String>,
    /// What was in the input pane.
    pub draft: String,
    pub selected: Option<String>,
    pub bookmark: Option<Bookmark>,
    /// The file that it was opened from or last saved to.
    pub origin: Option<SourceFile>,
}

/// A file, and a digest of what it held.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SourceFile {
    pub path: PathBuf,
    pub digest: Option<u64>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SessionFault {
    #[error(", line {line}: this is no session that can be read: {}", clip(cause, 300))]
    Damaged { line: usize, cause: String },
    #[error(
        ", line {line}: this session has format version {version}, which needs a newer nerode; \
         this one reads up to version {VERSION}"
    )]
    Newer { line: usize, version: u32 },
    #[error(": {0}")]
    Stopped(#[from] Stop),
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
    /// Each word, and whether it should be accepted.
    #[serde(default, skip_serializing_if = "is_default")]
    tests: Vec<(String, bool)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    target: Option<SavedFormula>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    result: Option<SavedExperiment>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    grades: Option<Vec<SavedGrade>>,
    /// A gradebook's results, after the [`Saved::basis`] for which they count.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    class: Option<(String, Results)>,
    #[serde(default, skip_serializing_if = "is_default")]
    changes: Changes,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    places: Option<Places>,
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
    /// An exercise that was left for the trace, after the step at which it was.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    paused: Option<(usize, SavedPractice)>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct SavedPractice {
    given: usize,
    moves: Vec<(usize, usize)>,
    mistakes: usize,
    hints: usize,
}

impl From<SavedPractice> for Progress {
    fn from(SavedPractice { given, moves, mistakes, hints }: SavedPractice) -> Self {
        Self { given, moves, mistakes, hints }
    }
}

impl From<Progress> for SavedPractice {
    fn from(Progress { given, moves, mistakes, hints }: Progress) -> Self {
        Self { given, moves, mistakes, hints }
    }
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
struct SavedFile<'a> {
    path: String,
    #[serde(default, skip_serializing_if = "is_default")]
    encoding: Option<String>,
    text: Cow<'a, str>,
}

impl Saved<'_> {
    /// A digest of all that `definition` is computed from: its formulas, those of the definitions
    /// that it uses at any remove, and the files if one of them loads any. Files keep it, so it is
    /// FNV-1a, and what goes into it must not change.
    fn basis(&self, definition: &SavedDefinition) -> String {
        let mut digest: u64 = 0xcbf2_9ce4_8422_2325;
        let mut add = |text: &str| {
            for byte in text.bytes().chain([0xff]) {
                digest = (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
        };
        let mut seen = FxHashSet::from_iter([definition.name.clone()]);
        let mut waiting = vec![definition];
        let mut reads_files = false;
        while let Some(SavedDefinition { name, earlier, is, alphabet, files, .. }) = waiting.pop() {
            add(name);
            let earlier =
                earlier.iter().map(|formula| (&formula.is, &formula.alphabet, &formula.files));
            for (is, letters, files) in earlier.chain([(is, alphabet, files)]) {
                let letters = letters.as_deref().unwrap_or("auto");
                add(is);
                add(letters);
                for place in files {
                    add(&place.to_string());
                }
                let budget = &Budget::default();
                let alphabet = parse_alphabet(letters, budget).unwrap_or_default();
                let formula = Formula::parse(is, alphabet, budget);
                reads_files |= formula.reads_files();
                let is_function = |name: &str| {
                    self.definitions.iter().any(|own| {
                        own.name == name && Formula::parse(&own.is, None, budget).is_function()
                    })
                };
                for used in formula
                    .uses_where(is_function)
                    .into_iter()
                    .filter(|used| seen.insert(used.clone()))
                {
                    waiting.extend(self.definitions.iter().find(|other| other.name == used));
                }
            }
        }
        for file in self.files.iter().filter(|_| reads_files) {
            add(&file.path);
            add(&file.text);
        }
        format!("{digest:016x}")
    }

    /// The place and basis of each definition that has a result.
    fn bases(&self) -> Vec<(usize, String)> {
        let experiments = self
            .definitions
            .iter()
            .enumerate()
            .filter(|(_, own)| own.result.is_some() || own.class.is_some());
        experiments.map(|(at, definition)| (at, self.basis(definition))).collect()
    }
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

pub(crate) fn check(text: &str) -> Result<(), SessionFault> {
    checked(text).map(drop)
}

pub(crate) fn read(text: &str, folder: &Path, budget: &Budget) -> Result<Session, SessionFault> {
    let mut saved = checked(text)?;
    for (at, basis) in saved.bases() {
        let SavedDefinition { result, class, .. } = &mut saved.definitions[at];
        result.take_if(|result| result.basis.as_ref().is_some_and(|then| *then != basis));
        class.take_if(|(then, results)| *then != basis || !results.is_whole());
    }
    let mut session = unevaluated(saved, text, folder, budget)?;
    session.workspace.evaluate(|_| true, budget)?;
    Ok(session)
}

/// The definitions of a session that is not trusted, still to be evaluated. No kept result is believed.
pub(super) fn read_formulas(
    text: &str,
    folder: &Path,
    budget: &Budget,
) -> Result<Workspace, SessionFault> {
    let mut saved = checked(text)?;
    for own in &mut saved.definitions {
        (own.result, own.grades, own.class) = (None, None, None);
    }
    Ok(unevaluated(saved, text, folder, budget)?.workspace)
}

fn unevaluated(
    saved: Saved,
    text: &str,
    folder: &Path,
    budget: &Budget,
) -> Result<Session, SessionFault> {
    let version = saved.version;
    let alphabet = |letters: Option<String>| -> Result<Option<Alphabet>, SessionFault> {
        let Some(letters) = letters else { return Ok(None) };
        parse_alphabet(&composed(&letters), budget).map_err(|_| SessionFault::Damaged {
            line: line_of(text, &format!("\"{letters}\"")),
            cause: format!("\"{letters}\" is not an alphabet"),
        })
    };
    let embed = |file: SavedFile| {
        Arc::new(EmbeddedFile {
            path: file.path,
            encoding: file.encoding,
            text: file.text.into_owned(),
            read_from: None,
        })
    };
    let files: Vec<Arc<EmbeddedFile>> = saved.files.into_iter().map(embed).collect();
    let formula = |saved: SavedFormula| {
        let parsing = budget.renewed();
        let alphabet = alphabet(saved.alphabet)?;
        let own = saved.files.iter().filter_map(|&at| files.get(at));
        let copies = own.chain(&files);
        let mut source = composed(saved.is.trim()).into_owned();
        if version == 1 {
            let copies: Vec<_> = copies.clone().map(|file| &**file).collect();
            source = migration::from_version_1(source, alphabet.as_ref(), &copies, budget);
        }
        let mut formula = Formula::parse(&source, alphabet, &parsing);
        budget.stop_if_cancelled()?;
        formula.folder = folder.into();
        if formula.reads_files() {
            parsing.spend(8 * files.len())?;
            formula.files = copies.cloned().collect();
        }
        Ok::<_, SessionFault>(formula)
    };
    let definition = |saved: SavedDefinition| {
        let SavedDefinition {
            name,
            earlier,
            is,
            alphabet,
            files,
            note,
            tests,
            target,
            result,
            grades,
            class,
            changes,
            places,
        } = saved;
        let result = result
            .filter(|result| result.of == is)
            .map(|result| Value::Experiment(Arc::new(experiment(result))));
        let class = class.map(|(_, results)| Value::Gradebook(Gradebook::new(results)));
        let formulas =
            earlier.into_iter().chain([SavedFormula { is, alphabet, files }]).map(formula);
        let formulas: Vec<Formula> = formulas.collect::<Result<_, _>>()?;
        let grades = grades.filter(|_| formulas.iter().any(Formula::lacks_folder));
        let grades = grades.map(|rows| Value::Grades(rows.into_iter().map(Into::into).collect()));
        let mut definition = Definition::new(formulas, note, result.or(class).or(grades));
        definition.changes = Arc::new(changes);
        definition.places = places.map(Arc::new);
        let mut seen = FxHashSet::default();
        let tests = tests.into_iter().filter(|(word, _)| seen.insert(word.clone()));
        definition.checks = Checks {
            tests: tests.map(|(word, is_member)| Test { word, is_member }).collect(),
            target: target.map(formula).transpose()?,
        };
        Ok((composed(&name).into_owned(), definition))
    };
    let definitions =
        saved.definitions.into_iter().map(definition).collect::<Result<_, SessionFault>>()?;
    let position = match (saved.trace, saved.game) {
        (Some(SavedTrace { of, step, practice, paused }), _) => {
            let practice = practice.map(Progress::from);
            let paused = paused.map(|(step, practice)| (step.saturating_sub(1), practice.into()));
            Some((of, Position::Trace { step: step.saturating_sub(1), practice, paused }))
        }
        (None, game) => game.map(|SavedGame { of, moves }| (of, Position::Game { moves })),
    };
    Ok(Session {
        bookmark: position
            .map(|(of, position)| formula(of).map(|formula| Bookmark { formula, position }))
            .transpose()?,
        workspace: Workspace::unevaluated(definitions, alphabet(saved.alphabet)?),
        about: saved.about,
        history: saved.history,
        draft: saved.draft,
        selected: saved.selected,
        origin: None,
    })
}

pub(crate) fn write(session: &Session) -> String {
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
        let shadowed = places.filter(|&at| {
            files[..at]
                .iter()
                .any(|earlier| earlier.is_of(&files[at].path, files[at].encoding.as_deref()))
        });
        SavedFormula {
            is: formula.source().into(),
            alphabet: letters(&formula.alphabet),
            files: shadowed.collect(),
        }
    };
    let definition = |(name, definition): (&str, &Definition)| {
        let mut earlier: Vec<SavedFormula> = definition.formulas.iter().map(formula).collect();
        let SavedFormula { is, alphabet, files } = earlier.pop().unwrap_or_default();
        let (mut result, mut grades, mut class) = (None, None, None);
        let is_own = definition.formula().name().is_none();
        match definition.value.as_ref().map(|answer| &answer.value) {
            Ok(Value::Experiment(experiment)) => result = Some(saved_experiment(&is, experiment)),
            Ok(Value::Grades(rows)) if is_own => {
                grades = Some(rows.iter().map(Into::into).collect())
            }
            Ok(Value::Gradebook(book)) if is_own => {
                class = Some((String::new(), Results::clone(&book.results)))
            }
            _ => {}
        }
        let Checks { tests, target } = &definition.checks;
        // An empty list only serves to forget the places of a file or of an operand.
        let places = definition
            .places
            .as_ref()
            .filter(|own| !(own.0.is_empty() && definition.formula().is_table()));
        SavedDefinition {
            name: name.into(),
            earlier,
            is,
            alphabet,
            files,
            note: definition.note.clone(),
            tests: tests.iter().map(|test| (test.word.clone(), test.is_member)).collect(),
            target: target.as_ref().map(formula),
            result,
            grades,
            class,
            changes: Changes::clone(&definition.changes),
            places: places.map(|own| Places::clone(own)),
        }
    };
    let (trace, game) = match session
        .bookmark
        .clone()
        .map(|bookmark| (formula(&bookmark.formula), bookmark.position))
    {
        Some((of, Position::Trace { step, practice, paused })) => {
            let practice = practice.map(SavedPractice::from);
            let paused = paused.map(|(step, progress)| (step + 1, progress.into()));
            (Some(SavedTrace { of, step: step + 1, practice, paused }), None)
        }
        Some((of, Position::Game { moves })) => (None, Some(SavedGame { of, moves })),
        None => (None, None),
    };
    let mut saved = Saved {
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
            .map(|file| SavedFile {
                path: file.path.clone(),
                encoding: file.encoding.clone(),
                text: Cow::Borrowed(&file.text),
            })
            .collect(),
    };
    for (at, basis) in saved.bases() {
        match &mut saved.definitions[at] {
            SavedDefinition { result: Some(result), .. } => result.basis = Some(basis),
            SavedDefinition { class: Some((own, _)), .. } => *own = basis,
            _ => {}
        }
    }
    let is_new = |own: &SavedDefinition| {
        own.grades.is_some()
            || own.class.is_some()
            || !own.changes.is_empty()
            || own.places.is_some()
    };
    if !saved.definitions.iter().any(is_new) {
        saved.version = 2;
    }
    let text = |escaped| {
        let config = PrettyConfig::new()
            .indentor("  ")
            .escape_strings(escaped)
            .depth_limit(if saved.definitions.iter().any(|own| own.class.is_some()) {
                7
            } else {
                5
            })
            .new_line("\n");
        options().to_string_pretty(&saved, config).expect("these types always serialise") + "\n"
    };
    // Raw strings keep tables readable, but a control character in one would not read back.
    Some(text(false))
        .filter(|raw| !raw.contains(|c: char| c.is_control() && c != '\n' && c != '\t'))
        .unwrap_or_else(|| text(true))
}
