//! How well what a user types fits an entry of the palette.

use fuzzy_matcher::FuzzyMatcher;
use fuzzy_matcher::skim::SkimMatcherV2;

/// Words that tell no entry from another.
const FILLERS: [&str; 9] = ["a", "an", "the", "to", "of", "convert", "how", "do", "i"];

/// In lower case and one spelling, with single spaces.
pub(super) fn plain(text: &str) -> String {
    let spellings = [
        ("->", " to "),
        ("→", " to "),
        ("into", "to"),
        ("-", " "),
        ("ε", "epsilon"),
        ("λ", "epsilon"),
        ("lambda", "epsilon"),
        ("ise", "ize"),
        ("isa", "iza"),
        ("automata", "automaton"),
        ("regular expression", "regex"),
        ("regexp", "regex"),
    ];
    let text =
        spellings.iter().fold(text.to_lowercase(), |text, (old, new)| text.replace(old, new));
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The query as a whole may be one of the `synonyms`, which stand between commas. Otherwise every
/// word of it must fit the name loosely, or stand in the synonyms or the rest.
pub(super) fn score(query: &str, name: &str, synonyms: &str, rest: &str) -> Option<i64> {
    let (query, synonyms, rest) = (plain(query), plain(synonyms), plain(rest));
    let name = &name.to_lowercase();
    let matcher = SkimMatcherV2::default().ignore_case();
    let word_score = |word: &str| match matcher.fuzzy_match(name, word) {
        _ if name == word => Some(10_000),
        _ if name.starts_with(word) => Some(2_000),
        _ if name.contains(word) => Some(1_000),
        _ if synonyms.contains(word) => Some(600),
        _ if rest.contains(word) => Some(500),
        loose => loose,
    };
    let words: Vec<&str> = query.split_whitespace().collect();
    let telling = words.iter().filter(|word| words.len() == 1 || !FILLERS.contains(word));
    let by_words: Option<i64> = telling.map(|word| word_score(word)).sum();
    let phrase_score = |phrase: &str| {
        let is_phrase = phrase.contains(' ');
        match phrase {
            _ if phrase == query => Some(9_000),
            _ if is_phrase && query.contains(phrase) => Some(8_000),
            _ if phrase.starts_with(&query) => Some(if words.len() > 1 { 6_000 } else { 800 }),
            _ => None,
        }
    };
    let by_phrase = synonyms.split(", ").filter_map(phrase_score).max();
    by_words.max(by_phrase.map(|score| score * words.len() as i64))
}
