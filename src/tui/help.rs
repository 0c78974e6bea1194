//! The help, made from the tables of keys and operations.

use super::keys::BINDINGS;
use crate::workspace::reference;

pub(super) struct Topic {
    pub group: &'static str,
    pub term: String,
    pub text: String,
}

const NOTATION: [(&str, &str); 8] = [
    (
        "→ * ▸ ▹ [x] (x)",
        "In a table: a start state; a final state; the row that a step is about, and one that it leads to; the cell that a step is about, and one that it rests on.",
    ),
    ("m, n", "Of a list: the number of its words, and their total length."),
    (
        "NAME = EXPR",
        "Defines a name, and recomputes what depends on it. An EXPR alone is answered.",
    ),
    ("+ | ∪", "Union, inside slashes. + never means one or more there; that is ^+."),
    ("* ^+ ? ^3 {2,4}", "Star, one or more, optional, and repeats, inside slashes."),
    ("ε ! \\e", "The empty word. ∅ or \\0 is the empty language, Σ or \\S any declared letter."),
    ("[a-c] <name> \\*", "A class of letters, a letter with a long name, punctuation as a letter."),
    (
        "L* ~L . & - |",
        "Between languages, tightest first: star, complement, concatenation, intersection, difference, union; then == != <= and not.",
    ),
];

/// The topics that hold every word of `query`.
pub(super) fn topics(query: &str) -> Vec<Topic> {
    let keys = BINDINGS.iter().map(|binding| Topic {
        group: binding.scope.title(),
        term: binding.key_names(),
        text: binding.help.into(),
    });
    let notation = NOTATION.map(|(term, text)| Topic {
        group: "Notation",
        term: term.into(),
        text: text.into(),
    });
    let entries = reference::entries().into_iter().map(|entry| {
        let text = format!("{} {}\n{}", entry.meaning, entry.options(), entry.example);
        Topic { group: entry.group, term: entry.signature, text }
    });
    let spelling = |text: &str| text.to_lowercase().replace("ise", "ize").replace("isa", "iza");
    let query = spelling(query);
    let fits = |topic: &Topic| {
        let all = spelling(&format!("{} {} {}", topic.group, topic.term, topic.text));
        query.split_whitespace().all(|word| all.contains(word))
    };
    notation.into_iter().chain(keys).chain(entries).filter(fits).collect()
}
