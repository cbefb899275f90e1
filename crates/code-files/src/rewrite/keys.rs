//! A file of keys and values with only spaces or commas between them, such as `n 8` and `frozen 0 1 2 4`.

use super::{content, is_plain_text};
use polargen_files::text::{DATA_RUN, Number};

/// A run of at least this many bits is a mask, and not a single value.
const SHORTEST_MASK: usize = 8;
/// The number of words at the start of a line that are used to classify it.
const SAMPLED_WORDS: usize = 32;

/// What stands on one line.
enum KeyLine {
    Blank,
    /// Numbers with no key.
    Numbers,
    /// A key that ends at this byte of the line, and its value.
    Keyed(usize, ValueKind),
}

#[derive(Clone, Copy, PartialEq)]
enum ValueKind {
    Text,
    Scalar,
    Mask,
    List,
}

/// The text with a colon after each key, if every line has a key or continues a list.
///
/// A single word before a list may be a typing error or an operation. So the file counts as keyed only if it has a
/// mask, or a second key with a numeric value.
pub(crate) fn with_colons(text: &str) -> Option<String> {
    let (mut marked, mut last) = (String::new(), ValueKind::Text);
    let (mut numeric_keys, mut has_list, mut has_mask) = (0, false, false);
    for line in text.split_inclusive('\n') {
        match classify(line)? {
            KeyLine::Numbers if last != ValueKind::List => return None,
            KeyLine::Blank | KeyLine::Numbers => marked.push_str(line),
            KeyLine::Keyed(end, value) => {
                marked.extend([&line[..end], ":", &line[end..]]);
                numeric_keys += usize::from(value != ValueKind::Text);
                has_list |= value == ValueKind::List;
                has_mask |= value == ValueKind::Mask;
                last = value;
            }
        }
    }
    (has_mask || (has_list && numeric_keys > 1)).then_some(marked)
}

/// Gives `None` for a line that cannot be part of such a file.
fn classify(line: &str) -> Option<KeyLine> {
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let words: Vec<&str> = (content(line).split(is_separator))
        .filter(|word| !word.trim_matches('"').is_empty())
        .take(SAMPLED_WORDS)
        .collect();
    let bare: Vec<&str> = words.iter().map(|word| word.trim_matches('"')).collect();
    let Some(&first) = bare.first() else {
        return Some(KeyLine::Blank);
    };
    if first.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(KeyLine::Numbers);
    }
    // One letter is a key such as `N` or `A`, unless it looks like a mistyped digit.
    let is_letter = first.len() == 1 && first.starts_with(char::is_alphabetic);
    let is_key = if is_letter {
        !"OolI".contains(first)
    } else {
        is_plain_text(first)
    };
    let has_syntax =
        |word: &&str| word.contains(['=', '(', '[', '{', '~', '!']) || word.ends_with(':');
    if !is_key || bare.iter().any(has_syntax) {
        return None;
    }
    let key_words = 1 + bare[1..]
        .iter()
        .take_while(|word| is_plain_text(word))
        .count();
    let is_number = |word: &&str| Number::new(word).is_valid() || Number::new(word).has_radix(16);
    let numbers = bare[key_words..]
        .iter()
        .copied()
        .take_while(is_number)
        .count();
    let (key_words, value) = match bare[key_words..] {
        // In `method ga`, the value is text too.
        [] => (1, ValueKind::Text),
        [bits] if bits.len() >= SHORTEST_MASK && Number::new(bits).is_run() => {
            (key_words, ValueKind::Mask)
        }
        _ if numbers >= DATA_RUN => (key_words, ValueKind::List),
        _ if numbers > 0 => (key_words, ValueKind::Scalar),
        _ => (key_words, ValueKind::Text),
    };
    let key = words[key_words - 1];
    Some(KeyLine::Keyed(
        key.as_ptr().addr() - line.as_ptr().addr() + key.len(),
        value,
    ))
}
