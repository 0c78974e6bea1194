//! `new` and `edit`: a definition becomes, or stays, a table literal.

use super::error::Evaluated;
use super::operations::Kind;
use super::{Definition, EvalFault, Formula, Outcome, Workspace};
use crate::automata::{Alphabet, Symbol};
use crate::budget::Budget;
use crate::explain::prose;
use crate::language::Language;
use crate::syntax::sheet::{Consequence, EditFault, Sheet};
use crate::syntax::{Edit, ExprKind};
use crate::text::counted;
use crate::text::printable::clip;

impl Formula {
    /// Its own text as a sheet, if it is a table literal that is small enough to edit.
    pub(crate) fn sheet(&self, budget: &Budget) -> Option<Sheet> {
        let expr = self.expr().ok()?;
        let ExprKind::Table(automaton) = &expr.kind else { return None };
        Sheet::fits(automaton).ok()?;
        let literal = &self.spanned_source()[expr.span.clone()];
        Sheet::read(literal, automaton, self.alphabet.as_ref(), budget)
    }
}

fn account(consequences: &[Consequence]) -> String {
    let sentence = |consequence: &Consequence| match consequence {
        Consequence::NewState(name) => format!("{name} is a new state"),
        Consequence::NewStart(name) => format!("{name} is the start state now"),
        Consequence::LostMoves(count) => format!("{} went with it", counted(*count, "move")),
    };
    prose::some(consequences.iter().map(sentence), "; ")
}

impl Definition {
    /// Its language, or why it has none.
    pub(super) fn own_language(&self, name: &str) -> Result<&Language, EvalFault> {
        let value = &self.value.as_ref().map_err(|_| EvalFault::Broken(name.into()))?.value;
        value.language().ok_or(EvalFault::Mistyped { expected: "a language", found: value.kind() })
    }
}

impl Workspace {
    /// Returns a warning for the dependents that broke.
    fn define_as_table(
        &mut self,
        name: &str,
        sheet: Sheet,
        declared: Option<Alphabet>,
        budget: &Budget,
    ) -> Evaluated<Option<String>> {
        let formula = Formula::parse(&sheet.literal(declared.as_ref(), budget)?, declared, budget);
        let ExprKind::Table(automaton) = &formula.expr()?.kind else {
            return Err(EditFault::Unwritable.into());
        };
        let language = Language::from_automaton(automaton.clone());
        self.define(name, formula, language.into(), budget)
    }

    /// One start state over `letters`, else the declared alphabet, else a and b.
    pub(super) fn create(
        &mut self,
        name: &str,
        letters: Option<&Alphabet>,
        budget: &Budget,
    ) -> Evaluated<(Outcome, Vec<String>)> {
        let usual = ['a', 'b'].into_iter().map(Symbol::Char).collect();
        let alphabet = letters.or(self.alphabet.as_ref()).unwrap_or(&usual);
        let sheet = Sheet::blank(alphabet);
        let mut warnings = long_letters(letters.into_iter().flat_map(Alphabet::symbols));
        warnings.extend(self.get(name).map(|_| format!("this replaces the earlier {name}")));
        warnings.extend(self.define_as_table(name, sheet, None, budget)?);
        Ok((Outcome::Created(name.into()), warnings))
    }

    pub(super) fn edit(
        &mut self,
        name: &str,
        edit: &Edit,
        budget: &Budget,
    ) -> Evaluated<(Outcome, Vec<String>)> {
        let definition = self.definition(name)?;
        // States go by the names that the screen shows.
        let automaton = definition.own_language(name)?.automaton(budget)?.legible();
        Sheet::fits(&automaton)?;
        let formula = definition.formula();
        let (mut sheet, declared) = match formula.sheet(budget) {
            Some(sheet) => (sheet, formula.alphabet.clone()),
            None => (Sheet::of(&automaton), None),
        };
        budget.checkpoint()?;
        let consequences = sheet.apply(edit)?;
        let mut warnings = match edit {
            Edit::AddLetters(headings) => long_letters(headings.iter().flatten()),
            _ => Vec::new(),
        };
        let is_loaded = formula.operation().is_some_and(|operation| operation.takes(Kind::Path));
        if !formula.is_table() && !is_loaded {
            let source = clip(formula.source(), 40);
            warnings.push(format!("{name} is now a table of its own, and no longer {source}"));
        }
        warnings.extend(self.define_as_table(name, sheet, declared, budget)?);
        let account = account(&consequences);
        Ok((Outcome::Edited { name: name.into(), edit: edit.clone(), account }, warnings))
    }
}

fn long_letters<'s>(symbols: impl Iterator<Item = &'s Symbol>) -> Vec<String> {
    let long = symbols.map(Symbol::name).find(|name| name.chars().count() > 1);
    long.map(|name| format!("{name} is one letter; spaces set letters apart")).into_iter().collect()
}
