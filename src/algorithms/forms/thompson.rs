//! Expression to ε-NFA by structural induction. Every fragment has one final state, no move into
//! its start and none out of its final state. Linear in the expression with repeats written out.
//!
//! Source: Thompson (1968).

use crate::algorithms::Observer;
use crate::automata::{Alphabet, Label, Move, Nfa, NfaBuilder, Regex, RegexKind, StateId, Symbol};
use crate::budget::{Bounded, Budget};

/// A subexpression has its fragment.
#[derive(Clone, Debug)]
pub(crate) struct FragmentStep {
    pub regex: Regex,
    pub start: StateId,
    pub end: StateId,
    /// The moves added to those of its parts.
    pub added: Vec<Move>,
}

/// The copies of its operand that a repeat is written out to.
fn copies(min: u64, max: Option<u64>) -> u64 {
    max.unwrap_or(min.max(1))
}

/// The states that [`thompson`] will build, and a bound on its moves. Saturates.
pub(crate) fn size(regex: &Regex) -> (usize, usize) {
    let add =
        |a: (usize, usize), b: (usize, usize)| (a.0.saturating_add(b.0), a.1.saturating_add(b.1));
    let parts =
        regex.kind().children().iter().map(|child| add(size(child), (0, 2))).fold((0, 0), add);
    match regex.kind() {
        RegexKind::Concat(_) => parts,
        RegexKind::Class(letters) => (2, letters.len()),
        &RegexKind::Repeat { min, max, .. } => {
            let copies = usize::try_from(copies(min, max)).unwrap_or(usize::MAX);
            add((parts.0.saturating_mul(copies), parts.1.saturating_mul(copies)), (2, 2))
        }
        _ => add(parts, (2, 2)),
    }
}

/// `alphabet` holds every letter of `regex`.
pub(crate) fn thompson(
    regex: &Regex,
    alphabet: &Alphabet,
    budget: &Budget,
    observer: &mut impl Observer<FragmentStep>,
) -> Bounded<Nfa> {
    let (states, moves) = size(regex);
    budget.admit(states, moves.saturating_mul(2))?;
    let mut builder = Thompson { nfa: NfaBuilder::default(), alphabet, budget, observer };
    let (start, end) = builder.fragment(regex)?;
    builder.nfa.add_start(start);
    builder.nfa.set_accepting(end, true);
    Ok(builder.nfa.finish(alphabet))
}

/// The NFA under construction.
struct Thompson<'a, O> {
    nfa: NfaBuilder,
    alphabet: &'a Alphabet,
    budget: &'a Budget,
    observer: &'a mut O,
}

impl<O: Observer<FragmentStep>> Thompson<'_, O> {
    /// The start is numbered before the parts and the end after them, so numbers grow left to right.
    fn fragment(&mut self, regex: &Regex) -> Bounded<(StateId, StateId)> {
        let own_ends = !matches!(regex.kind(), RegexKind::Concat(_));
        let own_start = own_ends.then(|| self.nfa.add_state(false));
        let rounds = if let &RegexKind::Repeat { min, max, .. } = regex.kind() {
            copies(min, max)
        } else {
            1
        };
        let mut parts = Vec::new();
        for child in (0..rounds).flat_map(|_| regex.kind().children()) {
            parts.push(self.fragment(child)?);
        }
        let start = own_start.unwrap_or_else(|| parts[0].0);
        let end = if own_ends { self.nfa.add_state(false) } else { parts[parts.len() - 1].1 };

        let added = self.links(regex.kind(), start, &parts, end);
        self.budget.spend(added.len() + 4)?;
        self.budget.admit(0, 2 * self.nfa.stored())?;
        for m in added.iter() {
            self.nfa.add_move(m.from, m.label, m.to);
        }
        self.observer.see(|| FragmentStep { regex: regex.clone(), start, end, added });
        Ok((start, end))
    }

    fn letters_within(&self, symbol: &Symbol) -> impl Iterator<Item = Label> + use<O> {
        self.alphabet.letters_within(symbol).into_iter().map(Some)
    }

    fn links(
        &self,
        kind: &RegexKind,
        start: StateId,
        parts: &[(StateId, StateId)],
        end: StateId,
    ) -> Vec<Move> {
        let across = |label: Label| Move { from: start, label, to: end };
        let empty = |(from, to)| Move { from, label: None, to };
        let (min, max) = match kind {
            RegexKind::Nothing => return Vec::new(),
            RegexKind::Epsilon => return vec![across(None)],
            RegexKind::Letter(symbol) => return self.letters_within(symbol).map(across).collect(),
            RegexKind::Class(class) => {
                return class
                    .symbols()
                    .iter()
                    .flat_map(|s| self.letters_within(s))
                    .map(across)
                    .collect();
            }
            RegexKind::Union(_) => {
                return parts.iter().flat_map(|p| [(start, p.0), (p.1, end)]).map(empty).collect();
            }
            RegexKind::Concat(_) => {
                return parts.windows(2).map(|p| empty((p[0].1, p[1].0))).collect();
            }
            RegexKind::Star(_) => (0, None),
            RegexKind::Plus(_) => (1, None),
            RegexKind::Optional(_) => (0, Some(1)),
            &RegexKind::Repeat { min, max, .. } => (min, max),
        };
        // A chain of copies, with a way out once `min` of them are read.
        let mut links = Vec::new();
        let mut at = start;
        for (read, part) in (0..).zip(parts) {
            links.push((at, part.0));
            if read >= min {
                links.push((at, end));
            }
            at = part.1;
        }
        links.push((at, end));
        if max.is_none()
            && let Some(last) = parts.last()
        {
            links.push((last.1, last.0));
        }
        links.into_iter().map(empty).collect()
    }
}
