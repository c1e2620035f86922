//! What a scanner refuses before it reads anything.

use crate::alphabet::Alphabet;
use crate::error::{Error, Result};
use crate::job::{Format, Job};
use crate::options::{Options, Strands};
use crate::pattern::Patterns;
use crate::{engine, limits, output};

/// Whether the options are in range, and suit the patterns.
pub(crate) fn check_search(patterns: &Patterns, options: &Options) -> Result<()> {
    options.check(patterns.alphabet())?;
    if patterns.is_empty() {
        return Err(Error::options("there are no patterns to search for"));
    }
    if patterns.alphabet() != Alphabet::Dna && options.strands == Strands::Minus {
        return Err(Error::options("proteins have no minus strand"));
    }
    let mismatches = options.max_mismatches;
    if let Some((name, letters)) = patterns.iter().find(|(_, letters)| letters.len() <= mismatches)
    {
        let reason = format!(
            "it has {} letters, so with {mismatches} mismatches it would match anything; lower \
             --max-mismatches",
            letters.len()
        );
        return Err(Error::Pattern { name: name.into(), reason });
    }
    refuse_longer(patterns, options, limits::PATTERN_LENGTH, "a window")?;
    let letters: usize =
        patterns.iter().map(|(_, letters)| options.window_length(letters.len())).sum();
    if letters > limits::BATCH_LETTERS {
        return Err(Error::options(format!(
            "with their prefix and suffix the patterns have more than {} letters, the limit; split \
             the batch",
            limits::BATCH_LETTERS
        )));
    }
    let limit = engine::length_limit(options.engine);
    refuse_longer(patterns, options, limit, "this engine; the dawg engine takes it")
}

/// Whether the job's output suits its task and the patterns, and overwrites nothing that is read.
pub(super) fn check_job(patterns: &Patterns, options: &Options, job: &Job) -> Result<()> {
    if job.task.format().is_some_and(Format::counts_alignments) {
        let what = "counting alignments, as TSV does; the other formats take it";
        refuse_longer(patterns, options, limits::COUNTED_PATTERN_LENGTH, what)?;
    }
    match job.shard {
        Some(_) if job.output.index => {
            return Err(Error::options("a part has no index; give --index to merge"));
        }
        Some(_) => {}
        None => output::check_format(&job.output, job.task)?,
    }
    output::check_paths(&job.output, &job.inputs)
}

fn refuse_longer(patterns: &Patterns, options: &Options, limit: usize, what: &str) -> Result<()> {
    match patterns.iter().find(|(_, sequence)| options.window_length(sequence.len()) > limit) {
        Some((name, _)) => Err(Error::Pattern {
            name: name.into(),
            reason: format!("it has more than {limit} letters, the limit for {what}"),
        }),
        None => Ok(()),
    }
}
