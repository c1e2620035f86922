//! The cells of a table, wherever they came from, and what each looks like.

pub(super) mod blanks;
mod census;
mod grid;
mod kind;

pub(super) use grid::{Grid, Row};
pub(super) use kind::{Kind, Profile};
