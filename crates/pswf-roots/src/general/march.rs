//! Following one solution along the axis, and keeping it as a table.
//!
//! A march is stable where the solution oscillates, and where it grows faster than the other. Its
//! errors then stay relative, and an exponent of its own holds the scale.

use pswf_special::Error;
use pswf_special::internal::{Dd, check_room, push, wide};

use super::equation::{Equation, State};
use super::piece::Piece;
use super::{barrier, taylor};

/// The solution is scaled back to 1 when it is this factor away, which leaves room for its products.
pub(super) const RANGE: f64 = 1e15;
/// The pieces that a table keeps, which fill 4 MB. Forming a later one again from its node costs
/// about as much as fetching it from memory would, and the node is a sixth of its size.
const MOST_KEPT: usize = 1 << 14;

/// Where a step starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub z: f64,
    pub state: State,
    /// The length of the last step, or a guess for the first.
    pub length: f64,
}

impl Node {
    pub fn new(z: f64, state: State) -> Self {
        let length = z.max(1.0);
        Self { z, state, length }
    }
}

/// The steps from a node to `end`. Each gives its piece, and leaves `node` at its far end.
pub(super) struct March<'a> {
    equation: &'a Equation,
    pub node: Node,
    end: f64,
    direction: f64,
}

impl<'a> March<'a> {
    pub fn new(equation: &'a Equation, node: Node, end: f64) -> Self {
        let direction = (end - node.z).signum();
        Self {
            equation,
            node,
            end,
            direction,
        }
    }

    fn advance(&mut self) -> Piece {
        wide(
            #[inline(always)]
            || self.step(),
        )
    }

    #[inline(always)]
    fn step(&mut self) -> Piece {
        let Node { z, state, length } = self.node;
        let local = self.equation.about(z);
        let deep = barrier::clearance(&local).and_then(|clear| {
            barrier::step(self.equation, z, state, self.direction, clear.max(length))
        });
        let (piece, length) = match deep {
            Some(step) => step,
            None => taylor::step(&local, z, state, self.direction, length),
        };
        let z = match length < (self.end - z) * self.direction {
            true => z + length * self.direction,
            false => self.end,
        };
        let mut state = piece.at(z.into());
        let size = state.value.abs() + state.slope.abs() * length;
        if !(1.0 / RANGE..RANGE).contains(&size) {
            state = state.rescaled(size);
        }
        self.node = Node { z, state, length };
        piece
    }
}

impl Iterator for March<'_> {
    type Item = Piece;

    fn next(&mut self) -> Option<Piece> {
        (self.node.z != self.end).then(|| self.advance())
    }
}

/// A solution between two points.
#[derive(Debug)]
pub(super) struct Table {
    equation: Equation,
    direction: f64,
    /// The start of each step, then the end of the last.
    nodes: Vec<Node>,
    /// The first pieces.
    pieces: Vec<Piece>,
    /// The later ones that lie deep in a barrier, with their indices. They are few, and slow to form.
    deep: Vec<(usize, Piece)>,
}

impl Table {
    #[inline(never)]
    pub fn new(equation: Equation, start: Node, end: f64) -> Result<Self, Error> {
        /// Enough for most small c and n.
        const USUAL: usize = 40;
        check_room(0)?;
        let mut march = March::new(&equation, start, end);
        let (mut nodes, mut pieces) = (Vec::with_capacity(USUAL), Vec::with_capacity(USUAL));
        let mut deep = Vec::new();
        nodes.push(start);
        while let Some(piece) = march.next() {
            if pieces.len() < MOST_KEPT {
                push(&mut pieces, piece)?;
            } else if piece.growth.is_some() {
                push(&mut deep, (nodes.len() - 1, piece))?;
            }
            push(&mut nodes, march.node)?;
        }
        Ok(Self {
            equation,
            direction: march.direction,
            nodes,
            pieces,
            deep,
        })
    }

    pub fn last(&self) -> Node {
        self.nodes[self.nodes.len() - 1]
    }

    #[inline(always)]
    pub fn at(&self, z: Dd) -> State {
        let inner = &self.nodes[1..self.nodes.len() - 1];
        let index = inner.partition_point(|node| (z.hi - node.z) * self.direction >= 0.0);
        match self.pieces.get(index) {
            Some(piece) => piece.at(z),
            None => self.past_the_kept(index, z),
        }
    }

    #[inline(never)]
    fn past_the_kept(&self, index: usize, z: Dd) -> State {
        let piece = match self.deep.binary_search_by_key(&index, |deep| deep.0) {
            Ok(place) => self.deep[place].1,
            Err(_) => March::new(&self.equation, self.nodes[index], self.last().z).advance(),
        };
        wide(
            #[inline(always)]
            || piece.at(z),
        )
    }
}
