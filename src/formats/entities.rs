//! The HTML character references that DOT labels and Markdown cells use.

/// The character that the reference at the start of `text` stands for, and the bytes it takes.
pub(super) fn at_start(text: &str) -> Option<(char, usize)> {
    const LONGEST: usize = 10;
    let rest = text.strip_prefix('&')?;
    let name = &rest[..rest.bytes().take(LONGEST).position(|byte| byte == b';')?];
    let meant = match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" => '\u{a0}',
        "ast" => '*',
        "vert" => '|',
        "rarr" => '→',
        "empty" => '∅',
        "delta" => 'δ',
        "epsilon" => 'ε',
        "lambda" => 'λ',
        _ => {
            let number = name.strip_prefix('#')?;
            let hex = number.strip_prefix(['x', 'X']);
            let code = hex.map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
            char::from_u32(code.ok()?)?
        }
    };
    Some((meant, name.len() + 2))
}
