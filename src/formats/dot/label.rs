//! What a DOT label shows.

use super::lexer::Id;
use crate::formats::entities;
use crate::syntax::vocabulary::plain_tex;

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
            ('\\', false, Some(b'n' | b'l' | b'r')) if !starts_with_tex(rest) => (Some('\n'), 2),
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

/// Whether `text` starts with a command such as `\lambda`, whose `\l` is meant as no line break.
fn starts_with_tex(text: &str) -> bool {
    let letters = text.bytes().skip(1).take(20).take_while(u8::is_ascii_alphabetic).count();
    let command = &text[..=letters];
    letters > 2 && plain_tex(command).chars().count() == 1
}
