//! Finds windows that equal a pattern up to swaps of adjacent blocks.

mod alphabet;
mod engine;
mod error;
mod hit;
pub mod limits;
mod options;

#[cfg(test)]
#[path = "../tests/support/oracle.rs"]
mod oracle;
