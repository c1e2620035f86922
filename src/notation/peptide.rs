//! Peptides as search engines write them: `K.n[43]AEM(Oxidation (M))pTN+0.984K.Y/2`.
//!
//! The charge, flanks and underscores come off the ends first. The rest must come in the order:
//! N-terminus, residues with their modifications, C-terminus.

use std::ops::Range;

use super::modification::{bracket_length, deamidates, mass_length, may_be_residues};
use super::typed::fault;
use crate::error::quoted;

const NOT_UNDERSTOOD: &str = "is not an amino acid or a known notation";

/// The residues in upper case, with B and Z for deamidated N and Q. `text` has no blanks.
pub(super) fn residues(text: &str) -> Result<String, String> {
    let joined = without_commas(text);
    let text = joined.as_deref().unwrap_or(text);
    let text = without_flanks(without_underscores(without_charge(text)));
    Chain::parse(text)?.into_residues(text)
}

/// DeepNovo and its heirs put commas between residues, and `mod` after one: `A,Nmod,M(Oxidation)`.
fn without_commas(text: &str) -> Option<String> {
    let residue = |typed: &str| {
        let (letter, modification) = typed.split_at_checked(1)?;
        let modification = match (letter.as_bytes(), modification) {
            ([b'N' | b'Q'], "mod") => "(de)",
            ([b'A'..=b'Z'], "" | "mod") => "",
            ([b'A'..=b'Z'], _) if modification.starts_with(['(', '[']) => {
                modification.get(..bracket_length(modification)?).filter(|m| *m == modification)?
            }
            _ => return None,
        };
        Some([letter, modification].concat())
    };
    // Two letters with a comma are as likely a choice, or two cells.
    let is_list = memchr::memchr_iter(b',', text.as_bytes()).nth(1).is_some();
    is_list.then(|| text.split(',').map(residue).collect())?
}

fn without_charge(text: &str) -> &str {
    let number = text.trim_end_matches('+');
    let rest = number.trim_end_matches(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-'));
    let is_charge = |_: &&str| number[rest.len()..].parse::<i8>().is_ok();
    rest.strip_suffix('/').filter(is_charge).unwrap_or(text)
}

fn without_underscores(text: &str) -> &str {
    text.strip_prefix('_').and_then(|rest| rest.strip_suffix('_')).unwrap_or(text)
}

/// A flank is one neighbour, a choice of them in brackets, or three on each side. PEAKS leaves out
/// the flank at a protein's end, and then the peptide must be the longer part by far.
fn without_flanks(text: &str) -> &str {
    const SHORTEST_WITH_ONE_FLANK: usize = 5;
    let is_neighbour = |byte: &u8| byte.is_ascii_alphabetic() || matches!(byte, b'-' | b'*' | b'_');
    let are_neighbours =
        |bytes: &[u8]| bytes.iter().all(|byte| is_neighbour(byte) && !byte.is_ascii_lowercase());
    let is_flank = |flank: &str| match flank.as_bytes() {
        [] => true,
        [neighbour] => is_neighbour(neighbour),
        [b'[', neighbours @ .., b']'] => are_neighbours(neighbours),
        _ => false,
    };
    let is_wide_flank = |flank: &str| flank.len() == 3 && are_neighbours(flank.as_bytes());
    let is_dot = |byte| byte == b'.';
    if let (Some(first), Some(last)) =
        (text.bytes().position(is_dot), text.bytes().rposition(is_dot))
        && first < last
    {
        let flanks = [&text[..first], &text[last + 1..]];
        if flanks.into_iter().all(is_flank) || flanks.into_iter().all(is_wide_flank) {
            return &text[first + 1..last];
        }
    }
    match text.as_bytes() {
        [b'A'..=b'Z', b'.', rest @ ..]
            if rest.len() >= SHORTEST_WITH_ONE_FLANK && rest[0].is_ascii_uppercase() =>
        {
            &text[2..]
        }
        [rest @ .., b'.', b'A'..=b'Z'] if rest.len() >= SHORTEST_WITH_ONE_FLANK => {
            &text[..rest.len()]
        }
        _ => text,
    }
}

/// What one pass over a peptide finds.
#[derive(Default)]
struct Chain<'a> {
    /// The letters outside brackets, in their own case. The first and last may mark termini.
    letters: String,
    has_small_letters: bool,
    /// The indexes of the letters that are deamidated.
    deamidated: Vec<usize>,
    /// The number of letters before each `-`, `.` or `?` that sets a terminus apart.
    joints: Vec<usize>,
    /// A modification and its sites, from ProForma's `<[Deamidated]@N,Q>`.
    fixed: Vec<(&'a str, &'a str)>,
}

impl<'a> Chain<'a> {
    fn parse(text: &'a str) -> Result<Self, String> {
        let mut chain = Self { letters: String::with_capacity(text.len()), ..Self::default() };
        let mut follows_modification = false;
        let mut start = 0;
        while let Some(c) = text[start..].chars().next() {
            let rest = &text[start..];
            let mut modification = None;
            start += match c {
                'A'..='Z' => {
                    let length = rest.bytes().take_while(u8::is_ascii_uppercase).count();
                    chain.letters.push_str(&rest[..length]);
                    length
                }
                'p' if rest[1..].starts_with(['S', 'T', 'Y']) => 1,
                'a'..='z' => {
                    chain.letters.push(c);
                    chain.has_small_letters = true;
                    1
                }
                '(' | '[' | '{' | '<' => 2 + modification.insert(bracketed(text, start)?).len(),
                '+' | '-' if mass_length(&rest[1..]) > 0 => {
                    modification.insert(&rest[..=mass_length(&rest[1..])]).len()
                }
                '*' => modification.insert("*").len(),
                '-' | '?'
                    if follows_modification
                        && chain.letters.len() <= usize::from(text.starts_with("n[")) =>
                {
                    chain.add_joint()
                }
                '-' | '.' if rest[1..].starts_with(['[', '(']) => chain.add_joint(),
                _ => return Err(fault(text, start, c.len_utf8(), NOT_UNDERSTOOD)),
            };
            follows_modification = modification.is_some();
            modification.into_iter().for_each(|modification| chain.modify(modification));
        }
        Ok(chain)
    }

    /// Returns the joint's length.
    fn add_joint(&mut self) -> usize {
        self.joints.push(self.letters.len());
        1
    }

    fn modify(&mut self, modification: &'a str) {
        let is_terminal = self.joints.last() == Some(&self.letters.len());
        match self.letters.bytes().next_back() {
            None => {
                let rule = modification.strip_prefix('[');
                self.fixed.extend(rule.and_then(|rule| rule.rsplit_once("]@")));
            }
            Some(residue) if !is_terminal && deamidates(modification, residue) => {
                self.deamidated.push(self.letters.len() - 1);
            }
            Some(_) => {}
        }
    }

    /// The letters that are residues: among capitals, not a first `n[...]` or a last `c[...]`.
    fn residue_range(&self, text: &str) -> Result<Range<usize>, String> {
        if !self.has_small_letters || !self.letters.contains(char::is_uppercase) {
            return Ok(0..self.letters.len());
        }
        refuse_words(&self.letters)?;
        let is_last =
            |(start, _)| bracket_length(&text[start + 1..]) == Some(text.len() - start - 1);
        let has_c_terminus = self.letters.ends_with('c') && text.match_indices("c[").any(is_last);
        Ok(usize::from(text.starts_with("n["))..self.letters.len() - usize::from(has_c_terminus))
    }

    fn into_residues(mut self, text: &str) -> Result<String, String> {
        let range = self.residue_range(text)?;
        if self.joints.iter().any(|&joint| range.start < joint && joint < range.end) {
            let shown = quoted(text.as_bytes());
            return Err(format!(
                "{shown} has residues on both sides of a terminus; write one peptide"
            ));
        }
        let mut letters = self.letters;
        letters.make_ascii_uppercase();
        for (modification, sites) in self.fixed {
            let is_site = |residue| sites.split(',').any(|site| site.as_bytes() == [residue]);
            let modified = letters
                .bytes()
                .enumerate()
                .filter(|&(_, residue)| is_site(residue) && deamidates(modification, residue));
            self.deamidated.extend(modified.map(|(index, _)| index));
        }
        for index in self.deamidated {
            let either = if matches!(letters.as_bytes()[index], b'N' | b'B') { "B" } else { "Z" };
            letters.replace_range(index..=index, either);
        }
        letters.truncate(range.end);
        letters.drain(..range.start);
        Ok(letters)
    }
}

/// What is inside the brackets that open at `start`.
fn bracketed(text: &str, start: usize) -> Result<&str, String> {
    let length = bracket_length(&text[start..])
        .ok_or_else(|| fault(text, start, 1, "opens a bracket that is not closed"))?;
    let inside = &text[start + 1..start + length - 1];
    if may_be_residues(inside) {
        let cause = "could be residues or a modification; write its mass or remove it";
        return Err(fault(text, start, length, cause));
    }
    Ok(inside)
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
            <[Gln->pyro-Glu]@Q><13C>{Glycan:Hex}[Phospho]?QIMTLK  Q[Gln->pyro-Glu]IM[+16][+1]TLK(TMT)
            QIMTLK.Y  K.QIM(+15.99)TLK  VDK.QIMTLK.S--  Q,I,Mmod,T,L,K  Q,I,M(Oxidation),T,L,K",
            "QIMTLK",
        );
        assert_read("nApTc  n(+1)ApTc(+57)  n[43]nATc[160]c[17]  n[43]atc[160]", "NATC");
    }

    #[test]
    fn only_deamidation_changes_a_letter() {
        assert_read(
            "N(+.98)Q+0.984  N[0.9840]Q[+0.984016]  N[115]Q[129]  N[115.03]Q(de)
            N[Deamidated]Q(Deamidation (NQ))  N[UNIMOD:7]Q(UniMod:7)  N[+42][U:+0.98]q[de#g1]
            <[Deamidated]@N,Q>NQ  N{+0,98}Q[Obs:+1|Deamidated]  N(de)(de)Q[129]",
            "BZ",
        );
        assert_read(
            "N[129]Q[115]  N[+115]Q-0.984  N[UNIMOD:77]Q[+1.003]  [+0.98]-NQ-[+0.98]  NQc[+0.98]
            N[UNIMOD:115]Q[INFO:deamidated?]",
            "NQ",
        );
        assert_read("R[Deamidated]J", "RJ");
        assert_read("Nmod,Q(Deamidation),K", "BZK");
    }

    #[test]
    fn a_notation_that_could_cost_a_residue_is_refused() {
        let cases = "AM(+16K  AM[+16)K  AM]K  K.AMK  AK.AMK.YR  Ac-AMK  AMK-NH2  AMK-  AM-[+1]K  AMK2
            A(MT)[+80]K  (?AM)K  AM[IL]K  AoxMK  AlaGlyLys  AMK/2+AMR/2  AMK//AMR  A_MK  [+42]  A[+1]-MK
            A,M  A,MK,R  A,M,  A,M(+16)K,R  n[43]-atk  AMKAMK.AMKAMK";
        for typed in cases.split_whitespace() {
            assert!(letters(Peptide, typed).is_err(), "{typed}");
        }
    }
}
