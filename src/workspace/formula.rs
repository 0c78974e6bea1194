//! An expression kept with all that it needs to be evaluated again, anywhere.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::operations;
use crate::automata::Alphabet;
use crate::budget::Budget;
use crate::syntax::{Expr, ExprKind, Span, SyntaxError, parse_expression};

/// The text that `load` read for a path, as the path was written.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct EmbeddedFile {
    pub path: String,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Formula {
    pub source: String,
    /// The alphabet that was declared when it was written.
    pub alphabet: Option<Alphabet>,
    pub files: Vec<Arc<EmbeddedFile>>,
}

impl Formula {
    pub(crate) fn parse(&self, budget: &Budget) -> Result<Expr, SyntaxError> {
        parse_expression(&self.source, self.alphabet.as_ref(), budget)
    }

    /// The definitions that it refers to; none if it does not parse.
    pub(crate) fn uses(&self, budget: &Budget) -> BTreeSet<String> {
        self.parse(budget).map_or(BTreeSet::new(), |expr| {
            names(&expr).into_iter().map(|name| name.0.into()).collect()
        })
    }

    pub(crate) fn rename(&mut self, old: &str, new: &str, budget: &Budget) {
        let Ok(expr) = self.parse(budget) else { return };
        for (_, span) in names(&expr).into_iter().rev().filter(|name| name.0 == old) {
            self.source.replace_range(span.start..span.start + old.len(), new);
        }
    }
}

/// The names in `expr` that refer to definitions, left to right.
pub(super) fn names(expr: &Expr) -> Vec<(&str, Span)> {
    match &expr.kind {
        ExprKind::Name(name) => vec![(name, expr.span.clone())],
        ExprKind::Call { function, arguments } => {
            let operation = operations::find(&function.value);
            let key = |at: usize| arguments[at].name.as_ref().map(|name| &*name.value);
            let is_choice =
                |at| operation.is_some_and(|operation| operation.takes_choice(at, key(at)));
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
    let (composed, decomposed) = (placed(path), placed(&path.nfd().collect::<String>()));
    if composed != decomposed && !composed.exists() && decomposed.exists() {
        decomposed
    } else {
        composed
    }
}
