//! The manifest, the VHDL package and the IP-XACT component each describe the ports that Yosys reads in the RTL.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use crate::common::{ROOT, generated, output, polargen, succeeds, tool, yosys};
use crate::harness::*;

/// Between them, these have every port, and vectors of one bit.
const CONFIGURATIONS: [&str; 5] = [
    "--n 16 --id-bits 1",
    "--n 64 --parallel 8 --runtime-code --emit-u",
    "--n 64 --k 8,9,10 --bus-width 32 --id-bits 32",
    "--n 16 --core unrolled --no-backpressure",
    "--nr dci --bus-width 8",
];

/// The name, the direction and the width of each port of the top module.
fn ports_in_the_rtl(folder: &Path) -> BTreeSet<(String, String, u64)> {
    yosys(
        folder,
        "hierarchy -top polar_encoder; blackbox *; write_json ports.json",
    );
    let json: Value = read(folder, "ports.json").parse().unwrap();
    let ports = json["modules"]["polar_encoder"]["ports"]
        .as_object()
        .unwrap();
    let port = |(name, port): (&String, &Value)| {
        let direction = port["direction"].as_str().unwrap().to_owned();
        (
            name.clone(),
            direction,
            port["bits"].as_array().unwrap().len() as u64,
        )
    };
    ports.iter().map(port).collect()
}

fn listed_ports(list: &Value) -> BTreeSet<(String, String, u64)> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let port = |port: &Value| {
        (
            text(&port["name"]),
            text(&port["direction"]),
            port["width"].as_u64().unwrap(),
        )
    };
    list.as_array().unwrap().iter().map(port).collect()
}

#[test]
fn the_manifest_lists_the_ports_of_the_rtl() {
    for options in CONFIGURATIONS {
        let bundle = generated(options);
        let manifest: Value = read(bundle.path(), "polar_encoder.json").parse().unwrap();
        assert_eq!(
            listed_ports(&manifest["ports"]),
            ports_in_the_rtl(bundle.path()),
            "{options}"
        );
    }
}

#[test]
fn an_option_that_overrides_the_manifest_also_changes_its_ports() {
    let bundle = generated("--n 16 --parallel 2 --id-bits 4");
    let folder = bundle.path();
    succeeds(&mut polargen(
        folder,
        "gen --from . --out . --parallel 4 --no-id-bits",
    ));
    let manifest: Value = read(folder, "polar_encoder.json").parse().unwrap();
    assert_eq!(listed_ports(&manifest["ports"]), ports_in_the_rtl(folder));
    assert!(
        manifest["ports"]
            .as_array()
            .unwrap()
            .contains(&json!({"name": "m_axis_tdata", "direction": "output", "width": 4}))
    );
}

/// Puts the datasheet's instance in an entity with these ports, and says whether GHDL accepts it. In VHDL-93 it is an
/// error to read an output or to drive an input, so this checks the directions as well as the names and the widths.
fn ghdl_accepts(folder: &Path, ports: &BTreeSet<(String, String, u64)>, standard: &str) -> bool {
    let page = read(folder, "README.md");
    let declare = |(name, direction, width): &(String, String, u64)| {
        let is_flag = !name.contains("_t")
            || ["valid", "ready", "last"]
                .iter()
                .any(|end| name.ends_with(end));
        let range = if is_flag {
            String::new()
        } else {
            format!("_vector({} downto 0)", width - 1)
        };
        format!(
            "{name} : {} std_logic{range}",
            direction.trim_end_matches("put")
        )
    };
    let parent = format!(
        "library ieee; use ieee.std_logic_1164.all; use work.{}\n\
         entity parent is port ({}); end;\narchitecture rtl of parent is begin\n{}end;",
        between(&page, "`use work.", "`"),
        Vec::from_iter(ports.iter().map(declare)).join("; "),
        between(&page, "```vhdl\n", "```"),
    );
    write(folder, "parent.vhd", parent);
    let package = between(&page, "In VHDL, also add `", "`");
    let analysis = format!("ghdl -a --std={standard} -Werror {package} parent.vhd");
    output(&mut tool(folder, &analysis)).status.success()
}

#[test]
fn ghdl_accepts_the_package_and_the_instance_with_the_ports_of_the_rtl() {
    for options in CONFIGURATIONS {
        let bundle = generated(options);
        let (folder, ports) = (bundle.path(), ports_in_the_rtl(bundle.path()));
        assert!(
            ghdl_accepts(folder, &ports, "93") && ghdl_accepts(folder, &ports, "08"),
            "{options}"
        );
        // An output that the instance leaves open would pass GHDL.
        let page = read(folder, "README.md");
        assert_eq!(
            between(&page, "```vhdl\n", "```").matches("=>").count(),
            ports.len()
        );
        assert_eq!(
            read(folder, "vhdl/polar_encoder_pkg.vhd")
                .matches(" : ")
                .count(),
            ports.len()
        );
    }
}

#[test]
fn ghdl_refuses_the_instance_if_a_port_has_another_width_or_direction() {
    let bundle = generated("--n 16 --parallel 4");
    let ports = ports_in_the_rtl(bundle.path());
    for (name, direction, width) in [
        ("s_axis_tdata", "input", 5),
        ("m_axis_tlast", "input", 1),
        ("aresetn", "output", 1),
    ] {
        let mut wrong = ports.clone();
        wrong.retain(|port| port.0 != name);
        wrong.insert((name.to_owned(), direction.to_owned(), width));
        assert!(!ghdl_accepts(bundle.path(), &wrong, "93"), "{name}");
    }
}

#[test]
fn a_name_that_vhdl_does_not_allow_becomes_an_extended_identifier() {
    let ports = ports_in_the_rtl(generated("--n 4").path());
    for name in [
        "entity",
        "Buffer",
        "_tx",
        "tx_",
        "tx__0",
        "ACLK",
        "std_logic",
        "work",
    ] {
        let bundle = generated(&format!("--n 4 --name {name}"));
        assert!(ghdl_accepts(bundle.path(), &ports, "08"), "{name}");
    }
}

/// Validates a component against the schema, and returns what it says.
fn component(folder: &Path, name: &str) -> Value {
    let script = Path::new(ROOT).join("tests/bundle/read_component.py");
    let json = succeeds(
        tool(folder, "python3")
            .arg(script)
            .arg(format!("{name}_ip/component.xml")),
    );
    json.parse().unwrap()
}

#[test]
fn the_component_is_valid_and_has_the_ports_the_files_and_the_streams_of_the_rtl() {
    for options in CONFIGURATIONS {
        let bundle = generated(&format!("{options} --target xilinx"));
        let (folder, ports) = (bundle.path(), ports_in_the_rtl(bundle.path()));
        let component = component(folder, "polar_encoder");
        assert_eq!(listed_ports(&component["ports"]), ports, "{options}");

        let list = read(folder, "polar_encoder.f");
        let mut files = Vec::from_iter(list.lines().map(|file| format!("../{file}")));
        files.sort();
        assert_eq!(component["views"]["synthesis"], json!(files));
        assert_eq!(component["views"]["simulation"], json!(files));

        let mut streams = vec!["s_axis", "m_axis"];
        if options.contains("--nr") {
            streams.insert(0, "s_axis_ctrl");
        }
        let mut expected = json!({
            "aclk": {"bus": "signal:clock", "mode": "slave", "ports": {"CLK": "aclk"},
                     "parameters": {"ASSOCIATED_BUSIF": streams.join(":"), "ASSOCIATED_RESET": "aresetn"}},
            "aresetn": {"bus": "signal:reset", "mode": "slave", "ports": {"RST": "aresetn"},
                        "parameters": {"POLARITY": "ACTIVE_LOW"}},
        });
        for stream in streams {
            let mode = if stream == "m_axis" {
                "master"
            } else {
                "slave"
            };
            expected[stream] = json!({"bus": "interface:axis", "mode": mode, "parameters": {}});
        }
        for (name, _, _) in ports.iter().filter(|port| port.0.contains("_axis_")) {
            let (stream, signal) = name.rsplit_once('_').unwrap();
            expected[stream]["ports"][signal.to_uppercase()] = json!(name);
        }
        assert_eq!(component["interfaces"], expected, "{options}");
    }
}

#[test]
fn the_schema_check_fails_for_a_component_with_a_misspelt_element() {
    let bundle = generated("--n 4 --target xilinx");
    let (folder, file) = (bundle.path(), "polar_encoder_ip/component.xml");
    write(
        folder,
        file,
        read(folder, file).replace("spirit:slave", "spirit:target"),
    );
    let script = Path::new(ROOT).join("tests/bundle/read_component.py");
    let run = output(tool(folder, "python3").arg(script).arg(file));
    assert!(String::from_utf8_lossy(&run.stderr).contains("DocumentInvalid"));
}

#[test]
fn two_encoders_in_one_folder_each_keep_their_component() {
    let bundle = generated("--n 16 --target xilinx --name tx");
    let folder = bundle.path();
    succeeds(&mut polargen(
        folder,
        "gen --out . --n 32 --target xilinx --name rx",
    ));
    for name in ["tx", "rx"] {
        assert_eq!(component(folder, name)["name"], name);
    }

    write(folder, "tx_ip/component.xml", "edited");
    succeeds(&mut polargen(
        folder,
        "gen --out . --n 16 --target ecp5 --name tx",
    ));
    assert_eq!(read(folder, "kept/tx_ip/component.xml.1"), "edited");
    assert!(!folder.join("tx_ip").exists());
    assert_eq!(component(folder, "rx")["name"], "rx");
}
