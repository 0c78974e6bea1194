//! An automaton listed move by move, its states and letters known only by name.
//!
//! Large files number their states (`17`, `q17`), and such a state costs one bit here: no string
//! and no hash. States end up in numeric order, followed by the others as they first appear.

use rustc_hash::FxHashMap;

use crate::automata::{Automaton, Draft, DraftLetter, StateId, StateNames, Symbol};
use crate::budget::{Bounded, Budget};

/// In bytes.
const USUAL_LINE: usize = 12;
/// Keys from here on stand for states that are looked up by name.
const NAMED: u32 = 1 << 31;

/// A state's number, or [`NAMED`] plus its place among the named states.
#[derive(Clone, Copy)]
pub(super) struct StateKey(u32);

impl StateKey {
    /// What the draft holds for the state until all states are known.
    fn placeholder(self) -> StateId {
        StateId::new(self.0 as usize)
    }
}

/// The name of a state, from a reader that may have parsed its number already.
#[derive(Clone, Copy)]
pub(super) enum Name<'t> {
    Numbered(u32),
    Other(&'t str),
}

pub(super) struct Listing {
    draft: Draft,
    finals: Vec<StateKey>,
    are_all_final: bool,
    /// What precedes the number in the name of every numbered state.
    prefix: Option<String>,
    /// Larger numbers count as names, which keeps `numbers` no larger than the file.
    number_bound: u32,
    /// A bit for each number that names a state.
    numbers: Vec<u64>,
    named: FxHashMap<Box<str>, StateKey>,
    ascii_letters: [Option<DraftLetter>; 128],
    /// Those of up to eight bytes, by their length and those bytes.
    short_letters: FxHashMap<(usize, u64), DraftLetter>,
    other_letters: FxHashMap<Box<str>, DraftLetter>,
}

impl Listing {
    /// `prefix` is that of numbered states; without one, the first such name sets it.
    pub(super) fn new(file_size: usize, prefix: Option<&str>) -> Self {
        Self {
            draft: Draft::with_room(file_size / USUAL_LINE),
            finals: Vec::new(),
            are_all_final: false,
            prefix: prefix.map(str::to_owned),
            number_bound: (file_size + (1 << 16)).min(NAMED as usize) as u32,
            numbers: Vec::new(),
            named: FxHashMap::default(),
            ascii_letters: [None; 128],
            short_letters: FxHashMap::default(),
            other_letters: FxHashMap::default(),
        }
    }

    /// The state whose name is the prefix and `number`.
    #[inline]
    pub(super) fn numbered(&mut self, number: u32) -> StateKey {
        if number >= self.number_bound {
            return self.with_large_number(number);
        }
        let word = number as usize / 64;
        if word >= self.numbers.len() {
            self.numbers.resize(word + 1, 0);
        }
        self.numbers[word] |= 1 << (number % 64);
        StateKey(number)
    }

    #[cold]
    fn with_large_number(&mut self, number: u32) -> StateKey {
        self.looked_up(&format!("{}{number}", self.prefix.as_deref().unwrap_or_default()))
    }

    #[inline]
    pub(super) fn state(&mut self, name: &str) -> StateKey {
        if self.prefix.is_none() && name.ends_with(|c: char| c.is_ascii_digit()) {
            self.prefix = Some(name.trim_end_matches(|c: char| c.is_ascii_digit()).into());
        }
        let prefix = self.prefix.as_deref().unwrap_or_default();
        match leading_number(name.as_bytes(), prefix.as_bytes()) {
            Some((number, length)) if length == name.len() => self.numbered(number),
            _ => self.looked_up(name),
        }
    }

    #[inline]
    pub(super) fn state_named(&mut self, name: Name) -> StateKey {
        match name {
            Name::Numbered(number) => self.numbered(number),
            Name::Other(name) => self.state(name),
        }
    }

    /// The prefix of the numbered states, once it is known, if it needs no quotes.
    pub(super) fn plain_prefix(&self) -> Option<Vec<u8>> {
        self.prefix.clone().filter(|own| own.chars().all(char::is_alphabetic)).map(Vec::from)
    }

    /// Every state so far, except those with these names.
    pub(super) fn all_but(&mut self, names: &[String]) -> Vec<StateKey> {
        let excluded: rustc_hash::FxHashSet<u32> =
            names.iter().map(|name| self.state(name).0).collect();
        let numbered = (0..64 * self.numbers.len() as u32)
            .filter(|&number| self.numbers[number as usize / 64] >> (number % 64) & 1 == 1);
        numbered
            .chain(NAMED..NAMED + self.named.len() as u32)
            .filter(|key| !excluded.contains(key))
            .map(StateKey)
            .collect()
    }

    /// A state that the file does not have, to serve as its start.
    pub(super) fn new_start(&mut self) -> StateKey {
        let mut name = String::from("start");
        while self.named.contains_key(&*name) {
            name.push('\'');
        }
        self.looked_up(&name)
    }

    fn looked_up(&mut self, name: &str) -> StateKey {
        self.named.get(name).copied().unwrap_or_else(|| {
            let key = StateKey(NAMED + self.named.len() as u32);
            self.named.insert(name.into(), key);
            key
        })
    }

    /// Adds the letter to the alphabet.
    #[inline]
    pub(super) fn letter(&mut self, name: &str) -> DraftLetter {
        if let &[byte] = name.as_bytes() {
            let add = || self.draft.letter(Symbol::Char(byte.into()));
            return *self.ascii_letters[usize::from(byte)].get_or_insert_with(add);
        } else if name.len() <= 8 {
            let key = (name.len(), name.bytes().fold(0, |key, byte| key << 8 | u64::from(byte)));
            return *self
                .short_letters
                .entry(key)
                .or_insert_with(|| self.draft.letter(Symbol::new(name)));
        }
        self.other_letter(name)
    }

    pub(super) fn symbol(&mut self, symbol: Symbol) -> DraftLetter {
        self.draft.letter(symbol)
    }

    fn other_letter(&mut self, name: &str) -> DraftLetter {
        self.other_letters.get(name).copied().unwrap_or_else(|| {
            let letter = self.draft.letter(Symbol::new(name));
            self.other_letters.insert(name.into(), letter);
            letter
        })
    }

    #[inline]
    pub(super) fn add_move(&mut self, from: StateKey, label: DraftLetter, to: StateKey) {
        self.draft.add_move(from.placeholder(), label, to.placeholder());
    }

    pub(super) fn add_start(&mut self, state: StateKey) {
        self.draft.add_start(state.placeholder());
    }

    #[inline]
    pub(super) fn add_final(&mut self, state: StateKey) {
        self.finals.push(state);
    }

    pub(super) fn make_all_final(&mut self) {
        self.are_all_final = true;
    }

    /// Whether some state so far has this number.
    pub(super) fn has_numbered(&self, number: u32) -> bool {
        self.numbers.get(number as usize / 64).is_some_and(|word| word >> (number % 64) & 1 == 1)
    }

    /// Makes the one-byte label `sign` an empty move from now on.
    pub(super) fn spell_empty(&mut self, sign: u8) {
        self.ascii_letters[usize::from(sign)] = Some(DraftLetter::EMPTY);
    }

    pub(super) fn finish(self, budget: &Budget) -> Bounded<Automaton> {
        let Self { mut draft, finals, are_all_final, prefix, numbers, named, .. } = self;
        let numbers = Ranked::new(numbers);
        budget.admit(numbers.len + named.len(), 0)?;
        let id = |key: StateId| {
            let nth_named = key.index().checked_sub(NAMED as usize);
            StateId::new(nth_named.map_or_else(|| numbers.rank(key.index()), |n| numbers.len + n))
        };
        draft.add_states(numbers.len + named.len());
        if !(named.is_empty() && numbers.is_gapless) {
            draft.map_states(id, budget)?;
        }
        if are_all_final {
            for state in StateId::range(draft.len()) {
                draft.set_accepting(state, true);
            }
        }
        for key in finals {
            draft.set_accepting(id(key.placeholder()), true);
        }

        let mut names = vec![Box::default(); named.len()];
        for (name, key) in named {
            budget.spend(1)?;
            names[(key.0 - NAMED) as usize] = name;
        }
        let prefix = prefix.unwrap_or_default();
        let name = move |state: StateId| match state.index().checked_sub(numbers.len) {
            Some(nth) => String::from(&*names[nth]),
            None => format!("{prefix}{}", numbers.select(state.index())),
        };
        draft.finish(StateNames::from_fn(name), budget)
    }
}

/// The number that follows `prefix` at the start of `text`, and the length of both. It has at most nine
/// digits, and no leading zero, because `q007` is not the name `q7`.
#[inline]
pub(super) fn leading_number(text: &[u8], prefix: &[u8]) -> Option<(u32, usize)> {
    // A prefix is a letter or two, for which a loop is quicker than a call.
    let (start, digits) = text.split_at_checked(prefix.len())?;
    if !prefix.iter().zip(start).all(|(a, b)| a == b) {
        return None;
    }
    let (mut number, mut count) = (0u32, 0);
    while let Some(digit @ 0..=9) = digits.get(count).map(|byte| byte.wrapping_sub(b'0')) {
        (number, count) = (number.wrapping_mul(10).wrapping_add(digit.into()), count + 1);
    }
    let is_plain = count == 1 || ((2..=9).contains(&count) && digits[0] != b'0');
    is_plain.then_some((number, prefix.len() + count))
}

/// A set of numbers that can tell each one's place in order.
struct Ranked {
    bits: Vec<u64>,
    /// The members in all earlier words.
    before: Vec<u32>,
    len: usize,
    /// Whether every member is its own rank.
    is_gapless: bool,
}

impl Ranked {
    fn new(bits: Vec<u64>) -> Self {
        let mut before = Vec::with_capacity(bits.len());
        let mut len = 0;
        for word in &bits {
            before.push(len as u32);
            len += word.count_ones() as usize;
        }
        let end = bits.len() * 64 - bits.last().map_or(0, |word| word.leading_zeros() as usize);
        Self { bits, before, len, is_gapless: end == len }
    }

    fn rank(&self, member: usize) -> usize {
        if self.is_gapless {
            return member;
        }
        let lower = self.bits[member / 64] & ((1 << (member % 64)) - 1);
        (self.before[member / 64] + lower.count_ones()) as usize
    }

    fn select(&self, rank: usize) -> usize {
        if self.is_gapless {
            return rank;
        }
        let word = self.before.partition_point(|&count| count as usize <= rank) - 1;
        let rest = (self.before[word] as usize..rank).fold(self.bits[word], |w, _| w & (w - 1));
        word * 64 + rest.trailing_zeros() as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbered_states_come_first_and_keep_their_names() {
        let mut listing = Listing::new(0, None);
        for name in ["end", "q700", "q07", "q7", "p7", "q4000000000", "q64", "q7", "q4000000000"] {
            let state = listing.state(name);
            listing.add_start(state);
        }
        let automaton = listing.finish(&Budget::default()).unwrap();
        let names = automaton.names().set(automaton.starts());
        assert_eq!(names, "{q7,q64,q700,end,q07,p7,q4000000000}");
    }
}
