//! The nodes of a hitting-set tree so far, as rows.

use indexmap::IndexSet;

use crate::debugger::{HittingSetTree, HstLabel, HstNode};
use crate::kb::AxiomId;
use crate::present::count;
use crate::present::tree::Sibling;

/// Beyond this the tree is no longer something to watch.
const MOST_NODES: usize = 20_000;

/// What the search has found, and how much of it is shown.
///
/// Nodes are known by their positions in the order of growth, and the first `len()` are shown. Any
/// later ones were taken back, and are shown again without searching.
#[derive(Default)]
pub struct GrownTree {
    nodes: Vec<GrownNode>,
    /// By the numbers that the search gives them, each sorted.
    justifications: Vec<Vec<AxiomId>>,
    /// Likewise.
    repairs: Vec<Vec<AxiomId>>,
    /// The axioms in the order in which they came up, which gives each its letter.
    lettered: IndexSet<AxiomId>,
    /// The node on each row. A node's descendants come right after it.
    rows: Vec<usize>,
    /// The row of the newest node, until the cursor has moved there.
    newest_row: Option<usize>,
    /// The search has no more nodes.
    is_exhausted: bool,
}

#[derive(Clone, Copy)]
struct GrownNode {
    node: HstNode,
    depth: usize,
}

fn parent_of(node: HstNode) -> Option<usize> {
    node.edge.map(|(parent, _)| parent as usize)
}

impl GrownTree {
    /// How many nodes are shown.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_full(&self) -> bool {
        self.len() == MOST_NODES
    }

    /// Whether the next node to show has yet to be searched for.
    pub fn shows_all_found(&self) -> bool {
        self.len() == self.nodes.len()
    }

    /// Keeps the node that `search` has just grown, without showing it.
    pub fn record(&mut self, node: HstNode, search: &HittingSetTree) {
        match node.outcome {
            HstLabel::New(number) => {
                self.lettered.extend(search.branches(number));
                self.justifications.push(search.justification(number));
            }
            HstLabel::Closed(number) => self.repairs.push(search.repair(number)),
            HstLabel::Reused(_) | HstLabel::HoldsRepair(_) | HstLabel::Covered => {}
        }
        let depth = parent_of(node).map_or(0, |parent| self.nodes[parent].depth + 1);
        self.nodes.push(GrownNode { node, depth });
    }

    /// Shows one more node. Returns whether there was one; if not, the search is taken to be over.
    pub fn show_next(&mut self) -> bool {
        let next = self.len();
        let Some(&grown) = self.nodes.get(next) else {
            self.is_exhausted = true;
            return false;
        };
        let row = self.row_for(grown);
        self.rows.insert(row, next);
        self.newest_row = Some(row);
        true
    }

    /// Hides the node that was shown last, unless that is the root.
    pub fn take_back(&mut self) {
        if self.len() > 1 {
            let last = self.len() - 1;
            self.rows.retain(|&node| node != last);
            self.newest_row = self.row_of(last - 1);
        }
    }

    /// The row that the cursor should move to, once.
    pub fn take_newest_row(&mut self) -> Option<usize> {
        self.newest_row.take()
    }

    fn row_of(&self, node: usize) -> Option<usize> {
        self.rows.iter().position(|&shown| shown == node)
    }

    /// Where a new node goes: after all that is under its parent so far.
    fn row_for(&self, new: GrownNode) -> usize {
        let Some(parent_row) = parent_of(new.node).and_then(|parent| self.row_of(parent)) else {
            return 0;
        };
        let later = self.rows[parent_row + 1..].iter();
        let descendants = later.take_while(|&&node| self.nodes[node].depth >= new.depth);
        parent_row + 1 + descendants.count()
    }

    pub fn label(&self, row: usize) -> HstLabel {
        self.nodes[self.rows[row]].node.outcome
    }

    /// The axioms that are removed on the way to the node on `row`, the last first.
    pub fn path(&self, row: usize) -> Vec<AxiomId> {
        let edges = self
            .ancestry(row)
            .filter_map(|node| self.nodes[node].node.edge);
        edges.map(|(_, axiom)| axiom).collect()
    }

    /// How the node on `row` and then its ancestors stand among the nodes that are shown.
    pub fn standings(&self, row: usize) -> impl Iterator<Item = Sibling> {
        self.ancestry(row).filter_map(|node| {
            let parent = parent_of(self.nodes[node].node)?;
            // The tree grows breadth first, so siblings come one after the other.
            let next = self.nodes[..self.len()].get(node + 1);
            Some(match next {
                Some(next) if parent_of(next.node) == Some(parent) => Sibling::Earlier,
                _ => Sibling::Last,
            })
        })
    }

    fn ancestry(&self, row: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(self.rows[row]), |&node| {
            parent_of(self.nodes[node].node)
        })
    }

    pub fn justification(&self, number: u32) -> &[AxiomId] {
        &self.justifications[number as usize]
    }

    pub fn repair(&self, number: u32) -> &[AxiomId] {
        &self.repairs[number as usize]
    }

    /// `axioms` in the order of their letters, each with its own: `a` to `z`, then `a2` and so on.
    pub fn with_letters(&self, axioms: &[AxiomId]) -> Vec<(String, AxiomId)> {
        let mut positions: Vec<usize> = axioms
            .iter()
            .filter_map(|axiom| self.lettered.get_index_of(axiom))
            .collect();
        positions.sort_unstable();
        positions
            .into_iter()
            .map(|position| (letter(position), self.lettered[position]))
            .collect()
    }

    /// What the nodes that are shown have found.
    pub fn summary(&self) -> String {
        let mut justifications = 0;
        let mut repairs = 0;
        for grown in &self.nodes[..self.len()] {
            match grown.node.outcome {
                HstLabel::New(_) => justifications += 1,
                HstLabel::Closed(_) => repairs += 1,
                HstLabel::Reused(_) | HstLabel::HoldsRepair(_) | HstLabel::Covered => {}
            }
        }
        let state = if self.is_full() {
            ", too large to go on"
        } else if self.is_exhausted && self.shows_all_found() {
            ", complete"
        } else {
            ""
        };
        format!(
            "{}, {}, {}{state}",
            count(self.len(), "node"),
            count(justifications, "justification"),
            count(repairs, "repair")
        )
    }
}

fn letter(position: usize) -> String {
    let letter = char::from(b'a' + (position % 26) as u8);
    match position / 26 {
        0 => letter.into(),
        round => format!("{letter}{}", round + 1),
    }
}
