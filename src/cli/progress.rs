//! Progress on standard error: a bar on a terminal, and otherwise a plain line now and then.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use swapscan::{Notice, Options, Summary};

use super::console::{self, say};
use super::wording::{allowance, plural};

/// The wait for the first plain line. Each later wait is twice the last, up to the longest.
const FIRST_WAIT: Duration = Duration::from_secs(10);
const LONGEST_WAIT: Duration = Duration::from_secs(600);

pub struct Progress {
    quiet: bool,
    prefix: String,
    /// What the closing line says was allowed.
    allowed: String,
    started: Instant,
    next_line: Duration,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(quiet: bool, prefix: String) -> Self {
        Self {
            quiet,
            prefix,
            allowed: String::new(),
            started: Instant::now(),
            next_line: FIRST_WAIT,
            bar: None,
        }
    }

    pub fn searching_with(mut self, options: &Options) -> Self {
        self.allowed = allowance(options).map_or(String::new(), |all| format!(", allowing {all}"));
        self
    }

    pub fn allow_bar(&mut self) {
        if !self.quiet && io::stderr().is_terminal() {
            let bar = ProgressBar::no_length().with_style(style("{spinner} {msg}"));
            self.bar = Some(bar.with_finish(ProgressFinish::AndClear));
        }
    }

    pub fn update(&mut self, notice: Notice) {
        match notice {
            Notice::Warning(warning) => {
                let warn = || console::warn(&warning);
                self.bar.as_ref().map_or_else(warn, |bar| bar.suspend(warn));
            }
            Notice::Progress { done, bytes_read, bytes_expected, .. } if !self.quiet => {
                self.advance(done, bytes_read, bytes_expected);
            }
            _ => {}
        }
    }

    pub fn finish(self, summary: Summary) {
        let (hits, records) = (plural(summary.hits, "hit"), plural(summary.records, "record"));
        self.close(format_args!("{hits} in {} of {records}", plural(summary.letters, "letter")));
    }

    /// Ends with a line that says what the run did, and how long it took.
    pub fn close(mut self, outcome: impl std::fmt::Display) {
        self.bar = None;
        if !self.quiet {
            let seconds = self.started.elapsed().as_secs_f64();
            say(format_args!("{}{outcome}{}, {seconds:.2} s", self.prefix, self.allowed));
        }
    }

    fn advance(&mut self, done: Summary, bytes_read: u64, bytes_expected: Option<u64>) {
        let elapsed = self.started.elapsed();
        let status = || {
            let rate = done.letters as f64 / 1e6 / elapsed.as_secs_f64();
            format!("{}, {rate:.1} M letters/s", plural(done.hits, "hit"))
        };
        if let Some(bar) = &self.bar {
            if let (None, Some(bytes)) = (bar.length(), bytes_expected) {
                bar.set_length(bytes);
                bar.set_style(style("{wide_bar} {percent:>3}% {msg}, {eta} left"));
            }
            bar.set_position(bytes_read);
            bar.set_message(status());
        } else if elapsed >= self.next_line {
            self.next_line = elapsed + elapsed.min(LONGEST_WAIT);
            let share = bytes_expected
                .map(|all| format!("{}% done, ", (100 * bytes_read / all.max(1)).min(99)));
            say(format_args!("{}{}{}", self.prefix, share.unwrap_or_default(), status()));
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
