//! Languages that are given by a grammar, and grammars for any language.

use std::sync::Arc;

use super::{Language, Plan, convert};
use crate::algorithms::Silent;
use crate::algorithms::forms::grammar::{from_automaton, to_automaton};
use crate::algorithms::questions::derivation::{SententialForm, derive};
use crate::automata::{Automaton, Grammar, Linearity, Word};
use crate::budget::{Bounded, Budget};

impl Language {
    /// Its form is the grammar's automaton, which is what every operation works on.
    pub(crate) fn from_grammar(grammar: Arc<Grammar>, budget: &Budget) -> Bounded<Self> {
        let language = Self::from_automaton(to_automaton(&grammar, budget, &mut Silent)?);
        language.shared.grammar.get_or_init(|| grammar);
        Ok(language)
    }

    /// The grammar that it was given by.
    pub(crate) fn grammar(&self) -> Option<&Arc<Grammar>> {
        self.shared.grammar.get()
    }
}

/// The automaton whose states become variables. It has no useless state.
pub(crate) fn operand(language: &Language, budget: &Budget) -> Bounded<Automaton> {
    convert::regex_operand(language, &Plan::new(budget))
}

/// The language's own grammar if that is linear on this side, and else one from its automaton.
pub(crate) fn grammar(
    language: &Language,
    linearity: Linearity,
    budget: &Budget,
) -> Bounded<Arc<Grammar>> {
    if let Some(own) = language.grammar().filter(|own| own.linearity == linearity) {
        return Ok(own.clone());
    }
    let built = from_automaton(&operand(language, budget)?, linearity, budget, &mut Silent)?;
    Ok(Arc::new(built.grammar))
}

/// The grammar in which words are derived: its own, or else a right-linear one.
pub(crate) fn deriving_grammar(language: &Language, budget: &Budget) -> Bounded<Arc<Grammar>> {
    grammar(language, language.grammar().map_or(Linearity::Right, |own| own.linearity), budget)
}

/// The forms from the start variable to `word`, written out; `None` if there is no derivation.
pub(crate) fn derivation(
    grammar: &Grammar,
    word: &Word,
    budget: &Budget,
) -> Bounded<Option<Vec<String>>> {
    let Some(steps) = derive(grammar, word, budget, &mut Silent)? else { return Ok(None) };
    let notation = grammar.notation();
    let mut forms = Vec::new();
    let mut stored = 0;
    for form in std::iter::once(SententialForm::START).chain(steps.iter().map(|step| step.1)) {
        stored += form.produced;
        budget.spend(16 * form.produced)?;
        budget.admit(0, stored)?;
        forms.push(notation.form(form.split(word, grammar.linearity).0, form.variable));
    }
    Ok(Some(forms))
}
