//! The forms of a code file: source code, vectors of an HDL, memory files, keyed text and packed masks.

use crate::harness::info_of;

/// The (16, 8) code of 5G. Its frozen set is 0 to 6, and 8.
const SET: [usize; 8] = [7, 9, 10, 11, 12, 13, 14, 15];
const INFO: &str = "--n 16 --info-set";
const FROZEN: &str = "--n 16 --frozen-set";
const SEQUENCE: &str = "--n 16 --reliability";

/// Each file must give the set with no warning, under its own extension and, `.mem` aside, as `.txt`.
#[track_caller]
fn assert_read(options: &str, files: &[(&str, &str)]) {
    for (extension, file) in files {
        let file = file.replace("SET", "7, 9, 10, 11, 12, 13, 14, 15").replace(
            "SEQ",
            "0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15",
        );
        let names = [extension, &"txt"];
        for extension in &names[..if extension.ends_with("mem") { 1 } else { 2 }] {
            let run = info_of(options, &format!("f.{extension}"), &file);
            assert_eq!(run.status, Some(0), "{file}\n{}", run.stderr);
            assert_eq!(run.info_set(), SET, "{file}");
            assert!(!run.stderr.contains("warning"), "{file}\n{}", run.stderr);
        }
    }
}

#[test]
fn arrays_are_read_from_source_code() {
    assert_read(
        SEQUENCE,
        &[
            (
                "h",
                "#ifndef Q_H\n#define Q_H\n#include <stdint.h>\n/**\n * 1 2 3\n */\n#define N 16\nstatic const uint16_t Q[N] = {SEQ};\n#endif\n",
            ),
            (
                "c",
                "int q[16] =\n{\n SEQ /* best */\n};\nint at(int i) { return q[i]; }\nint n = sizeof(q) / sizeof(q[0]);",
            ),
            ("h", "#define Q { \\\n SEQ \\\n}"),
            (
                "hpp",
                "#pragma once\nnamespace polar {\nconstexpr std::array<int, 16> q = {{SEQ}};\n}  // namespace",
            ),
            ("cpp", "const std::vector<unsigned> q{SEQ};"),
            ("cpp", "std::vector<int> q({SEQ});"),
            (
                "py",
                "\"\"\"Order.\n\n0 1 2\n\"\"\"\nimport numpy as np\n\nN = 16\nQ = np.array([SEQ], dtype=np.int16)\nprint(len(Q))",
            ),
            ("py", "Q: list[int] = \\\n    [SEQ]"),
            ("py", "def order():\n    return [SEQ]"),
            ("py", "Q = np.asarray((SEQ), np.uint8).astype(int)"),
            (
                "m",
                "function q = order()\n%{\n1 2 3\n%}\nq = uint16([SEQ] + 1);\nend",
            ),
            (
                "m",
                "q = [0 1 2 4 8 3 5 6 ... % first half\n 9 10 12 7 11 13 14 15]'+1;",
            ),
            ("m", "q = 1 + [SEQ];"),
            ("m", "q = [1 2 3 5 9 4 6 7 10 11 13 8 12 14 15 16] - 1;"),
            (
                "sv",
                "package p;\n  localparam int unsigned Q [0:15] = '{SEQ};\nendpackage",
            ),
            (
                "vhd",
                "package p is\n  type t is array (0 to 15) of natural range 0 to 15; -- 1 2 3\n  constant Q : t := (\n SEQ\n  );\nend package;",
            ),
            ("rs", "pub const Q: [usize; 16] = [SEQ];"),
        ],
    );
    let rom = |line: fn(usize, usize) -> String| {
        SET.iter()
            .enumerate()
            .map(|(at, &index)| line(at, index))
            .collect::<String>()
    };
    assert_read(
        INFO,
        &[
            ("m", "A = [7 9 10 11 12 13 14 15] + 1;"),
            (
                "h",
                "uint8_t a[] = {0x7, 0x09, 0xA, 0x0bU, 12u, 13, 14L, 0b1111};",
            ),
            (
                "v",
                "localparam [31:0] A = {4'd15, 4'd14, 4'd13, 4'd12, 4'd11, 4'd10, 4'd9, 4'd7};",
            ),
            (
                "v",
                &format!(
                    "reg [3:0] rom [0:7];\ninitial begin\n{}end\nassign q = rom[a];",
                    rom(|at, index| format!("  rom[{at}] = 4'd{index};\n"))
                ),
            ),
            (
                "v",
                &format!(
                    "always @* case (a)\n{}endcase",
                    rom(|at, index| format!("  3'd{at}: q = 4'h{index:x};\n"))
                ),
            ),
            (
                "vhd",
                &format!(
                    "constant A : t := ({});",
                    rom(|at, index| format!("{at} => {index},")).trim_end_matches(',')
                ),
            ),
            (
                "vhd",
                &format!(
                    "constant A : t(0 to 7) := ({});",
                    rom(|_, index| format!("to_unsigned({index}, 4),")).trim_end_matches(',')
                ),
            ),
        ],
    );
    assert_eq!(
        info_of(
            INFO,
            "f.c",
            "int a[] = {07, 011, 012, 013, 014, 015, 016, 017};"
        )
        .info_set(),
        SET
    );
}

#[test]
fn a_vector_is_read_in_its_own_direction() {
    assert_read(
        INFO,
        &[
            ("v", "localparam [15:0] M = 16'hFE80;"),
            ("v", "localparam M = 16'b1111_1110_1000_0000;"),
            ("v", "16'hfe80"),
            ("v", "`define M 16'h FE80\n"),
            ("v", "parameter [0:15] M = 16'b0000000101111111;"),
            ("v", "reg [0:N-1] m;\ninitial m = 'h017F;"),
            ("v", "wire [15:0] m = 16'd65152;"),
            ("v", "wire [15:0] m = {8'hFE,\n 8'h80};"),
            (
                "v",
                "module e #(parameter N = 16, parameter [N-1:0] M = 16'hFE80) (input [3:0] i, output o);\n  assign o = M[i];\nendmodule",
            ),
            (
                "sv",
                "localparam bit M [15:0] = '{1,1,1,1,1,1,1,0,1,0,0,0,0,0,0,0};",
            ),
            (
                "sv",
                "localparam bit M [16] = '{0,0,0,0,0,0,0,1,0,1,1,1,1,1,1,1};",
            ),
            (
                "vhd",
                "constant M : std_logic_vector(0 to 15) := \"0000000101111111\";",
            ),
            (
                "vhd",
                "CONSTANT M : STD_LOGIC_VECTOR(N-1\u{a0}DOWNTO\t0)\n  := X\"FE_80\"; -- 1 2 3",
            ),
            (
                "vhd",
                "constant M : std_logic_vector := b\"0000_0001_0111_1111\";",
            ),
            (
                "vhd",
                "subtype t is bit_vector(15 downto 0);\nconstant M : t := x\"FE\"\n  & \"10000000\";",
            ),
            (
                "vhd",
                "entity e is\n generic (N : natural := 16;\n  M : std_logic_vector(15 downto 0) := x\"FE80\");\nend;",
            ),
            (
                "vhd",
                "constant M : bit_vector(15 downto 0) := ('1','1','1','1','1','1','1','0','1','0','0','0','0','0','0','0');",
            ),
        ],
    );
    for (name, file, cause) in [
        (
            "f.vhd",
            "constant M : mask_t := x\"FE80\";",
            "counts up or down",
        ),
        ("f.v", "localparam [A:B] M = 16'hFE80;", "counts up or down"),
        (
            "f.v",
            "localparam [7:0] M = 16'hFE80;",
            "declared with 8 bits",
        ),
        (
            "f.v",
            "localparam M = 16'h1FE80;",
            "does not fit in 16 bits",
        ),
        (
            "f.v",
            "localparam M = 16'hFExx;",
            "not a number in radix 16",
        ),
        ("f.v", "localparam M = 8'hFE;", "the mask has 8 entries"),
    ] {
        info_of(INFO, name, file).assert_refused(cause);
    }
}

#[test]
fn a_memory_file_is_read_in_its_radix() {
    let coe = |radix, words| {
        format!(
            "; 1 2 3\nmemory_initialization_radix = {radix};\nmemory_initialization_vector ={words};\n"
        )
    };
    assert_read(
        INFO,
        &[
            ("coe", &coe(16, "\n07,09,0a,0b,0C,0D,0e,0f")),
            ("coe", &coe(16, "7,\n9,\nA,\nB,\nC,\nD,\nE,\nF")),
            ("coe", &coe(10, " 7 9 10 11 12 13 14 15")),
            (
                "coe",
                &coe(2, "\n0111\n1001\n1010\n1011\n1100\n1101\n1110\n1111"),
            ),
            ("coe", &coe(2, "\n0,0,0,0,0,0,0,1,0,1,1,1,1,1,1,1")),
            (
                "coe",
                &coe(16, "\n00 00 00 00 00 00 00 01 00 01 01 01 01 01 01 01"),
            ),
            ("mem", "// set\n7\n9\na\nb\nc\nd\ne\nf\n"),
            ("mem", "@0000\n07 09 0a 0b\n@0004 0c 0d 0e 0f"),
            ("mem", "0111\n1001\n1010\n1011\n1100\n1101\n1110\n1111"),
            ("mem", "7 9 10 11 12 13 14 15"),
        ],
    );
    assert_read(
        "--n 16 --radix 16 --info-set",
        &[("txt", "f e d c b a 9 7")],
    );
    let frozen = |options, file| {
        let set = info_of(&format!("--n 32 {options} --frozen-set"), "f.mem", file).info_set();
        (0..32)
            .filter(|index| !set.contains(index))
            .collect::<Vec<_>>()
    };
    assert_eq!(frozen("", "00 01 02 04 08 10"), [0, 1, 2, 4, 8, 16]);
    assert_eq!(
        frozen("--radix 10", "00 01 02 04 08 10"),
        [0, 1, 2, 4, 8, 10]
    );
    info_of("--n 32 --frozen-set", "f.mem", "00 02 12").assert_refused("give --radix");
    info_of(INFO, "f.mem", "@0 7 9\n@4 a b").assert_refused("`@4` jumps from address 2");
    info_of(INFO, "f.coe", &coe(2, "\n0111,1002"))
        .assert_refused("`1002` is not a number in radix 2");
    info_of("--n 256 --info-set", "f.txt", "ff\nfe\n99").assert_refused("--radix 16");
}

#[test]
fn keyed_text_and_json_are_read() {
    assert_read(
        FROZEN,
        &[
            (
                "json",
                "{\n \"length\": 16,\n \"zeroed\": [\n0,\n1,\n2,\n3,\n4,\n5,\n6,\n8\n],\n \"method\": \"a # b [1, 2, 3]\"\n}",
            ),
            (
                "json",
                "{\"code\":{\"n\":16,\"k\":8,\"frozen\":[0,1,2,3,4,5,6,8]},\"snr\":[0.5,1.5,2.5],\"tags\":[\"a\"]}",
            ),
            (
                "json",
                "[{\"n\": 16, \"mask\": \"1111111010000000\", \"systematic\": true}]",
            ),
            (
                "json",
                "{\"index_base\": 1, \"bit_reversed\": false, \"frozen\": [1,2,3,4,5,6,7,9]}",
            ),
            ("py", "code = {'n': 16, 'frozen': (0, 1, 2, 3, 4, 5, 6, 8)}"),
            ("py", "code = dict(n=16, frozen=[0, 1, 2, 3, 4, 5, 6, 8])"),
            (
                "yaml",
                "---\nn: 16\nfrozen:\n  - 0\n  - 1\n  - 2\n  - 3\n  - 4\n  - 5\n  - 6\n  - 8\nmethod: ga\n",
            ),
            (
                "toml",
                "[code]\nn = 16\nfrozen = [0, 1, 2, 3, 4, 5, 6, 8]\nname = \"demo\"\n",
            ),
            ("ini", "N=16 K=8\nfrozen=0,1,2,3,4,5,6,8\nsnr=2.0"),
            ("txt", "N 16\nK 8\nfrozen 0 1 2 3 4 5 6 8"),
            ("txt", "Frozen bits:\n0 1 2 3\n4 5 6 8\nDesign SNR: 2"),
        ],
    );
    for (file, warning) in [
        (
            "{\"n\": 32, \"set\": [7,9,10,11,12,13,14,15]}",
            "gives N as 32",
        ),
        ("K = 9\nset = 7 9 10 11 12 13 14 15", "gives K as 9"),
        (
            "{\"bit_reversed\": true, \"set\": [7,9,10,11,12,13,14,15]}",
            "`bit_reversed = true`, which was ignored",
        ),
    ] {
        info_of(INFO, "f.txt", file).assert_says(warning);
    }
}

#[test]
fn a_packed_mask_is_read_with_its_word_width() {
    assert_read(
        "--n 16 --mask-word-bits 8 --frozen-set",
        &[
            ("hh", "static const uint8_t frozen[2] = { 0x7f, 0x1, };"),
            ("py", "frozen = [0b01111111, 1]"),
            ("mem", "7f\n01"),
            ("txt", "7F01"),
            ("txt", "01111111\n00000001"),
            ("txt", "0111111100000001"),
            (
                "coe",
                "memory_initialization_radix=16;\nmemory_initialization_vector=7F,01;",
            ),
        ],
    );
    assert_read(
        "--n 16 --mask-word-bits 32 --frozen-set",
        &[("h", "#define FROZEN 0x0000017F")],
    );
    let packed = "--n 16 --mask-word-bits 8 --frozen-set";
    info_of(packed, "f.txt", "7f 01 00").assert_refused("3 words, but N = 16 takes 2 of 8 bits");
    info_of(packed, "f.txt", "0x17f 0x01").assert_refused("`0x17f` does not fit in 8 bits");
    for (name, file) in [
        ("f.hh", "uint8_t f[] = {0x7f, 0x01};"),
        ("f.py", "f = [127, 1]"),
        ("f.mem", "7f\n01"),
    ] {
        info_of(FROZEN, name, file).assert_refused("give --mask-word-bits 8");
    }
}

#[test]
fn a_set_that_is_far_more_plausible_in_another_order_draws_a_warning() {
    for (options, file, option) in [
        (FROZEN, "01111111\n00000001", "--mask-word-bits 8"),
        (FROZEN, "0111111100000001", "--mask-word-bits 8"),
        (FROZEN, "1111\n0111\n0001\n0000", "--mask-word-bits 4"),
        (INFO, "1111111010000000", "--mask-word-bits 16"),
        (INFO, "3 5 7 9 11 13 14 15", "--bit-reversed"),
        (FROZEN, "1110101010101000", "--bit-reversed"),
    ] {
        let run = info_of(options, "f.txt", file);
        run.success();
        run.assert_says(&format!("give {option}"));
        let settled = info_of(&format!("{option} {options}"), "f.txt", file);
        assert_eq!(settled.info_set(), SET, "{file}");
        assert!(
            !settled.stderr.contains("warning"),
            "{file}: {}",
            settled.stderr
        );
    }
}
