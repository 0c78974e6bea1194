//! The text of nodes and labels.

use crate::formats::entities;
use crate::syntax::vocabulary::plain_tex;

/// The tags that only change how text looks.
const TAGS: [&str; 11] =
    ["b", "i", "u", "em", "strong", "sub", "sup", "code", "small", "span", "font"];

/// What Mermaid draws for `source`, without the quotes around it.
pub(super) fn shown(source: &str) -> String {
    let source = unwrapped(unwrapped(source.trim(), "\""), "`");
    let source = unwrapped(source, "**").replace("$$", "$");
    let source = plain_tex(&source);
    let mut text = String::new();
    let mut rest = &*source;
    while let Some(c) = rest.chars().next() {
        let special = match c {
            '&' => entities::at_start(rest).map(|(c, taken)| (Some(c), taken)),
            '#' => entity(rest).map(|(c, taken)| (Some(c), taken)),
            '<' => tag(rest, &source),
            '\\' if rest.starts_with("\\n") => Some((Some('\n'), 2)),
            _ => None,
        };
        let (meant, taken) = special.unwrap_or((Some(c), c.len_utf8()));
        text.extend(meant);
        rest = &rest[taken..];
    }
    text
}

fn unwrapped<'t>(text: &'t str, mark: &str) -> &'t str {
    let inner = text.strip_prefix(mark).and_then(|rest| rest.strip_suffix(mark));
    inner.filter(|inner| !inner.contains(mark)).unwrap_or(text)
}

/// `#35;` or `#quot;` at the start of `text`, and its length.
pub(super) fn entity(text: &str) -> Option<(char, usize)> {
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let name = text.get(1..end)?;
    let number = if name.starts_with(|c: char| c.is_ascii_digit()) { "#" } else { "" };
    entities::at_start(&format!("&{number}{name};")).map(|(c, _)| (c, end + 1))
}

/// What the HTML tag at the start of `text` shows, and its length. `<b>` alone is a letter.
fn tag(text: &str, whole: &str) -> Option<(Option<char>, usize)> {
    let end = text.bytes().take(80).position(|byte| byte == b'>')?;
    let name = text[1..end].trim_matches('/').split(' ').next()?.to_ascii_lowercase();
    match &*name {
        "br" => Some((Some('\n'), end + 1)),
        name => (TAGS.contains(&name) && whole.len() > end + 1).then_some((None, end + 1)),
    }
}

/// `text` with a code for each character that Mermaid, Markdown or HTML could take for syntax.
pub(super) fn escaped(text: &str) -> String {
    let mut source = String::new();
    for (at, c) in text.char_indices() {
        let is_inner_space = c == ' ' && at > 0 && at + 1 < text.len();
        // Mermaid finds `direction LR` even inside quotes.
        let is_safe_space = is_inner_space && !text[..at].ends_with("direction");
        if c.is_alphanumeric() || c == ',' || is_safe_space {
            source.push(c);
        } else {
            source += &format!("#{};", u32::from(c));
        }
    }
    source
}
