//! Drives every stream with cocotbext-axi, under cocotb and Icarus.

use std::path::Path;
use std::process::Command;

use crate::common::{ROOT, generated, output, succeeds, tool};

const CLIENT: &str = "sim/client/run.py";

fn client(bundle: &Path) -> Command {
    let python = succeeds(&mut tool(bundle, "cocotb-config --python-bin"));
    let mut command = Command::new(python.trim());
    command.current_dir(bundle);
    command.arg(Path::new(ROOT).join(CLIENT));
    command.arg("polar_encoder.json");
    command
}

#[test]
fn an_independent_client_gets_the_right_frames() {
    let configurations = [
        "--n 64 --parallel 8",
        "--n 32 --k 13 --non-systematic",
        "--n 64 --k 37 --parallel 4 --order ascending --emit-u --bit-reversed --id-bits 5",
        "--n 256 --parallel 32 --input aligned --target ice40",
        "--n 64 --parallel 4 --runtime-code --emit-u",
        "--shorten-to 100 --k 61 --crc crc16 --crc-init FFFF --parallel 4 --bus-width 32 --target ice40",
        "--shorten-to 120,40,64 --k 100,33,50 --crc crc11 --parallel 32 --bus-width 16 --bit-order msb-first --id-bits 32",
        "--shorten-to 30,13 --parallel 4 --emit-u",
        "--shorten-to 50 --core unrolled --input aligned --id-bits 1",
        "--nr dci,pbch,uci --parallel 2 --bus-width 32 --bit-order msb-first",
        "--nr dci --id-bits 3",
        "--nr dci,pbch,uci --parallel 32 --bus-width 32 --id-bits 8",
        "--n 32 --parallel 2 --core paper --bit-reversed --order ascending",
        "--n 16 --parallel 2 --core paper --runtime-code --emit-u",
    ];
    for options in configurations
        .into_iter()
        .filter(|options| crate::is_built_in(options))
    {
        succeeds(&mut client(generated(options).path()));
    }
}

#[test]
fn the_client_fails_on_an_encoder_that_ignores_tready() {
    let bundle = generated("--n 16 --parallel 4");
    let top = bundle.path().join("rtl/polar_encoder.v");
    let text = std::fs::read_to_string(&top).unwrap();
    std::fs::write(&top, text.replace("(m_axis_tready)", "(1'b1)")).unwrap();

    let run = output(&mut client(bundle.path()));
    let log = String::from_utf8_lossy(&run.stdout);
    assert!(
        run.status.code() == Some(1) && log.contains("AssertionError"),
        "{log}"
    );
}
