//! `align` draws what `scan` finds, or says why there is nothing to draw.

use crate::sandbox::Sandbox;

#[test]
fn swaps_are_bracketed_and_mismatches_marked() {
    let sandbox = Sandbox::new();
    let swap = "1 swap: 1:3:2 (start:|z|:|w|, for [z](w) -> (w)[z])\n";
    assert_eq!(
        sandbox.ok("align GATTACAG gacauuag"),
        format!("pattern  G[ATT](AC)AG\nwindow   G(AC)[ATT]AG\n\n{swap}")
    );
    let mismatches =
        "2 mismatches: 5:T>C,7:G>N (position in the window:pattern letter>window letter)\n";
    let drawing = "pattern  G[ATT](AC)AGNGG\nwindow   G(AC)[ATC]ANTGG\n                 ^  ^\n\n";
    assert_eq!(
        sandbox.ok("align -k 1 -m 2 --min-block 2 --suffix ngg GATTACAG GACATCAéTGG"),
        [drawing, swap, mismatches].concat()
    );
    assert_eq!(
        sandbox.ok("align --alphabet peptide 'K.SLM(+15.99)N(+.98)K.A' SIMDK"),
        "pattern  SLMBK\nwindow   SIMDK\n\n0 swaps: an exact match\n"
    );
}

#[test]
fn a_mark_is_on_the_line_of_its_letter() {
    let start = "A".repeat(71);
    let drawing = Sandbox::new().ok(&format!("align -m 1 {start}C {start}G"));
    assert!(drawing.contains("A\n\npattern  AC\nwindow   AG\n          ^\n\n1 mismatch: 71:C>G"));
}

/// Arguments, and what follows "No alignment: ".
const REFUSALS: &[(&str, &str)] = &[
    ("GATTACAG GATTACA", "the pattern has 8 letters and the window 7.\n"),
    ("GATTACAG GATTACAA", "the pattern has 2 G and the window 1.\n"),
    ("GATTACAG GATTNCAG", "the window's 'N' matches nothing.\n"),
    ("ACG GCA", "only swaps that overlap could put them in this order.\n"),
    ("RRC CCC", "is turned into the window by swaps that do not overlap.\n"),
    ("-k 1 ACGT CATG", "it takes 2 swaps, and -k allows 1.\n"),
    ("GATTACAG CTAATGTC", "complement aligns with 1 swap: it is a hit on the minus strand.\n"),
    (
        "-k 0 -m 1 GGGGACAG CTGTCCCA",
        "aligns with 0 swaps and 1 mismatch: it is a hit on the minus strand.\n",
    ),
    (
        "--suffix NGG GATTACAG GATTACAG",
        "11 letters with its prefix and suffix, and the window 8.\n",
    ),
    ("-m 1 --suffix NGG GATTACAG GATTACAGTAG", "does not end in the suffix NGG.\n"),
    ("--prefix TTV GATTACAG TTTGATTACAG", "does not start with the prefix TTV.\n"),
    ("--prefix G AAC GACC", "the pattern has 2 A and the window 1.\n"),
    ("--max-span 4 GATTACAG GACATTAG", "there is one without --max-span 4.\n"),
    ("-m 1 --exact-end 1 GATTACAG GATTACAC", "there is one without --exact-end 1.\n"),
    ("-m 1 AAAAAAAA ACANAACA", "it takes 3 mismatches, and -m allows 1.\n"),
    ("-m 1 AAAA CCCC", "there is none with up to 3 mismatches.\n"),
    // The cheapest alignment has two swaps, but a dearer one has one.
    ("--alphabet protein -k 0 -m 2 KLMNP LKNMP", "it takes 1 swap, and -k allows 0.\n"),
    ("--alphabet peptide -m 1 SAMPLEK 'SAM*LEK'", "no window may hold '*'.\n"),
    ("--alphabet peptide SILK SJKK", "the pattern has 2 I or L and the window 1.\n"),
    ("--alphabet peptide SDK SBK", "the pattern has 1 D and the window 0.\n"),
];

#[test]
fn a_refusal_gives_its_cause() {
    let sandbox = Sandbox::new();
    for (arguments, ending) in REFUSALS {
        let text = sandbox.ok(&format!("align {arguments}"));
        assert!(
            text.starts_with("No alignment: ") && text.ends_with(ending),
            "{arguments}: {text}"
        );
    }
}
