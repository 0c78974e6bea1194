//! What the caller asks of an operation, and the choices that all operations share.

use std::fmt;

use super::{Form, Language, Listed};
use crate::algorithms::forms::tidy;
use crate::algorithms::questions::{count, enumerate};
use crate::automata::description::Unmatched;
use crate::automata::{Alphabet, Automaton, Dfa, StateNames, Symbol};
use crate::budget::{Bounded, Budget, Stop};

/// An algorithm that the user may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Table,
    Moore,
    Hopcroft,
    Brzozowski,
    Revuz,
    Elimination,
    Rij,
    Arden,
    Thompson,
    Glushkov,
    Antimirov,
    Derivatives,
    /// On the operand's automaton, where the other way is on its expression.
    Automaton,
    Expression,
    Product,
    Epsilon,
    Finals,
    Dynamic,
    Subsets,
    /// The textbook construction, even where the operands are lists.
    General,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LanguageError {
    #[error(transparent)]
    Stopped(#[from] Stop),
    #[error("the map has no image for the letter {}", .0.shown())]
    Unmapped(Symbol),
    #[error("the letter {} is not in the alphabet {alphabet}", letter.shown())]
    ForeignLetter { letter: Symbol, alphabet: Alphabet },
    #[error("{0} needs a finite or a cofinite language, and this one is neither")]
    NotAcyclic(&'static str),
    #[error("method = {0} is for the star of a cofinite language, and this one is not cofinite")]
    NotCofinite(Method),
    #[error(
        "trie needs a list of words, a set or a cofinite literal; a language given by an \
         automaton or an expression is never expanded into one"
    )]
    NotAList,
    #[error(
        "an open description is searched word by word, and these are too many letters for that; \
         declare an alphabet"
    )]
    TooManyLettersToSearch,
    #[error(
        "inverse_image needs one word for each letter's image, and this map is a substitution; \
         only image takes one"
    )]
    InverseSubstitution,
    #[error("law needs two regular expressions, whose letters stand for any languages")]
    NotALaw,
    #[error(
        "{} needs a regular expression, and this language is given in another form; \
         regex(…) makes one",
        .0.map_or("a derivative".into(), |method| format!("method = {method}"))
    )]
    NotAnExpression(Option<Method>),
    #[error("the order names {0} twice, and a state goes only once")]
    RepeatedInOrder(String),
    #[error(
        "method = rij takes the states as the table lists them; an order is for elimination and \
         arden"
    )]
    OrderOfRij,
    #[error(
        "a pattern has only characters, and {0} is a long letter; image(map {{{0} -> x}}, L) \
         renames it"
    )]
    LongLetter(Symbol),
    #[error(
        "repair needs a DFA first, and then the language that it should accept; determinize(…) \
         makes one"
    )]
    NotADfa,
    #[error("membership is unknown, since a bounded search could not decide ‘{0}’")]
    Undecided(std::sync::Arc<str>),
    /// The message of a test in a description.
    #[error("{0}")]
    Failed(std::sync::Arc<str>),
}

impl From<Unmatched> for LanguageError {
    fn from(unmatched: Unmatched) -> Self {
        match unmatched {
            Unmatched::Stopped(stop) => stop.into(),
            Unmatched::Undecided(text) => Self::Undecided(text),
            Unmatched::Failed(message) => Self::Failed(message),
        }
    }
}

/// A list larger than this enters a construction as its minimal DFA, not as its trie.
const TRIE_OPERAND_SIZE: usize = 10_000;
/// A result is listed if that takes at most this many letters, or a few times its operands' size.
const LISTED_SIZE: usize = 100_000;

/// What decides how an operation is computed.
#[derive(Clone, Copy)]
pub(crate) struct Plan<'a> {
    pub budget: &'a Budget,
    pub method: Option<Method>,
    /// Nobody will look at the result's automaton, so operands may be minimised first.
    pub words_only: bool,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(budget: &'a Budget) -> Self {
        Self { budget, method: None, words_only: false }
    }

    pub(super) fn is_general(&self) -> bool {
        self.method == Some(Method::General)
    }

    fn prefers_minimal(&self, language: &Language) -> bool {
        language.list_weight().is_some_and(|size| size > TRIE_OPERAND_SIZE)
    }

    /// The automaton with which `language` enters a construction.
    pub(crate) fn operand(&self, language: &Language) -> Bounded<Automaton> {
        if self.words_only || self.prefers_minimal(language) {
            language.any_automaton(self.budget)
        } else {
            language.automaton(self.budget)
        }
    }

    /// The complete DFA over `wider` with which `language` enters a construction. An expression
    /// has no states that the user knows, so it enters as its minimal DFA.
    pub(crate) fn operand_dfa(&self, language: &Language, wider: &Alphabet) -> Bounded<Dfa> {
        let minimal = self.words_only
            || self.prefers_minimal(language)
            || matches!(language.form(), Form::Regex(_));
        let dfa =
            if minimal { language.minimal(self.budget)? } else { language.dfa(self.budget)? };
        tidy::complete(&tidy::widen_dfa(&dfa, wider, self.budget)?, self.budget)
    }

    /// The two complete DFAs of a product. Expressions have numbers for state names, so these become
    /// p0, p1, … on the left and q0, q1, … on the right.
    pub(crate) fn paired_dfas(&self, left: &Language, right: &Language) -> Bounded<[Dfa; 2]> {
        let wider = left.alphabet().union(right.alphabet());
        let dfa = |operand: &Language, stem: char| {
            let dfa = self.operand_dfa(operand, &wider)?;
            Ok(match operand.form() {
                Form::Regex(_) => dfa.with_names(StateNames::stemmed(stem)),
                _ => dfa,
            })
        };
        Ok([dfa(left, 'p')?, dfa(right, 'q')?])
    }

    /// `result` as a list, if all of `operands` are lists and it is finite or cofinite and not huge.
    pub(super) fn relisted(&self, result: Language, operands: &[&Language]) -> Bounded<Language> {
        let size: Option<usize> = operands.iter().map(|operand| operand.list_weight()).sum();
        match size {
            Some(size) if !self.words_only && !self.is_general() => {
                as_list(result, size, self.budget)
            }
            _ => Ok(result),
        }
    }
}

/// `result` as a list if that is about as cheap as operands of `operand_size` letters; else as it is.
pub(super) fn as_list(result: Language, operand_size: usize, budget: &Budget) -> Bounded<Language> {
    if result.alphabet().has_classes() {
        return Ok(result);
    }
    let most = LISTED_SIZE + 4 * operand_size;
    let attempt = budget.limited_to(20 * most as u64);
    let listed = (|| {
        let minimal = result.minimal(&attempt)?;
        for (dfa, listed) in
            [(minimal.clone(), Listed::Members), (minimal.flipped(), Listed::Missing)]
        {
            if count::totals(&dfa, &attempt)?
                .is_some_and(|totals| totals.letters + totals.words <= most.into())
            {
                return Ok(Some(
                    Language::from_list(enumerate::all_words(&dfa, &attempt)?, listed)
                        .with_minimal(minimal),
                ));
            }
        }
        Ok(None)
    })();
    match listed {
        Ok(Some(list)) => Ok(Language { origin: result.origin, ..list }),
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        Ok(None) | Err(Stop::Exceeded { .. }) => Ok(result),
    }
}
