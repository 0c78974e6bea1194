//! Green's relations on a finite monoid M, and its egg boxes.
//!
//! x R y if xM = yM, x L y if Mx = My, and x D y if MxM = MyM (in a finite monoid D is J), so the
//! classes are the strongly connected components of the right Cayley graph, of the left one, and of
//! both together. H is R and L at once. Linear in the graphs, but for sorting the D-classes.
//!
//! Source: Green (1951).

use super::monoid::Monoid;
use crate::algorithms::graph;
use crate::automata::{ClassId, ElementId, Jagged};
use crate::budget::{Bounded, Budget};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    R,
    L,
    H,
    D,
}

impl Relation {
    pub(crate) const ALL: [Self; 4] = [Self::R, Self::L, Self::H, Self::D];
}

impl std::fmt::Display for Relation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Debug::fmt(self, f)
    }
}

/// A D-class as a rectangle: its rows are R-classes, its columns L-classes and its cells H-classes.
/// By Green's lemma all its cells have one size.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct EggBox {
    pub rows: usize,
    pub columns: usize,
    /// The R-class of the first row. Those of the other rows follow it.
    pub first_row: ClassId,
    first_column: ClassId,
    first_cell: ClassId,
}

impl EggBox {
    /// The H-class in a cell.
    pub(crate) fn cell(&self, row: usize, column: usize) -> ClassId {
        ClassId::new(self.first_cell.index() + row * self.columns + column)
    }
}

/// A D-class is numbered after all that lie above it, so the identity's is the first and the least
/// ideal the last. The other classes are numbered box by box, and in a box by their first elements.
#[derive(Debug)]
pub(crate) struct Green {
    r: Partition,
    l: Partition,
    d: Partition,
    boxes: Vec<EggBox>,
    cells: Jagged<ElementId>,
}

#[derive(Debug)]
struct Partition {
    class_of: Vec<ClassId>,
    count: usize,
}

impl Green {
    pub(crate) fn of(monoid: &Monoid, budget: &Budget) -> Bounded<Self> {
        let width = monoid.generators().len();
        let right = |element, nth: usize| monoid.right_row(element)[nth];
        let left = |element, nth: usize| monoid.left_row(element)[nth];
        let both = |element, nth: usize| match nth.checked_sub(width) {
            None => right(element, nth),
            Some(nth) => left(element, nth),
        };
        let d = from_the_top(monoid, components(monoid.len(), 2 * width, both, budget)?, budget)?;
        let (r, rows) = box_by_box(components(monoid.len(), width, right, budget)?, &d);
        let (l, columns) = box_by_box(components(monoid.len(), width, left, budget)?, &d);
        let mut boxes = Vec::with_capacity(d.count);
        let mut next = EggBox::default();
        for (rows, columns) in rows.into_iter().zip(columns) {
            boxes.push(EggBox { rows, columns, ..next });
            next.first_row = ClassId::new(next.first_row.index() + rows);
            next.first_column = ClassId::new(next.first_column.index() + columns);
            next.first_cell = ClassId::new(next.first_cell.index() + rows * columns);
        }
        let mut green = Self { r, l, d, boxes, cells: Jagged::default() };
        let placed = |element| (green.class(Relation::H, element).index(), element);
        green.cells = Jagged::grouped(next.first_cell.index(), monoid.elements().map(placed));
        Ok(green)
    }

    /// The number of classes.
    pub(crate) fn count(&self, relation: Relation) -> usize {
        match relation {
            Relation::R => self.r.count,
            Relation::L => self.l.count,
            Relation::H => self.cells.len(),
            Relation::D => self.d.count,
        }
    }

    #[inline]
    pub(crate) fn class(&self, relation: Relation, element: ElementId) -> ClassId {
        match relation {
            Relation::R => self.r.class_of[element],
            Relation::L => self.l.class_of[element],
            Relation::D => self.d.class_of[element],
            Relation::H => {
                let (row, column) = self.place(element);
                self.boxes[self.d.class_of[element]].cell(row, column)
            }
        }
    }

    /// The row and column of an element in its box.
    pub(crate) fn place(&self, element: ElementId) -> (usize, usize) {
        let egg_box = &self.boxes[self.d.class_of[element]];
        (
            self.r.class_of[element].index() - egg_box.first_row.index(),
            self.l.class_of[element].index() - egg_box.first_column.index(),
        )
    }

    /// One for each D-class.
    pub(crate) fn boxes(&self) -> &[EggBox] {
        &self.boxes
    }

    /// The elements of an H-class, in order.
    pub(crate) fn members(&self, h_class: ClassId) -> &[ElementId] {
        self.cells.row(h_class.index())
    }
}

/// The components of the graph in which `next` gives each element's `degree` successors. An edge
/// never leads to a component with a higher number.
fn components(
    elements: usize,
    degree: usize,
    next: impl Fn(ElementId, usize) -> ElementId,
    budget: &Budget,
) -> Bounded<Partition> {
    let next = &next;
    let successors = |from| (0..degree).map(move |nth| next(ElementId::new(from), nth).index());
    let found = graph::components::components(elements, successors, budget)?;
    let class_of = found.of.into_iter().map(|class| ClassId::new(class as usize)).collect();
    Ok(Partition { class_of, count: found.count })
}

/// Renumbers the D-classes by the longest chain of classes above them, then by first elements.
fn from_the_top(monoid: &Monoid, mut d: Partition, budget: &Budget) -> Bounded<Partition> {
    let members = Jagged::grouped(d.count, monoid.elements().map(|x| (d.class_of[x].index(), x)));
    let mut depth = vec![0u32; d.count];
    for class in ClassId::range(d.count).rev() {
        for &element in members.row(class.index()) {
            budget.spend(2 * monoid.generators().len())?;
            for &product in monoid.right_row(element).iter().chain(monoid.left_row(element)) {
                let below = d.class_of[product];
                if below != class {
                    depth[below] = depth[below].max(depth[class] + 1);
                }
            }
        }
    }
    let mut order: Vec<(u32, ElementId)> =
        depth.into_iter().zip(members.rows().map(|row| row[0])).collect();
    order.sort_unstable();
    for (number, (_, first)) in ClassId::range(d.count).zip(order) {
        for &element in members.row(d.class_of[first].index()) {
            d.class_of[element] = number;
        }
    }
    Ok(d)
}

/// Renumbers classes that refine `d`, and counts those in each D-class.
fn box_by_box(mut finer: Partition, d: &Partition) -> (Partition, Vec<usize>) {
    let mut is_met = vec![false; finer.count];
    let mut firsts = Vec::with_capacity(finer.count);
    for (&class, d_class) in finer.class_of.iter().zip(&d.class_of) {
        if !std::mem::replace(&mut is_met[class], true) {
            firsts.push((d_class.index(), class));
        }
    }
    let by_box = Jagged::grouped(d.count, firsts.into_iter());
    let mut numbers = vec![ClassId::default(); finer.count];
    for (number, &class) in ClassId::range(finer.count).zip(by_box.items()) {
        numbers[class] = number;
    }
    for class in &mut finer.class_of {
        *class = numbers[*class];
    }
    (finer, by_box.rows().map(<[_]>::len).collect())
}
