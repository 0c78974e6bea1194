//! Outside file formats: text to values and back, one file per format.

pub mod diagram;
pub mod printable;
