//! The five-tuple as text: lines that declare the states, letters, start and final states, and lines
//! that each give a move.

pub(super) mod declaration;
mod moves;

use rustc_hash::{FxHashMap, FxHashSet};

use super::error::{Excerpt, LineError, ReadFault};
use super::sketch::Sketch;
use super::{Content, Reading};
use crate::automata::{StateId, Symbol};
use crate::budget::{Bounded, Budget};
use crate::syntax::table::{loose_name, members};
use crate::syntax::vocabulary::{self, Choice, Marked, Marks, enclosed, exact, is_no_move};
use declaration::{Declaration, Part, declarations, plain_line};
use moves::{Notation, WrittenMove, moves};

/// The lines of a file, sorted by what they say. Each has its number.
#[derive(Default)]
struct Statements<'t> {
    declared: Vec<(usize, Declaration)>,
    moves: Vec<(usize, WrittenMove<'t>)>,
    others: Vec<(usize, &'t str)>,
}

fn plain_lines(text: &str) -> Vec<String> {
    let uncommented = |line: &'_ str| {
        [" #", " //", "\t#"]
            .iter()
            .fold(line, |line, mark| line.split(mark).next().unwrap_or(line))
            .to_owned()
    };
    // A line in quotes is a word of a list.
    text.lines()
        .map(
            |line| {
                if line.starts_with('"') { String::new() } else { plain_line(&uncommented(line)) }
            },
        )
        .collect()
}

fn sort<'t>(lines: &'t [String], budget: &Budget) -> Bounded<Statements<'t>> {
    let mut found = Statements::default();
    // The heading under which values stand on lines of their own.
    let mut heading = None;
    for (number, line) in (1..).zip(lines) {
        budget.spend(16 * (1 + line.len()))?;
        if !line.contains(char::is_alphanumeric)
            || line.starts_with("```")
            || line.starts_with("//")
        {
            continue;
        }
        let written = moves(line);
        let is_bare_move = heading == Some(Part::Moves)
            && !line.contains([':', '='])
            && written.as_ref().is_some_and(|all| all[0].notation == Notation::Arrow);
        let is_move = is_bare_move
            || written
                .as_ref()
                .is_some_and(|all| line.starts_with('(') || all[0].notation == Notation::Function);
        let declared =
            if is_move && !line.contains("δ,") { Vec::new() } else { declarations(line) };
        // A state may be called `start`.
        let starts_move = written.as_ref().is_some_and(|all| {
            all[0].notation == Notation::Arrow
                && line.contains(['>', '→'])
                && declared.iter().all(|declared| declared.part != Part::Moves)
        });
        if !declared.is_empty() && !starts_move {
            for declaration in declared {
                let is_open = declaration.value.is_empty()
                    || declaration.value.matches('{').count()
                        > declaration.value.matches('}').count();
                heading = (is_open || declaration.part == Part::Moves).then_some(declaration.part);
                if declaration.part == Part::Moves
                    && let Some(at) =
                        line.find(&declaration.value).filter(|_| !declaration.value.is_empty())
                {
                    let listed = moves(&line[at..at + declaration.value.len()]).unwrap_or_default();
                    // `δ: Q × Σ → Q` is only the function's type.
                    let is_real = |step: &WrittenMove| {
                        declaration::part_named(step.from) != Some(Part::States)
                    };
                    found.moves.extend(
                        listed
                            .into_iter()
                            .filter(|step| {
                                is_real(step)
                                    && (step.notation != Notation::Triple || line.contains('('))
                            })
                            .map(|step| (number, step)),
                    );
                }
                found.declared.push((number, declaration));
            }
        } else if line.starts_with('#') {
            heading = None;
        } else if let Some(part) =
            heading.filter(|&part| part != Part::Moves && !is_move && !starts_move)
        {
            found
                .declared
                .push((number, Declaration { part, value: line.clone(), is_placeholder: false }));
            heading.take_if(|_| line.ends_with('}'));
        } else if let Some(written) = written {
            found.moves.extend(written.into_iter().map(|step| (number, step)));
        } else {
            found.others.push((number, line));
        }
    }
    Ok(found)
}

pub(super) fn recognizes(head: &str) -> bool {
    // A dictionary has neither.
    if !head.contains(['=', ':', ' ', ',']) {
        return false;
    }
    let lines = plain_lines(head);
    let Ok(Statements { declared, moves, .. }) = sort(&lines, &Budget::default()) else {
        return false;
    };
    let sources: FxHashSet<&str> =
        moves.iter().flat_map(|(_, step)| [step.from, step.to, step.label]).collect();
    let marks_a_state = |(_, declared): &(usize, Declaration)| {
        matches!(declared.part, Part::Marked(_))
            && values(&declared.value).iter().any(|name| sources.contains(&**name))
    };
    let has_headings = [Part::Marked(Marks::START), Part::Marked(Marks::FINAL)]
        .iter()
        .all(|&part| declared.iter().any(|(_, declared)| declared.part == part));
    let has_arrows = moves.iter().any(|(_, step)| step.notation != Notation::Triple);
    moves.iter().any(|(_, step)| step.notation == Notation::Function)
        || (declared.iter().any(marks_a_state) && (has_arrows || has_headings))
}

/// The names that a declaration lists, whose braces may open or close on another line.
fn values(value: &str) -> Vec<String> {
    let is_whole = value.matches('{').count() == value.matches('}').count();
    let value = if is_whole {
        value
    } else {
        value.strip_prefix('{').or(value.strip_suffix('}')).unwrap_or(value)
    };
    let names = members(value).into_iter().flat_map(|member| member.split(" and ")).map(str::trim);
    names.filter(|name| !name.is_empty()).map(unquoted).collect()
}

fn unquoted(name: &str) -> String {
    exact(enclosed(name, '\'', '\'').filter(|inner| !inner.is_empty()).unwrap_or(name))
}

/// The sketch, with what the file has declared.
#[derive(Default)]
struct Tuple {
    sketch: Sketch,
    by_loose_name: FxHashMap<String, StateId>,
    has_listed_states: bool,
    letters: FxHashSet<Symbol>,
}

impl Tuple {
    fn find(&self, name: &str) -> Option<StateId> {
        self.by_loose_name.get(&loose_name(&unquoted(name))).copied()
    }

    /// The state of that name, which is new unless the file lists its states.
    fn state(&mut self, written: &str, line: usize) -> Result<StateId, LineError> {
        let Marked { name, marks } = Marked::around(written);
        let state = match self.find(name) {
            Some(state) => state,
            None if self.has_listed_states => {
                return Err(ReadFault::NotListed { what: "states", name: name.into() }.at(line));
            }
            None => {
                let name = unquoted(name);
                *self.by_loose_name.entry(loose_name(&name)).or_insert(self.sketch.state(&name))
            }
        };
        self.sketch.mark(state, marks);
        Ok(state)
    }

    fn declare(&mut self, declared: &[(usize, Declaration)]) -> Result<(), LineError> {
        let mut is_complete = true;
        for (line, Declaration { part, value, .. }) in declared {
            match part {
                Part::States => {
                    for name in values(value) {
                        if ["...", "…"].contains(&&*name) {
                            is_complete = false;
                        } else {
                            self.state(&name, *line)?;
                        }
                    }
                }
                Part::Alphabet => {
                    let listed = value.trim_start_matches(['{', '[']).trim_end_matches(['}', ']']);
                    for choice in vocabulary::choices(listed) {
                        if let Choice::Letter(symbol) = choice {
                            self.letters.insert(symbol.clone());
                            self.sketch.declare(symbol);
                        }
                    }
                }
                Part::Marked(_) | Part::Moves => {}
            }
        }
        // `States: 3` counts them.
        let is_count = self.by_loose_name.len() == 1
            && self
                .by_loose_name
                .keys()
                .all(|name| name.parse::<u32>().is_ok_and(|count| count > 1));
        if is_count {
            *self = Self { letters: std::mem::take(&mut self.letters), ..Self::default() };
            for letter in &self.letters {
                self.sketch.declare(letter.clone());
            }
        }
        self.has_listed_states = is_complete && !self.by_loose_name.is_empty();
        Ok(())
    }

    fn add_move(
        &mut self,
        step: WrittenMove,
        line: usize,
        reading: &mut Reading,
    ) -> Result<(), LineError> {
        let has_output = self.find(step.to).is_none()
            && enclosed(step.to, '(', ')').is_some_and(|pair| pair.contains(','));
        if step.notation == Notation::ThreeArguments || (has_output && !step.from.starts_with('('))
        {
            return Err(ReadFault::OtherMachine(
                "a machine with a stack, a tape or an output".into(),
            )
            .at(line));
        }
        let from = self.state(step.from, line)?;
        let label = self.label(step.label, line, reading)?;
        let targets = match step.to {
            only if self.find(only).is_some()
                || (step.from.starts_with(['{', '[', '('])
                    && only.starts_with(['{', '[', '('])) =>
            {
                vec![only]
            }
            none if is_no_move(none) => Vec::new(),
            set => members(set),
        };
        for to in targets {
            let to = self.state(to, line)?;
            self.sketch.add_labelled(from, label, to, line, reading.budget)?;
        }
        Ok(())
    }

    /// Holds the label to the alphabet, if one is declared. A sign outside it is then the empty word.
    fn label<'l>(
        &self,
        label: &'l str,
        line: usize,
        reading: &mut Reading,
    ) -> Result<&'l str, LineError> {
        let is_foreign = |choice: &Choice| matches!(choice, Choice::Letter(symbol) if !self.letters.contains(symbol));
        if self.letters.is_empty()
            || self.letters.contains(&Symbol::new(label))
            || !vocabulary::choices(label).iter().any(is_foreign)
        {
            return Ok(label);
        }
        if !["e", "E", "$", "&", "_", "-", "~", "#", "^", "!", "@"].contains(&label) {
            return Err(ReadFault::NotListed { what: "letters", name: label.into() }.at(line));
        }
        reading.notices.once("empty sign", line, || {
            format!("{label} is not in the alphabet, so it was read as ε")
        });
        Ok("ε")
    }

    /// Whether the triples are `from to label`, to judge by what else is known of states and letters.
    fn has_labels_last(
        &self,
        triples: &[(usize, WrittenMove)],
        marked: &[String],
        reading: &mut Reading,
    ) -> bool {
        let named =
            triples.iter().map(|(_, step)| step.from).chain(marked.iter().map(|name| &**name));
        let states: FxHashSet<String> =
            named.map(loose_name).chain(self.by_loose_name.keys().cloned()).collect();
        let fits = |label: &str, to: &str| {
            let is_letter = if self.letters.is_empty() {
                !states.contains(&loose_name(label))
            } else {
                self.letters.contains(&Symbol::new(label))
            };
            usize::from(is_letter) + usize::from(states.contains(&loose_name(to)))
        };
        let usual: usize = triples.iter().map(|(_, step)| fits(step.label, step.to)).sum();
        let swapped: usize = triples.iter().map(|(_, step)| fits(step.to, step.label)).sum();
        if let Some((line, _)) = triples.first().filter(|_| usual <= swapped) {
            let order =
                if usual < swapped { "source, target, letter" } else { "source, letter, target" };
            reading.notices.add(
                Some(*line),
                &format!("the moves were read as {order}; write δ(p, a) = q to leave no doubt"),
            );
        }
        usual < swapped
    }
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Content, LineError> {
    reading.budget.spend(16 * text.len())?;
    let lines = plain_lines(text);
    let Statements { declared, mut moves, mut others } = sort(&lines, reading.budget)?;
    let mut tuple = Tuple::default();
    tuple.declare(&declared)?;
    let marked = declared.iter().filter(|(_, declared)| matches!(declared.part, Part::Marked(_)));
    let marked: Vec<String> = marked.flat_map(|(_, declared)| values(&declared.value)).collect();

    // Beside moves in a clearer notation, three words are a title.
    if moves.iter().any(|(_, step)| step.notation != Notation::Triple) || tuple.has_listed_states {
        let sources: FxHashSet<&str> = moves
            .iter()
            .filter(|(_, step)| step.notation != Notation::Triple)
            .map(|(_, step)| step.from)
            .collect();
        let is_title = |(_, step): &mut (usize, WrittenMove)| {
            step.notation == Notation::Triple
                && !sources.contains(step.from)
                && [step.from, step.label, step.to].iter().all(|word| tuple.find(word).is_none())
        };
        others.extend(moves.extract_if(.., is_title).map(|(line, _)| (line, &*lines[line - 1])));
    }
    let triples: Vec<_> =
        moves.iter().copied().filter(|(_, step)| step.notation == Notation::Triple).collect();
    let has_labels_last = tuple.has_labels_last(&triples, &marked, reading);
    if moves.is_empty() {
        return Err(ReadFault::syntax("moves such as `δ(p, a) = q`", "").into());
    }
    for (line, step) in moves {
        let is_swapped = has_labels_last && step.notation == Notation::Triple;
        tuple.add_move(
            if is_swapped { WrittenMove { label: step.to, to: step.label, ..step } } else { step },
            line,
            reading,
        )?;
    }
    others.sort_unstable();
    for &(line, text) in &others {
        let first = text.split([' ', ',', '\t', '(']).next().unwrap_or(text);
        if text.contains("δ(")
            || text.contains("->")
            || text.contains('→')
            || (tuple.find(first).is_some() && !text.contains(':') && text.split(' ').count() < 6)
        {
            return Err(ReadFault::syntax("a move such as `δ(p, a) = q`", text).at(line));
        }
    }
    if let Some(&(line, text)) = others.first() {
        reading.notices.add(
            Some(line),
            &format!(
                "\"{}\" is no part of a five-tuple, so it and any such lines were left out",
                Excerpt::from(text)
            ),
        );
    }
    mark(&mut tuple, &declared, reading)?;
    tuple.sketch.finish(reading).map(Content::Automaton)
}

fn mark(
    tuple: &mut Tuple,
    declared: &[(usize, Declaration)],
    reading: &mut Reading,
) -> Result<(), LineError> {
    let (placeholders, plain): (Vec<_>, Vec<_>) =
        declared.iter().partition(|(_, declared)| declared.is_placeholder);
    for (line, Declaration { part, value, is_placeholder }) in plain.into_iter().chain(placeholders)
    {
        let Part::Marked(marks) = *part else { continue };
        let whole = tuple.find(value);
        if *is_placeholder {
            if let Some(state) = whole {
                tuple.sketch.mark(state, marks.without(tuple.sketch.marks_given()));
            }
            continue;
        }
        let names = if whole.is_some() { vec![value.clone()] } else { values(value) };
        for (nth, name) in names
            .iter()
            .filter(|name| tuple.find(name).is_some() || !is_no_move(name))
            .cloned()
            .collect::<Vec<_>>()
            .into_iter()
            .enumerate()
        {
            // A remark may follow the names.
            if nth > 0 && name.starts_with('(') && tuple.find(&name).is_none() {
                break;
            }
            if tuple.find(&name).is_none() && !tuple.has_listed_states {
                reading.notices.once("no move", *line, || {
                    format!("no move leads to {} or from it", Excerpt::from(&*name))
                });
            }
            let state = tuple.state(&name, *line)?;
            tuple.sketch.mark(state, marks);
        }
    }
    Ok(())
}
