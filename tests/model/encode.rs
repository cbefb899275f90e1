//! The model against known answers.

use polargen::Code;

use crate::{read, read_indices, reference};

fn parse_bits(text: &str) -> Vec<bool> {
    text.trim().chars().map(|digit| digit == '1').collect()
}

#[test]
fn the_code_of_figure_1_gives_its_known_codewords() {
    let code = Code::from_info_set(8, [1, 3, 5, 6, 7]).unwrap();
    for (message, codeword) in [
        ("10000", "11000000"),
        ("00001", "10101001"),
        ("10110", "01100110"),
    ] {
        assert_eq!(
            code.encode(&parse_bits(message)).unwrap().x(),
            parse_bits(codeword)
        );
    }
}

#[test]
fn a_message_of_the_wrong_length_is_refused() {
    let code = Code::from_info_set(4, [2, 3]).unwrap();
    let error = code.encode(&[true]).unwrap_err().to_string();
    assert!(error.contains("K = 2"), "{error}");
}

#[test]
fn codewords_equal_those_of_other_encoders() {
    let Some(vectors) = reference("vectors") else {
        return;
    };
    let mut frames = 0;
    for case in std::fs::read_dir(vectors).unwrap() {
        let case = case.unwrap().path();
        let (messages, codewords) = (
            read(&case.join("messages.txt")),
            read(&case.join("codewords.txt")),
        );
        let n = codewords.lines().next().unwrap().len();
        let mut code = Code::from_info_set(n, read_indices(&case.join("info.txt"))).unwrap();
        if case.to_string_lossy().ends_with("-nonsys") {
            code = code.non_systematic();
        }
        let frozen = case.join("frozen_values.txt");
        if frozen.exists() {
            code = code
                .with_frozen_values(&parse_bits(&read(&frozen)))
                .unwrap();
        }
        assert_eq!(messages.lines().count(), codewords.lines().count());
        for (message, codeword) in messages.lines().zip(codewords.lines()) {
            let frame = code.encode(&parse_bits(message)).unwrap();
            assert!(frame.x() == parse_bits(codeword), "{}", case.display());
            frames += 1;
        }
    }
    assert!(frames > 0, "the reference data has no vectors");
}
