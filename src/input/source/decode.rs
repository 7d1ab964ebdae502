//! Bytes to text, whatever saved them.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Diagnostic, Result};
use crate::input::notes::Notes;

/// Enough of a file to tell its encoding by.
const SAMPLE: usize = 1 << 16;

pub(in crate::input) fn decode<'a>(file: &str, bytes: &'a [u8], notes: &Notes) -> Result<Cow<'a, str>> {
    let (marked, bytes) = Encoding::for_bom(bytes).map_or((None, bytes), |(found, mark)| (Some(found), &bytes[mark..]));
    let text = match (marked.filter(|&found| found != UTF_8).or_else(|| unmarked_utf16(bytes)), str::from_utf8(bytes)) {
        (Some(utf16), _) => utf16.decode_without_bom_handling(bytes).0,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => legacy(file, bytes, notes).into(),
    };
    let start = text.chars().take(1000);
    let unprintable = start.clone().filter(|&c| c.is_control() && !c.is_whitespace()).count();
    if unprintable > 2 && unprintable * 12 > start.count() {
        return Err(Diagnostic::new(file, "the file is not text; expected CSV in UTF-8, or a workbook").into());
    }
    Ok(text)
}

/// Digits and separators have a zero in every other byte of UTF-16.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(100);
    let mostly =
        |zero: usize| pairs().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() * 2 > pairs().len();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| mostly(zero)).map(|(_, encoding)| encoding)
}

/// A code page can only be guessed, so the user is shown a word as it was read. No figure depends on the guess.
fn legacy(file: &str, bytes: &[u8], notes: &Notes) -> String {
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        (good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(), bad + chunk.invalid().len())
    });
    let (text, name) = if good >= 2 * bad {
        let mend = |chunk: std::str::Utf8Chunk| {
            format!("{}{}", chunk.valid(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0)
        };
        (bytes.utf8_chunks().map(mend).collect(), "UTF-8 with some windows-1252")
    } else {
        let first = Encoding::ascii_valid_up_to(bytes).saturating_sub(100);
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&bytes[first..bytes.len().min(first + SAMPLE)], false);
        let encoding = detector.guess(None, Utf8Detection::Deny);
        (encoding.decode_without_bom_handling(bytes).0.into_owned(), encoding.name())
    };
    let word = text.split([',', ';', '\t', '\r', '\n']).find(|word| !word.is_ascii()).unwrap_or_default();
    let message =
        format!("the file is not UTF-8, and was read as {name}; if this text is garbled, save it as CSV UTF-8");
    notes.warn(Diagnostic::new(file, message).about(word));
    text
}
