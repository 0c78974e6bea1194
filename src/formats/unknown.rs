//! Text that looks like an automaton, in a format that has no reader. It must not pass for words.

use rustc_hash::FxHashSet;

use super::tuple::declaration::{Part, part_named};
use crate::syntax::vocabulary::Marks;

/// The lines that are looked at.
const SAMPLE: usize = 400;

pub(super) fn recognizes(head: &str) -> bool {
    // A line in quotes is a word of a list, unless it is a key.
    let is_word = |line: &str| line.starts_with('"') && line.ends_with('"');
    let lines: Vec<&str> = head
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_word(line))
        .take(SAMPLE)
        .collect();
    has_keys(&lines) || has_arrows(&lines) || has_rows_of_states(&lines)
}

/// Whether lines start with the names of several parts of an automaton. A dictionary has those
/// words too, but alone on their lines and once each.
fn has_keys(lines: &[&str]) -> bool {
    let has_repeats = lines.iter().collect::<FxHashSet<_>>().len() < lines.len();
    let mut parts = Vec::new();
    let mut has_syntax = false;
    for line in lines {
        let start = line.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '∑');
        let end =
            start.find(|c: char| !c.is_alphanumeric() && !"_.∑".contains(c)).unwrap_or(start.len());
        let (key, rest) = start.split_at(end);
        let key = key.rsplit('.').next().unwrap_or(key);
        let has_sign =
            rest.trim_start_matches(['"', '\'', ' ']).starts_with([':', '=', '>', '(', '{', '['])
                || line.starts_with(['#', '%', '@', '[', '<']);
        if let Some(part) =
            part_named(key).filter(|part| (has_sign || key.len() > 3) && !parts.contains(part))
        {
            has_syntax |= has_sign || rest.contains(|c: char| c.is_ascii_digit());
            parts.push(part);
        }
    }
    let has_mark =
        parts.contains(&Part::Marked(Marks::START)) || parts.contains(&Part::Marked(Marks::FINAL));
    has_mark
        && ((has_syntax && parts.len() >= 2)
            || (has_repeats && parts.len() >= 3 && parts.contains(&Part::Moves)))
}

fn has_arrows(lines: &[&str]) -> bool {
    let joins_names = |line: &&&str| {
        let sides =
            ["->", "→", "=>", "⟶", "::=", "|-", "δ("].iter().find_map(|sign| line.split_once(sign));
        sides.is_some_and(|(before, after)| {
            after.contains(char::is_alphanumeric)
                && (before.contains(char::is_alphanumeric) || line.starts_with('δ'))
        })
    };
    let arrows = lines.iter().filter(joins_names).count();
    arrows >= 2 && 3 * arrows >= lines.len()
}

/// Whether most lines have three fields or more, of which a later one is the first of some line.
fn has_rows_of_states(lines: &[&str]) -> bool {
    let fields = |line: &&'_ str| -> Vec<String> {
        line.split([' ', '\t', ',', ';', '|', ':', '(', ')'])
            .filter(|field| !field.is_empty())
            .map(String::from)
            .collect()
    };
    let rows: Vec<Vec<String>> = lines.iter().map(fields).filter(|row| row.len() >= 3).collect();
    // Phrases share words too, but not such short ones or ones with digits.
    let is_name = |field: &&String| {
        field.chars().count() == 1 || field.contains(|c: char| c.is_ascii_digit())
    };
    let firsts: FxHashSet<&String> = rows.iter().map(|row| &row[0]).filter(is_name).collect();
    let linked = rows
        .iter()
        .filter(|row| {
            firsts.contains(&row[0]) && row[1..].iter().any(|field| firsts.contains(field))
        })
        .count();
    linked >= 2 && 3 * linked > lines.len()
}
