//! What decides which hits are kept.

use crate::hit::Hit;

/// Sees the hits of a *contest*, which is a record or a whole run, in the order of the output.
pub(super) trait Judge {
    /// Notes the next hit. Returns whether it needs a verdict; if not, it is left out.
    fn see(&mut self, hit: &Hit) -> bool;

    /// Whether to keep `hit`, which must be the oldest that still needs a verdict. `None` if a later
    /// hit may yet beat it, which cannot be once the contest `is_over`.
    fn verdict(&mut self, hit: &Hit, is_over: bool) -> Option<bool>;

    /// Starts the next contest, after the last verdict of this one.
    fn restart(&mut self);
}
