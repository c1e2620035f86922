use std::io::Write;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;
use crate::limits;

fn archive(parts: &[(String, String)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A sheet's XML from CSV, starting in column B.
fn sheet_xml(csv: &str) -> String {
    let mut xml = String::from("<worksheet><sheetData>");
    for (row, line) in (1..).zip(expand(Alphabet::Dna, csv).lines()) {
        xml += &format!("<row r='{row}'>");
        for (column, text) in ('B'..).zip(line.split(',')) {
            xml += &match text.parse::<f64>() {
                Ok(_) => format!("<c r='{column}{row}'><v>{text}</v></c>"),
                Err(_) => format!("<c r='{column}{row}' t='inlineStr'><is><t>{text}</t></is></c>"),
            };
        }
        xml += "</row>";
    }
    xml + "</sheetData></worksheet>"
}

fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    const LINKS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!("<Relationship Id='r{id}' Type='{LINKS}/{kind}' Target='{target}'/>")
    };
    let (mut parts, mut links, mut names) = (Vec::new(), String::new(), String::new());
    for (id, (name, csv)) in sheets.iter().enumerate() {
        parts.push((format!("xl/worksheets/{id}.xml"), sheet_xml(csv)));
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
        names += &format!("<sheet name='{name}' r:id='r{id}'/>");
    }
    let root = link(0, "officeDocument", "xl/workbook.xml");
    let workbook = format!("<workbook xmlns:r='{LINKS}'><sheets>{names}</sheets></workbook>");
    parts.extend([
        ("[Content_Types].xml".into(), "<Types/>".into()),
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/workbook.xml".into(), workbook),
    ]);
    archive(&parts)
}

#[track_caller]
fn assert_gives(bytes: &[u8], sheet: Option<&str>, expected: &str) {
    let columns = Columns { sheet: sheet.map(String::from), ..Columns::default() };
    let (read, _) = outcome(Alphabet::Dna, bytes, &columns);
    assert!(read.starts_with(&expand(Alphabet::Dna, expected)), "{read}");
}

#[test]
fn the_only_sheet_with_sequences_is_read() {
    let book = xlsx(&[("Notes", "Data\nby,CAT"), ("Order", "May\n\nID,Oligo\n7,{A}\n8,{B}")]);
    assert_gives(&book, None, "7={A} 8={B}");
}

#[test]
fn of_several_sheets_one_must_be_given() {
    let book = xlsx(&[("Left", "p1,{A}"), ("Right", "p2,{B}"), ("1", "\np3,{C}\np4,AC!T")]);
    assert_gives(&book, None, "error: file: sheets 'Left', 'Right', '1' could hold");
    assert_gives(&book, Some("left"), "p1={A}");
    assert_gives(&book, Some("2"), "p2={B}");
    assert_gives(&book, Some("1"), "error: file, line 3: sheet '1': pattern 'p4'");
    assert_gives(&book, Some("4"), "error: file: it has no sheet '4', only 'Left'");
}

#[test]
fn an_opendocument_sheet_is_read() {
    let cell = |text| {
        format!(
            "<table:table-cell office:value-type='string'><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let row = format!("<table:table-row>{}{}</table:table-row>", cell("p1"), cell("GATTACAG"));
    let book = archive(&[
        ("mimetype".into(), "application/vnd.oasis.opendocument.spreadsheet".into()),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>".into()),
        ("content.xml".into(), format!("<table:table table:name='S'>{row}</table:table>")),
    ]);
    assert_gives(&book, None, "p1=GATTACAG");
}

#[test]
fn other_archives_and_damaged_ones_are_refused() {
    assert_gives(&archive(&[("a.csv".into(), "ACGT".into())]), None, "error: file: this is a zip");
    assert_gives(
        b"\xD0\xCF\x11\xE0 a letter",
        None,
        "error: file: it cannot be read as a workbook",
    );
    let book = xlsx(&[("Order", "p1,{A}")]);
    for length in (4..book.len() - 22).step_by(50) {
        assert_gives(&book[..length], None, "error: file: it cannot be read as a workbook");
    }
}

#[test]
fn the_unpacked_size_has_a_limit() {
    const PARTS: usize = 64;
    let part = archive(&[("part".into(), " ".repeat(limits::WORKBOOK_BYTES / PARTS + 1))]);
    let mut part = zip::ZipArchive::new(Cursor::new(part)).unwrap();
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for number in 0..PARTS {
        zip.raw_copy_file_rename(part.by_index(0).unwrap(), number.to_string()).unwrap();
    }
    assert_gives(zip.finish().unwrap().get_ref(), None, "error: file: it unpacks to more than");
}
