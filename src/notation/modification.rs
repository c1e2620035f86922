//! One modification of a peptide: where it ends, and whether it changes a letter.

/// The bytes up to the bracket that closes the first one.
pub(super) fn bracket_length(text: &str) -> Option<usize> {
    // Most brackets hold no others, and need no stack.
    let is_bracket = |byte: u8| matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'>');
    let next = 1 + text.bytes().skip(1).position(is_bracket)?;
    if let Some([b'(', .., b')'] | [b'[', .., b']']) = text.as_bytes().get(..=next) {
        return Some(next + 1);
    }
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
pub(super) fn mass_length(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        None | Some(0) => whole,
        Some(fraction) => whole + 1 + fraction,
    }
}

/// Whether brackets hold a stretch or a choice of residues, as in `P(EPT)[+80]K` and `PEPT[IL]K`.
pub(super) fn may_be_residues(inside: &str) -> bool {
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
    let mut start = inside.bytes().take_while(|&byte| byte != b'[');
    let is_residue = |byte: u8| byte.is_ascii_uppercase() && !matches!(byte, b'O' | b'U');
    start.clone().all(|byte| is_residue(byte) || matches!(byte, b'?' | b'/' | b'|' | b','))
        && start.any(is_residue)
        && !ACRONYMS.contains(&inside)
}

/// Whether a modification deamidates a residue, which gives N and Q the masses of D and E.
pub(super) fn deamidates(modification: &str, residue: u8) -> bool {
    let whole_mass = match residue.to_ascii_uppercase() {
        b'N' => 115.0,
        b'Q' => 129.0,
        _ => return false,
    };
    let is_gain = |mass: f64| (0.97..=0.99).contains(&mass);
    let is_deamidation = |name: &str| {
        // ProForma may put a source before a name or a mass, and a group after it.
        let name = name.split('#').next().unwrap_or_default();
        let value = name.rsplit(':').next().unwrap_or_default();
        let mass: f64 = value.replace(',', ".").parse().unwrap_or(0.0);
        let is_whole_mass = !name.contains(['+', ':']) && mass.round() == whole_mass;
        let is_named = matches!(name, "de" | "unimod:7") || name.contains("deamidat");
        !name.starts_with("info:") && (is_named || is_whole_mass || is_gain(mass))
    };
    // A bare gain is the usual case, and is settled without a copy.
    modification.parse().is_ok_and(is_gain)
        || modification.to_ascii_lowercase().split('|').any(is_deamidation)
}
