//! Values as literals that read back.

use crate::automata::table::TableWriter;
use crate::automata::{Alphabet, Automaton, Symbol, Word, quote};
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

/// A `table … end` literal with its columns aligned.
pub fn table(automaton: &Automaton) -> String {
    let writer = TableWriter::new(automaton);
    let header = [vec![String::new(); 2], writer.header()].concat();
    let row = |state| {
        let marks = writer.marks(state).replace('→', "->").replace(">*", "> *");
        [vec![marks, writer.name(state).to_owned()], writer.moves(state)].concat()
    };
    let rows: Vec<Vec<String>> =
        std::iter::once(header).chain(automaton.states().map(row)).collect();
    let widths: Vec<usize> = (0..rows[0].len())
        .map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0))
        .collect();
    let mut text = String::from("table\n");
    for row in &rows {
        let mut line = format!("  {:>1$} ", row[0], widths[0]);
        for (cell, width) in row.iter().zip(&widths).skip(1) {
            let _ = write!(line, "{cell}{}", " ".repeat(width + 2 - cell.width()));
        }
        text += line.trim_end();
        text.push('\n');
    }
    text + "end"
}

/// `{ε, a, "a b"}`.
pub fn set(words: impl Iterator<Item = Word>) -> String {
    format!("{{{}}}", words.map(|word| word.to_string()).collect::<Vec<_>>().join(", "))
}

/// What follows the word `alphabet`.
pub fn alphabet(alphabet: Option<&Alphabet>) -> String {
    let letter = |symbol: &Symbol| {
        let name = symbol.name();
        if name.chars().all(|c| c.is_ascii_alphanumeric()) && name != "auto" {
            name
        } else {
            quote(&name)
        }
    };
    match alphabet {
        Some(alphabet) if alphabet.is_empty() => "{}".into(),
        Some(alphabet) => alphabet.symbols().iter().map(letter).collect::<Vec<_>>().join(" "),
        None => "auto".into(),
    }
}
