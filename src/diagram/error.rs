//! Why an automaton cannot be written as a picture.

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
}
