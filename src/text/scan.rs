//! Reading text from left to right. Every hand-written reader of text moves through this.

/// The part of a text that has not been read yet. A plain `&str` is one.
pub(crate) trait Scan<'t> {
    fn rest(&self) -> &'t str;

    /// Passes the next `length` bytes.
    fn pass(&mut self, length: usize);

    /// Takes the next `length` bytes.
    fn advance(&mut self, length: usize) -> &'t str {
        let taken = &self.rest()[..length];
        self.pass(length);
        taken
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.pass(c.len_utf8()))
    }

    /// Takes `text` if it comes next, with nothing skipped.
    fn take(&mut self, text: &str) -> bool {
        let is_there = self.rest().starts_with(text);
        self.pass(if is_there { text.len() } else { 0 });
        is_there
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        let rest = self.rest();
        self.advance(rest.find(|c| !wanted(c)).unwrap_or(rest.len()))
    }

    /// The next character after any spaces, which are passed.
    fn peek_past_spaces(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.peek()
    }

    /// Passes any spaces, and takes `text` if it comes next.
    fn take_past_spaces(&mut self, text: &str) -> bool {
        self.peek_past_spaces();
        self.take(text)
    }
}

impl<'t> Scan<'t> for &'t str {
    fn rest(&self) -> &'t str {
        self
    }

    fn pass(&mut self, length: usize) {
        *self = &self[length..];
    }
}
