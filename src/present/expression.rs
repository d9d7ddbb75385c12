//! The classes and instances of a class expression.

use super::{Document, Line, Part, Target, Tone, caveats, count, steps};
use crate::debugger::{Expression, Relatives, Row, Surroundings};
use crate::kb::{Axiom, ExprId, Kb, Name};

/// Each line stands for its subsumption or its fact, so that it can be explained.
pub fn page(expression: &Expression, surroundings: Surroundings) -> Document {
    let mut page = ExpressionPage {
        kb: Kb::clone(&expression.kb),
        class: expression.class,
        lines: vec![Line::new([Part::Class(expression.class)])],
    };
    if surroundings.is_satisfiable {
        page.add_surroundings(surroundings);
    } else {
        let line = Line::words("Nothing can be of this kind; e says why").tone(Tone::Bad);
        let emptiness = Axiom::SubClass(page.class, ExprId::BOTTOM);
        page.lines.push(line.target(Target::Statement(emptiness)));
    }
    Document {
        kb: page.kb.into(),
        lines: page.lines,
    }
}

struct ExpressionPage {
    /// Holds the expressions of the lines.
    kb: Kb,
    class: ExprId,
    lines: Vec<Line>,
}

impl ExpressionPage {
    /// The short lists come first, so that the long ones do not bury them.
    fn add_surroundings(&mut self, surroundings: Surroundings) {
        if !surroundings.caveats.is_empty() {
            let doubts = caveats::list(&surroundings.caveats);
            self.lines
                .push(Line::faint(format!("More may follow: {doubts}.")));
        }

        let class = self.class;
        if !surroundings.equivalents.is_empty() {
            self.add_heading(surroundings.equivalents.len(), "equivalent class");
            self.add_classes(surroundings.equivalents, "", |other| {
                Axiom::Equivalent([class, other].into_iter().collect())
            });
        }
        let Relatives { direct, indirect } = surroundings.superclasses;
        let above = |other| Axiom::SubClass(class, other);
        self.add_heading(direct.len(), "direct superclass");
        self.add_classes(direct, "", above);

        let below = |other| Axiom::SubClass(other, class);
        let subclasses = surroundings.subclasses;
        self.add_heading(
            subclasses.direct.len() + subclasses.indirect.len(),
            "subclass",
        );
        self.add_classes(subclasses.direct, "direct", below);
        self.add_classes(subclasses.indirect, "", below);

        if !indirect.is_empty() {
            self.add_heading(indirect.len(), "further superclass");
            self.add_classes(indirect, "", above);
        }
        self.add_heading(surroundings.instances.len(), "instance");
        for (individual, times) in surroundings.instances {
            let label = vec![Part::Title(individual)];
            let line = steps::fact(&mut self.kb, label, individual, Row::Class(class), times);
            self.lines.push(line.at(1));
        }
    }

    fn add_heading(&mut self, number: usize, noun: &str) {
        self.lines.push(Line::heading(count(number, noun)));
    }

    fn add_classes(
        &mut self,
        mut names: Vec<Name>,
        note: &'static str,
        axiom: impl Fn(ExprId) -> Axiom,
    ) {
        super::sort_by_title(&self.kb, &mut names);
        for name in names {
            let target = Target::Statement(axiom(self.kb.class(name)));
            self.lines
                .push(Line::name(name).note(note).target(target).at(1));
        }
    }
}
