//! The parts of the tree that bind variables: functions, claims, list clauses and rules.

use std::sync::Arc;

use super::{Expr, Located, Span};
use crate::automata::Symbol;
use crate::automata::description::Part;

pub(crate) type Variable = Located<Arc<str>>;

/// `(m, n) = body`: all of a definition that follows the function's name.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub parameters: Vec<Arc<str>>,
    pub body: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantifier {
    Every,
    Some,
    No,
}

impl Quantifier {
    /// The truth of the condition in a case that decides the claim.
    pub(crate) fn deciding_truth(self) -> bool {
        self != Self::Every
    }

    /// The truth of the claim if some case decides it.
    pub(crate) fn truth_if_decided(self) -> bool {
        self == Self::Some
    }
}

/// What a variable of a claim runs over.
#[derive(Clone, Debug)]
pub(crate) enum Domain {
    /// `x in S`.
    Members(Expr),
    /// `prefix x of w`.
    Parts(Part, Expr),
    /// `word x`.
    Words,
}

/// `every x in S, y in T: condition`.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub quantifier: Quantifier,
    pub variables: Vec<(Variable, Domain)>,
    pub condition: Expr,
}

/// What a state must look like, or an item after `for`.
#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    /// It matches anything, and is bound to it.
    Name(Arc<str>),
    /// A name for the second time. It matches the value of the variable at this level.
    Again(usize),
    Constant(Expr),
    Tuple(Vec<Pattern>),
}

impl Pattern {
    /// The names that it binds, in order.
    pub(crate) fn names(&self) -> Vec<&Arc<str>> {
        match self {
            Self::Name(name) => vec![name],
            Self::Tuple(parts) => parts.iter().flat_map(Self::names).collect(),
            Self::Again(_) | Self::Constant(_) => Vec::new(),
        }
    }
}

/// `for x in S`, or with no pattern, `if C`.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub pattern: Option<Pattern>,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub(crate) enum RuleLetter {
    Empty,
    Digit(Symbol),
    Quoted(Arc<str>),
    /// It stands for each letter in turn.
    Each(Arc<str>),
}

/// A start rule has only a target, a final rule only a source, and a move has all three parts.
#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub source: Option<Pattern>,
    pub letter: Option<Located<RuleLetter>>,
    pub target: Option<Expr>,
    pub clauses: Vec<Clause>,
    pub span: Span,
    /// Resolving fills in the rest. This is how many values it keeps for each letter.
    pub slots: usize,
    /// Whether the name of its letter occurs again in it.
    pub uses_letter: bool,
    /// The names that it binds although they are variables outside it.
    pub hiding: Vec<Arc<str>>,
}

/// `automaton … end`.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    /// The language whose letters it takes.
    pub over: Option<Expr>,
    pub rules: Vec<Rule>,
}
