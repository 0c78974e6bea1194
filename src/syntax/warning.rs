//! Text that was read in one of two ways.

use super::table::TableDoubt;

/// Each says which reading was taken, and how to write the other.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SyntaxWarning {
    #[error(transparent)]
    Table(#[from] TableDoubt),
    #[error(transparent)]
    Regex(#[from] RegexDoubt),
    #[error(transparent)]
    Grammar(#[from] super::grammar::GrammarDoubt),
    #[error(
        "/ in this image was read as a letter; put an expression between two slashes, or the word \
         in quotes"
    )]
    SlashInImage,
    #[error(
        "\\n or \\t in this path was read as a line break or a tab; write / or \\\\ between \
         folders"
    )]
    EscapeInPath,
    #[error("this was read as a set of words; for a description, put spaces around the bar")]
    SetOrDescription,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum RegexDoubt {
    #[error("U was read as a letter; write + or ∪ for union")]
    Union,
    #[error("{0} was read as a letter; write ∅ or \\0 for the empty language")]
    EmptyLanguage(char),
    #[error("{0} was read as a letter; write ε or \\e for the empty word")]
    EmptyWord(char),
    #[error(
        "$ was read as a letter; write ε for the empty word, and leave out a $ that ends a \
         pattern or encloses LaTeX"
    )]
    Dollar,
    #[error("[…] was read as any one of the characters in it, signs too; write (…) to group")]
    Class,
    #[error(
        "no alphabet is declared, so [^…] was read as every other Unicode character; write \
         alphabet a b first if you mean only your own letters"
    )]
    AllOtherCharacters,
    #[error("{{0,1}} after a digit was read as that digit at most once; write (0+1) for 0 or 1")]
    CountAfterDigit,
    #[error("\\, was read as the letter comma; leave it out for LaTeX's thin space")]
    Comma,
    #[error("\\{0} was read as in LaTeX; write <{0}> for the letter")]
    ReadAsLatex(char),
    #[error("^{0} was read as {0} repeats, though LaTeX raises one digit; put the count in braces")]
    LongExponent(u64),
    #[error("\\{} is no command that nerode knows, so it was read as \\{} and the letters {}", .0, &.0[..1], &.0[1..])]
    EscapeAndLetters(String),
}
