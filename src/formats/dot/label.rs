//! What a DOT label shows, and the letters that it lists.

use super::lexer::Id;
use crate::formats::entities;
use crate::syntax::vocabulary::is_empty_word;
use crate::text::{composed, quote_exactly, unquote};

/// The text that Graphviz draws for `label` on the node named `id`.
pub(super) fn shown(label: &Id, id: &str) -> String {
    let mut text = String::new();
    let mut rest = &*label.text;
    let mut id = Some(id);
    while let Some(c) = rest.chars().next() {
        let (meant, taken) = match (c, label.is_html, rest.as_bytes().get(1)) {
            ('&', ..) => entities::at_start(rest).map_or((Some(c), 1), |(c, n)| (Some(c), n)),
            ('<', true, _) => {
                let is_break = rest.get(..3).is_some_and(|tag| tag.eq_ignore_ascii_case("<br"));
                (is_break.then_some('\n'), rest.find('>').map_or(rest.len(), |end| end + 1))
            }
            ('\\', false, Some(b'\\')) => (Some('\\'), 2),
            ('\\', false, Some(b'n' | b'l' | b'r')) => (Some('\n'), 2),
            ('\\', false, Some(b'N')) => {
                // Only once, or a short file could ask for a huge name.
                text.push_str(id.take().unwrap_or_default());
                (None, 2)
            }
            _ => (Some(c), c.len_utf8()),
        };
        text.extend(meant);
        rest = &rest[taken..];
    }
    text
}

/// A quoted string that [`shown`] and Graphviz both show as `text`.
pub(super) fn written(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

/// One of the choices that a label lists.
pub(super) enum Item {
    Empty,
    Letter(String),
    /// `input/output`.
    Output(String),
}

impl Item {
    fn bare(text: &str) -> Self {
        if is_empty_word(text) {
            Self::Empty
        } else if text.trim_matches('/').contains('/') {
            Self::Output(text.into())
        } else {
            Self::Letter(text.into())
        }
    }
}

/// The choices between the commas and line breaks of `text`. One in quotes is exactly that letter.
pub(super) fn items(text: &str) -> impl Iterator<Item = Item> {
    let separates = |c: char| c == ',' || c == '\n';
    let lone_comma = (text.trim() == ",").then(|| Item::Letter(",".into()));
    let mut rest = text;
    lone_comma.into_iter().chain(std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| separates(c) || c.is_whitespace());
        let quoted = rest.starts_with('"').then(|| unquote(rest)).flatten();
        if let Some((name, taken)) = quoted {
            let after = rest[taken..].trim_start_matches(' ');
            if !name.is_empty() && (after.is_empty() || after.starts_with(separates)) {
                rest = after;
                return Some(Item::Letter(name));
            }
        }
        let (item, after) = rest.split_at(rest.find(separates).unwrap_or(rest.len()));
        rest = after;
        (!item.is_empty()).then(|| Item::bare(item.trim_end()))
    }))
}

/// The letter `name` as [`items`] reads it back.
pub(super) fn item(name: &str) -> String {
    let is_unclear = |c: char| c.is_whitespace() || c.is_control() || ",\"".contains(c);
    // The quote before a label could combine with a leading mark.
    let in_place = format!("\"{name}");
    let is_bare = !name.contains(is_unclear)
        && composed(&in_place) == in_place
        && matches!(Item::bare(name), Item::Letter(_));
    if is_bare { name.into() } else { quote_exactly(name) }
}
