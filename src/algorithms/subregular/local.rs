//! Locally testable languages, on the graph of pairs of states. O(n²k).
//!
//! A language is locally testable exactly when no word loops at two states that lead to each other,
//! and whenever a word e loops at p and q, and p leads to q, then for every word s either both or
//! neither of p·s and q·s lead to q.
//!
//! Sources: Kim, McNaughton and McCloskey (1991); Trahtman (2001), for this form.

use super::machine::{Machine, Pair};
use super::pair_loops::{PairLoop, Walks, pairs_of, walks};
use super::witness::{Contrast, FamilyPart, once, repeated};
use crate::algorithms::graph::components::components;
use crate::automata::{Letter, StateId};
use crate::budget::{Bounded, Budget};

/// Two states that lead to each other, and a word that loops at both.
pub(super) fn twins(machine: &Machine, budget: &Budget) -> Bounded<Option<PairLoop>> {
    let roots = machine.members.rows().flat_map(pairs_of);
    Ok(match walks(machine, roots, |[p, q]| machine.are_connected(p, q), budget)? {
        Walks::Endless(found) => Some(found),
        Walks::AtMost(_) => None,
    })
}

/// x eⁿ u eⁿ v eⁿ … for the words u, v, … of `between`.
fn spaced(x: &[Letter], e: &[Letter], between: &[&[Letter]]) -> Vec<FamilyPart> {
    let rest = between.iter().flat_map(|word| [once(word), repeated(e)]);
    [once(x), repeated(e)].into_iter().chain(rest).collect()
}

/// Going to the other twin and back shows every factor, so going there again adds none.
pub(super) fn one_more_crossing(
    machine: &Machine,
    &PairLoop { states: [p, q], word: ref e }: &PairLoop,
    budget: &Budget,
) -> Bounded<Contrast> {
    let x = machine.access(p, budget)?;
    let there = machine.route(p, q, budget)?;
    let back = machine.route(q, p, budget)?;
    let families = [spaced(&x, e, &[&there, &back]), spaced(&x, e, &[&there, &back, &there])];
    Contrast::between(machine, families, budget)
}

/// Which pairs of states have a loop in common, and which states lead to those on cycles.
pub(super) struct CyclicPairs {
    /// For each state on a cycle, its place among them.
    place: Vec<Option<usize>>,
    count: usize,
    has_loop: Vec<bool>,
    /// For each component, a bit for each place that it leads to.
    leads: Vec<u64>,
}

impl CyclicPairs {
    pub(super) fn of(machine: &Machine, budget: &Budget) -> Bounded<Self> {
        let Machine { dfa, letters, cyclic, members, .. } = machine;
        let count = cyclic.len();
        let width = count.div_ceil(64);
        budget.admit(count.saturating_mul(count), members.len().saturating_mul(2 * width))?;
        let mut place = vec![None; dfa.len()];
        for (at, &state) in cyclic.iter().enumerate() {
            place[state] = Some(at);
        }

        let next = |node: usize, nth: usize| {
            let [p, q] = machine.step([cyclic[node / count], cyclic[node % count]], letters[nth]);
            Some(place[p]? * count + place[q]?)
        };
        let successors = |node| (0..letters.len()).filter_map(move |nth| next(node, nth));
        let component = components(count * count, successors, budget)?.of;
        let stays = |node, nth| next(node, nth).is_some_and(|to| component[to] == component[node]);
        let has_loop =
            (0..count * count).map(|node| (0..letters.len()).any(|nth| stays(node, nth))).collect();

        let mut leads = vec![0u64; members.len() * width];
        for &state in members.items() {
            budget.spend(letters.len() * width)?;
            let row = machine.component(state) * width;
            if let Some(at) = place[state] {
                leads[row + at / 64] |= 1 << (at % 64);
            }
            for &letter in letters {
                let later = machine.component(dfa.next(state, letter)) * width;
                for at in 0..width {
                    leads[row + at] |= leads[later + at];
                }
            }
        }
        Ok(Self { place, count, has_loop, leads })
    }

    /// Whether some word other than ε loops at both.
    pub(super) fn has_loop(&self, [p, q]: Pair) -> bool {
        self.place[p].zip(self.place[q]).is_some_and(|(p, q)| self.has_loop[p * self.count + q])
    }

    /// Whether `to` lies on a cycle, and `from` leads to it.
    fn leads(&self, machine: &Machine, from: StateId, to: StateId) -> bool {
        let row = machine.component(from) * self.count.div_ceil(64);
        self.place[to].is_some_and(|at| self.leads[row + at / 64] >> (at % 64) & 1 == 1)
    }

    /// The first word s that takes some p and q to a goal, and keeps q in its component. Here p
    /// leads to q, and a word loops at both.
    fn search(
        &self,
        machine: &Machine,
        is_goal: impl Fn(Pair) -> bool,
        budget: &Budget,
    ) -> Bounded<Option<Fault>> {
        let cyclic = &machine.cyclic;
        let pairs = cyclic.iter().flat_map(|&p| cyclic.iter().map(move |&q| [p, q]));
        let starts =
            pairs.filter(|&[p, q]| p != q && self.has_loop([p, q]) && self.leads(machine, p, q));
        let stays = |from: Pair, to: Pair| machine.are_connected(from[1], to[1]);
        let Some(path) = machine.search(starts, stays, is_goal, budget)? else { return Ok(None) };
        Ok(Some(Fault {
            x: machine.access(path.first[0], budget)?,
            e: machine.common_loop(path.first, budget)?.expect("the pair has a loop"),
            s: path.word(),
            before: path.first,
            after: path.last(),
        }))
    }
}

/// x leads to the first state of `before`, e loops at both, and s takes them to `after`.
struct Fault {
    x: Vec<Letter>,
    e: Vec<Letter>,
    s: Vec<Letter>,
    before: Pair,
    after: Pair,
}

/// eⁿ u eⁿ w eⁿ and eⁿ w eⁿ u eⁿ, if only q·s leads to q. The machine has no twins.
pub(super) fn order_matters(
    machine: &Machine,
    pairs: &CyclicPairs,
    budget: &Budget,
) -> Bounded<Option<Contrast>> {
    let found = pairs.search(machine, |[p, q]| !pairs.leads(machine, p, q), budget)?;
    let Some(Fault { x, e, s, before: [p, q], after }) = found else { return Ok(None) };
    let u = machine.route(p, q, budget)?;
    let w = [s, machine.route(after[1], q, budget)?].concat();
    let families = [spaced(&x, &e, &[&u, &w]), spaced(&x, &e, &[&w, &u])];
    Contrast::between(machine, families, budget).map(Some)
}

/// eⁿ w eⁿ and eⁿ w eⁿ w eⁿ, if only p·s leads to q. The machine has no twins.
pub(super) fn repetition_matters(
    machine: &Machine,
    pairs: &CyclicPairs,
    budget: &Budget,
) -> Bounded<Option<Contrast>> {
    let last_letter = |pair: Pair| {
        machine.letters.iter().copied().find(|&letter| {
            let [p, q] = machine.step(pair, letter);
            !machine.are_connected(q, pair[1]) && pairs.leads(machine, p, pair[1])
        })
    };
    let found = pairs.search(machine, |pair| last_letter(pair).is_some(), budget)?;
    let Some(Fault { x, e, s: mut w, before: [p, q], after }) = found else { return Ok(None) };
    w.extend(last_letter(after));
    w.extend(machine.route(machine.run(p, &w), q, budget)?);
    let families = [spaced(&x, &e, &[&w]), spaced(&x, &e, &[&w, &w])];
    Contrast::between(machine, families, budget).map(Some)
}
