//! The quoted notation, in which any text fits on one line.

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

/// A pattern as the argument of a call: a raw string if it has a backslash.
pub(crate) fn quote_pattern(pattern: &str) -> String {
    if !pattern.contains('\\') {
        return quote(pattern);
    }
    let mut hashes = String::new();
    while pattern.contains(&format!("\"{hashes}")) {
        hashes.push('#');
    }
    format!("r{hashes}\"{pattern}\"{hashes}")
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

/// [`unquote`] for a path. One that is plainly written for Windows, with a drive or with a
/// backslash that starts no escape, has no escapes but `\\`.
pub(crate) fn unquote_path(source: &str) -> Option<(String, usize)> {
    let opener = source.chars().next().filter(|c| "\"“”„".contains(*c))?.len_utf8();
    let escaped = unquote(source);
    let taken = match &escaped {
        Some((_, taken)) => *taken,
        None => opener + source[opener..].lines().next()?.find("\\\"")? + 2,
    };
    let inner = &source[opener..taken];
    let inner = &inner[..inner.char_indices().next_back()?.0];
    let has_drive = matches!(inner.as_bytes(), [drive, b':', b'\\', ..]
        if drive.is_ascii_alphabetic())
        && !inner[3..].starts_with('\\');
    let has_bare_backslash = inner.split("\\\\").any(|piece| {
        piece
            .match_indices('\\')
            .any(|(at, _)| at + 1 < piece.len() && escape(&piece[at + 1..]).is_none())
    });
    if !has_drive && !has_bare_backslash {
        return escaped;
    }
    // A network path starts with two.
    let (lead, rest) = inner.split_at(usize::from(inner.starts_with("\\\\")));
    Some((lead.to_owned() + &rest.replace("\\\\", "\\"), taken))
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

/// [`quote`], with escapes for the characters that composing the file (NFC) could change.
pub(crate) fn quote_exactly(text: &str) -> String {
    let mut quoted = String::new();
    for c in quote(text).chars() {
        if super::may_compose(c) || super::printable::steers_terminal(c) {
            quoted.extend(c.escape_unicode());
        } else {
            quoted.push(c);
        }
    }
    quoted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        for path in [
            r"C:\Users\tom\new.jff",
            r"c:\tom\new",
            r"..\hw\tom.jff",
            r"\\host\share\n",
            r"C:\tom\",
        ] {
            let written = format!("\"{path}\"");
            assert_eq!(unquote_path(&format!("{written})")), Some((path.into(), written.len())));
        }
        for path in [r"a\b", r"C:\tom\new", r"\\host\n", "a\nb\t\"c\x1b", "a\\"] {
            assert_eq!(unquote_path(&quote(path)).unwrap().0, path);
        }
    }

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
