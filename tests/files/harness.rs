//! Runs the binary in a scratch folder.

use std::io::Write;
use std::process::{Command, Output, Stdio};

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds `content` as `f.txt`.
    pub fn with(content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        std::fs::write(folder.0.path().join("f.txt"), content).unwrap();
        folder
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polargen"));
        command.args(args.split_whitespace()).current_dir(&self.0);
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &str) -> Run {
        self.run_raw(args).into()
    }

    pub fn run_raw(&self, args: &str) -> Output {
        self.command(args).output().unwrap()
    }

    /// Runs with `piece` repeated on standard input for as long as the binary reads.
    pub fn run_endless(&self, args: &str, piece: &str) -> Run {
        let mut child = self.command(args).stdin(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let block = piece.repeat(4096);
        std::thread::spawn(move || while stdin.write_all(block.as_bytes()).is_ok() {});
        child.wait_with_output().unwrap().into()
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn success(&self) -> &str {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        &self.stdout
    }

    /// The set in the output of `info --json`.
    #[track_caller]
    pub fn info_set(&self) -> Vec<usize> {
        let json: serde_json::Value = serde_json::from_str(self.success()).unwrap();
        serde_json::from_value(json["info_set"].clone()).unwrap()
    }

    /// Checks for a failure whose last line is the one error, and contains `words`.
    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        assert_eq!(self.status, Some(1), "expected {words:?}: {self:?}");
        let errors: Vec<_> = self
            .stderr
            .lines()
            .filter(|l| !l.starts_with("note: "))
            .collect();
        assert!(
            matches!(errors[..], [error] if error.starts_with("error: ") && error.contains(words)),
            "expected {words:?} in {errors:?}"
        );
    }

    #[track_caller]
    pub fn assert_says(&self, words: &str) {
        assert!(
            self.stderr.contains(words),
            "expected {words:?} in {:?}",
            self.stderr
        );
    }
}

/// Runs `info --json` with `options`, of which the last takes a file with this content.
pub fn info(options: &str, content: impl AsRef<[u8]>) -> Run {
    Folder::with(content).run(&format!("info --json {options} f.txt"))
}

/// Like [`info`], with a file of the given name.
pub fn info_of(options: &str, name: &str, content: &str) -> Run {
    let folder = Folder::new();
    std::fs::write(folder.0.path().join(name), content).unwrap();
    folder.run(&format!("info --json {options} {name}"))
}

pub fn joined(values: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let texts: Vec<_> = values.into_iter().map(|value| value.to_string()).collect();
    texts.join(separator)
}

/// `text` in each encoding that is read.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut files = vec![text.into(), marked.clone().into_bytes()];
    for text in [text, &marked] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for page in [
        encoding_rs::WINDOWS_1252,
        encoding_rs::SHIFT_JIS,
        encoding_rs::GBK,
    ] {
        files.push(page.encode(text).0.into_owned());
    }
    files
}
