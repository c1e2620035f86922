//! From a pattern as it was typed to its letters.
//!
//! Each notation is read or refused by name. None is guessed at, because a letter lost or gained
//! would search for another sequence without a word.

mod modification;
mod oligo;
mod peptide;
mod typed;

pub(crate) use typed::bare_sequence;

use std::borrow::Cow;

use crate::alphabet::Alphabet;
use typed::fault;

/// The letters of a pattern in upper case, or the reason why it has none.
pub(crate) fn letters(alphabet: Alphabet, typed: &str) -> Result<Cow<'_, str>, String> {
    if !typed.is_empty() && alphabet.is_spelled(typed.as_bytes()) {
        return Ok(typed.into());
    }
    let bare = bare_sequence(typed);
    let letters = match alphabet {
        Alphabet::Dna => oligo::bases(&bare).and_then(|bases| spell(alphabet, &bases)),
        Alphabet::Protein => spell(alphabet, &bare),
        Alphabet::Peptide => peptide::residues(&bare),
    };
    match letters {
        Ok(letters) if letters.is_empty() => Err("it has no letters".into()),
        Ok(letters) => Ok(letters.into()),
        Err(reason) => Err(reason + other_alphabet(alphabet, &bare)),
    }
}

/// The name of a pattern that was given none.
pub(crate) fn own_name(alphabet: Alphabet, typed: &str) -> Cow<'_, str> {
    match alphabet {
        Alphabet::Dna | Alphabet::Protein => bare_sequence(typed),
        Alphabet::Peptide => typed.into(),
    }
}

fn spell(alphabet: Alphabet, text: &str) -> Result<String, String> {
    let mut letters = String::with_capacity(text.len());
    for (index, c) in text.char_indices() {
        let letter = u8::try_from(c).ok().and_then(|byte| alphabet.pattern_letter(byte));
        let Some(letter) = letter else {
            let cause = match (alphabet, c) {
                (Alphabet::Dna, 'I' | 'i') if is_oligo_with_inosine(text) => oligo::INOSINE,
                (Alphabet::Dna, _) => "is not a DNA or IUPAC letter",
                _ => "is not an amino acid",
            };
            return Err(fault(text, index, c.len_utf8(), cause));
        };
        letters.push(letter.into());
    }
    Ok(letters)
}

fn is_oligo_with_inosine(text: &str) -> bool {
    let is_base = |byte| Alphabet::Dna.pattern_letter(byte).is_some() || b"Ii".contains(&byte);
    text.bytes().all(is_base) && !looks_like_protein(text)
}

/// Advice for a text that `alphabet` refuses and another would suit.
pub(crate) fn other_alphabet(alphabet: Alphabet, text: &str) -> &'static str {
    let is_modified_peptide = || {
        text.contains(|c: char| !c.is_alphabetic())
            && !text.starts_with(char::is_lowercase)
            && peptide::residues(text).is_ok_and(|letters| looks_like_protein(&letters))
    };
    match alphabet {
        Alphabet::Dna if looks_like_protein(text) => "; for proteins, use --alphabet protein",
        Alphabet::Dna | Alphabet::Protein if is_modified_peptide() => {
            "; for peptides with modifications, use --alphabet peptide"
        }
        _ => "",
    }
}

/// Whether a text has letters that only proteins have, and too few bases for a mistyped oligo.
fn looks_like_protein(text: &str) -> bool {
    const SHORTEST_OLIGO: usize = 8;
    let count = |letters: &[u8]| {
        text.bytes().filter(|byte| letters.contains(&byte.to_ascii_uppercase())).count()
    };
    let is_one_case = !(text.contains(char::is_lowercase) && text.contains(char::is_uppercase));
    let is_mostly_bases = 3 * count(b"ACGTUNRYI") >= 2 * text.len();
    text.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'*')
        && is_one_case
        && match count(b"EFLPQ") {
            0 => count(b"I") > 0 && 2 * count(b"ACGTUNRYI") < text.len(),
            _ => text.len() < SHORTEST_OLIGO || !is_mostly_bases,
        }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn another_alphabet_is_suggested_only_where_it_would_suit() {
        let advice = |alphabet, typed| letters(alphabet, typed).unwrap_err();
        assert!(advice(Alphabet::Dna, "LVNELTEFAK").ends_with("--alphabet protein"));
        assert!(advice(Alphabet::Dna, "AEFVEM(+15.99)TK").ends_with("--alphabet peptide"));
        assert!(advice(Alphabet::Protein, "K.AEFVEMTK.Y").ends_with("--alphabet peptide"));
        for typed in ["GATTACAGEC", "ACXT", "GAYTTIGAYCA", "FAM GATTACAGGCTTAG", "amp_1", "Probe"] {
            assert!(!advice(Alphabet::Dna, typed).contains("--alphabet"), "{typed}");
        }
    }

    proptest! {
        #![proptest_config(crate::oracle::seeded(3000))]

        #[test]
        fn any_text_gives_letters_or_a_reason(typed in any_notation()) {
            for alphabet in [Alphabet::Dna, Alphabet::Protein, Alphabet::Peptide] {
                let letters = letters(alphabet, &typed).unwrap_or_default();
                prop_assert!(letters.bytes().all(|byte| alphabet.pattern_letter(byte) == Some(byte)));
            }
        }
    }

    fn any_notation() -> impl Strategy<Value = String> {
        let characters: Vec<char> = "ACNTSnpcrdé–5'/.-+*_?^@()[]<>{}09, ".chars().collect();
        prop::collection::vec(prop::sample::select(characters), 0..12).prop_map(String::from_iter)
    }
}
