//! FAdo's text: `@DFA finals [$ letters]` or `@NFA finals [* starts] [$ letters]`, then lines of
//! `source letter target` or of a lone state. With no `*`, the first such line's state is the start.

use std::fmt::Write;

use super::error::{Excerpt, LineError, ReadFault, WriteError};
use super::listing::Listing;
use super::notices::Notices;
use super::tokens::{self, Lines, Token};
use super::writing;
use crate::automata::{Automaton, DraftLetter};
use crate::budget::Budget;

const HEADER: &str = "`@DFA` or `@NFA` and the final states";
const EMPTY_LABEL: &str = "@epsilon";

pub(super) fn recognizes(head: &str) -> bool {
    let keyword = super::detect::code_lines(head).flat_map(str::split_whitespace).next();
    keyword.is_some_and(|word| ["@DFA", "@NFA", "@TDFA", "@GFA", "@Transducer"].contains(&word))
}

pub(crate) fn read(
    text: &str,
    notices: &mut Notices,
    budget: &Budget,
) -> Result<Automaton, LineError> {
    let mut lines = Lines::new(text);
    let mut listing = Listing::new(text.len(), None);
    let (number, header) = lines.next(budget)?.ok_or(ReadFault::syntax(HEADER, ""))?;
    let mut has_start = read_header(header, &mut listing, budget).map_err(|c| c.at(number))?;
    while let Some((number, line)) = lines.next(budget)? {
        if line[0].bare().starts_with('@') {
            notices.only_first_automaton(number);
            break;
        }
        let from = listing.state(&line[0].text);
        if !std::mem::replace(&mut has_start, true) {
            listing.add_start(from);
        }
        match &line[1..] {
            [] => {}
            [letter, to] if !letter.text.is_empty() => {
                let label = label(letter, &mut listing);
                let to = listing.state(&to.text);
                listing.add_move(from, label, to);
            }
            _ => return Err(tokens::unexpected("`source letter target`", line).at(number)),
        }
    }
    Ok(listing.finish(budget)?)
}

fn label(token: &Token, listing: &mut Listing) -> DraftLetter {
    let is_empty = token.bare() == EMPTY_LABEL || token.text.is_empty();
    if is_empty { DraftLetter::EMPTY } else { listing.letter(&token.text) }
}

/// Whether the header names a start state.
fn read_header(line: &[Token], listing: &mut Listing, budget: &Budget) -> Result<bool, ReadFault> {
    enum Part {
        Finals,
        Starts,
        Letters,
    }
    match line[0].bare() {
        "@DFA" | "@NFA" => {}
        "@Transducer" => return Err(ReadFault::OtherMachine("a transducer (@Transducer)".into())),
        kind if kind.starts_with('@') => {
            return Err(ReadFault::Unsupported(format!(
                "{}, unlike @DFA and @NFA,",
                Excerpt::from(kind)
            )));
        }
        _ => return Err(tokens::unexpected(HEADER, line)),
    }
    let mut part = Part::Finals;
    let mut has_start = false;
    for token in &line[1..] {
        budget.spend(4)?;
        match (token.bare(), &part) {
            ("*", Part::Finals) => part = Part::Starts,
            ("$", Part::Finals | Part::Starts) => part = Part::Letters,
            (_, Part::Finals) => {
                let state = listing.state(&token.text);
                listing.add_final(state);
            }
            (_, Part::Starts) => {
                let state = listing.state(&token.text);
                listing.add_start(state);
                has_start = true;
            }
            (_, Part::Letters) => {
                label(token, listing);
            }
        }
    }
    Ok(has_start)
}

pub(crate) fn write(automaton: &Automaton, budget: &Budget) -> Result<String, WriteError> {
    let letters = writing::spellings(automaton, "a FAdo file", |name| Ok(tokens::written(name)))?;
    let automaton = &writing::with_a_start(automaton, budget)?;
    let mut names = writing::names(automaton, budget)?;
    for name in names.iter_mut() {
        *name = tokens::written(name);
    }
    let starts = automaton.starts();

    let finals = writing::spaced(automaton.finals().map(|state| &names[state]));
    let mut text = match automaton {
        Automaton::Dfa(_) => format!("@DFA{finals}"),
        Automaton::Nfa(_) => {
            format!("@NFA{finals} *{}", writing::spaced(starts.iter().map(|&state| &names[state])))
        }
    };
    if !writing::unused_letters(automaton, budget)?.is_empty() {
        let _ = write!(text, " ${}", writing::spaced(&letters));
    }
    text.push('\n');
    for from in starts[..1].iter().copied().chain(automaton.states().filter(|&q| q != starts[0])) {
        if automaton.moves(from).next().is_none() {
            let _ = writeln!(text, "{}", names[from]);
            writing::account(&text, budget)?;
        }
        for (label, to) in automaton.moves(from) {
            let label = label.map_or(EMPTY_LABEL, |letter| &letters[letter]);
            let _ = writeln!(text, "{} {label} {}", names[from], names[to]);
            writing::account(&text, budget)?;
        }
    }
    Ok(text)
}
