//! The test of one window against all the forms of a slab, with a row for each state.
//!
//! **Relies on:** each block of a hit is a factor of its form, so the form has all its 4-grams.
//! Swaps start and end at [cuts](crate::filter::cuts), and every point outside a swap is one.
//!
//! With one or two swaps, the test asks how far an alignment could *reach*. A block gets three
//! letters free, and one more for each 4-gram that the form has. Point p is the one after p letters:
//!
//! ```text
//! point    0 1 2 3 4 5 6 7 8 9 10 11
//! cut      x x . . . . . . x x .  .     the run of cuts from the start ends at 1
//! w          |-------|                  the 4-gram at 1 is there, and that at 2 is not
//! z                  |-----|            the 4-gram at 5 is not
//! reached                  x x          a swap may end at 8, and the cuts go on to 9
//! ```
//!
//! A true block may be shorter than its loose one, so a swap may end at any cut up to its reach.
//! Every cut among the first six points is thus reached with one swap, and from any of the last six
//! points one more swap reaches the end.

use super::row::Row;
use super::tables::{LONGEST, Offsets, Slab};

/// The letters that the two blocks of a swap get free.
const FREE: usize = 6;

/// Room for the forms that reach each point with one swap.
pub(super) struct Scratch([Row; LONGEST + 1]);

impl Default for Scratch {
    fn default() -> Self {
        Self([Row::NONE; _])
    }
}

/// The forms that may be within `max_swaps` of the window, if they have its signature.
#[inline(always)]
pub(super) fn test(slab: Slab, window: &Offsets, max_swaps: usize, scratch: &mut Scratch) -> Row {
    let test = Test { slab, window };
    match max_swaps {
        0 | 1 => test.first_swap(
            #[inline(always)]
            |_, _| (),
        ),
        2 => test.two_swaps(scratch),
        _ => test.any_swaps(),
    }
}

#[derive(Clone, Copy)]
struct Test<'a> {
    slab: Slab<'a>,
    window: &'a Offsets,
}

impl Test<'_> {
    /// The forms that have a cut after `point` letters.
    #[inline(always)]
    fn cut(self, point: usize) -> Row {
        self.slab.row(self.window.cuts[point - 1])
    }

    #[inline(always)]
    fn gram(self, start: usize) -> Row {
        self.slab.row(self.window.grams[start])
    }

    /// Follows a swap from point 0, and from each later point that is `reached`. Tells `note` which
    /// forms reach each point from `FREE` on, and returns those that reach the end.
    #[inline(always)]
    fn add_swap(
        self,
        mut reached: impl FnMut(usize) -> Row,
        mut note: impl FnMut(usize, Row),
    ) -> Row {
        // The forms for which `w` reaches point + 3, and `z` or the cuts after it point + 6. The
        // 4-grams that end at those points start at point - 1 and point + 2.
        let (mut w, mut z, mut after) = (Row::ALL, Row::ALL, self.cut(FREE));
        note(FREE, after);
        for end in FREE + 1..self.slab.length() + 1 {
            let point = end - FREE;
            w = (w & self.gram(point - 1)) | reached(point);
            z = (z & self.gram(point + 2)) | w;
            after = (after | z) & self.cut(end);
            note(end, after);
        }
        after
    }

    #[inline(always)]
    fn first_swap(self, note: impl FnMut(usize, Row)) -> Row {
        let mut all_cuts = Row::ALL;
        self.add_swap(
            #[inline(always)]
            |point| {
                all_cuts = all_cuts & self.cut(point);
                all_cuts
            },
            note,
        )
    }

    #[inline(always)]
    fn two_swaps(self, Scratch(reached): &mut Scratch) -> Row {
        for (point, reached) in reached[..FREE].iter_mut().enumerate().skip(1) {
            *reached = self.cut(point);
        }
        self.first_swap(
            #[inline(always)]
            |point, forms| reached[point] = forms,
        );
        let mut whole = self.add_swap(
            #[inline(always)]
            |point| reached[point],
            #[inline(always)]
            |_, _| (),
        );
        // From these points, the free letters are enough.
        for &forms in &reached[self.slab.length() + 1 - FREE..][..FREE] {
            whole = whole | forms;
        }
        whole
    }

    /// With more swaps, nearly every form would reach the end. This is the test of cuts instead: no
    /// stretch has two missing 4-grams too far apart to share a seam.
    #[inline(always)]
    fn any_swaps(self) -> Row {
        let Self { slab, window } = self;
        // The cuts at the three points inside the 4-gram.
        let mut cuts = [Row::ALL, self.cut(1), self.cut(2)];
        // The forms that needed no seam for each of the last three 4-grams.
        let mut earlier = [Row::ALL; 3];
        // A stretch's seam is used up once a 4-gram three or more letters back has needed it.
        let (mut allowed, mut seam_unused) = (Row::ALL, Row::ALL);
        // Three at a time, so that the rows stay in their registers. Past the end all are cuts.
        let triples =
            window.grams.as_chunks::<3>().0.iter().zip(window.cuts[2..].as_chunks::<3>().0);
        for (grams, last_points) in triples.take((slab.length() - 3).div_ceil(3)) {
            for i in 0..3 {
                cuts = [cuts[1], cuts[2], slab.row(last_points[i])];
                let seamless = slab.row(grams[i]) | cuts[0] | cuts[1] | cuts[2];
                seam_unused = (seam_unused & earlier[i]) | cuts[0];
                allowed = allowed & (seamless | seam_unused);
                earlier[i] = seamless;
            }
        }
        allowed
    }
}
