//! Sets of bit vectors as binary decision diagrams (Bryant, 1986): the letters of a symbolic NFA.

use std::cmp::Ordering;
use std::sync::{Arc, LazyLock};

use biodivine_lib_bdd::{Bdd, BddPartialValuation, BddVariable, BddVariableSet};

/// The bits are a0, a1, … in every file, so classes from different files can meet.
pub(crate) const BITS: usize = 256;
/// A class of more clauses is named by its first ones, which no other class has.
const NAMED_CLAUSES: usize = 8;

static VARIABLES: LazyLock<BddVariableSet> =
    LazyLock::new(|| BddVariableSet::new_anonymous(BITS as u16));

/// Cheap to clone. Disjoint classes are in the order of their first vectors.
#[derive(Clone, Debug)]
pub(crate) struct BitClass(Arc<Bdd>);

impl BitClass {
    /// Two alphabets' classes meet pair by pair, so they must stay few.
    pub(crate) const MOST_CLASSES: usize = 4096;

    pub(crate) fn constant(holds: bool) -> Self {
        Self(Arc::new(if holds { VARIABLES.mk_true() } else { VARIABLES.mk_false() }))
    }

    /// The vectors in which the bit named `a7` is set; `None` for any other kind of name.
    pub(crate) fn bit(name: &str) -> Option<Self> {
        let digits = name.strip_prefix('a')?;
        let index = digits
            .parse::<usize>()
            .ok()
            .filter(|&index| index < BITS && index.to_string() == digits)?;
        Some(Self(Arc::new(VARIABLES.mk_var(BddVariable::from_index(index)))))
    }

    /// The inverse of [`Self::formula`], for a class that it names in full.
    pub(crate) fn of_formula(formula: &str) -> Option<Self> {
        let mut clauses = formula.split('|');
        let mut named = clauses.by_ref().take(NAMED_CLAUSES);
        let first = Self::of_clause(named.next()?)?;
        let class = named.try_fold(first, |all, clause| Some(all.or(&Self::of_clause(clause)?)))?;
        (clauses.next().is_none() && !class.is_empty()).then_some(class)
    }

    /// Such as `a0&!a1|a2`.
    pub(crate) fn formula(&self) -> String {
        let more = self.clauses().nth(NAMED_CLAUSES).map(|_| "…".into());
        self.clauses().take(NAMED_CLAUSES).chain(more).collect::<Vec<_>>().join("|")
    }

    /// The union of `classes`, unless two of them share a vector.
    pub(crate) fn disjoint_union<'c>(classes: impl IntoIterator<Item = &'c Self>) -> Option<Self> {
        let add = |all: Self, class| all.and(class).is_empty().then(|| all.or(class));
        classes.into_iter().try_fold(Self::constant(false), add)
    }

    /// Whether it holds the first vector of `other`: that in which every bit that may be 0 is 0.
    pub(crate) fn holds_first_of(&self, other: &Self) -> bool {
        other.0.first_valuation().is_some_and(|vector| self.0.eval_in(&vector))
    }

    fn of_clause(clause: &str) -> Option<Self> {
        let literal = |text: &str| match text.strip_prefix('!') {
            Some(name) => Self::bit(name).map(|bit| bit.not()),
            None if text == "true" => Some(Self::constant(true)),
            None => Self::bit(text),
        };
        let mut literals = clause.split('&').map(|text| literal(text.trim()));
        let first = literals.next()??;
        literals.try_fold(first, |all, next| Some(all.and(&next?)))
    }

    pub(crate) fn and(&self, other: &Self) -> Self {
        Self(Arc::new(self.0.and(&other.0)))
    }

    pub(crate) fn or(&self, other: &Self) -> Self {
        Self(Arc::new(self.0.or(&other.0)))
    }

    pub(crate) fn not(&self) -> Self {
        Self(Arc::new(self.0.not()))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_false()
    }

    pub(crate) fn is_within(&self, other: &Self) -> bool {
        self == other || self.0.and_not(&other.0).is_false()
    }

    /// The nodes of its diagram.
    pub(crate) fn size(&self) -> usize {
        self.0.size()
    }

    /// Conjunctions such as `a1&!a2` whose union it is, the one with its first vector first.
    pub(crate) fn clauses(&self) -> impl Iterator<Item = String> {
        self.0.sat_clauses().map(|clause| clause_text(&clause))
    }

    pub(crate) fn first_clause(&self) -> String {
        self.0.first_clause().as_ref().map_or("false".into(), clause_text)
    }

    /// The bits that are set in its first vector, in order.
    fn first_ones(&self) -> Vec<usize> {
        let clause = self.0.first_clause().map_or(Vec::new(), |clause| clause.to_values());
        clause.into_iter().filter(|&(_, is_set)| is_set).map(|(bit, _)| bit.to_index()).collect()
    }

    /// The fewest disjoint classes of which each of `classes` is a union. `spend` hears of the work, and
    /// may stop it.
    pub(crate) fn refine<E>(
        classes: &[Self],
        mut spend: impl FnMut(usize) -> Result<(), E>,
    ) -> Result<Vec<Self>, E> {
        let mut blocks: Vec<Self> = Vec::new();
        let mut covered = Self::constant(false);
        for class in classes {
            spend(64 + class.size() * covered.size())?;
            let mut inside = class.and(&covered);
            let outside = class.and(&covered.not());
            for at in 0..blocks.len() {
                if inside.is_empty() {
                    break;
                }
                spend(64 + inside.size() * blocks[at].size())?;
                let common = blocks[at].and(&inside);
                if !common.is_empty() {
                    let others = common.not();
                    inside = inside.and(&others);
                    let rest = std::mem::replace(&mut blocks[at], common).and(&others);
                    blocks.extend((!rest.is_empty()).then_some(rest));
                }
            }
            covered = covered.or(&outside);
            blocks.extend((!outside.is_empty()).then_some(outside));
        }
        blocks.sort();
        Ok(blocks)
    }
}

fn clause_text(clause: &BddPartialValuation) -> String {
    let literal = |(bit, is_set): (BddVariable, bool)| {
        format!("{}a{}", if is_set { "" } else { "!" }, bit.to_index())
    };
    let literals: Vec<String> = clause.to_values().into_iter().map(literal).collect();
    if literals.is_empty() { "true".into() } else { literals.join("&") }
}

// The crate keeps a diagram's nodes in one order, so equal sets have equal diagrams.
impl PartialEq for BitClass {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for BitClass {}

impl std::hash::Hash for BitClass {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl Ord for BitClass {
    fn cmp(&self, other: &Self) -> Ordering {
        // The vector whose first differing one comes later is the smaller.
        let key = |class: &Self| {
            class.first_ones().into_iter().map(std::cmp::Reverse).collect::<Vec<_>>()
        };
        key(self).cmp(&key(other)).then_with(|| Bdd::cmp_structural(&self.0, &other.0))
    }
}

impl PartialOrd for BitClass {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
