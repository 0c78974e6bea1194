//! `stateDiagram`: `[*] --> p` starts, `q --> [*]` is final, and `p --> q: a` is a move.

use super::chart::{Chart, statements};
use super::{first_word, text};
use crate::formats::drawing::Look;
use crate::formats::error::{Excerpt, LineError, ReadFault};
use crate::syntax::vocabulary::marks_in_words;

const END: &str = "[*]";

pub(super) fn read<'t>(
    mut lines: impl Iterator<Item = (usize, &'t str)>,
    chart: &mut Chart<'t, '_>,
) -> Result<(), LineError> {
    let end = chart.node(END, 1);
    chart.drawing.nodes[end].look = Look::Marker;
    while let Some((number, line)) = lines.next() {
        chart.budget.spend(32 + 8 * line.len())?;
        let line = line.split_once(" %%").map_or(line, |(code, _)| code.trim_end());
        let (keyword, rest) = first_word(line);
        if keyword.eq_ignore_ascii_case("note") && !rest.starts_with(['-', ':']) {
            note(rest, number, &mut lines, chart)?;
            continue;
        }
        let mut pieces = statements(line);
        // In a label such as `a;b`, the `;` ends no statement.
        let is_statement = |piece: &&str| piece.contains("-->") || piece.contains(' ');
        if line.contains("-->") && !pieces.iter().skip(1).all(|piece| piece.contains("-->")) {
            pieces = vec![line];
        } else if !pieces.iter().skip(1).all(is_statement) {
            pieces.truncate(1);
        }
        for piece in pieces {
            statement(piece, number, chart)?;
        }
    }
    Ok(())
}

/// A note that says no more than `accepting` or `start state` is that mark.
fn note<'t>(
    rest: &'t str,
    number: usize,
    lines: &mut impl Iterator<Item = (usize, &'t str)>,
    chart: &mut Chart<'t, '_>,
) -> Result<(), LineError> {
    if rest.starts_with('"') {
        return Ok(());
    }
    let (place, mut words) = rest.split_once(':').unwrap_or((rest, ""));
    if !rest.contains(':') {
        loop {
            let (_, line) = lines.next().ok_or(ReadFault::Unclosed("this note").at(number))?;
            if line.eq_ignore_ascii_case("end note") {
                break;
            }
            words = if words.is_empty() { line } else { words };
        }
    }
    if let (Some(id), Some(marks)) = (place.split_whitespace().nth(2), marks_in_words(words)) {
        let node = chart.node(id, number);
        chart.drawing.nodes[node].marks |= marks;
    }
    Ok(())
}

fn statement<'t>(text: &'t str, line: usize, chart: &mut Chart<'t, '_>) -> Result<(), LineError> {
    if chart.take_styling(text) {
        return Ok(());
    }
    if let ("state", rest) = first_word(text)
        && !rest.starts_with(['-', ':'])
    {
        return declaration(rest, line, chart);
    }
    let (mut from, mut rest) = state(text, line, chart)?;
    if let Some(description) = rest.strip_prefix(':') {
        describe(from, description, chart);
        return Ok(());
    }
    while let Some(target) = rest.strip_prefix("-->") {
        let (to, after) = state(target, line, chart)?;
        let label = after.strip_prefix(':');
        chart.add_arrow(from, label.unwrap_or_default(), to, line)?;
        from = to;
        rest = if label.is_some() { "" } else { after };
    }
    if rest.is_empty() { Ok(()) } else { Err(ReadFault::syntax("`-->` or `:`", rest).at(line)) }
}

/// `p` or `p:::class` at the start of `text`, and what follows.
fn state<'t>(
    text: &'t str,
    line: usize,
    chart: &mut Chart<'t, '_>,
) -> Result<(usize, &'t str), LineError> {
    let word = |text: &'t str| {
        let text = text.trim_start();
        let end = text.find(|c: char| c.is_whitespace() || ":-{".contains(c)).unwrap_or(text.len());
        (&text[..end], text[end..].trim_start())
    };
    let (id, mut rest) = word(text);
    if id.is_empty() || id.contains("((") {
        return Err(ReadFault::syntax("a state's id", text.trim()).at(line));
    }
    if let Some(after) = rest.strip_prefix(":::") {
        let class;
        (class, rest) = word(after);
        chart.add_class(id, class);
    }
    Ok((chart.node(id, line), rest))
}

/// What follows the keyword `state`.
fn declaration<'t>(text: &'t str, line: usize, chart: &mut Chart<'t, '_>) -> Result<(), LineError> {
    let alias = text.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let (description, rest) = match alias.map(|(words, rest)| (words, first_word(rest.trim()))) {
        Some((words, ("as", rest))) => (Some(words), rest),
        Some(_) => return Err(ReadFault::syntax("`state \"name\" as id`", text).at(line)),
        None => (None, text),
    };
    let (node, rest) = state(rest, line, chart)?;
    let name = Excerpt::from(&*chart.drawing.nodes[node].key);
    if rest.starts_with('{') {
        let what = format!("the composite state {name}, which holds states of its own,");
        return Err(ReadFault::Unsupported(what).at(line));
    }
    if ["<<fork>>", "<<join>>", "[[fork]]", "[[join]]"].iter().any(|kind| text.contains(kind)) {
        return Err(ReadFault::Unsupported(format!("the fork or join {name}")).at(line));
    }
    let stereotype = rest.strip_prefix("<<").and_then(marks_in_words);
    chart.drawing.nodes[node].marks |= stereotype.unwrap_or_default();
    if let Some(description) = description.or(rest.strip_prefix(':')) {
        describe(node, description, chart);
    }
    Ok(())
}

/// The first description is drawn in place of the id. One that only names a mark is kept beside it.
fn describe(node: usize, description: &str, chart: &mut Chart) {
    let node = &mut chart.drawing.nodes[node];
    let description = text::shown(description);
    if marks_in_words(&description).is_some() {
        let name = node.text.get_or_insert_with(|| node.key.clone());
        if *name != description {
            *name += &format!(" ({description})");
        }
    } else {
        node.text.get_or_insert(description);
    }
}
