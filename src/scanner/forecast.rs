//! What can be said of a search before it starts.

use std::fmt;

use crate::error::quoted;
use crate::filter::Plan;
use crate::input;
use crate::options::Options;
use crate::pattern::{Patterns, Targets};

/// A search that is expected to take longer than this is announced.
const PATIENCE_HOURS: f64 = 3.0;

/// What a search will probably come to. See [`Scanner::forecast`](crate::Scanner::forecast).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Forecast {
    /// Reasons to think that the options are not what the user meant.
    pub cautions: Vec<Caution>,
    /// Which filter takes which patterns, and its expected work. The text is for people, and may
    /// change in any release.
    pub plan: String,
}

/// A reason to think that the options are not what the user meant. It is displayed with the remedy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Caution {
    /// The options are so loose that most windows are hits.
    #[non_exhaustive]
    MostWindowsHit {
        /// One pattern of which that is so.
        pattern: String,
    },
    /// No filter suits the options.
    #[non_exhaustive]
    Slow {
        /// A rough estimate of the time.
        hours: f64,
        /// For the message: the letters that were assumed, if an input's size is unknown.
        #[doc(hidden)]
        assumed_letters: Option<u64>,
    },
    /// Every pattern already starts with the prefix, or with Ns.
    PrefixTwice,
    /// Every pattern already ends in the suffix, or in Ns.
    SuffixTwice,
}

impl fmt::Display for Caution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const TIGHTEN: &str = "lower --max-mismatches or --max-swaps, or set --max-span";
        const TWICE: &str = "already, and it is added again; trim the patterns or leave it out";
        match self {
            Self::MostWindowsHit { pattern } => {
                let pattern = quoted(pattern.as_bytes());
                write!(f, "with these options nearly every window is a hit of {pattern}; {TIGHTEN}")
            }
            Self::Slow { hours, assumed_letters } => {
                write!(f, "with these options the search may take {hours:.0} hours")?;
                if let Some(millions) = assumed_letters.map(|letters| letters / 1_000_000) {
                    write!(
                        f,
                        " if the input, whose size is unknown, has {millions} million letters"
                    )?;
                }
                write!(f, "; {TIGHTEN}")
            }
            Self::PrefixTwice => write!(f, "the patterns seem to start with --prefix {TWICE}"),
            Self::SuffixTwice => write!(f, "the patterns seem to end in --suffix {TWICE}"),
        }
    }
}

impl Forecast {
    /// `bytes` is the size of the inputs, unless one is a pipe.
    pub(super) fn new(patterns: &Patterns, options: &Options, bytes: Option<u64>) -> Self {
        let letters = input::letters_in(bytes);
        let targets = Targets::new(patterns, options);
        let plan = Plan::new(&targets, letters, options.chunk_size);
        let mut cautions = affixes_twice(patterns, options);
        let hours = plan.nanoseconds() * letters as f64 / options.threads as f64 / 3.6e12;
        if let Some(name) = plan.swamped().and_then(|target| patterns.name(targets.pattern(target)))
        {
            cautions.push(Caution::MostWindowsHit { pattern: name.into() });
        } else if hours > PATIENCE_HOURS {
            cautions
                .push(Caution::Slow { hours, assumed_letters: bytes.is_none().then_some(letters) });
        }
        Self { cautions, plan: plan.to_string() }
    }
}

fn affixes_twice(patterns: &Patterns, options: &Options) -> Vec<Caution> {
    let alphabet = patterns.alphabet();
    let [prefix, suffix] = options.affixes(alphabet);
    let is_narrower = |(&letter, &than): (&u8, &u8)| {
        alphabet.meanings(letter).iter().all(|meaning| alphabet.meanings(than).contains(meaning))
    };
    let carries = |affix: &str, end: Option<&[u8]>| {
        // Anything fits an affix of Ns, so that alone is no sign.
        let is_telling = !affix.bytes().all(|letter| alphabet.is_wildcard(letter));
        end.is_some_and(|end| {
            end.iter().all(|&letter| alphabet.is_wildcard(letter))
                || is_telling && end.iter().zip(affix.as_bytes()).all(is_narrower)
        })
    };
    let sequences = || patterns.iter().map(|(_, sequence)| sequence.as_bytes());
    let mut cautions = Vec::new();
    if !prefix.is_empty()
        && sequences().all(|letters| carries(&prefix, letters.get(..prefix.len())))
    {
        cautions.push(Caution::PrefixTwice);
    }
    let last = |letters: &[u8]| {
        carries(&suffix, letters.len().checked_sub(suffix.len()).map(|from| &letters[from..]))
    };
    if !suffix.is_empty() && sequences().all(last) {
        cautions.push(Caution::SuffixTwice);
    }
    cautions
}
