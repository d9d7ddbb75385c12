//! The sections on logical errors, on axioms that are not used in full, and on loading.

use indexmap::IndexMap;

use crate::debugger::{Consistency, Equivalence, Gap, Problems};
use crate::kb::{Axiom, ExprId, Kb, Name};
use crate::load::Diagnostic;
use crate::present::document::section;
use crate::present::{Line, Part, Target, Tone, at_times, caveats, count, grouped};

pub fn inconsistent(kb: &mut Kb, problems: &Problems) -> Vec<Line> {
    let mut heading =
        "The knowledge base is inconsistent, so everything follows from it".to_owned();
    if !problems.beyond_elk.is_empty() {
        heading += " (ELK misses it)";
    }
    section(heading, inconsistency(kb, &problems.consistency))
}

/// For whom and when. The facts that the lines stand for are added to `kb`.
pub fn inconsistency(kb: &mut Kb, consistency: &Consistency) -> Vec<Line> {
    let mut lines = Vec::new();
    if consistency.thing_is_empty {
        let axiom = Axiom::SubClass(ExprId::TOP, ExprId::BOTTOM);
        lines.push(Line::words("Nothing at all can exist").target(Target::Statement(axiom)));
    }
    for (individual, times) in &consistency.clashes {
        let fact = Axiom::Fact {
            individual: *individual,
            class: ExprId::BOTTOM,
            when: kb.when(times.clone()),
        };
        let predicate = format!(" is contradictory{}", at_times(kb.clock, times));
        lines.push(
            Line::name(*individual)
                .then(predicate)
                .target(Target::Statement(fact)),
        );
    }
    lines
}

pub fn roots(kb: &Kb, problems: &Problems) -> Vec<Line> {
    let mut lines = Vec::new();
    for group in &problems.roots {
        let mut notes = Vec::new();
        if problems.beyond_elk.contains(&group.classes[0]) {
            notes.push("ELK misses it".to_owned());
        }
        if !group.derived.is_empty() {
            notes.push(format!(
                "drags down {}",
                count(group.derived.len(), "class")
            ));
        }
        let first = unsatisfiable(kb, group.classes[0]).tone(Tone::Bad);
        lines.push(first.note(notes.join("; ")));
        for &class in &group.classes[1..] {
            lines.push(unsatisfiable(kb, class).at(1).note("in a cycle with it"));
        }
    }
    let classes = count(problems.unsatisfiable.len(), "unsatisfiable class");
    let roots = count(problems.roots.len(), "root");
    let heading = match problems.beyond_elk.len() {
        0 => format!("{classes}, from {roots}"),
        missed => format!(
            "{classes}, from {roots}; ELK would not report {}",
            grouped(missed)
        ),
    };
    section(heading, lines)
}

fn unsatisfiable(kb: &Kb, class: Name) -> Line {
    label_and_id(kb, class).target(Target::Statement(kb.subsumption(class, Name::NOTHING)))
}

pub fn unsatisfiable_properties(kb: &Kb, problems: &Problems) -> Vec<Line> {
    let properties = &problems.unsatisfiable_properties;
    let lines = properties.iter().map(|property| {
        let target = Target::Statement(property.axiom.clone());
        label_and_id(kb, property.name)
            .tone(Tone::Bad)
            .target(target)
    });
    section(count(properties.len(), "unsatisfiable property"), lines)
}

fn label_and_id(kb: &Kb, name: Name) -> Line {
    let line = Line::name(name);
    match kb.names.label(name) {
        Some(_) => line.then(" ").then(Part::Id(name)),
        None => line,
    }
}

/// The inferred ones come first, since they are the likelier mistakes.
pub fn equivalences(kb: &Kb, problems: &Problems) -> Vec<Line> {
    let mut sorted: Vec<&Equivalence> = problems.equivalences.iter().collect();
    sorted.sort_by_key(|equivalence| equivalence.is_asserted);
    let lines = sorted.iter().map(|equivalence| {
        let classes = equivalence
            .classes
            .iter()
            .filter_map(|&class| kb.names.class(class));
        let note = if equivalence.is_asserted {
            "stated"
        } else {
            "inferred"
        };
        Line::statement(Axiom::Equivalent(classes.collect())).note(note)
    });
    let heading = format!(
        "{} between named classes",
        count(sorted.len(), "equivalence")
    );
    section(heading, lines)
}

/// An entry for each reason why axioms are not used in full.
pub fn gaps(gaps: &[Gap]) -> Vec<Line> {
    let mut sorted: Vec<&Gap> = gaps.iter().collect();
    sorted.sort_by_cached_key(|gap| (gap.limitation.usage(), gap.limitation.to_string()));

    let mut lines = Vec::new();
    for alike in sorted.chunk_by(|one, other| one.limitation == other.limitation) {
        let limitation = &alike[0].limitation;
        let state = caveats::usage(limitation);
        let entry = format!("{} {state}: {limitation}", count(alike.len(), "axiom"));
        let axioms = alike.iter().map(|gap| Line::written(gap.axiom));
        lines.extend(group(Line::words(entry), axioms.collect()));
    }
    section(
        format!("{} not used in full", count(gaps.len(), "axiom")),
        lines,
    )
}

/// `entry` with `details` below it, which are folded away unless they are few.
pub fn group(entry: Line, details: Vec<Line>) -> Vec<Line> {
    const FEW: usize = 3;

    let entry = if details.len() > FEW {
        entry.folded()
    } else {
        entry
    };
    let details = details.into_iter().map(Line::indented);
    [entry].into_iter().chain(details).collect()
}

pub fn missing_imports(problems: &Problems) -> Vec<Line> {
    let iris = &problems.missing_imports;
    section(
        count(iris.len(), "missing import"),
        iris.iter().cloned().map(Line::words),
    )
}

/// The first of each kind stands for those that differ only in what they quote.
pub fn warnings(warnings: &[Diagnostic]) -> Vec<Line> {
    let mut by_kind: IndexMap<String, Vec<Line>> = IndexMap::new();
    for own in warnings {
        let message = own.message();
        let unquoted = message.split('`').step_by(2).flat_map(str::chars);
        let kind = unquoted.filter(|letter| !letter.is_ascii_digit()).collect();
        by_kind.entry(kind).or_default().push(warning(own));
    }

    let mut lines = Vec::new();
    for mut alike in by_kind.into_values() {
        let mut first = alike.remove(0);
        if !alike.is_empty() {
            first = first.note(format!("and {} like it", grouped(alike.len())));
        }
        lines.extend(group(first, alike));
    }
    section(
        format!("{} from loading", count(warnings.len(), "warning")),
        lines,
    )
}

fn warning(warning: &Diagnostic) -> Line {
    let line = Line::words(warning.summary());
    match warning.excerpt() {
        Some(excerpt) => line.target(Target::Place(excerpt.file.clone(), excerpt.line)),
        None => line,
    }
}
