//! The search that a scanner keeps between calls.
//!
//! Large tables only repay their making on much text. So a search is planned for the letters that
//! the scanner has been given so far, and planned again once those have grown manyfold.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use crate::filter::Plan;
use crate::options::Options;
use crate::pattern::Patterns;
use crate::search::Search;

const GROWTH: u64 = 16;

#[derive(Default)]
pub(super) struct KeptSearch {
    letters: AtomicU64,
    /// With the letters that it was planned for.
    planned: RwLock<Option<(Arc<Search>, u64)>>,
}

impl KeptSearch {
    /// The search to use on about so many more `letters`.
    pub(super) fn get(&self, patterns: &Patterns, options: &Options, letters: u64) -> Arc<Search> {
        let before = self.letters.fetch_add(letters, Ordering::Relaxed);
        let horizon = Plan::horizon(before.saturating_add(letters));
        if let Some((search, planned)) =
            &*self.planned.read().unwrap_or_else(PoisonError::into_inner)
            && horizon < planned * GROWTH
        {
            return Arc::clone(search);
        }
        // No lock is held meanwhile: a rayon thread that waits in here may pick up another `find`.
        let search = Arc::new(in_a_pool(options, || Search::new(patterns, options, horizon)));
        *self.planned.write().unwrap_or_else(PoisonError::into_inner) =
            Some((Arc::clone(&search), horizon));
        search
    }
}

/// Keeps `work` off rayon's global pool, which ignores the number of threads, and has none left in
/// the child of a fork.
fn in_a_pool<T: Send>(options: &Options, work: impl FnOnce() -> T + Send) -> T {
    if rayon::current_thread_index().is_none()
        && let Ok(pool) = rayon::ThreadPoolBuilder::new().num_threads(options.threads).build()
    {
        return pool.install(work);
    }
    work()
}
