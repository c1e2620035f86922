//! The file that a shard writes. `docs/formats.md` specifies it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::error::{Error, Result};
use crate::job::{Shard, Summary, Task};
use crate::output::{Event, Labels, OutputFile, Place, Writer};

const MAGIC: &str = "swapscan part ";
const VERSION: u32 = 1;

const PLACE: u8 = b'P';
const ROWS: u8 = b'R';
const COUNT: u8 = b'C';
const RECORD_END: u8 = b'L';
const END: u8 = b'E';

/// The end mark, three totals and the checksum.
const TRAILER_BYTES: u64 = 1 + 4 * 8;

#[derive(Serialize, Deserialize)]
struct Header {
    shard: usize,
    shards: usize,
    fingerprint: String,
    format: String,
    shuffles: usize,
    /// Empty except in the first part, because a batch can be large.
    labels: Labels,
}

pub(crate) struct PartWriter {
    out: BufWriter<OutputFile>,
    checksum: Xxh3,
    place: Option<Place>,
}

impl PartWriter {
    pub(crate) fn create(
        path: Option<&Path>,
        shard: Shard,
        fingerprint: String,
        task: Task,
        labels: Labels,
    ) -> Result<Self> {
        let (format, shuffles) = task.stored();
        debug_assert_eq!(Task::from_stored(format, shuffles), Some(task), "merge must know it");
        let labels = if shard.number() == 1 { labels } else { Labels::default() };
        let (shard, shards, format) = (shard.number(), shard.count(), format.into());
        let header =
            serde_json::json!(Header { shard, shards, fingerprint, format, shuffles, labels });
        let out = BufWriter::with_capacity(1 << 16, OutputFile::create(path)?);
        let mut writer = Self { out, checksum: Xxh3::new(), place: None };
        writer.put(format!("{MAGIC}{VERSION}\n{header}\n").as_bytes())?;
        Ok(writer)
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.checksum.update(bytes);
        self.out.write_all(bytes).map_err(Error::writing(self.out.get_ref().label()))
    }

    fn frame(&mut self, tag: u8, numbers: &[u64], text: &[u8]) -> Result<()> {
        self.put(&[tag])?;
        numbers.iter().try_for_each(|number| self.put(&number.to_le_bytes()))?;
        self.put(text)
    }
}

impl Writer for PartWriter {
    fn write(&mut self, place: Place, event: Event) -> Result<()> {
        if self.place.replace(place) != Some(place) {
            self.frame(PLACE, &[place.file.into(), place.turn], &[])?;
        }
        match event {
            Event::Rows(rows) => self.frame(ROWS, &[rows.len() as u64], &rows),
            Event::Count { pattern, edits, hits } => {
                self.frame(COUNT, &[pattern.into(), edits.into(), hits], &[])
            }
            Event::RecordEnd { name, length } => {
                self.frame(RECORD_END, &[length, name.len() as u64], &name)
            }
        }
    }

    fn finish(mut self: Box<Self>, summary: Summary) -> Result<()> {
        self.frame(END, &[summary.records, summary.letters, summary.hits], &[])?;
        self.put(&self.checksum.digest().to_le_bytes())?;
        let label = PathBuf::from(self.out.get_ref().label());
        self.out.into_inner().map_err(|error| Error::writing(&label)(error.into_error()))?.commit()
    }
}

/// A shard's output, found to be whole.
#[derive(Debug)]
pub struct Part {
    pub(super) path: PathBuf,
    shard: Shard,
    fingerprint: String,
    pub(super) task: Task,
    pub(super) summary: Summary,
    /// Where the next frame starts.
    offset: u64,
}

/// What comes next in a part.
pub(super) enum Frame {
    Place(Place),
    Event(Event),
    End,
}

impl Part {
    /// Reads all of a part, and checks it against its checksum.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not a part, is cut or damaged, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::with_labels(path.as_ref()).map(|(part, _)| part)
    }

    /// The share of the run that the part holds.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    /// The [fingerprint](crate::Scanner::fingerprint) of the run.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    pub(super) fn with_labels(path: &Path) -> Result<(Self, Labels)> {
        let refuse = |reason: &str| Error::content(path, None, reason);
        let damaged = || refuse("this part is cut short or damaged; run its shard again");
        let Some(size) = crate::input::size(path)? else {
            return Err(refuse("a part must be a regular file, because it is read twice"));
        };
        let mut file = BufReader::new(File::open(path).map_err(Error::reading(path))?);
        let mut magic = Vec::new();
        file.by_ref().take(32).read_until(b'\n', &mut magic).map_err(Error::reading(path))?;
        match magic.strip_prefix(MAGIC.as_bytes()).and_then(|rest| rest.strip_suffix(b"\n")) {
            Some(version) if version == VERSION.to_string().as_bytes() => {}
            Some(_) => {
                return Err(refuse("this part is from a later swapscan; upgrade to merge it"));
            }
            None if MAGIC.as_bytes().starts_with(&magic) || magic.starts_with(MAGIC.as_bytes()) => {
                return Err(damaged());
            }
            None => return Err(refuse("this is not a part; parts are written by --shard")),
        }
        let summary = verify(&mut file, size).map_err(Error::reading(path))?.ok_or_else(damaged)?;

        let mut json = Vec::new();
        file.seek(SeekFrom::Start(magic.len() as u64)).map_err(Error::reading(path))?;
        file.read_until(b'\n', &mut json).map_err(Error::reading(path))?;
        let header: Header = serde_json::from_slice(&json).map_err(|_| damaged())?;
        let task = Task::from_stored(&header.format, header.shuffles).ok_or_else(damaged)?;
        let shard = Shard::new(header.shard, header.shards).map_err(|_| damaged())?;
        let offset = (magic.len() + json.len()) as u64;
        Ok((
            Self {
                path: path.into(),
                shard,
                fingerprint: header.fingerprint,
                task,
                summary,
                offset,
            },
            header.labels,
        ))
    }

    /// Opens the file at the next frame.
    pub(super) fn resume(&self) -> Result<BufReader<File>> {
        let mut file = File::open(&self.path).map_err(Error::reading(&self.path))?;
        file.seek(SeekFrom::Start(self.offset)).map_err(Error::reading(&self.path))?;
        Ok(BufReader::new(file))
    }

    pub(super) fn next_frame(&mut self, file: &mut BufReader<File>) -> Result<Frame> {
        let mut counted = file.take(u64::MAX);
        let frame = read_frame(&mut counted).map_err(Error::reading(&self.path))?;
        self.offset += u64::MAX - counted.limit();
        Ok(frame)
    }
}

/// The totals at the end of a part, if its checksum holds.
fn verify(file: &mut BufReader<File>, size: u64) -> io::Result<Option<Summary>> {
    let Some(trailer) = size.checked_sub(TRAILER_BYTES) else {
        return Ok(None);
    };
    file.rewind()?;
    let (mut checksum, mut covered) = (Xxh3::new(), file.by_ref().take(size - 8));
    while let bytes @ [_, ..] = covered.fill_buf()? {
        let count = bytes.len();
        checksum.update(bytes);
        covered.consume(count);
    }
    file.seek(SeekFrom::Start(trailer + 1))?;
    let [records, letters, hits, stored] = numbers(file)?;
    Ok((stored == checksum.digest()).then_some(Summary { records, letters, hits }))
}

fn read_frame(file: &mut impl Read) -> io::Result<Frame> {
    let mut tag = [0];
    file.read_exact(&mut tag)?;
    Ok(match tag[0] {
        PLACE => {
            numbers(file).map(|[file, turn]| Frame::Place(Place { file: file as u32, turn }))?
        }
        ROWS => Frame::Event(Event::Rows(text(file)?)),
        COUNT => {
            let [pattern, edits, hits] = numbers(file)?;
            Frame::Event(Event::Count { pattern: pattern as u32, edits: edits as u32, hits })
        }
        RECORD_END => {
            let [length] = numbers(file)?;
            Frame::Event(Event::RecordEnd { name: text(file)?, length })
        }
        END => Frame::End,
        _ => return Err(io::Error::other("the part changed while it was being merged")),
    })
}

fn numbers<const N: usize>(file: &mut impl Read) -> io::Result<[u64; N]> {
    let mut bytes = [[0; 8]; N];
    file.read_exact(bytes.as_flattened_mut())?;
    Ok(bytes.map(u64::from_le_bytes))
}

fn text(file: &mut impl Read) -> io::Result<Vec<u8>> {
    let [length] = numbers(file)?;
    let mut text = Vec::with_capacity(length.min(1 << 20) as usize);
    if file.take(length).read_to_end(&mut text)? as u64 == length {
        Ok(text)
    } else {
        Err(io::ErrorKind::UnexpectedEof.into())
    }
}
