//! The name of the top module.

use polargen_codes::error::{Result, refuse};

/// The reserved words of IEEE 1800-2017, which include Verilog's, and those that Icarus and
/// Verilator add. Many tools read a `.v` file as SystemVerilog, so none of them is safe as a name.
const KEYWORDS: &str = "accept_on alias always always_comb always_ff always_latch and assert \
    assign assume automatic before begin bind bins binsof bit bool break buf bufif0 bufif1 byte \
    case casex casez cell chandle checker class clocking cmos config const constraint context \
    continue cover covergroup coverpoint cross deassign default defparam design disable dist do \
    edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate \
    endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence \
    endspecify endtable endtask enum event eventually expect export extends extern final \
    first_match for force foreach forever fork forkjoin function generate genvar global highz0 \
    highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include \
    initial inout input inside instance int integer interconnect interface intersect join \
    join_any join_none large let liblist library local localparam logic longint macromodule \
    mailbox matches medium modport module nand negedge nettype new nexttime nmos nor \
    noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge \
    primitive priority process program property protected pull0 pull1 pulldown pullup \
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real \
    realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 \
    s_always s_eventually s_nexttime s_until s_until_with scalared semaphore sequence shortint \
    shortreal showcancelled signed small soft solve specify specparam static std string strong \
    strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task \
    this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior \
    trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var \
    vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within \
    wone wor wreal xnor xor";

/// Verilator shortens longer module names, and then no longer finds them by file name.
const MAX_LENGTH: usize = 64;

/// A Verilog identifier that is not a keyword, and is safe in file names, Tcl and YAML.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct ModuleName(String);

impl ModuleName {
    pub(crate) fn new(name: &str) -> Result<Self> {
        let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        if !starts_well || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            refuse!(
                "--name {name:?} is not a plain Verilog identifier; use letters, digits and _, \
                 with no digit first"
            );
        }
        if name.len() > MAX_LENGTH {
            refuse!(
                "--name has {} characters; the limit is {MAX_LENGTH}",
                name.len()
            );
        }
        if KEYWORDS.split(' ').any(|keyword| keyword == name) {
            refuse!("--name {name} is a Verilog or SystemVerilog keyword; try {name}_encoder");
        }
        let is_port = ["aclk", "aresetn", "frame_error"].contains(&name)
            || name.starts_with("s_axis_t")
            || name.starts_with("m_axis_t");
        if is_port {
            refuse!("--name {name} is reserved for a port of the module; try polar_{name}");
        }
        Ok(Self(name.to_owned()))
    }

    /// Refuses the one legal name that Verilator cannot build.
    pub(crate) fn check_for_verilator(&self) -> Result<()> {
        if self.0 == "TOP" {
            refuse!(
                "Verilator cannot build a top module that is named TOP, as it uses that name for a scope of its \
                 own; to simulate with it, generate the encoder with another --name, such as polar_top"
            );
        }
        Ok(())
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }
}
