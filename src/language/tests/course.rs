//! Grammars, the further closure constructions, and the classes of a language.

use std::collections::{BTreeMap, BTreeSet};

use super::*;
use crate::algorithms::questions::derivation::derive;
use crate::algorithms::questions::pumping::pumping_length;
use crate::automata::{
    BodyPart, Grammar, Letter, Linearity, Production, StateId, Substitution, Variable,
};
use crate::language::derived::{Cut, Quotient};

fn random_grammar(rng: &mut TestRng) -> Grammar {
    let variables = rng.random_range(1..=3);
    let linearity = if rng.random() { Linearity::Right } else { Linearity::Left };
    let any = |rng: &mut TestRng| Variable::new(rng.random_range(0..variables));
    let rule = |rng: &mut TestRng| Production {
        head: any(rng),
        letters: (0..rng.random_range(0..3))
            .map(|_| Symbol::Char(rng.random_range('a'..='b')))
            .collect(),
        next: rng.random_bool(0.6).then(|| any(rng)),
    };
    Grammar {
        alphabet: letters(2),
        variables: ["S", "F", "I"][..variables].iter().map(|&name| name.into()).collect(),
        rules: (0..rng.random_range(0..8)).map(|_| rule(rng)).collect(),
        linearity,
    }
}

fn body(rule: &Production, linearity: Linearity) -> Vec<BodyPart> {
    let mut body: Vec<BodyPart> = rule.letters.iter().cloned().map(BodyPart::Letter).collect();
    if let Some(next) = rule.next {
        let place = if linearity == Linearity::Right { body.len() } else { 0 };
        body.insert(place, BodyPart::Variable(next));
    }
    body
}

/// `form` with its variable replaced by `rule`, if that is the rule's head.
fn rewrite(form: &[BodyPart], rule: &Production, linearity: Linearity) -> Option<Vec<BodyPart>> {
    let at = form.iter().position(|part| *part == BodyPart::Variable(rule.head))?;
    Some([&form[..at], &body(rule, linearity), &form[at + 1..]].concat())
}

fn as_word(form: &[BodyPart]) -> Option<Word> {
    let letter = |part: &BodyPart| match part {
        BodyPart::Letter(letter) => Some(letter.clone()),
        BodyPart::Variable(_) => None,
    };
    form.iter().map(letter).collect()
}

/// The words of up to five letters that rewriting gives, each with the fewest steps to it.
fn derived_words(grammar: &Grammar) -> BTreeMap<Word, usize> {
    let mut forms = vec![(vec![BodyPart::Variable(Grammar::START)], 0)];
    let mut at = 0;
    while let Some((form, steps)) = forms.get(at).cloned() {
        for next in grammar.rules.iter().filter_map(|rule| rewrite(&form, rule, grammar.linearity))
        {
            if next.len() <= 6 && forms.iter().all(|known| known.0 != next) {
                forms.push((next, steps + 1));
            }
        }
        at += 1;
    }
    let words = forms.iter().filter_map(|(form, steps)| Some((as_word(form)?, *steps)));
    words.filter(|(word, _)| word.len() <= 5).collect()
}

#[test]
fn a_grammars_automaton_and_derivations_agree_with_rewriting() {
    let budget = &Budget::default();
    for_seeds(200, |rng| {
        let grammar = Arc::new(random_grammar(rng));
        let derived = derived_words(&grammar);
        let language = Language::from_grammar(grammar.clone(), budget).unwrap();
        let automaton = language.automaton(budget).unwrap();
        let names: BTreeSet<String> = automaton.states().map(|q| automaton.name(q)).collect();
        assert_eq!(names.len(), automaton.len());
        for word in short_words(&letters(2), 5) {
            assert_eq!(holds(&language, word.symbols()), derived.contains_key(&word), "{word}");
            let steps = derive(&grammar, &word, budget, &mut Silent).unwrap();
            assert_eq!(steps.as_ref().map(Vec::len), derived.get(&word).copied(), "{word}");
            if let Some(steps) = steps {
                let mut form = vec![BodyPart::Variable(Grammar::START)];
                for (rule, _) in steps {
                    form = rewrite(&form, &grammar.rules[rule], grammar.linearity).unwrap();
                }
                assert_eq!(as_word(&form), Some(word));
            }
        }
    });
}

#[test]
fn a_languages_grammar_derives_its_words() {
    let budget = &Budget::default();
    for_seeds(60, |rng| {
        let language = random_language_over(rng, &letters(2));
        for side in [Linearity::Right, Linearity::Left] {
            let grammar = grammar::grammar(&language, side, budget).unwrap();
            assert_eq!(grammar.linearity, side);
            let derived = derived_words(&grammar);
            for word in short_words(&letters(2), 5) {
                assert_eq!(holds(&language, word.symbols()), derived.contains_key(&word), "{word}");
            }
        }
    });
}

#[test]
fn the_union_by_empty_moves_adds_one_state() {
    let budget = &Budget::default();
    for_seeds(60, |rng| {
        let [left, right] = [random_language(rng), random_language(rng)];
        let union = closures::epsilon_union(&left, &right, &Plan::new(budget)).unwrap();
        assert_words(&union, |word| holds(&left, word) || holds(&right, word));
        assert_eq!(union.states(), left.states() + right.states() + 1);
    });
}

#[test]
fn the_quotient_by_final_states_keeps_the_states() {
    let budget = &Budget::default();
    for_seeds(60, |rng| {
        let alphabet = letters(2);
        let dividend = random_language_over(rng, &alphabet);
        let suffixes = random_list(rng, &alphabet);
        let divisor = Language::from_list(suffixes.clone(), Listed::Members);
        let quotient =
            Quotient { dividend: &dividend, divisor: &divisor, side: Side::Right, cut: Cut::Any };
        let plan = Plan { method: Some(Method::Finals), ..Plan::new(budget) };
        let result = quotient.compute(&plan).unwrap();
        let given = Language::from_automaton(dividend.automaton(budget).unwrap());
        assert_words(&result, |word| {
            let completes = |end| holds(&given, &[word, alphabet.spell(end).symbols()].concat());
            suffixes.iter().any(completes)
        });
        assert_eq!(result.states(), dividend.states());
    });
}

/// Whether `word` is made of one word from the image of each of `source`'s letters.
fn is_image(map: &Substitution, source: &[Symbol], word: &[Symbol]) -> bool {
    let Some((first, rest)) = source.split_first() else { return word.is_empty() };
    (0..=word.len()).any(|cut| {
        regex_matches(map.image(first).unwrap(), &word[..cut]) && is_image(map, rest, &word[cut..])
    })
}

#[test]
fn a_substitution_replaces_each_letter_by_any_word_of_its_image() {
    let budget = &Budget::default();
    let alphabet = letters(2);
    let words = short_words(&alphabet, 4);
    for_seeds(120, |rng| {
        let image = |letter: &Symbol| (letter.clone(), random_regex(rng, &alphabet, 2));
        let images: BTreeMap<Symbol, Regex> = alphabet.symbols().iter().map(image).collect();
        // Where a letter may vanish, a short word may be the image of a very long one.
        let language = match images.values().any(Regex::is_nullable) {
            true => Language::from_list(random_list(rng, &alphabet), Listed::Members),
            false => random_language_over(rng, &alphabet),
        };
        let map = Substitution::new(images);
        let sources: Vec<&Word> = words.iter().filter(|w| holds(&language, w.symbols())).collect();
        let result = closures::substitute(&map, &language, &Plan::new(budget)).unwrap();
        for word in words.iter().map(Word::symbols) {
            let expected = sources.iter().any(|source| is_image(&map, source.symbols(), word));
            assert_eq!(holds(&result, word), expected, "{map} on {word:?}");
        }
    });
}

#[test]
fn a_half_is_completed_by_a_word_of_its_own_length() {
    let budget = &Budget::default();
    let words = short_words(&letters(2), 4);
    for_seeds(60, |rng| {
        let language = random_language_over(rng, &letters(2));
        let given = Language::from_automaton(language.automaton(budget).unwrap());
        let halves = closures::half(&language, &Plan::new(budget)).unwrap();
        for first in words.iter().map(Word::symbols) {
            let mut seconds = words.iter().map(Word::symbols).filter(|w| w.len() == first.len());
            let expected = seconds.any(|second| holds(&given, &[first, second].concat()));
            assert_eq!(holds(&halves, first), expected, "{first:?}");
        }
    });
}

/// The ends of the paths from `from` that spell `word`.
fn path_ends(automaton: &Automaton, from: StateId, word: &[Letter]) -> BTreeSet<StateId> {
    let mut reached = BTreeSet::from([(from, 0)]);
    for _ in 0..automaton.len() * (word.len() + 1) {
        for step in automaton.all_moves() {
            for read in (0..=word.len())
                .filter(|&read| reached.contains(&(step.from, read)))
                .collect::<Vec<_>>()
            {
                match step.label {
                    None => _ = reached.insert((step.to, read)),
                    Some(letter) if word.get(read) == Some(&letter) => {
                        reached.insert((step.to, read + 1));
                    }
                    Some(_) => {}
                }
            }
        }
    }
    reached.into_iter().filter(|end| end.1 == word.len()).map(|end| end.0).collect()
}

#[test]
fn closures_runs_and_a_states_language_follow_the_paths() {
    let budget = &Budget::default();
    let alphabet = letters(2);
    for_seeds(60, |rng| {
        let automaton = random_automaton(rng, 4, &alphabet);
        let state = StateId::new(rng.random_range(0..automaton.len()));
        let closure = states::closure(&automaton, state, budget).unwrap();
        assert_eq!(BTreeSet::from_iter(closure), path_ends(&automaton, state, &[]));
        let own = states::from_state(&automaton, state, budget).unwrap();
        for word in short_words(&alphabet, 3) {
            let letters = alphabet.encode(&word).unwrap();
            let ends = path_ends(&automaton, state, &letters);
            let reached = states::reach(&automaton, &[state], &letters, budget, &mut Silent);
            assert_eq!(reached.unwrap(), Vec::from_iter(ends.iter().copied()));
            assert_eq!(
                holds(&own, word.symbols()),
                ends.iter().any(|&q| automaton.is_accepting(q))
            );
        }
    });
}

#[test]
fn the_classes_hold_the_words_that_no_suffix_separates() {
    let budget = &Budget::default();
    let alphabet = letters(2);
    // Completed, the DFA has at most five states, so four letters reach and separate them.
    let words = short_words(&alphabet, 4);
    for_seeds(40, |rng| {
        let language = Language::from_automaton(random_dfa(rng, 4, &alphabet));
        let future = |word: &Word| -> Vec<bool> {
            let then = |end: &Word| holds(&language, &[word.symbols(), end.symbols()].concat());
            words.iter().map(then).collect()
        };
        let minimal = states::class_dfa(&language, budget).unwrap();
        let classes = states::nerode_classes(&minimal, budget).unwrap();
        let futures: Vec<Vec<bool>> = words.iter().map(future).collect();
        assert_eq!(classes.len(), BTreeSet::from_iter(&futures).len());
        for (at, class) in classes.iter().enumerate() {
            let own = future(&class.first);
            assert_eq!(class.is_inside, own[0]);
            let by_word = states::class_of(&minimal, &class.first).unwrap();
            for (word, future) in words.iter().zip(&futures) {
                assert_eq!(holds(&by_word, word.symbols()), *future == own);
                assert_eq!(holds(&class.words, word.symbols()), *future == own);
            }
            assert_eq!(class.suffixes.len(), at);
            for (earlier, suffix) in classes.iter().zip(&class.suffixes) {
                let first = future(&earlier.first).iter().zip(&own).position(|(a, b)| a != b);
                assert_eq!(*suffix, words[first.unwrap()]);
            }
        }
    });
}

/// Whether `word` is accepted and long enough, and none of its splits pumps.
fn fails_to_pump(dfa: &Dfa, word: &[Letter], p: usize) -> bool {
    let pumps = |begin: usize, end: usize| {
        let pumped =
            |times| [&word[..begin], &word[begin..end].repeat(times), &word[end..]].concat();
        (0..=dfa.len() + 1).all(|times| dfa.accepts(&pumped(times)))
    };
    word.len() >= p && dfa.accepts(word) && !(1..=p).any(|end| (0..end).any(|at| pumps(at, end)))
}

#[test]
fn the_pumping_length_holds_and_its_witness_fails_for_one_less() {
    let budget = &Budget::default();
    let alphabet = letters(2);
    let words: Vec<Vec<Letter>> =
        short_words(&alphabet, 8).iter().map(|word| alphabet.encode(word).unwrap()).collect();
    let mut below_the_states = 0;
    for_seeds(200, |rng| {
        let minimal =
            Language::from_automaton(random_dfa(rng, 6, &alphabet)).minimal(budget).unwrap();
        let found = pumping_length(&minimal, budget).unwrap();
        let p = found.length;
        assert!(!words.iter().any(|word| fails_to_pump(&minimal, word, p)));
        assert_eq!(found.witness.is_some(), p > 1);
        if let Some(witness) = &found.witness {
            assert!(fails_to_pump(&minimal, witness, p - 1));
            let first = words.iter().find(|word| fails_to_pump(&minimal, word, p - 1));
            assert!(first.is_none_or(|first| first == witness));
        }
        below_the_states += usize::from(p < found.live_states);
    });
    assert!(below_the_states > 5, "{below_the_states}");
}
