//! `prove` on RTL that behaves differently in simulation and in synthesis.

use super::{json, prove_error};
use crate::common::edited;

const SUM: &str = "t ^ bank_2";

/// A bundle whose banks module has `text` before `endmodule`, and takes one of its sums from the wire `sum`.
fn with_sum(text: &str) -> tempfile::TempDir {
    let bundle = edited("--n 64 --parallel 4", "_banks", &format!("{SUM};"), "sum;");
    crate::common::edit(
        bundle.path(),
        "_banks",
        "endmodule",
        &format!("{text}\nendmodule"),
    );
    bundle
}

#[test]
fn rtl_that_is_right_only_in_synthesis_is_wrong() {
    for text in [
        "wire [3:0] sum = t\n`ifdef SYNTHESIS\n^ bank_2\n`endif\n;",
        "wire [3:0] sum = t\n`ifdef YOSYS\n^ bank_2\n`endif\n;",
        "wire [3:0] sum = t ^ bank_2\n`ifndef SYNTHESIS\n^ 4'd1\n`endif\n;",
        "wire [3:0] sum = t ^ bank_2\n// synthesis translate_off\n^ 4'd1\n// synthesis translate_on\n;",
        "wire [3:0] sum = t ^ bank_2 /* pragma translate_off */ ^ 4'd1 /* pragma translate_on */;",
    ] {
        let stderr = prove_error(&with_sum(text), "");
        assert!(
            stderr.starts_with("error: as a simulator reads the RTL, at full rate"),
            "{text}: {stderr}"
        );
    }
    let stderr = prove_error(
        &with_sum("wire [3:0] sum = t\n`ifndef SYNTHESIS\n^ bank_2\n`endif\n;"),
        "",
    );
    assert!(stderr.starts_with("error: at full rate"), "{stderr}");
}

#[test]
fn a_case_that_is_full_only_by_a_pragma_is_a_latch_in_a_simulator() {
    for (attribute, comment) in [("(* full_case *)", ""), ("", "// synopsys full_case")] {
        let text = format!(
            "reg [3:0] sum; always @* {attribute} case (en) {comment}\n1'b1: sum = {SUM}; endcase"
        );
        let stderr = prove_error(&with_sum(&text), "");
        assert!(
            stderr.contains("as a simulator reads the RTL, the cell $_DLATCH"),
            "{stderr}"
        );
    }
}

#[test]
fn an_incomplete_sensitivity_list_is_not_proved() {
    for (list, block, missing) in [
        ("t", "sum = t ^ bank_2;", Some("bank_2")),
        ("t[0] or bank_2", "sum = t ^ bank_2;", Some("t")),
        (
            "t, bank_2",
            "if (en <= 1'b0) sum = bank_2 ^ t; else sum = t ^ bank_2;",
            Some("en"),
        ),
        ("t or bank_2", "sum = t ^ bank_2;", None),
        (
            "t, bank_2",
            "begin {other, sum} = {t, t}; for (i = 0; i < 4; i = i + 1) sum[i] = other[i] ^ bank_2[i]; end",
            None,
        ),
        (
            "t, bank_2",
            "case (1'b1) 1'b0: sum = 0; default: sum <= t ^ bank_2; endcase wire unrelated = en;",
            None,
        ),
    ] {
        let bundle = with_sum(&format!(
            "reg [3:0] sum, other; integer i; always @({list}) {block}"
        ));
        let report = json(&bundle, "");
        let Some(name) = missing else {
            assert_eq!(report["result"], "proved", "{block}: {report}");
            continue;
        };
        let fault = report["fault"].as_str().unwrap_or_default();
        assert_eq!(report["result"], "not_proved", "{block}");
        assert!(
            fault.contains("polar_encoder_banks.v, line ")
                && fault.contains(&format!("lacks {name},")),
            "{fault}"
        );
    }
}

#[test]
fn display_tasks_and_simulation_checks_do_not_prevent_a_proof() {
    let text = r#"wire [3:0] sum = t ^ bank_2;
        always @(posedge clk) if (en) $display("t = %h (at %0t)", t, $time);
        initial $dumpvars;
        `ifndef SYNTHESIS
        always @(posedge clk) if (en === 1'bx && !rst) begin $error("en is X"); $finish; end
        `endif"#;
    let report = json(&with_sum(text), "");
    assert_eq!(report["result"], "proved", "{report}");
    assert_eq!(report["warnings"], serde_json::json!([]));
    // Such a check drives no signal, so the two views are the same design.
    assert!(!report["proved"].to_string().contains("as a simulator does"));

    let report = json(
        &with_sum(
            &text
                .replace("$finish;", "seen <= 1;")
                .replace("initial", "reg seen; initial"),
        ),
        "",
    );
    assert_eq!(report["result"], "proved", "{report}");
    assert!(report["proved"].to_string().contains("as a simulator does"));
}

#[test]
fn unsupported_constructs_give_a_warning_and_are_listed_as_not_proved() {
    for (text, warning, left_out) in [
        (
            "wire [3:0] sum = t\n`ifndef VERILATOR\n^ bank_2\n`endif\n;",
            "tests the macro VERILATOR",
            "with the macro VERILATOR defined",
        ),
        (
            "wire [3:0] sum; assign #20 sum = t ^ bank_2;",
            "has a delay",
            "delays",
        ),
        (
            "wire [3:0] sum = t ^ bank_2;\n`ifndef SYNTHESIS\ninitial forever @(t) force sum = 0;\n`endif",
            "only a simulator reads",
            "only a simulator reads",
        ),
    ] {
        let report = json(&with_sum(text), "");
        assert!(report["warnings"].to_string().contains(warning), "{report}");
        assert!(
            report["not_proved"].to_string().contains(left_out),
            "{report}"
        );
    }
}
