//! An alignment as text: the pattern above the window, with brackets around the swapped blocks.

use clap::builder::styling::{AnsiColor, Style};
use swapscan::{Alignment, Swap};

use crate::cli::wording::plural;

const COLUMNS: usize = 70;

/// The brackets tell the blocks apart where there is no colour.
const Z: Block = Block { brackets: ['[', ']'], style: AnsiColor::Blue.on_default().bold() };
const W: Block = Block { brackets: ['(', ')'], style: AnsiColor::Yellow.on_default().bold() };
const MISMATCH: Style = AnsiColor::Red.on_default().bold();

#[derive(Clone, Copy)]
struct Block {
    brackets: [char; 2],
    style: Style,
}

/// One column of a line.
type Cell = (char, Style);

pub fn draw(alignment: &Alignment) -> String {
    let Alignment { pattern, window, swaps, substitutions, .. } = alignment;
    let in_window = |swap: &Swap| [(swap.right, W), (swap.left, Z)];
    let upper = bracketed(pattern, swaps, |swap| [(swap.left, Z), (swap.right, W)]);
    let lower = bracketed(window, swaps, in_window);

    // The marks are laid out as the window is, so that each stays under its letter.
    let mut marks = vec![' '; window.len()];
    substitutions.iter().for_each(|wrong| marks[wrong.position] = '^');
    let marks = bracketed(&String::from_iter(marks), swaps, in_window);
    let marks: Vec<char> = marks.iter().map(|&(c, _)| if c == '^' { c } else { ' ' }).collect();

    let mut text = String::new();
    let lines = upper.chunks(COLUMNS).zip(lower.chunks(COLUMNS)).zip(marks.chunks(COLUMNS));
    for ((upper, lower), marks) in lines {
        text += &format!("pattern  {}\nwindow   {}\n", painted(upper), painted(lower));
        if marks.contains(&'^') {
            let marks = String::from_iter(marks);
            text += &format!("         {MISMATCH}{}{MISMATCH:#}\n", marks.trim_end());
        }
        text.push('\n');
    }
    if swaps.is_empty() && substitutions.is_empty() {
        return text + "0 swaps: an exact match\n";
    }
    text += &listed(swaps, "swap", "start:|z|:|w|, for [z](w) -> (w)[z]");
    text + &listed(substitutions, "mismatch", "position in the window:pattern letter>window letter")
}

/// A line with the items and their notation, if there are any.
fn listed(items: &[impl ToString], noun: &str, notation: &str) -> String {
    if items.is_empty() {
        return String::new();
    }
    let list: Vec<String> = items.iter().map(ToString::to_string).collect();
    format!("{}: {} ({notation})\n", plural(items.len() as u64, noun), list.join(","))
}

/// The letters, with brackets around the two blocks of each swap.
fn bracketed(
    letters: &str,
    swaps: &[Swap],
    blocks: impl Fn(&Swap) -> [(usize, Block); 2],
) -> Vec<Cell> {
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

fn painted(cells: &[Cell]) -> String {
    let paint = |run: &[Cell]| {
        let (letters, style): (String, _) = (run.iter().map(|cell| cell.0).collect(), run[0].1);
        format!("{style}{letters}{style:#}")
    };
    cells.chunk_by(|a, b| a.1 == b.1).map(paint).collect()
}
