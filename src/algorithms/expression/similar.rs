//! Brzozowski's similarity: only the plainest laws, which a reader checks at a glance. They are
//! ∅R = ∅, εR = R, ∅ + R = R, ε* = ε, and that the order and the repeats in a union do not count.

use std::cmp::Ordering;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Regex, RegexKind, StateId, StateNames};
use crate::budget::{Bounded, Budget};

/// The union of `options`, each once and in their order.
pub(super) fn sum(options: &[Regex]) -> Regex {
    let mut seen = FxHashSet::default();
    let flat = options.iter().flat_map(|option| match option.kind() {
        RegexKind::Union(_) | RegexKind::Nothing => option.kind().children(),
        _ => std::slice::from_ref(option),
    });
    Regex::union(flat.filter(|option| seen.insert(*option)).cloned().collect())
}

pub(super) fn product<'r>(factors: impl IntoIterator<Item = &'r Regex>) -> Regex {
    let mut flat = Vec::new();
    for factor in factors {
        match factor.kind() {
            RegexKind::Nothing => return Regex::nothing(),
            RegexKind::Concat(_) | RegexKind::Epsilon => {
                flat.extend_from_slice(factor.kind().children())
            }
            _ => flat.push(factor.clone()),
        }
    }
    Regex::concat(flat)
}

/// What becomes of the order of a union's options.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Options {
    AsWritten,
    Sorted,
}

fn rebuilt(regex: &Regex, options: Options, budget: &Budget) -> Bounded<Regex> {
    budget.spend(20)?;
    let children = regex.kind().children().iter();
    let parts: Vec<Regex> =
        children.map(|child| rebuilt(child, options, budget)).collect::<Bounded<_>>()?;
    Ok(match (regex.kind(), &parts[..]) {
        (RegexKind::Union(_), _) => {
            let all = sum(&parts);
            match all.kind() {
                RegexKind::Union(flat) if options == Options::Sorted => {
                    let mut sorted = flat.clone();
                    sorted.sort_by(by_shape);
                    Regex::union(sorted)
                }
                _ => all,
            }
        }
        (RegexKind::Concat(_), _) => product(&parts),
        (_, [inner]) if inner.is_epsilon() || inner.is_nothing() => {
            if regex.is_nullable() {
                Regex::epsilon()
            } else {
                Regex::nothing()
            }
        }
        _ => regex.with_children(parts),
    })
}

/// `regex` with the laws applied throughout.
pub(crate) fn tidied(regex: &Regex, budget: &Budget) -> Bounded<Regex> {
    rebuilt(regex, Options::AsWritten, budget)
}

/// A total order on expressions, with no further meaning.
fn by_shape(left: &Regex, right: &Regex) -> Ordering {
    fn head(regex: &Regex) -> impl Ord {
        let (rank, symbols, counts) = match regex.kind() {
            RegexKind::Nothing => (0, &[][..], None),
            RegexKind::Epsilon => (1, &[][..], None),
            RegexKind::Letter(symbol) => (2, std::slice::from_ref(symbol), None),
            RegexKind::Class(class) => (3, class.symbols(), None),
            RegexKind::Union(_) => (4, &[][..], None),
            RegexKind::Concat(_) => (5, &[][..], None),
            RegexKind::Star(_) => (6, &[][..], None),
            RegexKind::Plus(_) => (7, &[][..], None),
            RegexKind::Optional(_) => (8, &[][..], None),
            &RegexKind::Repeat { min, max, .. } => (9, &[][..], Some((min, max))),
        };
        (regex.length(), rank, symbols, counts, regex.kind().children().len())
    }
    head(left).cmp(&head(right)).then_with(|| {
        let pairs = left.kind().children().iter().zip(right.kind().children());
        pairs.map(|(l, r)| by_shape(l, r)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    })
}

/// Expressions as the states of an automaton, one state for all that are similar.
#[derive(Default)]
pub(super) struct ExpressionStates {
    /// Each as it was first met.
    expressions: Vec<Regex>,
    by_normal_form: FxHashMap<Regex, StateId>,
    length: usize,
}

impl ExpressionStates {
    pub(super) fn state_of(&mut self, regex: &Regex, budget: &Budget) -> Bounded<StateId> {
        Ok(self.insert(rebuilt(regex, Options::Sorted, budget)?, regex))
    }

    pub(super) fn state_of_nothing(&mut self) -> StateId {
        self.insert(Regex::nothing(), &Regex::nothing())
    }

    fn insert(&mut self, normal_form: Regex, regex: &Regex) -> StateId {
        *self.by_normal_form.entry(normal_form).or_insert_with(|| {
            self.length = self.length.saturating_add(regex.length());
            self.expressions.push(regex.clone());
            StateId::new(self.expressions.len() - 1)
        })
    }

    pub(super) fn len(&self) -> usize {
        self.expressions.len()
    }

    /// In moves: a node of an expression takes the room of some ten.
    pub(super) fn stored(&self) -> usize {
        self.length.saturating_mul(10)
    }

    pub(super) fn expression(&self, state: StateId) -> Regex {
        self.expressions[state].clone()
    }

    /// The expressions, and the names R0, R1, … that stand for them.
    pub(super) fn finish(self) -> (Arc<[Regex]>, StateNames) {
        let expressions: Arc<[Regex]> = self.expressions.into();
        let named = expressions.clone();
        let long = StateNames::from_fn(move |state| named[state.index()].to_string());
        (expressions, StateNames::stemmed('R').standing_for(long))
    }
}
