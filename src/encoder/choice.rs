//! The options with which a command picks some of an encoder's frames.

use polargen_codes::code::Code;
use polargen_codes::error::{Error, Result, counted, refuse};
use polargen_files::frames::Tell;

use super::Coding;
use super::nr::options::NrFrameOptions;

pub(crate) struct FrameChoice<'a> {
    /// The value of `--code`.
    pub(crate) number: Option<usize>,
    pub(crate) nr: &'a NrFrameOptions,
}

impl FrameChoice<'_> {
    /// Refuses the options that do not apply to this kind of encoder. Any warning goes to `tell`.
    pub(crate) fn check(&self, coding: &Coding, tell: Tell) -> Result<()> {
        match (coding, self.nr.first_given()) {
            (Coding::Codes(_), Some(option)) => {
                refuse!("{option} can only be used with an encoder for 5G NR; remove it")
            }
            (Coding::Codes(codes), None) => numbered(codes, self.number).map(drop),
            (Coding::Nr(_), _) if self.number.is_some() => refuse!(
                "--code cannot be used with 5G NR, where the channel, A and E choose the code; remove it"
            ),
            (Coding::Nr(_), _) => {
                self.nr.warnings().for_each(tell);
                Ok(())
            }
        }
    }
}

/// Picks the code of `--code`.
pub(crate) fn numbered(codes: &[Code], number: Option<usize>) -> Result<&Code> {
    let number = number.unwrap_or(0);
    codes.get(number).ok_or_else(|| {
        Error::Invalid(format!(
            "--code {number} is out of range; the options give {}, numbered from 0",
            counted(codes.len(), "code")
        ))
    })
}
