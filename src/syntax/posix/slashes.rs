//! JavaScript's literal `/^a+$/i`.

/// The flags of JavaScript that choose nothing when whole words are matched.
pub(super) const IDLE_FLAGS: &str = "dguvy";

/// A text of the shape `/…/flags`.
pub(super) struct Slashed<'t> {
    pub body: &'t str,
    pub flags: &'t str,
}

impl<'t> Slashed<'t> {
    pub(super) fn of(text: &'t str) -> Option<Self> {
        let (body, flags) = text.strip_prefix('/')?.rsplit_once('/')?;
        let is_literal = !body.is_empty()
            && !escapes_next(body)
            && flags.chars().all(|c| c.is_ascii_alphabetic());
        is_literal.then_some(Self { body, flags })
    }

    /// At how many of its two ends it has an anchor. No word has a slash outside an anchor, so one
    /// is enough to show that the slashes are not letters.
    pub(super) fn anchors(&self) -> usize {
        let is_ended = self.body.strip_suffix('$').is_some_and(|before| !escapes_next(before));
        usize::from(self.body.starts_with('^')) + usize::from(is_ended)
    }

    pub(super) fn has_usual_flags(&self) -> bool {
        self.flags.chars().all(|flag| IDLE_FLAGS.contains(flag) || "ims".contains(flag))
    }
}

/// Whether `text` ends in a backslash that escapes what follows.
fn escapes_next(text: &str) -> bool {
    (text.len() - text.trim_end_matches('\\').len()) % 2 == 1
}
