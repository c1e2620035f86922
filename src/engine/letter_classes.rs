//! Numbers the distinct letters of a pattern, so that tables by letter stay narrow.

pub(super) struct LetterClasses {
    of_letter: [u8; 256],
    /// The number of classes. All letters that the pattern lacks share the last one.
    pub(super) count: usize,
}

impl LetterClasses {
    pub(super) fn new(pattern: &[u8]) -> Self {
        let mut seen = [false; 256];
        let mut distinct = Vec::new();
        for &letter in pattern {
            if !std::mem::replace(&mut seen[usize::from(letter)], true) {
                distinct.push(letter);
            }
        }
        // With 256 distinct letters this wraps, but then no letter keeps the value.
        let mut of_letter = [distinct.len() as u8; 256];
        for (class, &letter) in distinct.iter().enumerate() {
            of_letter[usize::from(letter)] = class as u8;
        }
        Self { of_letter, count: distinct.len() + 1 }
    }

    pub(super) fn of(&self, letter: u8) -> usize {
        self.of_letter[usize::from(letter)].into()
    }
}
