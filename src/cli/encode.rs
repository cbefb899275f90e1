//! `polargen encode`: encodes a stream of messages.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;

use anyhow::bail;

use super::code_args::{self, CodeArgs};
use super::format_args::FormatArgs;
use super::nr_args::NrArgs;
use super::output;
use crate::code::Code;
use crate::design::Coding;
use crate::design::hardware::BitOrder;
use crate::files::frames::{self, Format, Messages, Run};
use crate::model::sliced::{self, FRAMES, SlicedEncoder};
use crate::nr::Channels;

const EXAMPLES: &str = "\
Examples:
  echo 10110 | polargen encode --n 8 --k 5 --bit-reversed
  polargen encode --n 1024 --k 512 --messages messages.txt > codewords.txt
  polargen encode --n 1024 --format bytes --bit-order msb-first < payload.bin > coded.bin
  polargen encode --n 512 --k 56 --construction nr5g --non-systematic < messages.txt
  polargen encode --nr dci --e 432 --rnti 0x4601 < payloads.txt
  polargen encode --n 256 --frozen-set frozen.csv --emit u < messages.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Encode {
    /// The messages, of K bits each less any CRC [default: standard input]
    #[arg(long, value_name = "FILE")]
    messages: Option<PathBuf>,

    /// Which vector to print for each message
    #[arg(long, value_enum, value_name = "VECTOR", default_value_t = Vector::X)]
    emit: Vector,

    /// Which of several codes to use [default: 0]
    #[arg(long = "code", value_name = "I")]
    number: Option<usize>,

    #[command(flatten)]
    format: FormatArgs,

    /// Where the first of a byte's eight bits lies, for hex and bytes [default: the manifest's, or lsb-first]
    #[arg(long, value_enum, value_name = "ORDER")]
    bit_order: Option<BitOrder>,

    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    nr: NrArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Vector {
    /// The codeword
    X,
    /// The input of the polar transform
    U,
}

impl Encode {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let (coding, stored) = self.code.coding()?;
        self.nr
            .check(matches!(coding, Coding::Nr(_)), self.number)?;
        if self.bit_order.is_some() && !self.format.is_packed() {
            bail!(
                "--bit-order has no effect on text, which has no bytes; add --format hex or --format bytes, or leave it out"
            );
        }
        let order = self
            .bit_order
            .unwrap_or(stored.unwrap_or_default().bit_order);
        let format = self.format.format(order);
        let mut roles = self.code.roles();
        roles.read(
            "--messages",
            self.messages.as_deref().unwrap_or("-".as_ref()),
        );
        roles.print()?;
        match coding {
            Coding::Codes(codes) => {
                let code = code_args::chosen(&codes, self.number)?;
                self.prompt(&format!("message of {} bits", code.message_bits()));
                let messages =
                    format.read(self.messages.as_deref(), code.message_bits(), output::tell)?;
                encode_all(code, messages, self.emit, format)
            }
            Coding::Nr(channels) => self.encode_payloads(&channels, format),
        }
    }

    fn encode_payloads(&self, channels: &Channels, format: Format) -> anyhow::Result<()> {
        if matches!(self.emit, Vector::U) {
            bail!("--emit u has no meaning with --nr, as u is not rate-matched; leave it out");
        }
        let source = self.nr.source(channels, format)?;
        self.prompt("payload");
        for payload in source.read(self.messages.as_deref())? {
            let (payload, mut text) = (payload?, Vec::new());
            let sent = payload.code.encode(&payload.bits, payload.rnti)?;
            format.spell(&frames::pack(&sent), sent.len(), &mut text);
            if !output::send(&text)? {
                break;
            }
        }
        Ok(())
    }

    fn prompt(&self, wanted: &str) {
        if self.messages.is_none() && io::stdin().is_terminal() {
            eprintln!("note: type one {wanted} a line");
        }
    }
}

/// Encodes as many messages at a time as have been read, so a program can feed one and wait for its codeword.
fn encode_all(
    code: &Code,
    mut messages: Messages,
    vector: Vector,
    format: Format,
) -> anyhow::Result<()> {
    let (sender, receiver) = mpsc::sync_channel(2 * FRAMES);
    let reader =
        thread::spawn(move || messages.try_for_each(|run| run.map(|run| drop(sender.send(run)))));

    let mut encoder = SlicedEncoder::new(code);
    let (bits, mut text) = (code.message_bits(), Vec::new());
    let each = bits.div_ceil(8);
    while let Ok(Run {
        bytes: mut batch, ..
    }) = receiver.recv()
    {
        while batch.len() < FRAMES * each
            && let Ok(run) = receiver.try_recv()
        {
            batch.extend(run.bytes);
        }
        text.clear();
        for messages in batch.chunks(FRAMES * each) {
            let words = match (encoder.encode(&sliced::slice(messages, bits)), vector) {
                ((x, _), Vector::X) => x,
                ((_, u), Vector::U) => u,
            };
            for frame in
                sliced::unslice(words, messages.len() / each).chunks(words.len().div_ceil(8))
            {
                format.spell(frame, words.len(), &mut text);
            }
        }
        if !output::send(&text)? {
            return Ok(());
        }
    }
    Ok(reader
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))?)
}
