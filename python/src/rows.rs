//! The hits of a scan on their way from its thread to Python.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;

use swapscan::Hit;

/// The names of the patterns as the user gave them. The library's have no whitespace.
pub type Names = Arc<[String]>;

/// Consecutive hits, by record.
#[derive(Default)]
pub struct Rows {
    pub records: Vec<RecordHits>,
    pub count: usize,
}

#[derive(Default)]
pub struct RecordHits {
    pub file: String,
    pub record: String,
    pub hits: Vec<Hit>,
}

impl Rows {
    pub fn push(&mut self, file: &Path, record: &[u8], hit: Hit) {
        let file = file.as_os_str().as_bytes();
        match self.records.last_mut() {
            Some(last) if last.record.as_bytes() == record && last.file.as_bytes() == file => {
                last.hits.push(hit);
            }
            _ => {
                let (file, record) = (escaped(file), escaped(record));
                self.records.push(RecordHits { file, record, hits: vec![hit] });
            }
        }
        self.count += 1;
    }

    pub fn append(&mut self, more: Self) {
        self.records.extend(more.records);
        self.count += more.count;
    }
}

/// Names are `str` in Python and in Arrow. Bytes that are not UTF-8 become `\xNN`, so that
/// different names stay different.
fn escaped(name: &[u8]) -> String {
    let mut text = String::with_capacity(name.len());
    for chunk in name.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}
