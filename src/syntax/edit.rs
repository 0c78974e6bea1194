//! One change to an automaton, as it follows `edit NAME`.

use std::fmt;

use super::cursor::{Cursor, is_blank};
use super::error::{Parsed, fail};
use super::vocabulary::is_empty_word_sign;
use super::{Located, SyntaxFault};
use crate::automata::Symbol;
use crate::text::quote_exactly;
use crate::text::scan::Scan;

/// What a column of moves is on; `None` is ε.
pub(crate) type Heading = Option<Symbol>;

/// States and letters go by name, so that it means the same whenever it runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Edit {
    /// A target that no state has for a name becomes a state.
    Move {
        from: String,
        on: Heading,
        to: Vec<String>,
    },
    Final(String),
    NonFinal(String),
    /// Makes it the only start state.
    Start(String),
    AddState(String),
    RemoveState(String),
    RenameState(String, String),
    AddLetters(Vec<Heading>),
    RemoveLetter(Heading),
}

fn has_more(cursor: &mut Cursor) -> bool {
    cursor.next_token().is_some_and(|c| c != '\n')
}

/// Text in quotes, or else up to a blank or a comma.
fn item(cursor: &mut Cursor, expected: &'static str) -> Parsed<String> {
    let Located { value, span } = if cursor.at_quote() {
        cursor.text(expected)?
    } else {
        let start = cursor.at;
        let value = cursor.take_while(|c| !is_blank(c) && c != '\n' && c != ',').to_owned();
        if value.is_empty() {
            return cursor.expected(expected);
        }
        cursor.located(value, start)
    };
    if value.is_empty() {
        return fail(span, SyntaxFault::Expected { expected, found: "empty quotes".into() });
    }
    cursor.eat(&[","]);
    Ok(value)
}

fn state(cursor: &mut Cursor) -> Parsed<String> {
    item(cursor, "a state's name")
}

fn heading(cursor: &mut Cursor) -> Parsed<Heading> {
    let is_exact = cursor.at_quote();
    let name = item(cursor, "a letter or ε")?;
    Ok((is_exact || !is_empty_word_sign(&name)).then(|| Symbol::new(&name)))
}

/// A bare `-` is no target.
fn targets(cursor: &mut Cursor) -> Parsed<Vec<String>> {
    let mut names = Vec::new();
    loop {
        let is_exact = cursor.at_quote();
        let name = item(cursor, "a state's name, or - for no move")?;
        if is_exact || name != "-" {
            names.push(name);
        }
        if !has_more(cursor) {
            return Ok(names);
        }
    }
}

/// The edit that comes next, and those of the following lines that start with `edit NAME`. The run
/// ends before a line with a mistake, which is then reported as a statement of its own.
pub(super) fn run_of_edits(cursor: &mut Cursor, name: &str) -> Parsed<Vec<Located<Edit>>> {
    let located = |cursor: &mut Cursor| {
        let start = cursor.next_start();
        edit(cursor).map(|value| cursor.located(value, start))
    };
    let mut edits = vec![located(cursor)?];
    while !has_more(cursor) {
        let mut next = cursor.clone();
        next.skip(true);
        let is_next =
            ["edit", name].iter().all(|word| next.name().is_ok_and(|own| own.value == *word));
        match is_next.then(|| located(&mut next)) {
            Some(Ok(edit)) if !has_more(&mut next) => edits.push(edit),
            _ => break,
        }
        *cursor = next;
    }
    cursor.at = edits[edits.len() - 1].span.offsets.end;
    Ok(edits)
}

fn edit(cursor: &mut Cursor) -> Parsed<Edit> {
    let start = cursor.at;
    Ok(match cursor.take_while(char::is_alphabetic) {
        "move" => Edit::Move { from: state(cursor)?, on: heading(cursor)?, to: targets(cursor)? },
        "final" => Edit::Final(state(cursor)?),
        "nonfinal" => Edit::NonFinal(state(cursor)?),
        "start" => Edit::Start(state(cursor)?),
        "state" => Edit::AddState(state(cursor)?),
        "remove" => Edit::RemoveState(state(cursor)?),
        "rename" => Edit::RenameState(state(cursor)?, state(cursor)?),
        "letter" => {
            let mut headings = vec![heading(cursor)?];
            while has_more(cursor) {
                headings.push(heading(cursor)?);
            }
            Edit::AddLetters(headings)
        }
        "drop" => Edit::RemoveLetter(heading(cursor)?),
        _ => {
            cursor.at = start;
            return cursor
                .expected("move, final, nonfinal, start, state, remove, rename, letter or drop");
        }
    })
}

fn written(name: &str) -> String {
    let is_plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'');
    if is_plain { name.into() } else { quote_exactly(name) }
}

fn written_heading(heading: &Heading) -> String {
    heading.as_ref().map_or("ε".into(), |symbol| written(&symbol.name()))
}

/// It reads back as itself.
impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Move { from, on, to } => {
                let names: Vec<String> = to.iter().map(|name| written(name)).collect();
                let to = if names.is_empty() { "-".into() } else { names.join(", ") };
                write!(f, "move {} {} {to}", written(from), written_heading(on))
            }
            Self::Final(state) => write!(f, "final {}", written(state)),
            Self::NonFinal(state) => write!(f, "nonfinal {}", written(state)),
            Self::Start(state) => write!(f, "start {}", written(state)),
            Self::AddState(state) => write!(f, "state {}", written(state)),
            Self::RemoveState(state) => write!(f, "remove {}", written(state)),
            Self::RenameState(old, new) => write!(f, "rename {} {}", written(old), written(new)),
            Self::AddLetters(headings) => {
                let letters: Vec<String> = headings.iter().map(written_heading).collect();
                write!(f, "letter {}", letters.join(" "))
            }
            Self::RemoveLetter(heading) => write!(f, "drop {}", written_heading(heading)),
        }
    }
}
