//! A sequence from Python, which is borrowed if it can be.

use std::borrow::Cow;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyMemoryView, PyString};

use crate::errors::{BadValueError, wrong_type};

pub enum Letters {
    Text(PyBackedStr),
    Bytes(PyBackedBytes),
}

impl Letters {
    /// A pattern's notation may have any character, as in `5′-ACGT-3′`.
    pub fn as_text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Bytes(bytes) => String::from_utf8_lossy(bytes),
        }
    }

    /// One byte for each item, so that a hit's coordinates slice the Python object.
    pub fn as_sequence(&self) -> Cow<'_, [u8]> {
        match self {
            Self::Text(text) if text.is_ascii() => text.as_bytes().into(),
            Self::Text(text) => {
                text.chars().map(|char| if char.is_ascii() { char as u8 } else { b'?' }).collect()
            }
            Self::Bytes(bytes) => Cow::Borrowed(bytes),
        }
    }
}

impl FromPyObject<'_, '_> for Letters {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        let py = object.py();
        if object.is_instance_of::<PyString>() {
            let not_text = |error: PyErr| BadValueError::new_err(error.value(py).to_string());
            object.extract().map(Self::Text).map_err(not_text)
        } else if let Ok(bytes) = object.extract() {
            Ok(Self::Bytes(bytes))
        } else if object.is_instance_of::<PyMemoryView>()
            // Biopython's sequences have this. Without it, `bytes(3)` would be three zeros.
            || object.hasattr(intern!(py, "__bytes__"))? && object.len().is_ok()
        {
            Ok(Self::Bytes(py.get_type::<PyBytes>().call1((object,))?.extract()?))
        } else {
            Err(wrong_type("a sequence must be a str, bytes or a Seq", &object))
        }
    }
}
