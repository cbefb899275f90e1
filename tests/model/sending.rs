//! The codeword order, puncturing and patterns in the model, the constructions and the error rate.

use polargen::CodewordOrder::{BitReversed, Natural};
use polargen::Construction::{Bhattacharyya, De, Ga, Nr5g, Pw};
use polargen::ber::Simulation;
use polargen::{Code, CodewordOrder, RateMatching};

fn punctured(e: usize, order: CodewordOrder) -> RateMatching {
    RateMatching::punctured(e).unwrap().order(order)
}

fn shortened(e: usize, order: CodewordOrder) -> RateMatching {
    RateMatching::shortened(e).unwrap().order(order)
}

#[test]
fn the_order_comes_first_then_the_length_and_then_the_pattern() {
    for (rate_matching, kept) in [
        (shortened(8, BitReversed), &[0, 4, 2, 6, 1, 5, 3, 7][..]),
        (shortened(5, Natural), &[0, 1, 2, 3, 4]),
        (shortened(5, BitReversed), &[0, 4, 2, 6, 1]),
        (punctured(5, Natural), &[3, 4, 5, 6, 7]),
        (punctured(5, BitReversed), &[6, 1, 5, 3, 7]),
    ] {
        let code = Code::construct_rate_matched(rate_matching, 3, Ga, 2.0).unwrap();
        assert_eq!(code.sent_indices(), kept);
        assert!(code.info_set().iter().all(|index| kept.contains(index)));

        let message = [true, false, true];
        let mother = Code::from_info_set(8, code.info_set())
            .unwrap()
            .encode(&message)
            .unwrap();
        let picked =
            |indices: &[usize]| Vec::from_iter(indices.iter().map(|&index| mother.x()[index]));
        assert_eq!(code.encode(&message).unwrap().x(), picked(kept));

        let code = code.with_pattern([4, 0, 0, 2]).unwrap();
        assert_eq!(code.codeword_bits(), 4);
        let frame = code.encode(&message).unwrap();
        assert_eq!(frame.x(), picked(&[kept[4], kept[0], kept[0], kept[2]]));
        assert!(mother.u().starts_with(frame.u()) && frame.u().len() >= 5);
    }
}

#[test]
fn the_codeword_order_alone_does_not_change_the_set() {
    for construction in [Ga, De, Bhattacharyya, Pw, Nr5g] {
        let reversed =
            Code::construct_rate_matched(punctured(128, BitReversed), 50, construction, 2.0);
        let natural = Code::construct(128, 50, construction, 2.0);
        assert_eq!(reversed.unwrap().info_set(), natural.unwrap().info_set());
    }
}

#[test]
fn the_bits_that_bit_reversal_shortening_drops_are_zeros() {
    let code = Code::construct_rate_matched(shortened(70, BitReversed), 40, Ga, 2.0).unwrap();
    let code = code.with_frozen_values(&[true; 30]).unwrap();
    let mother = Code::from_info_set(128, code.info_set()).unwrap();
    let mother = mother.with_frozen_values(code.frozen_values()).unwrap();
    let (frame, sent) = (mother.encode(&[true; 40]).unwrap(), code.sent_indices());
    let dropped = (0..128).filter(|index| !sent.contains(index));
    assert_eq!(
        Vec::from_iter(dropped.map(|index| frame.x()[index])),
        [false; 58]
    );
    assert_eq!(
        frame
            .u()
            .iter()
            .zip(0..)
            .filter(|&(&bit, index)| bit && !code.info_set().contains(&index))
            .count(),
        30
    );
}

#[test]
fn a_code_that_does_not_suit_its_rate_matching_or_its_pattern_is_refused() {
    let code = || Code::from_info_set(8, [2, 6]).unwrap();
    for (made, words) in [
        (
            code().rate_matched(punctured(5, Natural)),
            "index 2, but puncturing to 5 bits freezes every index below 3",
        ),
        (
            code().rate_matched(punctured(5, BitReversed)),
            "every index whose bit-reversed value is below 3",
        ),
        (
            code().rate_matched(punctured(9, Natural)),
            "mother length 16",
        ),
        (
            code()
                .with_frozen_values(&[false, false, true, false, false, false])
                .unwrap()
                .rate_matched(shortened(6, BitReversed)),
            "a 1 at index 3",
        ),
        (code().with_pattern([]), "empty"),
        (code().with_pattern([1, 8]), "position 8 is out of range"),
        (
            code().with_pattern(std::iter::repeat(0)),
            "more than 2097152 positions",
        ),
        (
            code().with_pattern([7]).unwrap().shortened(7),
            "position 7 is out of range",
        ),
    ] {
        let error = made.unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

/// The Bhattacharyya parameter of each bit of u, from that of each bit of x.
fn polarized(z: &[f64]) -> Vec<f64> {
    if z.len() == 1 {
        return z.to_vec();
    }
    let pairs = || z.iter().zip(&z[z.len() / 2..]);
    let worse = Vec::from_iter(pairs().map(|(one, other)| one + other - one * other));
    let better = Vec::from_iter(pairs().map(|(one, other)| one * other));
    [polarized(&worse), polarized(&better)].concat()
}

#[test]
fn bhattacharyya_designs_for_the_erased_bits() {
    for (e, k, snr) in [
        (33, 10, 0.0),
        (200, 100, 2.0),
        (700, 500, 3.0),
        (1023, 300, 1.0_f64),
    ] {
        for order in [Natural, BitReversed] {
            let code =
                Code::construct_rate_matched(punctured(e, order), k, Bhattacharyya, snr).unwrap();
            let mut z = vec![1.0; code.n()];
            for index in code.sent_indices() {
                z[index] = (-(k as f64) / e as f64 * 10_f64.powf(snr / 10.0)).exp();
            }
            let (z, mut best) = (polarized(&z), Vec::from_iter(0..code.n()));
            best.sort_by(|&i, &j| z[i].total_cmp(&z[j]).then(j.cmp(&i)));
            best.truncate(k);
            best.sort_unstable();
            assert_eq!(code.info_set(), best, "({e}, {k}) in {order} order");
        }
    }
}

#[test]
fn ga_and_de_agree_on_a_punctured_code_and_beat_a_set_that_ignores_the_erasures() {
    for order in [Natural, BitReversed] {
        let code = |construction| {
            Code::construct_rate_matched(punctured(150, order), 75, construction, 3.0).unwrap()
        };
        let [ga, de, pw] = [Ga, De, Pw].map(code);
        let differing = |other: &Code| {
            other
                .info_set()
                .iter()
                .filter(|index| !de.info_set().contains(index))
                .count()
        };
        assert!(
            differing(&ga) <= 1 && differing(&pw) > 3,
            "{order}: {} and {}",
            differing(&ga),
            differing(&pw)
        );
        let fer = |code: &Code| Simulation::default().run(code, 3.0).unwrap().fer_interval;
        assert!(
            fer(&ga)[1] < fer(&pw)[0] && fer(&de)[1] < fer(&pw)[0],
            "{order}"
        );
    }
}

#[test]
fn pw_only_skips_the_punctured_indices() {
    let code = Code::construct_rate_matched(punctured(40, Natural), 35, Pw, 0.0).unwrap();
    let best = |k| {
        Vec::from_iter(
            Code::construct(64, k, Pw, 0.0)
                .unwrap()
                .info_set()
                .into_iter()
                .filter(|&index| index >= 24),
        )
    };
    assert_eq!(
        Some(code.info_set()),
        (35..=64).map(best).find(|set| set.len() == 35)
    );
}

#[test]
fn every_punctured_code_can_be_constructed_at_any_design_snr() {
    for construction in [Ga, De, Bhattacharyya] {
        for snr in [-30.0, -8.0, 12.0, 40.0] {
            for (e, order) in [
                (3, Natural),
                (65, Natural),
                (65, BitReversed),
                (127, BitReversed),
            ] {
                let code =
                    Code::construct_rate_matched(punctured(e, order), e / 2, construction, snr)
                        .unwrap();
                // The last index is the most reliable one, whatever is erased.
                assert_eq!(
                    code.info_set().last(),
                    Some(&(code.n() - 1)),
                    "{construction} at {snr} dB"
                );
            }
        }
    }
}

/// A code of one message bit repeats that bit wherever it is not frozen. If every copy is used, and nothing else is, it
/// has the error rate of uncoded BPSK: Q(sqrt(2 Eb/N0)), which is 0.0125 at 4 dB.
#[test]
fn the_decoder_adds_repeated_bits_erases_punctured_ones_and_knows_shortened_ones() {
    let of_index = |index: usize, rate_matching| {
        Code::from_info_set(8, [index])
            .unwrap()
            .rate_matched(rate_matching)
            .unwrap()
    };
    let whole = || of_index(7, shortened(8, Natural));
    for code in [
        of_index(7, punctured(5, Natural)),
        of_index(7, punctured(5, BitReversed)),
        whole().with_pattern([2]).unwrap(),
        whole()
            .with_pattern([5, 5, 5, 1, 0, 5, 7, 7, 7, 7, 2, 3])
            .unwrap(),
        // u_6 reaches x_0, x_4, x_2 and x_6, which are the first four positions.
        of_index(6, shortened(5, BitReversed))
            .with_pattern([0, 1, 2, 3, 3])
            .unwrap(),
    ] {
        for list in [1, 2] {
            let rates = Simulation::default()
                .list(list)
                .errors(4000)
                .run(&code, 4.0)
                .unwrap();
            assert!(
                (rates.ber / 1.250e-2 - 1.0).abs() < 0.05,
                "{rates:?} for {code:?}"
            );
        }
    }
    // With K = E these are uncoded bits, but only for a decoder that knows the shortened ones.
    let uncoded = Code::construct_rate_matched(shortened(9, BitReversed), 9, Ga, 2.0).unwrap();
    let rates = Simulation::default()
        .errors(4000)
        .run(&uncoded, 4.0)
        .unwrap();
    assert!((rates.ber / 1.250e-2 - 1.0).abs() < 0.05, "{rates:?}");
}

/// The second code sends the same bits, but its decoder takes the missing ones as erased.
#[test]
fn a_shortened_code_decodes_only_because_its_dropped_bits_are_known() {
    let code = Code::construct_rate_matched(shortened(72, BitReversed), 48, Ga, 4.0).unwrap();
    let erased = Code::from_info_set(128, code.info_set()).unwrap();
    let erased = erased.with_pattern(code.sent_indices()).unwrap();
    let fer = |code: &Code| {
        Simulation::default()
            .frames(2000)
            .run(code, 5.0)
            .unwrap()
            .fer
    };
    assert!(
        fer(&code) < 0.02 && fer(&erased) > 0.5,
        "{} and {}",
        fer(&code),
        fer(&erased)
    );
}
