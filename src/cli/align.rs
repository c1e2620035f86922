//! `align`: draws the swaps between two sequences, or says why there are none.

use std::io::Write;

use clap::builder::styling::{AnsiColor, Style};
use swapscan::{Alphabet, Options, Patterns, Scanner, Strands, Swap};

use super::args::AlignArgs;
use super::progress::plural;
use super::{Failure, Result};

const COLUMNS: usize = 70;

/// The brackets tell the blocks apart where there is no colour.
const Z: Block = Block { brackets: ['[', ']'], style: AnsiColor::Blue.on_default().bold() };
const W: Block = Block { brackets: ['(', ')'], style: AnsiColor::Yellow.on_default().bold() };

#[derive(Clone, Copy)]
struct Block {
    brackets: [char; 2],
    style: Style,
}

pub fn run(args: &AlignArgs) -> Result {
    let mut patterns = Patterns::new(args.alphabet);
    patterns.push("to align", &args.pattern)?;
    let pattern = patterns.sequence(0).unwrap_or_default().to_owned();
    let mut window = args.window.replace(char::is_whitespace, "").to_ascii_uppercase();
    if args.alphabet == Alphabet::Dna {
        window = window.replace('U', "T");
    }
    let text = match swapscan::align(&pattern, &window, args.alphabet)? {
        Some(swaps) if swaps.len() <= args.max_swaps => drawing(&pattern, &window, &swaps),
        Some(swaps) => {
            let needed = plural(swaps.len() as u64, "swap");
            format!("No alignment: it takes {needed}, and -k allows {}.\n", args.max_swaps)
        }
        None => {
            let reason = obstacle(&pattern, &window, args.alphabet);
            format!(
                "No alignment: {reason}.\n{}",
                other_strand(patterns, &window).unwrap_or_default()
            )
        }
    };
    anstream::stdout().write_all(text.as_bytes()).map_err(Failure::Stdout)
}

fn drawing(pattern: &str, window: &str, swaps: &[Swap]) -> String {
    let upper = bracketed(pattern, swaps, |swap| [(swap.left, Z), (swap.right, W)]);
    let lower = bracketed(window, swaps, |swap| [(swap.right, W), (swap.left, Z)]);
    let mut text = String::new();
    for (upper, lower) in upper.chunks(COLUMNS).zip(lower.chunks(COLUMNS)) {
        text += &format!("pattern  {}\nwindow   {}\n\n", painted(upper), painted(lower));
    }
    let blocks: Vec<String> = swaps.iter().map(Swap::to_string).collect();
    match swaps.len() {
        0 => text + "0 swaps: an exact match\n",
        count => {
            text + &format!(
                "{}: {} (start:|z|:|w|, for [z](w) -> (w)[z])\n",
                plural(count as u64, "swap"),
                blocks.join(",")
            )
        }
    }
}

/// The letters, with brackets around the two blocks of each swap.
fn bracketed(
    letters: &str,
    swaps: &[Swap],
    blocks: impl Fn(&Swap) -> [(usize, Block); 2],
) -> Vec<(char, Style)> {
    let (mut letters, mut position) = (letters.chars(), 0);
    let mut cells = Vec::new();
    let plain = |letter| (letter, Style::new());
    for swap in swaps {
        cells.extend(letters.by_ref().take(swap.start - position).map(plain));
        for (length, Block { brackets: [open, close], style }) in blocks(swap) {
            let block = [open].into_iter().chain(letters.by_ref().take(length)).chain([close]);
            cells.extend(block.map(|letter| (letter, style)));
        }
        position = swap.span().end;
    }
    cells.extend(letters.map(plain));
    cells
}

fn painted(cells: &[(char, Style)]) -> String {
    let paint = |run: &[(char, Style)]| {
        let (letters, style): (String, _) = (run.iter().map(|cell| cell.0).collect(), run[0].1);
        format!("{style}{letters}{style:#}")
    };
    cells.chunk_by(|a, b| a.1 == b.1).map(paint).collect()
}

fn obstacle(pattern: &str, window: &str, alphabet: Alphabet) -> String {
    let (length, window_length) = (pattern.len(), window.chars().count());
    if length != window_length {
        return format!(
            "swaps keep the length, but the pattern has {length} letters and the window {window_length}"
        );
    }
    let is_concrete = |letter: char| match alphabet {
        Alphabet::Dna => "ACGT".contains(letter),
        _ => letter.is_ascii_uppercase() || letter == '*',
    };
    if let Some(letter) = window.chars().find(|&letter| !is_concrete(letter)) {
        return format!("the window's {letter:?} matches nothing");
    }
    let counts =
        |letter: char| (letter, pattern.matches(letter).count(), window.matches(letter).count());
    let mut concrete = pattern.chars().filter(|&letter| is_concrete(letter)).map(counts);
    if let Some((letter, needed, found)) = concrete.find(|(_, needed, found)| needed > found) {
        format!(
            "swaps only move letters, but the pattern has {needed} {letter} and the window {found}"
        )
    } else if pattern.chars().all(is_concrete) {
        "the letters are the same, but only swaps that overlap could put them in this order".into()
    } else {
        "no choice of bases for the IUPAC letters is turned into the window by swaps that do not overlap".into()
    }
}

fn other_strand(patterns: Patterns, window: &str) -> Option<String> {
    let mut options = Options::default();
    (options.max_swaps, options.strands) = (Options::ANY_SWAPS, Strands::Minus);
    let hit = *Scanner::new(patterns, options).ok()?.find(window.as_bytes()).first()?;
    let swaps = plural(hit.swaps as u64, "swap");
    (hit.end - hit.start == window.len() as u64)
        .then(|| format!("The window's reverse complement aligns with {swaps}: it is a hit on the minus strand.\n"))
}
