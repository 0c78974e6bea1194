//! Expressions as a programmer would write them, with classes and counted repeats.
//!
//! The constructors keep the words and shorten the text: `xx*` becomes `x+`, `x|xx` becomes `x{1,2}`,
//! and `ab|ac` becomes `a[bc]`.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::automata::{CharSet, Regex, RegexKind, Symbol};

/// The most factors in a group that is sought twice in a row.
const LONGEST_GROUP: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum CompactKind {
    Set(CharSet),
    /// With no factor it is the empty word.
    Concat(Vec<Compact>),
    /// With no option it has no word.
    Choice(Vec<Compact>),
    /// The least and most copies.
    Repeat(Compact, u64, Option<u64>),
}

#[derive(Debug)]
struct CompactNode {
    shape: CompactKind,
    cost: usize,
    depth: usize,
    is_nullable: bool,
    hash: u64,
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Compact(Rc<CompactNode>);

impl PartialEq for Compact {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.0.shape == other.0.shape)
    }
}

impl Eq for Compact {}

impl Hash for Compact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// The end of its factors by which an option is compared with the others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    First,
    Last,
}

impl Compact {
    fn new(shape: CompactKind) -> Self {
        let total = |parts: &[Self]| parts.iter().map(Self::cost).fold(0, usize::saturating_add);
        let (cost, is_nullable, parts): (usize, bool, &[Self]) = match &shape {
            CompactKind::Set(set)
                if set.only().is_some() || set.complement().only() == Some('\n') =>
            {
                (1, false, &[])
            }
            CompactKind::Set(set) => (2 + set.len().min(3 * set.ranges().len()), false, &[]),
            CompactKind::Concat(factors) => {
                (total(factors), factors.iter().all(|factor| factor.0.is_nullable), factors)
            }
            CompactKind::Choice(options) => (
                total(options).saturating_add(options.len() + 1),
                options.iter().any(|option| option.0.is_nullable),
                options,
            ),
            CompactKind::Repeat(inner, min, max) => {
                let brackets =
                    if matches!(inner.shape(), CompactKind::Concat(_) | CompactKind::Repeat(..)) {
                        2
                    } else {
                        0
                    };
                let sign = if *min <= 1 && max.is_none_or(|max| max <= 2)
                    || inner.cost() == 1 && *max == Some(2)
                {
                    1
                } else {
                    4
                };
                (
                    inner.cost().saturating_add(brackets + sign),
                    *min == 0 || inner.0.is_nullable,
                    std::slice::from_ref(inner),
                )
            }
        };
        let depth = 1 + parts.iter().map(Self::depth).max().unwrap_or(0);
        let hash = FxBuildHasher.hash_one(&shape);
        Self(Rc::new(CompactNode { shape, cost, depth, is_nullable, hash }))
    }

    pub(crate) fn shape(&self) -> &CompactKind {
        &self.0.shape
    }

    /// About the length of its text.
    pub(crate) fn cost(&self) -> usize {
        self.0.cost
    }

    pub(crate) fn depth(&self) -> usize {
        self.0.depth
    }

    pub(crate) fn empty_word() -> Self {
        Self::new(CompactKind::Concat(Vec::new()))
    }

    pub(crate) fn nothing() -> Self {
        Self::new(CompactKind::Choice(Vec::new()))
    }

    pub(crate) fn is_empty_word(&self) -> bool {
        matches!(self.shape(), CompactKind::Concat(factors) if factors.is_empty())
    }

    pub(super) fn is_nothing(&self) -> bool {
        matches!(self.shape(), CompactKind::Choice(options) if options.is_empty())
    }

    pub(crate) fn set(set: CharSet) -> Self {
        if set.is_empty() { Self::nothing() } else { Self::new(CompactKind::Set(set)) }
    }

    /// `regex` has no long letter.
    pub(crate) fn of_regex(regex: &Regex) -> Self {
        let parts = regex.kind().children().iter().map(Self::of_regex);
        let (min, max) = match regex.kind() {
            RegexKind::Letter(symbol) => return Self::set(symbol.set().unwrap_or_default()),
            RegexKind::Class(letters) => {
                return Self::set(letters.symbols().iter().filter_map(Symbol::set).collect());
            }
            RegexKind::Nothing | RegexKind::Union(_) => return Self::choice(parts),
            RegexKind::Epsilon | RegexKind::Concat(_) => (1, Some(1)),
            RegexKind::Star(_) => (0, None),
            RegexKind::Plus(_) => (1, None),
            RegexKind::Optional(_) => (0, Some(1)),
            &RegexKind::Repeat { min, max, .. } => (min, max),
        };
        Self::concat(parts).repeat(min, max)
    }

    pub(crate) fn mirrored(&self) -> Self {
        match self.shape() {
            CompactKind::Set(_) => self.clone(),
            CompactKind::Concat(factors) => Self::concat(factors.iter().rev().map(Self::mirrored)),
            CompactKind::Choice(options) => Self::choice(options.iter().map(Self::mirrored)),
            CompactKind::Repeat(inner, min, max) => inner.mirrored().repeat(*min, *max),
        }
    }

    /// What it repeats, and how often; once, if it is no repeat.
    fn counted(&self) -> (&Self, u64, Option<u64>) {
        if let CompactKind::Repeat(inner, min, max) = self.shape() {
            (inner, *min, *max)
        } else {
            (self, 1, Some(1))
        }
    }

    fn factors(&self) -> &[Self] {
        if let CompactKind::Concat(factors) = self.shape() {
            factors
        } else {
            std::slice::from_ref(self)
        }
    }

    pub(crate) fn repeat(&self, min: u64, max: Option<u64>) -> Self {
        let min = if self.0.is_nullable { 0 } else { min };
        if max == Some(0) || self.is_empty_word() || (self.is_nothing() && min == 0) {
            return Self::empty_word();
        }
        if self.is_nothing() || (max == Some(1) && (min == 1 || self.0.is_nullable)) {
            return self.clone();
        }
        if let &CompactKind::Repeat(ref inner, low, high) = self.shape() {
            // The counts for k copies and for k + 1 must leave no gap; the gaps shrink as k grows.
            let reach = if min == 0 { Some(0) } else { high.map(|high| high.saturating_mul(min)) };
            let is_gapless = max == Some(min)
                || reach.is_none_or(|reach| low.saturating_mul(min + 1) <= reach.saturating_add(1));
            if is_gapless {
                return inner.repeat(
                    low.saturating_mul(min),
                    high.zip(max).map(|(high, max)| high.saturating_mul(max)),
                );
            }
        }
        Self::new(CompactKind::Repeat(self.clone(), min, max))
    }

    pub(crate) fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut factors: Vec<Self> = Vec::new();
        for part in parts {
            if part.is_nothing() {
                return part;
            }
            for factor in part.factors() {
                factors.push(factor.clone());
                while let Some((taken, merged)) = merged_tail(&factors) {
                    factors.truncate(factors.len() - taken);
                    factors.push(merged);
                }
            }
        }
        if factors.len() == 1 { factors.remove(0) } else { Self::new(CompactKind::Concat(factors)) }
    }

    pub(crate) fn choice(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut options = IndexSet::<Self, FxBuildHasher>::default();
        let mut has_empty_word = false;
        let mut pending: Vec<Self> = parts.into_iter().collect();
        pending.reverse();
        while let Some(part) = pending.pop() {
            match part.shape() {
                CompactKind::Choice(inner) => pending.extend(inner.iter().rev().cloned()),
                CompactKind::Repeat(inner, 0, max) if !inner.0.is_nullable => {
                    has_empty_word = true;
                    pending.push(inner.repeat(1, *max));
                }
                _ if part.is_empty_word() => has_empty_word = true,
                _ => _ = options.insert(part),
            }
        }
        let options = with_counts_joined(options.into_iter().collect());
        let options = with_sets_joined(factored(factored(options, End::First), End::Last));
        let whole = if let [only] = &options[..] {
            only.clone()
        } else {
            Self::new(CompactKind::Choice(options))
        };
        if has_empty_word { whole.repeat(0, Some(1)) } else { whole }
    }
}

/// One repeat for the last few factors, and how many they are: for `x x*`, `ab(ab)*`, `(ab)*ab`, or a
/// long group written twice.
fn merged_tail(factors: &[Compact]) -> Option<(usize, Compact)> {
    let [before @ .., last] = factors else { return None };
    let (base, min, max) = last.counted();
    let (previous, low, high) = before.last()?.counted();
    if previous == base {
        return Some((
            2,
            base.repeat(
                min.saturating_add(low),
                max.zip(high).map(|(max, high)| max.saturating_add(high)),
            ),
        ));
    }
    let once_more = |repeat: &Compact| {
        let (base, min, max) = repeat.counted();
        (
            base.factors().len() + 1,
            base.repeat(min.saturating_add(1), max.map(|max| max.saturating_add(1))),
        )
    };
    if base.factors().len() > 1 && before.ends_with(base.factors()) {
        return Some(once_more(last));
    }
    (2..factors.len().min(LONGEST_GROUP + 1)).find_map(|length| {
        let (rest, group) = factors.split_at(factors.len() - length);
        if let Some(repeat) = rest.last().filter(|repeat| repeat.counted().0.factors() == group) {
            return Some(once_more(repeat));
        }
        let is_long = group.iter().map(Compact::cost).sum::<usize>() > 6;
        (is_long && rest.ends_with(group)).then(|| {
            (2 * length, Compact::new(CompactKind::Concat(group.into())).repeat(2, Some(2)))
        })
    })
}

/// `x{1,2}|x{3}` as `x{1,3}`.
fn with_counts_joined(options: Vec<Compact>) -> Vec<Compact> {
    let mut by_base = IndexMap::<&Compact, Vec<(u64, Option<u64>)>, FxBuildHasher>::default();
    for (base, min, max) in options.iter().map(Compact::counted) {
        by_base.entry(base).or_default().push((min, max));
    }
    let mut joined = Vec::new();
    for (base, mut counts) in by_base {
        counts.sort_unstable();
        counts.dedup_by(|next, kept| {
            let touches = kept.1.is_none_or(|max| next.0 <= max.saturating_add(1));
            if touches {
                kept.1 = kept.1.zip(next.1).map(|(first, second)| first.max(second));
            }
            touches
        });
        joined.extend(counts.into_iter().map(|(min, max)| base.repeat(min, max)));
    }
    joined
}

/// `a|b` as `[ab]`.
fn with_sets_joined(mut options: Vec<Compact>) -> Vec<Compact> {
    let set_of = |option: &Compact| {
        if let CompactKind::Set(set) = option.shape() { Some(set.clone()) } else { None }
    };
    let joined: CharSet = options.iter().filter_map(set_of).collect();
    if let Some(first) = options.iter().position(|option| set_of(option).is_some()) {
        options.retain(|option| set_of(option).is_none());
        options.insert(first, Compact::set(joined));
    }
    options
}

/// Takes what several options share at one end out of them, where that is shorter.
fn factored(options: Vec<Compact>, end: End) -> Vec<Compact> {
    if options.len() < 2 {
        return options;
    }
    // The factors of each option, with that end last.
    let stack = |option: &Compact| {
        let mut factors = option.factors().to_vec();
        if end == End::First {
            factors.reverse();
        }
        factors
    };
    let unstack = |mut factors: Vec<Compact>| {
        if end == End::First {
            factors.reverse();
        }
        Compact::concat(factors)
    };
    let mut groups = IndexMap::<Option<Compact>, Vec<Compact>, FxBuildHasher>::default();
    for option in options {
        let outer =
            if end == End::First { option.factors().first() } else { option.factors().last() };
        let key = outer
            .map(|factor| if factor.counted().1 > 0 { factor.counted().0 } else { factor })
            .cloned();
        groups.entry(key).or_default().push(option);
    }
    let mut shortened = Vec::new();
    for group in groups.into_values() {
        if group.len() > 1 {
            let mut rests: Vec<Vec<Compact>> = group.iter().map(stack).collect();
            let shared: Vec<Compact> = std::iter::from_fn(|| pop_shared(&mut rests)).collect();
            let saved =
                shared.iter().map(Compact::cost).sum::<usize>().saturating_mul(group.len() - 1);
            let is_shorter = saved >= 2
                || rests.iter().all(|rest| rest.len() <= 1)
                || rests.iter().any(Vec::is_empty);
            if is_shorter && !shared.is_empty() {
                let rest = Compact::choice(rests.into_iter().map(unstack));
                shortened
                    .push(unstack([rest].into_iter().chain(shared.into_iter().rev()).collect()));
                continue;
            }
        }
        shortened.extend(group);
    }
    shortened
}

/// Takes off the last factor of all `stacks` if it is the same, or else as many copies as all have.
fn pop_shared(stacks: &mut [Vec<Compact>]) -> Option<Compact> {
    let tops: Vec<Compact> =
        stacks.iter().map(|stack| stack.last().cloned()).collect::<Option<_>>()?;
    let base = tops[0].counted().0;
    let is_same = tops.iter().all(|top| *top == tops[0]);
    let copies =
        tops.iter().map(|top| if top.counted().0 == base { top.counted().1 } else { 0 }).min()?;
    if !is_same && copies == 0 {
        return None;
    }
    for (stack, top) in stacks.iter_mut().zip(&tops) {
        stack.pop();
        let (_, min, max) = top.counted();
        if !is_same {
            stack.extend(
                base.repeat(min - copies, max.map(|max| max - copies)).factors().iter().cloned(),
            );
        }
    }
    Some(if is_same { tops[0].clone() } else { base.repeat(copies, Some(copies)) })
}
