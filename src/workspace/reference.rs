//! Every statement, literal and operation as one list, for the palette, the help and the manual.

use super::operations::{GROUPS, Operation};
use crate::syntax::KEYWORDS;

pub(crate) struct Entry {
    pub group: &'static str,
    pub name: &'static str,
    pub signature: String,
    pub meaning: &'static str,
    pub example: &'static str,
    /// What students may call it, between commas.
    pub synonyms: &'static str,
    pub operation: Option<&'static Operation>,
}

impl Entry {
    /// The methods and whether it has a trace, as a sentence or two.
    pub(crate) fn options(&self) -> String {
        let Some(operation) = self.operation else { return String::new() };
        let methods: Vec<String> = operation.methods.iter().map(ToString::to_string).collect();
        let methods = (!methods.is_empty()).then(|| format!("Methods: {}.", methods.join(", ")));
        let sentences: Vec<String> = methods
            .into_iter()
            .chain(operation.has_trace().then(|| "Has a trace.".into()))
            .collect();
        sentences.join(" ")
    }
}

pub(crate) const LITERALS: &str = "Literals";

/// Name, form, meaning, example and synonyms.
const LITERAL_FORMS: [[&str; 5]; 7] = [
    [
        "table",
        "table … end",
        "Type a DFA, an NFA or an ε-NFA: -> marks a start row, * a final row, - no move.",
        "T = table\n        a  b\n  -> p  q  p\n   * q  q  p\nend",
        "type automaton, five tuple",
    ],
    [
        "expression",
        "/a(ba)* + ε/",
        "A textbook regular expression: + is union, * is star, ! or ε the empty word.",
        "R = /a(ba)* + ε/",
        "new regex, type regex",
    ],
    [
        "rules",
        "grammar … end",
        "Type a right- or left-linear grammar; the first variable is the start.",
        "G = grammar\n  S -> abS | bA | ε\n  A -> aA | b\nend",
        "type grammar, new grammar, productions",
    ],
    [
        "set",
        "{ε, ab}",
        "A finite language by its words.",
        "F = {ε, ab, ba}",
        "finite language, word list",
    ],
    [
        "cofinite",
        "cofinite {ε, ab}",
        "Every word but these.",
        "X = cofinite {ε, b, ab}",
        "all but, except",
    ],
    [
        "description",
        "{w | condition}",
        "A language by what its words are like; also {0^n 1^m | n < m}.",
        "A = {w | count(w, \"0\") % 2 == 0 and not contains(w, \"11\")}",
        "set builder, such that, described language, even number of",
    ],
    [
        "map",
        "map {0 -> ab}",
        "A homomorphism, by the image of each letter; with an image such as /0*/, a substitution.",
        "h = map {0 -> ab, 1 -> ε}",
        "new homomorphism, substitution",
    ],
];

pub(crate) fn entries() -> Vec<Entry> {
    let operations = GROUPS.iter().flat_map(|(group, operations)| {
        operations.iter().map(move |operation| {
            let &Operation { name, meaning, example, synonyms, .. } = operation;
            Entry {
                group,
                name,
                signature: operation.signature(),
                meaning,
                example,
                synonyms,
                operation: Some(operation),
            }
        })
    });
    let literals = LITERAL_FORMS.map(|[name, form, meaning, example, synonyms]| Entry {
        group: LITERALS,
        name,
        signature: form.into(),
        meaning,
        example,
        synonyms,
        operation: None,
    });
    let statements = KEYWORDS.iter().map(|keyword| Entry {
        group: "Statements",
        name: keyword.name,
        signature: format!("{} {}", keyword.name, keyword.operands),
        meaning: keyword.meaning,
        example: keyword.example,
        synonyms: keyword.synonyms,
        operation: None,
    });
    operations.chain(literals).chain(statements).collect()
}
