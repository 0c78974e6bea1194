use std::collections::BTreeMap;

use super::*;
use crate::algorithms::Recorder;
use crate::algorithms::minimize::{Partition, hopcroft};
use crate::algorithms::operations::quotient::joint_run;
use crate::automata::{DfaBuilder, Homomorphism, StateId};
use crate::language::boolean::Rule;
use crate::language::derived::{Cut, Extreme, Quotient};

fn splits(word: &[Symbol]) -> impl Iterator<Item = (&[Symbol], &[Symbol])> {
    (0..=word.len()).map(|cut| word.split_at(cut))
}

fn mirrored(word: &[Symbol]) -> Vec<Symbol> {
    word.iter().rev().cloned().collect()
}

#[test]
fn boolean_operations() {
    for_seeds(300, |rng| {
        let l = random_language(rng);
        let m = random_language(rng);
        let budget = Budget::default();
        for plan in plans(&budget) {
            for rule in [Rule::Either, Rule::Both, Rule::FirstOnly, Rule::ExactlyOne] {
                let result = boolean::combine(&l, &m, rule, &plan).unwrap();
                assert_eq!(*result.alphabet(), l.alphabet().union(m.alphabet()));
                let truth_table = |pair| match rule {
                    Rule::Either => pair != (false, false),
                    Rule::Both => pair == (true, true),
                    Rule::FirstOnly => pair == (true, false),
                    _ => pair == (true, false) || pair == (false, true),
                };
                assert_words(&result, |w| truth_table((holds(&l, w), holds(&m, w))));
            }
            assert_words(&boolean::complement(&l, &plan).unwrap(), |w| !holds(&l, w));
            assert_words(&boolean::over(&l, &m, &plan).unwrap(), |w| holds(&l, w));
        }
    });
}

#[test]
fn rational_operations() {
    fn interleaves(l: &Language, m: &Language, word: &[Symbol]) -> bool {
        (0..1u32 << word.len()).any(|mask| {
            let side = |bit| {
                word.iter()
                    .enumerate()
                    .filter(|(at, _)| mask >> at & 1 == bit)
                    .map(|(_, s)| s.clone())
                    .collect::<Vec<_>>()
            };
            holds(l, &side(0)) && holds(m, &side(1))
        })
    }
    for_seeds(120, |rng| {
        let l = random_language(rng);
        let m = random_language(rng);
        let budget = Budget::default();
        let plan = plans(&budget)[rng.random_range(0..3)];
        let in_l = |w: &[Symbol]| holds(&l, w);
        assert_words(&rational::concat(&l, &m, &plan).unwrap(), |w| {
            splits(w).any(|(u, v)| in_l(u) && holds(&m, v))
        });
        assert_words(&rational::star(&l, &plan).unwrap(), |w| repeats(w, 0, None, &in_l));
        assert_words(&rational::plus(&l, &plan).unwrap(), |w| repeats(w, 1, None, &in_l));
        let times = rng.random_range(0..4);
        assert_words(&rational::power(&l, times as usize, &plan).unwrap(), |w| {
            repeats(w, times, Some(times), &in_l)
        });
        assert_words(&rational::reverse(&l, &plan).unwrap(), |w| in_l(&mirrored(w)));
        assert_words(&rational::shuffle(&l, &m, &plan).unwrap(), |w| interleaves(&l, &m, w));
    });
}

/// Two-state operands, so that whatever prefix or extension exists has at most four letters.
fn small_pair(rng: &mut TestRng) -> [Language; 2] {
    [(); 2].map(|()| match rng.random_range(0..4) {
        0 => Language::from_list(random_list(rng, &letters(2)), Listed::Members),
        1 => Language::from_list(
            WordList::of_words(&[Word::of_chars(["", "a", "ba"][rng.random_range(0..3)])]),
            Listed::Members,
        ),
        _ => Language::from_automaton(random_dfa(rng, 2, &letters(2))),
    })
}

#[test]
fn quotients() {
    let prefixes = short_words(&letters(2), 5);
    for_seeds(150, |rng| {
        let [m, n] = small_pair(rng);
        let budget = Budget::default();
        let plan = plans(&budget)[rng.random_range(0..3)];
        for side in [Side::Left, Side::Right] {
            let facing = |l: &Language, w: &[Symbol]| {
                holds(l, &if side == Side::Left { w.to_vec() } else { mirrored(w) })
            };
            let in_m: Vec<&Word> = prefixes.iter().filter(|w| facing(&m, w.symbols())).collect();
            for cut in [Cut::Any, Cut::Longest, Cut::NotLongest] {
                let result =
                    Quotient { dividend: &n, divisor: &m, side, cut }.compute(&plan).unwrap();
                assert_words(&result, |u| {
                    let u = if side == Side::Left { u.to_vec() } else { mirrored(u) };
                    in_m.iter().any(|w| {
                        let longer =
                            || (1..=u.len()).any(|v| facing(&m, &[w.symbols(), &u[..v]].concat()));
                        facing(&n, &[w.symbols(), &u].concat())
                            && (cut == Cut::Any || longer() == (cut == Cut::NotLongest))
                    })
                });
            }
        }
    });
}

#[test]
fn the_left_full_quotient_visits_each_pair_at_most_once() {
    for_seeds(200, |rng| {
        let budget = Budget::default();
        let [m, n] =
            [(); 2].map(|()| tidy::complete(&random_dfa(rng, 8, &letters(2)), &budget).unwrap());
        let (joint, steps) = Recorder::record(|steps| joint_run(&m, &n, &budget, steps)).unwrap();
        let visited: Vec<_> = steps
            .iter()
            .filter(|step| step.letter.index() == 0)
            .map(|step| joint.pairs[step.from])
            .collect();
        assert_eq!(visited.iter().collect::<std::collections::BTreeSet<_>>().len(), visited.len());
        assert_eq!(steps.len(), 2 * visited.len());
        assert!((1..=m.len() * n.len()).contains(&visited.len()));
    });
}

#[test]
fn orders() {
    let extensions = short_words(&letters(2), 3);
    for_seeds(150, |rng| {
        let [l, _] = small_pair(rng);
        let budget = Budget::default();
        let plan = plans(&budget)[rng.random_range(0..3)];
        let extends = |w: &[Symbol], before: usize, after: usize, skip: usize| {
            let around = |u: &Word, v: &Word| holds(&l, &[u.symbols(), w, v.symbols()].concat());
            extensions[..before]
                .iter()
                .flat_map(|u| extensions[..after].iter().map(move |v| (u, v)))
                .skip(skip)
                .any(|(u, v)| around(u, v))
        };
        let all = extensions.len();
        assert_words(&derived::pieces(&l, derived::WordPart::Prefix, &plan).unwrap(), |w| {
            extends(w, 1, all, 0)
        });
        assert_words(&derived::pieces(&l, derived::WordPart::Suffix, &plan).unwrap(), |w| {
            extends(w, all, 1, 0)
        });
        assert_words(&derived::pieces(&l, derived::WordPart::Factor, &plan).unwrap(), |w| {
            extends(w, all, all, 0)
        });
        let extremal = |side, extreme| derived::extremal(&l, side, extreme, &plan).unwrap();
        assert_words(&extremal(Side::Left, Extreme::Minimal), |w| {
            holds(&l, w) && !(0..w.len()).any(|n| holds(&l, &w[..n]))
        });
        assert_words(&extremal(Side::Right, Extreme::Minimal), |w| {
            holds(&l, w) && !(1..=w.len()).any(|n| holds(&l, &w[n..]))
        });
        assert_words(&extremal(Side::Left, Extreme::Maximal), |w| {
            holds(&l, w) && !extends(w, 1, all, 1)
        });
        assert_words(&extremal(Side::Right, Extreme::Maximal), |w| {
            holds(&l, w) && !extends(w, all, 1, 1)
        });
    });
}

#[test]
fn homomorphisms() {
    let sources = short_words(&letters(2), 9);
    for_seeds(100, |rng| {
        let budget = Budget::default();
        let plan = plans(&budget)[rng.random_range(0..3)];
        let images = short_words(&letters(2), 2);
        let rules: BTreeMap<Symbol, Word> = letters(2)
            .symbols()
            .iter()
            .map(|s| (s.clone(), images[rng.random_range(0..7)].clone()))
            .collect();
        let apply =
            |w: &[Symbol]| w.iter().flat_map(|s| rules[s].symbols()).cloned().collect::<Vec<_>>();
        let map = Homomorphism::new(rules.clone());
        let l = random_language_over(rng, &letters(2));
        assert_words(&derived::inverse_image(&map, &l, &plan).unwrap(), |w| holds(&l, &apply(w)));

        let [l, _] = small_pair(rng);
        let image = derived::image(&map, &l, &plan).unwrap();
        let reached: Vec<_> =
            sources.iter().filter(|w| holds(&l, w.symbols())).map(|w| apply(w.symbols())).collect();
        for word in short_words(image.alphabet(), 3) {
            assert_eq!(
                holds(&image, word.symbols()),
                reached.iter().any(|w| w == word.symbols()),
                "on {word}"
            );
        }
    });
}

#[test]
fn other_forms_keep_the_words() {
    for_seeds(300, |rng| {
        let l = random_language(rng);
        let budget = Budget::default();
        for convert in [
            convert::nfa,
            convert::reachable,
            convert::trim,
            convert::remove_epsilon,
            convert::complete,
        ] {
            assert_words(&convert(&l, &budget).unwrap(), |w| holds(&l, w));
        }
        assert!(
            !convert::remove_epsilon(&l, &budget)
                .unwrap()
                .automaton(&budget)
                .unwrap()
                .has_empty_moves()
        );
        assert!(convert::complete(&l, &budget).unwrap().dfa(&budget).unwrap().is_complete());
        assert_eq!(l.states(), l.automaton(&budget).unwrap().len());
        for plan in plans(&budget) {
            assert_words(&convert::determinize(&l, &plan).unwrap(), |w| holds(&l, w));
        }
    });
}

#[test]
fn large_nfas_determinise_alike_in_every_representation() {
    for_seeds(40, |rng| {
        let budget = Budget::default();
        let l = random_language_over(rng, &letters(2));
        let padding = [30, 100, 200, 400, 900][rng.random_range(0..5)];
        let long = Regex::new(RegexKind::Repeat {
            inner: Regex::letter(Symbol::Char('b')),
            min: padding,
            max: Some(padding),
        });
        let long = Language::from_regex(long, letters(2), &budget).unwrap();
        let padded = rational::concat(
            &boolean::complement(&long, &Plan::new(&budget)).unwrap(),
            &l,
            &Plan::new(&budget),
        )
        .unwrap();
        let expected = |w: &[Symbol]| splits(w).any(|(_, v)| holds(&l, v));
        assert_words(&Language::from_automaton(padded.dfa(&budget).unwrap()), expected);
        assert_words(&Language::from_automaton(padded.minimal(&budget).unwrap()), expected);
    });
}

/// Distinct languages among the reachable states, by a fixed point over all pairs.
fn naive_complexity(dfa: &Dfa) -> usize {
    let mut apart: Vec<Vec<bool>> = dfa
        .states()
        .map(|p| dfa.states().map(|q| dfa.is_accepting(p) != dfa.is_accepting(q)).collect())
        .collect();
    let mut reached = vec![false; dfa.len()];
    reached[dfa.start()] = true;
    for _ in 0..dfa.len() {
        for (p, a) in dfa.states().flat_map(|p| dfa.alphabet().letters().map(move |a| (p, a))) {
            reached[dfa.next(p, a)] |= reached[p];
            for q in dfa.states() {
                apart[p][q] |= apart[dfa.next(p, a)][dfa.next(q, a)];
            }
        }
    }
    dfa.states()
        .filter(|&p| reached[p] && StateId::range(p.index()).all(|q| !reached[q] || apart[p][q]))
        .count()
}

#[test]
fn all_minimisers_agree_with_the_definition() {
    for_seeds(600, |rng| {
        let budget = Budget::default();
        let alphabet = letters(rng.random_range(0..=6));
        let l = if rng.random() {
            random_language(rng)
        } else {
            Language::from_automaton(random_dfa(rng, 10, &alphabet))
        };
        let expected = naive_complexity(&convert::complete_dfa(&l, &budget).unwrap());
        assert_eq!(l.complexity(&budget), Ok(expected));
        assert_eq!(l.minimal(&budget).unwrap().len(), expected);
        let acyclic = measure::extent(&l, &budget).unwrap() != measure::Extent::Neither;
        for method in
            [Method::Table, Method::Moore, Method::Hopcroft, Method::Brzozowski, Method::Revuz]
                .map(Some)
                .into_iter()
                .chain([None])
        {
            match convert::minimize(&l, &Plan { method, ..Plan::new(&budget) }) {
                Ok(minimal) => {
                    assert_eq!(minimal.states(), expected, "{method:?}");
                    assert!(minimal.dfa(&budget).unwrap().is_complete());
                    assert_words(&minimal, |w| holds(&l, w));
                }
                Err(error) => assert!(method == Some(Method::Revuz) && !acyclic, "{error}"),
            }
        }
    });
}

/// A long chain on the second letter defeats the signatures, so Hopcroft has to finish.
#[test]
fn the_default_minimiser_is_exact_on_long_chains_and_large_automata() {
    for (states, period, slow_letter) in [(3000, 1000, 1), (70_000, 35_000, 0), (70_000, 700, 1)] {
        let mut dfa = DfaBuilder::new(&letters(2));
        for state in 0..states {
            let moves = letters(2).letters().map(|a| {
                (a, StateId::new((state + usize::from(a.index() == slow_letter)) % states))
            });
            dfa.push_row(moves, state % period == 0);
        }
        let language = Language::from_automaton(dfa.finish(StateId::new(0), None));
        assert_eq!(language.minimal(&Budget::default()).unwrap().len(), period);
    }
}

#[test]
fn the_default_minimiser_agrees_with_hopcroft_where_few_states_merge() {
    for_seeds(24, |rng| {
        let budget = Budget::default();
        let alphabet = letters(rng.random_range(1..=6));
        let dfa = tidy::complete(&random_dfa(rng, 50_000, &alphabet), &budget).unwrap();
        let expected =
            hopcroft::refine(&dfa, &Partition::by_finality(&dfa), &budget, &mut Silent).unwrap();
        assert!(minimize::classes(&dfa, &budget).unwrap() == expected);
    });
}

#[test]
fn expressions_have_the_automaton_s_words() {
    for_seeds(400, |rng| {
        let l = random_language(rng);
        let budget = Budget::default();
        for method in [None, Some(Method::Elimination), Some(Method::Rij)] {
            let regex = convert::regex(&l, &Plan { method, ..Plan::new(&budget) }).unwrap();
            assert_words(&Language::from_automaton(regex.automaton(&budget).unwrap()), |w| {
                holds(&l, w)
            });
        }
    });
}

#[test]
fn reducing_keeps_the_words_and_often_saves_states() {
    let mut shrunk = 0;
    for_seeds(300, |rng| {
        let budget = &Budget::default();
        let given = Language::from_automaton(random_nfa(rng, 7, &letters(2)));
        let reduced = convert::reduce(&given, budget).unwrap();
        assert_words(&reduced, |word| holds(&given, word));
        shrunk += usize::from(reduced.states() < convert::trim(&given, budget).unwrap().states());
    });
    assert!(shrunk > 50, "{shrunk}");
}

#[test]
fn letters_on_no_move_add_a_sink_and_nothing_else() {
    for_seeds(100, |rng| {
        let budget = &Budget::default();
        let nfa = random_nfa(rng, 6, &letters(2));
        // With one unused letter no two behave alike; with seven, those seven are grouped.
        let [plain, grouped] = [3, 9].map(|count| {
            let mut wider = crate::automata::NfaBuilder::default();
            for state in nfa.states() {
                wider.add_state(nfa.is_accepting(state));
                nfa.labelled_moves(state).for_each(|(label, to)| wider.add_move(state, label, to));
            }
            nfa.starts().iter().for_each(|&start| wider.add_start(start));
            wider.finish(&letters(count))
        });
        let expected = Language::from_automaton(plain).complexity(budget).unwrap();
        assert_eq!(Language::from_automaton(grouped.clone()).complexity(budget), Ok(expected));
        let minimal = Language::from_automaton(grouped).minimal(budget).unwrap();
        assert_eq!(minimal.len(), expected);
        let given = Language::from_automaton(nfa);
        let minimal = Language::from_automaton(minimal);
        assert_words(&given, |word| holds(&minimal, word));
    });
}
