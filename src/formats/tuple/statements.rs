//! The lines of a five-tuple, sorted by what they say.

use super::declaration::{Declaration, Part, declarations, part_named, plain_line};
use super::moves::{Notation, WrittenMove, moves};
use crate::budget::{Bounded, Budget};
use crate::syntax::vocabulary::before_any;

/// Each statement has the number of its line.
#[derive(Default)]
pub(super) struct Statements<'t> {
    pub declared: Vec<(usize, Declaration)>,
    pub moves: Vec<(usize, WrittenMove<'t>)>,
    pub others: Vec<(usize, &'t str)>,
    /// The heading under which values stand on lines of their own.
    heading: Option<Part>,
}

/// Without comments and markup. A line in quotes is a word of a list, and is left blank.
pub(super) fn plain_lines(text: &str) -> Vec<String> {
    let plain = |line: &str| {
        if line.starts_with('"') {
            return String::new();
        }
        plain_line(before_any(line, &[" #", " //", "\t#"]))
    };
    text.lines().map(plain).collect()
}

impl<'t> Statements<'t> {
    pub(super) fn of(lines: &'t [String], budget: &Budget) -> Bounded<Self> {
        let mut statements = Self::default();
        for (number, line) in (1..).zip(lines) {
            budget.spend(16 * (1 + line.len()))?;
            let is_ornament = !line.contains(char::is_alphanumeric) || line.starts_with("```");
            if !is_ornament && !line.starts_with("//") {
                statements.add(number, line);
            }
        }
        Ok(statements)
    }

    fn add(&mut self, number: usize, line: &'t str) {
        let written = moves(line).unwrap_or_default();
        let notation = written.first().map(|step| step.notation);
        let is_sure_move = notation.is_some_and(|notation| self.is_sure_move(line, notation));
        let may_declare = !is_sure_move || line.contains("δ,");
        let declared = if may_declare { declarations(line) } else { Vec::new() };
        // A state may be called `start`.
        let is_arrow = notation == Some(Notation::Arrow)
            && line.contains(['>', '→'])
            && declared.iter().all(|declared| declared.part != Part::Moves);
        let open_list = self.heading.filter(|&part| part != Part::Moves);
        if !declared.is_empty() && !is_arrow {
            for declaration in declared {
                self.declare(number, line, declaration);
            }
        } else if line.starts_with('#') {
            self.heading = None;
        } else if let Some(part) = open_list.filter(|_| !is_sure_move && !is_arrow) {
            let value = line.into();
            self.declared.push((number, Declaration { part, value, is_placeholder: false }));
            self.heading.take_if(|_| line.ends_with('}'));
        } else if written.is_empty() {
            self.others.push((number, line));
        } else {
            self.moves.extend(written.into_iter().map(|step| (number, step)));
        }
    }

    /// Whether a line that reads as moves can be nothing else.
    fn is_sure_move(&self, line: &str, notation: Notation) -> bool {
        let is_under_heading = self.heading == Some(Part::Moves) && !line.contains([':', '=']);
        line.starts_with('(')
            || notation == Notation::Function
            || (notation == Notation::Arrow && is_under_heading)
    }

    fn declare(&mut self, number: usize, line: &'t str, declaration: Declaration) {
        let Declaration { part, ref value, .. } = declaration;
        let is_open = value.is_empty() || value.matches('{').count() > value.matches('}').count();
        self.heading = (is_open || part == Part::Moves).then_some(part);
        if part == Part::Moves
            && let Some(at) = line.find(value)
        {
            let listed = moves(&line[at..at + value.len()]).unwrap_or_default();
            // `δ: Q × Σ → Q` is only the function's type.
            let is_real = |step: &WrittenMove| {
                part_named(step.from) != Some(Part::States)
                    && (step.notation != Notation::Triple || line.contains('('))
            };
            self.moves.extend(listed.into_iter().filter(is_real).map(|step| (number, step)));
        }
        self.declared.push((number, declaration));
    }
}
