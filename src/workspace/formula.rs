//! An expression kept with all that it needs to be evaluated again, anywhere.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::operations::{self, Kind, Operation};
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::syntax::{Expr, ExprKind, Span, SyntaxError, Written, parse_expression};
use crate::text::{quote, unquote_path};

/// The text that `load` read for a path, as the path was written.
#[derive(Debug)]
pub(crate) struct EmbeddedFile {
    pub path: String,
    /// The encoding that `load` named, since the text depends on it.
    pub encoding: Option<String>,
    pub text: String,
    /// Where it was read; `None` for a copy that came with a session.
    pub read_from: Option<PathBuf>,
}

impl EmbeddedFile {
    pub(crate) fn is_of(&self, path: &str, encoding: Option<&str>) -> bool {
        self.path == path && self.encoding.as_deref() == encoding
    }
}

impl PartialEq for EmbeddedFile {
    fn eq(&self, other: &Self) -> bool {
        self.is_of(&other.path, other.encoding.as_deref()) && self.text == other.text
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    source: Arc<str>,
    /// Its spans are in `source`. Only a session that was edited by hand holds an error.
    parsed: Result<Arc<Expr>, SyntaxError>,
    /// The alphabet that was declared when it was written.
    pub alphabet: Option<Alphabet>,
    /// Where its relative paths start.
    pub folder: PathBuf,
    pub files: Vec<Arc<EmbeddedFile>>,
}

impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source && self.alphabet == other.alphabet && self.files == other.files
    }
}

impl Formula {
    /// Parses `source`, whose paths start at the working folder.
    pub(crate) fn parse(source: &str, alphabet: Option<Alphabet>, budget: &Budget) -> Self {
        let parsed = parse_expression(source, alphabet.as_ref(), budget).map(Arc::new);
        Self { source: source.into(), parsed, alphabet, folder: PathBuf::new(), files: Vec::new() }
    }

    /// The part of `script` that was parsed as `written`.
    pub(super) fn cut_from(
        script: &str,
        written: &Written,
        alphabet: Option<Alphabet>,
        folder: &Path,
    ) -> Self {
        let mut expr = written.value.clone();
        expr.rebase(written.span.start);
        Self {
            source: script[written.span.clone()].into(),
            parsed: Ok(Arc::new(expr)),
            alphabet,
            folder: folder.into(),
            files: Vec::new(),
        }
    }

    /// Its text, to be shown or saved. Decisions are for [`Self::expr`].
    pub(crate) fn source(&self) -> &str {
        self.source.trim_end()
    }

    /// The text that the spans of [`Self::expr`] point into.
    pub(super) fn spanned_source(&self) -> &str {
        &self.source
    }

    pub(crate) fn expr(&self) -> Result<&Expr, SyntaxError> {
        self.parsed.as_deref().map_err(Clone::clone)
    }

    fn kind(&self) -> Option<&ExprKind> {
        self.parsed.as_deref().ok().map(|expr| &expr.kind)
    }

    /// The definition that it names, if it is nothing but a name.
    pub(crate) fn name(&self) -> Option<&str> {
        if let ExprKind::Name(name) = self.kind()? { Some(name) } else { None }
    }

    /// The outermost operation, called by name or by its sign.
    pub(crate) fn operation(&self) -> Option<&'static Operation> {
        operation_of(self.expr().ok()?)
    }

    /// Whether it is a table literal, which has its own letters whatever alphabet is declared.
    pub(crate) fn is_table(&self) -> bool {
        matches!(self.kind(), Some(ExprKind::Table(_)))
    }

    /// The file that it loads, as seen from the working folder, if that is all it does.
    pub(crate) fn loaded_path(&self) -> Option<String> {
        self.operation().filter(|operation| operation.takes(Kind::Path))?;
        // The outermost call reads last.
        Some(self.path_from_working_folder(&self.files.last()?.path))
    }

    /// Whether some call in it reads a file.
    pub(crate) fn reads_files(&self) -> bool {
        self.expr().map_or(true, |expr| calls_one_that_takes(expr, Kind::Path))
    }

    /// The definitions that it refers to; none if it does not parse.
    pub(crate) fn uses(&self) -> BTreeSet<String> {
        self.expr().into_iter().flat_map(names).map(|(name, _)| name.into()).collect()
    }

    /// A path that leads nowhere from the formula's folder stays as it is, and so finds the
    /// session's copy.
    fn path_from_working_folder(&self, path: &str) -> String {
        let place = resolve(&self.folder, path);
        let is_moved = place != resolve(Path::new(""), path) && place.exists();
        if is_moved { place.to_string_lossy().into_owned() } else { path.into() }
    }

    /// The text that means the same files when it is typed in the working folder.
    pub(crate) fn retyped(&self) -> String {
        let mut source = self.source.to_string();
        for literal in self.expr().map(paths).unwrap_or_default().into_iter().rev() {
            let Some(path) = path_literal(literal, &self.source) else { continue };
            let moved = self.path_from_working_folder(&path);
            if moved != path {
                source.replace_range(literal.span.clone(), &quote(&moved));
            }
        }
        source.trim_end().into()
    }

    pub(crate) fn rename(&mut self, old: &str, new: &str, budget: &Budget) {
        let Ok(expr) = self.expr() else { return };
        let mut source = self.source.to_string();
        for (_, span) in names(expr).into_iter().rev().filter(|name| name.0 == old) {
            source.replace_range(span.start..span.start + old.len(), new);
        }
        self.parsed = parse_expression(&source, self.alphabet.as_ref(), budget).map(Arc::new);
        self.source = source.into();
    }
}

fn operation_of(expr: &Expr) -> Option<&'static Operation> {
    let ExprKind::Call { function, .. } = &expr.kind else { return None };
    operations::find(&function.value)
}

/// Whether `expr` calls, at any depth, an operation with a parameter of this kind.
pub(super) fn calls_one_that_takes(expr: &Expr, kind: Kind) -> bool {
    operation_of(expr).is_some_and(|operation| operation.takes(kind))
        || expr.kind.children().into_iter().any(|child| calls_one_that_takes(child, kind))
}

/// The path that `expr` is, if it is quoted text. Only its place in a call shows that it is one.
pub(crate) fn path_literal(expr: &Expr, source: &str) -> Option<String> {
    let ExprKind::Text(_) = expr.kind else { return None };
    Some(unquote_path(&source[expr.span.clone()])?.0)
}

/// The quoted paths of files and folders in `expr`, left to right.
fn paths(expr: &Expr) -> Vec<&Expr> {
    let (ExprKind::Call { arguments, .. }, Some(operation)) = (&expr.kind, operation_of(expr))
    else {
        return expr.kind.children().into_iter().flat_map(paths).collect();
    };
    let mut found = Vec::new();
    for (at, argument) in arguments.iter().enumerate() {
        let key = argument.name.as_ref().map(|name| &*name.value);
        match (&argument.value.kind, operation.kind_of(at, key)) {
            (ExprKind::Text(_), Some(Kind::Path | Kind::Folder)) => {
                found.push(&argument.value);
            }
            _ => found.extend(paths(&argument.value)),
        }
    }
    found
}

/// The names in `expr` that refer to definitions, left to right.
pub(super) fn names(expr: &Expr) -> Vec<(&str, Span)> {
    match &expr.kind {
        ExprKind::Name(name) => vec![(name, expr.span.clone())],
        ExprKind::Call { function, arguments } => {
            let operation = operations::find(&function.value);
            let key = |at: usize| arguments[at].name.as_ref().map(|name| &*name.value);
            let is_choice = |at| {
                operation
                    .is_some_and(|operation| operation.kind_of(at, key(at)) == Some(Kind::Choice))
            };
            let variables: Vec<&str> = (0..arguments.len())
                .filter_map(key)
                .filter(|key| operation.is_some_and(|operation| operation.takes_variable(key)))
                .collect();
            let own = |at: usize| {
                let mut found = names(&arguments[at].value);
                found.retain(|name| key(at).is_some() || !variables.contains(&name.0));
                found
            };
            (0..arguments.len()).filter(|&at| !is_choice(at)).flat_map(own).collect()
        }
        other => other.children().into_iter().flat_map(names).collect(),
    }
}

/// The file that `path` means when it is written in `folder`. Source text is composed, while a
/// file's name may not be.
pub(crate) fn resolve(folder: &Path, path: &str) -> PathBuf {
    let placed = |path: &str| match path.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest),
        None => folder.join(path),
    };
    let composed = placed(path);
    let decomposed = placed(&path.nfd().collect::<String>());
    if composed != decomposed && !composed.exists() && decomposed.exists() {
        decomposed
    } else {
        composed
    }
}
