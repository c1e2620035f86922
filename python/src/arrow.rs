//! The hits of a scan as an Arrow C stream.

use std::sync::Arc;
use std::task::Poll;
use std::time::{Duration, Instant};

use arrow_array::builder::StringBuilder;
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{ArrayRef, Int64Array, RecordBatch, RecordBatchReader};
use arrow_schema::{ArrowError, SchemaRef};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use swapscan::Hit;

use crate::background::Background;
use crate::errors::{Error, without_panic};
use crate::rows::{Names, RecordHits, Rows};

/// A batch is handed over once it has this many rows, or has some and is this old.
const BATCH_ROWS: usize = 1 << 14;
const BATCH_AGE: Duration = Duration::from_millis(500);

pub fn capsule(py: Python, scan: Background<Rows>, names: Names) -> PyResult<Bound<PyCapsule>> {
    let schema = batch(&Rows::default(), &names)?.schema();
    let batches = Batches { scan, names, schema, is_interrupted: false };
    let stream = FFI_ArrowArrayStream::new(Box::new(batches));
    PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
}

fn batch(rows: &Rows, names: &Names) -> PyResult<RecordBatch> {
    let [mut files, mut records, mut patterns, mut strands] =
        std::array::from_fn(|_| StringBuilder::with_capacity(rows.count, rows.count));
    for RecordHits { file, record, hits } in &rows.records {
        files.append_value_n(file, hits.len());
        records.append_value_n(record, hits.len());
        for hit in hits {
            patterns.append_value(&names[hit.pattern]);
            strands.append_value(hit.strand.symbol().encode_utf8(&mut [0; 4]));
        }
    }
    let texts = |mut column: StringBuilder| -> ArrayRef { Arc::new(column.finish()) };
    let columns = [
        ("file", texts(files)),
        ("record", texts(records)),
        ("start", numbers(rows, |hit| hit.start)),
        ("end", numbers(rows, |hit| hit.end)),
        ("pattern", texts(patterns)),
        ("strand", texts(strands)),
        ("swaps", numbers(rows, |hit| hit.swaps as u64)),
        ("mismatches", numbers(rows, |hit| hit.mismatches as u64)),
    ];
    RecordBatch::try_from_iter(columns).map_err(|error| Error::new_err(error.to_string()))
}

/// Signed, so that a difference of two columns can be negative.
fn numbers(rows: &Rows, field: impl Fn(&Hit) -> u64) -> ArrayRef {
    let mut column = Vec::with_capacity(rows.count);
    for record in &rows.records {
        column.extend(record.hits.iter().map(|hit| field(hit) as i64));
    }
    Arc::new(Int64Array::from(column))
}

struct Batches {
    scan: Background<Rows>,
    names: Names,
    schema: SchemaRef,
    is_interrupted: bool,
}

impl Batches {
    fn next_batch(&mut self, py: Python) -> PyResult<Option<RecordBatch>> {
        let (mut rows, start) = (Rows::default(), Instant::now());
        while rows.count == 0 || rows.count < BATCH_ROWS && start.elapsed() < BATCH_AGE {
            match self.scan.poll(py) {
                Ok(Poll::Ready(Some(more))) => rows.append(more),
                Ok(Poll::Ready(None)) if rows.count == 0 => return Ok(None),
                Ok(Poll::Ready(None)) => break,
                Ok(Poll::Pending) => {}
                Err(error) => return self.pass_on_ctrl_c(py, error),
            }
        }
        batch(&rows, &self.names).map(Some)
    }

    /// A stream can fail only with a text, which its reader raises as an error of its own. So
    /// Ctrl-C is made pending again, and Python raises it as soon as it has control. An empty batch
    /// gives control to a loop in Python. A native loop comes straight back, and gets the end.
    fn pass_on_ctrl_c(&mut self, py: Python, error: PyErr) -> PyResult<Option<RecordBatch>> {
        if !(error.is_instance_of::<PyKeyboardInterrupt>(py) && ctrl_c_raises(py)?) {
            return Err(error);
        }
        py.import("_thread")?.call_method0("interrupt_main")?;
        let is_back = std::mem::replace(&mut self.is_interrupted, true);
        Ok((!is_back).then(|| RecordBatch::new_empty(self.schema())))
    }
}

/// A program's own handler need not raise a second time.
fn ctrl_c_raises(py: Python) -> PyResult<bool> {
    let signal = py.import("signal")?;
    let handler = signal.call_method1("getsignal", (signal.getattr("SIGINT")?,))?;
    Ok(handler.is(signal.getattr("default_int_handler")?))
}

impl Iterator for Batches {
    type Item = Result<RecordBatch, ArrowError>;

    /// Readers call this on any thread, with or without the GIL.
    fn next(&mut self) -> Option<Self::Item> {
        let next = |py: Python| without_panic(|| self.next_batch(py)).map_err(|e| e.to_string());
        let outcome = Python::try_attach(next).unwrap_or_else(|| Err("Python has ended".into()));
        // The text becomes a C string.
        outcome
            .map_err(|text| ArrowError::ExternalError(text.replace('\0', "?").into()))
            .transpose()
    }
}

impl RecordBatchReader for Batches {
    fn schema(&self) -> SchemaRef {
        Arc::clone(&self.schema)
    }
}
