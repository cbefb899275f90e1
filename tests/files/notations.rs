//! Values of `--crc`, `--rnti` and `--nr` as other tools and logs write them, and reflected CRCs.

use crc::Algorithm;

use crate::harness::Folder;

fn degree_and_warning(crc: &str) -> (usize, String) {
    // At K = N, a message that is too long is told how many bits the CRC leaves.
    let run = Folder::with("0".repeat(64)).run(&format!(
        "encode --n 64 --k 64 --crc {crc} --messages f.txt"
    ));
    let (before, bits) = run
        .stderr
        .rsplit_once("but the code takes ")
        .expect(&run.stderr);
    let warning = before.lines().find(|line| line.starts_with("warning: "));
    (
        64 - bits.trim().parse::<usize>().unwrap(),
        warning.unwrap_or_default().to_owned(),
    )
}

#[test]
fn a_polynomial_in_another_notation_keeps_its_meaning_and_is_told_the_value_to_use() {
    for (given, degree, advice) in [
        ("24B", 9, "--crc crc24b or --crc 0x1800063"),
        ("11", 4, "--crc crc11 or --crc 0xE21"),
        ("16", 4, "--crc crc16 or --crc 0x11021"),
        (
            "0x04C11DB7",
            26,
            "without its leading term, give --crc crc32",
        ),
        (
            "0xEDB88320",
            31,
            "reflected form, give --crc crc32 or --crc 0x104C11DB7",
        ),
        ("0x82F63B78", 31, "reflected form, give --crc crc32c"),
        ("0xA001", 15, "reflected form, give --crc crc16-ibm"),
        (
            "0x82608EDB",
            31,
            "Koopman's notation, give --crc crc32 or --crc 0x104C11DB7",
        ),
        (
            "0xD419CC14",
            31,
            "if it is reflected, give 0x12833982B, and if it is in Koopman's notation, give 0x1A8339829",
        ),
        ("0x8F6E37A0", 31, "Rattlegram, give --crc 0x105EC76F1"),
        ("0xD419CC15", 31, "aicodix modem, give --crc 0x1A833982B"),
        ("1100001", 24, "binary, give --crc 0x61 or --crc crc6"),
        ("0b1011", 19, "binary, give --crc 0xB"),
    ] {
        let (found, warning) = degree_and_warning(given);
        assert!(
            found == degree && warning.contains(advice),
            "{given}: {found}, {warning}"
        );
    }
    for usual in [
        "crc6",
        "crc8-atm",
        "0x11021",
        "0x1800063",
        "0x43",
        "0x13",
        "0x105EC76F1",
    ] {
        assert_eq!(degree_and_warning(usual).1, "", "{usual}");
    }
}

#[test]
fn a_polynomial_that_is_out_of_range_is_told_the_value_to_use() {
    for (given, advice) in [
        ("6", "--crc crc6"),
        ("0x07", "--crc crc8-atm"),
        ("111000100001", "--crc crc11"),
        ("10001000000100001", "--crc crc16"),
    ] {
        Folder::new()
            .run(&format!("info --n 64 --crc {given}"))
            .assert_refused(advice);
    }
}

/// The recipe of docs/conventions.md. At K = N, a codeword is the message and then its CRC.
#[test]
fn lsb_first_bytes_give_the_reflected_crcs() {
    const LOPSIDED: Algorithm<u32> = Algorithm {
        init: 0x1234_5678,
        xorout: 0x0000_00F1,
        ..crc::CRC_32_ISO_HDLC
    };
    let message = b"123456789";
    let of_16 = |algorithm| {
        crc::Crc::<u16>::new(algorithm)
            .checksum(message)
            .to_le_bytes()
            .to_vec()
    };
    let of_32 = |algorithm| {
        crc::Crc::<u32>::new(algorithm)
            .checksum(message)
            .to_le_bytes()
            .to_vec()
    };
    for (options, check) in [
        (
            "crc32 --crc-init FFFFFFFF --crc-xor FFFFFFFF",
            of_32(&crc::CRC_32_ISO_HDLC),
        ),
        (
            "crc32c --crc-init FFFFFFFF --crc-xor FFFFFFFF",
            of_32(&crc::CRC_32_ISCSI),
        ),
        (
            "crc16 --crc-init FFFF --crc-xor FFFF",
            of_16(&crc::CRC_16_IBM_SDLC),
        ),
        ("crc16", of_16(&crc::CRC_16_KERMIT)),
        ("crc16-ibm --crc-init FFFF", of_16(&crc::CRC_16_MODBUS)),
        (
            "crc32 --crc-init 12345678 --crc-xor 8F000000",
            of_32(&LOPSIDED),
        ),
    ] {
        let k = 8 * (message.len() + check.len());
        let output = Folder::with(message).run_raw(&format!(
            "encode --shorten-to {k} --k {k} --crc {options} --format bytes --messages f.txt"
        ));
        assert_eq!(output.stdout, [message, &check[..]].concat(), "{options}");
    }
}

#[test]
fn an_rnti_with_a_leading_zero_stays_decimal_and_draws_a_warning() {
    let folder = Folder::with("000001101011");
    let encode = |rnti: &str| {
        folder.run(&format!(
            "encode --nr dci --e 48 --messages f.txt --rnti {rnti}"
        ))
    };
    let padded = encode("0100");
    padded.assert_says("warning: --rnti is read in decimal, as 100");
    padded.assert_says("give 0x0100");
    for same in ["100", "0x0064"] {
        let run = encode(same);
        assert_eq!((run.success(), run.stderr.as_str()), (padded.success(), ""));
    }
    encode("4e21").assert_says("as 0x4e21");
}

#[test]
fn a_physical_channel_stands_for_the_information_that_it_carries() {
    for (options, channel) in [
        ("--nr pdcch", "dci"),
        ("--nr PUCCH", "uci"),
        ("--nr PDCCH,pusch --channel pucch", "uci"),
        ("--nr dci,uci --channel Pdcch", "dci"),
    ] {
        let run = Folder::new().run(&format!("info --json --a 20 --e 108 {options}"));
        let json: serde_json::Value = run.success().parse().unwrap();
        assert_eq!(json["channel"], channel, "{options}");
    }
}
