//! The words that show a language to be outside a class.

use super::machine::Machine;
use crate::automata::{Letter, StateId};
use crate::budget::{Bounded, Budget};

/// Membership of x yⁿ z differs for n = 0 and n = 1, and repeats with the period.
#[derive(Clone, Debug)]
pub(crate) struct Counter {
    pub x: Vec<Letter>,
    pub y: Vec<Letter>,
    pub z: Vec<Letter>,
    pub period: usize,
    /// Whether xz is in the language.
    pub holds_at_zero: bool,
}

/// Part of a family of words, which has one word for each n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FamilyPart {
    Once(Vec<Letter>),
    /// n times over.
    Repeated(Vec<FamilyPart>),
}

pub(super) fn once(word: &[Letter]) -> FamilyPart {
    FamilyPart::Once(word.to_vec())
}

pub(super) fn repeated(word: &[Letter]) -> FamilyPart {
    FamilyPart::Repeated(vec![once(word)])
}

/// The family's word for `n`.
pub(crate) fn written_out(family: &[FamilyPart], n: usize) -> Vec<Letter> {
    let written = |piece: &FamilyPart| match piece {
        FamilyPart::Once(word) => word.clone(),
        FamilyPart::Repeated(body) => written_out(body, n).repeat(n),
    };
    family.iter().flat_map(written).collect()
}

fn length(family: &[FamilyPart], n: usize) -> usize {
    let own = |piece: &FamilyPart| match piece {
        FamilyPart::Once(word) => word.len(),
        FamilyPart::Repeated(body) => length(body, n).saturating_mul(n),
    };
    family.iter().map(own).fold(0, usize::saturating_add)
}

/// Words in the language and a word outside it, which no language of the class would part.
#[derive(Clone, Debug)]
pub(crate) struct Contrast {
    pub accepted: Vec<Vec<FamilyPart>>,
    pub rejected: Vec<FamilyPart>,
    /// It is so for every n from this one on. `None` if nothing is repeated.
    pub from: Option<usize>,
}

impl Contrast {
    /// Two families that end in different states for large n, each followed by a word that tells
    /// those apart. Every repeated piece comes to rest at a state.
    pub(super) fn between(
        machine: &Machine,
        families: [Vec<FamilyPart>; 2],
        budget: &Budget,
    ) -> Bounded<Self> {
        let mut from = None;
        let start = machine.dfa.start();
        let first = settled(machine, start, &families[0], &mut from, budget)?;
        let second = settled(machine, start, &families[1], &mut from, budget)?;
        let z = machine.separator([first, second], budget)?;
        let [mut accepted, mut rejected] =
            families.map(|family| joined(family.into_iter().chain([once(&z)])));
        if machine.dfa.is_accepting(machine.run(second, &z)) {
            std::mem::swap(&mut accepted, &mut rejected);
        }
        // The words will be written out.
        for family in [&accepted, &rejected] {
            budget.admit(0, length(family, from.unwrap_or(0)))?;
        }
        Ok(Self { accepted: vec![accepted], rejected, from })
    }
}

/// Where `family` takes `state` for all large n. Raises `from` to an n that is large enough.
fn settled(
    machine: &Machine,
    mut state: StateId,
    family: &[FamilyPart],
    from: &mut Option<usize>,
    budget: &Budget,
) -> Bounded<StateId> {
    for piece in family {
        match piece {
            FamilyPart::Once(word) => {
                budget.spend(1 + word.len())?;
                state = machine.run(state, word);
            }
            FamilyPart::Repeated(body) => {
                for turns in 0.. {
                    *from = (*from).max(Some(turns.max(1)));
                    let next = settled(machine, state, body, from, budget)?;
                    if next == state {
                        break;
                    }
                    state = next;
                }
            }
        }
    }
    Ok(state)
}

/// The same family with no empty piece, and no two plain ones side by side.
pub(super) fn joined(pieces: impl IntoIterator<Item = FamilyPart>) -> Vec<FamilyPart> {
    let mut family = Vec::new();
    for piece in pieces {
        match (family.last_mut(), piece) {
            (_, FamilyPart::Once(word)) if word.is_empty() => {}
            (Some(FamilyPart::Once(last)), FamilyPart::Once(word)) => last.extend(word),
            (_, piece) => family.push(piece),
        }
    }
    family
}
