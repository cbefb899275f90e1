//! The three interleavers of 3GPP TS 38.212. Each maps a position in its output to a position in its input.

/// The pattern of the input interleaver, from table 5.3.1.1-1.
pub const INPUT: [u8; 164] = [
    0, 2, 4, 7, 9, 14, 19, 20, 24, 25, 26, 28, 31, 34, 42, 45, 49, 50, 51, 53, 54, 56, 58, 59, 61,
    62, 65, 66, 67, 69, 70, 71, 72, 76, 77, 81, 82, 83, 87, 88, 89, 91, 93, 95, 98, 101, 104, 106,
    108, 110, 111, 113, 115, 118, 119, 120, 122, 123, 126, 127, 129, 132, 134, 138, 139, 140, 1, 3,
    5, 8, 10, 15, 21, 27, 29, 32, 35, 43, 46, 52, 55, 57, 60, 63, 68, 73, 78, 84, 90, 92, 94, 96,
    99, 102, 105, 107, 109, 112, 114, 116, 121, 124, 128, 130, 133, 135, 141, 6, 11, 16, 22, 30,
    33, 36, 44, 47, 64, 74, 79, 85, 97, 100, 103, 117, 125, 131, 136, 142, 12, 17, 23, 37, 48, 75,
    80, 86, 137, 143, 13, 18, 38, 144, 39, 145, 40, 146, 41, 147, 148, 149, 150, 151, 152, 153,
    154, 155, 156, 157, 158, 159, 160, 161, 162, 163,
];

/// The pattern of the sub-block interleaver, from table 5.4.1.1-1.
pub const SUBBLOCKS: [u8; 32] = [
    0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25,
    26, 28, 27, 29, 30, 31,
];

/// The input interleaver of the downlink, for a code block of `k` bits (5.3.1.1).
pub(super) fn input(k: usize) -> impl Iterator<Item = usize> {
    let entries = INPUT.into_iter().map(usize::from);
    entries.filter_map(move |entry| entry.checked_sub(INPUT.len() - k))
}

/// The sub-block interleaver J, for a code of length `n` (5.4.1.1).
pub fn subblock(n: usize, position: usize) -> usize {
    let size = n / SUBBLOCKS.len();
    usize::from(SUBBLOCKS[position / size]) * size + position % size
}

/// T, the side of the smallest triangle that has at least `e` cells (5.4.1.3).
pub fn triangle_side(e: usize) -> usize {
    let side = (2 * e).isqrt();
    side + usize::from(side * (side + 1) / 2 < e)
}

/// The columns of the uplink's triangular channel interleaver, each read from the top (5.4.1.3). A cell whose number is
/// `e` or more is empty.
pub fn triangle(e: usize) -> impl Iterator<Item = Vec<usize>> {
    let side = triangle_side(e);
    let row_start = move |row: usize| row * (2 * side + 1 - row) / 2;
    (0..side).map(move |column| {
        (0..side - column)
            .map(|row| row_start(row) + column)
            .collect()
    })
}
