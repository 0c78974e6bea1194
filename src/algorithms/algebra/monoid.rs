//! The transition monoid of a complete DFA: the maps that words make on its states. That of a
//! minimal DFA is the syntactic monoid.
//!
//! Elements are found breadth first, so each is numbered by its first word in length and then
//! alphabetical order. A product is composed only if no relation found earlier gives it. With n
//! states and k unlike letters, m elements and r relations take O(mk + (m + r)n) time.
//!
//! Source: Froidure and Pin, Algorithms for computing finite semigroups (1997).

use crate::algorithms::Observer;
use crate::algorithms::intern::SliceInterner;
use crate::automata::{Dfa, ElementId, Letter, StateId};
use crate::budget::{Bounded, Budget};

/// The element `from`, followed by `letter`, is `to`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    pub from: ElementId,
    pub letter: Letter,
    pub to: ElementId,
    pub finding: Finding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    /// No earlier word has this map.
    Element,
    /// An earlier word has this map, and no earlier relation says so.
    Relation,
    /// The word ends in the left side of an earlier relation.
    Consequence,
}

/// An element's first word is `first`·`suffix`, and also `prefix`·`last`.
#[derive(Clone, Copy, Default)]
struct Spelling {
    prefix: ElementId,
    suffix: ElementId,
    /// Columns of the Cayley graphs.
    first: u32,
    last: u32,
    length: u32,
}

/// Words act from left to right: the product xy is x and then y.
pub(crate) struct Monoid {
    dfa: Dfa,
    /// The first letter of each set of letters with the same map: the Cayley graphs' columns.
    generators: Vec<Letter>,
    column_of: Vec<u32>,
    maps: SliceInterner<StateId>,
    spellings: Vec<Spelling>,
    right: Vec<ElementId>,
    left: Vec<ElementId>,
}

impl Monoid {
    /// The element of the empty word.
    pub(crate) const IDENTITY: ElementId = ElementId::new(0);

    /// `dfa` is complete. The observer sees each element times each of [`Self::generators`].
    pub(crate) fn of(
        dfa: &Dfa,
        budget: &Budget,
        observer: &mut impl Observer<Product>,
    ) -> Bounded<Self> {
        let mut letter_maps = SliceInterner::new();
        let mut generators = Vec::new();
        let mut column_of = Vec::new();
        let mut map: Vec<StateId> = Vec::new();
        for letter in dfa.alphabet().letters() {
            budget.spend(dfa.len())?;
            map.clear();
            map.extend(dfa.states().map(|state| dfa.next(state, letter)));
            let column = letter_maps.intern(&map).index();
            if column == generators.len() {
                generators.push(letter);
                budget.admit_monoid(generators.len(), generators.len() * dfa.len())?;
            }
            column_of.push(column as u32);
        }
        let mut monoid = Self {
            dfa: dfa.clone(),
            generators,
            column_of,
            maps: SliceInterner::new(),
            spellings: vec![Spelling::default()],
            right: Vec::new(),
            left: Vec::new(),
        };
        monoid.maps.intern(&dfa.states().collect::<Vec<_>>());
        let width = monoid.generators.len();
        // Each round takes the elements whose words have one length.
        let mut round = 0..1;
        while !round.is_empty() {
            for from in round.clone().map(ElementId::new) {
                budget.spend(2 * width)?;
                for column in 0..width {
                    let (to, finding) = if let Some(to) = monoid.deduced(from, column) {
                        (to, Finding::Consequence)
                    } else {
                        budget.spend(dfa.len() + LOOK_UP_WORK)?;
                        let letter_map = letter_maps.keys.row(column);
                        map.clear();
                        map.extend(monoid.map(from).iter().map(|&state| letter_map[state]));
                        let found = monoid.enter(from, column, &map);
                        budget.admit_monoid(monoid.len(), monoid.stored())?;
                        found
                    };
                    monoid.right.push(to);
                    let letter = monoid.generators[column];
                    observer.see(|| Product { from, letter, to, finding });
                }
            }
            for element in round.clone().map(ElementId::new) {
                monoid.push_left_row(element);
            }
            round = round.end..monoid.len();
        }
        Ok(monoid)
    }

    /// Whether the word of `from` and then this column's letter is the first word of `to`.
    fn spells(&self, from: ElementId, column: usize, to: ElementId) -> bool {
        let Spelling { prefix, last, .. } = self.spellings[to];
        to != Self::IDENTITY && prefix == from && last as usize == column
    }

    /// The product bs·a as b·(sa), if sa has an earlier word. Then all that is read is filled in.
    #[inline]
    fn deduced(&self, from: ElementId, column: usize) -> Option<ElementId> {
        if from == Self::IDENTITY {
            return None;
        }
        let Spelling { first, suffix, .. } = self.spellings[from];
        let tail = self.right_row(suffix)[column];
        (!self.spells(suffix, column, tail)).then(|| self.after_column(first as usize, tail))
    }

    /// The product b·(pa) as (bp)·a, which needs no row of the left graph for `element` itself.
    #[inline]
    fn after_column(&self, column: usize, element: ElementId) -> ElementId {
        if element == Self::IDENTITY {
            return self.right[column];
        }
        let Spelling { prefix, last, .. } = self.spellings[element];
        self.right[self.left_row(prefix)[column].index() * self.generators.len() + last as usize]
    }

    fn push_left_row(&mut self, element: ElementId) {
        for column in 0..self.generators.len() {
            self.left.push(self.after_column(column, element));
        }
    }

    /// The element with `map`, which is that of `from` and then this column's letter.
    #[inline]
    fn enter(&mut self, from: ElementId, column: usize, map: &[StateId]) -> (ElementId, Finding) {
        let to = ElementId::new(self.maps.intern(map).index());
        if to.index() < self.len() {
            return (to, Finding::Relation);
        }
        let before = self.spellings[from];
        let last = column as u32;
        let (first, suffix) = match from {
            Self::IDENTITY => (last, Self::IDENTITY),
            _ => (before.first, self.right_row(before.suffix)[column]),
        };
        self.spellings.push(Spelling {
            prefix: from,
            suffix,
            first,
            last,
            length: before.length + 1,
        });
        (to, Finding::Element)
    }

    /// The automaton whose states the elements act on.
    pub(crate) fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The number of elements, the identity among them.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.spellings.len()
    }

    /// The slots that the maps and both Cayley graphs take.
    pub(crate) fn stored(&self) -> usize {
        self.len() * (self.dfa.len() + 2 * self.generators.len())
    }

    /// In the order of their first words.
    pub(crate) fn elements(
        &self,
    ) -> impl DoubleEndedIterator<Item = ElementId> + ExactSizeIterator + Clone + use<> {
        ElementId::range(self.len())
    }

    /// Of each set of letters with the same map, the first.
    pub(crate) fn generators(&self) -> &[Letter] {
        &self.generators
    }

    /// The right Cayley graph: `element` times each generator.
    #[inline]
    pub(crate) fn right_row(&self, element: ElementId) -> &[ElementId] {
        &self.right[element.index() * self.generators.len()..][..self.generators.len()]
    }

    /// The left Cayley graph: each generator times `element`.
    #[inline]
    pub(crate) fn left_row(&self, element: ElementId) -> &[ElementId] {
        &self.left[element.index() * self.generators.len()..][..self.generators.len()]
    }

    /// `element` and then `letter`.
    #[inline]
    pub(crate) fn right(&self, element: ElementId, letter: Letter) -> ElementId {
        self.right_row(element)[self.column_of[letter] as usize]
    }

    /// `letter` and then `element`.
    #[inline]
    pub(crate) fn left(&self, letter: Letter, element: ElementId) -> ElementId {
        self.left_row(element)[self.column_of[letter] as usize]
    }

    /// Where the element takes each state.
    #[inline]
    pub(crate) fn map(&self, element: ElementId) -> &[StateId] {
        &self.maps.keys.items()[element.index() * self.dfa.len()..][..self.dfa.len()]
    }

    /// The length of [`Self::word`].
    pub(crate) fn word_length(&self, element: ElementId) -> usize {
        self.spellings[element].length as usize
    }

    /// The letters of [`Self::word`], each in constant time.
    pub(crate) fn letters(&self, element: ElementId) -> impl Iterator<Item = Letter> {
        let mut rest = element;
        (0..self.word_length(element)).map(move |_| {
            let Spelling { first, suffix, .. } = self.spellings[rest];
            rest = suffix;
            self.generators[first as usize]
        })
    }

    /// The first of the element's shortest words.
    pub(crate) fn word(&self, element: ElementId) -> Vec<Letter> {
        self.letters(element).collect()
    }

    pub(crate) fn element_of(&self, word: &[Letter]) -> ElementId {
        word.iter().fold(Self::IDENTITY, |element, &letter| self.right(element, letter))
    }

    /// `x` and then `y`, in time linear in the shorter of a word and a map.
    pub(crate) fn multiply(&self, x: ElementId, y: ElementId) -> ElementId {
        if self.word_length(y) <= self.dfa.len() {
            return self.letters(y).fold(x, |element, letter| self.right(element, letter));
        }
        let second = self.map(y);
        let map: Vec<StateId> = self.map(x).iter().map(|&state| second[state]).collect();
        ElementId::new(self.maps.find(&map).expect("products are elements").index())
    }

    /// Whether the element is its own square.
    pub(crate) fn is_idempotent(&self, element: ElementId) -> bool {
        let map = self.map(element);
        map.iter().all(|&state| map[state] == state)
    }

    pub(crate) fn idempotents(&self) -> impl Iterator<Item = ElementId> {
        self.elements().filter(|&element| self.is_idempotent(element))
    }

    /// Whether the DFA accepts the element's words.
    pub(crate) fn is_accepting(&self, element: ElementId) -> bool {
        self.dfa.is_accepting(self.map(element)[self.dfa.start()])
    }
}

/// What finding a map in a large table costs, in steps of work: it misses the cache.
const LOOK_UP_WORK: usize = 8;

impl std::fmt::Debug for Monoid {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Monoid").field("elements", &self.len()).finish_non_exhaustive()
    }
}
