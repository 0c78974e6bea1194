//! Text made safe for a terminal, and measured in its cells.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Controls, and the invisible characters that break a line or reorder it.
pub(crate) fn steers_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// One line in which every character takes room: controls become their pictures (`␛`), and a
/// leading combining mark sits on a dotted circle.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let bare_mark = text.chars().next().is_some_and(|c| c.width() == Some(0));
    if !bare_mark && !text.chars().any(steers_terminal) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::from(if bare_mark { "◌" } else { "" });
    shown.extend(text.chars().map(|c| match c {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('�'),
        _ if steers_terminal(c) => '�',
        _ => c,
    }));
    Cow::Owned(shown)
}

/// The cells that `text` takes once it is printable.
pub(crate) fn width(text: &str) -> usize {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.len();
    }
    printable(text).graphemes(true).map(UnicodeWidthStr::width).sum()
}

/// Printable `text` in at most `cells` cells, ending in `…` if it was cut.
pub(crate) fn clip(text: &str, cells: usize) -> String {
    let text = printable(text);
    let mut used = 0;
    let mut cut = 0;
    for (at, grapheme) in text.grapheme_indices(true) {
        if used < cells {
            cut = at;
        }
        used += grapheme.width();
        if used > cells {
            return format!("{}{}", &text[..cut], if cells > 0 { "…" } else { "" });
        }
    }
    text.into_owned()
}

/// Printable `text`, followed by the spaces that make it `cells` wide.
pub(crate) fn pad(text: &str, cells: usize) -> String {
    format!("{}{}", printable(text), " ".repeat(cells.saturating_sub(width(text))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_become_pictures() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}"), "a␛[2J␊�");
        assert_eq!(printable("\u{301}"), "◌\u{301}");
    }

    #[test]
    fn clipping_counts_cells() {
        assert_eq!(clip("日本語", 6), "日本語");
        assert_eq!(clip("日本語", 5), "日本…");
        assert_eq!(clip("日本語", 4), "日…");
        assert_eq!(clip("ab", 0), "");
        assert_eq!(pad("q\u{301}", 3), "q\u{301}  ");
    }
}
