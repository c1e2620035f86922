//! What `swapscan.Scanner` holds.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyDict, PyType};
use swapscan::bindings::Subcommand;
use swapscan::{Caution, Hit, Patterns};

use crate::background::{Background, Outbox};
use crate::errors::without_panic;
use crate::hits::{Hits, hit_object};
use crate::letters::Letters;
use crate::rows::{Names, Rows};
use crate::wording::in_keywords;
use crate::{arrow, keywords};

/// Up to this many letters times patterns, `find` takes less time than giving up the GIL can.
const BRIEF_FIND: usize = 1 << 14;

/// From this many letters on, `find` takes so long that it gets a thread, for the sake of Ctrl-C.
const LONG_SEQUENCE: usize = 1 << 20;

/// Hits are sent after each chunk, and once there are this many.
const ROWS_SENT_TOGETHER: usize = 1 << 12;

type Pairs<'a> = Vec<(&'a str, &'a str)>;

#[pyclass(frozen, module = "swapscan._native")]
pub struct Scanner {
    library: Arc<swapscan::Scanner>,
    names: Names,
    options: Py<PyDict>,
}

#[pymethods]
impl Scanner {
    /// From names, which must differ, and sequences.
    #[new]
    fn new(pairs: Vec<(Letters, Letters)>, options: Bound<PyDict>) -> PyResult<Self> {
        let settings = keywords::settings(Subcommand::Scan, &options)?;
        let names: Names = pairs.iter().map(|(name, _)| name.as_text().into()).collect();
        let sequences: Vec<String> = pairs.iter().map(|(_, text)| text.as_text().into()).collect();
        let (library, names) = Background::result_of(options.py(), None, move |_| {
            let mut patterns = Patterns::new(settings.alphabet);
            for (place, (name, sequence)) in names.iter().zip(&sequences).enumerate() {
                // To the library, a name that differs only in whitespace is a repeat.
                let mut name = name.clone();
                while patterns.len() == place {
                    patterns.push(&name, sequence)?;
                    name.push('\'');
                }
            }
            Ok((swapscan::Scanner::new(patterns, settings.options)?, names))
        })?;
        Ok(Self { library: library.into(), names, options: options.unbind() })
    }

    #[staticmethod]
    fn from_file(path: PathBuf, options: Bound<PyDict>) -> PyResult<Self> {
        let settings = keywords::settings(Subcommand::Scan, &options)?;
        let library = Background::result_of(options.py(), None, move |outbox| {
            let mut patterns = Patterns::new(settings.alphabet);
            patterns.read(path, &settings.columns)?.iter().for_each(|warning| outbox.warn(warning));
            swapscan::Scanner::new(patterns, settings.options)
        })?;
        let names = library.patterns().iter().map(|(name, _)| name.into()).collect();
        Ok(Self { library: library.into(), names, options: options.unbind() })
    }

    /// A pickle holds the patterns themselves, since the other process may not see their file.
    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, (Pairs<'_>, &Py<PyDict>)) {
        (py.get_type::<Self>(), (self.pairs(), &self.options))
    }

    fn __len__(&self) -> usize {
        self.names.len()
    }

    fn pairs(&self) -> Pairs<'_> {
        let sequences = self.library.patterns().iter().map(|(_, sequence)| sequence);
        self.names.iter().map(String::as_str).zip(sequences).collect()
    }

    /// What is odd about the options, whatever is searched.
    fn cautions(&self, py: Python) -> PyResult<Vec<String>> {
        let no_inputs: [&Path; 0] = [];
        let cautions =
            without_panic(|| Ok(py.detach(|| self.library.forecast(&no_inputs).cautions)))?;
        Ok(cautions.iter().map(|caution| in_keywords(&caution.to_string())).collect())
    }

    fn find<'py>(&self, py: Python<'py>, sequence: Letters) -> PyResult<Vec<Bound<'py, PyAny>>> {
        without_panic(|| {
            let sequence = sequence.as_sequence();
            let hits = if sequence.len() * self.names.len() <= BRIEF_FIND {
                self.library.find(&sequence)
            } else if sequence.len() < LONG_SEQUENCE {
                py.detach(|| self.library.find(&sequence))
            } else {
                let (library, sequence) = (Arc::clone(&self.library), sequence.into_owned());
                Background::result_of(py, None, move |_| Ok(library.find(&sequence)))?
            };
            hits.iter().map(|hit| hit_object(py, None, hit, &self.names)).collect()
        })
    }

    fn count(&self, py: Python, paths: Vec<PathBuf>) -> PyResult<Vec<(&str, u64)>> {
        let (scanner, stopper) = self.library.stoppable();
        let counts = Background::result_of(py, Some(stopper), move |outbox| {
            announce_if_slow(&scanner, &paths, outbox);
            let mut counts = vec![0; scanner.patterns().len()];
            let count = |_: &Path, _: &[u8], hit: Hit| counts[hit.pattern] += 1;
            scanner.for_each_hit(&paths, |notice| outbox.relay(&notice), count)?;
            Ok(counts)
        })?;
        Ok(self.names.iter().map(String::as_str).zip(counts).collect())
    }

    fn hits(&self, paths: Vec<PathBuf>) -> PyResult<Hits> {
        Ok(Hits::new(self.start_scan(paths)?, Arc::clone(&self.names)))
    }

    fn arrow_stream<'py>(
        &self,
        py: Python<'py>,
        paths: Vec<PathBuf>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        arrow::capsule(py, self.start_scan(paths)?, Arc::clone(&self.names))
    }
}

impl Scanner {
    fn start_scan(&self, paths: Vec<PathBuf>) -> PyResult<Background<Rows>> {
        let (scanner, stopper) = self.library.stoppable();
        Background::start(Some(stopper), move |outbox| {
            announce_if_slow(&scanner, &paths, outbox);
            let gathered = RefCell::new(Rows::default());
            let send_if_at_least = |count| {
                if gathered.borrow().count >= count {
                    outbox.send(gathered.take());
                }
            };
            let notify = |notice| {
                send_if_at_least(1);
                outbox.relay(&notice);
            };
            let outcome = scanner.for_each_hit(&paths, notify, |file, record, hit| {
                gathered.borrow_mut().push(file, record, hit);
                send_if_at_least(ROWS_SENT_TOGETHER);
            });
            send_if_at_least(1);
            outcome.map(drop)
        })
    }
}

/// The other cautions were given when the scanner was made.
fn announce_if_slow<T>(scanner: &swapscan::Scanner, paths: &[PathBuf], outbox: &Outbox<T>) {
    let cautions = scanner.forecast(paths).cautions;
    let slow = cautions.iter().filter(|caution| matches!(caution, Caution::Slow { .. }));
    slow.for_each(|caution| outbox.caution(caution));
}
