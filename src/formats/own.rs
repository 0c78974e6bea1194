//! nerode's own files: scripts and sessions. Neither is a language, but both must be told from one.

use super::detect::code_lines;
use super::{WriteError, Writing};
use crate::language::Form;
use crate::syntax::{table, write};

pub(super) fn recognizes_session(head: &str) -> bool {
    is_session(&code_lines(head).take(3).collect::<String>())
}

pub(super) fn recognizes_script(head: &str) -> bool {
    code_lines(head).take(10).any(is_statement)
}

/// The name at the start of `text`, and what follows it and any spaces.
fn split_name(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    (&text[..text.len() - rest.len()], rest.trim_start())
}

/// RON opens with `(field:` or `Name(field:`.
fn is_session(start: &str) -> bool {
    let fields = split_name(start).1.strip_prefix('(').map(|rest| split_name(rest.trim_start()));
    fields.is_some_and(|(field, rest)| field.len() > 1 && rest.starts_with(':'))
}

/// A definition, or a call on a literal. No dictionary has such a line.
fn is_statement(line: &str) -> bool {
    let line =
        ["assert ", "show ", "trace "].iter().find_map(|k| line.strip_prefix(k)).unwrap_or(line);
    let (name, rest) = split_name(line);
    let Some(value) = rest.strip_prefix('=') else {
        return !name.is_empty()
            && ["(/", "(load(", "({"].iter().any(|call| rest.starts_with(call));
    };
    let (word, rest) = split_name(value.trim_start());
    !name.is_empty() && (word == "table" || (rest.len() > 1 && rest.starts_with(['/', '{', '('])))
}

/// The statements that define the language.
pub(super) fn write_script(writing: &Writing) -> Result<String, WriteError> {
    let &Writing { language, name, budget, .. } = writing;
    let has_own_letters = match language.form() {
        Form::Automaton(automaton) => {
            table::charge_for_writing(automaton, budget)?;
            !automaton.starts().is_empty()
        }
        _ => false,
    };
    let definition = format!("{name} = {}\n", write::literal(language));
    let alphabet = write::alphabet(Some(language.alphabet()));
    Ok(if has_own_letters {
        definition
    } else {
        format!("alphabet {alphabet}\n{definition}alphabet auto\n")
    })
}
