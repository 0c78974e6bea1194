//! What the game says to the user, as data and in words.

use std::fmt;

use super::arena::Split;
use crate::automata::{Alphabet, Symbol, Word};
use crate::text::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Player {
    User,
    Nerode,
}

impl Player {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::User => "you",
            Self::Nerode => "nerode",
        }
    }
}

/// The answer to the user's last move or request.
pub(super) enum Feedback {
    None,
    Swapped,
    /// The pumped word is in the language, but another would not be.
    PumpAgain,
    Decided(Verdict),
    /// On an open description.
    DecidedBySearch(Verdict),
    Refused(Objection),
    Hint(Hint),
}

impl fmt::Display for Feedback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => Ok(()),
            Self::Swapped => f.write_str("The sides are swapped."),
            Self::PumpAgain => {
                f.write_str("That word is still in the language. Another i does better.")
            }
            Self::Decided(verdict) => f.write_str(verdict.reason()),
            Self::DecidedBySearch(verdict) => f.write_str(verdict.bounded_reason()),
            Self::Refused(objection) => write!(f, "No. {objection}"),
            Self::Hint(hint) => write!(f, "Hint: {hint}"),
        }
    }
}

/// How a round ended. The user challenged in the first three, and defended in the others.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    UserPumpedOut,
    SplitAtLoop,
    PoorWord,
    NoLongWord,
    SplitHolds,
    NerodePumpedOut,
}

impl Verdict {
    pub(super) fn winner(self) -> Player {
        match self {
            Self::UserPumpedOut | Self::NoLongWord | Self::SplitHolds => Player::User,
            Self::SplitAtLoop | Self::PoorWord | Self::NerodePumpedOut => Player::Nerode,
        }
    }

    /// Where nerode only searches, and does not know whether the language is regular.
    fn bounded_reason(self) -> &'static str {
        match self {
            Self::UserPumpedOut => {
                "That word is not in the language: you win. That beats one split; a proof must \
                 beat every split, for every p."
            }
            Self::SplitAtLoop | Self::PoorWord => {
                "It is in the language, and a bounded search finds no better i: nerode wins. \
                 Another word may leave it less choice."
            }
            Self::NoLongWord => "A bounded search finds no word that long, so you win.",
            Self::SplitHolds => "A bounded search finds no i that leaves the language: you win.",
            Self::NerodePumpedOut => self.reason(),
        }
    }

    fn reason(self) -> &'static str {
        match self {
            Self::UserPumpedOut => {
                "That word is not in the language: you win. A word that wins against every split, \
                 for every p, proves that it is not regular."
            }
            Self::SplitAtLoop => {
                "It is in the language: nerode wins. y is a loop of the minimal DFA, so no i helps."
            }
            Self::PoorWord => {
                "It is in the language: nerode wins. That word let it split too well; pick one \
                 that leaves less choice."
            }
            Self::NoLongWord => "nerode finds no word that long, so you win.",
            Self::SplitHolds => "Every x y^i z is in the language: you win.",
            Self::NerodePumpedOut => "That word is not in the language: nerode wins.",
        }
    }
}

/// Why what the user typed is no move.
#[derive(Debug, thiserror::Error)]
pub(super) enum Objection {
    #[error("Type one word, such as 0011 or 0^p 1^p.")]
    NotAWord,
    #[error("{} is not in the alphabet {}.", .0.shown(), .1)]
    ForeignLetter(Symbol, Alphabet),
    #[error("A word has at most {most} letters here.")]
    TooLong { most: usize },
    #[error("Type a number up to {most}.")]
    NotANumber { most: usize },
    #[error("Type two numbers up to {most}.")]
    NotTwoNumbers { most: usize },
    #[error("This language is not regular, so its defender could only lose.")]
    NoDefence,
    #[error("That word is too long to check against this description.")]
    Undecided,
    #[error("{word} is shorter than p = {p}.")]
    TooShort { word: String, p: usize },
    #[error("{word} is not in the language.")]
    NotInLanguage { word: String },
    #[error("p is at least 1.")]
    ZeroClaim,
    #[error("y needs a letter, and x y at most p = {p}.")]
    IllegalSplit { p: usize },
}

/// What nerode would play in the user's place.
pub(super) enum Hint {
    Word(Word),
    Pumps(usize),
    Claim(usize),
    Split(Split),
    Lost,
    NoneFound,
    NoKnownClaim,
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => write!(f, "try {word}."),
            Self::Pumps(times) => write!(f, "try i = {times}."),
            Self::Claim(p) => {
                write!(f, "the minimal DFA has {}, and so many always do.", counted(*p, "state"))
            }
            Self::Split(Split { x, y }) => write!(f, "try {x} {y}."),
            Self::NoneFound => f.write_str("a bounded search finds no move that is sure to win."),
            Self::NoKnownClaim => f.write_str("a greater p leaves you more splits."),
            Self::Lost => f.write_str("no move wins from here."),
        }
    }
}
