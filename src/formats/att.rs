//! AT&T text, as foma, HFST and OpenFst write it: `source target label [label] [weight]` for a
//! move and `state [weight]` for a final state. The first line's state is the start.

use std::borrow::Cow;
use std::fmt::Write;

use super::error::{Excerpt, LineError, ReadFault, WriteError};
use super::listing::{Listing, StateKey};
use super::notices::Notices;
use super::writing;
use crate::automata::{Automaton, DraftLetter, StateId};
use crate::budget::Budget;

const EMPTY_LABELS: [&str; 4] = ["@0@", "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"];
/// foma's labels for every letter that the file does not name.
const WILDCARDS: [&str; 2] = ["@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"];
/// HFST's spellings of the characters that separate fields.
const ESCAPES: [(&str, &str); 2] = [("@_SPACE_@", " "), ("@_TAB_@", "\t")];

fn is_number(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether these lines are moves and final states, with at least one move.
pub(crate) fn recognizes(head: &str) -> bool {
    let lines = head.lines().map(fields).filter(|fields| !fields.is_empty());
    let fits = |fields: Vec<&str>| match fields[..] {
        [state] => is_number(state),
        [state, second] => is_number(state) && weight(second).is_some(),
        _ => fields.len() <= 5 && is_number(fields[0]) && is_number(fields[1]),
    };
    lines.clone().take(20).all(fits) && lines.clone().any(|f| f.len() > 2 && fits(f))
}

/// At most six fields. Where tabs separate them, a label may hold spaces or be one.
fn fields(line: &str) -> Vec<&str> {
    let mut tabbed = line.trim_start().split('\t').filter(|field| !field.is_empty());
    let states = [tabbed.next(), tabbed.next()].map(|field| field.unwrap_or_default().trim());
    if !states.into_iter().all(is_number) {
        return line.split_whitespace().take(6).collect();
    }
    let labels = tabbed.take(4).enumerate().filter_map(|(at, field)| match field.trim_ascii() {
        "" => (at < 2).then_some(" "),
        trimmed => Some(trimmed),
    });
    states.into_iter().chain(labels).collect()
}

fn weight(field: &str) -> Option<f64> {
    field.parse().ok().filter(|weight: &f64| !weight.is_nan())
}

fn unescaped(label: &str) -> Cow<'_, str> {
    if !label.contains("@_") {
        return label.into();
    }
    ESCAPES.iter().fold(label.to_owned(), |text, (name, meant)| text.replace(name, meant)).into()
}

pub(crate) fn read(
    text: &str,
    notices: &mut Notices,
    budget: &Budget,
) -> Result<Automaton, LineError> {
    let mut reader = Reader {
        listing: Listing::new(text.len(), Some("")),
        has_start: false,
        is_acceptor: false,
        doubtful: None,
    };
    let mut at = 0;
    let mut number = 0;
    while at < text.len() {
        number += 1;
        budget.spend(4)?;
        if let Some(next) = reader.plain_line(text, at) {
            at = next;
            continue;
        }
        let line = text[at..].lines().next().unwrap_or_default();
        at += line.len() + 1;
        if line.trim() == "--" {
            notices.only_first_automaton(number);
            break;
        }
        reader.any_line(line, number, notices).map_err(|cause| cause.at(number))?;
    }
    if let Some(transducer) = reader.doubtful.filter(|_| !reader.is_acceptor) {
        return Err(transducer);
    }
    if !reader.has_start {
        notices.add(None, "it lists no state, so it is the empty language");
        let start = reader.listing.numbered(0);
        reader.listing.add_start(start);
    }
    Ok(reader.listing.finish(budget)?)
}

struct Reader {
    listing: Listing,
    has_start: bool,
    /// Whether some move has a single label beyond doubt.
    is_acceptor: bool,
    /// The refusal for the first move like `0 1 a 2`, whose last field is an output or a weight.
    doubtful: Option<LineError>,
}

/// The number of up to nine digits at `at`, and where it ends.
#[inline]
fn number_at(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    let mut number = 0u32;
    let mut end = at;
    while let Some(digit @ 0..=9) = bytes.get(end).map(|byte| byte.wrapping_sub(b'0')) {
        number = number.wrapping_mul(10).wrapping_add(digit.into());
        end += 1;
    }
    (1..=9).contains(&(end - at)).then_some((number, end))
}

impl Reader {
    /// Takes the line at `at` and gives the start of the next, if it is written as programs write
    /// nearly all lines: one separator between fields, no weight, and no special label.
    #[inline]
    fn plain_line(&mut self, text: &str, at: usize) -> Option<usize> {
        let bytes = text.as_bytes();
        let (from, at) = number_at(bytes, at).filter(|_| self.has_start)?;
        let separator = *bytes.get(at)?;
        if separator == b'\n' {
            let state = self.listing.numbered(from);
            self.listing.add_final(state);
            return Some(at + 1);
        }
        let (to, at) = number_at(bytes, at + 1)?;
        if !matches!(separator, b'\t' | b' ') || *bytes.get(at)? != separator {
            return None;
        }
        let rest = &bytes[at + 1..];
        let length = rest.iter().position(|&byte| byte <= b' ').filter(|&length| length > 0)?;
        let (label, after) = rest.split_at(length);
        let is_single = after[0] == b'\n';
        let is_doubled = after[0] == separator
            && after.get(length + 1) == Some(&b'\n')
            && label.iter().eq(&after[1..=length]);
        let name = text.get(at + 1..at + 1 + length)?;
        let label = match label {
            _ if !is_single && !is_doubled => return None,
            [_] => self.listing.letter(name),
            _ => self.label(name).ok()?,
        };
        let from = self.listing.numbered(from);
        let to = self.listing.numbered(to);
        self.listing.add_move(from, label, to);
        self.is_acceptor |= is_single;
        Some(at + 1 + (length + 1) * if is_single { 1 } else { 2 })
    }

    fn any_line(
        &mut self,
        line: &str,
        number: usize,
        notices: &mut Notices,
    ) -> Result<(), ReadFault> {
        let transducer = |input: &str, output: &str| {
            let [input, output] = [input, output].map(Excerpt::from);
            ReadFault::OtherMachine(format!(
                "a transducer (a move reads {input} and writes {output})"
            ))
        };
        let same = |a, b| a == b || (EMPTY_LABELS.contains(&a) && EMPTY_LABELS.contains(&b));
        let (from, step, cost) = match fields(line)[..] {
            [] => return Ok(()),
            [state] => (state, None, None),
            [state, cost] => (state, None, Some(cost)),
            [from, to, label] => {
                self.is_acceptor = true;
                (from, Some((to, label)), None)
            }
            [from, to, input, output] if same(input, output) => (from, Some((to, input)), None),
            [from, to, label, cost] if weight(cost).is_some() => {
                if is_number(cost) {
                    self.doubtful.get_or_insert_with(|| transducer(label, cost).at(number));
                } else {
                    self.is_acceptor = true;
                }
                (from, Some((to, label)), Some(cost))
            }
            [from, to, input, output, cost] if same(input, output) => {
                (from, Some((to, input)), Some(cost))
            }
            [from, to, input, output] | [from, to, input, output, _]
                if is_number(from) && is_number(to) =>
            {
                return Err(transducer(input, output));
            }
            _ => return Err(ReadFault::syntax("`source target label` or a final state", line)),
        };
        let from = self.state(from)?;
        if !std::mem::replace(&mut self.has_start, true) {
            self.listing.add_start(from);
        }
        let cost = cost.map_or(Ok(0.0), |c| weight(c).ok_or(ReadFault::syntax("a weight", c)))?;
        // An infinite weight is how a weighted automaton says "not there".
        let is_there = cost != f64::INFINITY;
        if is_there && cost != 0.0 {
            notices.once("weight", number, || "the weights were left out".into());
        }
        match step {
            Some((to, label)) => {
                let to = self.state(to)?;
                let label = self.label(label)?;
                if is_there {
                    self.listing.add_move(from, label, to);
                }
            }
            None if is_there => self.listing.add_final(from),
            None => {}
        }
        Ok(())
    }

    fn state(&mut self, field: &str) -> Result<StateKey, ReadFault> {
        if !is_number(field) {
            return Err(ReadFault::syntax("a state's number", field));
        }
        let zeros = field[..field.len() - 1].bytes().take_while(|&digit| digit == b'0').count();
        Ok(self.listing.state(&field[zeros..]))
    }

    fn label(&mut self, field: &str) -> Result<DraftLetter, ReadFault> {
        if WILDCARDS.contains(&field) {
            Err(ReadFault::Unsupported(format!("the label {field}, which stands for any letter,")))
        } else if EMPTY_LABELS.contains(&field) {
            Ok(DraftLetter::EMPTY)
        } else {
            Ok(self.listing.letter(&unescaped(field)))
        }
    }
}

/// Four columns between tabs, with start state 0, which is what foma needs.
pub(crate) fn write(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let labels = writing::spellings(automaton, "AT&T text", |name| {
        let label = ESCAPES.iter().fold(name.to_owned(), |t, (name, meant)| t.replace(meant, name));
        if EMPTY_LABELS.contains(&name) || WILDCARDS.contains(&name) || unescaped(&label) != name {
            return Err("there it has a meaning of its own");
        }
        Ok(label)
    })?;
    let starts = automaton.starts();
    // With no start state or several, a new state 0 leads to them.
    let start = if let [only] = starts[..] { only } else { StateId::NONE };
    let number = |q: StateId| if q == start { 0 } else { q.index() + usize::from(q < start) };

    let mut text = String::new();
    let add_move = |text: &mut String, from: usize, to: usize, label: &str| {
        let _ = writeln!(text, "{from}\t{to}\t{label}\t{label}");
        writing::account(text, budget)
    };
    let mut unused = writing::unused_letters(automaton, budget)?;
    if start.some().is_none() {
        for &state in &starts {
            add_move(&mut text, 0, number(state), EMPTY_LABELS[0])?;
        }
    }
    // The first line must name the start. If it has no move, its final line does that, or else
    // loops, which leave the language empty.
    let is_idle = text.is_empty() && starts.iter().all(|&q| automaton.moves(q).next().is_none());
    let idle_final = start.some().filter(|&q| is_idle && automaton.is_accepting(q));
    if idle_final.is_some() {
        text.push_str("0\n");
    } else if is_idle {
        unused.clear();
        labels.iter().try_for_each(|label| add_move(&mut text, 0, 0, label))?;
        if labels.is_empty() {
            add_move(&mut text, 0, 0, EMPTY_LABELS[0])?;
        }
    }
    for from in start.some().into_iter().chain(automaton.states().filter(|&q| q != start)) {
        for (label, to) in automaton.moves(from) {
            let label = label.map_or(EMPTY_LABELS[0], |letter| &labels[letter]);
            add_move(&mut text, number(from), number(to), label)?;
        }
    }
    // The alphabet is the letters on the moves, so the others loop on a state that nothing reaches.
    let spare = automaton.len() + usize::from(start.some().is_none());
    for letter in unused {
        add_move(&mut text, spare, spare, &labels[letter])?;
    }
    for state in automaton.finals().filter(|&q| Some(q) != idle_final) {
        let _ = writeln!(text, "{}", number(state));
        writing::account(&text, budget)?;
    }
    Ok(text)
}
