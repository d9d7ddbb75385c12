//! Families of sets, stored as tries so that one inside a given set is found quickly.

use super::problem::Item;

const NONE: u32 = 0;

#[derive(Clone, Copy, Default)]
struct Node {
    item: Item,
    child: u32,
    sibling: u32,
    /// The number of the set that ends here, plus one.
    set: u32,
}

pub struct Families {
    /// Node `n + 1` is the root of family `n`.
    nodes: Vec<Node>,
    open: Vec<u32>,
}

impl Families {
    pub fn new(count: usize) -> Families {
        Families { nodes: vec![Node::default(); count + 1], open: Vec::new() }
    }

    pub fn bytes(&self) -> usize {
        self.nodes.len() * size_of::<Node>()
    }

    /// Sets that list their items in the same order share the most.
    pub fn insert(&mut self, family: usize, items: impl IntoIterator<Item = Item>, number: usize) {
        let mut at = family + 1;
        for item in items {
            let first = self.nodes[at].child;
            let mut children = std::iter::successors(Some(first), |&child| Some(self.nodes[child as usize].sibling));
            let found = children.find(|&child| child == NONE || self.nodes[child as usize].item == item);
            at = match found {
                Some(child) if child != NONE => child as usize,
                _ => {
                    self.nodes[at].child = self.nodes.len() as u32;
                    self.nodes.push(Node { item, child: NONE, sibling: first, set: NONE });
                    self.nodes.len() - 1
                }
            };
        }
        self.nodes[at].set = number as u32 + 1;
    }

    /// The number of some set of the family all of whose items are `allowed`.
    #[inline]
    pub fn find_within(&mut self, family: usize, allowed: impl Fn(Item) -> bool) -> Option<usize> {
        let root = self.nodes[family + 1];
        if root.set != NONE {
            return Some(root.set as usize - 1);
        }
        self.open.clear();
        let mut next = root.child;
        loop {
            while next != NONE {
                let node = self.nodes[next as usize];
                next = node.sibling;
                if allowed(node.item) {
                    if node.set != NONE {
                        return Some(node.set as usize - 1);
                    }
                    self.open.push(node.child);
                }
            }
            next = self.open.pop()?;
        }
    }
}
