//! Sets of characters in the programmer's brackets: `[a-z]`, `[^@]`.

use std::fmt::Write;

use super::CharSet;
use crate::text::{may_compose, printable::steers_terminal};

/// Where a class will stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClassStyle {
    /// On the screen. A class of many ranges is cut short.
    Shown,
    /// In a pattern that Python and PCRE read alike.
    Portable,
    /// In a table's cell or a label, where no sign may look like punctuation of the table.
    Cell,
}

/// The ranges that are shown before the rest is left out.
const SHOWN_RANGES: usize = 8;

impl CharSet {
    pub(crate) fn text(&self, style: ClassStyle) -> String {
        let listed = if self.is_most() { self.complement() } else { self.clone() };
        let mut text = String::from(if self.is_most() == listed.is_empty() { "[" } else { "[^" });
        if listed.is_empty() {
            return text + "\\s\\S]";
        }
        let most = if style == ClassStyle::Shown { SHOWN_RANGES } else { usize::MAX };
        for range in listed.ranges().take(most) {
            let (first, last) = range.clone().into_inner();
            // A table reads `!-~` as three letters, unless an escape shows that it is a pattern's range.
            let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
            let is_plain = first == last || kinds.iter().any(|is| is(&first) && is(&last));
            if style == ClassStyle::Cell && !is_plain {
                let _ = write!(text, "\\x{{{:X}}}", u32::from(first));
            } else {
                push_member(first, style, &mut text);
            }
            // A range from one sign to another hides what lies between.
            let is_short = range.clone().nth(if first.is_alphanumeric() { 3 } else { 4 }).is_none();
            if is_short {
                for c in range.skip(1) {
                    push_member(c, style, &mut text);
                }
            } else {
                text.push('-');
                push_member(last, style, &mut text);
            }
        }
        text + if listed.ranges().len() > most { "…]" } else { "]" }
    }
}

fn push_member(c: char, style: ClassStyle, text: &mut String) {
    match style {
        ClassStyle::Cell if !c.is_ascii_alphanumeric() && !"@._+!?%=~".contains(c) => {
            let _ = write!(text, "\\x{{{:X}}}", u32::from(c));
        }
        _ if "\\[]^-".contains(c) => text.extend(['\\', c]),
        _ => push_visibly(c, style, text),
    }
}

/// `c`, or its escape if it would not be seen. Past U+00FF, Python and PCRE share no escape, so a
/// portable pattern has Python's only for a character that would change when the text is read.
pub(crate) fn push_visibly(c: char, style: ClassStyle, text: &mut String) {
    let code = u32::from(c);
    let _ = match c {
        '\n' => write!(text, "\\n"),
        '\t' => write!(text, "\\t"),
        '\r' => write!(text, "\\r"),
        _ if code > 0xff && (may_compose(c) || steers_terminal(c) || c == '\u{feff}') => {
            match style {
                ClassStyle::Portable if code <= 0xffff => write!(text, "\\u{code:04X}"),
                ClassStyle::Portable => write!(text, "\\U{code:08X}"),
                _ => write!(text, "\\x{{{code:X}}}"),
            }
        }
        _ if c == ' ' || CharSet::is_visible(c) => write!(text, "{c}"),
        _ if code <= 0xff => write!(text, "\\x{code:02X}"),
        _ if style == ClassStyle::Portable => write!(text, "{c}"),
        _ => write!(text, "\\x{{{code:X}}}"),
    };
}
