//! Oligonucleotides as they are ordered: `/5Phos/G*C*TrArGdTdT`, `FAM-GATTACA-BHQ1`.

use std::borrow::Cow;

use super::typed::{DASHES, fault};

pub(super) const INOSINE: &str = "is inosine; write N to let it match any base";

/// Dyes, quenchers and linkers that hold no base, without their digits and punctuation.
/// Anything else may stand for a base, as `/3ddC/` does, and is refused.
const LABELS: &[&str] = &[
    "alexn",
    "ammc",
    "ammo",
    "app",
    "atto",
    "atton",
    "bbq",
    "bhq",
    "bio",
    "biosg",
    "bioteg",
    "biotin",
    "biotinteg",
    "btn",
    "cy",
    "cysp",
    "dab",
    "dabcyl",
    "dign",
    "fam",
    "famn",
    "fitc",
    "hex",
    "iabkfq",
    "iabrqsp",
    "ibfq",
    "joe",
    "joen",
    "mgb",
    "mgbec",
    "mgbnfq",
    "ned",
    "nfq",
    "oh",
    "p",
    "pho",
    "phos",
    "phosphate",
    "qsy",
    "rapp",
    "rox",
    "roxn",
    "spc",
    "tamn",
    "tamra",
    "tamsp",
    "tao",
    "tet",
    "tex",
    "thiomcd",
    "vic",
    "zen",
];

/// The text without its labels and marks. Its letters are not checked.
pub(super) fn bases(text: &str) -> Result<Cow<'_, str>, String> {
    let is_one_case = |case: fn(&u8) -> bool| text.as_bytes().iter().all(case);
    if is_one_case(u8::is_ascii_uppercase)
        || is_one_case(u8::is_ascii_lowercase) && !text.ends_with("dtdt")
    {
        return Ok(text.into());
    }
    let mut text = without_labels(text).replace("/ZEN/", "").replace("/TAO/", "");
    if let Some(stem) = text.strip_suffix("dtdt") {
        text = format!("{stem}TT");
    }
    let small_letters = SmallLetters::of(&text);
    let mut bases = String::with_capacity(text.len());
    for (index, c) in text.char_indices() {
        let rest = &text[index + c.len_utf8()..];
        match c {
            // A phosphorothioate bond lies between two bases.
            '*' if index > 0 && !rest.is_empty() => {}
            '/' | '[' | '(' if rest.contains(closer(c)) => {
                let inside = rest.split(closer(c)).next().unwrap_or_default();
                let cause = match inside {
                    _ if inside.ends_with("deoxyI") || inside == "I" => INOSINE,
                    _ => "is a notation that may stand for bases; write those, or remove it",
                };
                return Err(fault(&text, index, inside.len() + 2, cause));
            }
            '+' if rest.starts_with(is_base) => {
                let cause =
                    "marks a locked base or joins two sequences; remove the +, or part them";
                return Err(fault(&text, index, 2, cause));
            }
            _ if is_marked_base(&text.as_bytes()[index..]) => match small_letters {
                SmallLetters::Marks => {}
                SmallLetters::Codes => bases.push(c),
                SmallLetters::Unclear => {
                    let cause = "is a modified base or two letters; \
                        remove the mark, or write the IUPAC code as a capital";
                    return Err(fault(&text, index, 2, cause));
                }
            },
            _ => bases.push(c),
        }
    }
    Ok(bases.into())
}

/// What `r`, `m` and `d` mean before a capital. They mark a sugar, but are IUPAC codes too.
#[derive(Clone, Copy)]
enum SmallLetters {
    Marks,
    Codes,
    Unclear,
}

impl SmallLetters {
    fn of(text: &str) -> Self {
        let bytes: Vec<u8> = text.bytes().filter(|&byte| byte != b'*').collect();
        let is_run = |four: &[u8]| is_marked_base(four) && is_marked_base(&four[2..]);
        let is_code = |two: &[u8]| b"yswkbhv".contains(&two[0]) && two[1].is_ascii_uppercase();
        match (bytes.windows(4).any(is_run), bytes.windows(2).any(is_code)) {
            (true, false) => Self::Marks,
            (false, true) => Self::Codes,
            _ => Self::Unclear,
        }
    }
}

fn is_marked_base(text: &[u8]) -> bool {
    matches!(text, [b'r' | b'm' | b'd' | b'f', base, ..] if is_base(char::from(*base)))
}

fn is_base(letter: char) -> bool {
    "ACGTUN".contains(letter)
}

fn closer(opener: char) -> char {
    match opener {
        '[' => ']',
        '(' => ')',
        other => other,
    }
}

fn without_labels(mut text: &str) -> &str {
    const LONGEST: usize = 16;
    let ends_label = |c: char| "/])".contains(c) || DASHES.contains(&c);
    let starts_label = |c: char| "/[(".contains(c) || DASHES.contains(&c);
    loop {
        let ends = text.match_indices(ends_label).map(|(index, mark)| index + mark.len());
        if let Some(end) = ends.take_while(|&end| end <= LONGEST).find(|&i| is_label(&text[..i])) {
            text = text[end..].trim_start_matches(DASHES).trim_start_matches('*');
            continue;
        }
        let starts = text.rmatch_indices(starts_label).map(|(index, _)| index);
        let mut near_end = starts.take_while(|start| text.len() - start <= LONGEST);
        match near_end.find(|&start| is_label(&text[start..])) {
            Some(start) => text = text[..start].trim_end_matches(DASHES).trim_end_matches('*'),
            None => return text,
        }
    }
}

fn is_label(text: &str) -> bool {
    let letters = text.replace(|c: char| !c.is_alphabetic(), "").to_lowercase();
    let count = |mark| text.matches(mark).count();
    let is_closed = count('/') % 2 == 0 && count('[') == count(']') && count('(') == count(')');
    is_closed && LABELS.contains(&letters.as_str())
}

#[cfg(test)]
mod tests {
    use crate::alphabet::Alphabet::Dna;
    use crate::notation::letters;

    #[test]
    fn labels_and_marks_are_dropped() {
        for typed in [
            "/5Phos/GATTACATT/3BHQ_1/",
            "/56-FAM/GATT/ZEN/ACATT/3IABkFQ/",
            "5'-6-FAM-GATTACATT-BHQ-1-3'",
            "VIC–GATTACATT–MGB–NFQ",
            "[6FAM]GATTACATT[BHQ1]",
            "G*A*TTACA*T*T",
            "rGrArUrUrArCrArUrU",
            "mG*mA*rUrUrAfCrAmU*mU",
            "GAUUACAdTdT",
            "gauuacadtdt",
        ] {
            assert_eq!(letters(Dna, typed).as_deref(), Ok("GATTACATT"), "{typed}");
        }
    }

    #[test]
    fn small_iupac_codes_stay() {
        for typed in ["GTGyCAGCmGCC", "gtgycagcmgcc", "gtgycagcmgCC"] {
            assert_eq!(letters(Dna, typed).as_deref(), Ok("GTGYCAGCMGCC"), "{typed}");
        }
    }

    #[test]
    fn what_may_be_a_base_is_refused_by_name() {
        for (typed, words) in [
            ("GATTACArGGC", "'rG'"),
            ("GATTACA/3ddC/", "'/3ddC/'"),
            ("GATT/iSp18/ACA", "'/iSp18/'"),
            ("GATT[A/G]CA", "'[A/G]'"),
            ("GATTIACA", "inosine"),
            ("GATT/ideoxyI/ACA", "inosine"),
            ("GATTACAG+CCATGCAA", "'+C'"),
            ("FAM-GATT-ACA", "'-'"),
            ("MKV*", "'*'"),
        ] {
            assert!(letters(Dna, typed).unwrap_err().contains(words), "{typed}");
        }
    }
}
