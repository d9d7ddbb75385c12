//! A hierarchy unfolded into rows.

use rustc_hash::FxHashSet;

use super::browsing::Hierarchy;
use crate::kb::Name;

/// What a row stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TreeNode {
    Name(Name),
    /// The folder that keeps obsolete terms out of the top level.
    Obsolete,
}

/// A node under one of its parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TreeEdge {
    pub parent: TreeNode,
    pub node: TreeNode,
}

/// One line of a [`Tree`]. If it is open, the rows of its children follow it.
#[derive(Clone, Copy, Debug)]
pub struct TreeRow {
    pub node: TreeNode,
    pub parent: TreeNode,
    pub depth: usize,
    pub is_open: bool,
}

impl TreeNode {
    /// The parent of the rows at the top. It has no row itself.
    pub const TOP: TreeNode = TreeNode::Name(Name::THING);

    pub fn name(self) -> Option<Name> {
        match self {
            TreeNode::Name(name) => Some(name),
            TreeNode::Obsolete => None,
        }
    }
}

impl TreeEdge {
    pub fn between(parent: Name, name: Name) -> TreeEdge {
        TreeEdge {
            parent: TreeNode::Name(parent),
            node: TreeNode::Name(name),
        }
    }
}

impl TreeRow {
    fn closed(node: TreeNode, parent: TreeNode, depth: usize) -> TreeRow {
        TreeRow {
            node,
            parent,
            depth,
            is_open: false,
        }
    }

    pub fn edge(&self) -> TreeEdge {
        TreeEdge {
            parent: self.parent,
            node: self.node,
        }
    }
}

/// The rows that the open branches show, in the order of the screen. A class with several parents
/// has a row under each open one. What is under a closed row is not built.
#[derive(Default)]
pub struct Tree {
    pub rows: Vec<TreeRow>,
}

impl Tree {
    /// Opens each of the edges in `open` where it first occurs.
    pub fn new(hierarchy: Hierarchy<'_>, mut open: FxHashSet<TreeEdge>) -> Tree {
        let mut rows = Vec::new();
        let mut stack: Vec<TreeRow> = rows_under(hierarchy, TreeNode::TOP, 0).rev().collect();
        while let Some(mut row) = stack.pop() {
            row.is_open = open.remove(&row.edge()) && hierarchy.child_count(row.node) > 0;
            if row.is_open {
                stack.extend(rows_under(hierarchy, row.node, row.depth + 1).rev());
            }
            rows.push(row);
        }
        Tree { rows }
    }

    /// A list, with nothing under any row.
    pub fn flat(names: impl Iterator<Item = Name>) -> Tree {
        let rows = names.map(|name| TreeRow::closed(TreeNode::Name(name), TreeNode::TOP, 0));
        Tree {
            rows: rows.collect(),
        }
    }

    pub fn open(&mut self, hierarchy: Hierarchy<'_>, position: usize) {
        let row = self.rows[position];
        if !row.is_open && hierarchy.child_count(row.node) > 0 {
            self.rows[position].is_open = true;
            let children = rows_under(hierarchy, row.node, row.depth + 1);
            self.rows.splice(position + 1..position + 1, children);
        }
    }

    pub fn close(&mut self, position: usize) {
        let depth = self.rows[position].depth;
        let later = self.rows[position + 1..].iter();
        let descendants = later.take_while(|row| row.depth > depth).count();
        self.rows.drain(position + 1..=position + descendants);
        self.rows[position].is_open = false;
    }

    pub fn parent_row(&self, position: usize) -> Option<usize> {
        let depth = self.rows[position].depth;
        self.rows[..position]
            .iter()
            .rposition(|row| row.depth < depth)
    }

    /// The first row of `node`, or with `via`, the first under that parent.
    pub fn find(&self, node: TreeNode, via: Option<TreeNode>) -> Option<usize> {
        self.rows
            .iter()
            .position(|row| row.node == node && via.is_none_or(|via| via == row.parent))
    }

    /// Opens the branches down to `name`, and returns its row.
    pub fn reveal(
        &mut self,
        hierarchy: Hierarchy<'_>,
        name: Name,
        via: Option<Name>,
    ) -> Option<usize> {
        let mut reached = None;
        for (depth, step) in hierarchy.path(name, via).into_iter().enumerate() {
            let mut from = 0;
            if let Some(parent) = reached {
                self.open(hierarchy, parent);
                from = parent + 1;
            }
            let mut later = self.rows[from..].iter();
            let offset = later.position(|row| row.depth == depth && row.node == step)?;
            reached = Some(from + offset);
        }
        reached
    }
}

fn rows_under(
    hierarchy: Hierarchy<'_>,
    parent: TreeNode,
    depth: usize,
) -> impl DoubleEndedIterator<Item = TreeRow> + use<> {
    let children = hierarchy.sorted_children(parent).into_iter();
    children.map(move |node| TreeRow::closed(node, parent, depth))
}
