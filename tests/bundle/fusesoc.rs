//! Runs FuseSoC on the generated core file.

use crate::common::{generated, output, succeeds};
use crate::harness::*;

#[test]
fn lint_and_sim_pass_with_module_names_that_are_special_in_yaml() {
    for options in supported(&[
        "--name on",
        "--name Null --core paper",
        "--name y",
        "--name _x",
    ]) {
        let bundle = generated(&format!("--n 16 --parallel 2 {options}"));
        succeeds(&mut datasheet_command(bundle.path(), "--target lint"));
        passes(&mut datasheet_command(bundle.path(), "--target sim"));
    }
}

#[test]
fn lint_and_sim_fail_on_wrong_rtl() {
    let options = "--n 32 --parallel 2";
    let bundle = generated(options);
    let folder = bundle.path();
    swap_in_another_code(folder, options);
    failure(&mut datasheet_command(folder, "--target sim"));

    let top = read(folder, "rtl/polar_encoder.v").replace("endmodule", "wire spare;\nendmodule");
    write(folder, "rtl/polar_encoder.v", top);
    let lint = output(&mut datasheet_command(folder, "--target lint"));
    let log = String::from_utf8_lossy(&[lint.stdout, lint.stderr].concat()).into_owned();
    assert!(!lint.status.success() && log.contains("'spare'"), "{log}");
}
