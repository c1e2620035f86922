//! Hits as Python objects.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyTuple, PyType};
use swapscan::Hit;

use crate::background::Background;
use crate::errors::without_panic;
use crate::rows::{Names, RecordHits, Rows};

/// A `swapscan.Hit`.
pub fn hit_object<'py>(
    py: Python<'py>,
    origin: Option<&RecordHits>,
    hit: &Hit,
    names: &Names,
) -> PyResult<Bound<'py, PyAny>> {
    static CLASS: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static NEW: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let class = CLASS.import(py, "swapscan._results", "Hit")?;
    // A named tuple's own `__new__` is Python code that only calls this one.
    let new = || py.get_type::<PyTuple>().getattr("__new__").map(Bound::unbind);
    let (file, record) = origin.map(|origin| (&origin.file, &origin.record)).unzip();
    let (pattern, strand) = (&names[hit.pattern], hit.strand.symbol());
    let fields = (file, record, hit.start, hit.end, pattern, strand, hit.swaps, hit.mismatches);
    NEW.get_or_try_init(py, new)?.bind(py).call1((class, fields))
}

/// An iterator over the hits of a scan. Dropping it stops the scan.
#[pyclass(module = "swapscan._native")]
pub struct Hits {
    scan: Background<Rows>,
    names: Names,
    waiting: std::vec::IntoIter<RecordHits>,
    current: RecordHits,
    /// The place of the next hit in `current`.
    next: usize,
}

impl Hits {
    pub fn new(scan: Background<Rows>, names: Names) -> Self {
        Self { scan, names, waiting: Default::default(), current: Default::default(), next: 0 }
    }
}

#[pymethods]
impl Hits {
    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        without_panic(|| {
            loop {
                if let Some(hit) = self.current.hits.get(self.next) {
                    self.next += 1;
                    return hit_object(py, Some(&self.current), hit, &self.names).map(Some);
                } else if let Some(record) = self.waiting.next() {
                    (self.current, self.next) = (record, 0);
                } else if let Some(rows) = self.scan.next(py)? {
                    self.waiting = rows.records.into_iter();
                } else {
                    return Ok(None);
                }
            }
        })
    }
}
