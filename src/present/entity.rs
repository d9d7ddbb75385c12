//! All that is known of one class, property or individual.

use super::document::section;
use super::words::duration;
use super::{Document, Line, Part, Target, Tone, annotations, count, steps};
use crate::debugger::{Debugger, Row, Taxonomy, individuals, restrictions, stated, timeline};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Kb, Kind, Name};
use crate::progress::{Progress, Stopped};
use crate::time::Diamond;

/// With more individuals than this, listing a class's instances is worth asking for.
const FEW_INDIVIDUALS: usize = 5000;

/// The page of `name`, in sections that are left out where they would be empty.
pub fn details(
    debugger: &Debugger,
    name: Name,
    kind: Kind,
    progress: &Progress,
) -> Result<Document, Stopped> {
    let kb = debugger.kb();
    if name == Name::NOTHING {
        let about =
            "The classes below can have no members. Press 4 to see which of them are at the root.";
        return Ok(Document {
            kb: kb.clone(),
            lines: vec![Line::words(about)],
        });
    }
    let (own, others): (Vec<AxiomId>, Vec<AxiomId>) = debugger
        .mentioning(name)
        .into_iter()
        .partition(|&axiom| is_about(kb, &kb[axiom], name));
    let taxonomy = match kind {
        Kind::Individual => None,
        Kind::Property => Some(debugger.properties(progress)?),
        _ => Some(debugger.classes(progress)?),
    };

    let mut page = EntityPage {
        debugger,
        name,
        kb: Kb::clone(kb),
        lines: Vec::new(),
    };
    if !kb.names.is_bare(name) {
        page.lines.push(Line::faint(Part::Id(name)));
    }
    page.lines.extend(annotations::obsolescence(kb, name));
    match taxonomy {
        None => page.add_facts(progress)?,
        Some(taxonomy) if taxonomy.is_unsatisfiable(name) => page.add_unsatisfiability(),
        Some(taxonomy) => page.add_neighbours(taxonomy, &own),
    }
    if let Some(text) = kb.names.definition(name) {
        page.add("Description", [Line::words(text.to_owned())]);
    }
    let annotated = debugger.annotations_at_hand();
    page.lines.extend(annotations::comments(annotated, name));
    page.add("Stated", own.into_iter().map(Line::written));
    if let Some(taxonomy) = taxonomy
        && !taxonomy.is_unsatisfiable(name)
    {
        if kind == Kind::Class {
            page.add_inherited(taxonomy);
        }
        page.add_persistence(progress)?;
        page.add_ancestors(taxonomy);
    }
    let synonyms: Vec<&str> = kb.names.synonyms(name).collect();
    if !synonyms.is_empty() {
        page.add("Synonyms", [Line::words(synonyms.join("; "))]);
    }
    page.lines
        .extend(annotations::others(debugger, annotated, name));
    if kind == Kind::Class && debugger.consistency(progress)?.holds() {
        page.add_instances(progress)?;
    }
    let heading = format!("Used in {}", count(others.len(), "other axiom"));
    page.add(heading, others.into_iter().map(Line::written));

    Ok(Document {
        kb: page.kb.into(),
        lines: page.lines,
    })
}

/// Whether `axiom` describes `name`, rather than just using it.
fn is_about(kb: &Kb, axiom: &Axiom, name: Name) -> bool {
    let is_it = |&class: &ExprId| match kb[class] {
        Expr::Diamond(_, inner) => kb.class_name(inner) == Some(name),
        _ => kb.class_name(class).or(kb.individual_of(class)) == Some(name),
    };
    match axiom {
        Axiom::SubClass(sub, _) | Axiom::DisjointUnion(sub, _) | Axiom::ClosedClass(sub) => {
            is_it(sub)
        }
        Axiom::Equivalent(sides) | Axiom::Disjoint(sides) => sides.iter().any(is_it),
        Axiom::Fact { individual, .. } | Axiom::NegativeFact { individual, .. } => {
            *individual == name
        }
        Axiom::HasKey(key) => is_it(&key.class),
        Axiom::SubDataProperty(sub, _) => *sub == name,
        Axiom::SubProperty(chain, sup) => match chain[..] {
            [sub] => kb[sub].name == name,
            _ => kb[*sup].name == name,
        },
        _ => {
            axiom.roles().iter().any(|&role| kb[role].name == name)
                || axiom.data_properties().contains(&name)
        }
    }
}

struct EntityPage<'a> {
    debugger: &'a Debugger,
    name: Name,
    /// Holds the expressions of the lines.
    kb: Kb,
    lines: Vec<Line>,
}

impl EntityPage<'_> {
    fn add(&mut self, heading: impl Into<Part>, lines: impl IntoIterator<Item = Line>) {
        self.lines.extend(section(heading, lines));
    }

    /// That the entity is below `sup`, as something to ask about.
    fn subsumption(&self, sup: Name) -> Target {
        Target::Statement(self.debugger.kb().subsumption(self.name, sup))
    }

    fn add_unsatisfiability(&mut self) {
        let line = Line::words("It can have no members; e says why").tone(Tone::Bad);
        self.add(
            "Unsatisfiable",
            [line.target(self.subsumption(Name::NOTHING))],
        );
    }

    fn add_neighbours(&mut self, taxonomy: &Taxonomy, own_axioms: &[AxiomId]) {
        let name = self.name;
        let stated: Vec<(Name, Name)> = own_axioms
            .iter()
            .flat_map(|&axiom| stated::parents(self.debugger, axiom))
            .collect();
        let mut parents = Vec::new();
        for &parent in taxonomy
            .parents(name)
            .iter()
            .flat_map(|&node| taxonomy.equivalents(node))
        {
            if parent != Name::THING {
                let note = if stated.contains(&(name, parent)) {
                    "stated"
                } else {
                    "inferred"
                };
                parents.push(
                    Line::name(parent)
                        .note(note)
                        .target(self.subsumption(parent)),
                );
            }
        }
        self.add("Parents", parents);

        let kb = self.debugger.kb();
        let equivalents = taxonomy
            .equivalents(name)
            .iter()
            .filter(|&&other| other != name)
            .map(|&other| Line::name(other).target(Target::Statement(kb.equivalence(name, other))));
        self.add("Equivalent to", equivalents);
    }

    /// The restrictions of each ancestor under its name. All can be explained.
    fn add_inherited(&mut self, taxonomy: &Taxonomy) {
        let class = self.kb.class(self.name);
        let mut lines = Vec::new();
        for inheritance in restrictions::inherited(self.debugger, taxonomy, self.name) {
            let ancestor = inheritance.ancestor;
            let source = Line::name(ancestor).after("from ").tone(Tone::Faint);
            lines.push(source.target(self.subsumption(ancestor)));
            for restriction in inheritance.restrictions {
                let target = Target::Statement(Axiom::SubClass(class, restriction));
                lines.push(Line::new([Part::Class(restriction)]).target(target).at(1));
            }
        }
        self.add("Inherited", lines);
    }

    fn add_ancestors(&mut self, taxonomy: &Taxonomy) {
        // The parents come first among the ancestors, and have a section of their own.
        let lines: Vec<Line> = taxonomy
            .ancestors(self.name)
            .into_iter()
            .skip(taxonomy.parents(self.name).len())
            .filter(|&above| above != Name::THING)
            .map(|above| Line::name(above).target(self.subsumption(above)))
            .collect();
        self.add("Other ancestors", lines);
    }

    fn add_persistence(&mut self, progress: &Progress) -> Result<(), Stopped> {
        let Some(diamond) = timeline::persistence(self.debugger, self.name, progress)? else {
            return Ok(());
        };
        let words = match diamond {
            Diamond::Within(length) => {
                let gap = duration(self.kb.clock, length);
                format!("{length}-convex: it fills gaps of under {gap}")
            }
            Diamond::Between => "convex: it holds between any two times at which it does".into(),
            Diamond::Past => "expanding: once it holds, it holds ever after".into(),
            Diamond::Future => "shrinking: if it holds, it always has".into(),
            Diamond::Ever => "rigid: it holds always or never".into(),
        };
        let closure = self.kb.closure(self.name, diamond);
        let target = closure.map_or(Target::None, Target::Statement);
        self.add("Over time", [Line::words(words).target(target)]);
        Ok(())
    }

    fn add_facts(&mut self, progress: &Progress) -> Result<(), Stopped> {
        let name = self.name;
        for profile in individuals::profiles(self.debugger, Some(name), progress)? {
            let mut types = Vec::new();
            for (class, times) in individuals::most_specific(self.debugger, &profile, progress)? {
                let row = Row::Class(self.kb.class(class));
                types.push(steps::fact(&mut self.kb, steps::row(row), name, row, times));
            }
            self.add("Most specific types", types);

            let mut relations = Vec::new();
            for (row, times) in profile.rows {
                if matches!(row, Row::Relation(..)) {
                    relations.push(steps::fact(&mut self.kb, steps::row(row), name, row, times));
                }
            }
            self.add("Relations", relations);
        }
        Ok(())
    }

    fn add_instances(&mut self, progress: &Progress) -> Result<(), Stopped> {
        let class = self.kb.class(self.name);
        let lines = match self.debugger.individuals().len() {
            0 => Vec::new(),
            1..=FEW_INDIVIDUALS => {
                individuals::instances(self.debugger, self.debugger.kb(), class, progress)?
                    .into_iter()
                    .map(|(name, times)| {
                        steps::fact(
                            &mut self.kb,
                            vec![Part::Title(name)],
                            name,
                            Row::Class(class),
                            times,
                        )
                    })
                    .collect()
            }
            _ => vec![Line::faint(
                "There are many individuals; a query in tab 6 lists those of this class.",
            )],
        };
        self.add("Instances", lines);
        Ok(())
    }
}
