//! `polargen encode`: encodes a stream of messages.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;

use anyhow::bail;
use polargen_codes::bits;
use polargen_codes::code::Code;
use polargen_codes::model::sliced::{self, FRAMES, SlicedEncoder};
use polargen_codes::nr::Channels;
use polargen_files::frames::BitOrder;
use polargen_files::frames::{Format, MessageLength, Messages, Run};

use super::code_args::CodeArgs;
use super::format_args::{FormatArgs, NO_DESIGN};
use super::output;
use crate::encoder::frame::Frame;
use crate::encoder::nr::options::NrFrameOptions;
use crate::encoder::{self, Coding, Encoder, FrameChoice, numbered};
use crate::options::Input;

const EXAMPLES: &str = "\
Examples:
  echo 10110 | polargen encode --n 8 --k 5 --bit-reversed
  polargen encode --n 1024 --k 512 --messages messages.txt > codewords.txt
  polargen encode --n 1024 --format bytes --bit-order msb-first < payload.bin > coded.bin
  polargen encode --n 512 --k 56 --construction nr5g --non-systematic < messages.txt
  polargen encode --nr dci --e 432 --rnti 0x4601 < payloads.txt
  polargen encode --nr mib --scramble --cell-id 501 --sfn 6 --ssb-index 2 < mib.txt
  echo 0x6b | polargen encode --nr pdcch --a 12 --e 108 --format number --bit-order msb-first
  polargen encode --from out/polar_encoder.json --format beats < in.mem > out.mem
  polargen encode --n 1024 --messages messages.npy
  polargen encode --n 256 --frozen-set frozen.csv --emit u < messages.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Encode {
    /// The messages, each of K bits minus any CRC [default: standard input]
    #[arg(long, value_name = "FILE")]
    messages: Option<PathBuf>,

    /// Which vector to print for each message
    #[arg(long, value_enum, value_name = "VECTOR", default_value_t = Emitted::X)]
    emit: Emitted,

    /// Which of several codes to use [default: 0]
    #[arg(long = "code", value_name = "I")]
    number: Option<usize>,

    #[command(flatten)]
    format: FormatArgs,

    /// The bit order within each byte of the formats hex and bytes, or within a number [default: the manifest's, or lsb-first]
    #[arg(long, value_enum, value_name = "ORDER")]
    bit_order: Option<BitOrder>,

    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    nr: NrFrameOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Emitted {
    /// The codeword
    X,
    /// The input of the polar transform
    U,
}

impl Encode {
    pub(super) fn run(self) -> anyhow::Result<()> {
        if self.bit_order.is_some() && self.format.is_beats() {
            bail!("--format beats takes the bit order from the manifest; remove --bit-order");
        }
        if self.bit_order.is_some() && !self.format.is_packed() {
            bail!(
                "--bit-order cannot be used with a format that stores bits one by one; \
                 remove it, or give --format hex, bytes or number"
            );
        }
        if self.format.is_beats() && self.code.from.is_none() {
            bail!(NO_DESIGN);
        }
        let (coding, stored) = self.code.coding()?;
        FrameChoice {
            number: self.number,
            nr: &self.nr,
        }
        .check(&coding, output::tell)?;
        let hardware = stored.as_ref().filter(|_| self.format.is_beats());
        let encoder = hardware
            .map(|options| encoder::elaborate(&coding, options))
            .transpose()?;
        let order = self
            .bit_order
            .unwrap_or(stored.unwrap_or_default().or_defaults().bit_order);
        let format = self
            .format
            .format(order, encoder.as_ref().map(|encoder| encoder.design()))?;
        let mut roles = self.code.roles();
        roles.read(
            "--messages",
            self.messages.as_deref().unwrap_or("-".as_ref()),
        );
        roles.print()?;
        match coding {
            Coding::Codes(codes) => {
                let code = numbered(&codes, self.number)?;
                self.prompt(&format!("message of {} bits", code.message_bits()));
                let length = MessageLength::Fixed(code.message_bits());
                let messages = format.read(self.messages.as_deref(), length, output::tell)?;
                match encoder.filter(|encoder| encoder.design().settings.input == Input::Aligned) {
                    Some(encoder) => encode_aligned(&*encoder, messages, self.emit, format),
                    None => encode_all(code, messages, self.emit, format),
                }
            }
            Coding::Nr(channels) => self.encode_payloads(&channels, format),
        }
    }

    fn encode_payloads(&self, channels: &Channels, format: Format) -> anyhow::Result<()> {
        if matches!(self.emit, Emitted::U) {
            bail!("--emit u cannot be used with --nr, because u is not rate-matched; remove it");
        }
        self.prompt("payload");
        for payload in self
            .nr
            .read(channels, format, self.messages.as_deref(), output::tell)?
        {
            let payload = payload?;
            if !send_frame(
                &payload.code.encode_frame(&payload.bits, &payload.frame)?,
                format,
            )? {
                break;
            }
        }
        Ok(())
    }

    fn prompt(&self, wanted: &str) {
        if self.messages.is_none() && self.format.is_text() && io::stdin().is_terminal() {
            eprintln!("note: type one {wanted} per line");
        }
    }
}

/// Prints one frame. Returns false if the reader has closed the pipe.
fn send_frame(bits: &[bool], format: Format) -> anyhow::Result<bool> {
    let mut text = Vec::new();
    format.write_frame(&bits::pack(bits), bits.len(), &mut text);
    output::send(&text)
}

/// Encodes the beats of an aligned input, which bring their own frozen values.
fn encode_aligned(
    encoder: &dyn Encoder,
    inputs: Messages,
    vector: Emitted,
    format: Format,
) -> anyhow::Result<()> {
    for input in Run::each_message(inputs) {
        let encoded = Frame::of_message(encoder.design(), &*encoder.codes()[0], &input?)?.expected;
        let bits = match vector {
            Emitted::X => encoded.x(),
            Emitted::U => encoded.u(),
        };
        if !send_frame(bits, format)? {
            break;
        }
    }
    Ok(())
}

/// Encodes as many messages at a time as have been read, so a program can feed one and wait for its codeword.
fn encode_all(
    code: &Code,
    mut messages: Messages,
    vector: Emitted,
    format: Format,
) -> anyhow::Result<()> {
    /// How many runs the reader may be ahead by. A run may be a single message.
    const WAITING_RUNS: usize = 2 * FRAMES;
    /// The output is written in pieces of at least this size, while more messages are waiting.
    const PIECE_BYTES: usize = 1 << 16;
    let (sender, receiver) = mpsc::sync_channel(WAITING_RUNS);
    let reader =
        thread::spawn(move || messages.try_for_each(|run| run.map(|run| drop(sender.send(run)))));

    let mut encoder = SlicedEncoder::new(code);
    let (bits, mut text) = (code.message_bits(), Vec::new());
    let each = bits.div_ceil(8);
    while let Ok(Run {
        bytes: mut batch, ..
    }) = receiver.recv()
    {
        for run in receiver.try_iter().take(WAITING_RUNS / 2) {
            batch.extend(run.bytes);
        }
        let mut blocks = batch.chunks(FRAMES * each).peekable();
        while let Some(messages) = blocks.next() {
            let words = match (encoder.encode(&sliced::slice(messages, bits)), vector) {
                ((x, _), Emitted::X) => x,
                ((_, u), Emitted::U) => u,
            };
            for frame in
                sliced::unslice(words, messages.len() / each).chunks(words.len().div_ceil(8))
            {
                format.write_frame(frame, words.len(), &mut text);
            }
            if text.len() >= PIECE_BYTES || blocks.peek().is_none() {
                if !output::send(&text)? {
                    return Ok(());
                }
                text.clear();
            }
        }
    }
    Ok(reader
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))?)
}
