//! Batches as spreadsheets and people write them.

use crate::oracle::gzip;
use crate::sandbox::{Ran, Sandbox, table};

fn count(patterns: impl AsRef<[u8]>, options: &str) -> Ran {
    let sandbox = Sandbox::new().with("in.fa", ">x\nGATTACAGNGATTACAGNCCGGAATC\n");
    sandbox.with("batch", patterns).run(&format!("count -k 0 -f batch in.fa {options}"))
}

#[test]
fn ordinary_files_give_the_same_batch() {
    let files: &[&[u8]] = &[
        b">p1 first\nGATT\nACAG\n>p2\nccggaauc",
        b"@p1\nGATTACAG\n+\n@IIIIIII\n@p2\nCCGGAATC\n+\nIIIIIIII\n",
        b"Data\nGC,Name,Oligo\n40,p1,GATTACAG\n60,p2,CCGGAATC\n",
        b">p1\xC2\xA0first\nGATTACAG\n>p2\nCCGGAATC\n",
        b"p1 GATTACAG\np2 CCGGAATC\n",
        b"Probes for May;;\r\n;;\r\nTm;Sequence (5'-3');Name\r\n61,5;GATTACAG;p1\r\n60;CCGGAATC;p2\r\n",
        b"name,sequence,note\np1,5'-GAT TAC AG-3',\"a, b\"\n\"p2\",CCGGAATC,\"two\nlines\"\n",
        b"id\tother\tsequence\np1\tAAAA\tGATTACAG\np2\tCCCC\tCCGGAATC\n",
        &gzip(b"GATTACAG,p1\nCCGGAATC,p2\n"),
    ];
    for file in files {
        let counts = count(file, "").succeeded();
        assert_eq!(counts, table("pattern hits|p1 2|p2 1"), "{}", file.escape_ascii());
    }
}

#[test]
fn names_are_kept_as_far_as_a_row_allows() {
    let counts = count(b"name;sequence\n\"s\xE9rie\t1 a\";GATTACAG\ntwin;GATTACAG\n", "")
        .ended(0, &["Windows-1252"]);
    assert_eq!(counts, table("pattern hits|série_1_a 2|twin 2"));
    for nameless in ["GATT ACAG\n\n", "sequence,Tm\nGATTACAG,61.5\n"] {
        assert_eq!(count(nameless, "").succeeded(), table("pattern hits|GATTACAG 2"));
    }
}

#[test]
fn a_flag_decides_between_two_columns_of_sequences() {
    let pairs = "p1,CCGGAATC,GATTACAG\n";
    count(pairs, "").ended(1, &["column 2 ('CCGGAATC'), column 3", "--sequence-column"]);
    let third = count(pairs, "-q --sequence-column 3").ended(0, &["passed over column 2"]);
    assert_eq!(third, table("pattern hits|p1 2"));
    let both = count(pairs, "--sequence-column 3 --sequence-column 2").succeeded();
    assert_eq!(both, table("pattern hits|p1_3 2|p1_2 1"));
}

#[test]
fn what_was_read_is_said_unless_quiet() {
    let file = "Order\nName,Oligo\np1,GATTACAG\np1,GATTACAG\n";
    let said = "batch: 1 pattern from column 2 'Oligo', named by column 1 'Name'; \
        header on line 2; 1 row left out; 1 repeat dropped\n";
    count(file, "").ended(0, &[said]);
    assert_eq!(count(file, "-q").stderr, "");
}

#[test]
fn bad_batches_are_refused_with_place_and_cause() {
    let cases: &[(&str, &[&str])] = &[
        ("\n\n", &["no patterns"]),
        ("name,sequence,Tm\n", &["no patterns"]),
        (">p1\n>p2\nACGT\n", &["'p1'", "no letters"]),
        ("name,sequence\np1,ACGT\np2,AC!T\n", &["line 3", "'p2'", "'!'"]),
        ("ACGTACGTJ\nACGTACGT\n", &["line 1", "'J'"]),
        (">p1\nACGT\n>p1\nACGA\n", &["'p1'", "two sequences"]),
    ];
    for (file, words) in cases {
        count(file, "").ended(1, &[&["batch"], *words].concat());
    }
}

#[test]
fn a_genome_given_as_the_batch_gets_a_hint() {
    Sandbox::new().run("scan -f data/ecoli536.fa.gz data/probes.fa").ended(1, &["limit", "-f"]);
}
