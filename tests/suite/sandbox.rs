//! Runs the real command in a folder of its own.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub struct Sandbox(tempfile::TempDir);

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Sandbox {
    /// A folder that holds only a link to the project's `data`.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        std::os::unix::fs::symlink(in_project("data"), sandbox.path("data")).unwrap();
        sandbox
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// The names of the files, hidden ones too.
    pub fn files(&self) -> Vec<String> {
        let names = self.0.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
        let mut names: Vec<_> = names.map(|name| name.into_string().unwrap()).collect();
        names.retain(|name| name != "data");
        names.sort();
        names
    }

    /// `program`, which finds swapscan and then the sandbox's `bin` first on its path.
    fn program(&self, program: &str) -> Command {
        let ours = Path::new(env!("CARGO_BIN_EXE_swapscan")).parent().unwrap();
        let inherited = std::env::var("PATH").unwrap();
        let path = format!("{}:{}:{inherited}", ours.display(), self.path("bin").display());
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("PATH", path);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// swapscan, with arguments that are split and unquoted as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_swapscan"));
        command.args(shlex::split(arguments).unwrap());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        self.command(arguments).output().unwrap().into()
    }

    pub fn script(&self, script: &str) -> Command {
        let mut command = self.program("sh");
        command.args(["-euc", script]);
        command
    }

    pub fn shell(&self, script: &str) -> Ran {
        self.script(script).output().unwrap().into()
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        self.run(arguments).succeeded()
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Ran {
    #[track_caller]
    pub fn succeeded(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Checks the status, and that standard error has each of `words`.
    #[track_caller]
    pub fn ended(self, status: i32, words: &[&str]) -> String {
        assert_eq!(self.status, Some(status), "expected {words:?}: {}", self.stderr);
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in: {}", self.stderr);
        }
        self.stdout
    }
}

/// Rows written with blanks for tabs and `|` for line ends.
pub fn table(rows: &str) -> String {
    let rows = rows.split('|').map(str::trim).filter(|row| !row.is_empty());
    rows.map(|row| row.replace(' ', "\t") + "\n").collect()
}

pub fn gunzip(bytes: &[u8]) -> String {
    let mut text = String::new();
    flate2::read::MultiGzDecoder::new(bytes).read_to_string(&mut text).unwrap();
    text
}

/// BGZF in blocks of `block` bytes, and the offset of each block in the file and in the text.
pub fn bgzf(bytes: &[u8], block: usize) -> (Vec<u8>, Vec<(u64, u64)>) {
    let (mut writer, mut offsets) = (noodles_bgzf::io::Writer::new(Vec::new()), Vec::new());
    for (number, text) in bytes.chunks(block).enumerate() {
        offsets.push((writer.get_ref().len() as u64, (number * block) as u64));
        writer.write_all(text).and_then(|()| writer.flush()).unwrap();
    }
    (writer.finish().unwrap(), offsets)
}
