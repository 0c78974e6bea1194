//! Which format a file has: its content decides, and its ending where the content does not.

use std::path::Path;

use super::error::Cause;
use super::notices::Notices;
use super::{Format, att, dot, tables};

/// The whole lines among the first few thousand bytes, or the start of a longer first line.
pub(super) fn head(text: &str) -> &str {
    const HEAD: usize = 1 << 14;
    if text.len() <= HEAD {
        return text;
    }
    let end = (0..=HEAD).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    &text[..text[..end].rfind('\n').unwrap_or(end)]
}

pub(super) fn format(text: &str, file: &str, notices: &mut Notices) -> Result<Format, Cause> {
    let ending = Path::new(file).extension().and_then(|ending| ending.to_str());
    let ending = ending.unwrap_or_default().to_ascii_lowercase();
    let Some(format) = by_content(text)? else {
        return by_ending(&ending);
    };
    // A signature leaves no doubt, but lines of fields could be words too.
    if matches!(format, Format::Att | Format::Table) && by_ending(&ending) != Ok(format) {
        let kind = if format == Format::Att { "AT&T text" } else { "a transition table" };
        let other = notices.load_with("format = words");
        notices.add(None, &format!("read as {kind}; {other} takes its lines as words"));
    }
    Ok(format)
}

fn by_ending(ending: &str) -> Result<Format, Cause> {
    Ok(match ending {
        "jff" | "jflap" => Format::Jflap,
        "att" => Format::Att,
        "mata" => Format::Mata,
        "fa" | "fado" => Format::Fado,
        "dot" | "gv" => Format::Dot,
        "csv" | "tsv" | "md" | "markdown" => Format::Table,
        "ron" => return Err(Cause::Session),
        "nrd" => return Err(Cause::Script),
        "tex" => return Err(Cause::OtherDocument("LaTeX")),
        "json" => return Err(Cause::OtherDocument("JSON")),
        _ => Format::Words,
    })
}

/// The format that the start of `text` shows, if it shows one.
pub(super) fn by_content(text: &str) -> Result<Option<Format>, Cause> {
    let head = head(text);
    let is_comment = |line: &str| line.starts_with('#') || line.starts_with("//");
    let lines = head.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line));
    let first = lines.clone().next().unwrap_or_default();
    let starts = |marks: &[&str]| marks.iter().any(|mark| first.starts_with(mark));
    let keyword = first.split_whitespace().next().unwrap_or_default();
    Ok(Some(if starts(&["<?xml", "<structure", "<!--", "<!DOCTYPE", "<svg ", "<html"]) {
        Format::Jflap
    } else if starts(&["@NFA-", "@DFA-", "@AFA-", "@NFT-"]) {
        Format::Mata
    } else if ["@DFA", "@NFA", "@TDFA", "@GFA", "@Transducer"].contains(&keyword) {
        Format::Fado
    } else if dot::recognizes(head) {
        Format::Dot
    } else if is_session(&lines.clone().take(3).collect::<String>()) {
        return Err(Cause::Session);
    } else if lines.take(10).any(is_statement) {
        return Err(Cause::Script);
    } else if starts(&["{\\rtf"]) {
        return Err(Cause::OtherDocument("rich text (RTF)"));
    } else if att::recognizes(head) {
        Format::Att
    } else if tables::recognizes(head) {
        Format::Table
    } else {
        return Ok(None);
    }))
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
