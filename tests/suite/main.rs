//! Tests of the public API and of the command, in one binary so that it is linked once.

mod expected;
#[path = "../support/oracle.rs"]
mod oracle;
mod sandbox;

mod align;
mod best;
mod command;
mod grep;
mod manual;
mod names;
mod outputs;
mod pattern_files;
mod report;
mod searches;
mod sequence_files;
mod shards;
mod stored;
mod submit;
mod tracks;
