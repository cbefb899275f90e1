//! How `sim` and `prove` end: with a report, and with an error if the RTL did not pass.

use anyhow::bail;
use serde_json::Value;

use super::output;

/// What a check has found out about the RTL.
pub(super) trait Findings: Sized {
    /// Why the RTL did not pass, if it did not.
    fn fault(&self) -> Option<String>;

    fn rows(&self, seed: u64) -> Vec<(&'static str, String)>;

    /// `findings` is `None` if an error prevented the check. The JSON still has every key.
    fn json(findings: Option<&Self>, fault: Option<&str>, seed: u64) -> Value;

    fn conclude(&self, seed: u64) -> anyhow::Result<()> {
        self.fault()
            .map_or(Ok(()), |fault| bail!("{fault}; seed {seed}"))
    }
}

/// Prints the findings as a table or as JSON. An error in their place appears in the JSON too, and is passed on.
pub(super) fn print<F: Findings>(
    findings: anyhow::Result<F>,
    as_json: bool,
    seed: u64,
) -> anyhow::Result<F> {
    if as_json {
        let fault = findings
            .as_ref()
            .map_or_else(|error| Some(format!("{error:#}")), F::fault);
        let json = F::json(findings.as_ref().ok(), fault.as_deref(), seed);
        output::print_json(&json)?;
    } else if let Ok(findings) = &findings {
        output::print_rows(&findings.rows(seed))?;
    }
    findings
}
