//! Bytes to text: the one place that reads and decodes a file.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memchr_iter, memchr2, memmem};

use super::error::{LineError, ReadError, ReadFault};
use super::notices::Notices;
use crate::budget::{Bounded, Budget, Limit};
use crate::text::composed;

/// The bytes at the start of a file that tell what kind it is.
const SAMPLE: usize = 4096;

/// Text with no byte-order mark, whose lines end in `\n`.
#[derive(Clone, Debug)]
pub(crate) struct Decoded {
    pub text: String,
    pub notices: Vec<String>,
}

/// Reads and decodes a file. `encoding` is a label such as `latin2`; a byte-order mark overrules it.
pub(crate) fn read_text(
    path: &Path,
    encoding: Option<&str>,
    budget: &Budget,
) -> Result<Decoded, ReadError> {
    let file = path.display().to_string();
    let bytes = read_bytes(path, budget).map_err(|cause| LineError::from(cause).in_file(&file))?;
    decode(bytes, &file, encoding)
}

fn read_bytes(path: &Path, budget: &Budget) -> Result<Vec<u8>, ReadFault> {
    const CHUNK: u64 = 4 << 20;
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => ReadFault::Missing,
        kind => ReadFault::Unreadable(kind),
    };
    let metadata = path.metadata().map_err(failed)?;
    if metadata.is_dir() {
        return Err(ReadFault::Folder);
    }
    let size = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
    budget.check(Limit::FileSize, size)?;
    let mut file = File::open(path).map_err(failed)?;
    let mut bytes = Vec::with_capacity(size);
    // A pipe or a device reports no size, so the limit is checked as it is read.
    while file.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(failed)? > 0 {
        budget.check(Limit::FileSize, bytes.len())?;
        budget.checkpoint()?;
    }
    Ok(bytes)
}

/// Decodes the bytes of `file`. Clean UTF-8 is not copied.
pub(crate) fn decode(
    bytes: Vec<u8>,
    file: &str,
    encoding: Option<&str>,
) -> Result<Decoded, ReadError> {
    let mut notices = Notices::new(file);
    let text = characters(bytes, encoding, &mut notices).and_then(tidied);
    Ok(Decoded { text: text.map_err(|fault| fault.in_file(file))?, notices: notices.finish() })
}

fn characters(
    mut bytes: Vec<u8>,
    label: Option<&str>,
    notices: &mut Notices,
) -> Result<String, LineError> {
    let asked = label.map(|l| named(l).ok_or(ReadFault::UnknownEncoding(l.into()))).transpose()?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(ReadFault::Binary { advice: Some("if it is UTF-32, save it as UTF-8") }.into());
    }
    if let Some((marked, length)) = Encoding::for_bom(&bytes) {
        bytes.drain(..length);
        return strictly(marked, bytes);
    }
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if let Some(encoding) = asked.or_else(|| unmarked_utf16(sample)) {
        return strictly(encoding, bytes);
    }
    refuse_binary(sample)?;
    let declared = declared_in_xml(sample).filter(|e| e.is_ascii_compatible() && *e != UTF_8);
    let other = notices.load_with("encoding = \"…\"");
    match (String::from_utf8(bytes), declared) {
        // An editor that saves as UTF-8 leaves the declaration as it was.
        (Ok(text), Some(declared)) if !text.is_ascii() => {
            let name = declared.name();
            notices.add(
                None,
                &format!("read as UTF-8, not the declared {name}; {other} gives another"),
            );
            Ok(text)
        }
        (Ok(text), _) => Ok(text),
        (Err(error), Some(declared)) => strictly(declared, error.into_bytes()),
        (Err(error), None) => {
            let (valid, _) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let line = line_after(valid);
            if is_mostly_utf8(error.as_bytes()) {
                return Err(ReadFault::WrongEncoding(UTF_8.name()).at(line));
            }
            let text = format!("not UTF-8, so read as Windows-1252; {other} gives another");
            notices.add(Some(line), &text);
            strictly(WINDOWS_1252, error.into_bytes())
        }
    }
}

/// Also takes a label with a hyphen too many, as in `latin-1` or `utf-16-le`.
fn named(label: &str) -> Option<&'static Encoding> {
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    let label = label.replace('_', "-");
    known(&label).or_else(|| known(&label.rsplit_once('-').map(|(a, b)| [a, b].concat())?))
}

fn strictly(encoding: &'static Encoding, bytes: Vec<u8>) -> Result<String, LineError> {
    let wrong = ReadFault::WrongEncoding(encoding.name());
    if encoding == UTF_8 {
        return String::from_utf8(bytes)
            .map_err(|e| wrong.at(line_after(&e.as_bytes()[..e.utf8_error().valid_up_to()])));
    }
    match encoding.decode_without_bom_handling(&bytes) {
        (text, false) => Ok(text.into_owned()),
        (text, true) => {
            let valid = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            Err(wrong.at(line_after(&text.as_bytes()[..valid])))
        }
    }
}

/// The number of the line on which `before` ends.
pub(super) fn line_after(before: &[u8]) -> usize {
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
    let (little, big) = (ascii_units(u16::from_le_bytes), ascii_units(u16::from_be_bytes));
    let encoding = if little >= big { UTF_16LE } else { UTF_16BE };
    let enough = little.max(big) > sample.len() / 64 && sample.len().is_multiple_of(2);
    enough.then_some(encoding)
}

fn refuse_binary(sample: &[u8]) -> Result<(), ReadFault> {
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
        return Err(ReadFault::Binary { advice });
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
    let (mut sequences, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks().take(SAMPLE) {
        sequences += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    sequences >= faults
}

/// Ends every line with `\n`, and drops the end-of-file mark that DOS programs add.
fn tidied(mut text: String) -> Result<String, LineError> {
    if text.ends_with('\x1a') {
        text.pop();
    }
    let Some(first) = memchr2(b'\r', 0, text.as_bytes()) else { return Ok(text) };
    if memchr(0, &text.as_bytes()[first..]).is_some() {
        return Err(ReadFault::Binary { advice: None }.into());
    }
    let mut bytes = text.into_bytes();
    let (mut kept, mut previous) = (first, 0);
    for at in first..bytes.len() {
        let byte = bytes[at];
        bytes[kept] = if byte == b'\r' { b'\n' } else { byte };
        kept += usize::from((previous, byte) != (b'\r', b'\n'));
        previous = byte;
    }
    bytes.truncate(kept);
    strictly(UTF_8, bytes)
}

/// [`composed`], in pieces between which it can be cancelled.
pub(super) fn composed_within<'t>(text: &'t str, budget: &Budget) -> Bounded<Cow<'t, str>> {
    const PIECE: usize = 1 << 16;
    let mut changed: Option<String> = None;
    let mut done = 0;
    while done < text.len() {
        budget.checkpoint()?;
        // No ASCII character combines with what precedes it.
        let least = (done + PIECE).min(text.len());
        let ascii = text.as_bytes()[least..].iter().position(u8::is_ascii);
        let end = ascii.map_or(text.len(), |at| least + at);
        match (composed(&text[done..end]), &mut changed) {
            (piece, Some(whole)) => whole.push_str(&piece),
            (Cow::Owned(piece), None) => changed = Some([&text[..done], &piece].concat()),
            (Cow::Borrowed(_), None) => {}
        }
        done = end;
    }
    Ok(changed.map_or(Cow::Borrowed(text), Cow::Owned))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Stop;
    use crate::text::composed;

    fn text_of(bytes: &[u8]) -> String {
        decode(bytes.to_vec(), "f", None).unwrap().text
    }

    fn refusal(bytes: &[u8], encoding: Option<&str>) -> String {
        decode(bytes.to_vec(), "f", encoding).unwrap_err().to_string()
    }

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let text = "été\n→ ε\n";
        for saved in [text.into(), text.replace('\n', "\r\n"), text.replace('\n', "\r") + "\x1a"] {
            for saved in [format!("\u{feff}{saved}"), saved] {
                assert_eq!(text_of(saved.as_bytes()), text);
                for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                    let bytes: Vec<u8> = saved.encode_utf16().flat_map(unit).collect();
                    assert_eq!(text_of(&bytes), text);
                }
            }
        }
    }

    #[test]
    fn a_code_page_is_guessed_with_a_notice_or_named() {
        let guessed = decode(b"a\n\xe8\n".to_vec(), "f", None).unwrap();
        assert_eq!(guessed.text, "a\nè\n");
        assert!(guessed.notices[0].starts_with("f, line 2: not UTF-8, so read as Windows-1252"));
        let named = decode(b"\xe8".to_vec(), "f", Some("latin-2")).unwrap();
        assert_eq!((&*named.text, named.notices.len()), ("č", 0));
        assert!(text_of(b"<?xml version='1.0' encoding='ISO-8859-2'?>\xe8").ends_with('č'));
        assert!(text_of("<?xml version='1.0' encoding='latin1'?>č".as_bytes()).ends_with('č'));
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert!(refusal(b"\x7fELF\x02\x01\x01\0\0\0", None).contains("binary file"));
        assert!(refusal(b"one\ntw\0o\nthree\nten\n!", None).contains("binary file"));
        assert!(refusal(b"PK\x03\x04", None).contains("save it as CSV"));
        assert!(refusal(b"\xc3\xa9\n\xe9", None).starts_with("f, line 2: the text is not valid"));
        assert!(refusal(b"a", Some("klingon")).contains("no encoding is named"));
    }

    #[test]
    fn folders_missing_files_and_huge_files_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        let cause = |path: &Path| read_text(path, None, &Budget::default()).unwrap_err().cause;
        let path = folder.path().join("huge");
        assert_eq!(cause(folder.path()), ReadFault::Folder);
        assert_eq!(cause(&path), ReadFault::Missing);
        File::create(&path).unwrap().set_len(Limit::FileSize.standard() + 1).unwrap();
        assert_eq!(cause(&path), Stop::at(Limit::FileSize).into());
        #[cfg(unix)]
        assert_eq!(cause(Path::new("/dev/zero")), Stop::at(Limit::FileSize).into());
    }

    #[test]
    fn composing_in_pieces_is_composing() {
        let text = "ab".repeat(50_000) + &"e\u{301}".repeat(50_000);
        assert_eq!(composed_within(&text, &Budget::default()).unwrap(), composed(&text));
        assert!(composed(&text).ends_with("éé"));
        assert!(matches!(composed("été → ε"), Cow::Borrowed(_)));
    }
}
