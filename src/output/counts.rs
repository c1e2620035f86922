//! The table that `count` writes. Only the counts of the current group are held.

use foldhash::HashMap;

use super::rows::Row;
use super::text::Text;
use super::{Event, Labels, Place, Writer};
use crate::error::Result;
use crate::job::{Counting, GroupBy, Summary};

const BUFFERED_BYTES: usize = 1 << 16;

pub(super) struct Counts {
    out: Text,
    rows: Vec<u8>,
    counting: Counting,
    labels: Labels,
    /// By pattern and, if the table has that column, by swaps or mismatches.
    hits: HashMap<(u32, u32), Hits>,
    /// The file whose rows come next, in a table by file.
    file: usize,
}

#[derive(Clone, Copy, Default)]
struct Hits {
    real: u64,
    shuffled: u64,
}

impl Counts {
    pub(super) fn new(out: Text, counting: Counting, labels: Labels) -> Self {
        let mut rows = Vec::new();
        let mut header = Row(&mut rows);
        header.text("pattern");
        if let Some(by) = counting.by {
            header.text(match by {
                GroupBy::Record => "record",
                GroupBy::File => "file",
                GroupBy::Swaps => "swaps",
                GroupBy::Mismatches => "mismatches",
            });
        }
        header.text("hits");
        if counting.shuffles > 0 {
            header.text("shuffled_mean");
        }
        header.end();
        Self { out, rows, counting, labels, hits: HashMap::default(), file: 0 }
    }

    /// Writes a row for each pattern, or for each pattern and number of edits, and starts again.
    fn write_group(&mut self, group: Option<&[u8]>) -> Result<()> {
        for (pattern, (name, most_swaps)) in (0..).zip(&self.labels.patterns) {
            let most_edits = match self.counting.by {
                Some(GroupBy::Swaps) => Some(*most_swaps),
                Some(GroupBy::Mismatches) => Some(self.labels.max_mismatches),
                None | Some(GroupBy::Record | GroupBy::File) => None,
            };
            for edits in 0..=most_edits.unwrap_or(0) {
                let hits = self.hits.remove(&(pattern, edits)).unwrap_or_default();
                let mut row = Row(&mut self.rows);
                row.text(name);
                if let Some(group) = group {
                    row.text(group);
                } else if most_edits.is_some() {
                    row.number(edits);
                }
                row.number(hits.real);
                if self.counting.shuffles > 0 {
                    row.text(format!(
                        "{:.3}",
                        hits.shuffled as f64 / self.counting.shuffles as f64
                    ));
                }
                row.end();
            }
            if self.rows.len() >= BUFFERED_BYTES {
                self.out.put(&self.rows)?;
                self.rows.clear();
            }
        }
        Ok(())
    }

    fn write_files_before(&mut self, file: usize) -> Result<()> {
        while self.file < file.min(self.labels.files.len()) {
            let label = std::mem::take(&mut self.labels.files[self.file]);
            self.write_group(Some(label.as_bytes()))?;
            self.file += 1;
        }
        Ok(())
    }
}

impl Writer for Counts {
    fn write(&mut self, place: Place, event: Event) -> Result<()> {
        let by = self.counting.by;
        if by == Some(GroupBy::File) {
            self.write_files_before(place.file as usize)?;
        }
        match event {
            Event::Count { pattern, edits, hits } => {
                let patterns = self.labels.patterns.len().max(1) as u32;
                let edits = if matches!(by, Some(GroupBy::Swaps | GroupBy::Mismatches)) {
                    edits
                } else {
                    0
                };
                let total = self.hits.entry((pattern % patterns, edits)).or_default();
                *(if pattern < patterns { &mut total.real } else { &mut total.shuffled }) += hits;
                Ok(())
            }
            Event::RecordEnd { name, .. } if by == Some(GroupBy::Record) => {
                self.write_group(Some(&name))
            }
            Event::RecordEnd { .. } | Event::Rows(_) => Ok(()),
        }
    }

    fn finish(mut self: Box<Self>, _: Summary) -> Result<()> {
        match self.counting.by {
            None | Some(GroupBy::Swaps | GroupBy::Mismatches) => self.write_group(None)?,
            Some(GroupBy::File) => self.write_files_before(usize::MAX)?,
            Some(GroupBy::Record) => {}
        }
        self.out.put(&self.rows)?;
        self.out.commit()
    }
}
