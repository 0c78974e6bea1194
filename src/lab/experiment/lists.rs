//! Every set of non-empty words of a given total length, once each, in memory linear in that length.
//!
//! A set is written with its words by length, then in dictionary order, and the sets come in the
//! dictionary order of those sequences.

/// No larger size could be enumerated, even over one letter.
const LARGEST_SIZE: usize = 300;

/// A word, by the numbers of its letters.
type Digits = Vec<usize>;

pub(super) struct Lists {
    letters: usize,
    next: Option<Vec<Digits>>,
}

impl Lists {
    /// There is at least one letter.
    pub(super) fn new(size: usize, letters: usize) -> Self {
        let mut lists = Self { letters, next: None };
        lists.next = Some(lists.completed(Vec::new(), size));
        lists
    }

    /// The least word after `word` with which words of total length `room` can begin.
    fn after(&self, word: &[usize], room: usize) -> Option<Digits> {
        let last_to_raise = |word: &[usize]| word.iter().rposition(|&at| at + 1 < self.letters);
        let mut next = word.to_vec();
        match last_to_raise(word) {
            Some(at) => {
                next[at] += 1;
                next[at + 1..].fill(0);
            }
            None => next = vec![0; word.len() + 1],
        }
        // Whatever room it leaves must hold a later word.
        let later = next.len() + usize::from(last_to_raise(&next).is_none());
        if next.len() == room || next.len() + later <= room {
            Some(next)
        } else {
            (next.len() < room).then(|| vec![0; room])
        }
    }

    /// The least list that begins with `list` and has `room` more letters.
    fn completed(&self, mut list: Vec<Digits>, mut room: usize) -> Vec<Digits> {
        while let Some(word) = self.after(list.last().map_or(&[], Vec::as_slice), room) {
            room -= word.len();
            list.push(word);
        }
        list
    }
}

impl Iterator for Lists {
    type Item = Vec<Digits>;

    fn next(&mut self) -> Option<Self::Item> {
        let current = self.next.take()?;
        let mut list = current.clone();
        let mut room = 0;
        while let Some(last) = list.pop() {
            room += last.len();
            if let Some(word) = self.after(&last, room) {
                room -= word.len();
                list.push(word);
                self.next = Some(self.completed(list, room));
                break;
            }
        }
        Some(current)
    }
}

/// How many there are: the coefficient of x^size in the product of (1 + x^l)^(letters^l) over l ≥ 1.
pub(super) fn count(size: usize, letters: usize) -> f64 {
    if size > LARGEST_SIZE {
        return f64::INFINITY;
    }
    let mut ways = vec![0.0; size + 1];
    ways[0] = 1.0;
    let mut words = 1.0;
    for length in 1..=size {
        words *= letters as f64;
        for total in (length..=size).rev() {
            let mut choices = 1.0;
            for taken in (1..=total / length).take_while(|&taken| taken as f64 <= words) {
                choices = choices * (words - (taken - 1) as f64) / taken as f64;
                let rest = ways[total - taken * length];
                // `choices` may have overflowed, and ∞ · 0 is no number.
                if rest > 0.0 {
                    ways[total] += choices * rest;
                }
            }
        }
    }
    ways[size]
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Every way to cut every word of `size` letters into pieces, where the pieces are distinct.
    fn by_cutting(size: usize, letters: usize) -> BTreeSet<BTreeSet<Digits>> {
        let mut sets = BTreeSet::new();
        for code in 0..letters.pow(size as u32) {
            for cuts in 0..1usize << size {
                let mut pieces: Vec<Digits> = Vec::new();
                for at in 0..size {
                    if at == 0 || cuts >> at & 1 == 1 {
                        pieces.push(Vec::new());
                    }
                    pieces.last_mut().unwrap().push(code / letters.pow(at as u32) % letters);
                }
                let set: BTreeSet<Digits> = pieces.iter().cloned().collect();
                if set.len() == pieces.len() {
                    sets.insert(set);
                }
            }
        }
        sets
    }

    #[test]
    fn each_list_comes_once_and_is_counted() {
        for (letters, largest) in [(1, 11), (2, 6), (3, 5), (5, 3)] {
            for size in 0..=largest {
                let mut found: Vec<BTreeSet<Digits>> =
                    Lists::new(size, letters).map(BTreeSet::from_iter).collect();
                found.sort();
                assert_eq!(count(size, letters), found.len() as f64);
                assert_eq!(found, Vec::from_iter(by_cutting(size, letters)), "{size}, {letters}");
            }
        }
        assert_eq!(count(LARGEST_SIZE, 26), f64::INFINITY);
    }
}
