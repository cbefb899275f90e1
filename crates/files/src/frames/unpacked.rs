//! Messages with one byte for each bit, as GNU Radio and NumPy's `tofile` write them.

use std::io::{BufReader, Read};

use polargen_codes::error::{Error, Result, counted};

use crate::text::Name;

pub(super) struct UnpackedReader {
    name: Name,
    raw: BufReader<Box<dyn Read + Send>>,
    k: usize,
    /// The number of messages that have been read.
    count: usize,
}

impl UnpackedReader {
    pub(super) fn new(name: Name, raw: Box<dyn Read + Send>, k: usize) -> Self {
        Self {
            name,
            raw: BufReader::new(raw),
            k,
            count: 0,
        }
    }

    pub(super) fn next(&mut self) -> Result<Option<Vec<bool>>> {
        let (k, mut bytes) = (self.k, Vec::with_capacity(self.k));
        let read = self.raw.by_ref().take(k as u64).read_to_end(&mut bytes);
        if read.map_err(Error::io("read", self.name.path()))? == 0 {
            return Ok(None);
        }
        if let Some(at) = bytes.iter().position(|&byte| byte > 1) {
            let other = match bytes[at] {
                b'0' | b'1' => "for the characters 0 and 1, leave --format out",
                _ => "for eight bits in each byte, give --format bytes",
            };
            let reason = format!(
                "the byte at offset {} is {:#04x}, but an unpacked bit is 0 or 1; {other}",
                self.count * k + at,
                bytes[at]
            );
            return Err(self.name.error(None, reason));
        }
        if bytes.len() < k {
            let reason = format!(
                "after {}, the message has {}, but the code takes {k}",
                counted(self.count, "whole message"),
                counted(bytes.len(), "bit")
            );
            return Err(self.name.error(None, reason));
        }
        self.count += 1;
        Ok(Some(bytes.into_iter().map(|byte| byte == 1).collect()))
    }
}
