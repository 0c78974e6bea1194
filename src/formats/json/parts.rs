//! The five parts of an automaton, gathered from the keys of an object.

use super::keys::{self, REMARKS, Role, STATE_ID, STATE_NAME};
use super::moves::{Row, Rows};
use super::tree::{Node, Value, squashed};
use crate::budget::Budget;
use crate::formats::error::{LineError, ReadFault};
use crate::formats::tuple::declaration::Part;
use crate::syntax::vocabulary::{self, Choice, Marks};

pub(super) struct State {
    /// What moves call it.
    pub key: String,
    pub name: Option<String>,
    pub marks: Marks,
}

#[derive(Default)]
pub(super) struct Parts<'n> {
    pub states: Vec<State>,
    /// Whether `states` is meant to have them all.
    pub lists_all_states: bool,
    /// Whether a list of names is one state, as after the subset construction.
    pub sets_are_states: bool,
    pub letters: Vec<String>,
    pub empty_sign: Option<&'n str>,
    pub marked: Vec<(Marks, &'n Node)>,
    pub rows: Vec<Row>,
    pub left_out: Vec<&'n (String, Node)>,
    /// Moves that stand inside their source, by its key.
    inner_moves: Vec<(String, Node)>,
}

impl<'n> Parts<'n> {
    pub(super) fn of(machine: &'n Node, budget: &Budget) -> Result<Self, LineError> {
        keys::refuse_other_machines(machine)?;
        let has_moves = keys::has_role(machine, keys::MOVES);
        let is_flat = !has_moves && !keys::has_role(machine, keys::STATES);
        let mut parts = Self::default();
        let mut listings = Vec::new();
        let mut entries: Vec<_> = machine.entries().iter().rev().collect();
        while let Some(entry @ (key, value)) = entries.pop() {
            match keys::role(key, value) {
                _ if is_flat && value.is_object() && !REMARKS.contains(&&*squashed(key)) => {
                    parts.add_state(key, value, has_moves)?
                }
                Some(keys::STATES) => parts.add_states(value, has_moves, budget)?,
                Some(Role::Part(Part::Alphabet)) => parts.add_letters(value)?,
                Some(Role::Part(Part::Marked(marks))) => parts.marked.push((marks, value)),
                Some(Role::EmptySign) => parts.empty_sign = value.text(),
                Some(role) => listings.push((role, value)),
                None if REMARKS.contains(&&*squashed(key)) => {}
                None if keys::has_role(value, keys::START)
                    && !keys::has_role(value, keys::MOVES) =>
                {
                    entries.extend(value.entries());
                }
                None => parts.left_out.push(entry),
            }
        }
        if listings.is_empty() && parts.inner_moves.is_empty() && parts.states.len() != 1 {
            let expected = r#"the moves under "transitions", such as {"p": {"a": "q"}}"#;
            return Err(ReadFault::syntax(expected, "").at(machine.line));
        }
        let states: Vec<String> = parts.states.iter().map(|state| state.key.clone()).collect();
        let mut rows = Rows { states: &states, letters: &parts.letters, budget, found: Vec::new() };
        for (role, moves) in listings {
            if role == Role::EmptyMoves { rows.add_empty(moves)? } else { rows.add_all(moves)? }
        }
        for (from, moves) in &parts.inner_moves {
            rows.add_from(&moves.beside(from), moves)?;
        }
        parts.rows = rows.found;
        parts.sets_are_states |= parts.rows.iter().any(|row| row.cells[0].list().is_some());
        parts.lists_all_states &= parts.inner_moves.is_empty();
        Ok(parts)
    }

    fn add_letters(&mut self, alphabet: &Node) -> Result<(), LineError> {
        match &alphabet.value {
            Value::Text(text) if text.contains([',', ' ', '-']) => {
                for choice in vocabulary::choices(text) {
                    if let Choice::Letter(letter) = choice {
                        self.letters.push(letter.name());
                    }
                }
            }
            Value::Text(text) => self.letters.extend(text.chars().map(String::from)),
            Value::Null => {}
            _ => {
                for letter in alphabet.members() {
                    let name = letter.text().ok_or_else(|| letter.unexpected("a letter"))?;
                    self.letters.push(name.into());
                }
            }
        }
        Ok(())
    }

    fn add_states(
        &mut self,
        states: &Node,
        has_moves: bool,
        budget: &Budget,
    ) -> Result<(), LineError> {
        for (key, body) in states.entries() {
            self.add_state(key, body, has_moves)?;
        }
        // A number of states does not say what they are called.
        for (place, item) in states.list().unwrap_or_default().iter().enumerate() {
            budget.spend(32)?;
            self.sets_are_states |= item.list().is_some();
            match (item.get(STATE_ID), item.entries()) {
                (Some(id), _) => self.add_state(&state_key(id)?, item, has_moves)?,
                (None, [(key, body)])
                    if body.children().next().is_some()
                        && keys::role(key, body) != Some(keys::MOVES) =>
                {
                    self.add_state(key, body, has_moves)?;
                }
                _ if item.is_object() => self.add_state(&place.to_string(), item, has_moves)?,
                _ => self.states.push(State {
                    key: state_key(item)?,
                    name: None,
                    marks: Marks::NONE,
                }),
            }
        }
        self.lists_all_states = !self.states.is_empty();
        Ok(())
    }

    /// Unless the moves are listed elsewhere, a key of `body` with no other meaning is a letter.
    fn add_state(&mut self, key: &str, body: &Node, has_moves: bool) -> Result<(), LineError> {
        keys::refuse_other_machines(body)?;
        let mut marks = body.text().map_or(Marks::NONE, kind_marks);
        let mut loose = Vec::new();
        let mut has_moves = has_moves;
        for entry @ (field, value) in body.entries() {
            let is_word = field.chars().count() > 1;
            let is_set = match &value.value {
                Value::Truth(truth) => Some(*truth),
                Value::Text(text) if is_word => vocabulary::flag(text),
                _ => None,
            };
            let name = squashed(field);
            if let Some((flag, is_set)) = keys::flag_named(field).zip(is_set) {
                marks |= if is_set { flag } else { Marks::NONE };
            } else if ["type", "kind", "group", "role"].contains(&&*name) {
                marks = value
                    .members()
                    .iter()
                    .filter_map(Node::text)
                    .map(kind_marks)
                    .fold(marks, |all, one| all | one);
            } else if is_word
                && value.text().is_none()
                && keys::role(field, value) == Some(keys::MOVES)
            {
                self.inner_moves.push((key.into(), value.clone()));
                has_moves = true;
            } else if !STATE_ID.contains(&&*name)
                && !REMARKS.contains(&&*name)
                && !matches!(value.value, Value::Truth(_))
            {
                loose.push(entry.clone());
            }
        }
        if body.list().is_some() && !has_moves {
            self.inner_moves.push((key.into(), body.clone()));
        } else if !has_moves && !loose.is_empty() {
            self.inner_moves
                .push((key.into(), Node { line: body.line, value: Value::Object(loose) }));
        } else if let Some((_, targets)) =
            loose.iter().find(|(field, _)| vocabulary::is_empty_word(field))
        {
            let moves = Value::Object(vec![(String::new(), targets.clone())]);
            self.inner_moves.push((key.into(), Node { line: targets.line, value: moves }));
        }
        let name = body.get(STATE_NAME).and_then(Node::text).filter(|name| !name.is_empty());
        self.states.push(State { key: key.into(), name: name.map(String::from), marks });
        Ok(())
    }
}

/// The marks of `"start"`, `"accepting"` or `"IF"`.
fn kind_marks(kind: &str) -> Marks {
    match kind {
        "I" | "S" => Marks::START,
        "F" => Marks::FINAL,
        "IF" | "FI" | "SF" | "both" => Marks::START | Marks::FINAL,
        _ => vocabulary::marks_in_words(kind).unwrap_or_default(),
    }
}

/// A name, the id of an object, or a list of names as a set.
pub(super) fn state_key(state: &Node) -> Result<String, LineError> {
    let state = state.get(STATE_ID).unwrap_or(state);
    let names = state.members().iter().map(Node::text).collect::<Option<Vec<_>>>();
    let mut names = names.ok_or_else(|| state.unexpected("a state's name"))?;
    names.sort_unstable();
    Ok(if let [only] = names[..] { only.into() } else { format!("{{{}}}", names.join(",")) })
}
