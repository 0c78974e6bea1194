//! The pumping game. The defender claims a length p, the challenger picks a word of the language
//! that long, the defender splits it as x y z, and the challenger pumps y to leave the language.

mod arena;
mod feedback;
mod open;
mod typed;

pub(crate) use arena::{Arena, BUILT_IN};

use crate::automata::Letter;
use crate::explain::{Cell, Frame, Ink, prose};
use arena::Split;
use feedback::{Feedback, Hint, Objection, Player, Verdict};

const MOST_PUMPS: usize = 10_000;
/// The greatest p that the user may claim.
const LONGEST_CLAIM: usize = 100;
/// The same where nerode has to search for a word that long.
const LONGEST_OPEN_CLAIM: usize = 10;

/// What the user has to choose next.
#[derive(Clone)]
enum Turn {
    /// The user challenges.
    Word,
    Pumps(Vec<Letter>, Split),
    /// The user defends.
    Claim,
    Split(usize, Vec<Letter>),
}

/// A move of the user's, with what its turn had settled before.
enum UserMove {
    Swap,
    Word(Vec<Letter>),
    Pump { word: Vec<Letter>, split: Split, times: usize },
    Claim(usize),
    Split { word: Vec<Letter>, split: Split },
}

/// One game against nerode, of any number of rounds.
pub(crate) struct Game {
    arena: Arena,
    readings: typed::Readings,
    turn: Turn,
    /// Everything that was played, from which a session replays the game.
    moves: Vec<String>,
    /// The current round so far.
    transcript: Vec<Cell>,
    feedback: Feedback,
}

impl Game {
    pub(crate) fn new(arena: Arena, readings: typed::Readings, moves: &[String]) -> Self {
        let mut game = Self {
            arena,
            readings,
            turn: Turn::Word,
            moves: Vec::new(),
            transcript: Vec::new(),
            feedback: Feedback::None,
        };
        game.begin(Turn::Word);
        for typed in moves.iter() {
            game.play(typed);
        }
        game
    }

    pub(crate) fn moves(&self) -> &[String] {
        &self.moves
    }

    fn word(&self, letters: &[Letter]) -> String {
        prose::spelled(self.arena.alphabet(), letters)
    }

    fn say(&mut self, player: Player, line: String) {
        let player = player.name();
        self.transcript.push(Cell::plain(format!("{player:7} {line}")));
    }

    /// Starts a round, below the last few lines of the one before.
    fn begin(&mut self, turn: Turn) {
        self.transcript.drain(..self.transcript.len().saturating_sub(5));
        for line in &mut self.transcript {
            line.ink = Ink::Faint;
        }
        if matches!(turn, Turn::Word) {
            self.say(Player::Nerode, format!("claims p = {}", self.arena.claim()));
        }
        self.turn = turn;
    }

    /// Announces the winner in the transcript, and starts the next round.
    fn end_round(&mut self, verdict: Verdict, next: Turn) -> Feedback {
        let winner = match verdict.winner() {
            Player::User => "You win.",
            Player::Nerode => "nerode wins.",
        };
        self.begin(next);
        let at =
            self.transcript.iter().rposition(|line| line.ink == Ink::Faint).map_or(0, |at| at + 1);
        self.transcript.splice(
            at..at,
            [Cell::lit(format!("▸ {winner} A new round begins."), true), Cell::blank()],
        );
        match self.arena {
            Arena::Open(_) => Feedback::DecidedBySearch(verdict),
            _ => Feedback::Decided(verdict),
        }
    }

    fn parts(&self, word: &[Letter], split: Split) -> String {
        let [x, y, z] = split.parts(word).map(|part| self.word(part));
        format!("x = {x}, y = {y}, z = {z}")
    }

    /// Makes the user's move and answers it. Says whether the move was allowed.
    pub(crate) fn play(&mut self, typed: &str) -> bool {
        match self.read(typed.trim()) {
            Ok(chosen) => {
                self.moves.push(typed.to_owned());
                self.feedback = self.answer(chosen);
                true
            }
            Err(objection) => {
                self.feedback = Feedback::Refused(objection);
                false
            }
        }
    }

    /// The move that `typed` names, if the rules allow it in this turn.
    fn read(&self, typed: &str) -> Result<UserMove, Objection> {
        if typed == "swap" {
            return if self.arena.is_defensible() {
                Ok(UserMove::Swap)
            } else {
                Err(Objection::NoDefence)
            };
        }
        let holds = |word: &[Letter]| self.arena.decide(word).map_err(|_| Objection::Undecided);
        let is_open = matches!(self.arena, Arena::Open(_));
        let longest_claim = if is_open { LONGEST_OPEN_CLAIM } else { LONGEST_CLAIM };
        match self.turn.clone() {
            Turn::Word => {
                let p = self.arena.claim();
                let alphabet = self.arena.alphabet();
                let word = typed::word(&(self.readings)(typed, p, alphabet), alphabet)?;
                if word.len() < p {
                    Err(Objection::TooShort { word: self.word(&word), p })
                } else if !holds(&word)? {
                    Err(Objection::NotInLanguage { word: self.word(&word) })
                } else {
                    Ok(UserMove::Word(word))
                }
            }
            Turn::Pumps(word, split) => {
                let [times] = typed::numbers(typed, MOST_PUMPS)?;
                holds(&split.pumped(&word, times))?;
                Ok(UserMove::Pump { word, split, times })
            }
            Turn::Claim => match typed::numbers(typed, longest_claim)? {
                [0] => Err(Objection::ZeroClaim),
                [p] => Ok(UserMove::Claim(p)),
            },
            Turn::Split(p, word) => {
                let [x, y] = typed::numbers(typed, MOST_PUMPS)?;
                if y == 0 || x + y > p {
                    return Err(Objection::IllegalSplit { p });
                }
                Ok(UserMove::Split { word, split: Split { x, y } })
            }
        }
    }

    fn answer(&mut self, chosen: UserMove) -> Feedback {
        match chosen {
            UserMove::Swap => {
                self.begin(match self.turn {
                    Turn::Word | Turn::Pumps(..) => Turn::Claim,
                    Turn::Claim | Turn::Split(..) => Turn::Word,
                });
                Feedback::Swapped
            }
            UserMove::Word(word) => {
                let split = self.arena.best_split(&word);
                self.say(Player::User, format!("pick w = {}", self.word(&word)));
                self.say(Player::Nerode, format!("splits it: {}", self.parts(&word, split)));
                self.turn = Turn::Pumps(word, split);
                Feedback::None
            }
            UserMove::Pump { word, split, times } => {
                let pumped = split.pumped(&word, times);
                self.say(Player::User, format!("pump with i = {times}: {}", self.word(&pumped)));
                let verdict = if !self.arena.holds(&pumped) {
                    Verdict::UserPumpedOut
                } else if self.arena.breaking_pumps(&word, split).is_some() {
                    return Feedback::PumpAgain;
                } else if self.arena.is_regular() {
                    Verdict::SplitAtLoop
                } else {
                    Verdict::PoorWord
                };
                self.end_round(verdict, Turn::Word)
            }
            UserMove::Claim(p) => {
                self.say(Player::User, format!("claim p = {p}"));
                let Some(word) = self.arena.hardest_word(p) else {
                    return self.end_round(Verdict::NoLongWord, Turn::Claim);
                };
                self.say(Player::Nerode, format!("picks w = {}", self.word(&word)));
                self.turn = Turn::Split(p, word);
                Feedback::None
            }
            UserMove::Split { word, split } => {
                self.say(Player::User, format!("split it: {}", self.parts(&word, split)));
                let Some(times) = self.arena.breaking_pumps(&word, split) else {
                    return self.end_round(Verdict::SplitHolds, Turn::Claim);
                };
                let pumped = self.word(&split.pumped(&word, times));
                self.say(Player::Nerode, format!("pumps with i = {times}: {pumped}"));
                self.end_round(Verdict::NerodePumpedOut, Turn::Claim)
            }
        }
    }

    /// Says what nerode would play in the user's place.
    pub(crate) fn hint(&mut self) {
        let arena = &self.arena;
        let word_hint = |word: Vec<Letter>| Hint::Word(arena.alphabet().spell(&word));
        let hint = match (&self.turn, arena) {
            (Turn::Word, Arena::Open(open)) => {
                Some(open.winning_word(arena.claim()).map_or(Hint::NoneFound, word_hint))
            }
            (Turn::Word, _) => arena.hardest_word(arena.claim()).map(word_hint),
            (Turn::Pumps(word, split), Arena::Open(_)) => {
                Some(arena.breaking_pumps(word, *split).map_or(Hint::NoneFound, Hint::Pumps))
            }
            (Turn::Pumps(word, split), _) => arena.breaking_pumps(word, *split).map(Hint::Pumps),
            (Turn::Claim, Arena::Open(_)) => Some(Hint::NoKnownClaim),
            (Turn::Claim, _) => Some(Hint::Claim(arena.claim())),
            (Turn::Split(p, word), _) => Split::all(*p)
                .find(|&split| arena.breaking_pumps(word, split).is_none())
                .map(Hint::Split),
        };
        self.feedback = Feedback::Hint(hint.unwrap_or(Hint::Lost));
    }

    pub(crate) fn frame(&self) -> Frame<'_> {
        let swap = prose::either(self.arena.is_defensible(), " Or type swap to change sides.", "");
        let task = match &self.turn {
            Turn::Word => format!(
                "Type a word of the language with at least p = {} letters; ^3 and ^p repeat.{swap}",
                self.arena.claim()
            ),
            Turn::Pumps(..) => "Type an i for which x y^i z is not in the language.".into(),
            Turn::Claim => format!("Type a pumping length p.{swap}"),
            Turn::Split(..) => "Type the lengths of x and y, such as 0 2.".into(),
        };
        Frame::new(format!("{} {task}", self.feedback).trim_start())
            .work("", vec![Cell::plain(self.arena.description())])
            .work("", self.transcript.clone())
    }
}

#[cfg(test)]
mod tests;
