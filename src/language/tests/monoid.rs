//! The syntactic monoid against the congruence, and Green's relations against their ideals.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::algorithms::Recorder;
use crate::algorithms::algebra::green::Relation;
use crate::algorithms::algebra::monoid::{Finding, Monoid};
use crate::automata::{ElementId, Letter, StateId};
use crate::budget::{Limit, Stop};
use crate::language::monoid::SyntacticMonoid;

/// Checks those of `cases` random languages whose monoids have at most `most` elements.
fn for_monoids(cases: u64, most: usize, mut check: impl FnMut(&SyntacticMonoid)) {
    let mut largest = 0;
    for_seeds(cases, |rng| {
        let language = random_language(rng);
        let budget = Budget::default().limited_to(100_000);
        if let Ok(monoid) = SyntacticMonoid::of(&language, &Plan::new(&budget))
            && monoid.len() <= most
        {
            largest = largest.max(monoid.len());
            check(&monoid);
        }
    });
    assert!(largest > most / 2, "the largest had only {largest} elements");
}

#[test]
fn words_are_one_element_just_if_no_context_tells_them_apart() {
    let mut checked = 0;
    for_seeds(100, |rng| {
        let alphabet = letters(2);
        let language = Language::from_automaton(random_dfa(rng, 4, &alphabet));
        let monoid = SyntacticMonoid::of(&language, &Plan::new(&Budget::default())).unwrap();
        // Of n states, each is reached within n − 1 letters, and two differ within n − 2.
        let states = monoid.dfa().len();
        let [before, after] =
            [1, 2].map(|less| short_words(&alphabet, states.saturating_sub(less)));
        let mut by_contexts = BTreeMap::new();
        let mut met = BTreeSet::new();
        for word in short_words(&alphabet, 4) {
            let verdict = |x: &Word, y: &Word| {
                holds(&language, &[x.symbols(), word.symbols(), y.symbols()].concat())
            };
            let contexts: Vec<bool> =
                before.iter().flat_map(|x| after.iter().map(|y| verdict(x, y))).collect();
            let element = monoid.element_of(&alphabet.encode(&word).unwrap());
            assert_eq!(*by_contexts.entry(contexts).or_insert(element), element, "{word}");
            assert_eq!(monoid.is_accepting(element), holds(&language, word.symbols()), "{word}");
            if met.insert(element) {
                assert_eq!(alphabet.spell(&monoid.word(element)), word, "the first word");
                assert_eq!(element.index() + 1, met.len(), "the order of {word}");
            }
        }
        assert_eq!(by_contexts.len(), met.len());
        checked += met.len();
    });
    assert!(checked > 200, "only {checked} elements");
}

#[test]
fn maps_and_products_are_those_of_the_words() {
    for_monoids(150, 60, |monoid| {
        let dfa = monoid.dfa();
        let map = |word: &[Letter]| -> Vec<StateId> {
            dfa.states().map(|state| dfa.run(state, word).unwrap()).collect()
        };
        let maps: BTreeSet<_> = monoid.elements().map(|x| monoid.map(x)).collect();
        assert_eq!(maps.len(), monoid.len());
        for x in monoid.elements() {
            let word = monoid.word(x);
            assert_eq!(monoid.map(x), map(&word));
            for a in dfa.alphabet().letters() {
                assert_eq!(monoid.map(monoid.right(x, a)), map(&[&word[..], &[a]].concat()));
                assert_eq!(monoid.map(monoid.left(a, x)), map(&[&[a], &word[..]].concat()));
            }
            for y in monoid.elements() {
                let both = [word.clone(), monoid.word(y)].concat();
                assert_eq!(monoid.map(monoid.multiply(x, y)), map(&both));
            }
            assert_eq!(monoid.is_idempotent(x), monoid.multiply(x, x) == x);
            let absorbs = |y| monoid.multiply(x, y) == x && monoid.multiply(y, x) == x;
            assert_eq!(monoid.zero() == Some(x), monoid.elements().all(absorbs));
        }
        assert_eq!(monoid.idempotent_count(), monoid.idempotents().count());
    });
}

#[test]
fn greens_classes_are_those_of_the_ideals() {
    type Ideal = BTreeSet<ElementId>;
    for_monoids(150, 40, |monoid| {
        let green = monoid.green();
        let all = || monoid.elements();
        let right: Vec<Ideal> =
            all().map(|x| all().map(|m| monoid.multiply(x, m)).collect()).collect();
        let left: Vec<Ideal> =
            all().map(|x| all().map(|m| monoid.multiply(m, x)).collect()).collect();
        let both: Vec<Ideal> =
            all().map(|x| left[x].iter().flat_map(|&mx| right[mx].clone()).collect()).collect();
        for (x, y) in all().flat_map(|x| all().map(move |y| (x, y))) {
            let [r, l, j] = [&right, &left, &both].map(|ideals| ideals[x] == ideals[y]);
            let same =
                Relation::ALL.map(|relation| green.class(relation, x) == green.class(relation, y));
            assert_eq!(same, [r, l, r && l, j]);
            if both[x].contains(&y) {
                assert!(green.class(Relation::D, x) <= green.class(Relation::D, y));
            }
            if r {
                assert_eq!(monoid.multiply(x, monoid.factor(x, y, Side::Right).unwrap()), y);
            }
            if l {
                assert_eq!(monoid.multiply(monoid.factor(x, y, Side::Left).unwrap(), x), y);
            }
        }
        for relation in Relation::ALL {
            let classes: BTreeSet<_> = all().map(|x| green.class(relation, x).index()).collect();
            assert!(classes.into_iter().eq(0..green.count(relation)));
        }
        for x in all() {
            let (row, column) = green.place(x);
            let cell = green.boxes()[green.class(Relation::D, x)].cell(row, column);
            let members = all().filter(|&y| right[x] == right[y] && left[x] == left[y]);
            assert!(members.eq(green.members(cell).iter().copied()));
        }
    });
}

#[test]
fn a_relation_is_reported_only_if_no_earlier_one_gives_it() {
    for_monoids(100, 60, |known| {
        let (monoid, products) =
            Recorder::record(|steps| Monoid::of(known.dfa(), &Budget::default(), steps)).unwrap();
        let mut rules: Vec<Vec<Letter>> = Vec::new();
        for product in products {
            let word = [monoid.word(product.from), vec![product.letter]].concat();
            let expected = match word {
                _ if word == monoid.word(product.to) => Finding::Element,
                _ if rules.iter().any(|rule| word.ends_with(rule)) => Finding::Consequence,
                _ => Finding::Relation,
            };
            assert_eq!(product.finding, expected);
            if expected == Finding::Relation {
                rules.push(word);
            }
        }
    });
}

/// A cycle, a swap and a merge, which make all nⁿ maps of n states.
fn all_maps(states: usize) -> Language {
    let row = |state: usize| {
        [(state + 1) % states, if state < 2 { 1 - state } else { state }, state.max(1)]
    };
    let table = (0..states).flat_map(row).map(StateId::new).collect();
    let accepting = (0..states).map(|state| state == 0).collect();
    Language::from_automaton(Dfa::from_table(letters(3), table, accepting, StateId::new(0)))
}

#[test]
fn all_maps_of_five_states_have_the_known_boxes() {
    let monoid = SyntacticMonoid::of(&all_maps(5), &Plan::new(&Budget::default())).unwrap();
    assert_eq!((monoid.len(), monoid.idempotent_count()), (3125, 196));
    // For each rank k: the partitions into k blocks, the images of k states, and k! in a cell.
    let green = monoid.green();
    let shapes =
        green.boxes().iter().map(|d| (d.rows, d.columns, green.members(d.cell(0, 0)).len()));
    assert!(shapes.eq([(1, 1, 120), (10, 5, 24), (25, 10, 6), (15, 10, 2), (1, 5, 1)]));
}

#[test]
fn a_monoid_past_its_limit_is_refused_by_name() {
    let dfa = all_maps(5).minimal(&Budget::default()).unwrap();
    let refusal = |budget: &Budget| Monoid::of(&dfa, budget, &mut Silent).unwrap_err();
    assert_eq!(refusal(&Budget::default().for_trace()), Stop::at(Limit::TraceElements));
    let small = Budget::default().limited_to(1_000);
    assert_eq!(refusal(&small), Stop::Exceeded { limit: Limit::Work, bound: 1_000 });
    assert_eq!(Budget::default().admit_monoid(5_000_001, 0), Err(Stop::at(Limit::Elements)));
}
