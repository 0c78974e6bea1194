use super::*;
use crate::language::boolean::Rule;
use crate::language::compare::Relation;
use crate::language::derived::{Cut, Quotient};

#[test]
fn dedicated_equals_general_and_keeps_the_proven_bounds() {
    for_seeds(900, |rng| {
        let budget = Budget::default();
        let alphabet = letters(rng.random_range(1..=3));
        let [x, y] =
            [(); 2].map(|()| Language::from_list(random_list(rng, &alphabet), Listed::Missing));
        let l = Language::from_automaton(random_automaton(rng, 4, &alphabet));
        let word = short_words(&alphabet, 2).swap_remove(rng.random_range(0..3));
        let word = Language::from_list(WordList::of_words(&[word]), Listed::Members);
        let by_word = |side, plan: &Plan| {
            Quotient { dividend: &x, divisor: &word, side, cut: Cut::Any }.compute(plan).unwrap()
        };
        let results = |plan: &Plan| {
            [
                boolean::combine(&x, &y, Rule::Either, plan).unwrap(),
                boolean::combine(&x, &y, Rule::Both, plan).unwrap(),
                boolean::combine(&l, &x, Rule::Either, plan).unwrap(),
                rational::reverse(&x, plan).unwrap(),
                by_word(Side::Left, plan),
                by_word(Side::Right, plan),
                rational::concat(&x, &y, plan).unwrap(),
                rational::star(&x, plan).unwrap(),
                rational::star(
                    &x,
                    &Plan { method: plan.method.or(Some(Method::Subsets)), ..*plan },
                )
                .unwrap(),
            ]
        };
        let [dedicated, general, _] = plans(&budget);
        for (fast, slow) in results(&dedicated).iter().zip(results(&general)) {
            let origin = fast.origin().unwrap();
            assert!(matches!(fast.form(), Form::List(_, Listed::Missing)), "{}", origin.algorithm);
            assert!(matches!(slow.form(), Form::Automaton(_)));
            assert_eq!(
                compare::compare(fast, &slow, Relation::Equal, &dedicated).unwrap(),
                None,
                "{}",
                origin.algorithm
            );
            let complexity = slow.minimal(&budget).unwrap().len();
            assert_eq!(fast.minimal(&budget).unwrap().len(), complexity);
            assert!(
                !origin.bounds.is_empty()
                    && origin.bounds.iter().all(|bound| !bound.proven || bound.admits(complexity))
            );
        }
        for product in [
            rational::concat(&l, &x, &dedicated).unwrap(),
            rational::concat(&x, &l, &dedicated).unwrap(),
        ] {
            let by_code = measure::is_cofinite(&product, &dedicated).unwrap();
            assert!(by_code.by_code.is_some());
            assert_eq!(by_code.holds, measure::is_cofinite(&product, &general).unwrap().holds);
            assert!(
                by_code.family.is_none_or(
                    |family| (0..3).all(|i| !holds(&product, family.member(i).symbols()))
                )
            );
        }
        let as_dfa = Language::from_automaton(x.minimal(&budget).unwrap());
        let star =
            rational::star(&as_dfa, &Plan { method: Some(Method::Subsets), ..dedicated }).unwrap();
        assert!(matches!(star.form(), Form::Automaton(_)));
        assert_words(&star, |w| repeats(w, 0, None, &|piece| holds(&x, piece)));
    });
}

#[test]
fn the_published_bound_for_concatenation_fails() {
    let t = 8;
    let k = 190;
    let a = |n: usize| "a".repeat(n);
    let b = |n: usize| "b".repeat(n);
    let mut first = Vec::new();
    for c in
        short_words(&letters(2), t).iter().map(Word::text).filter(|c| c.len() == t && *c != a(t))
    {
        first.extend((0..t).map(|length| c[..length].to_owned()));
        first.extend(
            (0..=t).filter(|&i| c.as_bytes().get(i) != Some(&b'b')).map(|i| c.clone() + &a(i)),
        );
    }
    let mut second: Vec<String> = (0..=k + t).map(b).collect();
    second.extend(
        (1..=t).flat_map(|j| (1..=t + 1).filter(move |&l| l != j).map(move |l| a(j) + &b(k + l))),
    );
    let lists = [first, second].map(|words| {
        WordList::of_words(&words.iter().map(|w| Word::of_chars(w)).collect::<Vec<_>>())
    });
    assert_eq!(lists.each_ref().map(WordList::size), [17_302, 32_473]);

    let budget = Budget::default();
    let [x1, x2] = lists.map(|list| Language::from_list(list, Listed::Missing));
    let product = rational::concat(&x1, &x2, &Plan::new(&budget)).unwrap();
    assert_eq!(product.minimal(&budget).unwrap().len(), 51_828);
    let exceeded: Vec<_> =
        product.origin().unwrap().bounds.iter().filter(|bound| !bound.admits(51_828)).collect();
    assert!(matches!(exceeded[..], [Bound { value: Some(49_778), proven: false, .. }]));
}
