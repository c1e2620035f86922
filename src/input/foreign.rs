//! Formats that get mistaken for FASTA or FASTQ, and how to convert them.

/// The bytes needed to recognise any of them.
pub(super) const HEAD: usize = 262;

const SAMTOOLS: &str = "convert it with `samtools fasta`";
const SEQRET: &str = "convert it with EMBOSS: `seqret -osformat fasta`";
const UNPACK: &str = "unpack it first";

pub(super) fn binary_format(head: &[u8]) -> Option<String> {
    let (format, way_out) = match head {
        [b'B', b'A', b'M', 1, ..] => ("BAM", SAMTOOLS),
        [b'C', b'R', b'A', b'M', 1..=4, ..] => ("CRAM", SAMTOOLS),
        [0x43, 0x27, 0x41, 0x1A, ..] | [0x1A, 0x41, 0x27, 0x43, ..] => {
            ("2bit", "convert it with `twoBitToFa`")
        }
        [b'P', b'K', 3, 4, ..] => {
            ("a zip archive or a workbook", "unpack it, or save the sheet as CSV")
        }
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("an Office document", "save it as CSV or plain text"),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => ("UTF-32 text", "save it as UTF-8"),
        [b'7', b'z', 0xBC, 0xAF, ..] => ("a 7z archive", UNPACK),
        [b'R', b'a', b'r', b'!', 0x1A, ..] => ("a RAR archive", UNPACK),
        [0x04, 0x22, 0x4D, 0x18, ..] => ("LZ4", "pipe it through `lz4 -dc`"),
        [0x1F, 0x9D, ..] => ("a .Z file", "pipe it through `gzip -dc`"),
        _ if head.starts_with(b"NCBI.sra") => ("an SRA archive", "convert it with `fasterq-dump`"),
        _ if head.starts_with(b"{\\rtf") => ("rich text", "save it as plain text"),
        _ if matches!(head.get(257..HEAD), Some(b"ustar")) && head.contains(&0) => {
            ("a tar archive", "unpack it, or pipe it through `tar -xOf`")
        }
        _ => return None,
    };
    Some(refusal(format, way_out))
}

pub(super) fn text_format(head: &[u8]) -> Option<String> {
    const FORMATS: [(&[&str], &str, &str); 9] = [
        (&["@HD\tVN:", "@SQ\tSN:", "@RG\tID:", "@PG\tID:"], "SAM", SAMTOOLS),
        (&["LOCUS  "], "GenBank", SEQRET),
        (&["ID   "], "EMBL or UniProt text", SEQRET),
        (&["CLUSTAL", "# STOCKHOLM", "#NEXUS", "##maf"], "an alignment", SEQRET),
        (&["##fileformat=VCF"], "VCF", "make a sequence from it with `bcftools consensus`"),
        (&["##gff-version"], "GFF", "give the genome that it annotates"),
        (&["H\tVN:Z:", "S\t"], "GFA", "convert it with `gfatools gfa2fa`"),
        (&["<!DOCTYPE", "<!doctype", "<html", "<?xml"], "a web page", "download the file again"),
        (&["version https://git-lfs"], "a Git LFS pointer", "run `git lfs pull`"),
    ];
    let opens = |starts: &[&str]| starts.iter().any(|start| head.starts_with(start.as_bytes()));
    let (_, format, way_out) = FORMATS.iter().find(|(starts, ..)| opens(starts))?;
    Some(refusal(format, way_out))
}

fn refusal(format: &str, way_out: &str) -> String {
    format!("this looks like {format}, which swapscan does not read; {way_out}")
}
