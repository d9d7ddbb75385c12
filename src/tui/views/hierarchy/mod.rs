//! The tree of classes or properties, or the list of individuals, and the details of one.
//!
//! `browsing` and `relation` say which names stand under which, `tree` unfolds that into rows, and
//! `rows` makes a line of each. A row stands for the subsumption that puts it there, so `e` explains
//! why a class is under the parent that it is seen under. The answer to a DL query covers both
//! panes until it is closed; see `expression`.

mod browsing;
mod details;
mod drawing;
mod expression;
mod input;
mod relation;
mod rows;
mod tree;

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashSet;

use self::browsing::{Browsing, Category, Hierarchy};
use self::details::Details;
use self::drawing::{Panes, usual_name_width};
use self::expression::ExpressionPage;
use self::relation::Relation;
use self::tree::{Tree, TreeEdge, TreeNode, TreeRow};
use super::{Handled, Selection, View, ViewContext};
use crate::debugger::Expression;
use crate::kb::{Kb, Name};
use crate::load::Diagnostic;
use crate::tui::actions::Action;
use crate::tui::effects::{Effect, Prompting};
use crate::tui::widgets::Pane;

/// A tree with at most this many names is shown open.
const SMALL: usize = 40;

/// A tree of names, and the details of the one under its cursor.
pub struct HierarchyView {
    browsing: Browsing,
    tree: Tree,
    /// The cursor among the rows of `tree`.
    list: Pane,
    details: Details,
    /// While there is one, it is shown in place of all else.
    expression: Option<ExpressionPage>,
    focus: HierarchyFocus,
    /// The room that most names need, which decides whether two panes fit.
    name_width: usize,
    /// From the last drawing.
    panes: Panes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum HierarchyFocus {
    Tree,
    Details,
}

impl HierarchyView {
    pub fn new(context: &ViewContext) -> HierarchyView {
        let mut view = HierarchyView {
            browsing: Browsing::default(),
            tree: Tree::default(),
            list: Pane::of_names(),
            details: Details::default(),
            expression: None,
            focus: HierarchyFocus::Tree,
            name_width: usual_name_width(context),
            panes: Panes::One,
        };
        view.start_over(context);
        view
    }

    /// The name under the cursor of the tree, unless that is covered.
    pub fn current(&self) -> Option<Name> {
        match self.expression {
            Some(_) => None,
            None => self.row()?.node.name(),
        }
    }

    /// The text of the DL query on screen.
    pub fn expression(&self) -> Option<&str> {
        Some(&self.expression.as_ref()?.text)
    }

    pub fn show_expression(&mut self, text: String) {
        self.expression = Some(ExpressionPage::new(text));
    }

    /// Puts the cursor on `name`. Returns whether it has a place here.
    pub fn reveal(&mut self, context: &ViewContext, name: Name) -> bool {
        let Some(category) = context.kb().names.kind(name).and_then(Category::of) else {
            return false;
        };
        if category != self.browsing.category || !self.browsing.admits(name) {
            self.browsing.category = category;
            self.browsing.only = None;
            self.start_over(context);
        }
        self.expression = None;
        self.focus = HierarchyFocus::Tree;
        self.list.unfilter();

        let Some(position) = self.find_or_open(context, TreeNode::Name(name), None) else {
            return false;
        };
        self.list.jump(position);
        true
    }

    /// Shows `only` these names, or all again. The cursor stays on its name if it can.
    pub fn narrow(&mut self, context: &ViewContext, only: Option<Arc<FxHashSet<Name>>>) {
        self.expression = None;
        let current = self.current();
        self.browsing.only = only;
        self.start_over(context);
        if let Some(name) = current
            && self.browsing.admits(name)
        {
            self.reveal(context, name);
        }
    }

    /// Shows what `property` relates to each class beside its subclasses, or only those again.
    pub fn browse_by(&mut self, context: &ViewContext, property: Option<Name>) {
        self.browsing.relation = property.map(|property| Relation::new(context, property));
        self.focus = HierarchyFocus::Tree;
        if self.browsing.category != Category::Classes {
            self.browsing.category = Category::Classes;
            return self.start_over(context);
        }

        self.carry_over(context, context.kb());
        if property.is_some() && self.row().is_some() {
            let hierarchy = self.browsing.hierarchy(context);
            self.tree.open(hierarchy, self.list.cursor());
            self.list.jump(self.list.cursor());
        }
    }

    fn row(&self) -> Option<TreeRow> {
        self.tree.rows.get(self.list.cursor()).copied()
    }

    fn is_flat(&self) -> bool {
        self.browsing.category == Category::Individuals
    }

    /// Builds the rows as they are first seen, with the cursor at the top.
    fn start_over(&mut self, context: &ViewContext) {
        let open = open_at_first(self.browsing.hierarchy(context));
        self.build(context, open);
        self.list.select(0);
    }

    /// Builds the rows anew, with the open branches and the cursor that they had in `old`.
    fn carry_over(&mut self, context: &ViewContext, old: &Kb) {
        let follow_row = |row: &TreeRow| {
            Some(TreeEdge {
                parent: follow(context, old, row.parent)?,
                node: follow(context, old, row.node)?,
            })
        };
        let cursor = self.row().and_then(|row| follow_row(&row));
        let open_rows = self.tree.rows.iter().filter(|row| row.is_open);
        self.build(context, open_rows.filter_map(follow_row).collect());

        let same = cursor.and_then(|edge| self.find_or_open(context, edge.node, Some(edge.parent)));
        let last = self.tree.rows.len().saturating_sub(1);
        self.list
            .select(same.unwrap_or(self.list.cursor().min(last)));
    }

    fn build(&mut self, context: &ViewContext, open: FxHashSet<TreeEdge>) {
        self.list.unfilter();
        self.tree = if self.is_flat() {
            let individuals = context.snapshot.individuals.iter().copied();
            Tree::flat(individuals.filter(|&name| self.browsing.admits(name)))
        } else {
            Tree::new(self.browsing.hierarchy(context), open)
        };
    }

    /// A row of `node`, under the parent `via` if it can be. Opens branches only if there is none.
    fn find_or_open(
        &mut self,
        context: &ViewContext,
        node: TreeNode,
        via: Option<TreeNode>,
    ) -> Option<usize> {
        let shown = self.tree.find(node, via);
        if shown.is_some() || self.is_flat() {
            return shown;
        }
        let hierarchy = self.browsing.hierarchy(context);
        let via = via.and_then(TreeNode::name);
        self.tree.reveal(hierarchy, node.name()?, via)
    }
}

/// What was `node` in `old`, if it is still there.
fn follow(context: &ViewContext, old: &Kb, node: TreeNode) -> Option<TreeNode> {
    match node {
        TreeNode::Name(name) => context.follow(old, name).map(TreeNode::Name),
        TreeNode::Obsolete => Some(node),
    }
}

/// All branches of a small hierarchy, and none of a large one.
fn open_at_first(hierarchy: Hierarchy<'_>) -> FxHashSet<TreeEdge> {
    let mut open = FxHashSet::default();
    if hierarchy.names().nth(SMALL).is_some() {
        return open;
    }
    open.insert(TreeEdge::between(Name::THING, Name::NOTHING));
    for name in hierarchy.names() {
        for &parent in hierarchy.taxonomy.parents(name) {
            open.insert(TreeEdge::between(parent, name));
        }
    }
    open
}

impl View for HierarchyView {
    fn tick(&mut self, context: &ViewContext) {
        if let Some(page) = &mut self.expression {
            return page.tick(context);
        }
        if self.panes == Panes::Both || self.focus == HierarchyFocus::Details {
            self.details.read_annotations(context);
        }
        let subject = self.row().map(|row| row.node);
        let kind = self.browsing.category.kind();
        self.details.follow(context, subject, kind);
    }

    fn refresh(&mut self, context: &ViewContext, old: &Kb) {
        if let Some(only) = &mut self.browsing.only {
            let names = only.iter().filter_map(|&name| context.follow(old, name));
            *only = Arc::new(names.collect());
        }
        if let Some(relation) = self.browsing.relation.take()
            && let Some(property) = context.follow(old, relation.property)
        {
            self.browsing.relation = Some(Relation::new(context, property));
        }
        if let Some(page) = &mut self.expression {
            page.pane.clear();
        }

        let subject = self.details.subject;
        self.details.subject = subject.and_then(|node| follow(context, old, node));
        self.details.forget_results();
        self.carry_over(context, old);
    }

    fn draw(&mut self, buffer: &mut Buffer, area: Rect, context: &ViewContext) {
        match &mut self.expression {
            Some(page) => page.draw(buffer, area, context),
            None => self.draw_panes(buffer, area, context),
        }
    }

    fn actions(&self, _: &ViewContext) -> Vec<Action> {
        match &self.expression {
            Some(page) => page.actions(),
            None => self.pane_actions(),
        }
    }

    fn act(&mut self, action: Action, context: &ViewContext) -> Handled {
        match &mut self.expression {
            Some(_) if action == Action::CloseExpression => {
                self.expression = None;
                Handled::Yes
            }
            Some(page) => page.act(action),
            None => self.act_on_panes(action, context),
        }
    }

    fn selection(&self, context: &ViewContext) -> Option<Selection> {
        match (&self.expression, self.focus) {
            (Some(page), _) => page.pane.selection(),
            (None, HierarchyFocus::Details) => self.details.pane.selection(),
            (None, HierarchyFocus::Tree) => self.selected_row(context),
        }
    }

    fn focus_at(&mut self, position: Position) {
        if self.expression.is_none() && self.panes == Panes::Both {
            self.focus = if self.details.pane.contains(position) {
                HierarchyFocus::Details
            } else {
                HierarchyFocus::Tree
            };
        }
    }

    fn click(&mut self, position: Position, _: &ViewContext) -> Option<Effect> {
        match (&mut self.expression, self.focus) {
            (Some(page), _) => page.pane.click(position),
            (None, HierarchyFocus::Details) => self.details.pane.click(position),
            (None, HierarchyFocus::Tree) => {
                self.list.click(position).map(|_| Effect::Act(Action::Open))
            }
        }
    }

    /// Takes a class expression.
    fn submit(
        &mut self,
        _: Prompting,
        text: &str,
        context: &ViewContext,
    ) -> Result<Option<Effect>, Diagnostic> {
        Expression::parse(context.debugger(), text)?;
        Ok(Some(Effect::Expression(text.trim().into())))
    }
}
