//! The little LaTeX that names and labels are written in.

use std::borrow::Cow;

const SIGNS: [(&str, &str); 35] = [
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("eps", "ε"),
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("emptyset", "∅"),
    ("varnothing", "∅"),
    ("empty", "∅"),
    ("phi", "φ"),
    ("varphi", "φ"),
    ("Phi", "Φ"),
    ("Sigma", "Σ"),
    ("sigma", "σ"),
    ("delta", "δ"),
    ("Delta", "Δ"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("rightarrow", "→"),
    ("to", "→"),
    ("longrightarrow", "→"),
    ("mapsto", "→"),
    ("Rightarrow", "⇒"),
    ("leftarrow", "←"),
    ("leftrightarrow", "↔"),
    ("ast", "*"),
    ("star", "*"),
    ("mid", "|"),
    ("vert", "|"),
    ("cup", "∪"),
    ("setminus", "∖"),
    ("ldots", "…"),
    ("dots", "…"),
    ("lbrace", "{"),
    ("rbrace", "}"),
];
/// Commands that change only how their text looks.
const STYLES: [&str; 27] = [
    "text",
    "texttt",
    "textbf",
    "textit",
    "textrm",
    "textsf",
    "mathtt",
    "mathrm",
    "mathbf",
    "mathit",
    "mathsf",
    "mathcal",
    "boldsymbol",
    "emph",
    "tt",
    "bf",
    "it",
    "rm",
    "left",
    "right",
    "small",
    "tiny",
    "footnotesize",
    "scriptsize",
    "large",
    "quad",
    "ensuremath",
];

/// What LaTeX would show for `text`, without the lowering of subscripts: `$q_{0}$` is `q0`. Text
/// with no mathematics and no known command is left as it is.
pub(crate) fn plain_tex(text: &str) -> Cow<'_, str> {
    let is_known = |after: &str| {
        let name = command_at(after);
        STYLES.contains(&name) || SIGNS.iter().any(|sign| sign.0 == name)
    };
    let has_mathematics = text.split('$').skip(1).step_by(2).any(|inner| !inner.trim().is_empty())
        && text.matches('$').count() % 2 == 0;
    if !has_mathematics && !text.contains("\\(") && !text.split('\\').skip(1).any(is_known) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '$' | '{' | '}' | '_' | '^' => {}
            '~' => shown.push(' '),
            '\\' => rest = push_command(rest, &mut shown),
            _ => shown.push(c),
        }
    }
    Cow::Owned(shown.trim().into())
}

fn command_at(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

/// Shows the command at the start of `text`, which follows a backslash, and returns the rest.
fn push_command<'t>(text: &'t str, shown: &mut String) -> &'t str {
    let name = command_at(text);
    if name.is_empty() {
        let mut chars = text.chars();
        match chars.next() {
            Some('\\') => shown.push('\n'),
            Some(',' | ';' | ':' | ' ') => shown.push(' '),
            Some('!' | '(' | ')') | None => {}
            Some(escaped) => shown.push(escaped),
        }
        return chars.as_str();
    }
    match SIGNS.iter().find(|sign| sign.0 == name) {
        Some((_, sign)) => shown.push_str(sign),
        None if STYLES.contains(&name) => {}
        None => shown.extend(["\\", name]),
    }
    &text[name.len()..]
}

#[test]
fn mathematics_is_shown_plain_and_other_text_is_left_alone() {
    for (source, shown) in [
        ("$q_{0}$", "q0"),
        ("$\\to {}^*q_1$", "→ *q1"),
        ("\\(\\{q_0, q_1\\}\\)", "{q0, q1}"),
        ("\\texttt{a}, $\\varepsilon$", "a, ε"),
        ("$\\top$", "\\top"),
        ("q_0", "q_0"),
        ("$", "$"),
        ("\\n", "\\n"),
    ] {
        assert_eq!(plain_tex(source), shown);
    }
}
