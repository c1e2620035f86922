//! Peptides as search engines write them: `K.n[43]AEM(Oxidation (M))pTN+0.984K.Y/2`.
//!
//! The charge, flanks and underscores come off the ends first. The rest is cut into tokens, which
//! must come in the order: N-terminus, residues with their modifications, C-terminus.

use super::typed::fault;
use crate::error::quoted;

const NOT_UNDERSTOOD: &str = "is not an amino acid or a known notation";

#[derive(Clone, Copy)]
enum Token<'a> {
    Residue(u8),
    /// What is inside a pair of brackets, a bare mass, or `*`.
    Modification(&'a str),
    /// The `-`, `.` or `?` that sets the modifications of a terminus apart.
    Joint,
    /// The `n` or `c` before the modification of a terminus, or the `p` before a residue.
    Mark,
}

/// The residues in upper case, with B and Z for deamidated N and Q. `text` has no blanks.
pub(super) fn residues(text: &str) -> Result<String, String> {
    if text.bytes().all(|byte| byte.is_ascii_uppercase()) {
        return Ok(text.into());
    }
    let text = without_flanks(without_underscores(without_charge(text)));
    let tokens = tokens(text)?;
    let is_residue = |token: &Token| matches!(token, Token::Residue(_));
    let Some(first) = tokens.iter().position(is_residue) else {
        return Ok(String::new());
    };
    let (n_terminus, rest) = tokens.split_at(first);
    let end = rest.iter().position(|token| matches!(token, Token::Joint)).unwrap_or(rest.len());
    let (chain, c_terminus) = rest.split_at(end);
    if c_terminus.iter().any(is_residue) {
        let shown = quoted(text.as_bytes());
        return Err(format!("{shown} has residues on both sides of a terminus; write one peptide"));
    }

    let mut residues = Vec::with_capacity(chain.len());
    let mut previous = Token::Joint;
    for &token in chain {
        match (token, residues.last_mut()) {
            (Token::Residue(letter), _) => residues.push(letter),
            (Token::Modification(_), _) if matches!(previous, Token::Mark) => {}
            (Token::Modification(name), Some(residue)) => modify(residue, name),
            _ => {}
        }
        previous = token;
    }
    for token in n_terminus {
        // ProForma's `<[Deamidated]@N,Q>` modifies every such residue.
        if let Token::Modification(rule) = token
            && let Some((name, sites)) = rule.strip_prefix('[').and_then(|r| r.rsplit_once("]@"))
        {
            let is_site = |residue: &&mut u8| sites.split(',').any(|s| s.as_bytes() == [**residue]);
            residues.iter_mut().filter(is_site).for_each(|residue| modify(residue, name));
        }
    }
    Ok(residues.into_iter().map(char::from).collect())
}

fn without_charge(text: &str) -> &str {
    match text.rsplit_once('/') {
        Some((peptide, charge)) if charge.trim_end_matches('+').parse::<i8>().is_ok() => peptide,
        _ => text,
    }
}

fn without_underscores(text: &str) -> &str {
    text.strip_prefix('_').and_then(|rest| rest.strip_suffix('_')).unwrap_or(text)
}

/// Flanks come in pairs. With one dot alone, nothing tells which side is the peptide.
fn without_flanks(text: &str) -> &str {
    let is_neighbour = |byte: &u8| byte.is_ascii_alphabetic() || b"-*_".contains(byte);
    let is_flank = |flank: &str| match flank.as_bytes() {
        [] => true,
        [neighbour] => is_neighbour(neighbour),
        [b'[', neighbours @ .., b']'] => {
            neighbours.iter().all(|byte| is_neighbour(byte) && !byte.is_ascii_lowercase())
        }
        _ => false,
    };
    let parts = text.split_once('.').and_then(|(left, rest)| Some((left, rest.rsplit_once('.')?)));
    match parts {
        Some((left, (peptide, right))) if is_flank(left) && is_flank(right) => peptide,
        _ => text,
    }
}

fn tokens(text: &str) -> Result<Vec<Token<'_>>, String> {
    let mut tokens = Vec::with_capacity(text.len());
    let mut letters = String::with_capacity(text.len());
    let mut start = 0;
    while let Some(c) = text[start..].chars().next() {
        let rest = &text[start..];
        let follows_modification = matches!(tokens.last(), Some(Token::Modification(_)));
        let (token, length) = match c {
            'p' if rest[1..].starts_with(['S', 'T', 'Y']) => (Token::Mark, 1),
            'A'..='Z' | 'a'..='z' => {
                letters.push(c);
                (Token::Residue(c.to_ascii_uppercase() as u8), 1)
            }
            '(' | '[' | '{' | '<' => {
                let length = bracket_length(rest)
                    .ok_or_else(|| fault(text, start, 1, "opens a bracket that is not closed"))?;
                let inside = &rest[1..length - 1];
                if may_be_residues(inside) {
                    let cause = "could be residues or a modification; write its mass or remove it";
                    return Err(fault(text, start, length, cause));
                }
                (Token::Modification(inside), length)
            }
            '+' | '-' if mass_length(&rest[1..]) > 0 => {
                let length = 1 + mass_length(&rest[1..]);
                (Token::Modification(&rest[..length]), length)
            }
            '*' => (Token::Modification("*"), 1),
            '-' | '?'
                if follows_modification && letters.len() <= usize::from(text.starts_with("n[")) =>
            {
                (Token::Joint, 1)
            }
            '-' | '.' if rest[1..].starts_with(['[', '(']) => (Token::Joint, 1),
            _ => return Err(fault(text, start, c.len_utf8(), NOT_UNDERSTOOD)),
        };
        tokens.push(token);
        start += length;
    }
    if letters.contains(char::is_uppercase) {
        refuse_words(&letters)?;
        mark_termini(text, &letters, &mut tokens);
    }
    Ok(tokens)
}

/// Turns a first `n[...]` and a last `c[...]` from residues into marks.
fn mark_termini(text: &str, letters: &str, tokens: &mut [Token]) {
    let mut residues = tokens.iter_mut().filter(|token| matches!(token, Token::Residue(_)));
    if let Some(first) = residues.next().filter(|_| text.starts_with("n[")) {
        *first = Token::Mark;
    }
    let is_last = |(start, _)| bracket_length(&text[start + 1..]) == Some(text.len() - start - 1);
    let has_c_terminus = letters.ends_with('c') && text.match_indices("c[").any(is_last);
    if let Some(last) = residues.next_back().filter(|_| has_c_terminus) {
        *last = Token::Mark;
    }
}

/// Refuses small letters that spell something, and would otherwise be read as residues.
fn refuse_words(letters: &str) -> Result<(), String> {
    const PREFIXES: [&str; 7] = ["oxM", "deamN", "deamQ", "camC", "phS", "phT", "phY"];
    const CODES: &str = "AlaArgAsnAspCysGlnGluGlyHisIleLeuLysMetPheProSerThrTrpTyrVal";
    if let Some(prefix) = PREFIXES.iter().find(|prefix| letters.contains(**prefix)) {
        return Err(format!("'{prefix}' {NOT_UNDERSTOOD}; put the modification in brackets"));
    }
    let is_code = |three: &[u8]| CODES.as_bytes().chunks(3).any(|code| code == three);
    if letters.as_bytes().chunks(3).all(is_code) {
        return Err("it is in three-letter codes; write one letter for each residue".into());
    }
    Ok(())
}

/// The bytes up to the bracket that closes the first one.
fn bracket_length(text: &str) -> Option<usize> {
    let mut awaited = Vec::new();
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => awaited.push(b')'),
            b'[' => awaited.push(b']'),
            b'{' => awaited.push(b'}'),
            b'<' if index == 0 => awaited.push(b'>'),
            // The arrow of `Gln->pyro-Glu` closes nothing.
            b'>' if awaited != b">" || text[..index].ends_with('-') => {}
            b')' | b']' | b'}' | b'>' if awaited.pop()? != byte => return None,
            _ => {}
        }
        if awaited.is_empty() {
            return Some(index + 1);
        }
    }
    None
}

/// The bytes of the unsigned decimal number that a text starts with.
fn mass_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        None | Some(0) => whole,
        Some(fraction) => whole + 1 + fraction,
    }
}

/// Whether brackets hold a stretch or a choice of residues, as in `P(EPT)[+80]K` and `PEPT[IL]K`.
fn may_be_residues(inside: &str) -> bool {
    const ACRONYMS: [&str; 13] = [
        "AC",
        "CAM",
        "DE",
        "DEAMIDATED",
        "FITC",
        "GG",
        "IAA",
        "ITRAQ",
        "MMTS",
        "NEM",
        "PH",
        "SILAC",
        "TMT",
    ];
    let start = inside.split('[').next().unwrap_or_default();
    let is_residue = |c: char| c.is_ascii_uppercase() && !"OU".contains(c);
    start.contains(is_residue)
        && start.chars().all(|c| is_residue(c) || "?/|,".contains(c))
        && !ACRONYMS.contains(&inside)
}

/// Deamidation gives N and Q the masses of D and E. No other modification changes a letter.
fn modify(residue: &mut u8, modification: &str) {
    let (deamidated, whole_mass) = match residue {
        b'N' => (b'B', 115.0),
        b'Q' => (b'Z', 129.0),
        _ => return,
    };
    let is_deamidation = |name: &str| {
        // ProForma may put a source before a name or a mass, and a group after it.
        let name = name.split('#').next().unwrap_or_default();
        let value = name.rsplit(':').next().unwrap_or_default();
        let mass: f64 = value.replace(',', ".").parse().unwrap_or(0.0);
        let is_whole_mass = !name.contains(['+', ':']) && mass.round() == whole_mass;
        let is_named = matches!(name, "de" | "unimod:7") || name.contains("deamidat");
        !name.starts_with("info:") && (is_named || is_whole_mass || (0.97..=0.99).contains(&mass))
    };
    if modification.to_ascii_lowercase().split('|').any(is_deamidation) {
        *residue = deamidated;
    }
}

#[cfg(test)]
mod tests {
    use crate::alphabet::Alphabet::Peptide;
    use crate::notation::letters;

    fn assert_read(cases: &str, expected: &str) {
        for typed in cases.lines().flat_map(|line| line.trim().split("  ")) {
            assert_eq!(letters(Peptide, typed).as_deref(), Ok(expected), "{typed}");
        }
    }

    #[test]
    fn modifications_charges_and_flanks_are_dropped() {
        assert_read(
            "QIMTLK  qimtlk  QImTLK  QIMpTLK  QIM*TLK  QIM(+15.99)TLK  QIM[Oxidation]TLK/2
            +42.011QIM+15.995TLK  +43.006-17.027QIMTLK  Q-17.027IMTLK  _(ac)QIM(Oxidation (M))TLK_
            K.QIMTLK.Y  [KR].QIMTLK.[-]  -.QIMTLK.-  _.QIMTLK._  K.QIMTLK+8.01.Y/3  K.QIMTLK+8.Y
            [Acetyl]-QIMTLK-[Amidated]  .(Acetyl)QIMTLK.(Amidated)  n[43]QIMTLKc[17]  R.n[43]QIMTLK.A
            <[Gln->pyro-Glu]@Q><13C>{Glycan:Hex}[Phospho]?QIMTLK  Q[Gln->pyro-Glu]IM[+16][+1]TLK(TMT)",
            "QIMTLK",
        );
        assert_read("nApTc  n(+1)ApTc(+57)  n[43]nATc[160]c[17]  n[43]atc[160]", "NATC");
    }

    #[test]
    fn only_deamidation_changes_a_letter() {
        assert_read(
            "N(+.98)Q+0.984  N[0.9840]Q[+0.984016]  N[115]Q[129]  N[115.03]Q(de)
            N[Deamidated]Q(Deamidation (NQ))  N[UNIMOD:7]Q(UniMod:7)  N[+42][U:+0.98]q[de#g1]
            <[Deamidated]@N,Q>NQ  N{+0,98}Q[Obs:+1|Deamidated]",
            "BZ",
        );
        assert_read(
            "N[129]Q[115]  N[+115]Q-0.984  N[UNIMOD:77]Q[+1.003]  [+0.98]-NQ-[+0.98]  NQc[+0.98]
            N[UNIMOD:115]Q[INFO:deamidated?]",
            "NQ",
        );
        assert_read("R[Deamidated]J", "RJ");
    }

    #[test]
    fn a_notation_that_could_cost_a_residue_is_refused() {
        let cases = "AM(+16K  AM[+16)K  AM]K  K.AMK  AK.AMK.YR  Ac-AMK  AMK-NH2  AMK-  AM-[+1]K  AMK2
            A(MT)[+80]K  (?AM)K  AM[IL]K  AoxMK  AlaGlyLys  AMK/2+AMR/2  AMK//AMR  A_MK  [+42]  A[+1]-MK";
        for typed in cases.split_whitespace() {
            assert!(letters(Peptide, typed).is_err(), "{typed}");
        }
    }
}
