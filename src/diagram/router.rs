//! Finds a way for each arrow over the lattice, one after another, by A* search.
//!
//! Laying the label is a move of the search, made exactly once, so a way that is found has room
//! for it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Graph;
use super::lattice::{Lattice, Net, Site, Spacing, Tap, Track, arm, span, wings};
use super::layout::{CellLayout, Heading, Widths};
use super::placement::Placement;

const STEP: u32 = 10;
const BEND: u32 = 14;
const CROSSING: u32 = 40;
const FORK: u32 = 30;
const JOIN: u32 = 24;
/// For each step along another arrow's line.
const SHARED_STEP: u32 = 4;
const DOORSTEP: u32 = 3;
/// For a bend or a junction that touches a label.
const CRAMPED: u32 = 5;
const NEW_ROW: u32 = 16;
const UPRIGHT_LABEL: u32 = 8;
/// The widest label that an upright line may carry.
const UPRIGHT_WIDTH: usize = 9;
/// With more arrows than this in or out, a node keeps a stretch of line free for them to share.
const CROWD: usize = 3;
/// How often the routing starts over with the arrow that found no way going first.
const RESTARTS: usize = 3;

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

/// A rectangle of sites at which the arrow may end, and what ending there costs at least.
struct Goal {
    columns: (usize, usize),
    rows: (usize, usize),
    cost: u32,
}

/// What one search is for.
#[derive(Clone, Copy)]
struct RouteQuery {
    from: usize,
    to: usize,
    width: usize,
    upright_label: bool,
    crowded_source: bool,
    crowded_target: bool,
}

/// Finds the cheapest track for each arrow through the lattice.
pub(super) struct Router<'a> {
    graph: &'a Graph,
    widths: &'a Widths,
    /// The states that may still be expanded, over all searches.
    allowance: usize,
    /// Eighths by which the estimate is inflated: quicker searches for slightly worse ways.
    haste: u32,
    search: u32,
    visits: Vec<BestRoute>,
    open: BinaryHeap<Reverse<u64>>,
    goals: Vec<Goal>,
    /// The sites at which this search may join a line, in order, with the cost.
    joins: Vec<(usize, u32)>,
}

impl<'a> Router<'a> {
    pub(super) fn new(graph: &'a Graph, widths: &'a Widths, allowance: usize) -> Self {
        // Haste puts kinks in long lines, and the searches of a sparse graph are short without it.
        let sparse = 2 * graph.edges.len() <= 3 * graph.nodes.len();
        Self {
            graph,
            widths,
            allowance,
            haste: if sparse { 0 } else { (graph.edges.len() as u32 / 16).min(4) },
            search: 0,
            visits: Vec::new(),
            open: BinaryHeap::new(),
            goals: Vec::new(),
            joins: Vec::new(),
        }
    }

    /// The layout and the cost of its arrows, unless one finds no way or the allowance runs out.
    pub(super) fn route(
        &mut self,
        placement: &Placement,
        spacing: Spacing,
    ) -> Option<(CellLayout, u32)> {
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
            let mut total = 0;
            let stuck = order.iter().position(|&edge| {
                self.connect(&mut lattice, edge).map(|cost| total += cost).is_none()
            });
            match stuck {
                Some(at) => order[..=at].rotate_right(1),
                None => return Some((lattice.into_layout(self.widths), total)),
            }
        }
        None
    }

    fn connect(&mut self, lattice: &mut Lattice, edge: usize) -> Option<u32> {
        let edges = &self.graph.edges;
        let from = edges[edge].from;
        let to = edges[edge].to;
        let width = self.widths.labels[edge];
        let mut request = RouteQuery {
            from,
            to,
            width,
            upright_label: from != to && width <= UPRIGHT_WIDTH,
            crowded_source: edges.iter().filter(|e| e.from == from).count() > CROWD,
            crowded_target: edges.iter().filter(|e| e.to == to).count() > CROWD,
        };
        loop {
            let (track, cost) = self.find(lattice, request)?;
            if lattice.lay(self.graph, edge, width, track) {
                return Some(cost);
            }
            // The search does not see its own line, and may have run it through the label.
            if !std::mem::take(&mut request.upright_label) {
                return None;
            }
        }
    }

    fn find(&mut self, lattice: &Lattice, request: RouteQuery) -> Option<(Track, u32)> {
        self.search += 1;
        self.open.clear();
        self.aim(lattice, request);
        for &site in &lattice.ports[request.from] {
            if let Site::Port(_, inward) = lattice.sites[site] {
                let origin = SearchState::new(site, inward.reversed(), false);
                // Arrows leave to the right if they can, and loops sit on top.
                let cost = match inward.reversed() {
                    Heading::Right => 0,
                    Heading::Up => 2,
                    Heading::Down => 3,
                    Heading::Left => 4,
                };
                self.reach(lattice, origin, origin, cost);
            }
        }
        for tap in lattice.taps(Net::Leaving(request.from)).filter(|_| request.from != request.to) {
            let Site::Line { arms, .. } = lattice.sites[tap.site] else { continue };
            for heading in Heading::ALL.into_iter().filter(|&heading| arms & arm(heading) == 0) {
                let origin = SearchState::new(tap.site, heading, false);
                let cost = FORK + sharing(lattice, tap);
                self.reach(lattice, origin, origin, cost + opening(lattice, tap.site, heading));
            }
        }
        while let Some(Reverse(key)) = self.open.pop() {
            self.allowance = self.allowance.checked_sub(1)?;
            let state = SearchState(key as u32);
            let cost = self.visits[state.0 as usize].cost;
            if self.ending(lattice, request, state).is_some() {
                return Some((self.track(lattice, state), cost));
            }
            if (key >> 32) as u32 == cost + self.estimate(lattice, state) {
                self.expand(lattice, request, state);
            }
        }
        None
    }

    /// Sets the goals: the target's box, and the tap of its net that looks cheapest.
    fn aim(&mut self, lattice: &Lattice, request: RouteQuery) {
        let taps = lattice.taps(Net::Entering(request.to)).filter(|_| request.from != request.to);
        self.joins.clear();
        self.joins.extend(taps.map(|tap| (tap.site, JOIN + sharing(lattice, tap))));
        self.joins.sort_unstable();
        let source = lattice.boxes[request.from];
        let target = lattice.boxes[request.to];
        self.goals.clear();
        self.goals.push(Goal {
            columns: (target.x / 2 - 1, (target.x + target.width) / 2),
            rows: (target.y, target.y + target.height - 1),
            cost: 0,
        });
        let nearest = self.joins.iter().min_by_key(|&&(site, cost)| {
            let cell = lattice.cell(site);
            let across = cell.x.abs_diff(source.x + source.width / 2) / 2;
            cost + STEP * (across + cell.y.abs_diff(source.y + 1)) as u32
        });
        self.goals.extend(nearest.map(|&(site, cost)| {
            let column = site % lattice.width;
            let row = site / lattice.width;
            Goal { columns: (column, column), rows: (row, row), cost }
        }));
    }

    fn estimate(&self, lattice: &Lattice, state: SearchState) -> u32 {
        let site = state.site() as u32;
        let width = lattice.width as u32;
        let outside = |at: u32, (low, high): (usize, usize)| {
            (low as u32).saturating_sub(at) + at.saturating_sub(high as u32)
        };
        let to_goal = |goal: &Goal| {
            let across = outside(site % width, goal.columns);
            let down = outside(site / width, goal.rows);
            let aside = if state.heading().is_level() { down } else { across };
            goal.cost + STEP * (across + down) + if aside > 0 { BEND } else { 0 }
        };
        self.goals.iter().map(to_goal).min().unwrap_or(0) * (8 + self.haste) / 8
    }

    /// The cost of ending the arrow in `state`, if it can end there.
    fn ending(&self, lattice: &Lattice, request: RouteQuery, state: SearchState) -> Option<u32> {
        match lattice.sites[state.site()] {
            _ if !state.labelled() => None,
            Site::Port(node, inward) if node == request.to && inward == state.heading() => {
                Some(if inward == Heading::Right { 0 } else { 2 })
            }
            Site::Line { .. } => {
                let at = self.joins.binary_search_by_key(&state.site(), |join| join.0).ok()?;
                Some(self.joins[at].1)
            }
            _ => None,
        }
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

            let at_port = matches!(lattice.sites[site], Site::Port(..));
            if state.labelled() || at_port && request.crowded_source {
                continue;
            }
            let origin = parent == state;
            let bent = heading != state.heading() || origin && !at_port;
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
            site => self
                .ending(lattice, request, next)
                .or_else(|| can_cross(site, next.heading()).then_some(CROSSING)),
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

fn sharing(lattice: &Lattice, tap: Tap) -> u32 {
    let beside_label = matches!(lattice.sites[tap.site], Site::Line { crossable: false, .. });
    SHARED_STEP * tap.distance as u32 + if beside_label { 6 * CRAMPED } else { 0 }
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
        Site::Port(..) => !origin && !request.crowded_target,
        other => other == Site::Free,
    };
    let height = if lattice.row_used[middle / lattice.width] { 0 } else { NEW_ROW / 2 };
    lands.then_some((beyond, 2 * STEP + UPRIGHT_LABEL + height))
}
