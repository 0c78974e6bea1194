//! Patterns against a matcher that follows their definition, and classes against plain letters.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::automata::Word;
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases, letters, short_words};
use crate::language::compare::{self, Relation};
use crate::language::{Form, Language, Plan, pattern};

fn language_over(source: &str, declared: Option<&Alphabet>) -> Language {
    let budget = &Budget::default();
    let pattern =
        parse(source, declared, budget).unwrap_or_else(|error| panic!("{source}: {error}"));
    Language::from_pattern(&pattern.0, budget).unwrap()
}

fn language(source: &str) -> Language {
    language_over(source, None)
}

fn matches(language: &Language, text: &str) -> bool {
    compare::accepts(language, &Word::of_chars(text), &Budget::default()).unwrap()
}

/// The places at which a match of `node` from `at` can end.
fn ends(node: &Node, text: &[char], at: usize) -> BTreeSet<usize> {
    let all_ends = |node: &Node, starts: BTreeSet<usize>| {
        starts.into_iter().flat_map(|at| ends(node, text, at)).collect()
    };
    let is_word = |at: usize| text.get(at).is_some_and(|&c| c.is_ascii_alphanumeric() || c == '_');
    let holds = match node {
        Node::Set(set) => {
            return text
                .get(at)
                .filter(|&&c| set.contains(c))
                .map(|_| at + 1)
                .into_iter()
                .collect();
        }
        Node::Capture(_, inner) => return ends(inner, text, at),
        Node::Concat(factors) => {
            return factors.iter().fold([at].into(), |starts, factor| all_ends(factor, starts));
        }
        Node::Choice(options) => {
            return options.iter().flat_map(|option| ends(option, text, at)).collect();
        }
        Node::Repeat { inner, min, max, .. } => {
            let rounds = std::iter::successors(Some(BTreeSet::from([at])), |starts| {
                Some(all_ends(inner, starts.clone()))
            });
            return rounds
                .take(1 + max.unwrap_or(min + text.len() as u32) as usize)
                .skip(*min as usize)
                .flatten()
                .collect();
        }
        Node::Look { direction: Direction::Ahead, is_negated, body } => {
            ends(body, text, at).is_empty() == *is_negated
        }
        Node::Look { is_negated, body, .. } => {
            (0..=at).any(|from| ends(body, text, from).contains(&at)) != *is_negated
        }
        Node::Anchor(Anchor::Start) => at == 0,
        Node::Anchor(Anchor::End) => at == text.len(),
        Node::Anchor(Anchor::EndOfLastLine) => matches!(text[at..], [] | ['\n']),
        Node::Anchor(Anchor::LineStart) => at == 0 || text[at - 1] == '\n',
        Node::Anchor(Anchor::LineEnd) => matches!(text[at..], [] | ['\n', ..]),
        Node::Anchor(anchor) => {
            (is_word(at.wrapping_sub(1)) != is_word(at)) == (*anchor == Anchor::WordBoundary)
        }
    };
    holds.then_some(at).into_iter().collect()
}

pub(crate) fn random_pattern(rng: &mut TestRng, depth: usize) -> String {
    const LEAVES: [&str; 18] = [
        "a", "b", "a", "-", ".", "[^a]", "[ab]", "\\w", "\\n", "[\\s\\S]", "", "^", "$", "\\b",
        "\\B", "\\z", "(?m:^)", "(?m:$)",
    ];
    const FORMS: [&str; 15] = [
        "XY", "XY", "XY", "XYX", "(X|Y)", "(X|Y)", "(X)*", "(?:X)+", "(X)?Y", "(X){,2}", "(X){2}",
        "(?=X)Y", "(?!X)Y", "Y(?<=X)", "Y(?<!X)",
    ];
    if depth == 0 {
        return (*LEAVES.choose(rng).unwrap()).into();
    }
    let form = FORMS.choose(rng).unwrap();
    form.chars()
        .map(|c| if "XY".contains(c) { random_pattern(rng, depth - 1) } else { c.into() })
        .collect()
}

#[test]
fn a_pattern_has_the_words_that_it_matches() {
    let alphabet: Alphabet = "ab-\n".chars().map(Symbol::Char).collect();
    let probes = short_words(&alphabet, 3);
    let mut matched = 0;
    for_seeds(fuzz_cases(300), |rng| {
        let depth = rng.random_range(1..4);
        let source = random_pattern(rng, depth);
        let node = Parser::new(&source, None, &Budget::default()).whole().unwrap();
        let language = language_over(&source, rng.random_bool(0.3).then_some(&alphabet));
        for text in probes.iter().map(Word::text) {
            let chars: Vec<char> = text.chars().collect();
            let expected = ends(&node, &chars, 0).contains(&chars.len());
            assert_eq!(matches(&language, &text), expected, "{source} on {text:?}");
            matched += usize::from(expected);
        }
    });
    assert!(matched > 300, "{matched}");
}

#[test]
fn the_dialect_is_that_of_grep_and_python() {
    for (source, members, others) in [
        ("[][]", &["[", "]"][..], &["[]"][..]),
        ("[a[b]]", &["a]", "[]"], &["a", "b"]),
        ("[a&&b~~c+--]", &["&", "~", ",", "c"], &["."]),
        ("[\\w-.][a-\\d]", &["--", ".7"], &["ab"]),
        ("[[:upper:][:digit:]][\\b]", &["A\x08"], &["a\x08"]),
        ("a{,2}b{x}{}", &["b{x}{}", "aab{x}{}"], &["aaab{x}{}"]),
        ("\\101\\0\\x41\\x{3b1}\\u00e9[\\1-\\3]\\cJ", &["A\0Aαé\x02\n"], &[]),
        ("(?P<a>x)(?<b>y)(?'c'z)(?#note)+", &["xyzz"], &[]),
        ("(?i)k[^s]é(?-i:a)", &["KxÉa", "kſéa"], &["\u{212a}xéa", "kSéa", "kxéA"]),
        ("(?x) a \\  [ ] # note\n b", &["a  b"], &["ab"]),
        (".(?s:.)", &["a\n"], &["\na"]),
        ("\\d\\w\\s", &["1_\x0b"], &["٣a ", "1é ", "1a\u{a0}"]),
        ("\\p{Greek}\\PL\\p{^Lu}", &["α1a"], &["a1a", "αaa", "α1A"]),
        ("\\Q.*\\E+\\<", &[".**<"], &["a*<"]),
        ("a*+a?b", &["aab"], &[]),
        ("a++a|b?+b", &["bb"], &["aa", "b"]),
    ] {
        let language = language(source);
        assert!(members.iter().all(|text| matches(&language, text)), "{source}");
        assert!(!others.iter().any(|text| matches(&language, text)), "{source}");
    }
}

#[test]
fn a_refusal_has_its_name_and_its_character() {
    for (source, cause, place) in [
        ("\\d\\d\\p{Foo}", "no class named Foo", 5),
        ("é(a)\\1", "back-reference", 5),
        ("(?P<a>x)(?P=a)", "back-reference", 9),
        ("a\\k<a>", "back-reference", 2),
        ("a(?>b)", "atomic group", 2),
        ("(a)(?(1)b)", "conditional", 4),
        ("a(?1)", "recursion", 2),
        ("(ab)++", "possessive", 6),
        ("a(b", "never closed", 2),
        ("a[b", "never closed", 2),
        ("ab)", "closes nothing", 3),
        ("a|*", "nothing to repeat", 3),
        ("a[z-a]", "backwards", 3),
        ("[[:foo:]]", "no class named foo", 2),
        ("\\ud800", "no character", 1),
        ("a\\y", "not an escape", 2),
    ] {
        let message = parse(source, None, &Budget::default()).unwrap_err().to_string();
        assert!(
            message.contains(cause) && message.contains(&format!("character {place} ")),
            "{source}: {message}"
        );
    }
}

#[test]
fn small_classes_are_plain_letters_and_every_class_is_cut_to_a_declared_alphabet() {
    let text = |source, declared| match language_over(source, declared).form() {
        Form::Regex(regex) => regex.to_string(),
        other => panic!("{other:?}"),
    };
    let abc = letters(3);
    assert_eq!(text("^(ab)+[a-c]{2,3}\\d$", None), "(ab)⁺[abc]{2,3}[0-9]");
    assert_eq!(text(".[^a]\\w\\s", Some(&abc)), "[abc][bc][abc]∅");
    assert_eq!(language("\\w+|x").alphabet().len(), 63);
    assert_eq!(
        language("[^@]+@[a-z]").alphabet().symbols().iter().map(Symbol::shown).collect::<Vec<_>>(),
        ["[^@a-z]", "[a-z]", "@"]
    );
    assert!(
        parse("az", Some(&abc), &Budget::default()).unwrap_err().to_string().contains("letter z")
    );
}

fn written(language: &Language) -> String {
    let budget = &Budget::default();
    write(
        &pattern::pattern(&Language::from_minimal(language.minimal(budget).unwrap()), budget)
            .unwrap(),
    )
}

#[test]
fn a_written_pattern_has_the_same_words() {
    for_seeds(fuzz_cases(150), |rng| {
        let budget = &Budget::default();
        let source = random_pattern(rng, 3);
        let original = language(&source);
        for text in [written(&original), write(&pattern::pattern(&original, budget).unwrap())] {
            let difference =
                compare::compare(&language(&text), &original, Relation::Equal, &Plan::new(budget));
            assert_eq!(difference, Ok(None), "{source} as {text}");
        }
    });
}

#[test]
fn a_simple_pattern_comes_back_from_its_minimal_dfa() {
    for source in [
        "[0-9]{3}-[0-9]{4}",
        "[a-z]+@[a-z]+\\.[a-z]{2,4}",
        "-?[0-9]+(\\.[0-9]+)?",
        ".*abc.*",
        "[ab]*abb",
        "https?://[^ /]+",
        "([0-9]{1,3}\\.){3}[0-9]{1,3}",
        "#[0-9a-f]{6}",
        "colou?r",
        "\"[^\"]*\"",
        "[\\s\\S]{8,20}",
        "()",
        "[^\\s\\S]",
    ] {
        assert_eq!(written(&language(source)), source);
    }
}

#[test]
fn no_text_panics_the_parser() {
    let pieces: Vec<&str> = "( ) (? (?: (?= (?<! (?< (?P > [ ] [^ [: :] - { } , 0 7 99 \\ \\p \\x \
                             \\Q \\E \\b \\c * + ? | ^ $ . i x # a é \n"
        .split(' ')
        .collect();
    for_seeds(fuzz_cases(3000), |rng| {
        let length = rng.random_range(1..12);
        let source: String = (0..length).filter_map(|_| pieces.choose(rng).copied()).collect();
        let budget = &Budget::default().limited_to(100_000);
        match parse(&source, None, budget) {
            Ok((pattern, _)) => _ = Language::from_pattern(&pattern, budget),
            Err(PosixError::Syntax { place, .. }) => {
                assert!(place <= source.chars().count(), "{source}")
            }
            Err(PosixError::Stopped(_)) => {}
        }
    });
}
