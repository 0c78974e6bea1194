//! Which names before the bar of a description are its variables, and which are letters.
//!
//! In `{a^n xy | length(x) > n}`, n is a number since it is an exponent, x is a word since the
//! condition speaks of it, y is a word since it is one of u to z, and a is a letter.

use std::sync::Arc;

use crate::automata::{Alphabet, Symbol};
use crate::syntax::{Described, Expr, ExprKind, Operator};
use crate::text::empty_word;

pub(super) struct OwnVariables<'a> {
    words: Vec<Arc<str>>,
    numbers: Vec<Arc<str>>,
    /// Whether a name is a variable of something around the description.
    is_outer: &'a dyn Fn(&str) -> bool,
    declared: Option<&'a Alphabet>,
    /// Whether a run with a capital is the name of a definition, as it is anywhere but before a bar.
    takes_definitions: bool,
}

/// u to z, perhaps with an index.
pub(super) fn is_usual_variable(name: &str) -> bool {
    name.strip_prefix(|c| ('u'..='z').contains(&c))
        .is_some_and(|index| index.chars().all(|c| c.is_numeric() || "'_".contains(c)))
}

pub(super) fn is_one_character(name: &str) -> bool {
    name.chars().count() == 1
}

/// The names in `expr`, except those after `in` and those in another description.
fn spoken_of<'e>(expr: &'e Expr, names: &mut Vec<&'e str>) {
    match &expr.kind {
        ExprKind::Name(name) => names.push(&name.text),
        ExprKind::In(sides) => spoken_of(&sides[0], names),
        ExprKind::Described(_) => {}
        other => other.children().into_iter().for_each(|part| spoken_of(part, names)),
    }
}

fn add(name: &str, names: &mut Vec<Arc<str>>) {
    if !names.iter().any(|own| **own == *name) {
        names.push(name.into());
    }
}

impl<'a> OwnVariables<'a> {
    pub(super) fn none(is_outer: &'a dyn Fn(&str) -> bool, declared: Option<&'a Alphabet>) -> Self {
        Self { words: Vec::new(), numbers: Vec::new(), is_outer, declared, takes_definitions: true }
    }

    /// The names that it has taken for words.
    pub(super) fn into_words(self) -> Vec<Arc<str>> {
        self.words
    }

    /// Fills in the variables of `described`, and cuts its word into names and letters.
    pub(super) fn find(
        described: &mut Described,
        is_outer: &'a dyn Fn(&str) -> bool,
        declared: Option<&'a Alphabet>,
    ) {
        let mut own = Self { takes_definitions: false, ..Self::none(is_outer, declared) };
        let mut runs = Vec::new();
        own.survey(&described.word, &mut runs);
        let mut names = Vec::new();
        spoken_of(&described.condition, &mut names);
        for name in names {
            let has_it =
                |run: &&str| *run == name || (is_one_character(name) && run.contains(name));
            let is_built_in = matches!(name, "true" | "false") || empty_word::is_sign(name);
            if !is_built_in && !own.is_variable(name) && runs.iter().any(has_it) {
                add(name, &mut own.words);
            }
        }
        if let ExprKind::Word(parts) = &mut described.word.kind {
            own.cut_runs(parts);
        }
        (described.words, described.numbers) = (own.words, own.numbers);
    }

    fn is_variable(&self, name: &str) -> bool {
        (self.is_outer)(name) || self.words.iter().chain(&self.numbers).any(|own| **own == *name)
    }

    /// Notes the variables that the word alone shows, and lists its runs.
    fn survey<'e>(&mut self, part: &'e Expr, runs: &mut Vec<&'e str>) {
        match &part.kind {
            ExprKind::Run(run) => runs.push(run),
            ExprKind::Name(name) if !(self.is_outer)(&name.text) => {
                add(&name.text, &mut self.words)
            }
            ExprKind::Operator(_, operands) => {
                self.survey(&operands[0], runs);
                let mut names = Vec::new();
                operands[1..].iter().for_each(|exponent| spoken_of(exponent, &mut names));
                for name in names.into_iter().filter(|name| is_one_character(name)) {
                    if !(self.is_outer)(name) {
                        add(name, &mut self.numbers);
                    }
                }
            }
            other => other.children().into_iter().for_each(|part| self.survey(part, runs)),
        }
    }

    /// Replaces each run among `parts` by its names and letters. Only the last of those is raised.
    pub(super) fn cut_runs(&mut self, parts: &mut Vec<Expr>) {
        for mut part in std::mem::take(parts) {
            let (base, is_counted) = match &mut part.kind {
                ExprKind::Operator(sign, operands) => {
                    let is_counted = sign.value == Operator::Power
                        && operands[1].descendants().any(|own| own.name().is_some());
                    (&mut operands[0], is_counted)
                }
                _ => (&mut part, false),
            };
            if let ExprKind::Word(inner) = &mut base.kind {
                self.cut_runs(inner);
            }
            let mut pieces = self.pieces(base, is_counted);
            if let Some(last) = pieces.pop() {
                *base = last;
            }
            parts.append(&mut pieces);
            parts.push(part);
        }
    }

    /// None unless `base` is a run. `is_counted` says that a variable exponent follows it.
    fn pieces(&mut self, base: &Expr, is_counted: bool) -> Vec<Expr> {
        let ExprKind::Run(run) = &base.kind else { return Vec::new() };
        let declared = self.declared;
        let is_declared =
            |name: &str| declared.is_some_and(|own| own.letter(&Symbol::new(name)).is_some());
        let is_letter = |c: char| {
            !c.is_uppercase()
                || is_declared(c.encode_utf8(&mut [0; 4]))
                || empty_word::is_sign_char(c)
        };
        if self.takes_definitions && !run.starts_with(is_letter) && !is_declared(run) {
            return vec![Expr::new(ExprKind::name(run), base.span.clone())];
        }
        let has_indices = self.words.iter().any(|name| !is_one_character(name));
        let is_whole =
            self.is_variable(run) || is_declared(run) || (has_indices && is_usual_variable(run));
        let mut pieces = Vec::new();
        let mut start = 0;
        for (at, c) in
            run.char_indices().filter(|&(at, c)| !is_whole || at + c.len_utf8() == run.len())
        {
            let end = at + c.len_utf8();
            let name = &run[start..end];
            let is_a_power = is_counted && end == run.len();
            if !self.is_variable(name)
                && is_usual_variable(name)
                && !is_declared(name)
                && !is_a_power
            {
                add(name, &mut self.words);
            }
            let kind = match name {
                _ if self.is_variable(name) => ExprKind::name(name),
                _ if empty_word::is_sign(name) && !is_declared(name) => ExprKind::Word(Vec::new()),
                _ => ExprKind::Letter(Symbol::new(name)),
            };
            let first = base.span.offsets.start;
            pieces.push(Expr::new(kind, base.span.source.span(first + start..first + end)));
            start = end;
        }
        pieces
    }
}
