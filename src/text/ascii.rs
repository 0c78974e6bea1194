//! ASCII for the signs that nerode itself writes. The user's own letters are left alone.

use std::borrow::Cow;

/// Where the language has an ASCII spelling, that is the one used.
fn spelling(sign: char) -> Option<&'static str> {
    Some(match sign {
        'ε' => "\\e",
        '∅' => "\\0",
        'Σ' => "\\S",
        '∪' => "|",
        '⁺' => "^+",
        '→' => "->",
        '⇒' => "=>",
        '←' => "<-",
        '↑' => "Up",
        '↓' => "Down",
        '…' => "...",
        '≤' => "<=",
        '≥' => ">=",
        '·' | '•' => ".",
        '×' => "x",
        '₀'..='₉' => {
            let digit = sign as usize - '₀' as usize;
            &"0123456789"[digit..=digit]
        }
        '∂' => "d",
        '▸' => ">",
        '▹' => ":",
        '▼' => "v",
        '█' => "#",
        '\u{2400}'..='\u{2421}' | '\u{fffd}' | '◌' => "?",
        _ => return None,
    })
}

/// The ASCII for a character that pictures use. Bends, forks and joins all differ from a crossing,
/// which stays `-|-`.
pub(crate) fn ascii_glyph(c: char) -> Option<char> {
    Some(match c {
        '─' => '-',
        '│' | '║' => '|',
        '┄' => '~',
        '┆' => ':',
        '╭' | '╮' | '…' => '.',
        '╰' | '╯' => '\'',
        '━' | '┃' | '┏' | '┓' | '┗' | '┛' => '#',
        '═' | '╔' | '╗' | '╚' | '╝' => '=',
        '├'..='┻' | '╟' | '╢' | '╤' | '╧' => '+',
        '▲' | '△' => '^',
        '►' | '▷' | '▸' => '>',
        '▼' | '▽' => 'v',
        '◄' | '◁' => '<',
        _ => return None,
    })
}

pub(crate) fn asciified(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let mut ascii = String::new();
    for (at, c) in text.char_indices() {
        let after = &text.as_bytes()[at + c.len_utf8()..];
        let precedes_letters =
            after.get(..2).is_some_and(|two| two.iter().all(u8::is_ascii_alphabetic));
        match spelling(c) {
            // Without the space, `\e` and `ps` would read as a command.
            Some(escape @ ("\\e" | "\\S")) if precedes_letters => ascii.extend([escape, " "]),
            Some(spelling) => ascii.push_str(spelling),
            None => ascii.push(ascii_glyph(c).unwrap_or(c)),
        }
    }
    Cow::Owned(ascii)
}
