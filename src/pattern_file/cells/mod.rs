//! The cells of a table, wherever they came from, and what each looks like.

pub(super) mod blanks;
mod census;
mod grid;
mod kind;
mod profile;

pub(super) use grid::{Grid, Row};
pub(super) use kind::Kind;
pub(super) use profile::Profile;
