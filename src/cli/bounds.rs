//! The options that bound where swaps and mismatches fall.

use swapscan::Options;

/// Takes the bounds off `options`, and returns those that were set, as they are typed.
pub fn lift(options: &mut Options) -> Vec<String> {
    let reset = |letters: &mut usize, loosest| {
        Some(std::mem::replace(letters, loosest)).filter(|&letters| letters > loosest)
    };
    let bounds = [
        ("--max-span", options.max_span.take()),
        ("--min-block", reset(&mut options.min_block, 1)),
        ("--exact-start", reset(&mut options.exact_start, 0)),
        ("--exact-end", reset(&mut options.exact_end, 0)),
    ];
    bounds.iter().filter_map(|&(flag, letters)| Some(format!("{flag} {}", letters?))).collect()
}
