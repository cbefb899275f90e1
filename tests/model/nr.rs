//! The model of the 5G NR chain, against facts that are known of the standard.

use polargen::Construction;
use polargen::nr::Channel::{Dci, Pbch, Uci};
use polargen::nr::{Code, Mode};

#[test]
fn n_and_the_mode_change_exactly_at_their_boundaries() {
    for (channel, a, e, n, mode) in [
        // 16K < 9E: K = 323 and 324 at E = 576, and K = 80 and 81 at E = 144.
        (Uci, 312, 576, 512, Mode::Repetition),
        (Uci, 313, 576, 1024, Mode::Shortening),
        (Dci, 56, 144, 128, Mode::Repetition),
        (Dci, 57, 144, 256, Mode::Shortening),
        // E up to 9/8 of a power of two.
        (Dci, 30, 144, 128, Mode::Repetition),
        (Dci, 30, 145, 256, Mode::Puncturing),
        // 16K <= 7E: K = 350 and 351 at E = 800.
        (Uci, 339, 800, 1024, Mode::Puncturing),
        (Uci, 340, 800, 1024, Mode::Shortening),
        // Neither test counts the parity-check bits: K = 21 at E = 48, and K = 20 at E = 36.
        (Uci, 15, 48, 64, Mode::Puncturing),
        (Uci, 14, 36, 32, Mode::Repetition),
        // A rate of 1/8, at K = 32 and 33; the longest codes; and the shortest.
        (Uci, 21, 600, 256, Mode::Repetition),
        (Uci, 22, 600, 512, Mode::Repetition),
        (Dci, 140, 1728, 512, Mode::Repetition),
        (Uci, 140, 1728, 1024, Mode::Repetition),
        (Pbch, 32, 864, 512, Mode::Repetition),
        (Uci, 12, 21, 32, Mode::Shortening),
    ] {
        let code = Code::new(channel, a, e).unwrap();
        assert_eq!((code.n(), code.mode()), (n, mode), "{code}");
    }
}

#[test]
fn a_uci_is_segmented_exactly_at_its_boundaries() {
    for (a, e, blocks, k) in [
        (359, 1088, 1, 370),
        (360, 1087, 1, 371),
        (360, 1088, 2, 191),
        (361, 1089, 2, 192),
        (1012, 1087, 1, 1023),
        (1013, 1087, 2, 518),
    ] {
        let code = Code::new(Uci, a, e).unwrap();
        assert_eq!((code.blocks(), code.k()), (blocks, k), "{code}");
    }
}

#[test]
fn two_code_blocks_are_encoded_separately_with_a_filler_bit_in_front_and_a_zero_at_the_end() {
    let payload: Vec<bool> = (0..361).map(|bit| bit % 3 != 1 || bit % 7 == 0).collect();
    let padded = [&[false], &payload[..]].concat();
    let half = Code::new(Uci, 181, 544).unwrap();
    let [first, second] =
        [&padded[..181], &padded[181..]].map(|bits| half.encode(bits, 0).unwrap());
    let whole = Code::new(Uci, 361, 1089)
        .unwrap()
        .encode(&payload, 0)
        .unwrap();
    assert_eq!(whole, [first, second, vec![false]].concat());
}

#[test]
fn only_a_dci_has_leading_ones_and_an_rnti() {
    let sent = |channel, rnti| {
        Code::new(channel, 32, 864)
            .unwrap()
            .encode(&[false; 32], rnti)
            .unwrap()
    };
    assert!(sent(Dci, 0).contains(&true));
    assert_ne!(sent(Dci, 0), sent(Dci, 1));
    assert!(!sent(Pbch, 0xFFFF).contains(&true) && !sent(Uci, 0xFFFF).contains(&true));
}

#[test]
fn a_short_dci_is_padded_at_the_end() {
    let [short, long] = [3, 12].map(|a| Code::new(Dci, a, 108).unwrap());
    let padded = [vec![true, false, true], vec![false; 9]].concat();
    assert_eq!(
        short.encode(&padded[..3], 7).unwrap(),
        long.encode(&padded, 7).unwrap()
    );
}

#[test]
fn one_parity_bit_is_placed_by_weight_once_e_has_190_bits_to_spare() {
    for a in 12..=19 {
        let (k, lightest) = (a + 6, if a + 6 <= 21 { 252 } else { 248 });
        for (e, has_it) in [(k + 189, false), (k + 190, true), (8192, true)] {
            let code = Code::new(Uci, a, e).unwrap();
            assert_eq!((code.n(), code.parity_set().len()), (256, 3), "{code}");
            assert_eq!(code.parity_set().contains(&lightest), has_it, "{code}");
        }
    }
    assert!(Code::new(Uci, 20, 300).unwrap().parity_set().is_empty());
}

/// The reliability sequence, most reliable first, recovered from the nested sets of the construction.
fn sequence() -> Vec<usize> {
    let mut sequence: Vec<usize> = Vec::new();
    for k in 1..=1024 {
        let set = polargen::Code::construct(1024, k, Construction::Nr5g, 0.0)
            .unwrap()
            .info_set();
        sequence.push(
            set.into_iter()
                .find(|index| !sequence.contains(index))
                .unwrap(),
        );
    }
    sequence
}

/// The set that a punctured code would have if only the indices below T + `offset` were pre-frozen.
fn pre_frozen_below_t(sequence: &[usize], code: &Code, offset: f64) -> Vec<usize> {
    let (n, e) = (code.n() as f64, code.e() as f64);
    let t = if e >= 0.75 * n {
        0.75 * n - e / 2.0
    } else {
        9.0 * n / 16.0 - e / 4.0
    };
    let free = sequence
        .iter()
        .filter(|&&index| index < code.n() && index as f64 >= t.ceil() + offset);
    let mut set: Vec<usize> = free
        .copied()
        .take(code.k() + code.parity_set().len())
        .collect();
    set.sort_unstable();
    set
}

#[test]
fn t_is_rounded_up_and_every_index_below_it_is_pre_frozen() {
    // T is 96 - 48.5 here, and index 47 is good enough for the set.
    let (sequence, code) = (sequence(), Code::new(Uci, 23, 97).unwrap());
    assert_eq!(code.info_set(), pre_frozen_below_t(&sequence, &code, 0.0));
    assert!(
        pre_frozen_below_t(&sequence, &code, -1.0).contains(&47) && !code.info_set().contains(&47)
    );
}

#[test]
fn every_a_and_e_has_a_full_set_and_the_unselected_indices_change_just_52_sets() {
    let (sequence, mut decided) = (sequence(), Vec::new());
    for channel in [Dci, Uci] {
        for code in
            (1..=1012).flat_map(|a| (a..=1087).filter_map(move |e| Code::new(channel, a, e).ok()))
        {
            assert_eq!(
                code.info_set().len(),
                code.k() + code.parity_set().len(),
                "{code}"
            );
            if code.mode() == Mode::Puncturing
                && code.info_set() != pre_frozen_below_t(&sequence, &code, 0.0)
            {
                decided.push((code.n(), code.k(), code.e()));
            }
        }
    }
    assert_eq!(decided.len(), 52);
    assert!(
        decided
            .iter()
            .all(|&(n, k, e)| n == 1024 && (274..=280).contains(&k) && (627..=640).contains(&e))
    );
}

#[test]
fn a_pair_one_step_past_a_limit_is_refused_with_the_rule() {
    for (channel, legal, illegal, rule) in [
        (Dci, (1, 36), (0, 36), "A from 1 to 140"),
        (Dci, (1, 36), (1, 35), "at least 36"),
        (Dci, (140, 164), (141, 200), "A from 1 to 140"),
        (Dci, (140, 164), (140, 163), "K = 164"),
        (Dci, (40, 8192), (40, 8193), "at most 8192"),
        (Pbch, (32, 864), (33, 864), "always has A = 32"),
        (Pbch, (32, 864), (32, 863), "always has E = 864"),
        (Uci, (12, 21), (11, 21), "only from A = 12"),
        (
            Uci,
            (19, 28),
            (19, 27),
            "3 parity-check bits, so E must be at least 28",
        ),
        (Uci, (20, 31), (20, 30), "at least 31"),
        (Uci, (359, 8192), (359, 8193), "at most 8192"),
        (Uci, (360, 16385), (360, 16386), "at most 16385"),
        (
            Uci,
            (1013, 1036),
            (1013, 1035),
            "two code blocks has K = 518",
        ),
        (Uci, (1706, 1728), (1707, 2000), "A from 12 to 1706"),
        (
            Uci,
            (1706, 1728),
            (usize::MAX, usize::MAX),
            "A from 12 to 1706",
        ),
        (Uci, (1706, 1728), (1706, usize::MAX), "at most 16385"),
    ] {
        Code::new(channel, legal.0, legal.1).unwrap();
        let error = Code::new(channel, illegal.0, illegal.1)
            .unwrap_err()
            .to_string();
        assert!(error.contains(rule), "{error}");
    }
    let error = Code::new(Dci, 12, 108)
        .unwrap()
        .encode(&[true], 0)
        .unwrap_err();
    assert!(error.to_string().contains("A = 12"), "{error}");
}

#[test]
fn the_control_word_has_its_fields_where_the_interface_says() {
    assert_eq!(
        Code::new(Uci, 0x123, 0x456).unwrap().control_word(0xABCD),
        0x0002_ABCD_0456_0123
    );
    assert_eq!(
        Code::new(Pbch, 32, 864).unwrap().control_word(0),
        0x0001_0000_0360_0020
    );
}

mod reference {
    use crate::common::nr_cases;

    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn the_model_gives_every_known_answer() {
        for case in nr_cases() {
            for (payload, rnti, sent) in &case.frames {
                assert!(
                    case.code.encode(payload, *rnti).unwrap() == *sent,
                    "{}",
                    case.code
                );
            }
        }
    }
}
