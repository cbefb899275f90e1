//! A manifest names the version that rebuilds its bundle byte for byte, so one version must always write the same files.

use sha2::{Digest, Sha256};

use crate::common::{polargen, succeeds, tree};
use crate::harness::fixture;

/// Between them these use every template.
const CONFIGURATIONS: [&str; 29] = [
    "--n 1024 --parallel 2",
    "--n 256 --k 101 --parallel 8 --order ascending --target ice40",
    "--n 512 --k 200 --parallel 4 --order ascending --target ecp5",
    "--n 8192 --parallel 1 --input aligned --target xilinx",
    "--n 16384 --parallel 16 --target ecp5",
    "--n 512 --parallel 2 --order ascending",
    "--shorten-to 200,64,130 --k 100,30,64 --crc crc11 --parallel 16 --bus-width 8 --target xilinx",
    "--n 64 --k 8,40 --parallel 4",
    "--shorten-to 1000 --parallel 256 --input aligned --emit-u --target ecp5",
    "--n 2048 --parallel 4 --runtime-code --non-systematic --target intel",
    "--n 64 --parallel 4 --input aligned --core two-pass",
    "--n 64 --core unrolled --bus-width 16 --bit-order msb-first",
    "--n 16 --core unrolled --no-backpressure",
    "--n 64 --core paper --parallel 2",
    "--nr dci,pbch,uci --parallel 2 --bus-width 32",
    "--nr dci",
    "--nr dci,pbch,uci --parallel 32 --bus-width 16",
    "--nr dci --parallel 4",
    "--n 4096 --parallel 8 --order ascending --id-bits 4 --target asic",
    "--n 256 --core paper --target asic",
    "--nr dci --target asic",
    "--n 1024 --parallel 4 --target gowin",
    "--puncture-to 700 --codeword-order bit-reversed --parallel 8 --order ascending --target ecp5",
    "--puncture-to 100,30 --codeword-order bit-reversed --parallel 4",
    "--n 64 --pattern circular.txt --parallel 4 --target asic",
    "--n 64 --pattern repeats.txt --parallel 16 --bus-width 8",
    "--n 64 --pattern circular.txt --core unrolled",
    "--nr dci,pbch,uci,mib,psbch,sci1,sci2 --scramble --parallel 8",
    "--nr mib,sci2 --parallel 2",
];

#[test]
#[cfg_attr(not(feature = "rust-hdl"), ignore = "needs the rust-hdl feature")]
fn the_generated_files_are_those_on_record_for_this_version() {
    let mut digest = Sha256::new();
    for options in CONFIGURATIONS {
        let bundle = tempfile::tempdir().unwrap();
        succeeds(polargen(&fixture(""), &format!("gen {options} --out")).arg(bundle.path()));
        for (path, content) in tree(bundle.path()) {
            digest.update(path);
            digest.update(content);
        }
    }
    let (version, digest) = (env!("CARGO_PKG_VERSION"), digest.finalize());
    let record = std::fs::read_to_string(fixture("versions.txt")).unwrap();
    assert_eq!(
        record.lines().last(),
        Some(format!("{version} {digest:x}").as_str()),
        "The generated files have changed. If version {version} has been released, raise the version in Cargo.toml \
         and add a line to tests/bundle/fixtures/versions.txt. Otherwise replace its line there."
    );
}
