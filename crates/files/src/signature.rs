//! Recognises a binary file by its first bytes, whatever its name, so that it is never read as text.

use std::io::{self, Cursor, Read};

use polargen_codes::error::{Error, Result};

use super::npy;
use super::text::Name;

/// Enough bytes to hold the name of the first file in a ZIP archive.
const HEAD_BYTES: usize = 256;

const ZIP: &[u8] = b"PK\x03\x04";
const MATLAB: &str = "a MATLAB .mat file, which polargen cannot read; export the variable as text, \
    with `writematrix(A, 'a.txt')` in MATLAB or `dlmwrite('a.txt', A)` in Octave";
const SPREADSHEET: &str =
    "an Excel or OpenDocument file, which polargen cannot read; save the sheet as CSV";

/// The first bytes of each kind of file that is refused, and its description for the error.
const FOREIGN: [(&[u8], &str); 7] = [
    (b"MATLAB 5.0 MAT-file", MATLAB),
    (b"MATLAB 7.3 MAT-file", MATLAB),
    (b"Octave-1-", MATLAB),
    (b"\xd0\xcf\x11\xe0", SPREADSHEET),
    (
        b"\x89HDF",
        "an HDF5 file, which polargen cannot read; export the array as text or as a NumPy .npy file",
    ),
    (b"\x1f\x8b\x08", "compressed with gzip; decompress it first"),
    (ZIP, "a ZIP archive; extract the file that you need"),
];

/// An input whose first bytes have been looked at. Reading it starts from its first byte.
pub struct InspectedInput {
    head: Vec<u8>,
    pub raw: Box<dyn Read + Send>,
}

impl InspectedInput {
    /// Refuses another program's binary file, and says how to export its content.
    pub fn inspect(name: &Name, mut raw: impl Read + Send + 'static) -> Result<Self> {
        let head = read_head(&mut raw).map_err(Error::io("read", name.path()))?;
        if let Some(kind) = foreign_kind(&head) {
            return Err(name.error(None, format!("the file is {kind}")));
        }
        let raw = Box::new(Cursor::new(head.clone()).chain(raw));
        Ok(Self { head, raw })
    }

    pub fn uninspected(raw: impl Read + Send + 'static) -> Self {
        let (head, raw) = (Vec::new(), Box::new(raw));
        Self { head, raw }
    }

    /// Whether it starts with bytes of value 0 and 1, which could otherwise be mistaken for UTF-16.
    pub fn is_unpacked(&self) -> bool {
        self.head.len() > 1 && self.head.iter().all(|&byte| byte <= 1)
    }

    pub fn is_numpy(&self) -> bool {
        self.head.starts_with(npy::SIGNATURE)
    }
}

/// Waits for more bytes only while they could complete a signature, as a program that writes to a
/// pipe may be waiting for the codeword of its first message.
fn read_head(raw: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    let signatures = FOREIGN.map(|(signature, _)| signature);
    while (signatures.iter().chain([&npy::SIGNATURE]))
        .any(|signature| signature.len() > head.len() && signature.starts_with(&head))
    {
        let mut chunk = [0; HEAD_BYTES];
        match raw.read(&mut chunk) {
            Ok(0) => break,
            Ok(count) => head.extend(&chunk[..count]),
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
            Err(cause) => return Err(cause),
        }
    }
    Ok(head)
}

fn foreign_kind(head: &[u8]) -> Option<&'static str> {
    let archives =
        |part: &str| head.starts_with(ZIP) && String::from_utf8_lossy(head).contains(part);
    if archives(".npy") {
        return Some(
            "a NumPy .npz archive, which polargen cannot read; save one of its arrays, \
             with `np.save('a.npy', np.load(path)[name])`",
        );
    }
    if ["[Content_Types]", "_rels/", "docProps/", "xl/", "mimetype"]
        .into_iter()
        .any(archives)
    {
        return Some(SPREADSHEET);
    }
    let found = FOREIGN.iter().find(|(start, _)| head.starts_with(start));
    found.map(|&(_, kind)| kind)
}
