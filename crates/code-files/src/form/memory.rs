//! The files that fill a memory: Xilinx's `.coe`, and the `.mem` of `$readmemh` and `$readmemb`.

use crate::list::{List, Notation};
use polargen_files::text::{Fault, Kind, Language, Token, address, quote};

/// Removes each `@address`. It must be the address that the next word would have in any case.
pub(super) fn drop_addresses(tokens: &mut Vec<Token>) -> Result<(), Fault> {
    let mut words = 0;
    for token in tokens.iter() {
        match address(token.text) {
            Some(address) if address != words => {
                return Err(token.fault(format!(
                    "{} jumps from address {words:x}; write the words in order, with no gap",
                    quote(token.text)
                )));
            }
            _ => words += usize::from(token.is(Kind::Number)),
        }
    }
    // A bracket stores the distance to its partner, so tokens can be removed only from a file with no brackets.
    if tokens.iter().all(|token| !token.is(Kind::Open)) {
        tokens.retain(|token| address(token.text).is_none());
    }
    Ok(())
}

/// Gives the numbers of a list the radix that the file states, or that its kind implies.
pub(super) fn set_notation(list: &mut List, language: Language, radix: Option<u32>) {
    if list.notation != Notation::Plain {
        return;
    }
    list.notation = match (radix, language) {
        (Some(radix), _) => Notation::Stated(radix),
        (None, Language::Mem | Language::Coe) => Notation::Memory,
        (None, _) => Notation::Plain,
    };
}
