//! What panes and views draw with. A window is laid out first, which may scroll its viewport, and
//! then only drawn and asked what lies under the mouse.

pub(crate) mod diagram;
pub(crate) mod editor;
pub(crate) mod grid;
pub(crate) mod lines;
pub(crate) mod list;
mod packing;
pub(crate) mod painter;
pub(crate) mod panels;
mod picture;
pub(crate) mod viewport;
