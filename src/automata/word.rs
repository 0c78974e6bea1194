//! Words, and the quoted notation for any text.

use std::fmt::{self, Write};

use super::Symbol;

/// A sequence of symbols, apart from any alphabet.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word(Vec<Symbol>);

impl Word {
    pub(crate) fn of_chars(text: &str) -> Self {
        text.chars().map(Symbol::Char).collect()
    }

    pub(crate) fn symbols(&self) -> &[Symbol] {
        &self.0
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The letters end to end; empty for ε.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        for symbol in &self.0 {
            let _ = write!(text, "{symbol}");
        }
        text
    }

    /// The word as a sentence holds it: `"ab"`, or `ε`.
    pub(crate) fn quoted(&self) -> String {
        if self.is_empty() { "ε".into() } else { quote(&self.text()) }
    }
}

impl FromIterator<Symbol> for Word {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Self(symbols.into_iter().collect())
    }
}

/// The word as a set literal holds it: bare if that is clear, else quoted.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clear = |symbol: &Symbol| match symbol {
            Symbol::Char(c) => (c.is_alphanumeric() || *c == '\'') && !"εϵλΛø".contains(*c),
            Symbol::Long(_) => true,
        };
        let bare = !self.is_empty() && self.0.iter().all(clear);
        f.write_str(&if bare { self.text() } else { self.quoted() })
    }
}

/// `text` between double quotes, on one line. [`unquote`] reads it back.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            _ if c.is_control() => quoted.extend(c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// Reads the quoted text at the start of `source`, in straight or curly quotes, and returns it with
/// the bytes it took. A backslash that starts no escape stands for itself.
pub(crate) fn unquote(source: &str) -> Option<(String, usize)> {
    let opener = source.chars().next().filter(|c| "\"“”„".contains(*c))?;
    let closers = if opener == '"' { "\"" } else { "”“\"" };
    let mut text = String::new();
    let mut rest = &source[opener.len_utf8()..];
    loop {
        let c = rest.chars().next().filter(|&c| c != '\n')?;
        rest = &rest[c.len_utf8()..];
        if closers.contains(c) {
            return Some((text, source.len() - rest.len()));
        }
        let (meant, taken) = if c == '\\' { escape(rest).unwrap_or((c, 0)) } else { (c, 0) };
        text.push(meant);
        rest = &rest[taken..];
    }
}

/// The character that the text after a backslash stands for, and the bytes that takes.
pub(crate) fn escape(rest: &str) -> Option<(char, usize)> {
    match rest.chars().next()? {
        c @ ('"' | '\\') => Some((c, 1)),
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        'u' => {
            let digits = rest.strip_prefix("u{")?;
            let end = digits.bytes().take(7).position(|byte| byte == b'}')?;
            Some((char::from_u32(u32::from_str_radix(&digits[..end], 16).ok()?)?, end + 3))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_text_reads_back() {
        for text in ["", "a b", "\"\\n", "\n\t\x1b", "“é”"] {
            let quoted = quote(text);
            assert_eq!(unquote(&format!("{quoted} rest")), Some((text.into(), quoted.len())));
        }
        assert_eq!(unquote("“a\\d”"), Some(("a\\d".into(), 9)));
        assert_eq!(unquote("\"open"), None);
    }
}
