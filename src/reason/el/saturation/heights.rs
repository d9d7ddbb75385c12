//! What each atom rests on, by its stated superclasses and existentials.

use crate::kb::Id;
use crate::reason::el::index::{Atom, Index, Rule};

/// The atoms that the contexts rest on, in a graph whose edges lead from an atom to those.
pub struct Heights {
    by_atom: Vec<Height>,
    /// In post-order.
    finished: Vec<Atom>,
    /// The levels that have a cycle, perhaps with repeats.
    pub cyclic_levels: Vec<u32>,
}

impl Heights {
    pub fn new(index: &Index) -> Heights {
        let mut search = Tarjan {
            index,
            found: Heights {
                by_atom: vec![Height::default(); index.atom_count()],
                finished: Vec::with_capacity(index.atom_count()),
                cyclic_levels: Vec::new(),
            },
            calls: Vec::new(),
            component: Vec::new(),
            clock: 0,
        };
        for root in index.contexts().map(|context| index.root(context)) {
            for atom in root.atoms() {
                search.explore(atom);
            }
        }
        search.found
    }

    /// The longest path of links from `atom`, a cycle counting as one step.
    pub fn level(&self, atom: Atom) -> u32 {
        self.by_atom[atom.index()].level
    }

    /// Its place in post-order, which is a good order of visits inside a cycle.
    pub fn finished(&self, atom: Atom) -> u32 {
        self.by_atom[atom.index()].finished
    }

    /// By place in post-order: a place in an order that keeps together what rests on the same
    /// atoms. It is pre-order in the forest that hangs each atom below its footing.
    pub fn by_kinship(&self) -> Vec<u32> {
        let footing = |atom: &Atom| self.by_atom[atom.index()].footing;
        let footings: Vec<Option<u32>> = self.finished.iter().map(footing).collect();

        // Each entry is first the size of its subtree. A footing is finished before what rests on it.
        let mut places = vec![1; footings.len()];
        for (own, footing) in footings.iter().enumerate().rev() {
            if let Some(footing) = *footing {
                places[footing as usize] += places[own];
            }
        }
        let mut next_below = vec![0; footings.len()];
        let mut next_at_top = 0;
        for (own, footing) in footings.into_iter().enumerate() {
            let next = match footing {
                Some(footing) => &mut next_below[footing as usize],
                None => &mut next_at_top,
            };
            let size = std::mem::replace(&mut places[own], *next);
            *next += size;
            next_below[own] = places[own] + 1;
        }
        places
    }
}

/// What the search finds out about an atom.
#[derive(Clone, Copy, Default)]
struct Height {
    /// The earliest discovery that can be reached from here; 0 before its own, `DONE` after its component.
    low: u32,
    level: u32,
    finished: u32,
    /// The longest path of any edges from here, outside cycles.
    depth: u32,
    /// The place in post-order of the next atom on that path.
    footing: Option<u32>,
}

const DONE: u32 = u32::MAX;

/// An atom whose rules are being followed.
#[derive(Clone, Copy)]
struct Call<'a> {
    atom: Atom,
    discovered: u32,
    rules: &'a [Rule],
}

/// Tarjan's algorithm over the rules, without recursion. It runs on millions of edges for
/// every classification, where building a general graph first would cost more than the search.
struct Tarjan<'a> {
    index: &'a Index,
    found: Heights,
    calls: Vec<Call<'a>>,
    component: Vec<Atom>,
    clock: u32,
}

impl Tarjan<'_> {
    fn explore(&mut self, start: Atom) {
        self.discover(start);
        while let Some(&call) = self.calls.last() {
            match call.rules.first() {
                None => self.close(call),
                Some(&(Rule::Told(sup, _) | Rule::Implies(sup))) => self.follow(call.atom, sup, 0),
                Some(Rule::Link(link)) => {
                    self.follow(call.atom, self.index.root(link.target).atom, 1);
                }
                Some(_) => self.take_next_rule(),
            }
        }
    }

    /// For an edge over so many `links`. It is taken up again once `next` is explored.
    #[inline(always)]
    fn follow(&mut self, atom: Atom, next: Atom, links: u32) {
        if self.discover(next) {
            return;
        }
        let next = self.found.by_atom[next.index()];
        let own = &mut self.found.by_atom[atom.index()];
        own.low = own.low.min(next.low);
        if next.low == DONE {
            own.level = own.level.max(next.level + links);
            if next.depth >= own.depth {
                own.depth = next.depth + 1;
                own.footing = Some(next.finished);
            }
        } else {
            own.level = own.level.max(next.level);
        }
        self.take_next_rule();
    }

    fn take_next_rule(&mut self) {
        if let Some(call) = self.calls.last_mut() {
            call.rules = &call.rules[1..];
        }
    }

    /// Opens a call for `atom`, and says so, unless it is known.
    #[inline(always)]
    fn discover(&mut self, atom: Atom) -> bool {
        let height = &mut self.found.by_atom[atom.index()];
        let is_new = height.low == 0;
        if is_new {
            self.clock += 1;
            height.low = self.clock;
            self.calls.push(Call {
                atom,
                discovered: self.clock,
                rules: &self.index.rules[atom],
            });
            self.component.push(atom);
        }
        is_new
    }

    fn close(
        &mut self,
        Call {
            atom, discovered, ..
        }: Call<'_>,
    ) {
        self.calls.pop();
        let found = &mut self.found;
        found.by_atom[atom.index()].finished = found.finished.len() as u32;
        found.finished.push(atom);

        let Height { low, level, .. } = found.by_atom[atom.index()];
        if low != discovered {
            return;
        }
        if self.component.last() != Some(&atom) {
            found.cyclic_levels.push(level);
        }
        let first = self.component.iter().rposition(|&member| member == atom);
        for member in self.component.drain(first.unwrap_or_default()..) {
            let height = &mut found.by_atom[member.index()];
            height.low = DONE;
            height.level = level;
        }
    }
}
