//! The plain strings that targets with letter sets stand for, for the indexes that need such.
//!
//! A letter set moves with its block. So where no mismatch is allowed, a window is a hit of a
//! target exactly when it is a hit of one of these *forms*.

use super::letters::meanings;
use crate::alphabet::Alphabet;
use crate::pattern::{Target, Targets};

/// A place in [`Forms`].
pub(super) type Form = u32;

pub(super) struct Forms {
    letters: Vec<u8>,
    /// Where each form starts in `letters`, and where the last one ends.
    offsets: Vec<usize>,
    targets: Vec<Target>,
}

impl Forms {
    /// All the forms of `members`. The plan has made sure that they are not too many.
    pub(super) fn new(targets: &Targets, members: &[Target]) -> Self {
        let mut forms = Self { letters: Vec::new(), offsets: vec![0], targets: Vec::new() };
        for &target in members {
            let (alphabet, pattern) = (targets.alphabet(), targets.letters(target));
            for number in 0..count(alphabet, pattern) as usize {
                forms.letters.extend(form(alphabet, pattern, number));
                forms.offsets.push(forms.letters.len());
                forms.targets.push(target);
            }
        }
        forms
    }

    pub(super) fn all(&self) -> std::ops::Range<Form> {
        0..self.targets.len() as Form
    }

    pub(super) fn letters(&self, form: Form) -> &[u8] {
        &self.letters[self.offsets[form as usize]..self.offsets[form as usize + 1]]
    }

    pub(super) fn target(&self, form: Form) -> Target {
        self.targets[form as usize]
    }
}

/// The number of forms, which may be far more than any integer holds.
pub(super) fn count(alphabet: Alphabet, pattern: &[u8]) -> f64 {
    let choices = pattern.iter().map(|&letter| meanings(alphabet, letter).len());
    choices.filter(|&choices| choices > 1).map(|choices| choices as f64).product()
}

/// The form whose choices are the digits of `number`.
pub(super) fn form(
    alphabet: Alphabet,
    pattern: &[u8],
    mut number: usize,
) -> impl Iterator<Item = u8> {
    pattern.iter().map(move |&letter| match meanings(alphabet, letter) {
        [only] => *only,
        choices => {
            let choice = choices[number % choices.len()];
            number /= choices.len();
            choice
        }
    })
}

/// The letters that have several meanings.
pub(super) fn sets(alphabet: Alphabet, pattern: &[u8]) -> usize {
    pattern.iter().filter(|&&letter| meanings(alphabet, letter).len() > 1).count()
}
