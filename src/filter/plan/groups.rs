//! Targets that are alike for the plan, and what chance does to them.
//!
//! A group's length, rules and sets are exact. The rest are rough counts, for ranking indexes.

use std::collections::BTreeMap;

use crate::alphabet::Alphabet;
use crate::filter::forms;
use crate::filter::letters::meanings;
use crate::pattern::{Target, Targets};
use crate::rules::Rules;

/// Targets of one length, with about as many forms.
pub(super) struct Group {
    pub(super) members: Vec<Target>,
    pub(super) alphabet: Alphabet,
    pub(super) rules: Rules,
    pub(super) length: usize,
    /// The forms of a member, on average.
    pub(super) forms: f64,
    /// The most letters with several meanings in any member.
    pub(super) sets: usize,
    /// By q, the forms of a member's first or last q letters, on average.
    end_forms: [f64; 16],
}

impl Group {
    /// In order of length.
    pub(super) fn all(targets: &Targets) -> Vec<Self> {
        let alphabet = targets.alphabet();
        let mut groups: BTreeMap<(usize, u32), Self> = BTreeMap::new();
        for target in targets.all() {
            let letters = targets.letters(target);
            let (length, sets) = (letters.len(), forms::sets(alphabet, letters));
            let group = groups.entry((length, (2 * sets + 1).ilog2())).or_insert_with(|| Self {
                members: Vec::new(),
                alphabet,
                rules: targets.rules(target),
                length,
                forms: 0.0,
                sets: 0,
                end_forms: [0.0; _],
            });
            group.members.push(target);
            group.sets = group.sets.max(sets);
            if sets > 0 {
                group.add_forms(letters);
            }
        }
        groups.into_values().map(Self::averaged).collect()
    }

    fn add_forms(&mut self, letters: &[u8]) {
        self.forms += forms::count(self.alphabet, letters);
        let (mut first, mut last) = (1.0, 1.0);
        let pairs = letters.iter().zip(letters.iter().rev());
        for (total, (&opening, &closing)) in self.end_forms[1..].iter_mut().zip(pairs) {
            first *= meanings(self.alphabet, opening).len() as f64;
            last *= meanings(self.alphabet, closing).len() as f64;
            *total += (first + last) / 2.0;
        }
    }

    fn averaged(self) -> Self {
        let mean = |total: f64| (total / self.count()).max(1.0);
        Self { forms: mean(self.forms), end_forms: self.end_forms.map(mean), ..self }
    }

    pub(super) fn count(&self) -> f64 {
        self.members.len() as f64
    }

    pub(super) fn swaps(&self) -> usize {
        self.rules.most_swaps(self.length)
    }

    /// The forms of any q letters of a member.
    pub(super) fn gram_forms(&self, q: usize) -> f64 {
        if self.sets == 0 {
            return 1.0;
        }
        let (sets, share) = (self.sets as f64, q as f64 / self.length as f64);
        let meanings = self.forms.powf(1.0 / sets).min(26.0);
        (1.0 + (meanings - 1.0) * share).powf(sets)
    }

    /// The q-grams that are listed for one end of a member, out of `symbols` for each letter.
    pub(super) fn end_grams(&self, q: usize, rules: Rules, symbols: f64) -> f64 {
        let ways = ln_arrangements(self.length, rules, q) + ln_variants(q, rules, symbols);
        ways.exp() * self.end_forms[q].max(self.gram_forms(q))
    }

    /// The chance that a random window has about the letter counts of a member.
    pub(super) fn chance_of_counts(&self) -> f64 {
        let radius = self.rules.max_mismatches as f64 + self.sets as f64 / 2.0;
        // The counts of four letters that are within so many changes: 1, 13, 55, 147...
        let nearby = (2.0 * radius + 1.0) * (5.0 * radius * (radius + 1.0) + 3.0) / 3.0;
        (nearby / self.classes()).min(1.0)
    }

    /// How many letter counts are common. Each count spreads as the square root of the length, and
    /// three of the four are free.
    pub(super) fn classes(&self) -> f64 {
        3.0 * (self.length as f64).powf(1.5)
    }

    /// The chance that a random window is a hit of a member under `rules`. An overestimate.
    pub(super) fn chance_of_hit(&self, rules: Rules) -> f64 {
        let letters: f64 = if self.alphabet == Alphabet::Dna { 4.0 } else { 17.0 };
        let (length, free) = (self.length, rules.free(self.length).len());
        let ln_forms = self.forms.ln().min(self.sets as f64 * letters.ln());
        let ln_hits = ln_arrangements(length, rules, length) + ln_variants(free, rules, letters);
        (ln_hits + ln_forms - length as f64 * letters.ln()).exp().min(1.0)
    }
}

/// The logarithm of the number of ways in which swaps can arrange a window's first q letters.
fn ln_arrangements(length: usize, rules: Rules, q: usize) -> f64 {
    let free = rules.free(length).len();
    let q = q.min(free);
    let slack = (rules.max_span.min(free) + 2).saturating_sub(rules.min_block.saturating_mul(2));
    let shapes = (slack * slack.saturating_sub(1) / 2).max(1) as f64;
    let with = |swaps: usize| {
        // Each swap has three cuts. The last one's last cut may lie beyond the q letters.
        let any_shape = ln_choose(q + swaps, 3 * swaps - 1) + (free as f64 - q as f64 / 1.5).ln();
        any_shape.min(ln_choose(q, swaps) + swaps as f64 * shapes.ln())
    };
    (1..=rules.most_swaps(length).min(q.div_ceil(2))).map(with).fold(0.0, ln_add)
}

/// The logarithm of the number of strings within the allowed mismatches of `letters` letters.
fn ln_variants(letters: usize, rules: Rules, symbols: f64) -> f64 {
    let with = |wrong: usize| ln_choose(letters, wrong) + wrong as f64 * (symbols - 1.0).ln();
    (1..=rules.max_mismatches.min(letters)).map(with).fold(0.0, ln_add)
}

/// ln(eᵃ + eᵇ).
fn ln_add(a: f64, b: f64) -> f64 {
    a.max(b) + (-(a - b).abs()).exp().ln_1p()
}

/// By Stirling's formula, in Gosper's form.
fn ln_choose(n: usize, k: usize) -> f64 {
    let ln_factorial = |n: usize| {
        let n = n as f64;
        n * (n.max(1.0).ln() - 1.0) + ((2.0 * n + 1.0 / 3.0) * std::f64::consts::PI).ln() / 2.0
    };
    match n.checked_sub(k) {
        Some(rest) => ln_factorial(n) - ln_factorial(k) - ln_factorial(rest),
        None => f64::NEG_INFINITY,
    }
}
