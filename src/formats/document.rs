//! A README or a report, which has its automaton in a table, in a code block or as a five-tuple.

use std::path::Path;

use super::catalogue::{Format, Holds};
use super::detect::{Evidence, head, identify};
use super::error::LineError;
use super::{Content, Reading, markdown, tables, tuple};
use crate::language::compare::{Relation, compare};
use crate::language::{Language, Plan};

/// The code blocks that are looked at.
const MOST_BLOCKS: usize = 12;
/// The work that it may take to see that two automata of a document differ.
const COMPARISON_WORK: u64 = 2_000_000;

/// The code blocks that are in a format of their own, each with its first line. Blank lines before
/// its text keep the numbers of the lines.
fn blocks(text: &str) -> Vec<(usize, &'static Format, String)> {
    let signed = |(line, block): (usize, String)| match identify(&block, Path::new("")) {
        (format, Evidence::Signature) if matches!(format.holds, Holds::Language(_)) => {
            Some((line, format, "\n".repeat(line - 1) + &block))
        }
        _ => None,
    };
    markdown::fenced_blocks(text).into_iter().take(MOST_BLOCKS).filter_map(signed).collect()
}

pub(super) fn recognizes(head: &str) -> bool {
    !blocks(head).is_empty()
}

/// The table if it is a whole automaton, else the first block that is. The user hears of the others.
pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Content, LineError> {
    let blocks = blocks(text);
    let has_table = tables::recognizes(text);
    let in_prose =
        if !has_table && tuple::recognizes(head(text)) { tuple::read } else { tables::read };
    if blocks.is_empty() {
        return in_prose(text, reading);
    }
    let mut attempts = Vec::new();
    if has_table {
        attempts.push((None, reading.apart(|reading| tables::read(text, reading))));
    }
    for (line, format, block) in &blocks {
        if let Holds::Language(read) = format.holds {
            attempts.push((Some(*line), reading.apart(|reading| read(block, reading))));
        }
    }
    let completeness = |content: &Result<Content, LineError>| match content {
        Ok(Content::Automaton(automaton)) => {
            1 + usize::from(!automaton.starts().is_empty())
                + usize::from(automaton.finals().next().is_some())
        }
        Ok(_) => 1,
        Err(_) => 0,
    };
    attempts.sort_by_key(|(_, (content, _))| std::cmp::Reverse(completeness(content)));
    let (line, (content, notices)) = attempts.remove(0);
    let content = content?;
    reading.notices.extend(notices);
    let chosen = line.map_or("the table".into(), |line| format!("the code block at line {line}"));
    for (line, (other, _)) in attempts {
        let what = if line.is_some() { "this code block" } else { "the table" };
        match other {
            Ok(other) if has_same_words(&content, other.clone(), reading) => {}
            Ok(other) if completeness(&Ok(other.clone())) < 3 => {
                _ = reading.notices.add(line, &format!("{what} lacks marks, so {chosen} was read"))
            }
            Ok(_) => {
                _ = reading
                    .notices
                    .add(line, &format!("{what} has other words than {chosen}, which was read"))
            }
            Err(error) => {
                let error = error.in_file("");
                reading.notices.add(
                    error.line.or(line),
                    &format!("{chosen} was read, and not {what}: {}", error.cause),
                );
            }
        }
    }
    Ok(content)
}

fn has_same_words(first: &Content, second: Content, reading: &Reading) -> bool {
    let budget = &reading.budget.limited_to(COMPARISON_WORK);
    let languages: Option<Vec<Language>> = [first.clone(), second]
        .into_iter()
        .map(|content| content.into_language(budget).ok())
        .collect();
    languages.is_some_and(|both| {
        matches!(compare(&both[0], &both[1], Relation::Equal, &Plan::new(budget)), Ok(None))
    })
}
