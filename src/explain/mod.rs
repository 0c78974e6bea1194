//! Turns an algorithm's steps into frames: a few view models and a caption.
//!
//! A [`Trace`] keeps the steps that the real algorithm reported, and builds any [`Frame`] from them
//! on demand. The screen and the renderers in [`render`] draw the same frames.

pub mod describe;
pub mod facts;
mod frame;
mod growth;
pub mod prose;
pub mod render;
mod scene;
mod trace;
pub mod traces;

pub use crate::formats::diagram::Ink;
pub use frame::{Cell, Drawing, Frame, Grid, Panel, RowLabel, View};
pub use scene::Scene;
pub use trace::{Exercise, Named, Trace};
