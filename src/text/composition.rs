//! One spelling for each character.

use std::borrow::Cow;
use unicode_normalization::char::is_combining_mark;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// `text` in Unicode's composed form (NFC), so that `é` is one letter however it was typed.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    // Nothing below U+0300, whose first byte is 0xCC, combines or has another form.
    if text.bytes().fold(0, u8::max) < 0xcc || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// Whether [`composed`] may change `c`, alone or beside its neighbours. A writer escapes such a
/// character, so that the text reads back.
pub(crate) fn may_compose(c: char) -> bool {
    is_combining_mark(c) || is_nfc_quick([c].into_iter()) != IsNormalized::Yes
}
