//! Regular expressions as shared trees.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::{Alphabet, Symbol};
use crate::budget::{Bounded, Limit, Stop};

/// The outermost operator of an expression, with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RegexKind {
    Nothing,
    Epsilon,
    Letter(Symbol),
    /// Any one of these letters.
    Class(Alphabet),
    Union(Vec<Regex>),
    Concat(Vec<Regex>),
    Star(Regex),
    Plus(Regex),
    Optional(Regex),
    /// `min` to `max` copies; no `max` is no bound.
    Repeat {
        inner: Regex,
        min: u64,
        max: Option<u64>,
    },
}

/// A node of the syntax tree, with measures of its subtree computed once.
#[derive(Debug)]
struct RegexNode {
    kind: RegexKind,
    length: usize,
    depth: usize,
    nullable: bool,
    hash: u64,
}

/// An expression exactly as built; nothing is simplified. Cheap to clone.
///
/// Code recurses on expressions, so whoever builds one from input calls [`Regex::shallow`].
#[derive(Clone, Debug)]
pub(crate) struct Regex(Arc<RegexNode>);

impl Regex {
    pub(crate) fn new(kind: RegexKind) -> Self {
        use RegexKind::*;
        let children = kind.children();
        let nullable = match &kind {
            Nothing | Letter(_) | Class(_) => false,
            Epsilon | Star(_) | Optional(_) | Repeat { min: 0, .. } => true,
            Union(_) => children.iter().any(Self::is_nullable),
            Concat(_) | Plus(_) | Repeat { .. } => children.iter().all(Self::is_nullable),
        };
        let own = match &kind {
            Concat(_) => 0,
            Union(options) => options.len().saturating_sub(1),
            Class(letters) => letters.len(),
            _ => 1,
        };
        let length = children.iter().map(Self::length).fold(own, usize::saturating_add);
        let depth = 1 + children.iter().map(|child| child.0.depth).max().unwrap_or(0);
        let hash = FxBuildHasher.hash_one(&kind);
        Self(Arc::new(RegexNode { kind, length, depth, nullable, hash }))
    }

    pub(crate) fn nothing() -> Self {
        Self::new(RegexKind::Nothing)
    }

    pub(crate) fn epsilon() -> Self {
        Self::new(RegexKind::Epsilon)
    }

    pub(crate) fn letter(symbol: Symbol) -> Self {
        Self::new(RegexKind::Letter(symbol))
    }

    pub(crate) fn star(self) -> Self {
        Self::new(RegexKind::Star(self))
    }

    /// The union of any number of expressions.
    pub(crate) fn union(mut options: Vec<Self>) -> Self {
        if options.len() > 1 {
            Self::new(RegexKind::Union(options))
        } else {
            options.pop().unwrap_or_else(Self::nothing)
        }
    }

    /// The concatenation of any number of expressions.
    pub(crate) fn concat(mut factors: Vec<Self>) -> Self {
        if factors.len() > 1 {
            Self::new(RegexKind::Concat(factors))
        } else {
            factors.pop().unwrap_or_else(Self::epsilon)
        }
    }

    /// Refuses an expression nested too deeply to recurse on.
    pub(crate) fn shallow(self) -> Bounded<Self> {
        if self.0.depth as u64 > Limit::Nesting.standard() {
            Err(Stop::at(Limit::Nesting))
        } else {
            Ok(self)
        }
    }

    pub(crate) fn kind(&self) -> &RegexKind {
        &self.0.kind
    }

    /// The letters and operators it is written with.
    pub(crate) fn length(&self) -> usize {
        self.0.length
    }

    /// Whether it matches ε.
    pub(crate) fn is_nullable(&self) -> bool {
        self.0.nullable
    }

    pub(crate) fn is_nothing(&self) -> bool {
        matches!(self.kind(), RegexKind::Nothing)
    }

    pub(crate) fn is_epsilon(&self) -> bool {
        matches!(self.kind(), RegexKind::Epsilon)
    }

    /// The same outermost operator on other operands, as many as it has.
    pub(crate) fn with_children(&self, children: Vec<Self>) -> Self {
        Self::new(match (self.kind(), &children[..]) {
            (RegexKind::Union(_), _) => RegexKind::Union(children),
            (RegexKind::Concat(_), _) => RegexKind::Concat(children),
            (RegexKind::Star(_), [inner]) => RegexKind::Star(inner.clone()),
            (RegexKind::Plus(_), [inner]) => RegexKind::Plus(inner.clone()),
            (RegexKind::Optional(_), [inner]) => RegexKind::Optional(inner.clone()),
            (&RegexKind::Repeat { min, max, .. }, [inner]) => {
                RegexKind::Repeat { inner: inner.clone(), min, max }
            }
            _ => return self.clone(),
        })
    }

    /// The same expression with each letter and class changed by `change`.
    pub(crate) fn map_letters(&self, change: &impl Fn(&RegexKind) -> RegexKind) -> Self {
        match self.kind() {
            leaf @ (RegexKind::Letter(_) | RegexKind::Class(_)) => Self::new(change(leaf)),
            other => self.with_children(
                other.children().iter().map(|part| part.map_letters(change)).collect(),
            ),
        }
    }

    /// The same expression, in which each of these very nodes repeats its operand so many times.
    pub(crate) fn with_counts(&self, counts: &[(&Self, u64)]) -> Self {
        if counts.is_empty() {
            return self.clone();
        }
        let mut parts: Vec<Self> =
            self.kind().children().iter().map(|part| part.with_counts(counts)).collect();
        match counts.iter().find(|(node, _)| Arc::ptr_eq(&node.0, &self.0)) {
            Some(&(_, min)) => {
                Self::new(RegexKind::Repeat { inner: parts.remove(0), min, max: Some(min) })
            }
            None => self.with_children(parts),
        }
    }

    /// The letters that it uses.
    pub(crate) fn letters(&self) -> Alphabet {
        let mut symbols = rustc_hash::FxHashSet::default();
        let mut pending = vec![self];
        while let Some(regex) = pending.pop() {
            match regex.kind() {
                RegexKind::Letter(symbol) => symbols.extend([symbol]),
                RegexKind::Class(letters) => symbols.extend(letters.symbols()),
                other => pending.extend(other.children()),
            }
        }
        symbols.into_iter().cloned().collect()
    }
}

impl RegexKind {
    pub(crate) fn children(&self) -> &[Regex] {
        match self {
            Self::Nothing | Self::Epsilon | Self::Letter(_) | Self::Class(_) => &[],
            Self::Union(children) | Self::Concat(children) => children,
            Self::Star(inner)
            | Self::Plus(inner)
            | Self::Optional(inner)
            | Self::Repeat { inner, .. } => std::slice::from_ref(inner),
        }
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.0.kind == other.0.kind)
    }
}

impl Eq for Regex {}

impl Hash for Regex {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
