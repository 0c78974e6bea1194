//! What is written reads back as the same language, whatever the names and letters.

use std::collections::BTreeSet;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::automata::testing::{TestRng, for_seeds, fuzz_cases, random_automaton};
use crate::automata::{Alphabet, NfaBuilder, StateNames, Symbol, Word};

/// Names that every format can hold.
const AWKWARD: &[&str] = &[
    "a", "b", "0", "1", "00", "q0", "q1", "<", ">", "&", "&amp;", "\"", "\"a\"", "'", "“", "_",
    "\\", "\\n", "\\N", "|", "=x", "+", "-", "–", "@", " ", "a b", " a", "\u{a0}", ",", ";", "a,b",
    "ε", "λ", "eps", "@epsilon", "#", "%Final", "$", "*", "**a**", "->", "→", "∅", "ø", "{", "}",
    "{}", "{a,b}", "{0,1}", "[a,b]", "(", "a/b", "/", "<a>", "`a`", "δ", "end", "node", "start",
    "__start0", "é", "日", "\u{301}", "\u{338}", "\t", "!", "--", "Infinity", "\u{feff}", "State",
    "```",
];
/// Letters that some formats refuse.
pub(super) const DEMANDING: &[&str] =
    &["\n", "\r", "\0", "\x1b", "@0@", "@_SPACE_@", "\u{212b}", "e\u{301}"];

fn awkward(rng: &mut TestRng) -> &'static str {
    if rng.random_bool(0.03) { DEMANDING } else { AWKWARD }.choose(rng).unwrap()
}

pub(super) fn awkward_automaton(rng: &mut TestRng) -> Automaton {
    let letters = (0..rng.random_range(0..=3)).map(|_| Symbol::new(awkward(rng)));
    let alphabet: Alphabet = letters.collect();
    let mut automaton = random_automaton(rng, 4, &alphabet);
    if rng.random_bool(0.05) {
        let mut startless = NfaBuilder::default();
        startless.add_state(true);
        automaton = startless.finish(&alphabet).into();
    }
    if rng.random_bool(0.2) {
        return automaton;
    }
    let names = automaton.states().map(|_| awkward(rng).into()).collect();
    automaton.with_names(StateNames::given(names))
}

pub(super) type Writer = fn(&Automaton, &Budget) -> Result<String, WriteError>;

fn round_trips(write: Writer, file: &str, holds_any_letter: bool) {
    round_trips_often(1500, write, file, holds_any_letter);
}

fn round_trips_often(cases: u64, write: Writer, file: &str, holds_any_letter: bool) {
    for_seeds(fuzz_cases(cases), |rng| {
        let original = awkward_automaton(rng);
        let text = match write(&original, &Budget::default()) {
            Err(WriteError::Letter { letter, .. }) => {
                return assert!(!holds_any_letter && DEMANDING.contains(&&*letter.name()));
            }
            other => other.unwrap(),
        };
        let loaded = load(&decode(text.clone().into(), file, None).unwrap().text, file);
        let copy = loaded.automaton();
        assert_eq!(copy.alphabet(), original.alphabet(), "\n{text}");
        for word in short_words(original.alphabet(), 4) {
            let [before, after] = [&original, copy].map(|a| naive_accepts(a, word.symbols()));
            assert_eq!(before, after, "{word}\n{text}");
        }
    });
}

#[test]
fn dot() {
    round_trips(dot::write, "f.dot", true);
}

pub(super) fn as_mermaid(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let language = &Language::from_automaton(automaton.clone());
    mermaid::write(&Writing::new(language, "L", Path::new("f.mmd"), budget))
}

#[test]
fn mermaid() {
    round_trips(as_mermaid, "f.mmd", true);
}

#[test]
fn tikz() {
    // Each case is laid out, which is slow.
    round_trips_often(150, tikz::export, "f.tex", true);
}

#[test]
fn tables() {
    round_trips(tables::write_csv, "f.csv", true);
    round_trips(tables::write_tsv, "f.tsv", true);
    round_trips(tables::write_markdown, "f.md", true);
}

#[test]
fn a_long_table_may_have_its_start_row_last() {
    let cycle: String = (0..5000).map(|q| format!("{} {q} a\n{q}\n", (q + 1) % 5000)).collect();
    let original = load(&format!("4999 0 b\n{cycle}"), "f.att");
    let writers: [(Writer, _); 3] = [
        (tables::write_csv, "f.csv"),
        (tables::write_tsv, "f.tsv"),
        (tables::write_markdown, "f.md"),
    ];
    for (write, file) in writers {
        let text = write(original.automaton(), &Budget::default()).unwrap();
        assert_eq!(load(&text, file).summary(), original.summary());
    }
}

#[test]
fn a_row_named_like_a_corner_is_not_taken_for_the_header() {
    for name in ["δ", "State"] {
        let original = load(&format!("δ,go\n\"\"\"{name}\"\"\",r\n->p,{name}\n*r,-\n"), "f.csv");
        let text = tables::write_csv(original.automaton(), &Budget::default()).unwrap();
        let copy = load(&text, "f.csv");
        assert_eq!((&*copy.summary(), &*copy.notices), ("<go><go>", &[][..]), "{text}");
    }
}

#[test]
fn no_cell_starts_a_formula() {
    for_seeds(500, |rng| {
        let text = tables::write_csv(&awkward_automaton(rng), &Budget::default()).unwrap();
        let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        for cell in reader.into_records().flatten().collect::<Vec<_>>().iter().flatten() {
            assert!(!cell.starts_with(['=', '+', '-', '@', '\t', '\r']), "{text}");
        }
    });
}

#[test]
fn word_lists() {
    let lookalikes =
        ["0 1 a", "@NFA", "<structure>", "digraph {", "L = /a/", "->p,p", ",a", "\x1a"];
    for_seeds(fuzz_cases(1500), |rng| {
        let word = |rng: &mut TestRng| match rng.random_range(0..4) {
            3 => Word::of_chars(lookalikes.choose(rng).unwrap()),
            pieces => Word::of_chars(&(0..pieces).map(|_| awkward(rng)).collect::<String>()),
        };
        let words: BTreeSet<Word> = (0..rng.random_range(0..5)).map(|_| word(rng)).collect();
        let words: Vec<Word> = words.into_iter().collect();
        let text = decode(words::write(&words).unwrap().into(), "f", None).unwrap().text;
        let Content::Words(list) = load(&text, "f.txt").content else { panic!("{text}") };
        assert_eq!(list, WordList::of_words(&words), "\n{text}");
    });
    let long = [Symbol::new("go")].into_iter().collect();
    assert!(words::write(&[long]).unwrap_err().to_string().contains("the letter \"go\""));
}
