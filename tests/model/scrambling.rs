//! The model of scrambling, the MIB and the sidelink, against facts that are known of the standard.

use polargen::nr::Channel::{Dci, Mib, Pbch, Psbch, Sci1, Sci2};
use polargen::nr::{Channels, Code, Frame};

use crate::common::frame_with;

/// The Gold sequence, straight from its two recursions (TS 38.211, 5.2.1).
fn gold(c_init: u32, length: usize) -> Vec<bool> {
    let [mut x1, mut x2] =
        [1, c_init].map(|start| Vec::from_iter((0..31).map(|bit| start >> bit & 1 == 1)));
    for n in 0..1600 + length {
        x1.push(x1[n + 3] ^ x1[n]);
        x2.push(x2[n + 3] ^ x2[n + 2] ^ x2[n + 1] ^ x2[n]);
    }
    (1600..1600 + length).map(|n| x1[n] ^ x2[n]).collect()
}

/// What scrambling adds to a frame of this code.
fn added(code: &Code, frame: Frame) -> Vec<bool> {
    let payload = vec![true; code.a()];
    let scrambled = code.encode_frame(&payload, &frame).unwrap().into_iter();
    scrambled
        .zip(code.encode(&payload, 0).unwrap())
        .map(|(one, other)| one ^ other)
        .collect()
}

#[test]
fn the_sequence_of_an_sci1_starts_with_its_known_word() {
    let frame = frame_with(|frame| {
        (frame.is_scrambled, frame.c_init) = (true, Sci1.usual_c_init(7).unwrap())
    });
    let bits = added(&Code::new(Sci1, 20, 360).unwrap(), frame);
    assert_eq!(
        bits[..32]
            .iter()
            .fold(0_u32, |word, &bit| word << 1 | u32::from(bit)),
        0x1C11_5FFF
    );
    assert_eq!(bits, gold(1010, 360));
}

#[test]
fn each_ssb_has_its_own_part_of_the_sequence() {
    for (l_max, ssb_index, v) in [(4, 3, 3), (8, 7, 7), (10, 9, 1), (20, 12, 4), (64, 61, 5)] {
        let frame = frame_with(|frame| {
            (frame.is_scrambled, frame.c_init) = (true, 77);
            (frame.l_max, frame.ssb_index) = (l_max, ssb_index);
        });
        assert_eq!(
            added(&Code::new(Pbch, 32, 864).unwrap(), frame),
            gold(77, 8 * 864)[864 * v..][..864]
        );
    }
}

/// No other program has L = 10, L = 20 or the flag for PDCCH repetition, so this follows TS 38.212, 7.1.1 and 7.1.2.
#[test]
fn a_mib_is_the_pbch_of_its_interleaved_and_scrambled_bits_for_every_l() {
    const G: [usize; 32] = [
        16, 23, 18, 17, 8, 30, 10, 6, 24, 7, 0, 5, 3, 2, 1, 4, 9, 11, 12, 13, 14, 15, 19, 20, 21,
        22, 25, 26, 27, 28, 29, 31,
    ];
    let rng = &mut fastrand::Rng::with_seed(1);
    for (l_max, ssb_bits) in [(4, 0), (8, 0), (10, 1), (20, 2), (64, 3)].repeat(40) {
        let frame = frame_with(|frame| {
            (frame.c_init, frame.sfn) = (rng.u32(..1008), rng.u16(..1024));
            (frame.l_max, frame.ssb_index) = (l_max, rng.u8(..l_max));
            (frame.half_frame, frame.k_ssb_msb, frame.pdcch_repetition) =
                (rng.bool(), rng.bool(), rng.bool());
        });
        let message = Vec::from_iter((0..24).map(|_| rng.bool()));
        let mut extra = [frame.k_ssb_msb, false, frame.pdcch_repetition];
        (0..ssb_bits).for_each(|bit| extra[2 - bit] = frame.ssb_index >> (3 + bit) & 1 == 1);
        let sfn = [3, 2, 1, 0].map(|bit| frame.sfn >> bit & 1 == 1);
        let listed = [
            &message[1..7],
            &sfn,
            &[frame.half_frame],
            &extra,
            &message[..1],
            &message[7..],
        ]
        .concat();
        let mut payload = [false; 32];
        G.into_iter()
            .zip(listed)
            .for_each(|(place, bit)| payload[place] = bit);

        let (clear, m) = (&[6, 24, 0, 2, 3, 5][..3 + ssb_bits], 29 - ssb_bits);
        let c = gold(frame.c_init, 4 * m)
            .into_iter()
            .skip(usize::from(frame.sfn / 2 % 4) * m);
        (0..32)
            .filter(|place| !clear.contains(place))
            .zip(c)
            .for_each(|(place, bit)| payload[place] ^= bit);
        let sent = Code::new(Mib, 24, 864)
            .unwrap()
            .encode_frame(&message, &frame)
            .unwrap();
        assert_eq!(
            sent,
            Code::new(Pbch, 32, 864)
                .unwrap()
                .encode(&payload, 0)
                .unwrap(),
            "{frame:?}"
        );
    }
}

#[test]
fn the_sidelink_is_coded_as_the_downlink_is() {
    let payload = Vec::from_iter((0..32).map(|bit| bit % 3 == 0));
    let sent = |channel, e| {
        Code::new(channel, 32, e)
            .unwrap()
            .encode(&payload, 0)
            .unwrap()
    };
    assert_eq!(sent(Sci1, 210), sent(Dci, 210));
    assert_eq!(sent(Psbch, 1386)[..864], sent(Pbch, 864));
    // E = 210 fills a triangle of side 20, whose first column is sent first.
    let column =
        (0..20_usize).map(|row| sent(Dci, 210)[20 * row - row * row.saturating_sub(1) / 2]);
    assert_eq!(sent(Sci2, 210)[..20], Vec::from_iter(column));
}

#[test]
fn the_library_refuses_a_frame_that_is_out_of_range_or_that_the_encoder_cannot_send() {
    let (code, channels) = (
        Code::new(Mib, 24, 864).unwrap(),
        Channels::new(&[Mib]).unwrap(),
    );
    for (frame, part) in [
        (frame_with(|frame| frame.c_init = 1008), "c_init 1008"),
        (frame_with(|frame| frame.l_max = 0), "l_max 0"),
        (frame_with(|frame| frame.ssb_index = 4), "ssb_index 4"),
        (frame_with(|frame| frame.sfn = 1024), "sfn 1024"),
    ] {
        assert!(
            code.encode_frame(&[false; 24], &frame)
                .unwrap_err()
                .to_string()
                .contains(part)
        );
        assert!(
            code.full_control_word(&frame, &channels)
                .unwrap_err()
                .to_string()
                .contains(part)
        );
    }
    let scrambled = frame_with(|frame| frame.is_scrambled = true);
    assert!(
        code.full_control_word(&scrambled, &channels)
            .unwrap_err()
            .to_string()
            .contains("without scrambling")
    );
    let others = Channels::new(&[Dci]).unwrap();
    assert!(
        code.full_control_word(&Frame::default(), &others)
            .unwrap_err()
            .to_string()
            .contains("not among")
    );
}
