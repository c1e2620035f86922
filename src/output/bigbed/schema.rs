//! The names and meanings of an entry's fields, in the autoSql language.

pub(super) struct Schema {
    pub(super) auto_sql: String,
    pub(super) field_count: u16,
}

const HEADING: &str = r#"table swapscan
"Windows that equal a pattern up to swaps of adjacent blocks""#;

const BLOCKS: &str =
    "Each swap, in the pattern's coordinates: start and the lengths of its two blocks";
const SUBSTITUTIONS: &str =
    "Each mismatch: its position in the pattern's direction, the pattern's letter and the window's";

impl Schema {
    pub(super) fn new(shows_mismatches: bool) -> Self {
        let (score, swaps) = if shows_mismatches {
            ("Swaps plus mismatches, at most 1000", "Swaps of the cheapest alignment")
        } else {
            ("Fewest swaps, at most 1000", "Fewest swaps")
        };
        let mut fields = vec![
            ("string chrom", "Record"),
            ("uint chromStart", "Start of the window"),
            ("uint chromEnd", "End of the window"),
            ("string name", "Pattern"),
            ("uint score", score),
            ("char[1] strand", "Strand"),
            ("uint thickStart", "Start of the swapped blocks"),
            ("uint thickEnd", "End of the swapped blocks"),
            ("uint reserved", "Colour for the number of swaps"),
            ("uint swaps", swaps),
            ("lstring blocks", BLOCKS),
        ];
        if shows_mismatches {
            fields.push(("uint mismatches", "Mismatches of the cheapest alignment"));
            fields.push(("lstring substitutions", SUBSTITUTIONS));
        }
        let lines: String =
            fields.iter().map(|(field, meaning)| format!("{field}; \"{meaning}\"\n")).collect();
        Self { auto_sql: format!("{HEADING}\n(\n{lines})\n"), field_count: fields.len() as u16 }
    }
}
