//! The file that a shard writes. `docs/formats.md` specifies it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

use crate::best::Rivalry;
use crate::error::{Error, Result};
use crate::job::{GroupBy, Shard, Summary, Task};
use crate::output::{
    END_FRAME_BYTES, Event, Frame, FrameWriter, OutputFile, RunInfo, SortKey, Writer,
};

const MAGIC: &str = "swapscan part ";
const VERSIONS: [&str; 2] = ["1", "2"];

const CHECKSUM_BYTES: u64 = 8;

#[derive(Serialize, Deserialize)]
struct Header {
    shard: usize,
    shards: usize,
    fingerprint: String,
    format: String,
    shuffles: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    best: Option<Rivalry>,
    /// Empty except in the first part, because a batch can be large.
    #[serde(rename = "labels")]
    run_info: RunInfo,
}

pub(crate) struct PartWriter {
    frames: FrameWriter<BufWriter<Checksummed>>,
    label: PathBuf,
}

impl PartWriter {
    pub(crate) fn new(
        file: OutputFile,
        shard: Shard,
        fingerprint: String,
        task: Task,
        best: Option<Rivalry>,
        run_info: RunInfo,
    ) -> Result<Self> {
        // A part has the first version that can hold it, so that more releases can merge it.
        let has_mismatches =
            run_info.max_mismatches > 0 || task.group_by() == Some(GroupBy::Mismatches);
        let version = VERSIONS[usize::from(has_mismatches || best.is_some())];
        let (format, shuffles) = task.stored();
        debug_assert_eq!(Task::from_stored(format, shuffles), Some(task), "merge must know it");
        let header = serde_json::json!(Header {
            shard: shard.number(),
            shards: shard.count(),
            fingerprint,
            format: format.into(),
            shuffles,
            best,
            run_info: if shard.number() == 1 { run_info } else { RunInfo::default() },
        });
        let label = PathBuf::from(file.label());
        let mut out =
            BufWriter::with_capacity(1 << 16, Checksummed { file, checksum: Xxh3::new() });
        writeln!(out, "{MAGIC}{version}\n{header}").map_err(Error::writing(&label))?;
        Ok(Self { frames: FrameWriter::new(out), label })
    }
}

impl Writer for PartWriter {
    fn write(&mut self, key: SortKey, event: Event) -> Result<()> {
        self.frames.write(key, event).map_err(Error::writing(&self.label))
    }

    fn finish(self: Box<Self>, summary: Summary) -> Result<Summary> {
        let mut out = self.frames.out;
        let written = Frame::End(summary).write(&mut out).and_then(|()| Ok(out.into_inner()?));
        let Checksummed { mut file, checksum } = written.map_err(Error::writing(&self.label))?;
        file.put(&checksum.digest().to_le_bytes())?;
        file.commit()?;
        Ok(summary)
    }
}

struct Checksummed {
    file: OutputFile,
    checksum: Xxh3,
}

impl Write for Checksummed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes)?;
        self.checksum.update(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// A shard's output, found to be whole.
#[derive(Debug)]
pub struct Part {
    pub(super) path: PathBuf,
    shard: Shard,
    fingerprint: String,
    pub(super) task: Task,
    pub(super) best: Option<Rivalry>,
    pub(super) summary: Summary,
    /// Where the next frame starts.
    offset: u64,
}

impl Part {
    /// Reads all of a part, and checks it against its checksum.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is not a part, is cut or damaged, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::with_run_info(path.as_ref()).map(|(part, _)| part)
    }

    /// The share of the run that the part holds.
    pub fn shard(&self) -> Shard {
        self.shard
    }

    /// The [fingerprint](crate::Scanner::fingerprint) of the run.
    pub fn fingerprint(&self) -> &str {
        &self.fingerprint
    }

    pub(super) fn with_run_info(path: &Path) -> Result<(Self, RunInfo)> {
        let refuse = |reason: &str| Error::content(path, None, reason);
        let damaged = || refuse("this part is cut short or damaged; run its shard again");
        let Some(size) = crate::input::size(path)? else {
            return Err(refuse("a part must be a regular file, because it is read twice"));
        };
        let mut file = BufReader::new(File::open(path).map_err(Error::reading(path))?);
        let mut magic = Vec::new();
        file.by_ref().take(32).read_until(b'\n', &mut magic).map_err(Error::reading(path))?;
        match magic.strip_prefix(MAGIC.as_bytes()).and_then(|rest| rest.strip_suffix(b"\n")) {
            Some(version) if VERSIONS.iter().any(|known| known.as_bytes() == version) => {}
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
                best: header.best,
                summary,
                offset,
            },
            header.run_info,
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
        let frame =
            Frame::read(&mut counted, self.task.format()).map_err(Error::reading(&self.path))?;
        self.offset += u64::MAX - counted.limit();
        Ok(frame)
    }
}

/// The totals at the end of a part, if its checksum holds.
fn verify(file: &mut BufReader<File>, size: u64) -> io::Result<Option<Summary>> {
    let Some(trailer) = size.checked_sub(END_FRAME_BYTES + CHECKSUM_BYTES) else {
        return Ok(None);
    };
    file.rewind()?;
    let (mut checksum, mut covered) = (Xxh3::new(), file.by_ref().take(size - CHECKSUM_BYTES));
    while let bytes @ [_, ..] = covered.fill_buf()? {
        let count = bytes.len();
        checksum.update(bytes);
        covered.consume(count);
    }
    let mut stored = [0; CHECKSUM_BYTES as usize];
    file.read_exact(&mut stored)?;
    if stored != checksum.digest().to_le_bytes() {
        return Ok(None);
    }
    file.seek(SeekFrom::Start(trailer))?;
    match Frame::read(file, None)? {
        Frame::End(summary) => Ok(Some(summary)),
        Frame::SortKey(_) | Frame::Event(_) => Ok(None),
    }
}
