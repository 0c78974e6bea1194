//! Where the states of an automaton are drawn.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Automaton;
use crate::text::composed;

/// The centre of a state, in JFLAP's units: a state is 40 wide, and y grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub x: i32,
    pub y: i32,
}

impl Place {
    /// No coordinate is larger, so that every picture has a bounded size.
    pub(crate) const FARTHEST: i32 = 20_000;

    /// The nearest one to a point.
    pub(crate) fn near(x: f64, y: f64) -> Self {
        let [x, y] = [x, y].map(|own| (own.round() as i32).clamp(-Self::FARTHEST, Self::FARTHEST));
        Self { x, y }
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        f64::from(self.x - other.x).hypot(f64::from(self.y - other.y))
    }
}

/// Places by the names that the screen shows, so that they outlast a change of the automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "SavedPlaces", into = "SavedPlaces")]
pub(crate) struct Places(pub BTreeMap<String, Place>);

/// Each state with its x and y.
type SavedPlaces = BTreeMap<String, (i32, i32)>;

impl From<SavedPlaces> for Places {
    fn from(saved: SavedPlaces) -> Self {
        let place = |(state, (x, y)): (String, (i32, i32))| {
            (composed(&state).into(), Place::near(x.into(), y.into()))
        };
        Self(saved.into_iter().map(place).collect())
    }
}

impl From<Places> for SavedPlaces {
    fn from(places: Places) -> Self {
        places.0.into_iter().map(|(state, at)| (state, (at.x, at.y))).collect()
    }
}

impl Places {
    /// A larger automaton is never drawn whole, so its places are not looked at.
    const MOST_STATES: usize = 2_000;

    fn names(automaton: &Automaton) -> Vec<String> {
        let count = if automaton.len() > Self::MOST_STATES { 0 } else { automaton.len() };
        automaton.names().legible(count).distinct(count)
    }

    /// Those that `automaton` has.
    pub(crate) fn of(automaton: &Automaton) -> Self {
        let named = automaton.states().zip(Self::names(automaton));
        Self(
            named
                .filter_map(|(state, name)| Some((name, automaton.names().place(state)?)))
                .collect(),
        )
    }

    /// `automaton` with these places, and with no others.
    pub(crate) fn given_to(&self, automaton: Automaton) -> Automaton {
        let places = Self::names(&automaton).iter().map(|name| self.0.get(name).copied()).collect();
        let names = automaton.names().clone().with_places(places);
        automaton.with_names(names)
    }
}
