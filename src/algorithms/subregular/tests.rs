//! Each class against the equations or the closure that define it, and each witness against the
//! claim that is made of it.

use std::collections::{BTreeMap, BTreeSet};

use rand::Rng;

use super::*;
use crate::algorithms::forms::tidy;
use crate::algorithms::minimize;
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases, letters, random_dfa};
use crate::automata::{Letter, StateId};

type Map = Vec<usize>;
/// Part of a word, in which `None` marks an end.
type Marked = Vec<Option<Letter>>;

fn then(first: &Map, second: &Map) -> Map {
    first.iter().map(|&state| second[state]).collect()
}

fn product(maps: &[&Map]) -> Map {
    maps[1..].iter().fold(maps[0].clone(), |all, next| then(&all, next))
}

fn idempotent_power(map: &Map) -> Map {
    let mut power = map.clone();
    while then(&power, &power) != power {
        power = then(&power, map);
    }
    power
}

/// The maps of the words other than ε, unless they are more than `most`.
fn semigroup(dfa: &Dfa, most: usize) -> Option<Vec<Map>> {
    let map = |letter| dfa.states().map(|state| dfa.next(state, letter).index()).collect();
    let generators: BTreeSet<Map> = dfa.alphabet().letters().map(map).collect();
    let mut all = generators.clone();
    while all.len() <= most {
        let longer: Vec<Map> =
            all.iter().flat_map(|x| generators.iter().map(|a| then(x, a))).collect();
        let before = all.len();
        all.extend(longer);
        if all.len() == before {
            return Some(all.into_iter().collect());
        }
    }
    None
}

fn is_member_naively(class: Class, dfa: &Dfa, maps: &[Map]) -> bool {
    let idempotents: Vec<&Map> = maps.iter().filter(|&e| then(e, e) == *e).collect();
    let between =
        |e: &Map, f: &Map| -> BTreeSet<Map> { maps.iter().map(|x| product(&[e, x, f])).collect() };
    let all_two =
        |holds: &dyn Fn(&Map, &Map) -> bool| maps.iter().all(|x| maps.iter().all(|y| holds(x, y)));
    let identity: Map = (0..dfa.len()).collect();
    let accepts = |state: usize| dfa.is_accepting(StateId::new(state));
    let suffixes = || maps.iter().chain([&identity]);
    let is_live = |state: usize| suffixes().any(|z| accepts(z[state]));
    match class {
        Class::StarFree => {
            maps.iter().all(|x| then(&idempotent_power(x), x) == idempotent_power(x))
        }
        Class::LocallyThresholdTestable => {
            let exchanges = |e: &Map, f: &Map| {
                let there = between(e, f);
                between(f, e).iter().all(|b| {
                    let holds = |a, c| product(&[a, b, c]) == product(&[c, b, a]);
                    there.iter().all(|a| there.iter().all(|c| holds(a, c)))
                })
            };
            is_member_naively(Class::StarFree, dfa, maps)
                && idempotents.iter().all(|e| idempotents.iter().all(|f| exchanges(e, f)))
        }
        Class::LocallyTestable => idempotents.iter().all(|e| {
            let local = between(e, e);
            local.iter().all(|x| then(x, x) == *x && local.iter().all(|y| then(x, y) == then(y, x)))
        }),
        Class::StrictlyLocal => idempotents
            .iter()
            .all(|e| e.iter().filter(|&&q| is_live(q)).collect::<BTreeSet<_>>().len() <= 1),
        Class::Definite => idempotents.iter().all(|&e| maps.iter().all(|x| then(x, e) == *e)),
        Class::PiecewiseTestable => all_two(&|x, y| {
            let e = idempotent_power(&then(x, y));
            then(&e, x) == e && then(y, &e) == e
        }),
        Class::StrictlyPiecewise => maps.iter().all(|y| {
            suffixes().all(|z| (0..dfa.len()).all(|q| !accepts(z[y[q]]) || accepts(z[q])))
        }),
        Class::Commutative => all_two(&|x, y| then(x, y) == then(y, x)),
        Class::Group => idempotents.iter().all(|&e| *e == identity),
    }
}

/// Random DFAs nearly all count, so most of these have moves that only go forward, or seldom back.
fn random_minimal(rng: &mut TestRng) -> Dfa {
    let alphabet = letters(rng.random_range(1..=3));
    let dfa = if rng.random_bool(0.25) {
        random_dfa(rng, 4, &alphabet)
    } else {
        let states = rng.random_range(2..=7);
        let back = [0.0, 0.15, 0.3][rng.random_range(0..3)];
        let mut table = Vec::new();
        for state in 0..states {
            for _ in alphabet.letters() {
                let least = state - usize::from(state > 0 && rng.random_bool(back));
                table.push(StateId::new(rng.random_range(least..states.min(least + 4))));
            }
        }
        let is_closed = rng.random_bool(0.2);
        let accepting =
            (0..states).map(|q| if is_closed { q + 1 < states } else { rng.random() }).collect();
        Dfa::from_table(alphabet, table, accepting, StateId::new(0))
    };
    let budget = &Budget::default();
    let dfa = tidy::complete(&dfa, budget).unwrap();
    minimize::classes(&dfa, budget).unwrap().quotient(&dfa, budget).unwrap()
}

fn ending(word: &[Letter], k: usize) -> &[Letter] {
    &word[word.len().saturating_sub(k)..]
}

/// The factors of k letters, with the ends marked, each counted up to `threshold`.
fn factors(word: &[Letter], k: usize, threshold: usize) -> BTreeMap<Marked, usize> {
    let mark = vec![None; k - 1];
    let marked = [mark.clone(), word.iter().copied().map(Some).collect(), mark].concat();
    let mut counts = BTreeMap::new();
    for factor in marked.windows(k) {
        let count = counts.entry(factor.to_vec()).or_insert(0);
        *count = threshold.min(*count + 1);
    }
    counts
}

fn subsequences(word: &[Letter], k: usize) -> BTreeSet<Vec<Letter>> {
    let mut all = BTreeSet::from([Vec::new()]);
    for &letter in word {
        let longer = all.iter().filter(|u| u.len() < k).map(|u| [&u[..], &[letter]].concat());
        all.extend(longer.collect::<Vec<_>>());
    }
    all
}

fn assert_shows(class: Class, dfa: &Dfa, contrast: &Contrast) {
    let from = contrast.from.unwrap_or(0);
    for n in from..from + 3 {
        let inside: Vec<_> = contrast.accepted.iter().map(|one| written_out(one, n)).collect();
        let outside = written_out(&contrast.rejected, n);
        assert!(inside.iter().all(|word| dfa.accepts(word)) && !dfa.accepts(&outside));
        let word = &inside[0];
        let sorted = |word: &[Letter]| factors(word, 1, usize::MAX);
        let is_alike = match class {
            Class::StarFree => false,
            Class::LocallyThresholdTestable => factors(word, n, n) == factors(&outside, n, n),
            Class::LocallyTestable => factors(word, n, 1) == factors(&outside, n, 1),
            Class::StrictlyLocal => factors(&outside, n, 1)
                .keys()
                .all(|factor| inside.iter().any(|word| factors(word, n, 1).contains_key(factor))),
            Class::Definite => ending(word, n) == ending(&outside, n),
            Class::PiecewiseTestable => {
                subsequences(word, n.min(5)) == subsequences(&outside, n.min(5))
            }
            Class::StrictlyPiecewise => {
                (0..word.len()).any(|at| [&word[..at], &word[at + 1..]].concat() == outside)
            }
            Class::Commutative => sorted(word) == sorted(&outside),
            Class::Group => {
                written_out(&contrast.accepted[0], 0) == written_out(&contrast.rejected, 0)
            }
        };
        assert!(is_alike, "{class:?} at n = {n}: {contrast:?}");
    }
}

fn assert_counts(dfa: &Dfa, Counter { x, y, z, period, holds_at_zero }: &Counter) {
    let holds = |n| dfa.accepts(&[&x[..], &y.repeat(n), z].concat());
    for n in [0, *period, 2 * period] {
        assert_eq!((holds(n), holds(n + 1)), (*holds_at_zero, !holds_at_zero));
    }
}

#[test]
fn verdicts_follow_the_equations_and_witnesses_show_them() {
    let budget = &Budget::default();
    // How often each class held, and how often it failed although its parent held.
    let mut met = [[0; 2]; Class::ALL.len()];
    for_seeds(fuzz_cases(1500), |rng| {
        let dfa = random_minimal(rng);
        let maps = semigroup(&dfa, 40);
        let classifier = Classifier::new(dfa.clone(), budget).unwrap();
        let verdicts = Class::ALL.map(|class| classifier.decide(class, &budget.renewed()).unwrap());
        for (class, verdict) in Class::ALL.into_iter().zip(&verdicts) {
            if let Some(maps) = &maps {
                assert_eq!(verdict.holds(), is_member_naively(class, &dfa, maps), "{class:?}");
            }
            match verdict {
                Verdict::Member { .. } => {}
                Verdict::Counts(counter) => assert_counts(&dfa, counter),
                Verdict::Separates(contrast) => assert_shows(class, &dfa, contrast),
            }
            if class.parent().is_none_or(|parent| verdicts[parent as usize].holds()) {
                met[class as usize][usize::from(verdict.holds())] += 1;
            } else {
                assert!(!verdict.holds(), "{class:?}");
            }
        }
    });
    assert!(met.iter().flatten().all(|&count| count >= 10), "{met:?}");
}

#[test]
fn the_searches_behind_the_short_cuts_agree() {
    let budget = &Budget::default();
    let mut left_open = 0;
    for_seeds(fuzz_cases(1500), |rng| {
        let budget = &budget.renewed();
        let dfa = random_minimal(rng);
        let classifier = Classifier::new(dfa.clone(), budget).unwrap();
        let machine = &classifier.machine;
        let holds = |class| classifier.decide(class, budget).unwrap().holds();
        if classifier.twins(budget).unwrap().is_some() {
            let counter = counters::in_monoid(machine, budget).unwrap();
            assert_eq!(counter.is_none(), holds(Class::StarFree));
            if let Some(counter) = counter {
                assert_counts(&dfa, &counter);
            }
            return;
        }
        let class = Class::LocallyThresholdTestable;
        let on_states =
            threshold::on_states(machine, classifier.cyclic_pairs(budget).unwrap(), budget);
        for found in [on_states.unwrap(), threshold::in_monoid(machine, budget).unwrap()] {
            assert_eq!(found.is_none(), holds(class));
            if let Some(contrast) = found {
                assert_shows(class, &dfa, &contrast);
                left_open += usize::from(classifier.order_matters(budget).unwrap().is_none());
            }
        }
    });
    assert!(left_open >= 10, "{left_open}");
}

/// e* a f* b e* c f*, in which eⁿ u eⁿ and eⁿ v eⁿ always commute. Random DFAs are seldom like it.
#[test]
fn an_exchange_between_two_different_loops_is_found() {
    let budget = &Budget::default();
    let rows = [[1, 4, 4, 0, 4], [4, 2, 4, 4, 1], [4, 4, 3, 2, 4], [4, 4, 4, 4, 3], [4; 5]];
    let table = rows.into_iter().flatten().map(StateId::new).collect();
    let accepting = vec![false, false, false, true, false];
    let dfa = Dfa::from_table(letters(5), table, accepting, StateId::new(0));
    let machine = &Machine::new(dfa.clone(), budget).unwrap();
    let on_states =
        threshold::on_states(machine, &CyclicPairs::of(machine, budget).unwrap(), budget);
    for found in [on_states, threshold::in_monoid(machine, budget)] {
        assert_shows(Class::LocallyThresholdTestable, &dfa, &found.unwrap().unwrap());
    }
}

#[test]
fn widths_are_the_least_that_the_definitions_allow() {
    const LENGTH: usize = 8;
    let mut words: Vec<Vec<Letter>> = vec![Vec::new()];
    for at in 0..(1 << LENGTH) - 1 {
        words.extend(Letter::range(2).map(|a| [&words[at][..], &[a]].concat()).collect::<Vec<_>>());
    }
    let mut widths = BTreeSet::new();
    for_seeds(fuzz_cases(400), |rng| {
        let budget = &Budget::default();
        let dfa = random_minimal(rng);
        if dfa.alphabet().len() != 2 || !(2..=4).contains(&dfa.len()) {
            return;
        }
        let (inside, outside): (Vec<_>, Vec<_>) = words.iter().partition(|word| dfa.accepts(word));
        // Whether each rejected word has a part that no accepted word has.
        let is_told_by = |parts: &dyn Fn(&[Letter]) -> Vec<Marked>| {
            let allowed: BTreeSet<_> = inside.iter().flat_map(|word| parts(word)).collect();
            outside.iter().all(|word| parts(word).iter().any(|part| !allowed.contains(part)))
        };
        let marked = |word: &[Letter]| word.iter().copied().map(Some).collect::<Vec<_>>();
        let classifier = Classifier::new(dfa.clone(), budget).unwrap();
        for class in [Class::Definite, Class::StrictlyLocal, Class::StrictlyPiecewise] {
            let Verdict::Member { width } = classifier.decide(class, budget).unwrap() else {
                continue;
            };
            let least = (1..LENGTH).find(|&k| match class {
                Class::Definite => is_told_by(&|word| vec![marked(ending(word, k))]),
                Class::StrictlyLocal => is_told_by(&|w| factors(w, k, 1).into_keys().collect()),
                _ => is_told_by(&|w| subsequences(w, k).iter().map(|u| marked(u)).collect()),
            });
            assert_eq!(width, least, "{class:?}");
            widths.insert((class as usize, width));
        }
    });
    assert!(widths.len() >= 7, "{widths:?}");
}
