use fastrand::Rng;

use super::plain::PlainDecoder;
use super::*;
use crate::{Construction, Crc};

/// A list that never drops a path finds the codeword that is nearest to what was received.
#[test]
fn a_list_of_every_path_is_maximum_likelihood() {
    let mut rng = Rng::with_seed(1);
    for trial in 0..400 {
        let (e, k) = (rng.usize(9..=16), rng.usize(4..=5));
        let frozen: Vec<bool> = (k..e).map(|_| rng.bool()).collect();
        let mut code = Code::from_info_set(16, rng.choose_multiple(0..e, k)).unwrap();
        code = code
            .shortened(e)
            .unwrap()
            .with_frozen_values(&frozen)
            .unwrap();
        if trial % 2 == 0 {
            code = code.non_systematic();
        }
        if trial % 3 == 0 {
            code = code
                .with_crc(Crc::new(0xB).unwrap().init(5).unwrap())
                .unwrap();
        }
        let received: Vec<f32> = (0..e).map(|_| 4.0 * rng.f32() - 2.0).collect();
        let distance = |message: &Vec<bool>| -> f32 {
            let x = code.encode(message).unwrap().x().to_vec();
            x.iter()
                .zip(&received)
                .map(|(&bit, y)| if bit { *y } else { -y })
                .sum()
        };
        let all = (0..1 << code.message_bits()).map(|value| {
            (0..code.message_bits())
                .map(|bit| value >> bit & 1 == 1)
                .collect()
        });
        let nearest = all.min_by(|one, other| distance(one).total_cmp(&distance(other)));
        for order in [DecodingOrder::Natural, DecodingOrder::BitReversed] {
            let decoded = PlainDecoder::new(&code, MAX_LIST_SIZE, order).decode(&received);
            assert_eq!(Some(decoded), nearest, "{order} order, {code:?}");
        }
    }
}

/// A code with any set or a constructed one, which may be shortened, be non-systematic, and have a CRC.
fn random_code(n: usize, rng: &mut Rng) -> Code {
    let e = if rng.bool() {
        n
    } else {
        rng.usize(n / 2 + 1..=n)
    };
    let k = rng.usize(1..=e);
    let mut code = match rng.bool() {
        true => Code::construct_shortened(e, k, Construction::Pw, 0.0),
        false => Code::from_info_set(n, rng.choose_multiple(0..e, k))
            .unwrap()
            .shortened(e),
    }
    .unwrap();
    if rng.bool() {
        let frozen: Vec<bool> = (k..e).map(|_| rng.bool()).collect();
        code = code.with_frozen_values(&frozen).unwrap();
    }
    if rng.bool() {
        code = code.non_systematic();
    }
    if k > 3 && rng.bool() {
        code = code
            .with_crc(Crc::new(0xB).unwrap().init(5).unwrap())
            .unwrap();
    }
    code
}

/// A codeword as BPSK, with bell-shaped noise that ranges from negligible to hopeless.
fn random_frame(code: &Code, rng: &mut Rng) -> Vec<f32> {
    let message: Vec<bool> = (0..code.message_bits()).map(|_| rng.bool()).collect();
    let (sent, scale) = (code.encode(&message).unwrap(), 3.0 * rng.f32() + 0.2);
    let receive = |&bit: &bool| {
        let noise = rng.f32() + rng.f32() - rng.f32() - rng.f32();
        1.0 - 2.0 * f32::from(bit) + scale * noise
    };
    sent.x().iter().map(receive).collect()
}

/// Rounding now and then gives two paths exactly the same metric. The two decoders may then keep different paths, and
/// both are right, so such a frame says nothing. The test checks that those frames are rare.
#[test]
fn the_fast_decoder_gives_the_messages_of_the_plain_one() {
    let (rng, mut compared, mut tied) = (&mut Rng::with_seed(1), 0, 0);
    for _ in 0..256 {
        let list = [1, 8, rng.usize(1..=MAX_LIST_SIZE)][rng.usize(..3)];
        let order = [DecodingOrder::Natural, DecodingOrder::BitReversed][rng.usize(..2)];
        let (count, code) = (rng.usize(1..=FRAMES), random_code(1 << rng.u32(1..=9), rng));
        let mut fast = Decoder::new(&code, list, order);
        let mut plain = PlainDecoder::new(&code, list, order);
        // The second batch shows that nothing is left over from the first.
        for _ in 0..2 {
            let frames: Vec<_> = (0..count).map(|_| random_frame(&code, rng)).collect();
            let row = |index| {
                std::array::from_fn(|lane| {
                    frames
                        .get(lane)
                        .map_or(0.0, |frame: &Vec<f32>| frame[index])
                })
            };
            let received: Vec<_> = (0..code.codeword_bits()).map(row).collect();
            let words = fast.decode(&received, count, &|| false).unwrap();
            for (lane, frame) in frames.iter().enumerate() {
                let message: Vec<bool> = words.iter().map(|word| word >> lane & 1 == 1).collect();
                let right = plain.decode(frame);
                if plain.had_tie {
                    tied += 1;
                    continue;
                }
                assert_eq!(
                    message, right,
                    "frame {lane}, list {list}, {order}, {code:?}"
                );
                compared += 1;
            }
        }
    }
    assert!(
        200 * tied < compared,
        "{tied} frames were tied, and {compared} were not"
    );
}
