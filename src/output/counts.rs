//! The table that `count` writes. Only the counts of the current group are held.

use foldhash::HashMap;

use super::event::{Event, SortKey};
use super::line::Line;
use super::names::{NameCheck, Named};
use super::text::TextFile;
use super::writer::{RunInfo, Writer};
use crate::error::Result;
use crate::job::{Counting, GroupBy, Summary};

const BUFFERED_BYTES: usize = 1 << 16;

pub(super) struct Counts {
    out: TextFile,
    names: NameCheck,
    rows: Vec<u8>,
    counting: Counting,
    run_info: RunInfo,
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
    pub(super) fn new(
        out: TextFile,
        names: NameCheck,
        counting: Counting,
        run_info: RunInfo,
    ) -> Self {
        let mut rows = Vec::new();
        let mut header = Line::new(&mut rows);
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
        Self { out, names, rows, counting, run_info, hits: HashMap::default(), file: 0 }
    }

    fn add(&mut self, pattern: u32, edits: u32, hits: u64) {
        let patterns = self.run_info.patterns.len().max(1) as u32;
        let is_by_edits = matches!(self.counting.by, Some(GroupBy::Swaps | GroupBy::Mismatches));
        let edits = if is_by_edits { edits } else { 0 };
        let total = self.hits.entry((pattern % patterns, edits)).or_default();
        *(if pattern < patterns { &mut total.real } else { &mut total.shuffled }) += hits;
    }

    /// Writes a row for each pattern, or for each pattern and number of edits, and starts again.
    fn write_group(&mut self, group: Option<(Named, &[u8])>) -> Result<()> {
        for (pattern, (name, most_swaps)) in (0..).zip(&self.run_info.patterns) {
            self.names.see(Named::Pattern, name.as_bytes());
            let most_edits = match self.counting.by {
                Some(GroupBy::Swaps) => Some(*most_swaps),
                Some(GroupBy::Mismatches) => Some(self.run_info.max_mismatches),
                None | Some(GroupBy::Record | GroupBy::File) => None,
            };
            for edits in 0..=most_edits.unwrap_or(0) {
                let hits = self.hits.remove(&(pattern, edits)).unwrap_or_default();
                let mut row = Line::new(&mut self.rows);
                row.text(name);
                if let Some((named, group)) = group {
                    self.names.see(named, group);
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
        while self.file < file.min(self.run_info.files.len()) {
            let label = std::mem::take(&mut self.run_info.files[self.file]);
            self.write_group(Some((Named::File, label.as_bytes())))?;
            self.file += 1;
        }
        Ok(())
    }
}

impl Writer for Counts {
    fn write(&mut self, key: SortKey, event: Event) -> Result<()> {
        let by = self.counting.by;
        if by == Some(GroupBy::File) {
            self.write_files_before(key.file as usize)?;
        }
        match event {
            Event::Count { pattern, edits, hits } => self.add(pattern, edits, hits),
            Event::Hits(found) => {
                for hit in &found.hits {
                    self.add(hit.pattern as u32, self.counting.edits(hit), 1);
                }
            }
            Event::RecordEnd { name, .. } if by == Some(GroupBy::Record) => {
                self.write_group(Some((Named::Record, &name)))?;
            }
            Event::RecordEnd { .. } | Event::Rows(_) => {}
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, summary: Summary) -> Result<Summary> {
        match self.counting.by {
            None | Some(GroupBy::Swaps | GroupBy::Mismatches) => self.write_group(None)?,
            Some(GroupBy::File) => self.write_files_before(usize::MAX)?,
            Some(GroupBy::Record) => {}
        }
        self.out.put(&self.rows)?;
        self.out.commit(None)?;
        Ok(summary)
    }
}
