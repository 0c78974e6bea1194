//! The user's choice of how a terminal gets its diagrams.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Graphics {
    /// Ask the terminal
    Auto,
    Kitty,
    Iterm2,
    Sixel,
    /// Draw diagrams with characters
    None,
}
