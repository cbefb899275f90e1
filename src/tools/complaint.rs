//! Finds the line of a failed tool's log that names the cause.
//!
//! A line is judged by its label, such as `%Error:` or `Warning:`, and not by the words in it: a warning may well
//! quote the port `frame_error`.

/// What a shell, make or a linker says with no label.
const UNLABELLED_FAULTS: [&str; 6] = [
    "not found",
    "no such file",
    "permission denied",
    "undefined reference",
    "what():",
    ": *** ",
];

#[derive(PartialEq)]
enum Kind {
    Fault,
    /// A warning, a remark, or a line of source that one of them quotes.
    Aside,
    Other,
}

/// The first fault, or else the last line that is no aside.
pub(super) fn find(log: &str) -> Option<&str> {
    let first_fault = log.lines().find(|line| kind(line) == Kind::Fault);
    let last_words = || log.lines().rfind(|line| kind(line) == Kind::Other);
    first_fault.or_else(last_words).map(str::trim)
}

fn kind(line: &str) -> Kind {
    let line = line.to_lowercase();
    let quotes_source = line
        .split_once('|')
        .is_some_and(|(margin, _)| margin.chars().all(|c| c == ' ' || c.is_ascii_digit()));
    let text = line.trim();
    if quotes_source || text.is_empty() || text.trim_start_matches([':', ' ']).starts_with("...") {
        return Kind::Aside;
    }
    // A label ends in a colon, and may follow the name of a program or a place in a file.
    let labels = line
        .split_inclusive(':')
        .filter_map(|field| field.strip_suffix(':'));
    labels
        .filter_map(|label| kind_of_label(label.trim()))
        .next()
        .unwrap_or_else(
            || match UNLABELLED_FAULTS.iter().any(|fault| line.contains(fault)) {
                true => Kind::Fault,
                false => Kind::Other,
            },
        )
}

fn kind_of_label(label: &str) -> Option<Kind> {
    // Verilator adds the name of the rule, as in `%Warning-WIDTH`.
    let label = match label.strip_prefix('%') {
        Some(label) => label.split('-').next()?,
        None => label,
    };
    match label {
        "error" | "fatal error" | "internal compiler error" => Some(Kind::Fault),
        "warning" | "info" | "note" => Some(Kind::Aside),
        _ => None,
    }
}
