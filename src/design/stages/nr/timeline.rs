//! The cycles of the datasheet's worked frame, which its diagrams show.
//!
//! That frame is the first after a reset, and has one code block and no parity-check bits.

use polargen_codes::nr::Code;
use polargen_codes::nr::interleavers::triangle;

/// The cycles of the worked frame, counted from its control word.
pub(super) struct FrameTimeline {
    /// Those in which the beats of the payload are taken.
    pub(super) payload: Vec<usize>,
    /// Those in which the code block starts to leave `crc`, and in which the first word of u leaves `place`.
    pub(super) block: usize,
    pub(super) u: usize,
    /// Those of the words that leave `match`.
    pub(super) output: Vec<usize>,
}

/// The number of transmitted bits that rate matching reads in each cycle. A read does not cross from one column of the
/// channel interleaver's triangle to the next.
pub(super) fn bits_per_read(code: &Code, p: usize) -> Vec<usize> {
    let lines = match code.channel().has_triangle() {
        true => Vec::from_iter(triangle(code.e())),
        false => vec![Vec::from_iter(0..code.e())],
    };
    let sent = |cells: &[usize]| cells.iter().filter(|&&cell| cell < code.e()).count();
    lines
        .iter()
        .flat_map(|line| line.chunks(p).map(sent))
        .collect()
}

/// The cycles of the output words. Each leaves with the read that overflows it, where the first read counts as cycle
/// `first`. The last word leaves `flush` cycles after all reads.
pub(super) fn packed(reads: &[usize], p: usize, first: usize, flush: usize) -> Vec<usize> {
    let (mut words, mut bits) = (Vec::new(), 0);
    for (cycle, count) in (first..).zip(reads) {
        bits += count;
        words.extend((bits > (words.len() + 1) * p).then_some(cycle));
    }
    words.push(first + reads.len() + flush);
    words
}
