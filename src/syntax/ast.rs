//! Statements and expressions as parsed.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Edit;
use crate::automata::{
    Alphabet, Automaton, Grammar, Homomorphism, Regex, Substitution, Symbol, Word,
};

/// Byte offsets in the source.
pub(crate) type Span = std::ops::Range<usize>;

#[derive(Clone, Debug)]
pub(crate) struct Located<T> {
    pub value: T,
    pub span: Span,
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

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub name: Option<Located<String>>,
    pub value: Expr,
}

/// Infix operators are parsed into the calls that they stand for.
#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Name(String),
    Number(BigUint),
    Range(BigUint, BigUint),
    Text(String),
    /// With the first place of each of its letters.
    Regex(Regex, Vec<Located<Symbol>>),
    Set {
        words: Vec<Located<Word>>,
        cofinite: bool,
    },
    Described(Box<super::Described>),
    Map(Homomorphism),
    Substitution(Substitution),
    /// With the first place of each of its letters.
    Grammar(Arc<Grammar>, Vec<Located<Symbol>>),
    Table(Automaton),
    List(Vec<Expr>),
    Call {
        function: Located<String>,
        arguments: Vec<Argument>,
    },
    Compare(Comparison, Box<[Expr; 2]>),
    Not(Box<Expr>),
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The height of the tree, which the parser bounds.
    pub(super) depth: usize,
}

/// A statement's expression, with the span of all its text: outer brackets are not in its own.
pub(crate) type Written = Located<Expr>;

impl Expr {
    /// Whether a table or a grammar is part of it, so that its text cannot stand in a sentence.
    pub(crate) fn has_table(&self) -> bool {
        matches!(self.kind, ExprKind::Table(_) | ExprKind::Grammar(..))
            || self.kind.children().into_iter().any(Self::has_table)
    }

    /// Makes every span relative to `origin`, which none precedes.
    pub(crate) fn rebase(&mut self, origin: usize) {
        let shift = |span: &mut Span| *span = span.start - origin..span.end - origin;
        shift(&mut self.span);
        match &mut self.kind {
            ExprKind::Regex(_, letters) | ExprKind::Grammar(_, letters) => {
                letters.iter_mut().for_each(|at| shift(&mut at.span))
            }
            ExprKind::Set { words, .. } => words.iter_mut().for_each(|at| shift(&mut at.span)),
            ExprKind::Described(described) => {
                let letters = described.letters.iter_mut().map(|letter| &mut letter.span);
                for span in letters.chain(described.bases.iter_mut().map(|base| &mut base.span)) {
                    shift(span);
                }
                for operand in &mut described.operands {
                    operand.rebase(origin);
                }
            }
            ExprKind::List(items) => items.iter_mut().for_each(|item| item.rebase(origin)),
            ExprKind::Call { function, arguments } => {
                shift(&mut function.span);
                for Argument { name, value } in arguments {
                    if let Some(name) = name {
                        shift(&mut name.span);
                    }
                    value.rebase(origin);
                }
            }
            ExprKind::Compare(_, sides) => sides.iter_mut().for_each(|side| side.rebase(origin)),
            ExprKind::Not(inner) => inner.rebase(origin),
            ExprKind::Name(_)
            | ExprKind::Number(_)
            | ExprKind::Range(..)
            | ExprKind::Text(_)
            | ExprKind::Map(_)
            | ExprKind::Substitution(_)
            | ExprKind::Table(_) => {}
        }
    }
}

impl ExprKind {
    pub(crate) fn children(&self) -> Vec<&Expr> {
        match self {
            Self::List(items) => items.iter().collect(),
            Self::Described(described) => described.operands.iter().collect(),
            Self::Call { arguments, .. } => {
                arguments.iter().map(|argument| &argument.value).collect()
            }
            Self::Compare(_, sides) => sides.iter().collect(),
            Self::Not(inner) => vec![inner],
            _ => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum StatementKind {
    Define(Located<String>, Written),
    Ask(Written),
    /// `None` is `auto`.
    Alphabet(Option<Alphabet>),
    Show(Written),
    Trace(Written),
    Practice(Written),
    Game(Written),
    Assert(Written),
    Export {
        subject: Expr,
        trace: bool,
        path: Located<String>,
    },
    Save(Located<String>),
    Open(Located<String>),
    Example(Located<String>),
    Rename(Located<String>, Located<String>),
    Delete(Located<String>),
    Note(Located<String>, String),
    /// With its own letters, if they are given.
    New(Located<String>, Option<Alphabet>),
    Edit(Located<String>, Located<Edit>),
    ChangeTests(Located<String>, TestChange, Vec<String>),
    RunTests(Located<String>),
    Target(Located<String>, Written),
}

/// What a `test` statement does with its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TestChange {
    /// Expects the target's verdict, or acceptance if there is no target.
    Add,
    Accepts,
    Rejects,
    Drop,
}

impl TestChange {
    /// What stands before the words.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Add => "",
            Self::Accepts => "accepts",
            Self::Rejects => "rejects",
            Self::Drop => "drop",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub kind: StatementKind,
    pub warnings: Vec<super::SyntaxWarning>,
    pub span: Span,
}
