//! Expressions to values.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::call::Call;
use super::described::DescribedFault;
use super::error::Evaluated;
use super::formula::resolve;
use super::{Answer, EmbeddedFile, EvalFault, Formula, Value, Workspace, comparison, operations};
use crate::automata::{Alphabet, Grammar, Symbol, Word, WordList};
use crate::budget::Budget;
use crate::formats::{self, Decoded};
use crate::language::open::AnyLanguage;
use crate::language::{Language, Listed};
use crate::syntax::{Expr, ExprKind, Span};

/// What the caller will do with a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ResultUse {
    /// Look at its automaton, which must be the one that its construction gives.
    States,
    /// Ask about its words only.
    Words,
    /// Draw operands from it.
    Source,
}

/// Where an expression is evaluated.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub workspace: &'a Workspace,
    pub source: &'a str,
    pub alphabet: Option<&'a Alphabet>,
    /// The letters of the definition whose target is evaluated.
    pub checked_letters: Option<&'a Alphabet>,
    pub folder: &'a Path,
    /// Read in place of the files on disk.
    pub embedded: &'a [Arc<EmbeddedFile>],
    /// Names that hide the workspace's.
    pub locals: &'a [(&'a str, Value)],
    /// Subexpressions that are evaluated already.
    pub known: &'a [(Span, Value)],
}

pub(super) struct Evaluator<'a> {
    pub context: Context<'a>,
    pub budget: &'a Budget,
    pub notices: RefCell<Vec<String>>,
    /// The files read so far; `None` if nobody will keep them.
    pub files: RefCell<Option<Vec<Arc<EmbeddedFile>>>>,
    /// Where on disk it has read, whether or not the text is kept.
    pub files_read: RefCell<Vec<PathBuf>>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(context: Context<'a>, budget: &'a Budget) -> Self {
        Self {
            context,
            budget,
            notices: RefCell::default(),
            files: RefCell::default(),
            files_read: RefCell::default(),
        }
    }

    /// Keeps the files that it reads, for [`Self::take_files`].
    pub(super) fn embedding(self) -> Self {
        Self { files: RefCell::new(Some(Vec::new())), ..self }
    }

    pub(super) fn take_files(&self) -> Vec<Arc<EmbeddedFile>> {
        self.files.take().unwrap_or_default()
    }

    /// Takes over what `inner` has read and noticed.
    pub(super) fn absorb(&self, inner: Evaluator) {
        if let Some(files) = &mut *self.files.borrow_mut() {
            files.extend(inner.take_files());
        }
        self.files_read.borrow_mut().extend(inner.files_read.take());
        self.notices.borrow_mut().extend(inner.notices.take());
    }

    /// `formula`, with the files that were read for it.
    pub(super) fn with_files(&self, mut formula: Formula) -> Formula {
        formula.files = self.take_files();
        formula
    }

    pub(super) fn text(&self, expr: &Expr) -> &'a str {
        self.context.source[expr.span.clone()].trim()
    }

    pub(super) fn evaluate(&self, expr: &Expr, result_use: ResultUse) -> Evaluated<Answer> {
        match self.context.known.iter().find(|known| known.0 == expr.span) {
            Some((_, value)) => Ok(value.clone().into()),
            None => self.compute(expr, result_use).map_err(|error| error.or_at(&expr.span)),
        }
    }

    fn compute(&self, expr: &Expr, result_use: ResultUse) -> Evaluated<Answer> {
        Ok(match &expr.kind {
            ExprKind::Name(name) => self.look_up(name)?,
            ExprKind::Number(number) => number.clone().into(),
            ExprKind::Range(..) => {
                return Err(EvalFault::Mistyped {
                    expected: "one value",
                    found: "a range of sizes",
                }
                .into());
            }
            ExprKind::Text(text) => Value::Text(text.clone()).into(),
            ExprKind::Regex(regex, letters) => {
                letters.iter().try_for_each(|letter| {
                    self.admit(&letter.value).map_err(|f| f.at(&letter.span))
                })?;
                let alphabet = self.context.alphabet.cloned().unwrap_or_else(|| regex.letters());
                Language::from_regex(regex.clone(), alphabet, self.budget)?.into()
            }
            ExprKind::Set { words, cofinite } => {
                for word in words {
                    word.value
                        .symbols()
                        .iter()
                        .try_for_each(|letter| self.admit(letter))
                        .map_err(|f| f.at(&word.span))?;
                }
                let words: Vec<Word> = words.iter().map(|word| word.value.clone()).collect();
                let listed = if *cofinite { Listed::Missing } else { Listed::Members };
                Language::from_list(self.declared(WordList::of_words(&words))?, listed).into()
            }
            ExprKind::Described(described) => self.described(described)?.into(),
            ExprKind::Map(map) => Value::Map(Arc::new(map.clone())).into(),
            ExprKind::Substitution(map) => Value::Substitution(Arc::new(map.clone())).into(),
            ExprKind::Grammar(grammar, letters) => {
                // A class is cut to the declared alphabet.
                for letter in letters.iter().filter(|letter| !letter.value.is_class()) {
                    self.admit(&letter.value).map_err(|fault| fault.at(&letter.span))?;
                }
                let alphabet = self.context.alphabet.unwrap_or(&grammar.alphabet).clone();
                let grammar = Grammar { alphabet, ..Grammar::clone(grammar) };
                Language::from_grammar(Arc::new(grammar), self.budget)?.into()
            }
            ExprKind::Table(automaton) => Language::from_automaton(automaton.clone()).into(),
            ExprKind::List(items) => {
                let values =
                    items.iter().map(|item| Ok(self.evaluate(item, ResultUse::States)?.value));
                Value::List(values.collect::<Evaluated<_>>()?).into()
            }
            ExprKind::Call { function, arguments } => {
                Call::bind(self, function, arguments, result_use)?.run()?
            }
            ExprKind::Compare(comparison, sides) => {
                let [left, right] = [
                    self.evaluate(&sides[0], ResultUse::Words)?,
                    self.evaluate(&sides[1], ResultUse::Words)?,
                ];
                comparison::compare(*comparison, &left.value, &right.value, self.budget)?
            }
            ExprKind::Not(inner) => {
                let (holds, answer) = self.truth(inner)?;
                if matches!(answer.value, Value::Unknown) {
                    return Ok(answer);
                }
                let reason = answer
                    .reason
                    .clone()
                    .or(holds.then(|| format!("{} is true", self.text(inner))));
                Answer { value: Value::Truth(!holds), reason, ..answer }
            }
        })
    }

    fn look_up(&self, name: &str) -> Result<Answer, EvalFault> {
        let Context { workspace, locals, .. } = self.context;
        if let Some((_, value)) = locals.iter().find(|local| local.0 == name) {
            return Ok(value.clone().into());
        }
        match (workspace.get(name).map(|definition| &definition.value), name) {
            (Some(value), _) => value.clone().map_err(|_| EvalFault::Broken(name.into())),
            (None, "true" | "false") => Ok((name == "true").into()),
            (None, "infinite") => Ok(Value::Infinite.into()),
            (None, "none") => Ok(Value::Nothing.into()),
            (None, "ε" | "ϵ" | "λ") => Ok(Value::Word(Word::default()).into()),
            (None, _) => {
                let known = locals.iter().map(|local| local.0).chain(workspace.names());
                let mut fault = EvalFault::unknown("definition", name, known);
                if let EvalFault::Unknown { advice: advice @ None, .. } = &mut fault {
                    *advice = match operations::find(name) {
_ if name == "grammar" => Some("put rules such as S -> aS | b on the lines after it, and then end; or call grammar(L)".into()),
                        Some(operation) => {
                            Some(format!("to call the operation, write {}", operation.signature()))
                        }
                        None => name
                            .starts_with(char::is_lowercase)
                            .then(|| "a regex stands between slashes, and a word in quotes".into()),
                    };
                }
                Err(fault)
            }
        }
    }

    /// Whether it is known to be true.
    pub(super) fn truth(&self, expr: &Expr) -> Evaluated<(bool, Answer)> {
        let answer = self.evaluate(expr, ResultUse::Words)?;
        match answer.value {
            Value::Truth(holds) => Ok((holds, answer)),
            Value::Unknown => Ok((false, answer)),
            other => Err(EvalFault::Mistyped {
                expected: "something true or false",
                found: other.kind(),
            }
            .at(&expr.span)),
        }
    }

    /// A word stands for the language of that word alone.
    pub(super) fn language(&self, expr: &Expr, result_use: ResultUse) -> Evaluated<Language> {
        match self.any_language(expr, result_use)? {
            AnyLanguage::Regular(language) => Ok(language),
            AnyLanguage::Open(_) => {
                Err(EvalFault::from(DescribedFault::NoAutomaton).at(&expr.span))
            }
        }
    }

    pub(super) fn admit(&self, letter: &Symbol) -> Result<(), EvalFault> {
        match self.context.alphabet {
            Some(alphabet) if alphabet.letter(letter).is_none() => {
                Err(EvalFault::Undeclared { letter: letter.clone(), alphabet: alphabet.clone() })
            }
            _ => Ok(()),
        }
    }

    /// `list` over the declared alphabet, if there is one.
    pub(super) fn declared(&self, list: WordList) -> Result<WordList, EvalFault> {
        list.alphabet().symbols().iter().try_for_each(|letter| self.admit(letter))?;
        Ok(self.context.alphabet.map_or(list.clone(), |alphabet| list.widened(alphabet)))
    }

    /// The embedded copy, else the file on disk, else another definition's copy of a file that is gone.
    pub(super) fn read(
        &self,
        path: &str,
        encoding: Option<&str>,
    ) -> Result<Arc<EmbeddedFile>, EvalFault> {
        let file = match copy_among(self.context.embedded.iter(), path, encoding) {
            Some(file) => file,
            None => self.read_from_disk(path, encoding)?,
        };
        if let Some(files) = &mut *self.files.borrow_mut() {
            files.push(file.clone());
        }
        Ok(file)
    }

    fn read_from_disk(
        &self,
        path: &str,
        encoding: Option<&str>,
    ) -> Result<Arc<EmbeddedFile>, EvalFault> {
        let place = resolve(self.context.folder, path);
        let copy = copy_among(self.context.workspace.files(), path, encoding);
        let mut warnings = self.notices.borrow_mut();
        match (formats::read_text(&place, encoding, self.budget), copy) {
            (Ok(Decoded { text, notices }), copy) => {
                self.files_read.borrow_mut().push(place.clone());
                warnings.extend(notices.iter().map(ToString::to_string));
                if copy.is_some_and(|copy| copy.read_from.is_none() && copy.text != text) {
                    warnings.push(format!(
                        "{path} was read from disk, where it differs from the session's copy"
                    ));
                }
                Ok(Arc::new(EmbeddedFile {
                    path: path.into(),
                    encoding: encoding.map(String::from),
                    text,
                    read_from: Some(place),
                }))
            }
            (Err(_), Some(copy)) if !place.exists() => {
                warnings.push(format!("{path} is not on disk, so the session's copy is used"));
                Ok(copy)
            }
            (Err(error), _) => Err(error.into()),
        }
    }
}

/// The copy of `path` that was read under `encoding`, else one that does not say how it was read.
fn copy_among<'f>(
    files: impl Iterator<Item = &'f Arc<EmbeddedFile>>,
    path: &str,
    encoding: Option<&str>,
) -> Option<Arc<EmbeddedFile>> {
    let copies: Vec<_> = files.filter(|file| file.path == path).collect();
    if let Some(&exact) = copies.iter().find(|file| file.is_of(path, encoding)) {
        return Some(exact.clone());
    }
    let unlabelled =
        copies.iter().find(|file| file.encoding.is_none() && file.read_from.is_none())?;
    Some(Arc::new(EmbeddedFile {
        path: path.into(),
        encoding: encoding.map(String::from),
        text: unlabelled.text.clone(),
        read_from: None,
    }))
}
