//! The library's errors and warnings, as those of `swapscan._errors`.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use pyo3::import_exception;
use pyo3::prelude::*;

use crate::wording::{in_keywords, located};

import_exception!(swapscan._errors, Error);
import_exception!(swapscan._errors, BadValueError);
import_exception!(swapscan._errors, BadTypeError);
import_exception!(swapscan._errors, FormatError);
import_exception!(swapscan._errors, FileError);
import_exception!(swapscan._errors, MissingFileError);

pub fn exception(error: swapscan::Error) -> PyErr {
    use swapscan::Error::{Content, Options, Pattern, Read, Scratch};
    match &error {
        Read { path, source, .. } | Scratch { folder: path, source, .. } => {
            system_error(path, source).unwrap_or_else(|| FileError::new_err(error.to_string()))
        }
        Content { reason, .. } => FormatError::new_err(located(&error, reason)),
        Pattern { reason, .. } | Options { reason, .. } => {
            BadValueError::new_err(located(&error, reason))
        }
        _ => Error::new_err(in_keywords(&error.to_string())),
    }
}

/// An exception with the `errno`, `strerror` and `filename` of Python's own.
fn system_error(path: &Path, source: &io::Error) -> Option<PyErr> {
    let errno = source.raw_os_error()?;
    let text = source.to_string().replace(&format!(" (os error {errno})"), "");
    let arguments = (errno, text, path.as_os_str().to_owned());
    Some(match source.kind() {
        io::ErrorKind::NotFound => MissingFileError::new_err(arguments),
        _ => FileError::new_err(arguments),
    })
}

pub fn wrong_type(expectation: &str, value: &Bound<PyAny>) -> PyErr {
    match value.get_type().name() {
        Ok(name) => BadTypeError::new_err(format!("{expectation}, not {name}")),
        Err(error) => error,
    }
}

/// Fails if the user has turned warnings into errors.
pub fn warn(py: Python, message: &str) -> PyResult<()> {
    py.import("swapscan._errors")?.call_method1("warn", (message,)).map(drop)
}

/// Left to pyo3, a panic would become an exception that `except Exception` does not catch.
pub fn without_panic<T>(body: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| Err(panicked()))
}

pub fn panicked() -> PyErr {
    Error::new_err("swapscan failed; this is a bug, and standard error has its place")
}
