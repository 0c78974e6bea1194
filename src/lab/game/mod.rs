//! The pumping game. The defender claims a length p, the challenger picks a word of the language
//! that long, the defender splits it as x y z, and the challenger pumps y to leave the language.

mod arena;
mod typed;

pub(crate) use arena::Arena;

use crate::automata::{Letter, Word};
use crate::explain::{Cell, Frame, Ink, prose};
use crate::text::counted;
use arena::Split;

const MOST_PUMPS: usize = 10_000;
/// The greatest p that the user may claim.
const LONGEST_CLAIM: usize = 100;

#[derive(Clone)]
enum Turn {
    /// The user challenges.
    Word,
    Pumps(Vec<Letter>, Split),
    /// The user defends.
    Claim,
    Split(usize, Vec<Letter>),
}

pub(crate) struct Game {
    arena: Arena,
    turn: Turn,
    /// Everything that was played, from which a session replays the game.
    moves: Vec<String>,
    /// The current round so far.
    transcript: Vec<Cell>,
    feedback: String,
}

impl Game {
    pub(crate) fn new(arena: Arena, moves: &[String]) -> Self {
        let mut game = Self {
            arena,
            turn: Turn::Word,
            moves: Vec::new(),
            transcript: Vec::new(),
            feedback: String::new(),
        };
        game.begin(Turn::Word);
        moves.iter().for_each(|typed| _ = game.play(typed));
        game
    }

    pub(crate) fn moves(&self) -> &[String] {
        &self.moves
    }

    fn word(&self, letters: &[Letter]) -> String {
        prose::spelled(self.arena.alphabet(), letters)
    }

    fn say(&mut self, player: &str, line: String) {
        self.transcript.push(Cell::plain(format!("{player:7} {line}")));
    }

    /// Starts a round, below the last few lines of the one before.
    fn begin(&mut self, turn: Turn) {
        self.transcript.drain(..self.transcript.len().saturating_sub(5));
        self.transcript.iter_mut().for_each(|line| line.ink = Ink::Faint);
        if matches!(turn, Turn::Word) {
            self.say("nerode", format!("claims p = {}", self.arena.claim()));
        }
        self.turn = turn;
    }

    /// Ends the round with `verdict`, which stays in the transcript, and starts the next.
    fn decide(&mut self, verdict: &str, next: Turn) -> Result<String, String> {
        let winner = prose::either(verdict.contains("you win"), "You win.", "nerode wins.");
        self.begin(next);
        let at =
            self.transcript.iter().rposition(|line| line.ink == Ink::Faint).map_or(0, |at| at + 1);
        self.transcript.splice(
            at..at,
            [Cell::lit(format!("▸ {winner} A new round begins."), true), Cell::blank()],
        );
        Ok(verdict.into())
    }

    fn describe(&self, word: &[Letter], split: Split) -> String {
        let [x, y, z] = split.parts(word).map(|part| self.word(part));
        format!("splits it: x = {x}, y = {y}, z = {z}")
    }

    /// Makes the user's move and answers it. Says whether the move was allowed.
    pub(crate) fn play(&mut self, typed: &str) -> bool {
        let outcome = self.answer(typed.trim());
        self.moves.extend(outcome.is_ok().then(|| typed.to_owned()));
        let allowed = outcome.is_ok();
        self.feedback = outcome.unwrap_or_else(|objection| format!("No. {objection}"));
        allowed
    }

    fn answer(&mut self, typed: &str) -> Result<String, String> {
        let p = self.arena.claim();
        match self.turn.clone() {
            _ if typed == "swap" && !self.arena.is_regular() => {
                Err("This language is not regular, so its defender could only lose.".into())
            }
            turn if typed == "swap" => {
                self.begin(if matches!(turn, Turn::Word | Turn::Pumps(..)) {
                    Turn::Claim
                } else {
                    Turn::Word
                });
                Ok("The sides are swapped.".into())
            }
            Turn::Word => {
                let word = typed::word(typed, p, self.arena.alphabet())?;
                if word.len() < p {
                    return Err(format!("{} is shorter than p = {p}.", self.word(&word)));
                } else if !self.arena.holds(&word) {
                    return Err(format!("{} is not in the language.", self.word(&word)));
                }
                let split = self.arena.best_split(&word);
                self.say("you", format!("pick w = {}", self.word(&word)));
                self.say("nerode", self.describe(&word, split));
                self.turn = Turn::Pumps(word, split);
                Ok(String::new())
            }
            Turn::Pumps(word, split) => {
                let [times] = typed::numbers(typed, MOST_PUMPS)?;
                let pumped = split.pumped(&word, times);
                self.say("you", format!("pump with i = {times}: {}", self.word(&pumped)));
                let verdict = match (
                    self.arena.holds(&pumped),
                    self.arena.breaking_pumps(&word, split),
                ) {
                    (false, _) => {
                        "That word is not in the language: you win. A word that wins against every split, for every p, proves that it is not regular."
                    }
                    (true, Some(_)) => {
                        return Ok(
                            "That word is still in the language. Another i does better.".into()
                        );
                    }
                    (true, None) if self.arena.is_regular() => {
                        "It is in the language: nerode wins. y is a loop of the minimal DFA, so no i helps."
                    }
                    (true, None) => {
                        "It is in the language: nerode wins. That word let it split too well; pick one that leaves less choice."
                    }
                };
                self.decide(verdict, Turn::Word)
            }
            Turn::Claim => {
                let [p] = typed::numbers(typed, LONGEST_CLAIM)?;
                if p == 0 {
                    return Err("p is at least 1.".into());
                }
                self.say("you", format!("claim p = {p}"));
                let Some(word) = self.arena.hardest_word(p) else {
                    return self.decide("nerode finds no word that long, so you win.", Turn::Claim);
                };
                self.say("nerode", format!("picks w = {}", self.word(&word)));
                self.turn = Turn::Split(p, word);
                Ok(String::new())
            }
            Turn::Split(p, word) => {
                let [x, y] = typed::numbers(typed, MOST_PUMPS)?;
                if y == 0 || x + y > p {
                    return Err(format!("y needs a letter, and x y at most p = {p}."));
                }
                let split = Split { x, y };
                self.say("you", self.describe(&word, split).replacen("splits", "split", 1));
                let verdict = match self.arena.breaking_pumps(&word, split) {
                    Some(times) => {
                        self.say(
                            "nerode",
                            format!(
                                "pumps with i = {times}: {}",
                                self.word(&split.pumped(&word, times))
                            ),
                        );
                        "That word is not in the language: nerode wins."
                    }
                    None => "Every x y^i z is in the language: you win.",
                };
                self.decide(verdict, Turn::Claim)
            }
        }
    }

    /// Says what nerode would play in the user's place.
    pub(crate) fn hint(&mut self) {
        let advice = match &self.turn {
            Turn::Word => self.arena.hardest_word(self.arena.claim()).map(|word| {
                let word: Word = self.arena.alphabet().spell(&word);
                format!("try {word}.")
            }),
            Turn::Pumps(word, split) => {
                self.arena.breaking_pumps(word, *split).map(|times| format!("try i = {times}."))
            }
            Turn::Claim => Some(format!(
                "the minimal DFA has {}, and so many always do.",
                counted(self.arena.claim(), "state")
            )),
            Turn::Split(p, word) => Split::all(*p)
                .find(|&split| self.arena.breaking_pumps(word, split).is_none())
                .map(|Split { x, y }| format!("try {x} {y}.")),
        };
        self.feedback = format!("Hint: {}", advice.unwrap_or("no move wins from here.".into()));
    }

    pub(crate) fn frame(&self) -> Frame<'_> {
        let swap = prose::either(self.arena.is_regular(), " Or type swap to change sides.", "");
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
mod tests {
    use super::*;
    use crate::automata::testing::for_seeds;
    use crate::budget::Budget;
    use crate::language::tests::random_language;

    /// Plays what the hint says, if it names a move.
    fn follow_hint(game: &mut Game) -> bool {
        game.hint();
        let advice = game
            .feedback
            .strip_prefix("Hint: try ")
            .map(|text| text.trim_start_matches("i = ").trim_end_matches('.').to_owned());
        advice.is_some_and(|advice| game.play(&advice))
    }

    #[test]
    fn the_hints_beat_every_built_in_language() {
        for name in Arena::names() {
            let mut game = Game::new(Arena::built_in(name).unwrap(), &[]);
            assert!(follow_hint(&mut game) && follow_hint(&mut game), "{name}: {}", game.feedback);
            assert!(game.feedback.contains("you win"), "{name}: {}", game.feedback);
        }
    }

    #[test]
    fn a_poor_word_loses_and_a_false_one_is_refused() {
        let mut game = Game::new(Arena::built_in("equal").unwrap(), &[]);
        assert!(!game.play("0^p") && game.feedback.contains("not in the language"));
        assert!(!game.play("01") && game.feedback.contains("shorter than p"));
        assert!(game.play("(01)^p") && game.play("2"));
        assert!(game.feedback.contains("nerode wins"));
        assert_eq!(
            Game::new(Arena::built_in("equal").unwrap(), game.moves()).transcript,
            game.transcript
        );
    }

    #[test]
    fn the_defender_of_a_regular_language_always_wins() {
        for_seeds(100, |rng| {
            let arena = Arena::regular("L", &random_language(rng), &Budget::default()).unwrap();
            let p = arena.claim();
            let mut game = Game::new(arena, &[]);
            if follow_hint(&mut game) {
                assert!(game.play("0") && game.feedback.contains("nerode wins"));
            }
            assert!(game.play("swap") && game.play(&p.to_string()));
            assert!(game.feedback.contains("you win") || follow_hint(&mut game));
            assert!(game.feedback.contains("you win"), "{}", game.feedback);
        });
    }
}
