//! Compressed, odd and broken genomes. The parser's own property tests are in `src/input`.

use std::io::Read;

use crate::oracle::gzip;
use crate::sandbox::{Sandbox, bgzf, table};

const CLEAN: &[u8] = b">one\nCCGACATTAGCC\n>two\nGATT\nACAG\n";
const ROWS: &str = "one 2 10 GATTACAG 1 +|two 0 8 GATTACAG 0 +";
const SCAN: &str = "scan -p GATTACAG in.txt";

type Pack = fn(&[u8]) -> Vec<u8>;

const PACKERS: [Pack; 5] = [
    gzip,
    |text| bgzf(text, 5).0,
    |text| drained(bzip2::read::BzEncoder::new(text, bzip2::Compression::fast())),
    |text| drained(liblzma::read::XzEncoder::new(text, 1)),
    |text| zstd::encode_all(text, 1).unwrap(),
];

fn drained(mut reader: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn every_stream_of_a_compressed_file_is_read_from_a_file_or_a_pipe() {
    for pack in PACKERS {
        let file = [pack(&CLEAN[..9]), pack(b""), pack(&CLEAN[9..])].concat();
        let sandbox = Sandbox::new().with("in.txt", file);
        assert_eq!(sandbox.ok(SCAN), table(ROWS));
        assert_eq!(
            sandbox.shell("cat in.txt | swapscan scan -p GATTACAG").succeeded(),
            table(ROWS)
        );
    }
}

#[test]
fn a_cut_stream_is_never_taken_for_a_whole_one() {
    let sandbox = Sandbox::new();
    for pack in PACKERS {
        let file = pack(CLEAN);
        for length in (4..file.len()).step_by(3) {
            sandbox.write("in.txt", &file[..length]);
            let ran = sandbox.run(SCAN);
            // BGZF that is cut between two blocks can only be told by its missing end block.
            let status = if ran.stderr.contains("end block") { 0 } else { 1 };
            ran.ended(status, &["in.txt"]);
        }
    }
}

#[test]
fn padding_and_text_after_any_stream_are_harmless() {
    for pack in PACKERS {
        for zeros in [1, 99, 200_000] {
            let sandbox = Sandbox::new().with("in.txt", [pack(CLEAN), vec![0; zeros]].concat());
            let ran = sandbox.run(&format!("{SCAN} -q"));
            assert_eq!(ran.stderr, "");
            assert_eq!(ran.succeeded(), table(ROWS));
        }
        let sandbox = Sandbox::new().with("in.txt", [&pack(CLEAN), &b"</html>\n"[..]].concat());
        assert_eq!(sandbox.run(SCAN).ended(0, &["warning", "after"]), table(ROWS));
    }
}

#[test]
fn a_long_binary_index_after_a_stream_is_only_a_warning() {
    // As razip writes it: a count, and offsets. Some of these spell the magic of gzip and of bzip2.
    let offsets = (0..50_000).map(|block| block * 9001).chain([0x1F8B_0877, 0x425A_6831, 1 << 31]);
    let index = [50_003_u32].into_iter().chain(offsets).flat_map(u32::to_be_bytes);
    let file: Vec<u8> = gzip(CLEAN).into_iter().chain(index).collect();
    let ran = Sandbox::new().with("in.txt", file).run(SCAN);
    assert_eq!(ran.ended(0, &["warning", "after"]), table(ROWS));
}

#[test]
fn stray_bytes_that_data_follows_are_damage() {
    for pack in PACKERS {
        let [first, middle, last] = [&CLEAN[..9], &CLEAN[9..20], &CLEAN[20..]].map(pack);
        let headless = [&[0; 4], &middle[4..]].concat();
        for rest in [
            [&vec![0; middle.len()][..], &last].concat(),
            [&vec![b'x'; middle.len()][..], &last].concat(),
            [&headless[..], &last].concat(),
            headless,
            CLEAN.to_vec(),
        ] {
            let sandbox = Sandbox::new().with("in.txt", [&first[..], &rest].concat());
            sandbox.run(SCAN).ended(1, &["in.txt", "corrupt"]);
        }
    }
}

#[test]
fn a_zeroed_bgzf_block_is_damage_wherever_it_lies() {
    let (file, offsets) = bgzf(CLEAN, 5);
    for [(start, _), (end, _)] in offsets.array_windows() {
        let mut file = file.clone();
        file[*start as usize..*end as usize].fill(0);
        let sandbox = Sandbox::new().with("in.txt", file);
        for threads in [1, 3] {
            sandbox.run(&format!("{SCAN} -j {threads}")).ended(1, &["in.txt"]);
        }
    }
}

#[test]
fn odd_files_get_a_warning_and_their_hits() {
    let (blocks, _) = bgzf(CLEAN, 100);
    for (file, words, rows) in [
        ([&gzip(CLEAN), &b"trailing"[..]].concat(), "after", ROWS),
        (blocks[..blocks.len() - 28].to_vec(), "end block", ROWS),
        ([CLEAN, b">one\nAAAA"].concat(), "'one' is repeated", ROWS),
        (Vec::new(), "empty", ""),
        (b">p\nMKVLEEPQIF\n".to_vec(), "--alphabet protein", ""),
    ] {
        let ran = Sandbox::new().with("in.txt", file).run(SCAN);
        assert_eq!(ran.ended(0, &["warning", "in.txt", words]), table(rows));
    }
}

#[test]
fn broken_files_are_refused_with_place_and_cause() {
    let mut corrupt = gzip(CLEAN);
    let checksum = corrupt.len() - 6;
    corrupt[checksum] ^= 1;
    let cases: &[(&[u8], &[&str])] = &[
        (b"ACGT\n", &["line 1", "header"]),
        (b">a\nAC\nGT>b\nAC\n", &["line 3", "'a'", "'>'"]),
        (b">a\r\nAC\r\n61 GT\r\n", &["line 3", "digit"]),
        (b">a\nAC\n@b\nAC\n+\nII\n", &["line 3", "mixed"]),
        (b"@a\nACGT\n+\nIII", &["'a'", "cut short"]),
        (b"@a\nACGT\n+\nIII\n@b\nAC\n+\nII\n", &["'a'", "length"]),
        (b"@a\nACGT\n@b\nAC\n+\nII\n", &["line 3", "'+'"]),
        (&gzip(b"BAM\x01\0\0"), &["BAM", "samtools fasta"]),
        (b"\x43\x27\x41\x1A\0\0\0\0", &["2bit", "twoBitToFa"]),
        (b"LOCUS       NC_008253\n", &["GenBank"]),
        (&corrupt, &["corrupt"]),
        (&[&gzip(CLEAN), &b"\x1F\x8B"[..]].concat(), &["cut short"]),
        (&[&b">"[..], &[b'n'; 20_000], b"\nAC\n"].concat(), &["16384"]),
    ];
    for (file, words) in cases {
        Sandbox::new().with("in.txt", file).run(SCAN).ended(1, &[&["in.txt"], *words].concat());
    }
}

#[test]
fn a_missing_input_is_noticed_before_any_is_scanned() {
    let sandbox = Sandbox::new().with("in.txt", CLEAN);
    assert_eq!(sandbox.run(&format!("{SCAN} absent.fa")).ended(1, &["absent.fa"]), "");
    assert_eq!(sandbox.run(&format!("{SCAN} data")).ended(1, &["directory"]), "");
}

#[test]
fn a_header_of_megabytes_is_fine() {
    let file = [b">one ", &vec![0xE9; 3 << 20][..], &CLEAN[4..]].concat();
    assert_eq!(Sandbox::new().with("in.txt", file).ok(SCAN), table(ROWS));
}

#[test]
fn a_unicode_space_ends_a_name_in_the_file_and_in_its_index() {
    let sandbox = Sandbox::new()
        .with("in.txt", ">voilà\u{A0}note\nCCGACATTAGCC\n")
        .with("in.txt.fai", "voilà\u{A0}note\t12\t14\t12\t13\n");
    let row = table("voilà 2 10 GATTACAG 1 +");
    assert_eq!(sandbox.ok(SCAN), row);
    for shard in 1..=2 {
        sandbox.ok(&format!("{SCAN} --shard {shard}/2 -o {shard}.part"));
    }
    assert_eq!(sandbox.ok("merge 1.part 2.part"), row);
}
