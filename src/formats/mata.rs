//! The explicit NFAs of the Mata library: `@NFA-explicit`, `%Key values` lines, and moves written
//! `source letter target`.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::error::{Excerpt, LineError, ReadFault, WriteError};
use super::listing::Listing;
use super::notices::Notices;
use super::tokens::{self, Lines, Token};
use super::writing;
use crate::automata::{Automaton, DraftLetter};
use crate::budget::Budget;

const HEADER: &str = "`@NFA-explicit`";

pub(super) fn recognizes(head: &str) -> bool {
    super::detect::starts_with(head, &["@NFA-", "@DFA-", "@AFA-", "@NFT-"])
}

pub(crate) fn read(
    text: &str,
    notices: &mut Notices,
    budget: &Budget,
) -> Result<Automaton, LineError> {
    let mut lines = Lines::new(text);
    let (number, header) = lines.next(budget)?.ok_or(ReadFault::syntax(HEADER, ""))?;
    check_header(header).map_err(|cause| cause.at(number))?;

    let mut listing = Listing::new(text.len(), None);
    let mut empty_labels = FxHashSet::default();
    // Added last, since `%Epsilon` may take some back.
    let mut declared_letters = Vec::new();
    let mut starts = None;
    let mut has_moves = false;
    while let Some((number, line)) = lines.next(budget)? {
        match (line[0].bare(), &line[1..]) {
            (key @ ("%Initial" | "%Final"), values) => {
                for name in members(values) {
                    budget.spend(4)?;
                    let state = listing.state(name.map_err(|cause| cause.at(number))?);
                    if key == "%Final" {
                        listing.add_final(state)
                    } else {
                        listing.add_start(state)
                    }
                }
                if key == "%Initial" {
                    *starts.get_or_insert(0) += members(values).count();
                }
            }
            ("%States-enum", values) => {
                for name in values {
                    budget.spend(4)?;
                    listing.state(&name.text);
                }
            }
            ("%Alphabet-enum", values) => {
                declared_letters.extend(values.iter().map(|name| name.text.clone()));
            }
            ("%Epsilon", _) if has_moves => {
                return Err(
                    ReadFault::Unsupported("%Epsilon after the first move".into()).at(number)
                );
            }
            ("%Epsilon", values) => {
                for name in members(values) {
                    empty_labels.insert(name.map_err(|cause| cause.at(number))?.to_owned());
                }
            }
            (key, _) if key.starts_with('%') => {}
            (key, _) if key.starts_with('@') => {
                notices.only_first_automaton(number);
                break;
            }
            (_, [letter, to]) if !letter.text.is_empty() => {
                let is_empty = !empty_labels.is_empty() && empty_labels.contains(&*letter.text);
                let label =
                    if is_empty { DraftLetter::EMPTY } else { listing.letter(&letter.text) };
                let from = listing.state(&line[0].text);
                let to = listing.state(&to.text);
                listing.add_move(from, label, to);
                has_moves = true;
            }
            _ => return Err(tokens::unexpected("`source letter target`", line).at(number)),
        }
    }
    for name in declared_letters.iter().filter(|n| !n.is_empty() && !empty_labels.contains(&***n)) {
        budget.spend(4)?;
        listing.letter(name);
    }
    if starts == Some(0) {
        notices.add(None, "%Initial names no state, so it is the empty language");
        let start = listing.new_start();
        listing.add_start(start);
    }
    Ok(listing.finish(budget)?)
}

fn check_header(line: &[Token]) -> Result<(), ReadFault> {
    let kind = line[0].bare();
    match kind.split_once('-') {
        Some(("@NFA" | "@DFA", "explicit")) if line.len() == 1 => Ok(()),
        Some(("@NFT", _)) => {
            Err(ReadFault::OtherMachine(format!("a transducer ({})", Excerpt::from(kind))))
        }
        Some(_) if kind.starts_with('@') && line.len() == 1 => {
            Err(ReadFault::Unsupported(format!("{}, unlike @NFA-explicit,", Excerpt::from(kind))))
        }
        _ => Err(tokens::unexpected(HEADER, line)),
    }
}

/// The names in a list, which may be written as a disjunction.
fn members<'a>(values: &'a [Token]) -> impl Iterator<Item = Result<&'a str, ReadFault>> {
    values.iter().filter(|token| token.bare() != "|").map(|token| {
        let bare = token.bare();
        let is_formula = bare.starts_with(['!', '(', '\\']) || bare.contains(['&', '|']);
        if is_formula {
            return Err(ReadFault::Unsupported("a formula in place of a list of names".into()));
        }
        Ok(&*token.text)
    })
}

pub(crate) fn write(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let letters = writing::spellings(automaton, "a Mata file", |name| Ok(tokens::written(name)))?;
    let automaton = &writing::with_a_start(automaton, budget)?;
    let mut names = writing::names(automaton, budget)?;
    // Mata expects each state's name to start with q, unless the states are enumerated.
    let marker = if names.iter().all(|name| name.parse::<u32>().is_ok()) { "q" } else { "" };
    for name in names.iter_mut() {
        *name = tokens::written(&format!("{marker}{name}"));
    }
    let mut empty = String::from("eps");
    while letters.contains(&empty) {
        budget.spend(letters.len())?;
        empty.push('0');
    }

    let mut text = String::from("@NFA-explicit\n");
    if !names.iter().all(|name| name.starts_with('q')) {
        let _ = writeln!(text, "%States-enum{}", writing::spaced(&names));
    }
    if writing::unused_letters(automaton, budget)?.is_empty() {
        text.push_str("%Alphabet-auto\n");
    } else {
        let labels = letters.iter().chain(automaton.has_empty_moves().then_some(&empty));
        let _ = writeln!(text, "%Alphabet-enum{}", writing::spaced(labels));
    }
    if automaton.has_empty_moves() {
        let _ = writeln!(text, "%Epsilon {empty}");
    }
    let starts = writing::spaced(automaton.starts().into_iter().map(|state| &names[state]));
    let finals = writing::spaced(automaton.finals().map(|state| &names[state]));
    let _ = writeln!(text, "%Initial{starts}\n%Final{finals}");
    for step in automaton.all_moves() {
        let label = step.label.map_or(&empty, |letter| &letters[letter]);
        let _ = writeln!(text, "{} {label} {}", names[step.from], names[step.to]);
        writing::account(&text, budget)?;
    }
    Ok(text)
}
