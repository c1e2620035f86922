//! A writer that passes on only the best hits, and every other event, in order.

use super::backlog::Backlog;
use super::judge::Judge;
use super::rivalry::Rivalry;
use crate::error::Result;
use crate::job::{Format, Summary};
use crate::output::{Event, ScratchFolder, SortKey, Writer};

/// The events that wait in memory may take this much.
const BACKLOG_BYTES: usize = 1 << 24;

pub(crate) struct Selector<'a> {
    inner: Box<dyn Writer + 'a>,
    rivalry: Rivalry,
    judge: Box<dyn Judge>,
    backlog: Backlog,
    /// The verdicts so far on the hits of the backlog's first event.
    verdicts: Vec<bool>,
    kept: u64,
}

impl<'a> Selector<'a> {
    /// `inner`, which gets only the best hits if there is a `rivalry`. `format` is that of their
    /// rows, if they have any.
    pub(crate) fn around(
        inner: Box<dyn Writer + 'a>,
        rivalry: Option<Rivalry>,
        format: Option<Format>,
        scratch: ScratchFolder,
    ) -> Box<dyn Writer + 'a> {
        let Some(rivalry) = rivalry else {
            return inner;
        };
        let judge = rivalry.judge();
        let backlog = Backlog::new(BACKLOG_BYTES, format, scratch);
        Box::new(Self { inner, rivalry, judge, backlog, verdicts: Vec::new(), kept: 0 })
    }

    /// Passes on the oldest events, up to one with a hit that may yet be beaten.
    fn release(&mut self, is_over: bool) -> Result<()> {
        while let Some((key, mut event)) = self.backlog.pop()? {
            if let Event::Hits(found) = &mut event {
                let undecided = found.hits[self.verdicts.len()..].iter();
                self.verdicts.extend(undecided.map_while(|hit| self.judge.verdict(hit, is_over)));
                if self.verdicts.len() < found.hits.len() {
                    self.backlog.put_back(key, event);
                    break;
                }
                found.retain(&self.verdicts);
                self.verdicts.clear();
                if found.hits.is_empty() {
                    continue;
                }
                let real = found.hits.iter().filter(|hit| !self.rivalry.is_shuffled(hit));
                self.kept += real.count() as u64;
            }
            self.inner.write(key, event)?;
        }
        Ok(())
    }
}

impl Writer for Selector<'_> {
    fn write(&mut self, key: SortKey, mut event: Event) -> Result<()> {
        if let Event::Hits(found) = &mut event {
            let contenders: Vec<bool> = found.hits.iter().map(|hit| self.judge.see(hit)).collect();
            found.retain(&contenders);
            if found.hits.is_empty() {
                return Ok(());
            }
        }
        let is_over = matches!(event, Event::RecordEnd { .. }) && self.rivalry.is_within_records();
        self.backlog.push(key, event)?;
        self.release(is_over)?;
        if is_over {
            self.judge.restart();
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, summary: Summary) -> Result<Summary> {
        self.release(true)?;
        self.inner.finish(Summary { hits: self.kept, ..summary })
    }
}
