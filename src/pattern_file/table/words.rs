//! What the words of a header say about its column.

const SEQUENCE: &[&str] = &["seq", "séquence", "sequenz", "secuencia", "sequenza", "sequência"];
const PATTERN: &[&str] = &[
    "adapter",
    "adaptor",
    "barcode",
    "crrna",
    "epitope",
    "grna",
    "guide",
    "index",
    "kmer",
    "linker",
    "mer",
    "motif",
    "oligo",
    "oligonucleotide",
    "pattern",
    "peptide",
    "peptidoform",
    "prediction",
    "primer",
    "probe",
    "protospacer",
    "sgrna",
    "shrna",
    "sirna",
    "spacer",
];
/// These head sequences about as often as other things.
const HINT: &[&str] = &[
    "antigen",
    "antisense",
    "base",
    "dna",
    "forward",
    "fwd",
    "protein",
    "rev",
    "reverse",
    "rna",
    "sense",
    "target",
];
/// These add nothing to other words, as in `Stripped sequence (5' to 3')`.
const FILLER: &[&str] =
    &["aa", "base", "k", "nt", "of", "plain", "stripped", "the", "to", "unmodified"];
/// These head letters that go with a pattern, but are neither one nor its name.
const ASIDE: &[&str] = &[
    "context",
    "extended",
    "flank",
    "flanking",
    "length",
    "mod",
    "modification",
    "next",
    "pam",
    "post",
    "pre",
    "prev",
    "probabilities",
    "ptm",
    "strand",
    "window",
];
const NAME: &[&str] = &["name", "nom", "nombre", "nome"];
const ID: &[&str] = &["id", "identifier", "label", "uid"];
const OTHER: &[&str] =
    &["accession", "allele", "comment", "description", "gene", "note", "sample", "symbol", "well"];

/// How surely a header is that of the patterns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// `PAM`, `Primer name`, `Gene`.
    Denied,
    Silent,
    /// `rev_primer`, `DB sequence`, `Protein`.
    Partial,
    /// `Primer`, `PeptideSequence`.
    Pattern,
    /// `Sequence`.
    Outright,
}

/// How surely a header is that of the names.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    Denied,
    Silent,
    Id,
    Name,
}

pub(super) struct Words(Vec<String>);

impl Words {
    /// Cuts at anything but a letter, and inside `SampleID` and `PSMId`, but not `sgRNA`.
    pub(super) fn of(header: &str) -> Self {
        let mut words = Vec::new();
        for run in header.split(|c: char| !c.is_alphabetic()).filter(|run| !run.is_empty()) {
            let mut word = String::new();
            let mut small_letters = 0;
            for (index, c) in run.char_indices() {
                let starts_word = c.is_uppercase() && small_letters > 1 || &run[index..] == "Id";
                if starts_word && word.len() > 2 {
                    words.push(std::mem::take(&mut word));
                }
                small_letters = if c.is_lowercase() { small_letters + 1 } else { 0 };
                word.extend(c.to_lowercase());
            }
            words.push(word);
        }
        if !words.iter().all(|word| is_in(word, FILLER)) {
            words.retain(|word| !is_in(word, FILLER));
        }
        Self(words)
    }

    pub(super) fn claim(&self) -> Claim {
        let is_pattern = |word: &str| is_sequence(word) || is_in(word, PATTERN);
        if self.has(ASIDE) || self.has(NAME) || self.has(ID) {
            Claim::Denied
        } else if self.are_all(is_sequence) {
            Claim::Outright
        } else if self.are_all(is_pattern) {
            Claim::Pattern
        } else if self.has(HINT) || self.0.iter().any(|word| is_pattern(word)) {
            Claim::Partial
        } else if self.has(OTHER) {
            Claim::Denied
        } else {
            Claim::Silent
        }
    }

    pub(super) fn naming(&self) -> Naming {
        if self.has(NAME) {
            Naming::Name
        } else if self.has(ID) {
            Naming::Id
        } else if self.has(ASIDE) {
            Naming::Denied
        } else {
            Naming::Silent
        }
    }

    /// Whether any word is one that headers have.
    pub(super) fn are_known(&self) -> bool {
        self.claim() != Claim::Silent
    }

    /// Whether the words are only such as `name` and `id`, which no row is called.
    pub(super) fn only_say_name(&self) -> bool {
        self.are_all(|word| is_in(word, NAME) || is_in(word, ID))
    }

    fn has(&self, list: &[&str]) -> bool {
        self.0.iter().any(|word| is_in(word, list))
    }

    fn are_all(&self, holds: impl Fn(&str) -> bool) -> bool {
        !self.0.is_empty() && self.0.iter().all(|word| holds(word))
    }
}

fn is_sequence(word: &str) -> bool {
    is_in(word, SEQUENCE) || word.trim_end_matches('s').ends_with("sequence")
}

fn is_in(word: &str, list: &[&str]) -> bool {
    list.contains(&word) || word.strip_suffix('s').is_some_and(|singular| list.contains(&singular))
}
