//! Finds the line of a failed tool's log that names the cause.
//!
//! A line is classified by its label, such as `%Error:` or `Warning:`, and not by the words in it: a warning may well
//! quote the port `frame_error`.

/// The errors that a shell, make or a linker prints without a label.
const UNLABELLED_ERRORS: [&str; 6] = [
    "not found",
    "no such file",
    "permission denied",
    "undefined reference",
    "what():",
    ": *** ",
];

#[derive(PartialEq)]
enum LineKind {
    Error,
    /// A warning, a remark, or a line of source that one of them quotes.
    Remark,
    Other,
}

/// The first error, or else the last line that is not a remark.
pub(super) fn find(log: &str) -> Option<&str> {
    let first_error = log.lines().find(|line| kind(line) == LineKind::Error);
    let last_line = || log.lines().rfind(|line| kind(line) == LineKind::Other);
    first_error.or_else(last_line).map(str::trim)
}

fn kind(line: &str) -> LineKind {
    let line = line.to_lowercase();
    let quotes_source = line
        .split_once('|')
        .is_some_and(|(margin, _)| margin.chars().all(|c| c == ' ' || c.is_ascii_digit()));
    let text = line.trim();
    if quotes_source || text.is_empty() || text.trim_start_matches([':', ' ']).starts_with("...") {
        return LineKind::Remark;
    }
    // A label ends in a colon, and may follow the name of a program or a place in a file.
    let labels = line
        .split_inclusive(':')
        .filter_map(|field| field.strip_suffix(':'));
    labels
        .filter_map(|label| kind_of_label(label.trim()))
        .next()
        .unwrap_or_else(
            || match UNLABELLED_ERRORS.iter().any(|fault| line.contains(fault)) {
                true => LineKind::Error,
                false => LineKind::Other,
            },
        )
}

fn kind_of_label(label: &str) -> Option<LineKind> {
    // Verilator adds the name of the rule, as in `%Warning-WIDTH`.
    let label = match label.strip_prefix('%') {
        Some(label) => label.split('-').next()?,
        None => label,
    };
    match label {
        "error" | "fatal error" | "internal compiler error" => Some(LineKind::Error),
        "warning" | "info" | "note" => Some(LineKind::Remark),
        _ => None,
    }
}
