//! A parsed pattern as an expression, with its anchors as look-arounds.

use indexmap::IndexSet;
use regex_syntax::hir::{Capture, Class, Hir, HirKind, Look, Repetition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::word_characters;
use super::{Anchor, Node};
use crate::automata::{
    Alphabet, CharSet, Direction, Lookaround, Pattern, Regex, RegexKind, Symbol,
};
use crate::budget::{Bounded, Budget, Limit};

/// Whether nothing can come before a part of a pattern, and whether nothing can come after it.
#[derive(Clone, Copy)]
struct Edges {
    is_first: bool,
    is_last: bool,
}

struct Translator<'a> {
    declared: Option<&'a Alphabet>,
    /// The characters that a word can hold.
    universe: CharSet,
    leaves: FxHashMap<CharSet, Regex>,
    lookarounds: IndexSet<Lookaround>,
    budget: &'a Budget,
}

pub(super) fn pattern(
    node: &Node,
    declared: Option<&Alphabet>,
    has_negation: bool,
    budget: &Budget,
) -> Bounded<Pattern> {
    let universe = match declared {
        Some(alphabet) => alphabet.symbols().iter().filter_map(Symbol::set).collect(),
        None if has_negation => CharSet::all(),
        None => sets(node).into_iter().cloned().collect(),
    };
    let mut translator = Translator {
        declared,
        universe,
        leaves: FxHashMap::default(),
        lookarounds: IndexSet::new(),
        budget,
    };
    let plain = normal_form(node)
        .map(|hir| translator.plain(&hir, Edges { is_first: true, is_last: true }))
        .transpose()?;
    let regex = match plain.flatten() {
        Some(regex) => regex,
        None => translator.general(node)?,
    };
    let Translator { universe, leaves, lookarounds, .. } = translator;
    let alphabet = match declared {
        Some(alphabet) => alphabet.clone(),
        None => {
            let ranges: usize = leaves.keys().map(|set| set.ranges().len()).sum();
            budget.spend(
                ranges.saturating_mul(leaves.keys().filter(|set| set.only().is_none()).count()),
            )?;
            leaves
                .into_keys()
                .chain(has_negation.then_some(universe))
                .filter(|set| !set.is_empty())
                .map(Symbol::of_set)
                .collect()
        }
    };
    Ok(Pattern { regex, lookarounds: lookarounds.into_iter().collect(), alphabet })
}

fn sets(node: &Node) -> FxHashSet<&CharSet> {
    let mut found = FxHashSet::default();
    let mut pending = vec![node];
    while let Some(node) = pending.pop() {
        match node {
            Node::Set(set) => _ = found.insert(set),
            Node::Anchor(_) => {}
            Node::Look { body: inner, .. }
            | Node::Capture(_, inner)
            | Node::Repeat { inner, .. } => pending.push(inner),
            Node::Concat(parts) | Node::Choice(parts) => pending.extend(parts),
        }
    }
    found
}

/// regex-syntax's normal form, in which `a|b` is `[ab]`; `None` if the pattern looks around.
fn normal_form(node: &Node) -> Option<Hir> {
    let all = |parts: &[Node]| parts.iter().map(normal_form).collect::<Option<Vec<Hir>>>();
    Some(match node {
        Node::Set(set) => Hir::class(Class::Unicode(set.to_hir())),
        Node::Anchor(Anchor::Start) => Hir::look(Look::Start),
        Node::Anchor(Anchor::End | Anchor::EndOfLastLine) => Hir::look(Look::End),
        Node::Anchor(_) | Node::Look { .. } => return None,
        Node::Capture(index, inner) => {
            Hir::capture(Capture { index: *index, name: None, sub: Box::new(normal_form(inner)?) })
        }
        Node::Concat(factors) => Hir::concat(all(factors)?),
        Node::Choice(options) => Hir::alternation(all(options)?),
        &Node::Repeat { ref inner, min, max, is_greedy } => Hir::repetition(Repetition {
            min,
            max,
            greedy: is_greedy,
            sub: Box::new(normal_form(inner)?),
        }),
    })
}

fn repeat(inner: Regex, min: u32, max: Option<u32>) -> Regex {
    Regex::new(match (min, max) {
        (0, None) => RegexKind::Star(inner),
        (1, None) => RegexKind::Plus(inner),
        (0, Some(1)) => RegexKind::Optional(inner),
        _ => RegexKind::Repeat { inner, min: min.into(), max: max.map(Into::into) },
    })
}

impl Translator<'_> {
    /// Any one of the characters of `set` that a word can hold.
    fn leaf(&mut self, set: &CharSet) -> Bounded<Regex> {
        self.budget.spend(8 * (set.ranges().len() + self.universe.ranges().len()))?;
        let held = set.intersection(&self.universe);
        if let Some(known) =
            self.leaves.get(&held).filter(|_| set.only().is_none() && held.only().is_none())
        {
            return Ok(known.clone());
        }
        self.budget
            .spend(self.declared.filter(|_| set.only().is_none()).map_or(0, Alphabet::len))?;
        let leaf = Regex::new(match (set.only(), self.declared) {
            _ if held.is_empty() => RegexKind::Class(Alphabet::default()),
            (Some(c), _) => RegexKind::Letter(Symbol::Char(c)),
            (None, Some(_)) => RegexKind::Class(held.chars().map(Symbol::Char).collect()),
            (None, None) => RegexKind::Class([Symbol::of_set(held.clone())].into_iter().collect()),
        });
        self.leaves.insert(held, leaf.clone());
        Ok(leaf)
    }

    fn checked(&self, regex: Regex) -> Bounded<Regex> {
        self.budget.check(Limit::RegexLength, regex.length())?;
        regex.shallow()
    }

    /// `None` if an anchor stands anywhere but at an edge, where it says nothing.
    fn plain(&mut self, hir: &Hir, edges: Edges) -> Bounded<Option<Regex>> {
        let mut parts = Vec::new();
        let count = hir.kind().subs().len();
        for (at, part) in hir.kind().subs().iter().enumerate() {
            let edges = match hir.kind() {
                HirKind::Concat(_) => Edges {
                    is_first: edges.is_first && at == 0,
                    is_last: edges.is_last && at + 1 == count,
                },
                HirKind::Repetition(_) => Edges { is_first: false, is_last: false },
                _ => edges,
            };
            let Some(part) = self.plain(part, edges)? else { return Ok(None) };
            parts.push(part);
        }
        let regex = match hir.kind() {
            HirKind::Empty => Regex::epsilon(),
            HirKind::Look(Look::Start) if edges.is_first => Regex::epsilon(),
            HirKind::Look(Look::End) if edges.is_last => Regex::epsilon(),
            HirKind::Look(_) => return Ok(None),
            HirKind::Literal(bytes) => Regex::concat(
                String::from_utf8_lossy(&bytes.0)
                    .chars()
                    .map(|c| self.leaf(&CharSet::single(c)))
                    .collect::<Bounded<_>>()?,
            ),
            HirKind::Class(class) => self.leaf(&CharSet::of_hir(class).unwrap_or_default())?,
            HirKind::Capture(_) | HirKind::Alternation(_) => Regex::union(parts),
            HirKind::Concat(_) => {
                Regex::concat(parts.into_iter().filter(|part| !part.is_epsilon()).collect())
            }
            HirKind::Repetition(repetition) => {
                repeat(Regex::concat(parts), repetition.min, repetition.max)
            }
        };
        self.checked(regex).map(Some)
    }

    fn general(&mut self, node: &Node) -> Bounded<Regex> {
        let regex = match node {
            Node::Set(set) => self.leaf(set)?,
            Node::Anchor(anchor) => self.anchor(*anchor)?,
            &Node::Look { direction, is_negated, ref body } => {
                let body = self.general(body)?;
                self.test(Lookaround { direction, is_negated, body })
            }
            Node::Capture(_, inner) => self.general(inner)?,
            Node::Concat(factors) => Regex::concat(
                factors.iter().map(|factor| self.general(factor)).collect::<Bounded<_>>()?,
            ),
            Node::Choice(options) => Regex::union(
                options.iter().map(|option| self.general(option)).collect::<Bounded<_>>()?,
            ),
            &Node::Repeat { ref inner, min, max, .. } => repeat(self.general(inner)?, min, max),
        };
        self.checked(regex)
    }

    fn test(&mut self, lookaround: Lookaround) -> Regex {
        Regex::letter(Pattern::test_symbol(self.lookarounds.insert_full(lookaround).0))
    }

    fn sees(&mut self, direction: Direction, body: &Regex) -> Regex {
        self.test(Lookaround { direction, is_negated: false, body: body.clone() })
    }

    fn lacks(&mut self, direction: Direction, body: &Regex) -> Regex {
        self.test(Lookaround { direction, is_negated: true, body: body.clone() })
    }

    fn anchor(&mut self, anchor: Anchor) -> Bounded<Regex> {
        use Direction::{Ahead, Behind};
        let within_line = CharSet::single('\n').complement();
        let seen = self.leaf(&match anchor {
            Anchor::Start | Anchor::End | Anchor::EndOfLastLine => CharSet::all(),
            Anchor::LineStart | Anchor::LineEnd => within_line.clone(),
            Anchor::WordBoundary | Anchor::NotWordBoundary => word_characters(),
        })?;
        Ok(match anchor {
            Anchor::Start | Anchor::LineStart => self.lacks(Behind, &seen),
            Anchor::End | Anchor::LineEnd => self.lacks(Ahead, &seen),
            Anchor::EndOfLastLine => {
                let more = Regex::union(vec![
                    self.leaf(&within_line)?,
                    Regex::concat(vec![seen.clone(), seen]),
                ]);
                self.lacks(Ahead, &more)
            }
            Anchor::WordBoundary | Anchor::NotWordBoundary => {
                let before = [self.sees(Behind, &seen), self.lacks(Behind, &seen)];
                let mut after = [self.sees(Ahead, &seen), self.lacks(Ahead, &seen)];
                if anchor == Anchor::WordBoundary {
                    after.reverse();
                }
                Regex::union(
                    before
                        .into_iter()
                        .zip(after)
                        .map(|(before, after)| Regex::concat(vec![before, after]))
                        .collect(),
                )
            }
        })
    }
}
