//! The NFAs of the Mata library: `@NFA-explicit` or the older plain `@NFA`, `%Key values`
//! lines, and moves written `source letter target`. `bits` has those with formulas for letters.

mod bits;
mod marked;

use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::error::{Excerpt, LineError, ReadFault, WriteError};
use super::listing::Listing;
use super::notices::Notices;
use super::tokens::{self, Lines, Token};
use super::{detect, writing};
use crate::automata::{Automaton, DraftLetter};
use crate::budget::Budget;

const HEADER: &str = "`@NFA-explicit`";

/// FAdo's files start with `@NFA` too, but have no keys.
pub(super) fn recognizes(head: &str) -> bool {
    let is_key = |line: &str| {
        ["%Initial", "%Final", "%States", "%Alphabet"].iter().any(|key| line.starts_with(key))
    };
    detect::starts_with(head, &["@NFA-", "@DFA-", "@AFA-", "@NFT-"])
        || (detect::starts_with(head, &["@NFA", "@DFA"]) && detect::code_lines(head).any(is_key))
}

pub(crate) fn read(
    text: &str,
    notices: &mut Notices,
    budget: &Budget,
) -> Result<Automaton, LineError> {
    let mut lines = Lines::new(text);
    let (number, header) = lines.next(budget)?.ok_or(ReadFault::syntax(HEADER, ""))?;
    if let [kind] = header
        && ["@NFA-bits", "@DFA-bits"].contains(&kind.bare())
    {
        return bits::read(text, lines, notices, budget);
    }
    check_header(header).map_err(|cause| cause.at(number))?;

    let mut listing = Listing::new(text.len(), None);
    let mut empty_labels = FxHashSet::default();
    if !header[0].bare().contains('-') {
        // The plain dialect's empty move.
        empty_labels.insert(String::from("()"));
    }
    // Added last, since `%Epsilon` may take some back.
    let mut declared_letters = Vec::new();
    let mut marked = marked::Marked::default();
    let mut has_moves = false;
    loop {
        let prefix = listing.plain_prefix();
        while empty_labels.is_empty()
            && let Some((from, letter, to)) = lines.next_move(prefix.as_deref())
        {
            budget.spend(8)?;
            let label = listing.letter(letter);
            let from = listing.state_named(from);
            let to = listing.state_named(to);
            listing.add_move(from, label, to);
            has_moves = true;
        }
        let Some((number, line)) = lines.next(budget)? else { break };
        match (line[0].bare(), &line[1..]) {
            (key @ ("%Initial" | "%Final"), values) => {
                marked.add(key, values).map_err(|cause| cause.at(number))?;
                // States are numbered as they first appear.
                for name in marked.last_names() {
                    listing.state(name);
                }
            }
            ("%States-enum" | "%States", values) => {
                for name in values {
                    budget.spend(4)?;
                    listing.state(&name.text);
                }
            }
            ("%Alphabet-enum" | "%Alphabet", values) => {
                declared_letters.extend(values.iter().map(|name| name.text.clone()));
            }
            ("%Epsilon", _) if has_moves => {
                return Err(
                    ReadFault::Unsupported("%Epsilon after the first move".into()).at(number)
                );
            }
            ("%Epsilon", values) => {
                let names = values.iter().filter(|token| token.bare() != "|");
                empty_labels.extend(names.map(|token| token.text.to_string()));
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
    if marked.has_empty_start() {
        notices.add(None, "%Initial names no state, so it is the empty language");
        let start = listing.new_start();
        listing.add_start(start);
    }
    marked.apply(&mut listing, budget)?;
    let automaton = listing.finish(budget)?;
    notices.tell_of_letter_named_empty(&automaton, "a label listed under `%Epsilon`");
    Ok(automaton)
}

fn check_header(line: &[Token]) -> Result<(), ReadFault> {
    let kind = line[0].bare();
    match kind.split_once('-') {
        Some(("@NFA" | "@DFA", "explicit")) if line.len() == 1 => Ok(()),
        None if matches!(kind, "@NFA" | "@DFA") && line.len() == 1 => Ok(()),
        Some(("@NFT", _)) => {
            Err(ReadFault::OtherMachine(format!("a transducer ({})", Excerpt::from(kind))))
        }
        Some(_) if kind.starts_with('@') && line.len() == 1 => Err(ReadFault::Unsupported(
            format!("{}, unlike @NFA-explicit and @NFA-bits,", Excerpt::from(kind)),
        )),
        _ => Err(tokens::unexpected(HEADER, line)),
    }
}

/// With no empty moves, since Mata ignores `%Epsilon`, and no quotes, which its Python binding loses.
pub(crate) fn write(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    if let Some(letters) = bits::formulas(automaton.alphabet(), budget)? {
        return write_moves(automaton, Section::Bits, &letters, budget);
    }
    let letters = writing::spellings(automaton, "a Mata file", |name| {
        let is_syntax = |c: char| c.is_whitespace() || "\"#%@\\()&|!".contains(c);
        if name.contains(is_syntax) {
            Err("there it has a meaning of its own")
        } else {
            Ok(name.into())
        }
    })?;
    write_moves(automaton, Section::Explicit, &letters, budget)
}

/// How the letters of a written file are given: by name, or as formulas over bits.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    Explicit,
    Bits,
}

fn write_moves(
    automaton: &Automaton,
    section: Section,
    letters: &[String],
    budget: &Budget,
) -> Result<String, WriteError> {
    let automaton = writing::with_a_start(automaton, budget)?;
    let automaton = &writing::without_empty_moves(&automaton, budget)?;
    let names = bare_names(writing::names(automaton, budget)?, letters);

    // Unless they are enumerated, Mata takes what starts with q for a state, and with n for a node.
    let mut text = String::from(match section {
        Section::Explicit => "@NFA-explicit\n",
        Section::Bits => "@NFA-bits\n",
    });
    if !names.iter().all(|name| name.starts_with('q')) {
        let _ = writeln!(text, "%States-enum{}", writing::spaced(&names));
    }
    let is_marked = letters.iter().any(|letter| letter.starts_with(['q', 'n']));
    if section == Section::Explicit
        && (is_marked || !writing::unused_letters(automaton, budget)?.is_empty())
    {
        let _ = writeln!(text, "%Alphabet-enum{}", writing::spaced(letters));
    } else if section == Section::Explicit {
        // Over bits, this line would make Mata number the bits in the order that it meets them.
        text.push_str("%Alphabet-auto\n");
    }
    let starts = writing::spaced(automaton.starts().into_iter().map(|state| &names[state]));
    let finals = writing::spaced(automaton.finals().map(|state| &names[state]));
    let _ = writeln!(text, "%Initial{starts}\n%Final{finals}");
    for step in automaton.all_moves() {
        let label = step.label.map_or("", |letter| &letters[letter]);
        let _ = writeln!(text, "{} {label} {}", names[step.from], names[step.to]);
        writing::account(&text, budget)?;
    }
    Ok(text)
}

/// The names, if each is a plain word and no letter's name; else q0, q1 and so on.
fn bare_names(mut names: Vec<String>, letters: &[String]) -> Vec<String> {
    let letters: FxHashSet<&String> = letters.iter().collect();
    if names.iter().all(|name| name.parse::<u32>().is_ok()) {
        for name in &mut names {
            name.insert(0, 'q');
        }
    }
    let is_bare = |name: &String| {
        name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && !letters.contains(name)
    };
    let mut stem = String::from("q");
    while !names.iter().all(is_bare) {
        names = (0..names.len()).map(|number| format!("{stem}{number}")).collect();
        stem.push('_');
    }
    names
}
