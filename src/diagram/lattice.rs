//! The board on which arrows are routed: boxes with their ports, and the lines laid so far.
//!
//! It has a site in every second column of cells. That makes its steps about square on the screen,
//! and keeps upright lines a cell apart.

use super::Graph;
use super::layout::{Area, BOX_HEIGHT, CellLayout, Heading, Point, Widths, Wire};
use super::placement::Placement;

/// What occupies one point of the lattice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Site {
    Free,
    Blocked,
    /// Free to end on, for an arrow to this node that comes with this heading.
    Port(usize, Heading),
    /// `arms` has a bit for each heading. A line is not `crossable` beside a label.
    Line {
        arms: u8,
        crossable: bool,
    },
}

pub(super) fn arm(heading: Heading) -> u8 {
    1 << heading as u8
}

/// The sites of an arrow in order, with its label between `sites[label.0]` and `sites[label.1]`.
#[derive(Clone, Default)]
pub(super) struct Track {
    pub sites: Vec<usize>,
    pub label: (usize, usize),
}

/// The steps that a level label of `width` cells takes.
pub(super) fn span(width: usize) -> usize {
    width / 2 + 1
}

/// The sites that an upright line's label of `width` cells needs on each side.
pub(super) fn wings(width: usize) -> usize {
    (width / 2).div_ceil(2)
}

/// The room between boxes, beyond what labels need.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    pub lanes: usize,
    pub rows: usize,
    /// The ports that a box has beyond one for each end of an arrow.
    pub spare_ports: usize,
}

/// The points along which lines may run between the boxes, and the lines laid so far.
#[derive(Clone)]
pub(super) struct Lattice {
    pub width: usize,
    /// Row by row. The rim is blocked, so no step leaves the board.
    pub sites: Vec<Site>,
    /// Whether a site is just over or under a port, where a passing line is in the way.
    pub doorstep: Vec<bool>,
    /// Whether a row will outlast [`CellLayout::tightened`], so that using it adds no height.
    pub row_used: Vec<bool>,
    /// The sites of each node's ports, taken or not.
    pub ports: Vec<Vec<usize>>,
    pub boxes: Vec<Area>,
    /// Of each edge; empty until it is laid.
    pub tracks: Vec<Track>,
}

/// The ports along the top of each node's box: enough for its name, its loop and its arrows.
fn port_counts(graph: &Graph, widths: &Widths, spare: usize) -> Vec<usize> {
    let mut degree = vec![0; graph.nodes.len()];
    let mut looped = vec![0; graph.nodes.len()];
    for (edge, &width) in graph.edges.iter().zip(&widths.labels) {
        if edge.from == edge.to {
            looped[edge.from] = span(width) + 1;
        } else {
            degree[edge.from] += 1;
            degree[edge.to] += 1;
        }
    }
    let count = |(index, node): (usize, &super::Node)| {
        let loop_ports = if looped[index] > 0 { 2 } else { 0 };
        let wanted = degree[index] + loop_ports + usize::from(node.start);
        // Two ports are at the sides.
        let for_arrows = (wanted + spare + usize::from(node.cut)).saturating_sub(2).div_ceil(2);
        (widths.names[index] / 2 + 2).max(looped[index]).max(for_arrows)
    };
    graph.nodes.iter().enumerate().map(count).collect()
}

impl Lattice {
    pub(super) fn new(
        graph: &Graph,
        widths: &Widths,
        placement: &Placement,
        spacing: Spacing,
    ) -> Self {
        let column_of = |node: usize| placement.slots[node].column as usize;
        let mut breadth = vec![0; placement.columns()];
        for (node, count) in port_counts(graph, widths, spacing.spare_ports).into_iter().enumerate()
        {
            breadth[column_of(node)] = count.max(breadth[column_of(node)]);
        }
        let mut gap = vec![1; breadth.len()];
        for (edge, &width) in graph.edges.iter().zip(&widths.labels) {
            let column = column_of(edge.from).min(column_of(edge.to));
            gap[column] = span(width).max(gap[column]);
        }
        let mut lefts = Vec::new();
        let mut width = 3 + spacing.lanes;
        for (breadth, gap) in breadth.iter().zip(gap) {
            lefts.push(width);
            width += breadth + gap + 2 + spacing.lanes;
        }
        let top = |row: usize| 1 + spacing.rows + row * (BOX_HEIGHT + spacing.rows);
        let height = top(placement.rows()) + 1;
        let on_rim = |site: usize| {
            [0, width - 1].contains(&(site % width)) || [0, height - 1].contains(&(site / width))
        };
        let empty = |site| if on_rim(site) { Site::Blocked } else { Site::Free };
        let mut lattice = Self {
            width,
            sites: (0..width * height).map(empty).collect(),
            doorstep: vec![false; width * height],
            row_used: vec![false; height],
            ports: Vec::new(),
            boxes: Vec::new(),
            tracks: vec![Track::default(); graph.edges.len()],
        };
        for (node, slot) in graph.nodes.iter().zip(&placement.slots) {
            let column = slot.column as usize;
            lattice.add_box(node, lefts[column], top(slot.row as usize), breadth[column]);
        }
        lattice
    }

    /// Ports above and below are cells of the border; those at the sides are next to it.
    fn add_box(&mut self, node: &super::Node, left: usize, top: usize, breadth: usize) {
        let corner = top * self.width + left;
        let width = self.width;
        for row in 0..BOX_HEIGHT {
            self.sites[corner + row * width - 1..][..breadth + 2].fill(Site::Blocked);
            self.row_used[top + row] = true;
        }
        let mut ports = vec![(corner + width + breadth, Heading::Left)];
        if node.start {
            self.sites[corner + width - 2] = Site::Blocked;
        } else {
            ports.push((corner + width - 1, Heading::Right));
        }
        ports.extend((0..breadth).map(|at| (corner + at, Heading::Down)));
        // The mark of a cut node takes the last place in its lower border.
        let below = breadth - usize::from(node.cut);
        ports.extend((0..below).map(|at| (corner + 2 * width + at, Heading::Up)));
        for &(site, inward) in &ports {
            self.sites[site] = Site::Port(self.boxes.len(), inward);
            let outside = self.step(site, inward.reversed());
            self.doorstep[outside] = !inward.is_level();
        }
        self.ports.push(ports.into_iter().map(|port| port.0).collect());
        self.boxes.push(Area { x: 2 * left, y: top, width: 2 * breadth + 1, height: BOX_HEIGHT });
    }

    pub(super) fn step(&self, site: usize, heading: Heading) -> usize {
        match heading {
            Heading::Up => site - self.width,
            Heading::Right => site + 1,
            Heading::Down => site + self.width,
            Heading::Left => site - 1,
        }
    }

    pub(super) fn cell(&self, site: usize) -> Point {
        Point { x: 2 * (site % self.width) + 1, y: site / self.width }
    }

    /// Lays the arrow of `edge`, with a label of `width` cells, from port to port. Refuses a track
    /// that runs into itself.
    pub(super) fn lay(&mut self, edge: usize, width: usize, track: &Track) -> bool {
        let Track { ref sites, label: (before, after) } = *track;
        let level = self.cell(sites[before]).y == self.cell(sites[after]).y;
        let mut text = sites[before + 1..after].to_vec();
        let mut all = sites.clone();
        if !level {
            let sides = (1..=wings(width)).flat_map(|by| [text[0] - by, text[0] + by]);
            all.extend(sides);
            text.extend(&all[sites.len()..]);
        }
        all.sort_unstable();
        if all.windows(2).any(|pair| pair[0] == pair[1]) {
            return false;
        }

        for (at, &site) in sites.iter().enumerate() {
            let neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|n| sites.get(n));
            let here = self.cell(site);
            let added = neighbours.fold(0, |arms, &n| arms | arm(here.heading(self.cell(n))));
            self.row_used[here.y] |= added != arm(Heading::Up) | arm(Heading::Down);
            self.sites[site] = match self.sites[site] {
                Site::Free => {
                    let beside_label = level && [before, after].contains(&at);
                    Site::Line { arms: added, crossable: !beside_label }
                }
                Site::Line { arms, .. } => Site::Line { arms: arms | added, crossable: false },
                Site::Port(..) | Site::Blocked => Site::Blocked,
            };
        }
        for site in text {
            self.sites[site] = Site::Blocked;
            self.row_used[site / self.width] = true;
        }
        self.tracks[edge] = track.clone();
        true
    }

    /// Whether two lines cross at `site`.
    pub(super) fn is_crossing(&self, site: usize) -> bool {
        matches!(self.sites[site], Site::Line { arms: 0b1111, .. })
    }

    /// The layout in cells, once every edge is laid.
    pub(super) fn into_layout(self, widths: &Widths) -> CellLayout {
        let wire = |(track, &width): (&Track, &usize)| {
            let mut cells: Vec<Point> = track.sites.iter().map(|&site| self.cell(site)).collect();
            let before = cells[track.label.0];
            let after = cells[track.label.1];
            let x = (before.x + after.x) / 2 - width / 2;
            let y = (before.y + after.y) / 2;
            let outward = cells[0].heading(cells[1]);
            if outward.is_level() {
                cells[0] = cells[0].step(outward.reversed());
            }
            let bends = cells.windows(3).filter(|w| w[0].x != w[2].x && w[0].y != w[2].y);
            let mut corners = vec![cells[0]];
            corners.extend(bends.map(|w| w[1]).chain(cells.last().copied()));
            Wire { corners, label: Area { x, y, width, height: 1 }, upright: before.x == after.x }
        };
        let wires = self.tracks.iter().zip(&widths.labels).map(wire).collect();
        CellLayout { width: 2 * self.width, height: self.row_used.len(), boxes: self.boxes, wires }
    }
}
