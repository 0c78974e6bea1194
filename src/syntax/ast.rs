//! The one tree of expressions. Statements, descriptions and exponents all use it.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::sync::Arc;

use num_bigint::BigInt;

use super::{Claim, Clause, Domain, Function, Rule, Rules};
use super::{Located, Span};
use crate::automata::description::Sort;
use crate::automata::{Automaton, Grammar, Homomorphism, Regex, Substitution, Symbol, Word};

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The height of the tree, which the parser bounds.
    pub depth: usize,
    pub scoping: Scoping,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Name(Name),
    Number(BigInt),
    Text(Quoted),
    Regex(Box<WrittenRegex>),
    Set {
        words: Vec<Located<Word>>,
        cofinite: bool,
    },
    Map(Homomorphism),
    Substitution(Substitution),
    /// `map /…/`.
    Transducer(Box<WrittenRegex>),
    /// With the first place of each of its letters.
    Grammar(Arc<Grammar>, Vec<Located<Symbol>>),
    Table(Automaton),
    Described(Box<Described>),
    /// Parts side by side, such as `0^n x 1`.
    Word(Vec<Expr>),
    /// In a word: names and letters with no space between them. Resolving cuts it into those.
    Run(String),
    /// In a word.
    Letter(Symbol),
    List(Vec<Expr>),
    /// `[item for x in S if c]`.
    Comprehension(Box<Expr>, Vec<Clause>),
    Tuple(Vec<Expr>),
    Range(Box<[Expr; 2]>),
    /// The condition and the two branches.
    If(Box<[Expr; 3]>),
    Claim(Box<Claim>),
    /// It stands only as a whole definition.
    Function(Box<Function>),
    Rules(Box<Rules>),
    /// The place in `letter(w, i - 2)`, for a position i. Below 1 it does not count from the end.
    Position(Box<Expr>),
    Call {
        function: Located<Name>,
        arguments: Vec<Argument>,
    },
    /// A sign with its one or two operands.
    Operator(Located<Operator>, Vec<Expr>),
    Compare(Box<Chain>),
    /// An item, and the language or list that it is sought in.
    In(Box<[Expr; 2]>),
    Not(Box<Expr>),
    /// Two parts or more.
    Logic(Connective, Vec<Expr>),
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: Arc<str>,
    pub binding: Binding,
}

/// What a name refers to. The parser leaves every name a `Definition`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    /// A name in the workspace, or a built-in one such as `true`.
    Definition,
    /// The variable at this level of the scope, where 0 is the outermost.
    Variable(usize),
    /// A bare word that picks an option, as in `method = moore`.
    Choice,
    /// A description's hidden variable at this level. If a definition has its name, it is that instead.
    Hidden(usize),
}

impl Binding {
    pub(crate) fn level(self) -> Option<usize> {
        if let Self::Variable(level) | Self::Hidden(level) = self { Some(level) } else { None }
    }

    pub(crate) fn may_be_a_definition(self) -> bool {
        matches!(self, Self::Definition | Self::Hidden(_))
    }
}

/// What resolving the names has found out about an expression.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scoping {
    /// How many levels of the scope it needs: one more than that of its innermost free variable.
    pub reach: usize,
    /// How many levels the scope has where it stands.
    pub depth: usize,
    /// Where its value is kept, if it is the same in every round of a loop around it.
    pub kept: Option<Slot>,
    /// For a loop: how many such values it keeps.
    pub slots: usize,
}

/// A place in the store of the loop at `level`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub level: usize,
    pub index: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct WrittenRegex {
    pub regex: Regex,
    /// The first place of each of its letters.
    pub letters: Vec<Located<Symbol>>,
    /// Each repeat in `regex` whose count is an expression, as in `a^n`, with that expression.
    pub counts: Vec<(Regex, Expr)>,
}

/// Text in quotes. Only its place in a call shows whether it is a word, a path or a pattern.
#[derive(Clone, Debug)]
pub(crate) struct Quoted {
    pub text: Arc<str>,
    /// What it is as a path, in which a backslash may be Windows' separator.
    pub path: Arc<str>,
    /// Whether `\\` was read as one backslash.
    pub has_collapsed_backslash: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub name: Option<Located<String>>,
    pub value: Expr,
}

/// What a sign does depends on its operands: `+` adds numbers, and is the union of languages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Union,
    Plus,
    Minus,
    Intersection,
    Dot,
    Times,
    Remainder,
    Power,
    Complement,
    Negation,
    Star,
    Reversal,
    /// `|w|`.
    Length,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Less,
    Greater,
}

impl Comparison {
    /// How the left side may stand to the right one.
    pub(crate) fn orderings(self) -> &'static [Ordering] {
        match self {
            Self::Equal => &[Equal],
            Self::Unequal => &[Less, Greater],
            Self::AtMost => &[Less, Equal],
            Self::AtLeast => &[Equal, Greater],
            Self::Less => &[Less],
            Self::Greater => &[Greater],
        }
    }
}

/// `a == b`, `1 <= n < m`, or `n, m >= 1`.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub firsts: Vec<Expr>,
    pub links: Vec<(Located<Comparison>, Expr)>,
}

impl Chain {
    /// The comparisons that must all hold.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = (&Expr, &Located<Comparison>, &Expr)> {
        let (sign, second) = &self.links[0];
        let later = self.links.windows(2).map(|two| (&two[0].1, &two[1].0, &two[1].1));
        self.firsts.iter().map(move |first| (first, sign, second)).chain(later)
    }

    /// Its comparison, if it has just one.
    pub(crate) fn only(&self) -> Option<(&Expr, Comparison, &Expr)> {
        let ([left], [(sign, right)]) = (&self.firsts[..], &self.links[..]) else { return None };
        Some((left, sign.value, right))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
    /// It groups to the right, so the parts before the last are all premises.
    Implies,
}

/// `{word | condition}`. A domain, as in `{w in L | …}`, is the first part of the condition.
#[derive(Clone, Debug)]
pub(crate) struct Described {
    pub word: Expr,
    pub condition: Expr,
    /// Its own variables, which resolving finds. In the scope, the words come before the numbers.
    pub words: Vec<Arc<str>>,
    pub numbers: Vec<Arc<str>>,
    /// After those come the ones that are only in the condition.
    pub hidden: Vec<(Arc<str>, Sort)>,
}

/// The parts of an `ExprKind`, left to right, by shared or by mutable reference.
macro_rules! children {
    ($kind:expr, $iter:ident, $($reference:tt)+) => {
        match $kind {
            ExprKind::Described(own) => vec![$($reference)+ own.word, $($reference)+ own.condition],
            ExprKind::Word(parts)
            | ExprKind::List(parts)
            | ExprKind::Tuple(parts)
            | ExprKind::Operator(_, parts)
            | ExprKind::Logic(_, parts) => parts.$iter().collect(),
            ExprKind::Range(parts) | ExprKind::In(parts) => parts.$iter().collect(),
            ExprKind::Call { arguments, .. } => {
                arguments.$iter().map(|argument| $($reference)+ argument.value).collect()
            }
            ExprKind::Compare(chain) => {
                let Chain { firsts, links } = $($reference)+ **chain;
                firsts.$iter().chain(links.$iter().map(|(_, side)| side)).collect()
            }
            ExprKind::Regex(own) | ExprKind::Transducer(own) => {
                own.counts.$iter().map(|(_, count)| count).collect()
            }
            ExprKind::Not(inner) | ExprKind::Position(inner) => vec![$($reference)+ **inner],
            ExprKind::If(parts) => parts.$iter().collect(),
            ExprKind::Function(own) => vec![$($reference)+ own.body],
            ExprKind::Comprehension(item, clauses) => {
                let clauses = clauses.$iter().map(|clause| $($reference)+ clause.expr);
                std::iter::once($($reference)+ **item).chain(clauses).collect()
            }
            ExprKind::Claim(claim) => {
                let Claim { variables, condition, .. } = $($reference)+ **claim;
                let domains = variables.$iter().filter_map(|(_, domain)| match domain {
                    Domain::Members(expr) | Domain::Parts(_, expr) => Some(expr),
                    Domain::Words => None,
                });
                domains.chain([condition]).collect()
            }
            ExprKind::Rules(own) => {
                let Rules { over, rules } = $($reference)+ **own;
                let inside = rules.$iter().flat_map(|Rule { target, clauses, .. }| {
                    target.$iter().chain(clauses.$iter().map(|clause| $($reference)+ clause.expr))
                });
                over.$iter().chain(inside).collect()
            }
            ExprKind::Name(_)
            | ExprKind::Number(_)
            | ExprKind::Text(_)

            | ExprKind::Set { .. }
            | ExprKind::Map(_)
            | ExprKind::Substitution(_)
            | ExprKind::Grammar(..)
            | ExprKind::Table(_)
            | ExprKind::Run(_)
            | ExprKind::Letter(_) => Vec::new(),
        }
    };
}

impl ExprKind {
    pub(crate) fn name(text: &str) -> Self {
        Self::Name(Name { text: text.into(), binding: Binding::Definition })
    }

    pub(crate) fn children(&self) -> Vec<&Expr> {
        children!(self, iter, &)
    }

    pub(crate) fn children_mut(&mut self) -> Vec<&mut Expr> {
        children!(self, iter_mut, &mut)
    }
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        // Evaluating recurses once for each variable of a claim, and once for each clause.
        let levels = match &kind {
            ExprKind::Claim(claim) => claim.variables.len(),
            ExprKind::Comprehension(_, clauses) => clauses.len(),
            ExprKind::Rules(own) => {
                own.rules.iter().map(|rule| rule.clauses.len()).max().unwrap_or(0)
            }
            _ => 0,
        };
        let depth = 1 + levels + kind.children().iter().map(|child| child.depth).max().unwrap_or(0);
        Self { kind, span, depth, scoping: Scoping::default() }
    }

    /// It and every expression inside it, each before its parts, left to right.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|next| waiting.extend(next.kind.children().into_iter().rev()))
        })
    }

    /// Its text, if it is nothing but a name.
    pub(crate) fn name(&self) -> Option<&str> {
        if let ExprKind::Name(name) = &self.kind { Some(&name.text) } else { None }
    }

    /// What a sentence calls it. The text of a block of lines cannot stand in one.
    pub(crate) fn title(&self) -> &str {
        let is_block = |expr: &Self| {
            matches!(expr.kind, ExprKind::Table(_) | ExprKind::Grammar(..) | ExprKind::Rules(_))
        };
        match self.kind {
            ExprKind::Table(_) => "the table",
            ExprKind::Grammar(..) => "the grammar",
            ExprKind::Rules(_) => "the automaton",
            _ if self.descendants().any(is_block) => "the operand",
            _ => self.span.text(),
        }
    }
}
