//! Diagrams as real pictures, on terminals that have graphics.
//!
//! `probe` finds out what the terminal can do. The [`Gallery`] lays out, paints and encodes on
//! other threads whatever the widgets ask for. A widget only reserves cells in the frame, and the
//! [`Overlay`] then writes the pictures over those that no popup has taken.
//!
//! Pictures stay out of ratatui's buffer, which measures a cell's text at every frame and takes
//! an escape sequence for so wide a character that it redraws all that follows.

mod encoding;
mod gallery;
mod overlay;
mod probe;

pub(super) use gallery::{Gallery, PlacedPicture, Progress, Shot};
pub(super) use overlay::{Overlay, RESERVED};
pub(super) use probe::{Display, Probe, Protocol};
