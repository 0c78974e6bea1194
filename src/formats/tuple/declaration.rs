//! Lines that state a part of an automaton: `F = {q1}`, `Start state: q0`, `q2 is accepting`.

use crate::formats::markdown;
use crate::syntax::table::loose_name;
use crate::syntax::vocabulary::{
    Marks, enclosed, marks_in_words, plain_tex, split_outside_brackets, words_of,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Part {
    States,
    Alphabet,
    Marked(Marks),
    Moves,
}

#[derive(Debug)]
pub(in crate::formats) struct Declaration {
    pub part: Part,
    /// As written: a name, a list or a set. It is empty under a heading.
    pub value: String,
    /// Whether the value may be only a symbol for the real one, as `q0` is in `(Q, Σ, δ, q0, F)`.
    pub is_placeholder: bool,
}

/// A longer line is prose or data, and is not searched.
const LONGEST_LINE: usize = 20_000;

/// `line` without Markdown, LaTeX, its bullet and its last punctuation.
pub(in crate::formats) fn plain_line(line: &str) -> String {
    let line = line.trim().trim_end_matches("\\\\");
    let line = line.strip_prefix("\\item").unwrap_or(line).replace("&=", "=");
    let line = plain_tex(&markdown::without_emphasis(&line)).into_owned();
    let numbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let item = [". ", ") "]
        .iter()
        .find_map(|mark| numbered.strip_prefix(mark))
        .filter(|_| numbered.len() < line.len());
    let item = item
        .or_else(|| ["- ", "* ", "• ", "+ ", "> "].iter().find_map(|mark| line.strip_prefix(mark)));
    item.unwrap_or(&line).trim_end_matches([',', ';', '.', ' ']).trim().into()
}

/// The part that a key names: `Q`, `accept_states`, `Set of final states (F)`.
pub(in crate::formats) fn part_named(key: &str) -> Option<Part> {
    const FILLERS: [&str; 18] = [
        "the", "set", "of", "finite", "list", "all", "its", "where", "with", "function",
        "relation", "table", "q", "q0", "s0", "s", "f", "0",
    ];
    const ALPHABET: [&str; 10] = [
        "alphabet", "alfabeto", "sigma", "σ", "input", "inputs", "symbols", "symbol", "letters",
        "language",
    ];
    const MOVES: [&str; 9] = [
        "δ",
        "delta",
        "transition",
        "transitions",
        "transiciones",
        "trans",
        "moves",
        "rules",
        "edges",
    ];
    let key = key.trim().trim_start_matches(['#', '@', '%', ' ']);
    match &*loose_name(key) {
        "Q" | "K" => return Some(Part::States),
        "Σ" | "∑" => return Some(Part::Alphabet),
        "q0" | "Q0" | "s0" | "S0" | "s" | "I" | "qs" | "qi" => {
            return Some(Part::Marked(Marks::START));
        }
        "F" | "Qf" | "QF" | "qf" => return Some(Part::Marked(Marks::FINAL)),
        "Δ" | "∂" | "d" | "T" => return Some(Part::Moves),
        _ if key.len() > 60 => return None,
        _ => {}
    }
    let mut words = words_of(key);
    words.retain(|word| !FILLERS.contains(&&**word) && !word.starts_with("q₀"));
    let are_all =
        |among: &[&str]| !words.is_empty() && words.iter().all(|word| among.contains(&&**word));
    // "Accepted: 0, 11" lists words.
    if are_all(&["accepted", "accepts", "language", "input", "symbol"]) && words != ["input"] {
        None
    } else if are_all(&["states", "estados"]) {
        Some(Part::States)
    } else if are_all(&ALPHABET) {
        Some(Part::Alphabet)
    } else if words.iter().any(|word| MOVES.contains(&&**word))
        && are_all(&[&MOVES[..], &["state"]].concat())
    {
        Some(Part::Moves)
    } else {
        marks_in_words(&words.join(" ")).filter(|&marks| marks != Marks::NONE).map(Part::Marked)
    }
}

/// All that a [`plain_line`] declares.
pub(in crate::formats) fn declarations(line: &str) -> Vec<Declaration> {
    if line.len() > LONGEST_LINE {
        return Vec::new();
    }
    let line = line.replace(['⟨', '〈'], "(").replace(['⟩', '〉'], ")");
    let groups = split_outside_brackets(&line, |c| c.is_whitespace() || "=:,.".contains(c));
    let mut found: Vec<Declaration> =
        groups.into_iter().filter_map(|(_, group)| tuple(group)).flatten().collect();
    found.extend(
        clauses(&line).iter().filter_map(|clause| keyed(clause).or_else(|| described(clause))),
    );
    found
}

fn declared(part: Part, value: &str) -> Declaration {
    Declaration {
        part,
        value: value.trim().trim_end_matches([',', '.', ';']).into(),
        is_placeholder: false,
    }
}

/// Sentences, and within them the pieces between commas that each declare something.
fn clauses(line: &str) -> Vec<String> {
    let line = line.replace(" and the ", ", the ").replace(", and ", ", ");
    let mut clauses: Vec<String> = Vec::new();
    for sentence in line.split(". ") {
        for (nth, (_, piece)) in
            split_outside_brackets(sentence, |c| c == ',' || c == ';').into_iter().enumerate()
        {
            let declares = |text: &str| keyed(text).or_else(|| described(text)).is_some();
            match clauses.last_mut() {
                Some(last)
                    if nth > 0
                        && !(keyed(piece).is_some() || declares(piece) && declares(last)) =>
                {
                    last.extend([",", piece])
                }
                _ => clauses.push(piece.trim().into()),
            }
        }
    }
    clauses
}

/// `KEY: VALUE` and its like, or a key alone as a heading.
fn keyed(clause: &str) -> Option<Declaration> {
    let clause = clause.trim();
    let splits = [":=", ":", "=", " is ", " are ", "\t", ","]
        .into_iter()
        .filter_map(|sign| clause.split_once(sign));
    let mut splits: Vec<(&str, &str)> = splits.collect();
    splits.sort_by_key(|(key, _)| key.len());
    let is_word = |key: &str| key.trim().chars().count() > 2;
    if let Some(&(key, value)) = splits.first() {
        // `q0: even` describes a state, while `q0 = p` names the start.
        let is_equation = clause[key.len()..].trim_start_matches(':').starts_with('=');
        let part = part_named(key).filter(|&part| {
            is_equation
                || is_word(key)
                || part != Part::Marked(Marks::START)
                    && !clause[key.len()..].starts_with([',', '\t', ' '])
        });
        if let Some(part) = part {
            // `Start state: q0 = p`.
            let value = value
                .split_once('=')
                .filter(|(symbol, _)| part_named(symbol) == Some(part))
                .map_or(value, |(_, value)| value);
            return Some(declared(part, value));
        }
    }
    if let Some(part) = part_named(clause).filter(|_| {
        is_word(clause)
            && !clause.contains(|c: char| c.is_ascii_digit())
            && !clause.contains(['=', ':'])
    }) {
        let (key, last) = clause.rsplit_once(' ').unwrap_or((clause, ""));
        if last.chars().count() != 1 || part_named(key) != Some(part) {
            return Some(declared(part, ""));
        }
    }
    // `final q1 q2`, and `start state q0`.
    let ends = clause.match_indices(' ').map(|(at, _)| at).take(3).collect::<Vec<_>>();
    ends.into_iter().rev().find_map(|at| {
        let (key, value) = clause.split_at(at);
        let is_key = is_word(key) && words_of(key).last().is_some_and(|word| word.len() > 2);
        Some(declared(
            part_named(key).filter(|_| is_key && splits.iter().all(|split| split.0.len() > at))?,
            value,
        ))
    })
}

/// `q1 and q2 are final states`, `q0: start state`, `q2 (accepting): has seen ab`.
fn described(clause: &str) -> Option<Declaration> {
    let splits = [" is ", " are ", ":", " - ", " – ", " — ", "(", " = "]
        .into_iter()
        .filter_map(|sign| clause.split_once(sign));
    let (subject, said) = splits.min_by_key(|(subject, _)| subject.len())?;
    let last_remark = said
        .trim_end()
        .strip_suffix(')')
        .and_then(|said| said.rsplit_once('('))
        .map(|(_, remark)| remark);
    let said = said.split([':', ')', '(', '–', '—']).next()?;
    let said = [" - ", " / ", " because ", " since ", " as ", " where "]
        .iter()
        .fold(said, |said, sign| said.split(sign).next().unwrap_or(said));
    let marks = [said]
        .into_iter()
        .chain(last_remark)
        .filter_map(marks_in_words)
        .fold(Marks::NONE, |all, marks| all | marks);
    let subject = ["States ", "State ", "state ", "Only ", "and "]
        .iter()
        .fold(subject.trim(), |rest, word| rest.strip_prefix(word).unwrap_or(rest));
    (!subject.is_empty() && marks != Marks::NONE).then(|| declared(Part::Marked(marks), subject))
}

/// `M = ({p, q}, {a, b}, δ, p, {q})`, with δ in any place after the alphabet.
fn tuple(group: &str) -> Option<Vec<Declaration>> {
    let inner = enclosed(group.trim_start_matches(char::is_alphanumeric), '(', ')')?;
    let mut items: Vec<&str> = split_outside_brackets(inner, |c| c == ',')
        .into_iter()
        .map(|(_, item)| item.trim())
        .collect();
    let moves = (2..items.len())
        .find(|&at| part_named(items[at]) == Some(Part::Moves) || items[at].contains("("))
        .filter(|_| items.len() == 5)?;
    let listed = items.remove(moves);
    let parts =
        [Part::States, Part::Alphabet, Part::Marked(Marks::START), Part::Marked(Marks::FINAL)];
    let mut found = Vec::new();
    for (part, item) in parts.into_iter().zip(items).chain([(Part::Moves, listed)]) {
        let is_symbol = part_named(item) == Some(part);
        if item.starts_with(['{', '∅'])
            || matches!(part, Part::Marked(marks) if marks.is_start || !is_symbol)
        {
            found.push(Declaration {
                is_placeholder: !item.starts_with(['{', '∅']),
                ..declared(part, item)
            });
        }
    }
    Some(found)
}

#[test]
fn each_way_to_state_the_marks_is_found() {
    let marked = |line: &str| -> Vec<String> {
        let shown = |found: Declaration| match found.part {
            Part::Marked(marks) if found.value != "q0" => Some(format!(
                "{}{}",
                crate::syntax::table::marks(marks.is_start, marks.is_final),
                found.value
            )),
            _ => None,
        };
        declarations(&plain_line(line)).into_iter().filter_map(shown).collect()
    };
    for line in [
        "q0 = p, F = {r}",
        "Start state: p; accepting state(s): {r}",
        "M = ({p, r}, {a}, δ, p, {r}).",
        "M = (Q, Σ, p, {r}, δ)",
        "The start state is p and the final states are {r}.",
        "p is the initial state. {r} are accepting",
        "- **Initial state (q₀):** p, $F = \\{r\\}$",
        "start p, final {r}",
        "p: start / nothing seen; {r}: ends in ab (accepting)",
        "M = (Q, Σ, δ, q0, F), where the start state is p, and F = {r}",
        "p: start, {r} (final): has seen ab",
    ] {
        assert_eq!(marked(line), ["→p", "*{r}"], "{line}");
    }
    assert_eq!(marked("q1, q2 are both final states"), ["*q1, q2"]);
    for line in [
        "Accepted: 0, 11",
        "q0: even",
        "Accepted strings: ab",
        "p is not final",
        "Non-accepting states: p",
    ] {
        assert_eq!(marked(line), [""; 0], "{line}");
    }
}
