//! The state complexities that the literature gives for single operations.

use crate::automata::{Alphabet, Automaton};
use crate::budget::Budget;
use crate::language::{Form, Language, Listed};

/// The operands that a bound speaks of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operands {
    Dfas,
    Nfas,
    /// Finite or cofinite.
    Lists,
    Cofinite,
    CofiniteWithEmptyWord,
    OneWord,
    Any,
}

/// Whose states an experiment counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StatesOf {
    MinimalDfa,
    Construction,
}

/// What holds of one operand in every case of a row.
#[derive(Clone)]
pub(crate) struct OperandFacts {
    alphabet: Alphabet,
    /// The kinds that it is of, each with its size as one of those.
    sizes: Vec<(Operands, usize)>,
}

impl OperandFacts {
    pub(super) fn new(alphabet: &Alphabet, kinds: &[Operands], size: usize) -> Self {
        Self { alphabet: alphabet.clone(), sizes: kinds.iter().map(|&kind| (kind, size)).collect() }
    }

    /// It has no size as a DFA if `budget` does not reach that far.
    pub(crate) fn of(language: &Language, counted: StatesOf, budget: &Budget) -> Self {
        let mut sizes = Vec::new();
        match language.form() {
            Form::List(list, Listed::Missing) => {
                sizes.extend([(Operands::Lists, list.size()), (Operands::Cofinite, list.size())]);
                if !list.contains(&[]) {
                    sizes.push((Operands::CofiniteWithEmptyWord, list.size()));
                }
            }
            Form::List(list, Listed::Members) => {
                sizes.push((Operands::Lists, list.size()));
                if list.len() == 1 {
                    sizes.push((Operands::OneWord, list.size()));
                }
            }
            Form::Automaton(Automaton::Nfa(_)) => sizes.push((Operands::Nfas, language.states())),
            _ => {}
        }
        // A construction takes an automaton as it stands, and lists have algorithms of their own.
        let states = match (language.form(), counted) {
            (Form::List(_, Listed::Missing), _) | (Form::List(..), StatesOf::Construction) => None,
            (Form::Automaton(_), StatesOf::Construction) => {
                language.dfa(budget).ok().map(|dfa| dfa.len() + usize::from(!dfa.is_complete()))
            }
            _ => language.complexity(budget).ok(),
        };
        sizes.extend(states.map(|states| (Operands::Dfas, states)));
        Self { alphabet: language.alphabet().clone(), sizes }
    }

    /// Its size as one of `kind`. A size holds only over its own letters, so it must have `all`.
    fn size_as(&self, kind: Operands, all: &Alphabet) -> Option<usize> {
        if kind == Operands::Any {
            return Some(0);
        }
        let &(_, size) = self.sizes.iter().find(|own| own.0 == kind)?;
        (kind == Operands::OneWord || self.alphabet == *all).then_some(size)
    }
}

/// What must be said wherever a bound is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Caveat {
    /// It is known to fail.
    Published,
    OnConstruction,
    /// The better-known bound is on the construction.
    OnMinimalDfa,
    /// The user has given it.
    Own,
}

impl Caveat {
    /// Sessions hold these words.
    pub(crate) fn text(self) -> &'static str {
        match self {
            Self::Published => "published; false in general",
            Self::Own => "your own",
            Self::OnConstruction => "the columns count the construction's states",
            Self::OnMinimalDfa => {
                "the columns count the minimal DFA's states; states(…) counts the construction's"
            }
        }
    }
}

/// A bound on the states of an operation's result. Its row in the table of operations holds it.
#[derive(Clone, Copy)]
pub(crate) struct KnownBound {
    operands: &'static [Operands],
    formula: &'static str,
    caveat: Option<Caveat>,
    /// Of the sizes of the first and the second operand.
    value: fn(f64, f64) -> f64,
}

impl KnownBound {
    pub(crate) const fn new(
        operands: &'static [Operands],
        formula: &'static str,
        value: fn(f64, f64) -> f64,
    ) -> Self {
        Self { operands, formula, caveat: None, value }
    }

    pub(crate) const fn with(self, caveat: Caveat) -> Self {
        Self { caveat: Some(caveat), ..self }
    }

    pub(crate) fn counts(&self) -> StatesOf {
        match self.caveat {
            Some(Caveat::OnConstruction) => StatesOf::Construction,
            _ => StatesOf::MinimalDfa,
        }
    }

    pub(super) fn stated(&self) -> StatedBound {
        StatedBound { formula: self.formula.into(), caveat: self.caveat }
    }

    /// The operands' sizes, if it speaks of such operands.
    pub(super) fn sizes(&self, shapes: &[OperandFacts]) -> Option<Vec<usize>> {
        let first = shapes.first().filter(|_| shapes.len() == self.operands.len())?;
        let all = shapes.iter().fold(first.alphabet.clone(), |all, one| all.union(&one.alphabet));
        self.operands.iter().zip(shapes).map(|(&kind, shape)| shape.size_as(kind, &all)).collect()
    }

    /// The bound for these operands, while a float holds it exactly.
    pub(super) fn at(&self, shapes: &[OperandFacts]) -> Option<u64> {
        let sizes = self.sizes(shapes)?;
        let size = |at| sizes.get(at).map_or(0.0, |&size| size as f64);
        Some((self.value)(size(0), size(1)))
            .filter(|&value| value < 53f64.exp2())
            .map(|value| value as u64)
    }
}

/// The bound behind an experiment's column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedBound {
    pub formula: String,
    pub caveat: Option<Caveat>,
}

impl StatedBound {
    pub(crate) fn is_proven(&self) -> bool {
        !matches!(self.caveat, Some(Caveat::Published | Caveat::Own))
    }

    /// The formula, with the caveat in brackets. A session holds it in this form.
    pub(crate) fn caption(&self) -> String {
        match self.caveat {
            Some(caveat) => format!("{} ({})", self.formula, caveat.text()),
            None => self.formula.clone(),
        }
    }

    pub(crate) fn from_caption(caption: &str) -> Self {
        for caveat in [Caveat::Published, Caveat::OnConstruction, Caveat::OnMinimalDfa, Caveat::Own]
        {
            if let Some(formula) = caption.strip_suffix(&format!(" ({})", caveat.text())) {
                return Self { formula: formula.into(), caveat: Some(caveat) };
            }
        }
        Self { formula: caption.into(), caveat: None }
    }
}
