//! The command's options for the Python package, whose keywords they are.

#![allow(missing_docs, reason = "variants and fields are named after what they hold")]

use clap::error::ErrorKind;
use clap::{Arg, Args, Command, FromArgMatches};
use swapscan::{Alphabet, Columns, Options};

use super::args::{AlignArgs, ScanArgs};

/// In Python, what is read is an argument, and what is written is a result.
const READING: [&str; 4] = ["pattern", "pattern_file", "input_list", "shard"];
const WRITING: [&str; 5] = ["output", "format", "index", "stats", "quiet"];

/// A command whose options are keywords.
#[derive(Clone, Copy, Debug)]
pub enum Subcommand {
    Scan,
    Align,
}

/// What some options come to.
#[derive(Debug)]
pub struct Settings {
    pub alphabet: Alphabet,
    pub options: Options,
    pub columns: Columns,
}

impl Subcommand {
    /// The options that say what to search for and how. A new one is among them by default.
    pub fn options(self) -> Vec<Arg> {
        let is_wanted = |arg: &&Arg| {
            !(arg.is_positional()
                || arg.is_hide_set()
                || READING.iter().chain(&WRITING).any(|id| arg.get_id() == id))
        };
        self.parser().get_arguments().filter(is_wanted).cloned().collect()
    }

    /// Parses `words`, which hold only some of the [`options`](Self::options).
    pub fn settings(self, words: Vec<String>) -> Result<Settings, clap::Error> {
        let placeholders = match self {
            Self::Scan => ["--pattern", ""],
            Self::Align => ["", ""],
        };
        let words = placeholders.map(String::from).into_iter().chain(words);
        let matches = self.parser().try_get_matches_from(words)?;
        let (alphabet, options, columns) = match self {
            Self::Scan => {
                let search = ScanArgs::from_arg_matches(&matches)?.search;
                let args = &search.query;
                (args.alphabet, args.to_options(search.best), args.patterns.columns())
            }
            Self::Align => {
                let args = AlignArgs::from_arg_matches(&matches)?;
                (args.alphabet, args.rules.to_options(args.max_swaps), Columns::default())
            }
        };
        let options = options.map_err(|why| clap::Error::raw(ErrorKind::ArgumentConflict, why))?;
        Ok(Settings { alphabet, options, columns })
    }

    fn parser(self) -> Command {
        let empty = Command::new("swapscan").no_binary_name(true);
        match self {
            Self::Scan => ScanArgs::augment_args(empty),
            Self::Align => AlignArgs::augment_args(empty),
        }
    }
}
