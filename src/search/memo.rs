//! Remembers answers about windows, in bounded memory.

use std::collections::hash_map::Entry;

use foldhash::HashMap;
use xxhash_rust::xxh3::xxh3_64_with_seed;

/// Enough for the windows of a tandem repeat, and little enough to stay in the cache.
const MAX_ENTRIES: usize = 1 << 12;
const MAX_LETTERS: usize = 1 << 20;

pub(super) struct Memo<T> {
    by_hash: HashMap<u64, Known<T>>,
    windows: Vec<u8>,
}

struct Known<T> {
    key: u32,
    /// Where the window starts in `windows`.
    offset: u32,
    answer: T,
}

impl<T> Memo<T> {
    pub(super) fn new() -> Self {
        Self { by_hash: HashMap::default(), windows: Vec::new() }
    }

    /// The answer for `key` and `window`. All the windows of one key must have one length.
    pub(super) fn get_or_insert(
        &mut self,
        key: u32,
        window: &[u8],
        answer: impl FnOnce() -> T,
    ) -> &T {
        if self.by_hash.len() >= MAX_ENTRIES || self.windows.len() >= MAX_LETTERS {
            self.by_hash.clear();
            self.windows.clear();
        }
        let is_same = |known: &Known<T>| {
            known.key == key && self.windows[known.offset as usize..].starts_with(window)
        };
        let known = match self.by_hash.entry(xxh3_64_with_seed(window, key.into())) {
            Entry::Occupied(entry) if is_same(entry.get()) => entry,
            entry => {
                let offset = self.windows.len() as u32;
                self.windows.extend_from_slice(window);
                entry.insert_entry(Known { key, offset, answer: answer() })
            }
        };
        &known.into_mut().answer
    }
}
