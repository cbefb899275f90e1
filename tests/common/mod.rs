//! Helpers that run polargen and external tools, for the tests of generated hardware.

#![allow(
    dead_code,
    reason = "each test binary uses its own part of this module"
)]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// The OSU cells for 0.18 µm, from Debian's qflow-tech-osu018. `.lib` has their timing, and `.v` their models.
pub const CELLS: &str = "/usr/share/qflow/tech/osu018/osu018_stdcells";

/// A command that runs polargen in `folder`. The arguments are split at spaces.
pub fn polargen(folder: &Path, args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polargen"));
    command.current_dir(folder).args(args.split_whitespace());
    command
}

/// A command that runs an external tool in `folder`. The line is split at spaces.
pub fn tool(folder: &Path, line: &str) -> Command {
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap());
    command.current_dir(folder).args(words);
    command
}

pub fn output(command: &mut Command) -> Output {
    let output = command.output();
    output.unwrap_or_else(|error| panic!("{command:?}: {error}; scripts/test installs the tools"))
}

/// Runs a command that must succeed, and returns its standard output.
pub fn succeeds(command: &mut Command) -> String {
    let output = output(command);
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}\n{stdout}{stderr}");
    stdout
}

/// Runs a command that must fail without a panic, and returns the last line of its standard error.
pub fn fails(command: &mut Command) -> String {
    let output = output(command);
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(
        matches!(output.status.code(), Some(1 | 2)),
        "{command:?}\n{stderr}"
    );
    stderr.lines().last().unwrap_or_default().to_owned()
}

/// A new folder that holds the bundle for these options.
pub fn generated(options: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    succeeds(&mut polargen(
        folder.path(),
        &format!("gen --out . {options}"),
    ));
    folder
}

/// Like [`generated`], with `from` replaced by `to` in the module whose name ends in `module`.
pub fn edited(options: &str, module: &str, from: &str, to: &str) -> tempfile::TempDir {
    let bundle = generated(options);
    edit(bundle.path(), module, from, to);
    bundle
}

/// Replaces `from` by `to` in one module of the bundle in `folder`.
pub fn edit(folder: &Path, module: &str, from: &str, to: &str) {
    let file = folder.join(format!("rtl/polar_encoder{module}.v"));
    let text = std::fs::read_to_string(&file).unwrap();
    assert!(text.contains(from), "{from} is no longer in the RTL");
    std::fs::write(&file, text.replace(from, to)).unwrap();
}

/// Runs a Yosys script on the RTL of the bundle `polar_encoder` in `folder`, and returns the log.
pub fn yosys(folder: &Path, script: &str) -> String {
    let files = std::fs::read_to_string(folder.join("polar_encoder.f")).unwrap();
    let script = format!("read_verilog {}; {script}", files.replace('\n', " "));
    succeeds(tool(folder, "yosys -p").arg(script))
}

/// A folder of third-party reference data. Tests that need it are marked `#[ignore]` and live in a module named
/// `reference`, which is how `scripts/test` selects them.
pub fn reference_data(folder: &str) -> PathBuf {
    let root = std::env::var_os("POLARGEN_REFERENCE_DATA").expect("POLARGEN_REFERENCE_DATA is set");
    std::fs::canonicalize(Path::new(&root).join(folder)).expect("POLARGEN_REFERENCE_DATA")
}

/// The content of every file below `folder`, by its relative path.
pub fn tree(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let paths = succeeds(&mut tool(folder, "find . -type f"));
    let file = |path: &str| {
        (
            path[2..].to_owned(),
            std::fs::read(folder.join(path)).unwrap(),
        )
    };
    paths.lines().map(file).collect()
}

/// A new folder that holds the bundle `old`, as release 4b25bfa wrote it. Never edit that fixture.
pub fn released_bundle() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let fixture = Path::new(ROOT).join("tests/bundle/fixtures/release-1/.");
    succeeds(tool(folder.path(), "cp -R").arg(fixture).arg("."));
    folder
}

/// The reference vectors for one 5G NR code.
pub struct NrCase {
    pub folder: PathBuf,
    pub code: polargen::nr::Code,
    /// The payload, the RNTI and the bits that are sent.
    pub frames: Vec<(Vec<bool>, u16, Vec<bool>)>,
}

/// Each folder `<channel>-a<A>-e<E>` of the reference data.
pub fn nr_cases() -> Vec<NrCase> {
    use polargen::nr::{Channel, Code};
    let case = |entry: std::io::Result<std::fs::DirEntry>| {
        let folder = entry.unwrap().path();
        let name: Vec<&str> = folder
            .file_name()
            .unwrap()
            .to_str()
            .unwrap()
            .split('-')
            .collect();
        let channel = [Channel::Dci, Channel::Pbch, Channel::Uci]
            .into_iter()
            .find(|one| one.to_string() == name[0]);
        let code = Code::new(
            channel.unwrap(),
            name[1][1..].parse().unwrap(),
            name[2][1..].parse().unwrap(),
        )
        .unwrap();
        let [payloads, codewords] =
            ["messages.txt", "codewords.txt"].map(|file| lines_of_bits(&folder.join(file)));
        let rntis: Vec<u16> = match code.channel() {
            Channel::Dci => std::fs::read_to_string(folder.join("rnti.txt"))
                .unwrap()
                .lines()
                .map(|line| line.parse().unwrap())
                .collect(),
            _ => vec![0; payloads.len()],
        };
        assert!(
            !payloads.is_empty()
                && payloads.len() == codewords.len()
                && payloads.len() == rntis.len()
        );
        let frames = payloads
            .into_iter()
            .zip(rntis)
            .zip(codewords)
            .map(|((payload, rnti), sent)| (payload, rnti, sent));
        NrCase {
            frames: frames.collect(),
            code,
            folder,
        }
    };
    let mut cases: Vec<NrCase> = std::fs::read_dir(reference_data("nr"))
        .unwrap()
        .map(case)
        .collect();
    assert!(
        !cases.is_empty(),
        "the reference data has no case for 5G NR"
    );
    cases.sort_by(|one, other| one.folder.cmp(&other.folder));
    cases
}

pub fn lines_of_bits(file: &Path) -> Vec<Vec<bool>> {
    let text = std::fs::read_to_string(file).unwrap();
    let bits = |line: &str| line.bytes().map(|digit| digit == b'1').collect();
    text.lines().map(bits).collect()
}

/// The default frame of 5G NR, with some changes.
pub fn frame_with(change: impl FnOnce(&mut polargen::nr::Frame)) -> polargen::nr::Frame {
    let mut frame = polargen::nr::Frame::default();
    change(&mut frame);
    frame
}

/// A frame of 5G NR as it is sent, which another program computed or a receiver captured.
pub struct AirCase {
    pub code: polargen::nr::Code,
    pub frame: polargen::nr::Frame,
    /// The same as options of `encode`.
    pub options: String,
    pub message: Vec<bool>,
    pub sent: Vec<bool>,
}

pub fn air_cases() -> Vec<AirCase> {
    let case = |line: &str| {
        let json: serde_json::Value = line.parse().unwrap();
        let number = |key: &str| json[key].as_u64().unwrap_or(0);
        let [message, sent] = ["message", "codeword"].map(|key| {
            Vec::from_iter(
                json[key]
                    .as_str()
                    .unwrap()
                    .bytes()
                    .map(|digit| digit == b'1'),
            )
        });
        let channel = serde_json::from_value(json["channel"].clone()).unwrap();
        let frame = frame_with(|frame| {
            (frame.rnti, frame.is_scrambled) = (number("rnti") as u16, json["scrambled"] == true);
            frame.c_init = json["c_init"].as_u64().unwrap_or(number("cell_id")) as u32;
            (frame.ssb_index, frame.l_max) =
                (number("ssb_index") as u8, number("l_max").max(4) as u8);
            frame.sfn = number("sfn") as u16;
            (frame.half_frame, frame.k_ssb_msb) =
                (number("half_frame") == 1, number("k_ssb_msb") == 1);
        });
        let mut options = format!(
            "--nr {channel} --e {}{}",
            sent.len(),
            if frame.is_scrambled {
                " --scramble"
            } else {
                ""
            }
        );
        // The RNTI of a uci is already part of its c_init.
        let is_given =
            |key: &&str| !json[key].is_null() && (*key != "rnti" || json["channel"] == "dci");
        for key in "rnti c_init cell_id sfn half_frame ssb_index l_max k_ssb_msb"
            .split(' ')
            .filter(is_given)
        {
            options += &format!(" --{} {}", key.replace('_', "-"), number(key));
        }
        let code = polargen::nr::Code::new(channel, message.len(), sent.len()).unwrap();
        AirCase {
            code,
            frame,
            options,
            message,
            sent,
        }
    };
    let lines = std::fs::read_to_string(reference_data("air").join("cases.jsonl")).unwrap();
    let cases = Vec::from_iter(lines.lines().map(case));
    assert!(!cases.is_empty());
    cases
}
