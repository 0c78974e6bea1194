//! The one list of the spellings of the empty word.

/// How surely a spelling means the empty word, from the surest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spelling {
    /// As textbooks print it. It is the empty word even where letters are listed.
    Usual,
    /// Another sign or a command. It is the empty word wherever a word is written.
    Sign,
    /// A word such as `eps`, which could also be three letters or the name of one.
    Name,
    /// What is left of a sign after it was copied from a PDF or printed by a program.
    LookAlike,
}
use Spelling::{LookAlike, Name, Sign, Usual};

/// A spelling comes before its own prefixes.
const SPELLINGS: [(&str, Spelling); 29] = [
    ("ε", Usual),
    ("ϵ", Usual),
    ("λ", Usual),
    ("𝜀", Sign),
    ("𝜖", Sign),
    ("Λ", Sign),
    ("@epsilon", Sign),
    ("\\varepsilon", Sign),
    ("\\epsilon", Sign),
    ("\\eps", Sign),
    ("\\e", Sign),
    ("\\lambda", Sign),
    ("\\Lambda", Sign),
    ("epsilon", Name),
    ("eps", Name),
    ("lambda", Name),
    ("varepsilon", LookAlike),
    ("<eps>", LookAlike),
    ("<epsilon>", LookAlike),
    ("&epsilon;", LookAlike),
    ("&lambda;", LookAlike),
    ("ɛ", LookAlike),
    ("∈", LookAlike),
    ("∊", LookAlike),
    ("є", LookAlike),
    ("€", LookAlike),
    ("𝜆", LookAlike),
    ("ℇ", LookAlike),
    ("''", LookAlike),
];

/// The kind of spelling that all of `text` is.
pub(crate) fn spelling(text: &str) -> Option<Spelling> {
    SPELLINGS.iter().find(|(own, _)| *own == text).map(|&(_, kind)| kind)
}

/// Whether all of `text` is a sign or a command for the empty word.
pub(crate) fn is_sign(text: &str) -> bool {
    spelling(text).is_some_and(|kind| kind <= Sign)
}

pub(crate) fn is_sign_char(c: char) -> bool {
    is_sign(c.encode_utf8(&mut [0; 4]))
}

/// The length in bytes of the sign or command that `text` starts with.
pub(crate) fn sign_at(text: &str) -> Option<usize> {
    let signs = SPELLINGS.iter().take_while(|(_, kind)| *kind <= Sign);
    signs.map(|(sign, _)| sign).find(|sign| text.starts_with(**sign)).map(|sign| sign.len())
}
