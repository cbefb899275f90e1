//! Checks both algorithms against the definition of the code and against equation (3).

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::bits::pack;

type Algorithm = fn(&[bool], &[bool], bool) -> (Encoded, Work);
const ALGORITHMS: [Algorithm; 2] = [serial, two_bit];

type Matrix = Vec<Vec<bool>>;

/// G = F^⊗n, by Kronecker products.
fn generator(n: usize) -> Matrix {
    let mut g = vec![vec![true]];
    while g.len() < n {
        let upper = g.iter().map(|row| [row.clone(), vec![false; row.len()]]);
        let lower = g.iter().map(|row| [row.clone(), row.clone()]);
        g = upper.chain(lower).map(|halves| halves.concat()).collect();
    }
    g
}

fn add(left: &[bool], right: &[bool]) -> Vec<bool> {
    left.iter().zip(right).map(|(a, b)| a ^ b).collect()
}

fn times(vector: &[bool], matrix: &Matrix, columns: usize) -> Vec<bool> {
    let rows = matrix.iter().zip(vector).filter(|&(_, &bit)| bit);
    rows.fold(vec![false; columns], |sum, (row, _)| add(&sum, row))
}

/// Gauss-Jordan elimination over GF(2).
fn inverse(matrix: &Matrix) -> Matrix {
    let size = matrix.len();
    let mut rows = matrix.clone();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..size).map(|j| i == j));
    }
    for column in 0..size {
        let pivot = (column..size).find(|&row| rows[row][column]).unwrap();
        rows.swap(column, pivot);
        for row in 0..size {
            if row != column && rows[row][column] {
                rows[row] = add(&rows[row], &rows[column]);
            }
        }
    }
    rows.iter().map(|row| row[size..].to_vec()).collect()
}

/// The entries in the information set, or those outside it.
fn part<T: Clone>(entries: &[T], mask: &[bool], is_info: bool) -> Vec<T> {
    let chosen = entries.iter().zip(mask).filter(|&(_, &bit)| bit == is_info);
    chosen.map(|(entry, _)| entry.clone()).collect()
}

/// x_Ac = (x_A + u_Ac·G_AcA)·G_AA⁻¹·G_AAc + u_Ac·G_AcAc.
fn equation_3(mask: &[bool], known: &[bool]) -> Vec<bool> {
    let g = generator(mask.len());
    let block = |rows, columns| -> Matrix {
        let rows = part(&g, mask, rows);
        rows.iter().map(|row| part(row, mask, columns)).collect()
    };
    let (x_a, u_c) = (part(known, mask, true), part(known, mask, false));
    let (k, frozen) = (x_a.len(), u_c.len());
    let sum = add(&x_a, &times(&u_c, &block(false, true), k));
    let u_a = times(&sum, &inverse(&block(true, true)), k);
    add(
        &times(&u_a, &block(true, false), frozen),
        &times(&u_c, &block(false, false), frozen),
    )
}

/// Exactly one frame satisfies x = u·G and keeps the known bits, so this check is complete.
fn assert_solves(frame: &Encoded, g: &Matrix, mask: &[bool], known: &[bool], systematic: bool) {
    assert_eq!(frame.x, times(&frame.u, g, g.len()), "{mask:?} {known:?}");
    for (i, &bit) in known.iter().enumerate() {
        let side = if systematic && mask[i] {
            &frame.x
        } else {
            &frame.u
        };
        assert_eq!(side[i], bit, "row {i} of {mask:?} {known:?}");
    }
}

#[test]
fn every_mask_and_input_up_to_length_8_meets_the_definition() {
    for n in [2, 4, 8] {
        let g = generator(n);
        let vectors = || (0..1 << n).map(|word| (0..n).map(|i| word >> i & 1 == 1).collect());
        let vectors: Matrix = vectors().collect();
        for (mask, known) in vectors
            .iter()
            .flat_map(|a| vectors.iter().map(move |b| (a, b)))
        {
            for algorithm in ALGORITHMS {
                for systematic in [true, false] {
                    let frame = algorithm(mask, known, systematic).0;
                    assert_solves(&frame, &g, mask, known, systematic);
                }
            }
        }
    }
}

#[test]
fn a_frame_of_one_bit_passes_unchanged() {
    for (is_info, bit) in [(false, false), (false, true), (true, false), (true, true)] {
        let frame = solve(&[is_info], &[bit], true);
        assert_eq!((frame.x(), frame.u()), (&[bit][..], &[bit][..]));
    }
}

/// A mask of any density, and known bits, of one length from 2 to 2^`max_log`.
fn frames(max_log: u32) -> impl Strategy<Value = (Vec<bool>, Vec<bool>)> {
    (1..=max_log, 0.0..=1.0).prop_flat_map(|(log, rate)| {
        let bits = |ones| prop::collection::vec(prop::bool::weighted(ones), 1 << log);
        (bits(rate), bits(0.5))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn long_frames_meet_the_definition((mask, known) in frames(11), systematic: bool) {
        let g = generator(mask.len());
        for algorithm in ALGORITHMS {
            assert_solves(&algorithm(&mask, &known, systematic).0, &g, &mask, &known, systematic);
        }
    }

    #[test]
    fn parity_bits_equal_equation_3((mask, known) in frames(8)) {
        let expected = equation_3(&mask, &known);
        for algorithm in ALGORITHMS {
            prop_assert_eq!(&part(algorithm(&mask, &known, true).0.x(), &mask, false), &expected);
        }
    }

    #[test]
    fn the_sliced_encoder_equals_the_papers_algorithm(
        (mut mask, frozen) in frames(10), systematic: bool, degree in 0..=32_usize, count in 1..=64_usize, seed: u64,
    ) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (n, e) = (mask.len(), rng.usize(mask.len() / 2 + 1..=mask.len()));
        mask[rng.usize(..e)] = true;
        let mut code = Code::from_info_set(n, (0..e).filter(|&i| mask[i]))?.shortened(e)?;
        code = code.with_frozen_values(&part(&frozen[..e], &mask, false))?;
        if (3..code.k()).contains(&degree) {
            let [low, init, xor] = [(); 3].map(|()| rng.u64(..1 << degree));
            code = code.with_crc(crate::Crc::new(1 << degree | low)?.init(init)?.xor(xor)?)?;
        }
        let code = if systematic { code } else { code.non_systematic() };

        let messages: Matrix = (0..count).map(|_| (0..code.message_bits()).map(|_| rng.bool()).collect()).collect();
        let words = sliced::slice(&Vec::from_iter(messages.iter().flat_map(|message| pack(message))), code.message_bits());
        let mut encoder = sliced::SlicedEncoder::new(&code);
        let (x, u) = encoder.encode(&words);
        let golden: Vec<_> = messages.iter().map(|message| code.encode(message).unwrap()).collect();
        prop_assert_eq!(sliced::unslice(x, count), Vec::from_iter(golden.iter().flat_map(|frame| pack(frame.x()))));
        prop_assert_eq!(sliced::unslice(u, count), Vec::from_iter(golden.iter().flat_map(|frame| pack(frame.u()))));
    }

    #[test]
    fn the_counted_work_is_what_the_paper_claims((mask, known) in frames(11), systematic: bool) {
        let n = mask.len();
        let work = |propagations| Work {
            memory_bits: n,
            xors: n / 2 * n.ilog2() as usize,
            propagations,
        };
        let mixed = mask.chunks(2).filter(|pair| systematic && pair[0] != pair[1]).count();
        prop_assert_eq!(serial(&mask, &known, systematic).1, work(n));
        prop_assert_eq!(two_bit(&mask, &known, systematic).1, work(n / 2 + mixed));
    }
}
