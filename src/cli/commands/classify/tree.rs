//! A hierarchy for people to read.

use rustc_hash::FxHashSet;

use super::{Root, Subhierarchy};
use crate::cli::printout::DEEPEST;
use crate::kb::{Kb, Name};
use crate::present::{Line, Part};
use crate::syntax::Renderer;

/// The indented tree, and then the unsatisfiable classes.
pub fn lines(renderer: &Renderer<'_>, hierarchy: &Subhierarchy<'_>) -> Vec<Line> {
    let mut lines = satisfiable(renderer, hierarchy);
    let unsatisfiable = by_title(renderer, hierarchy.unsatisfiable().collect());
    if !unsatisfiable.is_empty() {
        lines.push(Line::words("Nothing").note("unsatisfiable"));
    }
    for name in unsatisfiable {
        lines.push(node_line(renderer.kb, &[name]).at(1));
    }
    lines
}

/// A class with several parents is expanded only under the first.
fn satisfiable(renderer: &Renderer<'_>, hierarchy: &Subhierarchy<'_>) -> Vec<Line> {
    let taxonomy = hierarchy.taxonomy;
    let mut lines = Vec::new();
    let root = taxonomy.representative(hierarchy.root.name());
    if root == Name::NOTHING {
        if let Root::Expression { text, .. } = &hierarchy.root {
            lines.push(Line::words(text.clone()).note("unsatisfiable"));
        }
        return lines;
    }

    let mut expanded = FxHashSet::default();
    let mut open = vec![(root, 0)];
    while let Some((node, depth)) = open.pop() {
        let mut line = node_line(renderer.kb, &hierarchy.members(node)).at(depth);
        if let Root::Expression { text, .. } = &hierarchy.root
            && node == root
        {
            let equals = if line.is_blank() { "" } else { " = " };
            line = line.after(format!("{text}{equals}"));
        }
        let children = taxonomy.children(node);
        if children.is_empty() || expanded.insert(node) {
            let children = by_title(renderer, children.to_vec());
            open.extend(children.into_iter().rev().map(|child| (child, depth + 1)));
            if depth > DEEPEST {
                line = line.note(format!("at depth {depth}"));
            }
        } else {
            line = line.note("see above");
        }
        lines.push(line);
    }
    lines
}

/// `nucleus (GO:0005634) = Nucleus`
fn node_line(kb: &Kb, members: &[Name]) -> Line {
    let mut line = Line::blank();
    for &name in members {
        if !line.is_blank() {
            line = line.then(" = ");
        }
        line = line.then(Part::Title(name));
        if kb.names.label(name).is_some() {
            line = line.then(" (").then(Part::Id(name)).then(")");
        }
        if kb.obsolescence.is_obsolete(name) {
            line = line.note("obsolete");
        }
    }
    line
}

fn by_title(renderer: &Renderer<'_>, mut names: Vec<Name>) -> Vec<Name> {
    names.sort_by_cached_key(|&name| renderer.title(name).to_string().to_lowercase());
    names
}
