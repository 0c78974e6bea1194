//! The marks that the text around a table gives: `Accepting state: r`.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::automata::StateId;
use crate::formats::Reading;
use crate::formats::error::{Excerpt, LineError};
use crate::formats::tuple::declaration::{Declaration, Part, declarations, plain_line};
use crate::syntax::table::members;
use crate::syntax::vocabulary::{Marks, before_any};

/// The marks of the kinds that the table itself lacks. `table` is its lines, `own` the marks that it
/// gives each state, and `find` tells its states by name.
pub(super) fn marks(
    text: &str,
    table: RangeInclusive<usize>,
    own: &[Marks],
    find: impl Fn(&str) -> Option<StateId>,
    reading: &mut Reading,
) -> Result<Vec<(StateId, Marks)>, LineError> {
    let mut said: Vec<(usize, Declaration, Vec<StateId>)> = Vec::new();
    let mut heading = None;
    for (number, line) in (1..)
        .zip(text.lines())
        .filter(|(number, line)| !table.contains(number) && !line.trim().is_empty())
    {
        reading.budget.spend(16 * line.len())?;
        // A spreadsheet puts a key and its value in two cells, and quotes a cell with commas.
        let line =
            plain_line(&line.replace('"', "").trim_matches([',', ';', '|', '\t', ' ']).replacen(
                ['|', '\t'],
                ":",
                1,
            ));
        let mut found = declarations(&line);
        if let Some(part) = heading.take().filter(|_| found.is_empty()) {
            found.push(Declaration { part, value: line.clone(), is_placeholder: false });
            heading = find(&line).map(|_| part);
        }
        for declared in
            found.into_iter().filter(|declared| matches!(declared.part, Part::Marked(_)))
        {
            if declared.value.is_empty() {
                heading = Some(declared.part);
            }
            let states = named(&declared.value, &find);
            if !states.is_empty() {
                said.push((number, declared, states));
            }
        }
    }
    let mut marks = Vec::new();
    for (kind, noun) in [(Marks::START, "start"), (Marks::FINAL, "final")] {
        let has = |marks: Marks| kind.without(marks) == Marks::NONE;
        let mut about: Vec<_> = said
            .iter()
            .filter(|(_, declared, _)| matches!(declared.part, Part::Marked(marks) if has(marks)))
            .collect();
        if about.iter().any(|(_, declared, _)| !declared.is_placeholder) {
            about.retain(|(_, declared, _)| !declared.is_placeholder);
        }
        keep_nearest(&mut about, &table, |(line, ..)| *line);
        let Some((line, first, _)) = about.first() else { continue };
        let stated: BTreeSet<StateId> =
            about.iter().flat_map(|(_, _, states)| states.iter().copied()).collect();
        let marked: BTreeSet<StateId> =
            StateId::range(own.len()).filter(|&state| has(own[state])).collect();
        if marked.is_empty() {
            let values: BTreeSet<&str> =
                about.iter().map(|(_, declared, _)| &*declared.value).collect();
            let values = Vec::from_iter(values).join("; ");
            reading.notices.add(
                Some(*line),
                &format!(
                    "the table marks no {noun} state, so this was taken from the text: {}",
                    Excerpt::from(&*values)
                ),
            );
            marks.extend(stated.into_iter().map(|state| (state, kind)));
        } else if !stated.is_subset(&marked) && !first.is_placeholder {
            reading.notices.add(
                Some(*line),
                &format!(
                    "the text names a {noun} state that the table does not mark; the table was \
                     followed"
                ),
            );
        }
    }
    Ok(marks)
}

/// Keeps the group of close lines that is nearest above the table, or else nearest below it. The
/// rest of a document may be about other automata.
fn keep_nearest<T>(said: &mut Vec<T>, table: &RangeInclusive<usize>, line: impl Fn(&T) -> usize) {
    const CLOSE: usize = 6;
    let above = said.partition_point(|item| line(item) < *table.start());
    if above > 0 {
        said.truncate(above);
        said.reverse();
    }
    let group = said.chunk_by(|first, second| line(first).abs_diff(line(second)) <= CLOSE).next();
    said.truncate(group.map_or(0, <[T]>::len));
}

/// The states at the start of `value`, which a remark may follow.
fn named(value: &str, find: &impl Fn(&str) -> Option<StateId>) -> Vec<StateId> {
    let value = value.trim_start_matches([':', ',', ' ']);
    let list = before_any(value, &[" (", " - ", " — ", " – "]);
    if let Some(only) = find(value).or_else(|| find(list)) {
        return vec![only];
    }
    let names = members(list).into_iter().flat_map(|member| {
        if find(member).is_some() { vec![member] } else { member.split_whitespace().collect() }
    });
    names
        .filter(|word| !["and", "or", "&"].contains(word))
        .map_while(|name| find(name.trim_matches('\'')))
        .collect()
}
