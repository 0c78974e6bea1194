//! What the text around a table or a picture says about it: `Accepting state: r`.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::Reading;
use super::error::{Excerpt, LineError};
use super::tuple::declaration::{Declaration, Part, declarations, plain_line};
use crate::automata::{StateId, Symbol};
use crate::budget::Bounded;
use crate::syntax::table::members;
use crate::syntax::vocabulary::{Choice, Marks, before_any, choices, words_of};

/// The prose of a document, as one of its parts sees it. Each range holds the one before it.
pub(super) struct Surroundings<'d> {
    /// Every line of prose, with its number.
    pub prose: &'d [(usize, &'d str)],
    /// The lines of the part itself.
    pub place: RangeInclusive<usize>,
    /// The lines that are nearer to it than to any other part.
    pub own: RangeInclusive<usize>,
    /// The same among parts of its kind. A table and a picture may show one automaton.
    pub shared: RangeInclusive<usize>,
}

/// A table or a picture, with the marks that it gives each of its states.
pub(super) struct Marked<'m> {
    pub noun: &'static str,
    pub lines: RangeInclusive<usize>,
    pub marks: &'m [Marks],
    /// A picture also has nodes that are no states.
    pub states: Vec<StateId>,
}

impl<'m> Marked<'m> {
    pub(super) fn table(lines: RangeInclusive<usize>, marks: &'m [Marks]) -> Self {
        Self { noun: "table", lines, marks, states: StateId::range(marks.len()).collect() }
    }
}

/// The letters that `Σ` stands for: those of the last alphabet that the prose declares before the
/// part's own text ends, or else those that the user has given.
pub(super) fn alphabet(reading: &Reading) -> Bounded<Vec<Symbol>> {
    let above = reading
        .surroundings
        .iter()
        .flat_map(|own| own.prose.iter().rev().filter(|line| line.0 <= *own.own.end()));
    for (_, line) in above {
        reading.budget.spend(16 * line.len())?;
        let line = plain_line(line);
        let listed = line.split_once(['Σ', '∑']).and_then(|(_, rest)| {
            rest.trim_start().strip_prefix('=')?.trim_start().strip_prefix('{')?.split_once('}')
        });
        let listed =
            listed.or_else(|| line.split_once("alphabet")?.1.split_once('{')?.1.split_once('}'));
        let declared = || {
            declarations(&line)
                .into_iter()
                .find(|own| own.part == Part::Alphabet)
                .map(|own| own.value)
        };
        let letter = |choice| match choice {
            Choice::Letter(letter @ Symbol::Char(_)) => Some(letter),
            _ => None,
        };
        let value =
            listed.map(|(letters, _)| letters.to_owned()).or_else(declared).unwrap_or_default();
        if let Some(letters) = choices(&value)
            .into_iter()
            .map(letter)
            .collect::<Option<Vec<_>>>()
            .filter(|own| !own.is_empty())
        {
            return Ok(letters);
        }
    }
    Ok(reading.options.alphabet.iter().flat_map(|own| own.symbols().iter().cloned()).collect())
}

/// The marks of the kinds that `marked` lacks, from the other lines of `text` and from the document
/// around it. `find` tells its states by name.
pub(super) fn marks(
    text: &str,
    marked: &Marked,
    find: impl Fn(&str) -> Option<StateId>,
    reading: &mut Reading,
) -> Result<Vec<(StateId, Marks)>, LineError> {
    let Marked { noun: subject, lines: table, marks: own, .. } = marked;
    let mut lines: Vec<(usize, &str)> = (1..)
        .zip(text.lines())
        .filter(|(number, line)| !table.contains(number) && !line.trim().is_empty())
        .collect();
    if let Some(around) = reading.surroundings {
        reading.budget.spend(around.prose.len())?;
        lines.extend(
            around
                .prose
                .iter()
                .filter(|line| around.shared.contains(&line.0) && !around.place.contains(&line.0)),
        );
        lines.sort_unstable();
    }
    let surroundings = reading.surroundings;
    let is_own = |line: usize| surroundings.is_none_or(|around| around.own.contains(&line));
    let mut said: Vec<(usize, Declaration, Vec<StateId>)> = Vec::new();
    let mut heading = None;
    for (number, line) in lines {
        reading.budget.spend(16 * line.len())?;
        // Word processors and web pages put no-break spaces between words, or beside a space.
        let line = line.replace("\u{a0} ", " ").replace(" \u{a0}", " ").replace('\u{a0}', " ");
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
            let states = named(&declared, &line, &marked.states, &find);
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
        if about.iter().any(|(line, ..)| is_own(*line)) {
            about.retain(|(line, ..)| is_own(*line));
        }
        keep_nearest(&mut about, table, |(line, ..)| *line);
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
                    "the {subject} marks no {noun} state, so this was taken from the text: {}",
                    Excerpt::from(&*values)
                ),
            );
            marks.extend(stated.into_iter().map(|state| (state, kind)));
        } else if !stated.is_subset(&marked) && !first.is_placeholder && is_own(*line) {
            reading.notices.add(
                Some(*line),
                &format!(
                    "the text names a {noun} state that the {subject} does not mark; the \
                     {subject} was followed"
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

/// The states that `declared`, a part of `line`, names: a list, or all `states` but a list.
fn named(
    declared: &Declaration,
    line: &str,
    states: &[StateId],
    find: &impl Fn(&str) -> Option<StateId>,
) -> Vec<StateId> {
    const ALL: [&str; 5] = ["all", "all states", "all the states", "all of them", "every state"];
    const EXCEPT: [&str; 5] = ["except for ", "except ", "but ", "other than ", "apart from "];
    let (value, list) = (&*declared.value, listed(&declared.value, states.len(), find).0);
    if !list.is_empty() || declared.is_placeholder || declared.part != Part::Marked(Marks::FINAL) {
        return list;
    }
    let worded = |text| EXCEPT.iter().find_map(|word| str::split_once(text, word));
    let (all, others) = match worded(value).or_else(|| value.split_once(['\\', '∖', '-'])) {
        Some((all, others)) => (all, Some(others)),
        None => (value, worded(line).map(|own| own.1.trim_end_matches([')', '.']))),
    };
    let is_all =
        all.trim() == "Q" && !line.contains(['⊆', '⊂']) || ALL.contains(&&*words_of(all).join(" "));
    match others.map_or((Vec::new(), true), |others| listed(others, states.len(), find)) {
        (left_out, true) if is_all => {
            let left_out = BTreeSet::from_iter(left_out);
            states.iter().copied().filter(|state| !left_out.contains(state)).collect()
        }
        _ => Vec::new(),
    }
}

/// The states at the start of `value`, and whether no other words follow them. There are `count` states.
fn listed(
    value: &str,
    count: usize,
    find: &impl Fn(&str) -> Option<StateId>,
) -> (Vec<StateId>, bool) {
    let value = value.trim_start_matches([':', ',', ' ']);
    let list = before_any(value, &[" (", " - ", " — ", " – "]);
    if let Some(only) = find(value).or_else(|| find(list)) {
        return (vec![only], true);
    }
    let names = members(list).into_iter().flat_map(|member| {
        if find(member).is_some() { vec![member] } else { member.split_whitespace().collect() }
    });
    let names = names.flat_map(|name| {
        match ["...", "..", "…", "-", "–"].iter().find_map(|sign| name.split_once(sign)) {
            Some((first, last))
                if find(name).is_none() && find(first).and(find(last)).is_some() =>
            {
                vec![first, "to", last]
            }
            _ => vec![name],
        }
    });
    let mut states = Vec::new();
    let (mut previous, mut is_range) = (None, false);
    for name in names.filter(|word| !["and", "or", "&"].contains(word)) {
        if ["...", "…", "..", "to", "through"].contains(&name) {
            is_range = true;
            continue;
        }
        let name = name.trim_matches('\'');
        let Some(state) = find(name) else { return (states, false) };
        let range_start = previous.replace((name, state)).filter(|_| std::mem::take(&mut is_range));
        // Only ranges that overlap can make the list this long, and they must not make it huge.
        if let Some((first_name, first)) = range_start.filter(|_| states.len() < 64 * count) {
            match names_between(first_name, name) {
                Some(names) => {
                    states.extend(names.skip(1).take(count).filter_map(|own| find(&own)))
                }
                None => states.extend((first.index() + 1..state.index()).map(StateId::new)),
            }
        }
        states.push(state);
    }
    (states, true)
}

/// The names from `first` up to `last`, if those differ only in their numbers or are single letters.
fn names_between(first: &str, last: &str) -> Option<Box<dyn Iterator<Item = String>>> {
    let [(stem, low), (other, high)] = [first, last]
        .map(|name| name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    if let (Ok(low), Ok(high), true) = (low.parse::<u32>(), high.parse(), stem == other) {
        let stem = stem.to_owned();
        return Some(Box::new((low..high).map(move |number| format!("{stem}{number}"))));
    }
    let (low, high) = first.parse::<char>().ok().zip(last.parse().ok())?;
    Some(Box::new((low..high).map(String::from)))
}
