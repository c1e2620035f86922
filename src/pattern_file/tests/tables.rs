use super::*;
use Alphabet::{Dna, Peptide, Protein};

/// Each case is a file, its batch, and words of its one warning, or "" if it has none.
#[track_caller]
fn assert_read(alphabet: Alphabet, columns: &Columns, cases: &[(&str, &str, &str)]) {
    let mut failures = Vec::new();
    for (file, batch, warning) in cases {
        let (read, warnings) = outcome(alphabet, expand(alphabet, file).as_bytes(), columns);
        let is_warned_rightly = match &warnings[..] {
            [] => warning.is_empty(),
            [only] => !warning.is_empty() && only.reason.contains(warning),
            _ => false,
        };
        if read != expand(alphabet, batch) || !is_warned_rightly {
            failures.push(format!("{file:?} gave {read:?} and {warnings:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[track_caller]
fn assert_refused(alphabet: Alphabet, columns: &Columns, cases: &[(&str, &str)]) {
    for (file, words) in cases {
        let (read, _) = outcome(alphabet, expand(alphabet, file).as_bytes(), columns);
        let is_refused = read.starts_with("error") && read.contains(&expand(alphabet, words));
        assert!(is_refused, "{file:?} gave {read:?}");
    }
}

fn given(sequences: &[&str], name: Option<&str>) -> Columns {
    let more_sequences = sequences.iter().map(|&column| column.into()).collect();
    Columns { more_sequences, name: name.map(String::from), ..Columns::default() }
}

#[test]
fn content_chooses_the_column_before_headers_do() {
    let dna = [
        ("id,target,PAM sequence\ng1,{A},CGG\ng2,{B},AGG", "g1={A} g2={B}", ""),
        ("id,Context Sequence,sgRNA Sequence\ng1,{B},{A}", "g1={A}", ""),
        ("name,oligo,rev oligo\np1,{A},{B}", "p1={A}", "'rev oligo'"),
        ("name,motif,example\nDpnI,GATC,{A}", "DpnI=GATC", "'example'"),
        ("guide,seq\nCAT,{A}\nACTB,{B}", "CAT={A} ACTB={B}", ""),
        ("seq,oligo\n1,{A}\n2,{B}", "{A} {B}", ""),
        ("DpnI,GATC\nHinfI,GANTC\nStyI,CCWWGG", "DpnI=GATC HinfI=GANTC StyI=CCWWGG", ""),
        ("chrM\t5\t21\tleft\t1\t+\t{A}\nchrM\t50\t66\tright\t1\t-\t{B}", "left={A} right={B}", ""),
    ];
    assert_read(Dna, &Columns::default(), &dna);
    let peptides = [
        ("Protein\tPeptideSeq\nINS\t{A}\nGAPDH\t{B}", "INS={A} GAPDH={B}", ""),
        ("Peptide,Modified peptide\n{A},\n{B},n[43]{B}", "{A} {B}", ""),
        ("found,matched\n{A},{A}\n{B},{B}", "{A} {B}", "taken for a header"),
        ("Base sequence,Full sequence\nN{A},N[Deamidation]{A}", "N{A}", "'Full sequence'"),
        ("scan\tsequence\tscores\n7\tV,A,Nmod,E,I,P,K\t-2.7,-0.5", "V,A,Nmod,E,I,P,K=VABEIPK", ""),
        ("id,peptide,second\na,{A},MK\nb,{B},{C}\nc,{D},VK", "a={A} b={B} c={D}", "'second'"),
        ("Target,Protein\nACTB,{A}\nGAPDH,{B}", "ACTB={A} GAPDH={B}", ""),
        ("id,Oligo sequence\nalpha,MKV", "alpha=MKV", ""),
        ("Protein,Score\nINS,7\nGAPDH,9", "INS GAPDH", "may hold symbols"),
        ("PEPTIDE/2\n{A}", "PEPTIDE/2=PEPTIDE {A}", ""),
        (
            "Scan,Peptide\nF1:1,M(+15.99){A}\nF1:1,N(+.98){B}",
            "M(+15.99){A}=M{A} N(+.98){B}=B{B}",
            "",
        ),
        ("<[TMT]@K,N-term>{A}\nM(Ox (M)){B}", "<[TMT]@K,N-term>{A}={A} M(Ox_(M)){B}=M{B}", ""),
    ];
    assert_read(Peptide, &Columns::default(), &peptides);
}

#[test]
fn doubt_about_the_column_is_an_error() {
    let cases = [
        ("id,Forward,Reverse\np1,{A},{B}", "column 2 'Forward' ('{A}'), column 3 'Reverse'"),
        ("{A} {B}\n{C} {A}", "--sequence-column"),
        ("p1\t{A}\t\np2\t\t{B}", "--sequence-column"),
        ("MT\t5\t21\tleft\nMT\t50\t66\tright", "no column holds sequences"),
        ("chrM\t5\t21\tleft", "--sequence-column"),
        ("name,peptide\np1,SAMPLEVIDEK", "--alphabet protein"),
    ];
    assert_refused(Dna, &Columns::default(), &cases);
    assert_refused(Dna, &given(&["oligo"], None), &[("id,seq\np1,{A}", "it has column 1 'id'")]);
}

#[test]
fn several_columns_may_be_given() {
    let cases = [
        ("id,F,R\np1,{A},{B}\np2,{C},", "p1_F={A} p1_R={B} p2_F={C}", "line 3 'p2'"),
        ("p1,{A},{B}", "p1_2={A} p1_3={B}", ""),
        ("id,seq,seq,probe\np1,{A},{B},{C}", "p1_2={A} p1_3={B}", "'probe'"),
        ("1,{A},{B}", "{A} {B}", ""),
    ];
    assert_read(Dna, &given(&["2", "3", "2"], None), &cases);
    let titled = [("Left\n#pair,left,right\np1,{A},{B}", "p1_left={A} p1_right={B}", "")];
    assert_read(Dna, &given(&["LEFT", "right"], Some("pair")), &titled);
}

#[test]
fn the_header_may_be_anywhere_or_nowhere() {
    let dna = [
        (
            "Primers\nordered,May\n# a, b\nName,Oligo\np1,{A}\nName,Oligo\np2,{B}",
            "p1={A} p2={B}",
            "",
        ),
        ("#SampleID\tBarcodeSequence\n#a note\ns1\t{A}", "s1={A}", ""),
        ("gRNA\n{A}", "{A}", ""),
        ("Strand\n{A}", "{A}", "'Strand'"),
        ("TAG\nRY\n{A}", "TAG RY {A}", ""),
        ("left,right\np1,{A}", "p1={A}", "'left right'"),
        ("p1,HEX-{D}-BHQ2\np2,{A}", "p1={D} p2={A}", ""),
        ("#1,{A}\n#2,{B}\n# old,{C}", "#1={A} #2={B}", ""),
        ("\"name\" \"seq\"\n\"1\" \"p 1\" \"{A}\"", "p_1={A}", ""),
        ("[Settings]\nAdapter,{D}\n[Data]\nID,index\ns1,{A}\n[More]\nx,y", "s1={A}", "line 2"),
    ];
    assert_read(Dna, &Columns::default(), &dna);
    let proteins = [
        ("Epitope\tAllele\n{A}\tA*01:01", "A*01:01={A}", ""),
        ("My hits\nSequence\n{A}", "{A}", ""),
        ("PEPTIDE\n{A}\nPEPTIDE", "{A} PEPTIDE", "'PEPTIDE'"),
        ("PEPTIDE", "PEPTIDE", ""),
        ("SAMPLE\n{A}", "SAMPLE {A}", ""),
        ("calls\n{A}\n{B}", "calls=CALLS {A} {B}", "line 1 'calls'"),
        ("scan,call\n7,{A}", "{A}", ""),
        ("CALL,ppm,mass\n{A},1.5,900\n{B},2.5,800", "{A} {B}", "taken for a header"),
        ("call,ppm,mass\nMKV,1.5,900", "MKV", "may hold symbols"),
        ("MKV,low,900\n{A},2.5,800\n{B},2.5,800", "MKV {A} {B}", ""),
        ("mkv\npeptide\n{A}", "mkv=MKV peptide=PEPTIDE {A}", ""),
        ("{A}\n{B}\nTotal", "{A} {B} Total=TOTAL", "line 3 'Total'"),
        ("MTD\tv\t1\nPRH\tid\nPRT\t{B}\n\nPSH\tsequence\tPSM_ID\nPSM\t{A}\t7", "7={A}", ""),
    ];
    assert_read(Protein, &Columns::default(), &proteins);
}

#[test]
fn names_tell_the_sequences_apart() {
    let cases = [
        ("gene_id,guide,seq\nG1,a1,{A}\nG1,a2,{B}", "a1={A} a2={B}", ""),
        ("Well,Primer name,seq\nA1,p1,{A}\nA2,,{B}", "p1={A} {B}", ""),
        ("{A},ACTB\n{B},MYC", "ACTB={A} MYC={B}", ""),
        ("p1,YTA\np2,CRR", "p1=YTA p2=CRR", ""),
        ("PSMId,Label,seq\nx1,1,{A}\nx2,1,{B}", "x1={A} x2={B}", ""),
        ("{A};{B},x\n{A};{C},y", "{B},x={A} {C},y={A}", "part of a name"),
        ("ID,seq\n1,{A}\n2,{B}", "1={A} 2={B}", ""),
        ("{A};7;61,5;2020-01-02;+;AGG\n{B};8;60;2020-01-03;-;TGG", "{A} {B}", ""),
        ("{A}\t[0.4, 0.6]\n{B}\t[0.1, 0.2]", "{A} {B}", ""),
        ("27F,{A}\n3-1,{B}\nNA,{C}", "27F={A} 3-1={B} NA={C}", ""),
        ("p1,{A}\np1,5'-{A}-3'\np2,{A}", "p1={A} p2={A}", ""),
        ("name,seq\np1,{A}\np1,{B}", "{A} {B}", "'p1' in column 1 'name'"),
    ];
    assert_read(Dna, &Columns::default(), &cases);
    let repeated = [("gene,seq\nG1,{A}\nG1,{B}", "line 2; give --name-column another")];
    assert_refused(Dna, &given(&[], Some("gene")), &repeated);
}

#[test]
fn blanks_part_cells_but_not_sequences() {
    let dna = [
        ("A long name\t\t{A}\nShort\t\t\t{B}", "A_long_name={A} Short={B}", ""),
        ("A long name  {A}  61\nShort        {B}  60", "A_long_name={A} Short={B}", ""),
        ("A long name {A}\nShort {B}", "A_long_name={A} Short={B}", ""),
        ("ACTB {A}\nCAT {B}", "ACTB={A} CAT={B}", ""),
        ("1 {A}\n2 {B}", "{A} {B}", ""),
        ("p1 GAT TAC AG 61\np2 {D} CCA 60", "p1=GATTACAG p2={D}CCA", ""),
        ("5' GAT TAC AG 3'\n{D} {D}", "GATTACAG {D}{D}", ""),
        ("p1,/5Phos/GAT TAC AGG* C", "p1=GATTACAGGC", ""),
        ("CACC {A}\n{B}", "CACC{A} {B}", "joined"),
        ("p1,{A} {B}", "p1={A}{B}", "joined"),
        ("| name | seq |\n|---|---|\n| p1 | {A} |", "p1={A}", "no sequence"),
        ("p1, \"{A}\"\n\"p\n2\",{B}", "p1={A} p_2={B}", ""),
    ];
    assert_read(Dna, &Columns::default(), &dna);
    let proteins = [
        ("Hits for May\nid;peptide\nalpha;YSPYYN", "alpha=YSPYYN", ""),
        ("gene,motif\nalpha,snc\nbeta,swc", "alpha=SNC beta=SWC", ""),
        ("insulin {A}\nALB {B}", "insulin={A} ALB={B}", ""),
        ("SAMPLEVIDE KFGH", "SAMPLEVIDEKFGH", ""),
        ("id peptide mode\np1 {A} HCD\np2 SAMPLEVIDE HCD", "p1={A} p2=SAMPLEVIDE", ""),
    ];
    assert_read(Protein, &Columns::default(), &proteins);
}

#[test]
fn missing_values_are_left_out_with_a_warning() {
    let cases = [
        ("p0,NA\np1,{A}\np2,n/a\np3,\np4,NaN\np5,-", "p1={A}", "5 rows with no sequence"),
        ("{A}\nNA\n{B}", "{A} {B}", "line 2 'NA'"),
        ("{A},p1\n{B},p2\nChecked on Monday", "p1={A} p2={B}", "line 3"),
    ];
    assert_read(Dna, &Columns::default(), &cases);
    assert_refused(Dna, &Columns::default(), &[("Primer,Tm,GC", "no patterns")]);
    assert_refused(Peptide, &Columns::default(), &[("Scan\tPeptide\tALC", "no patterns")]);
    assert_refused(Dna, &Columns::default(), &[("name,seq\np1,NA", "no patterns in column 2")]);
}

#[test]
fn an_error_names_the_true_line() {
    let cases = [
        ("id,seq\r\n\r\np1,{A}\r\n\r\np2,AC!T\r\n", "line 5:"),
        ("\r\rid,seq\rp1,{A}\rp2,AC!T", "line 5:"),
        ("id,seq,note\np1,{A},\"a\r\n\nb\"\n,,\np2,AC!T,", "line 6:"),
        ("p1  {A}\n\np2  {B}\np3  AC!T", "line 4:"),
        ("p1,{D}!\np2,{A}", "line 1:"),
        ("p1,{D} (probe)\np2,{A}", "line 1:"),
        ("Probe,/56-FAM/AC+GT+AC+GTAC/3IABkFQ/\np2,{A}", "line 1:"),
        ("id,seq\np1,???x\np2,{A}", "line 2:"),
        ("{A}\n\"{B}\n{C}\n", "line 2: a quote"),
        ("p1,{A},\"\np2,{B},\"\n", "line 1: a quote"),
    ];
    assert_refused(Dna, &Columns::default(), &cases);
}
