//! The run folder, which lets a run be submitted again. `docs/formats.md` specifies it.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use swapscan::Part;

use super::slurm::JobId;
use crate::cli::args::SubmitArgs;
use crate::cli::failure::{Failure, Result};

const VERSION: u32 = 1;

const STATE: &str = "run.json";
const LOCK: &str = ".lock";
pub const PARTS: &str = "parts";
pub const LOGS: &str = "logs";
pub const SHARD_SCRIPT: &str = "shard.sh";
pub const MERGE_SCRIPT: &str = "merge.sh";
pub const MERGED_MARK: &str = "merged";

#[derive(Serialize, Deserialize)]
pub struct State {
    format_version: u32,
    /// For people. The fingerprint decides whether two commands are the same run.
    command: Vec<String>,
    shards: usize,
    fingerprint: String,
    /// The jobs that may still be in the queue.
    pub arrays: Vec<Array>,
    pub merge: Option<JobId>,
}

#[derive(Serialize, Deserialize)]
pub struct Array {
    pub job: JobId,
    /// A task's shard is its id plus this.
    pub offset: usize,
}

pub struct RunFolder {
    pub root: PathBuf,
    pub state: State,
    /// Held while the folder may be changed. A dry run has none, and changes nothing.
    lock: Option<File>,
}

impl RunFolder {
    pub fn open(
        root: &Path,
        fingerprint: String,
        args: &SubmitArgs,
        to_change: bool,
    ) -> Result<Self> {
        let refuse = |reason: &str| Err(Failure::Other(format!("{}: {reason}", root.display())));
        let ours = [PARTS, SHARD_SCRIPT, MERGE_SCRIPT, MERGED_MARK];
        if !root.join(STATE).exists() && ours.iter().any(|name| root.join(name).exists()) {
            return refuse(
                "this is not a run folder, and files in it would be replaced; choose another",
            );
        }
        let lock = to_change.then(|| lock(root)).transpose().map_err(Failure::at(root))?;
        let state = match fs::read(root.join(STATE)) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let (command, shards) = (args.command.clone(), args.shards);
                State {
                    format_version: VERSION,
                    command,
                    shards,
                    fingerprint,
                    arrays: Vec::new(),
                    merge: None,
                }
            }
            json => match serde_json::from_slice::<State>(&json.map_err(Failure::at(root))?) {
                Ok(state)
                    if state.format_version == VERSION && state.fingerprint == fingerprint =>
                {
                    state
                }
                Ok(state) if state.format_version == VERSION => {
                    return refuse(
                        "it holds a run with other patterns, options, inputs or shards; choose another folder",
                    );
                }
                _ => return refuse("its run.json is damaged, or from a later swapscan"),
            },
        };
        let folder = Self { root: root.into(), state, lock };
        folder.save()?;
        for name in [PARTS, LOGS] {
            folder.change(name, |path| fs::create_dir_all(path))?;
        }
        Ok(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn has_part(&self, shard: usize) -> bool {
        Part::open(self.path(PARTS).join(format!("{shard}.part"))).is_ok_and(|part| {
            part.shard().number() == shard && part.fingerprint() == self.state.fingerprint
        })
    }

    pub fn holds(&self, name: &str, content: &str) -> bool {
        fs::read_to_string(self.path(name)).is_ok_and(|held| held == content)
    }

    pub fn save(&self) -> Result {
        self.write(STATE, &format!("{:#}\n", serde_json::json!(self.state)))
    }

    pub fn write(&self, name: &str, content: &str) -> Result {
        self.change(name, |path| {
            let temporary = path.with_added_extension("new");
            fs::write(&temporary, content).and_then(|()| fs::rename(&temporary, path))
        })
    }

    pub fn remove(&self, name: &str) -> Result {
        self.change(name, |path| if path.exists() { fs::remove_file(path) } else { Ok(()) })
    }

    fn change(&self, name: &str, change: impl FnOnce(&Path) -> io::Result<()>) -> Result {
        let path = self.path(name);
        if self.lock.is_some() { change(&path).map_err(Failure::at(&path)) } else { Ok(()) }
    }
}

fn lock(root: &Path) -> io::Result<File> {
    fs::create_dir_all(root)?;
    let file = File::create(root.join(LOCK))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => {
            Err(io::Error::other("another submit is using this folder"))
        }
        // Some cluster file systems have no locks, which is no reason to refuse the run.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
    }
}
