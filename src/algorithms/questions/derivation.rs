//! A word's derivation in a right- or left-linear grammar.
//!
//! A form that can still become the word is a variable and how many of the word's letters stand
//! beside it. A breadth-first search meets each once, so it costs O(|word| · size of the grammar).

use crate::algorithms::Observer;
use crate::algorithms::graph::breadth_first::BreadthFirst;
use crate::automata::{Grammar, Linearity, Symbol, Variable, Word};
use crate::budget::{Bounded, Budget};

/// A sentential form that agrees with the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SententialForm {
    /// Its letters: the word's first ones, or in a left-linear grammar its last ones.
    pub produced: usize,
    /// `None` for the word itself.
    pub variable: Option<Variable>,
}

impl SententialForm {
    pub(crate) const START: Self = Self { produced: 0, variable: Some(Grammar::START) };

    /// The word's letters that it has, and those that it lacks.
    pub(crate) fn split(self, word: &Word, linearity: Linearity) -> (&[Symbol], &[Symbol]) {
        match linearity {
            Linearity::Right => word.symbols().split_at(self.produced),
            Linearity::Left => {
                let (lacking, had) = word.symbols().split_at(word.len() - self.produced);
                (had, lacking)
            }
        }
    }
}

/// A rule, by its place, and the form that it gives.
pub(crate) type Rewriting = (usize, SententialForm);

/// A form is looked at.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub form: SententialForm,
    /// The rules that keep it in agreement with the word.
    pub fitting: Vec<Rewriting>,
}

/// What `rule` makes of `form`, if that agrees with the word.
fn rewritten(
    grammar: &Grammar,
    rule: usize,
    form: SententialForm,
    word: &Word,
) -> Option<SententialForm> {
    let rule = &grammar.rules[rule];
    let (_, lacking) = form.split(word, grammar.linearity);
    let spare = lacking.len().checked_sub(rule.letters.len())?;
    let wanted = if grammar.linearity == Linearity::Right { lacking } else { &lacking[spare..] };
    let gives = |(own, wanted): (&Symbol, &Symbol)| match (own, wanted) {
        (Symbol::Class(class), Symbol::Char(c)) => {
            class.contains(*c) && grammar.alphabet.letter(wanted).is_some()
        }
        (Symbol::Bits(_), _) => grammar.alphabet.letter(wanted) == grammar.alphabet.letter(own),
        _ => own == wanted,
    };
    let fits = (rule.next.is_some() || spare == 0) && rule.letters.iter().zip(wanted).all(gives);
    fits.then(|| SententialForm {
        produced: form.produced + rule.letters.len(),
        variable: rule.next,
    })
}

/// A derivation with the fewest steps, which prefers the earlier rules.
pub(crate) fn derive(
    grammar: &Grammar,
    word: &Word,
    budget: &Budget,
    observer: &mut impl Observer<Expansion>,
) -> Bounded<Option<Vec<Rewriting>>> {
    let by_head = grammar.rules_by_head();
    let mut search = BreadthFirst::new(SententialForm::START);
    while let Some(form) = search.next_node() {
        let Some(variable) = form.variable else {
            return Ok(Some(search.path().into_iter().map(|(rule, &form)| (rule, form)).collect()));
        };
        let mut fitting = Vec::new();
        for &rule in by_head.row(variable.index()) {
            budget.spend(4 + grammar.rules[rule].letters.len())?;
            fitting.extend(rewritten(grammar, rule, form, word).map(|next| (rule, next)));
        }
        for &(rule, next) in &fitting {
            search.reach(rule, next, budget)?;
        }
        observer.see(|| Expansion { form, fitting });
    }
    Ok(None)
}
