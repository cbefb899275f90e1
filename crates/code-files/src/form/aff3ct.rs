//! The header of AFF3CT's `.pc` files. Its three lines give N, the channel model such as `awgn`, and the noise or `*`.

use polargen_files::text::{Fault, Kind, Token, is_text, quote};

const CHANNELS: [&str; 3] = ["awgn", "bec", "bsc"];

/// The N that a header states with its line number, if there is a header, and the tokens that follow it.
type Aff3ctHeader<'a, 't> = (Option<(usize, usize)>, &'t [Token<'a>]);

#[derive(Clone, Copy, PartialEq)]
enum HeaderLine {
    Length(usize),
    Channel,
    /// Any other lone word.
    Word,
    /// A fraction, or `*`.
    Noise,
    /// Any other lone number, which may be the noise too.
    Number,
    Indices,
}

/// `is_pc` says whether the file's name ends in `.pc`.
pub(super) fn header<'a, 't>(
    tokens: &'t [Token<'a>],
    source: &str,
    is_pc: bool,
) -> Result<Aff3ctHeader<'a, 't>, Fault> {
    use HeaderLine::{Channel, Indices, Length, Noise, Number, Word};
    let all = tokens.chunk_by(|_, next| !next.starts_line);
    // Titles may stand above the header.
    let is_title =
        |line: &&[Token]| kind(line) != Channel && line[0].is(Kind::Word) && is_text(line[0].text);
    let titles: usize = all.clone().take_while(is_title).map(<[Token]>::len).sum();
    let lines: Vec<&[Token]> = all.skip_while(is_title).take(4).collect();
    let kinds: Vec<HeaderLine> = lines.iter().map(|line| kind(line)).collect();
    let lacks = |what: &str| {
        Err(lines[0][0].fault(format!(
            "the AFF3CT header lacks {what}; it has three lines: N, the channel such as `awgn`, and the noise or `*`"
        )))
    };
    match kinds[..] {
        [Length(n), Channel, Noise | Number | Length(_), ..] | [Length(n), Word, Noise, ..] => {
            let length: usize = lines[..3].iter().map(|line| line.len()).sum();
            Ok((Some((n, lines[0][0].line())), &tokens[titles + length..]))
        }
        [Length(_), Channel, _, ..] => Err(lines[2][0].fault(format!(
            "the third line of an AFF3CT header is the noise level or `*`, not {}",
            quote(Token::stretch(lines[2], source))
        ))),
        [Channel, Noise, ..] | [Channel, Number | Length(_), Indices, ..] => {
            lacks("its line with N")
        }
        [Length(_), Noise, Indices | Number, ..] => lacks("its line with the channel"),
        [Length(_), Number | Length(_), Indices, ..] if is_pc => lacks("its line with the channel"),
        [Noise, Indices, ..] if lines[1].iter().all(|token| token.number().whole().is_ok()) => {
            lacks("two lines")
        }
        [Channel | Length(_), Indices, ..] if is_pc => lacks("two lines"),
        _ => Ok((None, tokens)),
    }
}

fn kind(line: &[Token]) -> HeaderLine {
    // A spreadsheet pads the line with empty cells, and may write the noise as `0,5`.
    let cells = line.iter().filter(|token| !token.is(Kind::Semicolon));
    match cells.take(3).collect::<Vec<_>>()[..] {
        [word] if CHANNELS.contains(&word.unquoted().to_lowercase().as_str()) => {
            HeaderLine::Channel
        }
        [star] if star.unquoted() == "*" => HeaderLine::Noise,
        [word] if word.is(Kind::Word) => HeaderLine::Word,
        [number] => match number.number().whole() {
            Ok(n) if n > 1 && n.is_power_of_two() => HeaderLine::Length(n),
            Ok(_) => HeaderLine::Number,
            Err(_) if number.text.contains('.') => HeaderLine::Noise,
            Err(_) => HeaderLine::Indices,
        },
        [whole, fraction]
            if whole.text.len() == 1
                && fraction.commas == 1
                && fraction.is(Kind::Number)
                && line.len() < 3 =>
        {
            HeaderLine::Number
        }
        _ => HeaderLine::Indices,
    }
}
