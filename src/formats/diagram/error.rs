//! Why an automaton cannot be written as a picture.

use crate::automata::Stop;
use crate::formats::WriteError;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DrawError {
    #[error(
        "{states} states are too many to draw (the most is {most}); minimize first, or export a \
         .dot file for Graphviz"
    )]
    TooManyStates { states: usize, most: usize },
    #[error(
        "{arrows} arrows are too many to draw (the most is {most}); minimize first, or export a \
         .dot file for Graphviz"
    )]
    TooManyArrows { arrows: usize, most: usize },
    #[error("the picture is larger than TeX's largest page; shorten the names, or export an .svg")]
    PageTooLarge,
    /// A letter that the format cannot hold, or a file too large to load again.
    #[error(transparent)]
    Unwritable(#[from] WriteError),
}

impl From<Stop> for DrawError {
    fn from(stop: Stop) -> Self {
        Self::Unwritable(stop.into())
    }
}
