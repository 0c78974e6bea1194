use super::*;
use crate::language::compare::{Holder, Relation};
use crate::language::measure::Counted;

#[test]
fn witnesses_are_the_first_counterexamples() {
    for_seeds(1500, |rng| {
        let budget = Budget::default();
        let l = random_language(rng);
        let m = if rng.random() {
            random_language(rng)
        } else {
            Language::from_automaton(random_nfa(rng, 7, l.alphabet()))
        };
        let probes = probe_words(&l.alphabet().union(m.alphabet()));
        for relation in [Relation::Equal, Relation::Subset, Relation::Disjoint] {
            let refutes = |w: &Word| {
                relation.refuted_by().holds(holds(&l, w.symbols()), holds(&m, w.symbols()))
            };
            let answers = [None, Some(Method::Product), Some(Method::Table)]
                .map(|method| Plan { method, ..Plan::new(&budget) })
                .map(|plan| {
                    (plan.method != Some(Method::Table) || relation == Relation::Equal)
                        .then(|| compare::compare(&l, &m, relation, &plan).unwrap())
                });
            let found = answers[0].clone().flatten();
            assert!(answers.iter().flatten().all(|answer| *answer == found));
            if let Some(expected) = probes.iter().find(|w| refutes(w)) {
                assert_eq!(found.as_ref().map(|found| &found.word), Some(expected));
            }
            if let Some(found) = found {
                assert!(refutes(&found.word));
                assert_eq!(found.holder != Holder::Second, holds(&l, found.word.symbols()));
            }
        }
    });
}

#[test]
fn words_and_counts_match_enumeration() {
    for_seeds(400, |rng| {
        let l = random_language(rng);
        let budget = Budget::default();
        let probes = probe_words(l.alphabet());
        let (inside, outside): (Vec<Word>, Vec<Word>) =
            probes.iter().cloned().partition(|w| holds(&l, w.symbols()));
        for word in &probes {
            assert_eq!(compare::accepts(&l, word, &budget).unwrap(), inside.contains(word));
        }
        assert_eq!(
            measure::first_words(&l, Listed::Members, inside.len(), &budget).unwrap(),
            inside
        );
        assert_eq!(
            measure::first_words(&l, Listed::Missing, outside.len(), &budget).unwrap(),
            outside
        );
        assert!(
            inside.is_empty() || compare::shortest(&l, &budget).unwrap().as_ref() == inside.first()
        );
        assert!(
            outside.is_empty()
                || compare::first_missing(&l, &budget).unwrap().as_ref() == outside.first()
        );
        for length in 0..=3 {
            let expected = inside.iter().filter(|w| w.len() == length).count();
            assert_eq!(
                measure::count_of_length(&l, length as u64, &budget).unwrap(),
                expected.into()
            );
        }
        for listed in [Listed::Members, Listed::Missing] {
            let Some(totals) = measure::totals(&l, listed, &budget).unwrap() else { continue };
            let words = measure::first_words(&l, listed, usize::MAX, &budget).unwrap();
            assert_eq!(
                (totals.words, totals.letters),
                (words.len().into(), words.iter().map(Word::len).sum::<usize>().into())
            );
        }
    });
}

/// With n states, a set is infinite exactly when it has a word of n to 2n letters.
#[test]
fn families_exist_exactly_for_infinite_sets() {
    for_seeds(400, |rng| {
        let budget = Budget::default();
        let l = random_language_over(rng, &letters(2));
        let mirror = rational::reverse(&l, &Plan::new(&budget)).unwrap();
        let n = l.minimal(&budget).unwrap().len().max(mirror.minimal(&budget).unwrap().len());
        for counted in [
            Counted::Members,
            Counted::Missing,
            Counted::Uncovered(Side::Left),
            Counted::Uncovered(Side::Right),
        ] {
            let is_counted = |w: &[Symbol]| match counted {
                Counted::Members => holds(&l, w),
                Counted::Missing => !holds(&l, w),
                Counted::Uncovered(Side::Left) => !(0..=w.len()).any(|cut| holds(&l, &w[..cut])),
                Counted::Uncovered(Side::Right) => !(0..=w.len()).any(|cut| holds(&l, &w[cut..])),
            };
            match counted.infinite_family(&l, &budget).unwrap() {
                Some(family) => assert!(
                    !family.y.is_empty() && (0..3).all(|i| is_counted(family.member(i).symbols()))
                ),
                None if n <= 4 => assert!(
                    !short_words(&letters(2), 2 * n)
                        .iter()
                        .any(|w| w.len() >= n && is_counted(w.symbols()))
                ),
                None => {}
            }
        }
    });
}

#[test]
fn classes_suffixes_and_splits_follow_myhill_nerode() {
    for_seeds(200, |rng| {
        let budget = Budget::default();
        let l = Language::from_automaton(random_dfa(rng, 4, &letters(2)));
        let words = short_words(&letters(2), 4);
        let separates = |x: &Word, y: &Word| {
            let after = |w: &Word, z: &Word| holds(&l, &[w.symbols(), z.symbols()].concat());
            words.iter().find(|z| after(x, z) != after(y, z)).cloned()
        };
        let firsts = words
            .iter()
            .enumerate()
            .filter(|(at, x)| words[..*at].iter().all(|y| separates(x, y).is_some()));
        assert_eq!(
            measure::classes(&l, &budget).unwrap(),
            firsts.map(|(_, x)| x.clone()).collect::<Vec<_>>()
        );
        let [x, y] = [(); 2].map(|()| &words[rng.random_range(0..words.len())]);
        assert_eq!(
            compare::distinguish(&l, [x, y], &budget).unwrap().map(|found| found.word),
            separates(x, y)
        );

        let dfa = measure::pumping_dfa(&l, &budget).unwrap();
        match measure::pump(&dfa, x, &mut Silent).unwrap() {
            Some(split) => {
                assert!(
                    split.member(1) == *x
                        && !split.y.is_empty()
                        && split.x.len() + split.y.len() <= dfa.len()
                );
                assert!(
                    (0..4).all(|i| holds(&l, split.member(i).symbols()) == holds(&l, x.symbols()))
                );
            }
            None => assert!(x.len() < dfa.len()),
        }
    });
}
