//! The cells of one sheet of an Excel or OpenDocument workbook.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetType, Sheets, Xls, XlsOptions, Xlsb, Xlsx};
use zip::ZipArchive;

use super::cells::{Grid, Kind};
use super::columns::index_of_number;
use super::summary::{PatternFile, listed};
use crate::alphabet::Alphabet;
use crate::error::{Error, Result, quoted};
use crate::input::Lookahead;
use crate::limits::WORKBOOK_BYTES;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn is_next(raw: &mut Lookahead) -> io::Result<bool> {
    let head = raw.peek(ZIP.len())?;
    Ok(head.starts_with(ZIP) || head.starts_with(COMPOUND_FILE))
}

/// The sheet that was given, or else the only one with sequences. Notes its name in `file`.
pub(super) fn read(
    raw: impl Read,
    given: Option<&str>,
    alphabet: Alphabet,
    file: &mut PatternFile,
) -> Result<Grid> {
    let mut bytes = Vec::new();
    let read = raw.take(WORKBOOK_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map_err(Error::reading(&file.path))?;
    let sheet = open(&bytes).and_then(|mut workbook| match given {
        Some(given) => given_sheet(&mut workbook, given, alphabet),
        None => sheet_with_sequences(&mut workbook, alphabet),
    });
    let (name, grid) = sheet.map_err(|reason| file.error(None, reason))?;
    file.sheet = Some(name);
    Ok(grid)
}

fn open(bytes: &[u8]) -> Result<Workbook<'_>, String> {
    let source = Cursor::new(bytes);
    check_size(bytes.len())?;
    if bytes.starts_with(COMPOUND_FILE) {
        let mut options = XlsOptions::default();
        options.max_cells = WORKBOOK_BYTES / size_of::<Data>();
        return Xls::new_with_options(source, options).map(Sheets::Xls).map_err(unreadable);
    }
    let mut archive = ZipArchive::new(source.clone()).map_err(unreadable)?;
    // The sizes that an archive declares may be false.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(unreadable)?.take(WORKBOOK_BYTES as u64 + 1);
        unpacked += io::copy(&mut part, &mut io::sink()).map_err(unreadable)? as usize;
        check_size(unpacked)?;
    }
    let has = |part| archive.index_for_name(part).is_some();
    if has("xl/workbook.bin") {
        Xlsb::new(source).map(Sheets::Xlsb).map_err(unreadable)
    } else if has("content.xml") {
        Ods::new(source).map(Sheets::Ods).map_err(unreadable)
    } else if has("[Content_Types].xml") {
        Xlsx::new(source).map(Sheets::Xlsx).map_err(unreadable)
    } else {
        Err("this is a zip archive and no workbook; unpack it first".into())
    }
}

fn check_size(bytes: usize) -> Result<(), String> {
    if bytes <= WORKBOOK_BYTES {
        return Ok(());
    }
    Err(format!("it unpacks to more than {WORKBOOK_BYTES} bytes, the limit; save the sheet as CSV"))
}

fn unreadable(cause: impl Display) -> String {
    let cause = quoted(cause.to_string().as_bytes());
    format!("it cannot be read as a workbook ({cause}); if it opens elsewhere, save it as CSV")
}

/// The names of the sheets that have cells, as charts do not.
fn sheet_names(workbook: &Workbook) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|s| s.name.clone()).collect()
}

fn list(names: &[String]) -> String {
    const SHOWN: usize = 30;
    listed(names.iter().map(|name| quoted(name.as_bytes())), SHOWN)
}

fn given_sheet(
    workbook: &mut Workbook,
    given: &str,
    alphabet: Alphabet,
) -> Result<(String, Grid), String> {
    let names = sheet_names(workbook);
    let by_name = names.iter().position(|name| name.trim().eq_ignore_ascii_case(given.trim()));
    let Some(index) = by_name.or_else(|| index_of_number(given, names.len())) else {
        return Err(format!("it has no sheet {}, only {}", quoted(given.as_bytes()), list(&names)));
    };
    Ok((names[index].clone(), cells(workbook, &names[index], alphabet)?))
}

fn sheet_with_sequences(
    workbook: &mut Workbook,
    alphabet: Alphabet,
) -> Result<(String, Grid), String> {
    let mut best: Option<(Kind, Grid)> = None;
    let mut names = Vec::new();
    for name in sheet_names(workbook) {
        let grid = cells(workbook, &name, alphabet)?;
        let has = |&kind: &Kind| grid.rows().any(|row| row.has(kind));
        let kinds = [Kind::Sure, Kind::Short, Kind::Flawed, Kind::Word, Kind::Text];
        let Some(kind) = kinds.into_iter().find(has) else { continue };
        if best.as_ref().is_none_or(|(best, _)| kind > *best) {
            best = Some((kind, grid));
            names.clear();
        }
        if best.as_ref().is_some_and(|(best, _)| kind == *best) {
            names.push(name);
        }
    }
    match (best, &names[..]) {
        (None, _) => Err("it holds no patterns".into()),
        (Some((_, grid)), [name]) => Ok((name.clone(), grid)),
        _ => Err(format!("sheets {} could hold the patterns; choose with --sheet", list(&names))),
    }
}

fn cells(workbook: &mut Workbook, sheet: &str, alphabet: Alphabet) -> Result<Grid, String> {
    let mut rows = RowBuilder { grid: Grid::new(alphabet), row: 0, cells: Vec::new() };
    if let Sheets::Xlsx(workbook) = workbook {
        // A range would take memory for every empty cell between two that are far apart.
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
        while let Some(cell) = reader.next_cell().map_err(unreadable)? {
            let (row, column) = cell.get_position();
            rows.add(row.into(), column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(sheet).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            rows.add(u64::from(top) + row as u64, left as usize + column, value)?;
        }
    }
    rows.end_row()?;
    Ok(rows.grid)
}

/// Gathers cells that come one by one into rows.
struct RowBuilder {
    grid: Grid,
    row: u64,
    cells: Vec<String>,
}

impl RowBuilder {
    fn add(&mut self, row: u64, column: usize, value: &Data) -> Result<(), String> {
        const COLUMNS: usize = 1 << 14;
        if column >= COLUMNS {
            return Err(unreadable("a cell lies beyond the last column"));
        }
        if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        if *value != Data::Empty {
            self.cells.resize(self.cells.len().max(column + 1), String::new());
            self.cells[column] = value.to_string();
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), String> {
        self.grid.push_row(self.row + 1, self.cells.iter().map(String::as_str))?;
        self.cells.clear();
        Ok(())
    }
}
