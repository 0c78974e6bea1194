//! Described languages. A closed description becomes a language like any other; an open one has only
//! a membership test, and every other answer about it comes from going through short words.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::boolean::{self, Rule};
use super::compare::{Counterexample, Holder, Relation};
use super::{Language, LanguageError, Plan};
use crate::algorithms::Observer;
use crate::algorithms::described::compile::compile;
use crate::algorithms::described::matching::matches;
use crate::algorithms::described::nerode_table::{NerodeTable, NewRow, nerode_table};
use crate::algorithms::described::of_length::{self, Visit};
use crate::algorithms::forms::tidy;
use crate::automata::description::{Description, Obstacle};
use crate::automata::{Alphabet, Dfa, Letter, Symbol, Word};
use crate::budget::{Bounded, Budget, Limit, Stop};

/// A bounded search takes this share of a statement's work.
const SEARCH_SHARE: u64 = 40;
/// A comparison stops here even if it has work left.
const LONGEST_COMPARED: usize = 100;
/// Classes of more characters than this are not spelled out.
pub(crate) const MOST_SPELLED_OUT: usize = 1_000;

#[derive(Clone, Debug)]
pub(crate) enum AnyLanguage {
    Regular(Language),
    Open(OpenLanguage),
}

#[derive(Debug)]
enum Node {
    Regular(Dfa),
    Described(Arc<Description>, Vec<OpenLanguage>),
    Complement(OpenLanguage),
    Combined(Rule, [OpenLanguage; 2]),
}

/// A language that is known by its membership test. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct OpenLanguage {
    /// It has no classes.
    alphabet: Alphabet,
    node: Arc<Node>,
    /// The height of the tree of nodes, which the nesting limit bounds.
    depth: usize,
}

/// The first words of an open language.
pub(crate) struct Found {
    pub words: Vec<Word>,
    /// If they are fewer than were wanted: the length up to which there is no other.
    pub searched_to: Option<usize>,
}

/// The end of a bounded search for a word that refutes a relation.
pub(crate) enum Refutation {
    Found(Counterexample),
    NoneUpTo(usize),
}

fn spelled_out(alphabet: &Alphabet) -> Result<Alphabet, LanguageError> {
    if alphabet.has_classes() && (alphabet.has_bits() || alphabet.size() > MOST_SPELLED_OUT) {
        return Err(LanguageError::TooManyLettersToSearch);
    }
    Ok(alphabet.spelled_out())
}

/// The minimal DFA of a description with no obstacle, with q0, q1, … for names.
pub(crate) fn compiled(
    description: &Description,
    alphabet: &Alphabet,
    operands: &[Dfa],
    budget: &Budget,
) -> Bounded<Language> {
    let minimal = compile(description, alphabet, operands, budget)?;
    let named = tidy::renumber(&minimal.clone().into(), budget)?;
    Ok(Language::from_automaton(named).with_minimal(minimal))
}

impl AnyLanguage {
    /// `alphabet` has each letter that is written in `description`, and refines the operands'.
    pub(crate) fn described(
        description: &Arc<Description>,
        alphabet: &Alphabet,
        operands: &[Self],
        budget: &Budget,
    ) -> Result<Self, LanguageError> {
        let regular: Option<Vec<&Language>> = operands.iter().map(Self::regular).collect();
        if let Some(regular) = regular.filter(|_| description.obstacle().is_none()) {
            let dfas = regular.iter().map(|operand| operand.minimal(budget));
            let dfas = dfas.collect::<Bounded<Vec<_>>>()?;
            return Ok(Self::Regular(compiled(description, alphabet, &dfas, budget)?));
        }
        let operands = operands.iter().map(|operand| operand.tested(budget));
        let node = Node::Described(description.clone(), operands.collect::<Result<_, _>>()?);
        Ok(Self::Open(OpenLanguage::new(spelled_out(alphabet)?, node, budget)?))
    }

    pub(crate) fn regular(&self) -> Option<&Language> {
        if let Self::Regular(language) = self { Some(language) } else { None }
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        match self {
            Self::Regular(language) => language.alphabet(),
            Self::Open(language) => language.alphabet(),
        }
    }

    /// This language as a membership test, with no automaton.
    pub(crate) fn tested(&self, budget: &Budget) -> Result<OpenLanguage, LanguageError> {
        match self {
            Self::Open(language) => Ok(language.clone()),
            Self::Regular(language) => {
                let alphabet = spelled_out(language.alphabet())?;
                let dfa = tidy::widen_dfa(&language.minimal(budget)?, &alphabet, budget)?;
                Ok(OpenLanguage::new(alphabet, Node::Regular(dfa), budget)?)
            }
        }
    }

    pub(crate) fn accepts(&self, word: &Word, budget: &Budget) -> Bounded<bool> {
        match self {
            Self::Regular(language) => super::compare::accepts(language, word, budget),
            Self::Open(language) => language.holds(word.symbols(), budget),
        }
    }

    pub(crate) fn combine(
        &self,
        other: &Self,
        rule: Rule,
        plan: &Plan,
    ) -> Result<Self, LanguageError> {
        let budget = plan.budget;
        Ok(match self.regular().zip(other.regular()) {
            Some((left, right)) => Self::Regular(boolean::combine(left, right, rule, plan)?),
            None => {
                Self::Open(self.tested(budget)?.combine(other.tested(budget)?, rule, budget)?)
            }
        })
    }

    pub(crate) fn complement(&self, plan: &Plan) -> Bounded<Self> {
        Ok(match self {
            Self::Regular(language) => Self::Regular(boolean::complement(language, plan)?),
            Self::Open(language) => Self::Open(language.complement(plan.budget)?),
        })
    }

    /// Its words, with the letters of `other` added to its alphabet.
    pub(crate) fn over(&self, other: &Self, plan: &Plan) -> Result<Self, LanguageError> {
        let letters = match other {
            Self::Regular(other) if self.regular().is_some() => other.clone(),
            _ => Language::from_automaton(tidy::single_state(other.alphabet(), false)),
        };
        match self {
            Self::Regular(own) => Ok(Self::Regular(boolean::over(own, &letters, plan)?)),
            Self::Open(_) => self.combine(&Self::Regular(letters), Rule::Either, plan),
        }
    }

    /// A bounded search for the first word that refutes `relation`.
    pub(crate) fn refute(
        &self,
        other: &Self,
        relation: Relation,
        budget: &Budget,
    ) -> Result<Refutation, LanguageError> {
        let refuting =
            self.tested(budget)?.combine(other.tested(budget)?, relation.refuted_by(), budget)?;
        let mut found = refuting.search(1, LONGEST_COMPARED, &search_allowance(budget))?;
        let Some(word) = found.words.pop() else {
            return Ok(Refutation::NoneUpTo(found.searched_to.unwrap_or_default()));
        };
        let holder = match relation {
            Relation::Disjoint => Holder::Both,
            _ if self.accepts(&word, budget)? => Holder::First,
            _ => Holder::Second,
        };
        Ok(Refutation::Found(Counterexample { word, holder, is_first: true }))
    }
}

/// What one bounded search may take.
pub(crate) fn search_allowance(budget: &Budget) -> Budget {
    budget.limited_to(budget.bound(Limit::Work) / SEARCH_SHARE)
}

impl OpenLanguage {
    fn new(alphabet: Alphabet, node: Node, budget: &Budget) -> Bounded<Self> {
        let parts = match &node {
            Node::Regular(_) => &[],
            Node::Described(_, operands) => &operands[..],
            Node::Complement(inner) => std::slice::from_ref(inner),
            Node::Combined(_, sides) => sides,
        };
        // Matching recurses once for each piece of a shape.
        let own = if let Node::Described(described, _) = &node { described.shape.len() } else { 1 };
        let depth = own.max(1) + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        budget.check(Limit::Nesting, depth)?;
        Ok(Self { alphabet, node: Arc::new(node), depth })
    }

    fn combine(self, other: Self, rule: Rule, budget: &Budget) -> Bounded<Self> {
        Self::new(self.alphabet.union(&other.alphabet), Node::Combined(rule, [self, other]), budget)
    }

    pub(crate) fn complement(&self, budget: &Budget) -> Bounded<Self> {
        Self::new(self.alphabet.clone(), Node::Complement(self.clone()), budget)
    }

    pub(crate) fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// Whether the two are clones of one value.
    pub(crate) fn is_same_value(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.node, &other.node)
    }

    /// Why it is open.
    pub(crate) fn obstacle(&self) -> Obstacle {
        match &*self.node {
            Node::Described(description, _) => description.obstacle(),
            _ => None,
        }
        .unwrap_or(Obstacle::OpenOperand)
    }

    pub(crate) fn holds(&self, word: &[Symbol], budget: &Budget) -> Bounded<bool> {
        budget.spend(1 + word.len())?;
        let is_spelled = || word.iter().all(|symbol| self.alphabet.letter(symbol).is_some());
        Ok(match &*self.node {
            Node::Regular(dfa) => word
                .iter()
                .try_fold(dfa.start(), |state, symbol| {
                    dfa.step(state, self.alphabet.letter(symbol)?)
                })
                .is_some_and(|state| dfa.is_accepting(state)),
            Node::Described(description, operands) => {
                let in_operand = |at: usize, word: &[Symbol]| operands[at].holds(word, budget);
                is_spelled() && matches(description, word, &in_operand, budget)?
            }
            Node::Complement(inner) => is_spelled() && !inner.holds(word, budget)?,
            Node::Combined(rule, [left, right]) => {
                rule.holds(left.holds(word, budget)?, right.holds(word, budget)?)
            }
        })
    }

    /// About how many words [`Self::candidates`] visits.
    fn number_of_candidates(&self, length: usize, budget: &Budget) -> Bounded<f64> {
        budget.spend(1)?;
        Ok(match &*self.node {
            Node::Regular(dfa) => of_length::number_of_dfa(dfa, length, budget)?,
            Node::Described(description, _) => {
                of_length::number_of_shape(description, &self.alphabet, length, budget)?
            }
            Node::Complement(_) => of_length::number_of_all(&self.alphabet, length),
            Node::Combined(rule, [left, right]) => {
                let left = left.number_of_candidates(length, budget)?;
                let right = right.number_of_candidates(length, budget)?;
                match rule {
                    Rule::Both => left.min(right),
                    Rule::FirstOnly => left,
                    _ => left + right,
                }
            }
        })
    }

    /// Visits some words of that length, among which are all its members.
    fn candidates(&self, length: usize, budget: &Budget, visit: Visit) -> Bounded<()> {
        match &*self.node {
            Node::Regular(dfa) => of_length::of_dfa(dfa, length, budget, visit),
            Node::Described(description, _) => {
                of_length::of_shape(description, &self.alphabet, length, budget, visit)
            }
            Node::Complement(_) => of_length::all_words(&self.alphabet, length, budget, visit),
            Node::Combined(Rule::Both, [left, right]) => {
                let is_left_smaller = left.number_of_candidates(length, budget)?
                    <= right.number_of_candidates(length, budget)?;
                if is_left_smaller { left } else { right }.candidates(length, budget, visit)
            }
            Node::Combined(Rule::FirstOnly, [left, _]) => left.candidates(length, budget, visit),
            Node::Combined(_, [left, right]) => {
                left.candidates(length, budget, visit)?;
                right.candidates(length, budget, visit)
            }
        }
    }

    /// Refuses at once a length that has too many candidates to go through.
    fn admit_length(&self, length: usize, budget: &Budget) -> Bounded<()> {
        budget.admit(0, length.saturating_mul(8))?;
        let letters = self.number_of_candidates(length, budget)? * (1.0 + length as f64);
        budget.check(Limit::Work, letters as usize)
    }

    /// Its words of one length, in order.
    pub(crate) fn members(&self, length: usize, budget: &Budget) -> Bounded<Vec<Vec<Letter>>> {
        self.admit_length(length, budget)?;
        let mut members = BTreeSet::new();
        self.candidates(length, budget, &mut |word| {
            if self.holds(word, budget)? {
                let letters = word.iter().filter_map(|symbol| self.alphabet.letter(symbol));
                members.insert(letters.collect::<Vec<_>>());
                budget.spend(16 + length)?;
                budget.admit(0, members.len() * (12 + length))?;
            }
            Ok(())
        })?;
        Ok(members.into_iter().collect())
    }

    /// Its first `most` words, as far as whole lengths up to `longest` fit in `allowance`.
    pub(crate) fn search(&self, most: usize, longest: usize, allowance: &Budget) -> Bounded<Found> {
        let mut words = Vec::new();
        let mut length = 0;
        while words.len() < most {
            let members = match self.members(length, allowance) {
                Err(Stop::Exceeded { .. }) if length > 0 => {
                    return Ok(Found { words, searched_to: Some(length - 1) });
                }
                members => members?,
            };
            let wanted = members.iter().take(most - words.len());
            words.extend(wanted.map(|word| self.alphabet.spell(word)));
            if length == longest && words.len() < most {
                return Ok(Found { words, searched_to: Some(length) });
            }
            length += 1;
        }
        Ok(Found { words, searched_to: None })
    }

    /// The Myhill-Nerode table of the words and suffixes of up to `length` letters.
    pub(crate) fn classes(
        &self,
        length: usize,
        budget: &Budget,
        observer: &mut impl Observer<NewRow>,
    ) -> Bounded<NerodeTable> {
        self.admit_length(length.saturating_mul(2), budget)?;
        nerode_table(&self.alphabet, length, |total| self.members(total, budget), budget, observer)
    }
}
