//! What is said of an open description. Nothing here claims that it is regular, or that it is not.

use super::describe;
use super::prose;
use crate::algorithms::described::account::{Account, Finding};
use crate::automata::description::{Assigned, Description, Obstacle, Sort, Unmatched, Variable};
use crate::budget::Budget;
use crate::language::open::OpenLanguage;
use crate::text::printable::clip;

const SAMPLE_WORDS: usize = 6;
const SAMPLE_WORK: u64 = 200_000;

/// Its alphabet, and its first words if they come cheaply.
pub(crate) fn line(language: &OpenLanguage) -> String {
    let allowance = Budget::default().limited_to(SAMPLE_WORK);
    let found = language.search(SAMPLE_WORDS, usize::MAX, &allowance);
    let mut shown: Vec<String> =
        found.iter().flat_map(|found| &found.words).map(describe::member).collect();
    let lead = format!("open description, over {}", language.alphabet());
    if let Err(Unmatched::Failed(cause)) = found {
        return format!("{lead}; its words cannot be listed: {cause}");
    } else if shown.is_empty() {
        return lead;
    }
    shown.push("…".into());
    format!("{lead}: {{{}}}", shown.join(", "))
}

/// What follows "It is open, since".
pub(crate) fn cause(obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::WrittenTwice(name) => format!("{name} is written twice in the word"),
        Obstacle::NonlinearExponent => "an exponent is a power".into(),
        Obstacle::ComparesWords(text) => {
            format!("{} compares two words that may be of any length", cited(text))
        }
        Obstacle::Unbounded(text) => format!("{} needs a count that has no bound", cited(text)),
        Obstacle::Computed(text) => format!("{} can only be worked out word by word", cited(text)),
        Obstacle::ManyLetters(text) => {
            format!("{} compares letters, and there are too many", cited(text))
        }
        Obstacle::OpenOperand(Some(title)) => format!("{} is open", cited(title)),
        Obstacle::OpenOperand(None) => "it is built on an open description".into(),
        Obstacle::TooLarge => "the search for its automaton did not come to an end".into(),
    }
}

/// What follows `"01" is in it`, as in `, with x = "0" and y = "1", because "001" is in L`.
pub(crate) fn grounds(description: &Description, account: &Account) -> String {
    /// More findings than this would not be read.
    const SHOWN: usize = 4;
    let name = |variable: &Variable| description.variables[variable.0].0.to_string();
    let value = |(variable, value): &(Variable, Assigned)| match (
        value,
        description.variables[variable.0].1,
    ) {
        (Assigned::Word(word), Sort::Word) => {
            format!("{} = {}", name(variable), prose::word(&word.iter().cloned().collect()))
        }
        (Assigned::Word(word), _) => format!("{} = {}", name(variable), word.len()),
        (Assigned::Number(number), _) => format!("{} = {number}", name(variable)),
    };
    let finding = |finding: &Finding| match finding {
        Finding::Membership(word, holds, title) => format!(
            "{} is {} {}",
            prose::word(word),
            prose::either(*holds, "in", "not in"),
            clip(title, 40)
        ),
        Finding::Truth(text, holds) => format!("{} is {holds}", cited(text)),
        Finding::NoValues(variables, text) => format!(
            "no choice of {} makes {} true",
            prose::and(variables.iter().map(name)),
            cited(text)
        ),
        Finding::NoCut { has_shape: false } => {
            format!("it does not have the form {}", description.shape_text)
        }
        Finding::NoCut { has_shape: true } => {
            format!("no way to write it as {} meets the condition", description.shape_text)
        }
    };
    let lead = |words: &str, items: Vec<String>| {
        if items.is_empty() { String::new() } else { format!(", {words} {}", prose::and(items)) }
    };
    let mut findings: Vec<String> = account.findings.iter().map(finding).collect();
    findings.dedup();
    findings.truncate(SHOWN);
    let values: Vec<String> = account.values.iter().map(value).collect();
    match (account.is_member, &values[..], &findings[..]) {
        (false, [_, ..], [_, ..]) => {
            format!(", because for {}, {}", prose::and(values), prose::and(findings))
        }
        _ => lead("with", values) + &lead("because", findings),
    }
}

fn cited(text: &str) -> String {
    format!("‘{}’", clip(&text.split_whitespace().collect::<Vec<_>>().join(" "), 80))
}
