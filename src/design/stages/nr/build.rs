//! What the stages of one 5G NR chain are built for.

use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Channels, Code};
use serde::Serialize;

use crate::design::datapath::Datapath;
use crate::design::memory::{Memory, Ram};
use crate::design::storage::RamStyle;
use crate::design::stream::{Field, Handshake, Stream};
use crate::design::verilog::log2;
use crate::options::Settings;
use crate::template::{Filled, Template};

/// The shortest mother code of the standard.
const LEAST_N: usize = 32;
/// The greatest P, at which the shortest code is one row, and the least P of a wide chain.
pub(crate) const WIDEST: usize = LEAST_N;
const LEAST_WIDE: usize = 4;

/// The fields that are not skipped are variables of all the chain's templates.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct NrBuild {
    #[serde(skip)]
    pub(crate) channels: Channels,
    /// The code that the timeline and the datasheet's worked frame are for. The RTL does not depend on it.
    #[serde(skip)]
    pub(crate) code: Code,
    #[serde(flatten)]
    pub(crate) datapath: Datapath,
    pub(super) nr: ChannelFlags,
    /// The width of the control word, and of the channel's number in it.
    pub(super) control_bits: usize,
    pub(super) channel_bits: usize,
    pub(crate) is_wide: bool,
    /// The log2 of the width at which the payload enters the CRC.
    pub(super) log_payload_width: usize,
    /// In a wide chain, the width of the address of a word in a code block's slot of the buffer.
    pub(super) place_bits: usize,
    /// The width of K, and of a position in a code block.
    pub(super) k_bits: usize,
    /// The width of the ports, and their bytes if they are byte streams.
    pub(super) port_width: usize,
    log_width: usize,
    pub(super) bytes: usize,
    /// How the chain's RAMs are written.
    #[serde(flatten)]
    ram_style: RamStyle,
}

/// Which channels the build has, and the steps that they need.
#[derive(Clone, Debug, Serialize)]
pub(super) struct ChannelFlags {
    pub(super) dci: bool,
    pbch: bool,
    pub(super) uplink: bool,
    pub(super) mib: bool,
    psbch: bool,
    sci1: bool,
    pub(super) sci2: bool,
    /// Any channel but UCI. The sidelink is coded as the downlink is.
    pub(super) downlink: bool,
    /// Any channel whose CRC starts with ones, and any that has the channel interleaver.
    pub(super) leading_ones: bool,
    pub(super) triangle: bool,
    pub(super) scramble: bool,
    /// Whether some frames use the index of an SSB.
    pub(super) ssb: bool,
}

impl ChannelFlags {
    fn of(channels: &Channels) -> Self {
        let has = |channel| channels.contains(&channel);
        let any = |test: fn(Channel) -> bool| channels.iter().copied().any(test);
        Self {
            dci: has(Channel::Dci),
            pbch: has(Channel::Pbch),
            uplink: has(Channel::Uci),
            mib: has(Channel::Mib),
            psbch: has(Channel::Psbch),
            sci1: has(Channel::Sci1),
            sci2: has(Channel::Sci2),
            downlink: any(|channel| !channel.is_uplink()),
            leading_ones: any(Channel::has_leading_ones),
            triangle: any(Channel::has_triangle),
            scramble: channels.is_scrambled(),
            ssb: has(Channel::Mib) || (has(Channel::Pbch) && channels.is_scrambled()),
        }
    }
}

impl NrBuild {
    pub(crate) fn new(channels: &Channels, settings: &Settings) -> Result<Self> {
        let mut lengths = vec![LEAST_N];
        lengths.extend(channels.iter().map(|channel| channel.longest()));
        let uplink = channels.iter().any(|channel| channel.is_uplink());
        let port_width = settings.bus_width.unwrap_or(settings.parallel);
        let (is_wide, log_p) = (settings.parallel >= LEAST_WIDE, log2(settings.parallel));
        Ok(Self {
            channels: channels.clone(),
            code: Code::usual(channels[0])?,
            datapath: Datapath::new(settings, &lengths),
            nr: ChannelFlags::of(channels),
            control_bits: channels.control_bits(),
            channel_bits: channels.channel_bits(),
            is_wide,
            log_payload_width: if is_wide { log_p } else { 0 },
            place_bits: if uplink { 11 } else { 8 } - log_p,
            k_bits: if uplink { 10 } else { 8 },
            port_width,
            log_width: log2(port_width),
            bytes: settings.bus_width.map_or(0, |width| width / 8),
            ram_style: RamStyle::of_buffer(settings.target),
        })
    }

    /// Whether the worked frame is a MIB.
    pub(super) fn has_mib_first(&self) -> bool {
        self.code.channel() == Channel::Mib
    }

    pub(super) const MATCH_JOB: &str =
        "Interleaves each code block, and selects E bits from the circular buffer";

    pub(super) fn crc_job(&self) -> String {
        let segments = if self.nr.uplink {
            " or segments it into code blocks"
        } else {
            ""
        };
        format!("Pads the payload{segments}, and attaches the CRC")
    }

    pub(super) fn place_job(&self) -> String {
        let parity = if self.nr.uplink {
            ", with any parity-check bits"
        } else {
            ""
        };
        format!("Works out the information set, and puts the code block on it{parity}")
    }

    /// Each mother length that the build has, from the shortest up.
    pub(super) fn lengths(&self) -> impl Iterator<Item = usize> + use<> {
        (log2(LEAST_N)..=self.datapath.log_n).map(|log| 1 << log)
    }

    /// A memory that the template `ram` makes, with all its instances.
    pub(super) fn ram(&self, about: &str, ram: Ram) -> Memory {
        let memory = array(about, ram.words, ram.width * ram.instances);
        memory.held_in(self.ram_style, [ram])
    }

    /// The same for a memory from which two neighbouring words are read at once. An FPGA's RAM needs no second copy for that.
    pub(super) fn ram_with_two_reads(&self, about: &str, ram: Ram) -> Memory {
        match self.ram_style.is_ram_module {
            true => self.ram(&format!("{about}, once for each read port"), ram.times(2)),
            false => self.ram(about, ram),
        }
    }

    /// A template with these variables and some of its own.
    pub(super) fn fill(&self, template: Template, own: &impl Serialize) -> Filled {
        template.fill(self).with(own)
    }

    /// A stream that has `bits` for each code block of the worked frame, from cycle `first` on.
    pub(super) fn stream_of_blocks(&self, fields: Vec<Field>, bits: usize, first: usize) -> Stream {
        Stream {
            fields,
            handshake: Handshake::AxiStream,
            bits: vec![self.code.blocks() * bits],
            cycles: vec![first],
        }
    }
}

/// A memory that is an array for every target.
pub(super) fn array(about: &str, words: usize, width: usize) -> Memory {
    Memory {
        about: about.to_owned(),
        words,
        width,
        built_from: "an array",
        may_be_block: true,
        ..Memory::default()
    }
}
