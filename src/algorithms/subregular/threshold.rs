//! Locally threshold testable languages: the star-free ones in which, for large n, the words
//! eⁿ a fⁿ b eⁿ c fⁿ and eⁿ c fⁿ b eⁿ a fⁿ always make the same map. Both searches here are for
//! such words that do not, in a machine with no twins, which is star-free.
//!
//! Sources: Beauquier and Pin (1989); Pin (2005), for the pattern of states.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::local::CyclicPairs;
use super::machine::{Machine, Pair};
use super::pair_loops::PairLoop;
use super::witness::{Contrast, FamilyPart, once, repeated};
use crate::algorithms::Silent;
use crate::algorithms::algebra::monoid::Monoid;
use crate::algorithms::graph::reach;
use crate::automata::{ElementId, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// Going to the other twin and back n times shows every factor n times, so once more changes no count.
pub(super) fn one_more_crossing(
    machine: &Machine,
    &PairLoop { states: [p, q], word: ref e }: &PairLoop,
    budget: &Budget,
) -> Bounded<Contrast> {
    let there = [once(&machine.route(p, q, budget)?), repeated(e)];
    let back = [once(&machine.route(q, p, budget)?), repeated(e)];
    let trips = FamilyPart::Repeated([there.clone(), back].concat());
    let whole = vec![once(&machine.access(p, budget)?), repeated(e), trips];
    let longer = [&whole[..], &there].concat();
    Contrast::between(machine, [whole, longer], budget)
}

/// The two families, which take `from` to different states.
fn exchanged(
    machine: &Machine,
    from: StateId,
    [e, f]: [Vec<Letter>; 2],
    [a, b, c]: [Vec<Letter>; 3],
    budget: &Budget,
) -> Bounded<Contrast> {
    let x = machine.access(from, budget)?;
    let families = [[&a, &c], [&c, &a]].map(|[first, last]| {
        let parts = [(&x, &e), (first, &f), (&b, &e), (last, &f)];
        parts.into_iter().flat_map(|(word, turn)| [once(word), repeated(turn)]).collect()
    });
    Contrast::between(machine, families, budget)
}

/// Looks for seven states, in polynomial time: a, b and c take p through q and qb to qbc, and c, b
/// and a through r and rb to rba. A word e loops at p, qb and rb, and a word f at the other four.
pub(super) fn on_states(
    machine: &Machine,
    pairs: &CyclicPairs,
    budget: &Budget,
) -> Bounded<Option<Contrast>> {
    let later = later_pairs(machine, pairs, budget)?;
    // Where the second of `pair` can be once the first is at `first`.
    let seconds = |pair: Pair, first: StateId| {
        let row = later.get(&pair).map_or(&[][..], Vec::as_slice);
        let rest = &row[row.partition_point(|to| to[0] < first)..];
        rest.iter().take_while(move |to| to[0] == first).map(|to| to[1])
    };
    let mut loops = FxHashMap::default();
    let mut common_loop = |mut states: [StateId; 4]| -> Bounded<Option<Vec<Letter>>> {
        budget.spend(8)?;
        budget.admit(loops.len(), 0)?;
        states.sort_unstable();
        Ok(match loops.entry(states) {
            Entry::Occupied(known) => Option::clone(known.get()),
            Entry::Vacant(slot) => slot.insert(machine.common_loop(states, budget)?).clone(),
        })
    };
    for (&[q, r], after_b) in later.iter().filter(|([q, r], _)| q <= r) {
        for &[qb, rb] in after_b {
            budget.spend(machine.cyclic.len())?;
            for &p in &machine.cyclic {
                if !pairs.has_loop([p, qb]) || !pairs.has_loop([p, rb]) {
                    continue;
                }
                budget.spend(8)?;
                for qbc in seconds([p, qb], r) {
                    for rba in seconds([p, rb], q) {
                        budget.spend(1)?;
                        if qbc != rba
                            && pairs.has_loop([qbc, rba])
                            && let Some(e) = common_loop([p, p, qb, rb])?
                            && let Some(f) = common_loop([q, r, qbc, rba])?
                        {
                            let a = machine.word_to([p, rb], |to| to == [q, rba], budget)?;
                            let b = machine.word_to([q, r], |to| to == [qb, rb], budget)?;
                            let c = machine.word_to([p, qb], |to| to == [r, qbc], budget)?;
                            return exchanged(machine, p, [e, f], [a, b, c], budget).map(Some);
                        }
                    }
                }
            }
        }
    }
    Ok(None)
}

/// For each pair with a common loop, all such pairs that a word takes it to, in order.
fn later_pairs(
    machine: &Machine,
    pairs: &CyclicPairs,
    budget: &Budget,
) -> Bounded<FxHashMap<Pair, Vec<Pair>>> {
    let mut later = FxHashMap::default();
    let mut stored = 0;
    let all = machine.cyclic.iter().flat_map(|&p| machine.cyclic.iter().map(move |&q| [p, q]));
    for pair in all.filter(|&pair| pairs.has_loop(pair)) {
        let next = |from| machine.letters.iter().map(move |&letter| machine.step(from, letter));
        let mut row = close(&mut FxHashSet::default(), vec![pair], next, budget)?;
        row.retain(|&to| pairs.has_loop(to));
        row.sort_unstable();
        stored += 2 * row.len();
        budget.admit(0, stored)?;
        later.insert(pair, row);
    }
    Ok(later)
}

/// Adds to `seen` what is `found` and all that `next` leads to through new items, and lists them.
fn close<T: Copy + Eq + std::hash::Hash, I: Iterator<Item = T>>(
    seen: &mut FxHashSet<T>,
    found: Vec<T>,
    next: impl Fn(T) -> I,
    budget: &Budget,
) -> Bounded<Vec<T>> {
    for item in &found {
        seen.remove(item);
    }
    // A lookup in a hash set is a few moves' time.
    let is_new = |item: &T| budget.spend(3).is_ok() && seen.insert(*item);
    let found = reach::close(is_new, found, next, budget)?;
    budget.checkpoint()?;
    budget.admit(found.len(), 0).map(|()| found)
}

/// Checks abc = cba for idempotents e and f of words other than ε, a and c in eMf, and b in fMe.
///
/// What holds for e holds for every idempotent in MeM. And once eMe and fMf are commutative, the
/// equation survives multiplying a, b or c by their elements, so generators are enough.
pub(super) fn in_monoid(machine: &Machine, budget: &Budget) -> Bounded<Option<Contrast>> {
    let monoid = &Monoid::of(&machine.dfa, budget, &mut Silent)?;
    let neutral = machine.letters.iter().find(|&&a| monoid.element_of(&[a]) == Monoid::IDENTITY);
    let tops = match neutral {
        Some(_) => vec![Monoid::IDENTITY],
        None => highest_idempotents(monoid, budget)?,
    };
    let check = |loops: [ElementId; 2], [a, b, c]: [ElementId; 3]| -> Bounded<Option<Contrast>> {
        budget
            .spend(2 * (monoid.word_length(a) + monoid.word_length(b) + monoid.word_length(c)))?;
        let [abc, cba] = [(a, c), (c, a)].map(|(x, y)| monoid.multiply(monoid.multiply(x, b), y));
        if abc == cba {
            return Ok(None);
        }
        let from = machine.dfa.states().find(|&q| monoid.map(abc)[q] != monoid.map(cba)[q]);
        let from = from.expect("different elements have different maps");
        let loops = loops.map(|e| neutral.map_or_else(|| monoid.word(e), |&letter| vec![letter]));
        exchanged(machine, from, loops, [a, b, c].map(|x| monoid.word(x)), budget).map(Some)
    };

    // The generators of each eMe.
    let mut local: Vec<Vec<ElementId>> = Vec::new();
    for &e in &tops {
        let mut generators = Vec::new();
        let mut made = FxHashSet::from_iter([e]);
        for a in between(monoid, e, e, budget)? {
            if made.contains(&a) {
                continue;
            }
            for &c in &generators {
                if let Some(contrast) = check([e, e], [a, e, c])? {
                    return Ok(Some(contrast));
                }
            }
            generators.push(a);
            let known = made.iter().copied().collect();
            close(&mut made, known, |x| std::iter::once(monoid.multiply(x, a)), budget)?;
        }
        local.push(generators);
    }

    // The generators of eMf, under eMe on the left and fMf on the right.
    let generators = |from: usize, to: usize| -> Bounded<Vec<ElementId>> {
        let (left, right) = (&local[from], &local[to]);
        let multiples = |x| {
            let before = left.iter().map(move |&u| monoid.multiply(u, x));
            before.chain(right.iter().map(move |&v| monoid.multiply(x, v)))
        };
        let mut generators = Vec::new();
        let mut made = FxHashSet::default();
        for x in between(monoid, tops[from], tops[to], budget)? {
            if !made.contains(&x) {
                generators.push(x);
                close(&mut made, vec![x], multiples, budget)?;
            }
        }
        Ok(generators)
    };
    for from in 0..tops.len() {
        for to in (0..tops.len()).filter(|&to| to != from) {
            let there = generators(from, to)?;
            for b in generators(to, from)? {
                for (at, &a) in there.iter().enumerate() {
                    for &c in &there[..at] {
                        if let Some(contrast) = check([tops[from], tops[to]], [a, b, c])? {
                            return Ok(Some(contrast));
                        }
                    }
                }
            }
        }
    }
    Ok(None)
}

/// Idempotents other than the identity, whose ideals together hold all the others.
fn highest_idempotents(monoid: &Monoid, budget: &Budget) -> Bounded<Vec<ElementId>> {
    budget.spend(monoid.stored())?;
    let mut idempotents: Vec<_> = monoid.idempotents().filter(|&e| e != Monoid::IDENTITY).collect();
    let rank = |e| monoid.dfa().states().filter(|&state| monoid.map(e)[state] == state).count();
    idempotents.sort_by_cached_key(|&e| Reverse(rank(e)));
    let multiples = |x| monoid.right_row(x).iter().chain(monoid.left_row(x)).copied();
    let mut below = FxHashSet::default();
    let mut highest = Vec::new();
    for e in idempotents {
        if !below.contains(&e) {
            highest.push(e);
            close(&mut below, vec![e], multiples, budget)?;
        }
    }
    Ok(highest)
}

/// eMf, shortest words first.
fn between(
    monoid: &Monoid,
    e: ElementId,
    f: ElementId,
    budget: &Budget,
) -> Bounded<Vec<ElementId>> {
    let multiples = |x| monoid.right_row(x).iter().copied();
    let mut elements = close(&mut FxHashSet::default(), vec![e], multiples, budget)?;
    budget.spend(elements.len() * monoid.word_length(f))?;
    for element in &mut elements {
        *element = monoid.multiply(*element, f);
    }
    elements.sort_unstable();
    elements.dedup();
    Ok(elements)
}
