//! The line that each row of the tree becomes.

use super::browsing::{Browsing, Category, Hierarchy};
use super::tree::{TreeNode, TreeRow};
use crate::kb::{Kb, Name};
use crate::present::{Line, Part, Target, Tone, grouped};
use crate::tui::views::ViewContext;

/// Before a class that stands under its parent by a relation, and not as a subclass.
pub const LINK_MARK: &str = "• ";

/// How many equivalents a row names.
const MOST_EQUIVALENTS: usize = 3;

/// The line of a row, such as `▸ Heart ≡ Cor    inferred 12`. It has no target.
pub fn row_line(row: TreeRow, browsing: &Browsing, context: &ViewContext) -> Line {
    let hierarchy = browsing.hierarchy(context);
    let mut line = match row.node {
        TreeNode::Name(name) => name_line(name, row.parent, hierarchy, context),
        TreeNode::Obsolete => Line::faint(format!("Obsolete {}", browsing.category.plural())),
    };
    if browsing.category == Category::Individuals {
        return line;
    }

    let children = hierarchy.child_count(row.node);
    if children == 0 {
        return line.after("  ");
    }
    line.note = format!("{} {}", line.note, grouped(children))
        .trim()
        .to_owned()
        .into();
    line.after(if row.is_open { "▾ " } else { "▸ " })
}

fn name_line(
    name: Name,
    parent: TreeNode,
    hierarchy: Hierarchy<'_>,
    context: &ViewContext,
) -> Line {
    let parent = parent.name().unwrap_or(Name::THING);
    let link = hierarchy.link(name, parent);
    let is_obsolete = context.kb().obsolescence.is_obsolete(name);
    let note = match link {
        _ if context.snapshot.has_changed(name) => "changed".into(),
        _ if is_obsolete => "obsolete".into(),
        Some(link) => context.title(link.property),
        None if !parent.is_built_in() && !hierarchy.is_stated_under(name, parent) => {
            "inferred".into()
        }
        None => String::new(),
    };

    let mut line = if hierarchy.is_unsatisfiable(name) {
        Line::new([Part::Title(name)]).tone(Tone::Bad)
    } else {
        Line::new(with_equivalents(name, hierarchy))
    };
    if link.is_some() {
        line = line.after(LINK_MARK);
    }
    line.note(note)
}

fn with_equivalents(name: Name, hierarchy: Hierarchy<'_>) -> Vec<Part> {
    let others = hierarchy
        .equivalents(name)
        .iter()
        .filter(|&&other| other != name);
    let mut parts = vec![Part::Title(name)];
    for &other in others.take(MOST_EQUIVALENTS) {
        parts.extend([" ≡ ".into(), Part::Title(other)]);
    }
    parts
}

/// What puts `name` under `parent`, if there is anything to explain.
pub fn row_target(name: Name, parent: TreeNode, hierarchy: Hierarchy<'_>, kb: &Kb) -> Target {
    let parent = parent.name().unwrap_or(Name::THING);
    if name == Name::NOTHING {
        Target::None
    } else if let Some(link) = hierarchy.link(name, parent) {
        Target::Written(link.axiom)
    } else if hierarchy.equivalents(name).contains(&Name::THING) {
        Target::Statement(kb.subsumption(Name::THING, name))
    } else if parent == Name::THING {
        Target::Name(name)
    } else {
        Target::Statement(kb.subsumption(name, parent))
    }
}
