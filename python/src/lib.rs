//! `swapscan._native`. The classes that users see are in `python/swapscan`.

mod arrow;
mod background;
mod errors;
mod hits;
mod keywords;
mod letters;
mod rows;
mod scanner;
mod wording;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::panic::catch_unwind;

    use pyo3::prelude::*;
    use pyo3::types::PyDict;
    use swapscan::bindings::Subcommand;

    use crate::errors::{exception, without_panic};
    use crate::keywords;
    use crate::letters::Letters;

    #[pymodule_export]
    use crate::{hits::Hits, scanner::Scanner};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    type Swaps = Vec<(usize, usize, usize)>;
    type Substitutions = Vec<(usize, char, char)>;

    #[pyfunction]
    fn align(
        pattern: Letters,
        window: Letters,
        options: &Bound<PyDict>,
    ) -> PyResult<Option<(Swaps, Substitutions)>> {
        without_panic(|| {
            let settings = keywords::settings(Subcommand::Align, options)?;
            let (pattern, window) = (pattern.as_text(), window.as_sequence());
            let align = || {
                let window = window.iter().map(|&byte| if byte.is_ascii() { byte } else { b'?' });
                let window: String = window.map(char::from).collect();
                swapscan::align_within(&pattern, &window, settings.alphabet, &settings.options)
            };
            Ok(options.py().detach(align).map_err(exception)?.map(|alignment| {
                let swaps = alignment.swaps.iter().map(|swap| (swap.start, swap.left, swap.right));
                let substitutions = alignment.substitutions.iter();
                let substitutions = substitutions.map(|it| (it.position, it.expected, it.found));
                (swaps.collect(), substitutions.collect())
            }))
        })
    }

    #[pyfunction]
    fn scanner_keywords() -> Vec<(String, String)> {
        keywords::described(Subcommand::Scan)
    }

    #[pyfunction]
    fn align_keywords() -> Vec<(String, String)> {
        keywords::described(Subcommand::Align)
    }

    #[pyfunction]
    fn run_command(py: Python, words: Vec<OsString>, program: Vec<OsString>) -> u8 {
        const STATUS_OF_A_PANIC: u8 = 101;
        let run = || swapscan::bindings::run_command(words, Some(&program));
        py.detach(|| catch_unwind(run).unwrap_or(STATUS_OF_A_PANIC))
    }
}
