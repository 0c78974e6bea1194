//! What can be wrong with a statement's text.

use super::Offsets;

use super::posix::PosixError;
use super::table::TableFault;
use crate::budget::Stop;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SyntaxFault {
    #[error("expected {expected}, found {found}")]
    Expected { expected: &'static str, found: String },
    #[error("this {0} is never closed")]
    Unclosed(char),
    #[error("this table has no line with end")]
    UnendedTable,
    #[error("this grammar has no line with end")]
    UnendedGrammar,
    #[error("this automaton has no line with end")]
    UnendedRules,
    #[error("{0} is named twice; give each variable a name of its own")]
    RepeatedVariable(String),
    #[error("for and if can follow only a single item; for a tuple, write [(x, y) for …]")]
    ClausesAmongItems,
    #[error("a pattern follows final, and it cannot compute; write, say, final q if q == n - 1")]
    ExpressionAsPattern,
    #[error("{0}(…) has a notation of its own, so a function cannot have this name")]
    ReservedFunction(String),
    #[error(transparent)]
    Grammar(#[from] Box<super::GrammarFault>),
    #[error("this text has no closing quote")]
    UnclosedQuote,
    #[error("this regular expression has no closing /")]
    UnclosedRegex,
    #[error(
        "+ is union and needs a right side: write a+b for a or b, a^+ for one or more a, or \
         posix(\"a+\")"
    )]
    DanglingPlus,
    #[error(
        "+ and | in one expression: + is union here, so write a+b or a|b throughout, a^+ for one \
         or more a, or posix(\"a+|b\")"
    )]
    MixedUnion,
    #[error(
        "a bare . has no meaning here: write \\. for the letter, Σ or \\S for any letter, · to \
         concatenate, or posix(\"a.b\")"
    )]
    BareDot,
    #[error("{0} needs an expression before it")]
    NothingToRepeat(char),
    #[error(
        "an expression is missing here; write ε for the empty word or ∅ for the empty language"
    )]
    EmptyOperand,
    #[error(
        "{0} is not an operator inside slashes; write \\{0} for the letter, or combine languages \
         outside, as in /a*/ & ~/aa/"
    )]
    Reserved(char),
    #[error("\\{0} is not an escape here; for the programmer's notation use posix(\"...\")")]
    UnknownEscape(char),
    #[error(
        "\\{0} is no command that nerode knows; write <{0}> for a letter of that name, or use \
         posix(\"...\")"
    )]
    UnknownCommand(String),
    #[error("this needs a declared alphabet; first write, say, alphabet a b")]
    NeedsAlphabet,
    #[error("this range runs backwards")]
    Backwards,
    #[error("this number is too large")]
    HugeNumber,

    #[error("a condition is written with signs: length(w) % 2 == 0 for is even, or is_prime(n)")]
    InWords,
    #[error("to count a letter, write count(w, \"a\"); # begins a comment")]
    HashCount,
    #[error("a side of x:y cannot hold another pair")]
    NestedPair,
    #[error("= defines a name; to compare, write ==")]
    SingleEquals,
    #[error("the map gives this letter two images")]
    RepeatedLetter,
    #[error(transparent)]
    Class(Box<PosixError>),
    #[error(transparent)]
    Table(#[from] TableFault),

    #[error(transparent)]
    Stopped(#[from] Stop),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SyntaxError {
    pub span: Offsets,
    pub fault: SyntaxFault,
}

impl SyntaxError {
    /// Whether more lines could complete the statement.
    pub(crate) fn is_unfinished(&self) -> bool {
        matches!(
            self.fault,
            SyntaxFault::Unclosed(_)
                | SyntaxFault::UnendedTable
                | SyntaxFault::UnendedGrammar
                | SyntaxFault::UnendedRules
        )
    }
}

pub(super) type Parsed<T> = Result<T, SyntaxError>;

pub(super) fn fail<T>(span: impl Into<Offsets>, fault: impl Into<SyntaxFault>) -> Parsed<T> {
    Err(SyntaxError { span: span.into(), fault: fault.into() })
}
