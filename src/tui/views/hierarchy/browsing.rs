//! Which names the Hierarchy view lists, and what stands under each.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::relation::Relation;
use super::tree::TreeNode;
use crate::debugger::Taxonomy;
use crate::debugger::restrictions::StatedLink;
use crate::debugger::stated::StatedHierarchies;
use crate::kb::{Kb, Kind, Name};
use crate::present::sort_by_title;
use crate::tui::views::ViewContext;

/// The kinds of names that can be browsed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Category {
    #[default]
    Classes,
    Properties,
    /// These are a flat list.
    Individuals,
}

impl Category {
    pub fn of(kind: Kind) -> Option<Category> {
        match kind {
            Kind::Class => Some(Category::Classes),
            Kind::Property => Some(Category::Properties),
            Kind::Individual => Some(Category::Individuals),
            Kind::DataProperty | Kind::AnnotationProperty | Kind::Datatype => None,
        }
    }

    pub fn kind(self) -> Kind {
        match self {
            Category::Classes => Kind::Class,
            Category::Properties => Kind::Property,
            Category::Individuals => Kind::Individual,
        }
    }

    pub fn next(self) -> Category {
        match self {
            Category::Classes => Category::Properties,
            Category::Properties => Category::Individuals,
            Category::Individuals => Category::Classes,
        }
    }

    pub fn plural(self) -> &'static str {
        match self {
            Category::Classes => "classes",
            Category::Properties => "properties",
            Category::Individuals => "individuals",
        }
    }
}

/// Whether a name stands under the parents that the reasoner finds, or under those in the files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Parentage {
    #[default]
    Inferred,
    Stated,
}

/// What the user chose to browse. It outlasts a change of state.
#[derive(Default)]
pub struct Browsing {
    pub category: Category,
    pub parentage: Parentage,
    /// If set, only these are shown. It must hold the ancestors of its names.
    pub only: Option<Arc<FxHashSet<Name>>>,
    /// It bears only on classes.
    pub relation: Option<Relation>,
}

impl Browsing {
    pub fn admits(&self, name: Name) -> bool {
        self.only.as_ref().is_none_or(|only| only.contains(&name))
    }

    /// The relation that is shown now.
    pub fn relation(&self) -> Option<&Relation> {
        match self.category {
            Category::Classes => self.relation.as_ref(),
            Category::Properties | Category::Individuals => None,
        }
    }

    pub fn flip_parentage(&mut self) {
        self.parentage = match self.parentage {
            Parentage::Inferred => Parentage::Stated,
            Parentage::Stated => Parentage::Inferred,
        };
    }

    pub fn hierarchy<'a>(&'a self, context: &'a ViewContext) -> Hierarchy<'a> {
        let kind = self.category.kind();
        let stated = &*context.snapshot.stated;
        Hierarchy {
            taxonomy: match self.parentage {
                Parentage::Inferred => context.snapshot.inferred(kind),
                Parentage::Stated => stated.of(context.kb(), kind),
            },
            stated,
            kb: context.kb(),
            browsing: self,
        }
    }
}

/// A taxonomy as it is browsed: narrowed, with the links of any relation, and with two more rows at
/// the top, for the unsatisfiable classes and for the obsolete ones.
#[derive(Clone, Copy)]
pub struct Hierarchy<'a> {
    pub taxonomy: &'a Taxonomy,
    stated: &'a StatedHierarchies,
    kb: &'a Kb,
    browsing: &'a Browsing,
}

impl<'a> Hierarchy<'a> {
    pub fn names(&self) -> impl Iterator<Item = Name> {
        let names = self.taxonomy.names();
        names.filter(|&name| self.browsing.admits(name))
    }

    /// The whole node of `name`. An individual has none, even if it is a class too.
    pub fn equivalents(&self, name: Name) -> &'a [Name] {
        match self.browsing.category {
            Category::Individuals => &[],
            Category::Classes | Category::Properties => self.taxonomy.equivalents(name),
        }
    }

    pub fn is_unsatisfiable(&self, name: Name) -> bool {
        self.browsing.category != Category::Individuals && self.taxonomy.is_unsatisfiable(name)
    }

    /// Unsorted.
    fn subclasses(&self, name: Name) -> Vec<Name> {
        if name == Name::NOTHING {
            let classes = self.taxonomy.unsatisfiable().iter().copied();
            return classes
                .filter(|&class| self.browsing.admits(class))
                .collect();
        }
        if self.taxonomy.is_unsatisfiable(name) {
            return Vec::new();
        }
        let children = self.taxonomy.children(name).iter().copied();
        children.filter(|&child| self.admits_node(child)).collect()
    }

    /// A row stands for all names that are equivalent to its own, and any of them lets it in.
    fn admits_node(&self, name: Name) -> bool {
        if self.browsing.only.is_none() {
            return true;
        }
        let mut members = self.taxonomy.equivalents(name).iter();
        members.any(|&member| self.browsing.admits(member))
    }

    /// The classes that stand under `name` by the relation alone. Unsorted.
    fn related(&self, name: Name) -> Vec<Name> {
        let relation = self.browsing.relation();
        let links = relation.map_or(&[][..], |relation| relation.links_to(name));
        let classes = links.iter().map(|link| link.class);
        classes
            .filter(|&class| self.admits_node(class) && !self.is_right_under(class, name))
            .collect()
    }

    /// What puts `name` under `parent`, if that is the relation alone.
    pub fn link(&self, name: Name, parent: Name) -> Option<StatedLink> {
        if self.is_right_under(name, parent) {
            return None;
        }
        self.browsing.relation()?.link(name, parent)
    }

    fn is_right_under(&self, name: Name, parent: Name) -> bool {
        self.taxonomy.is_parent(parent, name)
    }

    /// Whether `name` is obsolete and has nothing above or below it, as is the custom in OBO.
    fn is_folded_away(&self, name: Name) -> bool {
        self.kb.obsolescence.is_obsolete(name)
            && self.is_right_under(name, Name::THING)
            && self.taxonomy.children(name).is_empty()
    }

    fn obsolete(&self) -> Vec<Name> {
        let mut names = self.subclasses(Name::THING);
        names.retain(|&name| self.is_folded_away(name));
        names
    }

    /// The equivalents of Thing have none, since its children are beside them at the top.
    pub fn child_count(&self, node: TreeNode) -> usize {
        match node {
            TreeNode::Obsolete => self.obsolete().len(),
            TreeNode::Name(name) if self.taxonomy.representative(name) == Name::THING => 0,
            TreeNode::Name(name) => self.related(name).len() + self.subclasses(name).len(),
        }
    }

    /// In the order of their rows.
    pub fn sorted_children(&self, parent: TreeNode) -> Vec<TreeNode> {
        let names = match parent {
            TreeNode::TOP => return self.top(),
            TreeNode::Obsolete => self.sorted(self.obsolete()),
            TreeNode::Name(name) => [
                self.sorted(self.related(name)),
                self.sorted(self.subclasses(name)),
            ]
            .concat(),
        };
        names.into_iter().map(TreeNode::Name).collect()
    }

    fn top(&self) -> Vec<TreeNode> {
        let (obsolete, roots): (Vec<Name>, Vec<Name>) = self
            .subclasses(Name::THING)
            .into_iter()
            .partition(|&name| self.is_folded_away(name));
        // Classes that are only mentioned would bury the real roots.
        let mut roots = self.sorted(roots);
        roots.sort_by_key(|&root| self.taxonomy.children(root).is_empty());

        let mut names = Vec::new();
        if !self.subclasses(Name::NOTHING).is_empty() {
            names.push(Name::NOTHING);
        }
        names.extend(&self.taxonomy.equivalents(Name::THING)[1..]);
        names.extend(roots);

        let mut top: Vec<TreeNode> = names.into_iter().map(TreeNode::Name).collect();
        if !obsolete.is_empty() {
            top.push(TreeNode::Obsolete);
        }
        top
    }

    /// By title, with the obsolete ones last.
    fn sorted(&self, mut names: Vec<Name>) -> Vec<Name> {
        sort_by_title(self.kb, &mut names);
        names.sort_by_key(|&name| self.kb.obsolescence.is_obsolete(name));
        names
    }

    /// Whether a file puts `name` right under `parent`, or under an equivalent of it.
    pub fn is_stated_under(&self, name: Name, parent: Name) -> bool {
        let mut stated_parents = self.stated.parents(name);
        stated_parents.any(|stated| self.taxonomy.representative(stated) == parent)
    }

    /// The nodes from the top down to `name`, through `via` if that is one of its parents.
    pub fn path(&self, name: Name, via: Option<Name>) -> Vec<TreeNode> {
        let names = self.names_down_to(name, via);
        let mut path = Vec::new();
        if names.first().is_some_and(|&top| self.is_folded_away(top)) {
            path.push(TreeNode::Obsolete);
        }
        path.extend(names.into_iter().map(TreeNode::Name));
        path
    }

    fn names_down_to(&self, name: Name, via: Option<Name>) -> Vec<Name> {
        let node = self.taxonomy.representative(name);
        if node == Name::NOTHING {
            return vec![Name::NOTHING, name];
        }
        if node.is_built_in() {
            return vec![name];
        }
        match via {
            Some(parent) if parent != node && self.taxonomy.is_parent(parent, node) => {
                let mut path = self.shortest_path(parent);
                path.push(node);
                path
            }
            _ => self.shortest_path(node),
        }
    }

    /// From a child of Thing down to `goal`. Empty if there is no such path.
    fn shortest_path(&self, goal: Name) -> Vec<Name> {
        // Upward and breadth first, because the stated hierarchy may have cycles.
        let mut next_down = FxHashMap::default();
        let mut queue = VecDeque::from([goal]);
        while let Some(child) = queue.pop_front()
            && child != Name::THING
        {
            for &parent in self.taxonomy.parents(child) {
                if parent != goal && !next_down.contains_key(&parent) {
                    next_down.insert(parent, child);
                    queue.push_back(parent);
                }
            }
        }

        let mut path = Vec::new();
        let mut above = Name::THING;
        while let Some(&name) = next_down.get(&above) {
            path.push(name);
            above = name;
        }
        path
    }
}
