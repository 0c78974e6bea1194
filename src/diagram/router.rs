//! Finds a way for each arrow over the lattice, one after another, by A* search.
//!
//! Laying the label is a move of the search, made exactly once, so a way that is found has room
//! for it. Arrows that cross are then taken up and laid again in another order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Graph;
use super::lattice::{Lattice, Site, Spacing, Track, arm, span, wings};
use super::layout::{CellLayout, Heading, Widths};
use super::placement::{Placement, SMALL};

const STEP: u32 = 10;
const BEND: u32 = 14;
/// In a small graph an arrow goes a long way round rather than cross another.
const CROSSING: u32 = 260;
/// In a large one, looking for such a way would take too long.
const CROSSING_IN_A_CROWD: u32 = 50;
/// For leaving a box on the side where a textbook would not.
const WRONG_SIDE: u32 = 22;
const DOORSTEP: u32 = 3;
/// For a bend that touches a label.
const CRAMPED: u32 = 5;
const NEW_ROW: u32 = 16;
const UPRIGHT_LABEL: u32 = 8;
/// The widest label that an upright line may carry.
const UPRIGHT_WIDTH: usize = 9;
/// How often the routing starts over with the arrow that found no way going first.
const RESTARTS: usize = 3;
/// The steps after which the router gives up, over all its searches.
const ALLOWANCE: usize = 1_000_000;
/// The steps that may go into undoing the crossings of one layout.
const UNTANGLING: usize = 8_000;

/// A place in the search: a site, the heading into it, and whether the label is behind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SearchState(u32);

impl SearchState {
    fn new(site: usize, heading: Heading, labelled: bool) -> Self {
        Self((site as u32) << 3 | (heading as u32) << 1 | u32::from(labelled))
    }

    fn site(self) -> usize {
        self.0 as usize >> 3
    }

    fn heading(self) -> Heading {
        Heading::ALL[self.0 as usize >> 1 & 3]
    }

    fn labelled(self) -> bool {
        self.0 & 1 == 1
    }
}

/// The cheapest known way to a state of the search.
#[derive(Clone, Copy)]
struct BestRoute {
    /// The search that wrote this; older ones count as unvisited.
    search: u32,
    cost: u32,
    /// An origin is its own parent.
    parent: SearchState,
}

/// What one search is for.
#[derive(Clone, Copy)]
struct RouteQuery {
    from: usize,
    to: usize,
    width: usize,
    upright_label: bool,
    /// The side by which the arrow had better leave, if it cannot go straight.
    side: Option<Heading>,
}

/// Finds the cheapest track for each arrow through the lattice.
pub(super) struct Router<'a> {
    graph: &'a Graph,
    widths: &'a Widths,
    /// The states expanded, over all searches.
    steps: usize,
    crossing: u32,
    /// Eighths by which the estimate is inflated: quicker searches for slightly worse ways.
    haste: u32,
    search: u32,
    visits: Vec<BestRoute>,
    open: BinaryHeap<Reverse<u64>>,
    /// The columns and the rows of the sites around the target's box.
    goal: [(u32, u32); 2],
}

impl<'a> Router<'a> {
    pub(super) fn new(graph: &'a Graph, widths: &'a Widths) -> Self {
        // Haste puts kinks in long lines, and the searches of a sparse graph are short without it.
        let sparse = 2 * graph.edges.len() <= 3 * graph.nodes.len();
        let is_small = graph.nodes.len() <= SMALL && graph.edges.len() <= 2 * SMALL;
        Self {
            graph,
            widths,
            steps: 0,
            crossing: if is_small { CROSSING } else { CROSSING_IN_A_CROWD },
            haste: if sparse { 0 } else { (graph.edges.len() as u32 / 16).min(4) },
            search: 0,
            visits: Vec::new(),
            open: BinaryHeap::new(),
            goal: [(0, 0); 2],
        }
    }

    pub(super) fn steps(&self) -> usize {
        self.steps
    }

    /// The layout, unless an arrow finds no way or the allowance runs out.
    pub(super) fn route(&mut self, placement: &Placement, spacing: Spacing) -> Option<CellLayout> {
        let empty = Lattice::new(self.graph, self.widths, placement, spacing);
        self.visits.resize(
            8 * empty.sites.len(),
            BestRoute { search: 0, cost: 0, parent: SearchState(0) },
        );
        // Straight arrows between neighbours go first, then loops, then the rest by length.
        let mut order: Vec<usize> = (0..self.graph.edges.len()).collect();
        order.sort_by_key(|&edge| {
            let edge = &self.graph.edges[edge];
            let a = placement.slots[edge.from];
            let b = placement.slots[edge.to];
            match (b.column - a.column, (b.row - a.row).abs()) {
                (1, 0) => 0,
                (0, 1) => 1,
                (-1, 0)
                    if self.graph.edges.iter().all(|e| (e.to, e.from) != (edge.from, edge.to)) =>
                {
                    0
                }
                (across, down) => 2 + across.abs() + down,
            }
        });
        for _ in 0..=RESTARTS {
            let mut lattice = empty.clone();
            let stuck = order.iter().position(|&edge| !self.connect(&mut lattice, placement, edge));
            match stuck {
                Some(at) => order[..=at].rotate_right(1),
                None => {
                    let lattice = self.untangled(lattice, &empty, placement, &order);
                    return Some(lattice.into_layout(self.widths));
                }
            }
        }
        None
    }

    /// Gives each arrow with a crossing the first choice of way: before the arrows that it crosses,
    /// and failing that, also before those that bend to the same boxes.
    fn untangled(
        &mut self,
        mut lattice: Lattice,
        empty: &Lattice,
        placement: &Placement,
        order: &[usize],
    ) -> Lattice {
        let edges = &self.graph.edges;
        let limit = self.steps + UNTANGLING;
        for with_neighbours in [false, true] {
            for &edge in order.iter().rev() {
                let sites = lattice.tracks[edge].sites.iter().copied();
                let crossings: Vec<usize> =
                    sites.filter(|&site| lattice.is_crossing(site)).collect();
                if crossings.is_empty() || self.steps > limit {
                    continue;
                }
                let ends = [edges[edge].from, edges[edge].to];
                let in_the_way = |&other: &usize| {
                    let track = &lattice.tracks[other];
                    let is_neighbour =
                        ends.contains(&edges[other].from) || ends.contains(&edges[other].to);
                    track.sites.iter().any(|site| crossings.contains(site))
                        || with_neighbours && is_neighbour && bends(track) > 0
                };
                let mut lifted = vec![edge];
                lifted.extend(
                    order.iter().copied().filter(|&other| other != edge).filter(in_the_way),
                );
                let mut other = empty.clone();
                for &kept in order.iter().filter(|edge| !lifted.contains(edge)) {
                    other.lay(kept, self.widths.labels[kept], &lattice.tracks[kept]);
                }
                if lifted.iter().all(|&edge| self.connect(&mut other, placement, edge))
                    && self.cost(&other) < self.cost(&lattice)
                {
                    lattice = other;
                }
            }
        }
        lattice
    }

    fn cost(&self, lattice: &Lattice) -> u32 {
        let of_track = |track: &Track| {
            let crossings = track.sites.iter().filter(|&&site| lattice.is_crossing(site)).count();
            STEP * track.sites.len() as u32
                + BEND * bends(track)
                + self.crossing * crossings as u32 / 2
        };
        let rows = lattice.row_used.iter().filter(|&&used| used).count();
        lattice.tracks.iter().map(of_track).sum::<u32>() + NEW_ROW * rows as u32
    }

    /// Whether a way was found for `edge`, and laid.
    fn connect(&mut self, lattice: &mut Lattice, placement: &Placement, edge: usize) -> bool {
        let from = self.graph.edges[edge].from;
        let to = self.graph.edges[edge].to;
        let width = self.widths.labels[edge];
        let [source, target] = [from, to].map(|node| placement.slots[node]);
        let last_row = placement.rows() as i32 - 1;
        // Loops face outwards. In a single row, arrows go forward over it and back under it.
        let side = match target.column - source.column {
            _ if from == to && source.row == last_row && last_row > 0 => Some(Heading::Down),
            _ if from == to => Some(Heading::Up),
            ..0 if last_row == 0 => Some(Heading::Down),
            2.. if last_row == 0 => Some(Heading::Up),
            _ => None,
        };
        let upright_label = from != to && width <= UPRIGHT_WIDTH;
        let mut request = RouteQuery { from, to, width, upright_label, side };
        while let Some(track) = self.find(lattice, request) {
            if lattice.lay(edge, width, &track) {
                return true;
            }
            // The search does not see its own line, and may have run it through the label.
            if !std::mem::take(&mut request.upright_label) {
                break;
            }
        }
        false
    }

    fn find(&mut self, lattice: &Lattice, request: RouteQuery) -> Option<Track> {
        self.search += 1;
        self.open.clear();
        let target = lattice.boxes[request.to];
        let columns = (target.x / 2 - 1, (target.x + target.width) / 2);
        let rows = (target.y, target.y + target.height - 1);
        self.goal = [columns, rows].map(|(low, high)| (low as u32, high as u32));
        for &site in &lattice.ports[request.from] {
            if let Site::Port(_, inward) = lattice.sites[site] {
                let outward = inward.reversed();
                let origin = SearchState::new(site, outward, false);
                let cost = match outward {
                    Heading::Right => 0,
                    Heading::Up => 2,
                    Heading::Down => 3,
                    Heading::Left => 4,
                };
                let is_wrong = request.side.is_some_and(|side| side != outward);
                self.reach(lattice, origin, origin, cost + if is_wrong { WRONG_SIDE } else { 0 });
            }
        }
        while let Some(Reverse(key)) = self.open.pop() {
            self.steps += 1;
            if self.steps > ALLOWANCE {
                break;
            }
            let state = SearchState(key as u32);
            if ending(lattice, request, state).is_some() {
                return Some(self.track(lattice, state));
            }
            let cost = self.visits[state.0 as usize].cost;
            if (key >> 32) as u32 == cost + self.estimate(lattice, state) {
                self.expand(lattice, request, state);
            }
        }
        None
    }

    fn estimate(&self, lattice: &Lattice, state: SearchState) -> u32 {
        let site = state.site() as u32;
        let width = lattice.width as u32;
        let outside =
            |at: u32, (low, high): (u32, u32)| low.saturating_sub(at) + at.saturating_sub(high);
        let across = outside(site % width, self.goal[0]);
        let down = outside(site / width, self.goal[1]);
        let aside = if state.heading().is_level() { down } else { across };
        (STEP * (across + down) + if aside > 0 { BEND } else { 0 }) * (8 + self.haste) / 8
    }

    fn reach(&mut self, lattice: &Lattice, state: SearchState, parent: SearchState, cost: u32) {
        let visit = &mut self.visits[state.0 as usize];
        if visit.search != self.search || cost < visit.cost {
            *visit = BestRoute { search: self.search, cost, parent };
            let rank = cost + self.estimate(lattice, state);
            self.open.push(Reverse(u64::from(rank) << 32 | u64::from(state.0)));
        }
    }

    fn expand(&mut self, lattice: &Lattice, request: RouteQuery, state: SearchState) {
        let BestRoute { cost, parent, .. } = self.visits[state.0 as usize];
        let site = state.site();
        let free = lattice.sites[state.site()] == Site::Free;
        for heading in Heading::ALL {
            let mut cost = cost;
            if heading != state.heading() {
                if !free || heading == state.heading().reversed() {
                    continue;
                }
                cost += BEND + opening(lattice, site, heading);
                let after_label = state.labelled() && !parent.labelled();
                cost += if after_label && !heading.is_level() { CRAMPED } else { 0 };
            }
            // A step costs a little more before the label, which draws the label to the source.
            let next = SearchState::new(lattice.step(site, heading), heading, state.labelled());
            self.enter(lattice, request, next, state, cost + STEP + u32::from(!state.labelled()));

            if state.labelled() {
                continue;
            }
            let origin = parent == state;
            let bent = heading != state.heading();
            cost += if bent && heading.is_level() { CRAMPED } else { 0 };
            if let Some((beyond, extra)) = label_move(lattice, request, site, heading, origin) {
                self.enter(
                    lattice,
                    request,
                    SearchState::new(beyond, heading, true),
                    state,
                    cost + extra,
                );
            }
        }
    }

    fn enter(
        &mut self,
        lattice: &Lattice,
        request: RouteQuery,
        next: SearchState,
        from: SearchState,
        cost: u32,
    ) {
        let level = next.heading().is_level();
        let extra = match lattice.sites[next.site()] {
            Site::Free => Some(if level && lattice.doorstep[next.site()] { DOORSTEP } else { 0 }),
            site => ending(lattice, request, next)
                .or_else(|| can_cross(site, next.heading()).then_some(self.crossing)),
        };
        if let Some(extra) = extra {
            self.reach(lattice, next, from, cost + extra);
        }
    }

    fn track(&self, lattice: &Lattice, end: SearchState) -> Track {
        let mut sites = vec![end.site()];
        let mut state = end;
        let mut label = (0, 0);
        loop {
            let parent = self.visits[state.0 as usize].parent;
            if parent == state {
                break;
            }
            let after = sites.len();
            let mut site = state.site();
            while site != parent.site() {
                site = lattice.step(site, state.heading().reversed());
                sites.push(site);
            }
            if parent.labelled() != state.labelled() {
                label = (sites.len(), after);
            }
            state = parent;
        }
        sites.reverse();
        Track { label: (sites.len() - label.0, sites.len() - label.1), sites }
    }
}

fn can_cross(site: Site, heading: Heading) -> bool {
    let across = 0b1111 ^ arm(heading) ^ arm(heading.reversed());
    site == Site::Line { arms: across, crossable: true }
}

/// The cost of ending the arrow in `state`, if it can end there.
fn ending(lattice: &Lattice, request: RouteQuery, state: SearchState) -> Option<u32> {
    let arrives =
        state.labelled() && lattice.sites[state.site()] == Site::Port(request.to, state.heading());
    arrives.then_some(if state.heading() == Heading::Right { 0 } else { 2 })
}

fn bends(track: &Track) -> u32 {
    track.sites.windows(3).filter(|sites| sites[0] + sites[2] != 2 * sites[1]).count() as u32
}

/// The cost of the height that a line adds by setting off from `site`.
fn opening(lattice: &Lattice, site: usize, heading: Heading) -> u32 {
    if heading.is_level() && !lattice.row_used[site / lattice.width] { NEW_ROW } else { 0 }
}

/// The site beyond a label laid from `site`, and the cost of getting there. A level label has no
/// crossing at either end, as the other line would seem to carry it.
fn label_move(
    lattice: &Lattice,
    request: RouteQuery,
    site: usize,
    heading: Heading,
    origin: bool,
) -> Option<(usize, u32)> {
    let free = |site: usize| lattice.sites.get(site) == Some(&Site::Free);
    if heading.is_level() {
        let steps = span(request.width);
        let onward = |site, _| Some(lattice.step(site, heading)).filter(|&next| free(next));
        let beyond = (0..steps).try_fold(site, onward).filter(|_| origin || free(site))?;
        return Some((beyond, STEP * steps as u32));
    }
    let middle = lattice.step(site, heading);
    let wings = wings(request.width);
    if !request.upright_label || !(middle.checked_sub(wings)?..=middle + wings).all(free) {
        return None;
    }
    let beyond = lattice.step(middle, heading);
    let lands = match lattice.sites[beyond] {
        Site::Port(..) => !origin,
        other => other == Site::Free,
    };
    let height = if lattice.row_used[middle / lattice.width] { 0 } else { NEW_ROW / 2 };
    lands.then_some((beyond, 2 * STEP + UPRIGHT_LABEL + height))
}
