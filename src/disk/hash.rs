//! SHA-256 checksums, which show whether a file has changed.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use sha2::{Digest, Sha256};

/// The hash of `bytes`, in hexadecimal as `sha256sum` prints it.
pub(crate) fn of(bytes: impl AsRef<[u8]>) -> String {
    hexadecimal(&Sha256::digest(bytes))
}

/// The hash of a file without its carriage returns, which git adds in a checkout on Windows.
pub(crate) fn of_text_file(path: &Path) -> io::Result<String> {
    let (mut file, mut hash) = (BufReader::new(File::open(path)?), Sha256::new());
    loop {
        let chunk = file.fill_buf()?;
        if chunk.is_empty() {
            return Ok(hexadecimal(&hash.finalize()));
        }
        for piece in chunk.split(|&byte| byte == b'\r') {
            hash.update(piece);
        }
        let length = chunk.len();
        file.consume(length);
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}
