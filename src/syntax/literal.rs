//! Set, map and table literals.

use std::collections::BTreeMap;

use super::cursor::{Cursor, is_blank};
use super::error::{Parsed, fail};
use super::table::{self, Table, TableError, TableFault};
use super::vocabulary::split_outside_brackets;
use super::{ExprKind, Located, SyntaxFault, SyntaxWarning, regex};
use crate::automata::{Homomorphism, Regex, Substitution, Symbol, Word};
use crate::text::scan::Scan;

const ARROWS: [&str; 3] = ["->", "→", "↦"];

/// A word in quotes, or bare up to a space, a comma, a brace or an arrow.
pub(super) fn word(cursor: &mut Cursor) -> Parsed<Located<Word>> {
    if cursor.at_quote() {
        let Located { value, span } = cursor.text("a word")?;
        return Ok(Located {
            value: cursor.alphabet.cloned().unwrap_or_default().split(&value),
            span,
        });
    }
    let start = cursor.at;
    let mut symbols = Vec::new();
    while let Some(c) = cursor.peek().filter(|&c| !is_blank(c) && !"\n,{}\"#".contains(c)) {
        if ARROWS.iter().any(|arrow| cursor.rest().starts_with(arrow)) {
            break;
        }
        if cursor.take_empty_word() {
            continue;
        }
        cursor.bump();
        symbols.push(match c {
            '\\' => Symbol::Char(cursor.escaped()?),
            '<' => cursor.long_letter()?,
            _ => Symbol::Char(c),
        });
    }
    if cursor.at == start {
        return cursor.expected("a word (ε for the empty one)");
    }
    Ok(cursor.located(symbols.into_iter().collect(), start))
}

/// From the opening brace.
pub(super) fn set(cursor: &mut Cursor, cofinite: bool) -> Parsed<ExprKind> {
    let words = cursor.separated("}", "a comma or } (put a word with spaces in quotes)", word)?;
    Ok(ExprKind::Set { words, cofinite })
}

/// From the opening brace.
pub(super) fn map(cursor: &mut Cursor) -> Parsed<ExprKind> {
    let mut images = BTreeMap::new();
    cursor.separated("}", "a comma or }", |cursor| {
        let Located { value, span } = word(cursor)?;
        let letter = match value.symbols() {
            [] => {
                return fail(
                    span,
                    SyntaxFault::Expected { expected: "a letter", found: "the empty word".into() },
                );
            }
            [only] => only.clone(),
            _ => {
                return fail(
                    span,
                    SyntaxFault::Expected {
                        expected: "one letter (write <name> for a long one)",
                        found: value.text(),
                    },
                );
            }
        };
        if !cursor.eat(&ARROWS) {
            cursor.next_token();
            return cursor.expected("-> and the letter's image");
        }
        match images.insert(letter, image(cursor)?) {
            Some(_) => fail(span, SyntaxFault::RepeatedLetter),
            None => Ok(()),
        }
    })?;
    let as_word = |(letter, image): (&Symbol, &Image)| match image {
        Image::Word(word) => Some((letter.clone(), word.clone())),
        Image::Language(_) => None,
    };
    if let Some(words) = images.iter().map(as_word).collect() {
        return Ok(ExprKind::Map(Homomorphism::new(words)));
    }
    let as_regex = |(letter, image)| match image {
        Image::Word(word) => (letter, Substitution::spelling(&word)),
        Image::Language(regex) => (letter, regex),
    };
    Ok(ExprKind::Substitution(Substitution::new(images.into_iter().map(as_regex).collect())))
}

/// What a map makes of one letter.
enum Image {
    Word(Word),
    Language(Regex),
}

/// Whether the slash that `rest` starts with has a partner that ends the image. Else it is a letter.
fn opens_regex(rest: &str) -> bool {
    let line = rest[1..].lines().next().unwrap_or("");
    let mut slashes = line.match_indices('/').map(|(at, _)| at);
    slashes.find(|&at| !line[..at].ends_with('\\') || line[..at].ends_with("\\\\")).is_some_and(
        |at| {
            let next = line[at + 1..].trim_start_matches(is_blank).chars().next();
            at > 0
                && !ARROWS.iter().any(|arrow| line[..at].contains(arrow))
                && next.is_none_or(|c| ",}#".contains(c))
        },
    )
}

/// A word, an expression between slashes, or a set.
fn image(cursor: &mut Cursor) -> Parsed<Image> {
    let first = cursor.next_token();
    if first == Some('{') {
        let words = cursor.separated("}", "a comma or }", word)?;
        let options = words.iter().map(|word| Substitution::spelling(&word.value)).collect();
        return Ok(Image::Language(Regex::union(options)));
    }
    if first == Some('/') && opens_regex(cursor.rest()) {
        return Ok(Image::Language(regex::constant_regex(cursor)?));
    }
    let word = word(cursor)?.value;
    if first == Some('/') && word.len() > 1 {
        cursor.warn(SyntaxWarning::SlashInImage);
    }
    Ok(Image::Word(word))
}

/// A line without its comment. A `#` inside a cell or in quotes starts none.
pub(super) fn uncommented(line: &str) -> &str {
    let comment =
        split_outside_brackets(line, is_blank).into_iter().find(|(_, cell)| cell.starts_with('#'));
    &line[..comment.map_or(line.len(), |(at, _)| at)]
}

/// A blank line, or the rule under a Markdown header.
pub(super) fn has_no_cells(line: &str) -> bool {
    line.chars().all(|c| is_blank(c) || "|-:+".contains(c))
}

/// The place of `end`'s last letter in `line`, if the line ends a table or a grammar.
pub(super) fn end_of_block(line: &str) -> Option<usize> {
    let after = line.trim_start_matches(is_blank).strip_prefix("end")?;
    let next = after.trim_start_matches(is_blank).chars().next();
    next.is_none_or(|c| "),]#=!".contains(c)).then_some(line.len() - after.len())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separation {
    Blanks,
    /// Only `|` or tabs, so that a cell may be empty or hold spaces.
    Bars,
}

/// The cells of a row with their offsets.
pub(super) fn cells(line: &str, separation: Separation) -> Vec<(usize, &str)> {
    if separation == Separation::Blanks {
        let mut cells = split_outside_brackets(line, |c| is_blank(c) || c == '|');
        table::without_input_words(&mut cells, |cell| cell.1);
        return cells;
    }
    let separator = if line.contains('|') { '|' } else { '\t' };
    let framed =
        line.trim().strip_prefix('|').map(|inner| inner.strip_suffix('|').unwrap_or(inner));
    let offset = |cell: &str| cell.as_ptr().addr() - line.as_ptr().addr();
    framed.unwrap_or(line).split(separator).map(|cell| (offset(cell), cell)).collect()
}

/// The lines of a block, each with its offset, from the end of its keyword, which starts at
/// `keyword`, through `end`.
pub(super) fn block_lines<'a>(
    cursor: &mut Cursor<'a>,
    keyword: usize,
    unended: SyntaxFault,
) -> Parsed<Vec<(usize, &'a str)>> {
    let keyword = keyword..cursor.at;
    cursor.take_while(|c| c != '\n');
    let mut lines = Vec::new();
    while cursor.bump().is_some() {
        let start = cursor.at;
        let line = cursor.take_while(|c| c != '\n');
        cursor.budget.spend(line.len()).or_else(|stop| fail(keyword.clone(), stop))?;
        if let Some(end) = end_of_block(line) {
            cursor.at = start + end;
            return Ok(lines);
        }
        lines.push((start, line));
    }
    fail(keyword, unended)
}

/// From the end of the word `table`, which starts at `keyword`.
pub(super) fn table(cursor: &mut Cursor, keyword: usize) -> Parsed<ExprKind> {
    let keyword = keyword..cursor.at;
    let lines: Vec<(usize, &str)> = block_lines(cursor, keyword.start, SyntaxFault::UnendedTable)?
        .into_iter()
        .map(|(start, line)| (start, uncommented(line)))
        .filter(|(_, line)| !has_no_cells(line))
        .collect();
    let read = |separation| {
        let rows: Vec<Vec<&str>> = lines
            .iter()
            .map(|(_, line)| cells(line, separation).into_iter().map(|cell| cell.1).collect())
            .collect();
        let mut table = Table::read(&rows, cursor.alphabet, cursor.budget)?;
        if !table.marks_given().is_start {
            return Err(TableError { row: 1, cell: 0, fault: TableFault::NoStart });
        }
        let doubts = std::mem::take(&mut table.doubts);
        let automaton = table.finish(cursor.budget).map_err(|stop| TableError {
            row: 0,
            cell: 0,
            fault: stop.into(),
        })?;
        Ok((automaton, doubts))
    };
    let delimited = lines.iter().all(|(_, line)| line.contains(['|', '\t']));
    let has_empty_cell = |row: usize| {
        let row = lines.get(row).map(|(_, line)| cells(line, Separation::Bars));
        row.is_some_and(|row| row.iter().skip(1).any(|cell| cell.1.trim().is_empty()))
    };
    let table = match read(Separation::Blanks) {
        Err(by_blanks) if delimited => read(Separation::Bars).map_err(|by_bars| {
            // A row is not short for having an empty cell.
            if has_empty_cell(by_blanks.row) {
                (by_bars, Separation::Bars)
            } else {
                (by_blanks, Separation::Blanks)
            }
        }),
        table => table.map_err(|error| (error, Separation::Blanks)),
    };
    let (automaton, doubts) = table.or_else(|(error, separation)| {
        let cell = lines.get(error.row).and_then(|(start, line)| {
            cells(line, separation)
                .get(error.cell)
                .map(|(at, cell)| start + at..start + at + cell.len())
        });
        fail(cell.unwrap_or(keyword), error.fault)
    })?;
    for (_, doubt) in doubts {
        cursor.warn(doubt);
    }
    Ok(ExprKind::Table(automaton))
}
