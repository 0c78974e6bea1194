//! Bytes to text, whatever the encoding and the line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memchr_iter, memchr2, memmem};

/// The bytes at the start of a file that tell what kind it is.
const SAMPLE: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum DecodeError {
    Binary { advice: Option<&'static str> },
    UnknownEncoding(String),
    Invalid { encoding: &'static str, line: usize },
}

/// An encoding that was chosen although another may be meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guess {
    Utf8 {
        declared: &'static str,
    },
    /// With the first line that is not UTF-8.
    Windows1252 {
        line: usize,
    },
}

/// Text with no byte-order mark, whose lines end in `\n`. `label` names an encoding, such as
/// `latin2`; a byte-order mark overrules it. Clean UTF-8 is not copied.
pub(crate) fn decode(
    bytes: Vec<u8>,
    label: Option<&str>,
) -> Result<(String, Option<Guess>), DecodeError> {
    let (text, guess) = characters(bytes, label)?;
    Ok((tidied(text)?, guess))
}

fn characters(
    mut bytes: Vec<u8>,
    label: Option<&str>,
) -> Result<(String, Option<Guess>), DecodeError> {
    let asked =
        label.map(|l| named(l).ok_or(DecodeError::UnknownEncoding(l.into()))).transpose()?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(DecodeError::Binary { advice: Some("if it is UTF-32, save it as UTF-8") });
    }
    if let Some((marked, length)) = Encoding::for_bom(&bytes) {
        bytes.drain(..length);
        return Ok((strictly(marked, bytes)?, None));
    }
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if let Some(encoding) = asked.or_else(|| unmarked_utf16(sample)) {
        return Ok((strictly(encoding, bytes)?, None));
    }
    refuse_binary(sample)?;
    let declared = declared_in_xml(sample).filter(|e| e.is_ascii_compatible() && *e != UTF_8);
    match (String::from_utf8(bytes), declared) {
        // An editor that saves as UTF-8 leaves the declaration as it was.
        (Ok(text), Some(declared)) if !text.is_ascii() => {
            Ok((text, Some(Guess::Utf8 { declared: declared.name() })))
        }
        (Ok(text), _) => Ok((text, None)),
        (Err(error), Some(declared)) => Ok((strictly(declared, error.into_bytes())?, None)),
        (Err(error), None) => {
            let line = line_after(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
            if is_mostly_utf8(error.as_bytes()) {
                return Err(DecodeError::Invalid { encoding: UTF_8.name(), line });
            }
            Ok((strictly(WINDOWS_1252, error.into_bytes())?, Some(Guess::Windows1252 { line })))
        }
    }
}

/// Also takes a label with a hyphen too many, as in `latin-1` or `utf-16-le`.
fn named(label: &str) -> Option<&'static Encoding> {
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let label = label.replace('_', "-");
    known(&label).or_else(|| known(&label.rsplit_once('-').map(|(a, b)| [a, b].concat())?))
}

fn strictly(encoding: &'static Encoding, bytes: Vec<u8>) -> Result<String, DecodeError> {
    let wrong =
        |valid: &[u8]| DecodeError::Invalid { encoding: encoding.name(), line: line_after(valid) };
    if encoding == UTF_8 {
        return String::from_utf8(bytes)
            .map_err(|e| wrong(&e.as_bytes()[..e.utf8_error().valid_up_to()]));
    }
    match encoding.decode_without_bom_handling(&bytes) {
        (text, false) => Ok(text.into_owned()),
        (text, true) => {
            let valid = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            Err(wrong(&text.as_bytes()[..valid]))
        }
    }
}

/// The number of the line on which `before` ends.
pub(crate) fn line_after(before: &[u8]) -> usize {
    1 + memchr_iter(b'\n', before).count()
}

fn is_control(code: u16) -> bool {
    code < 0x20 && !matches!(code, 0x09..=0x0d | 0x1a | 0x1b)
}

/// In UTF-16 every ASCII character, the line ends at least, has a zero byte on the same side.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let ascii_units = |unit: fn([u8; 2]) -> u16| {
        let units = sample.as_chunks().0.iter().map(|&pair| unit(pair));
        // A stray zero byte in other text leaves most of its line ends without one.
        let line_ends = units.clone().filter(|&unit| unit == u16::from(b'\n')).count();
        let is_possible =
            2 * line_ends >= memchr_iter(b'\n', sample).count() && !units.clone().any(is_control);
        if is_possible { units.filter(|&unit| unit < 0x80).count() } else { 0 }
    };
    let little = ascii_units(u16::from_le_bytes);
    let big = ascii_units(u16::from_be_bytes);
    let encoding = if little >= big { UTF_16LE } else { UTF_16BE };
    let enough = little.max(big) > sample.len() / 64 && sample.len().is_multiple_of(2);
    enough.then_some(encoding)
}

fn refuse_binary(sample: &[u8]) -> Result<(), DecodeError> {
    const SPREADSHEET: &str = "if it is a spreadsheet, save it as CSV";
    const SIGNATURES: [(&[u8], &str); 5] = [
        (b"PK\x03\x04", SPREADSHEET),
        (b"\xd0\xcf\x11\xe0", SPREADSHEET),
        (b"\x1f\x8b", "unpack it with gunzip, or if foma saved it, use foma's `write att`"),
        (b"\xd6\xfd\xb2\x7e", "OpenFst's fstprint writes it as AT&T text"),
        (b"%PDF-", "copy the table or the expression out of the PDF"),
    ];
    let advice = SIGNATURES.iter().find(|(start, _)| sample.starts_with(start)).map(|s| s.1);
    let controls = sample.iter().filter(|&&byte| is_control(byte.into())).count();
    let noise = controls > sample.len() / 32 && str::from_utf8(sample).is_err();
    if advice.is_some() || noise || sample.contains(&0) {
        return Err(DecodeError::Binary { advice });
    }
    Ok(())
}

fn declared_in_xml(sample: &[u8]) -> Option<&'static Encoding> {
    let declaration = sample.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr(b'>', declaration)?];
    let setting = &declaration[memmem::find(declaration, b"encoding")?..];
    Encoding::for_label_no_replacement(setting.split(|byte| b"\"'".contains(byte)).nth(1)?)
}

/// A code page seldom forms a UTF-8 sequence by chance, so many of them mean damaged UTF-8.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut sequences = 0;
    let mut faults = 0;
    for chunk in bytes.utf8_chunks().take(SAMPLE) {
        sequences += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    sequences >= faults
}

/// Ends every line with `\n`, and drops the end-of-file mark that DOS programs add.
fn tidied(mut text: String) -> Result<String, DecodeError> {
    if text.ends_with('\x1a') {
        text.pop();
    }
    let Some(first) = memchr2(b'\r', 0, text.as_bytes()) else { return Ok(text) };
    if memchr(0, &text.as_bytes()[first..]).is_some() {
        return Err(DecodeError::Binary { advice: None });
    }
    let mut bytes = text.into_bytes();
    let mut kept = first;
    let mut previous = 0;
    for at in first..bytes.len() {
        let byte = bytes[at];
        bytes[kept] = if byte == b'\r' { b'\n' } else { byte };
        kept += usize::from((previous, byte) != (b'\r', b'\n'));
        previous = byte;
    }
    bytes.truncate(kept);
    strictly(UTF_8, bytes)
}
