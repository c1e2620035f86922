//! The names and meanings of an entry's fields, in the autoSql language.

pub(super) struct Schema {
    pub(super) auto_sql: String,
    pub(super) field_count: u16,
}

const MISMATCH_FIELDS: &str = r#"uint mismatches; "Mismatches of the cheapest alignment"
lstring substitutions; "Each mismatch: its position in the pattern's direction, the pattern's letter and the window's"
"#;

impl Schema {
    pub(super) fn new(shows_mismatches: bool) -> Self {
        let (score, swaps, last_fields) = if shows_mismatches {
            ("Swaps plus mismatches", "Swaps of the cheapest alignment", MISMATCH_FIELDS)
        } else {
            ("Fewest swaps", "Fewest swaps", "")
        };
        let auto_sql = format!(
            r#"table swapscan
"Windows that equal a pattern up to swaps of adjacent blocks"
(
string chrom; "Record"
uint chromStart; "Start of the window"
uint chromEnd; "End of the window"
string name; "Pattern"
uint score; "{score}, at most 1000"
char[1] strand; "Strand"
uint thickStart; "Start of the swapped blocks"
uint thickEnd; "End of the swapped blocks"
uint reserved; "Colour for the number of swaps"
uint swaps; "{swaps}"
lstring blocks; "Each swap, in the pattern's coordinates: start and the lengths of its two blocks"
{last_fields})
"#
        );
        Self { field_count: auto_sql.matches("; \"").count() as u16, auto_sql }
    }
}
