//! Turns an algorithm's steps into frames: a few view models and a caption.
//!
//! A [`Trace`] keeps the steps that the real algorithm reported, and builds any [`Frame`] from them
//! on demand. The screen and the renderers in [`render`] draw the same frames.

pub(crate) mod describe;
pub(crate) mod facts;
mod frame;
mod growth;
pub(crate) mod monoid;
pub(crate) mod nerode;
pub(crate) mod open;
pub(crate) mod prose;
pub(crate) mod render;
mod scene;
pub(crate) mod subregular;
mod trace;
pub(crate) mod traces;

pub(crate) use crate::diagram::Ink;
pub(crate) use frame::{Cell, Drawing, Frame, Grid, Panel, RowLabel, View};
pub(crate) use scene::{Scene, Sink};
pub(crate) use trace::{Exercise, Named, Trace};
