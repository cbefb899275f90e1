//! Reads a netlist from the JSON that Yosys writes.

use std::collections::{BTreeMap, HashMap};

use polargen_codes::error::{Error, Result};
use serde::Deserialize;

use crate::netlist::{CheckedNetlist, Gate, MemoryPort, Net, Netlist, NetlistMemory, Step};

#[derive(Deserialize)]
struct JsonFile {
    modules: HashMap<String, JsonModule>,
}

#[derive(Deserialize)]
struct JsonModule {
    ports: HashMap<String, JsonPort>,
    cells: BTreeMap<String, JsonCell>,
}

#[derive(Deserialize)]
struct JsonPort {
    direction: String,
    bits: Vec<JsonBit>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum JsonBit {
    Net(Net),
    Constant(char),
}

#[derive(Deserialize)]
struct JsonCell {
    #[serde(rename = "type")]
    kind: String,
    parameters: HashMap<String, String>,
    attributes: HashMap<String, String>,
    connections: HashMap<String, Vec<JsonBit>>,
}

impl Netlist {
    /// Reads the flattened module `name`. It is an error if the JSON does not hold that.
    pub fn from_json(json: &[u8], name: &str) -> Result<CheckedNetlist> {
        let file: JsonFile = serde_json::from_slice(json).map_err(|error| {
            Error::Tool(format!(
                "cannot understand the netlist that Yosys wrote: {error}"
            ))
        })?;
        let module = file.modules.get(name);
        let module = module.ok_or_else(|| Error::Tool(format!("Yosys wrote no module {name}")))?;
        Ok(Self::read(module))
    }

    fn read(module: &JsonModule) -> CheckedNetlist {
        let wires = module
            .cells
            .values()
            .flat_map(|cell| cell.connections.values());
        let bits = wires
            .chain(module.ports.values().map(|port| &port.bits))
            .flatten();
        let highest = bits
            .filter_map(|bit| {
                if let JsonBit::Net(net) = bit {
                    Some(*net)
                } else {
                    None
                }
            })
            .max();
        let unknown = highest.unwrap_or(1) + 1;
        let nets = |bits: &[JsonBit]| -> Vec<Net> {
            let net = |bit: &JsonBit| match *bit {
                JsonBit::Net(net) => net,
                JsonBit::Constant(digit) => digit.to_digit(2).map_or(unknown, |bit| bit as Net),
            };
            bits.iter().map(net).collect()
        };
        let ports = module
            .ports
            .iter()
            .map(|(name, port)| (name.clone(), nets(&port.bits)));
        let inputs = module
            .ports
            .iter()
            .filter(|(_, port)| port.direction == "input");
        let mut netlist = Self {
            nets: unknown + 1,
            ports: ports.collect(),
            inputs: inputs.map(|(name, _)| name.clone()).collect(),
            ..Self::default()
        };
        let clock = netlist
            .ports
            .get("aclk")
            .and_then(|bits| bits.first())
            .copied();

        for cell in module.cells.values() {
            let pins = |name: &str| {
                cell.connections
                    .get(name)
                    .map_or(Vec::new(), |bits| nets(bits))
            };
            let pin = |name: &str| pins(name).first().copied().unwrap_or(unknown);
            let gate = match cell.kind.as_str() {
                "$_NOT_" => Gate::Not(pin("A")),
                "$_AND_" => Gate::And(pin("A"), pin("B")),
                "$_OR_" => Gate::Or(pin("A"), pin("B")),
                "$_XOR_" => Gate::Xor(pin("A"), pin("B")),
                "$_MUX_" => Gate::Select(pin("S"), pin("A"), pin("B")),
                "$_XNOR_" => {
                    netlist
                        .steps
                        .push(Step::Gate(netlist.nets, Gate::Xor(pin("A"), pin("B"))));
                    netlist.nets += 1;
                    Gate::Not(netlist.nets - 1)
                }
                "$_DFF_P_" if Some(pin("C")) == clock => {
                    netlist.flip_flops.push((pin("D"), pin("Q")));
                    continue;
                }
                "$mem_v2"
                    if cell.is_plain_memory()
                        && pins("WR_CLK").iter().all(|&net| Some(net) == clock) =>
                {
                    let (number, memory) = (netlist.memories.len(), cell.memory(&pins));
                    netlist
                        .steps
                        .extend((0..memory.reads.len()).map(|port| Step::Read(number, port)));
                    netlist.memories.push(memory);
                    continue;
                }
                kind => {
                    let place = cell
                        .attributes
                        .get("src")
                        .map_or(String::new(), |src| format!(" at {src}"));
                    return Err(format!(
                        "the cell {kind}{place} is neither a gate, nor a register or memory that uses only the rising edge of aclk"
                    ));
                }
            };
            netlist.steps.push(Step::Gate(pin("Y"), gate));
        }
        netlist.sorted()
    }
}

impl JsonCell {
    fn digits(&self, parameter: &str) -> &str {
        self.parameters.get(parameter).map_or("", String::as_str)
    }

    fn number(&self, parameter: &str) -> usize {
        usize::from_str_radix(self.digits(parameter), 2).unwrap_or(0)
    }

    /// Whether its reads are asynchronous, and its writes happen on a rising clock edge.
    fn is_plain_memory(&self) -> bool {
        let rises = ["WR_CLK_ENABLE", "WR_CLK_POLARITY"]
            .iter()
            .all(|name| !self.digits(name).contains('0'));
        !self.digits("RD_CLK_ENABLE").contains('1') && (rises || self.number("WR_PORTS") == 0)
    }

    fn memory(&self, pins: &dyn Fn(&str) -> Vec<Net>) -> NetlistMemory {
        let (width, first) = (self.number("WIDTH"), self.number("OFFSET"));
        let ports = |side: &str| -> Vec<MemoryPort> {
            let count = self.number(&format!("{side}_PORTS"));
            let part = |name: &str, port: usize| {
                let all = pins(&format!("{side}_{name}"));
                all[port * all.len() / count..(port + 1) * all.len() / count].to_vec()
            };
            let port = |port| MemoryPort {
                address: part("ADDR", port),
                data: part("DATA", port),
                enables: part("EN", port),
            };
            (0..count).map(port).collect()
        };
        let writes = ports("WR");
        let contents = self
            .digits("INIT")
            .chars()
            .rev()
            .filter(|_| writes.is_empty());
        NetlistMemory {
            words: first..first + self.number("SIZE"),
            width,
            contents: contents
                .map(|digit| digit.to_digit(2).map(|bit| bit == 1))
                .collect(),
            forbids_collisions: self.attributes.contains_key("no_rw_check"),
            reads: ports("RD"),
            writes,
        }
    }
}
