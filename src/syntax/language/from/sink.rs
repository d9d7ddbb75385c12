//! From the cells of a row to names, classes and axioms.
//!
//! Each call parses a part of the statement again and looks its names up. That is too slow for
//! every row, so the caller asks only about cells that no earlier row had.

use super::Template;
use crate::kb::mapping::ColumnId;
use crate::kb::{Axiom, Expr, ExprId, Kb, Kind, Name, Origin, RoleId};
use crate::syntax::Flaw;
use crate::syntax::language::ast::{ParsedClass, ParsedStatement};
use crate::syntax::language::file;
use crate::syntax::language::lower::Lowering;

/// Why some cells cannot stand in their holes.
#[derive(Clone, Debug)]
pub struct BadCells {
    /// None if no single one is at fault.
    pub column: Option<ColumnId>,
    pub message: String,
}

/// The templates of one table, and the knowledge base that their statements go to.
///
/// A template is given by its position. Cells come one for each of its holes, spelt as the
/// language spells them.
pub struct RowSink<'s, 'k, 't> {
    pub templates: Vec<&'s Template<'t>>,
    lowering: &'s mut Lowering<'k>,
    /// By template: the object property before its named filler, once a row has shown that it is one.
    properties: Vec<Option<RoleId>>,
}

impl<'s, 'k, 't> RowSink<'s, 'k, 't> {
    pub(super) fn new(templates: Vec<&'s Template<'t>>, lowering: &'s mut Lowering<'k>) -> Self {
        RowSink {
            properties: vec![None; templates.len()],
            templates,
            lowering,
        }
    }

    pub fn kb(&mut self) -> &mut Kb {
        self.lowering.kb
    }

    /// The subject of a fact. Only its own cells are looked at.
    pub fn subject(&mut self, position: usize, cells: &[&str]) -> Result<Name, BadCells> {
        let template = self.templates[position];
        template
            .fill_subject(cells)
            .and_then(|subject| self.lowering.name(&subject, Kind::Individual))
            .map_err(|flaw| bad_cells(template, flaw))
    }

    /// The class of a fact. The cells of the subject may be anything.
    pub fn class(&mut self, position: usize, cells: &[&str]) -> Result<ExprId, BadCells> {
        let template = self.templates[position];
        self.lower_class(position, cells)
            .map_err(|flaw| bad_cells(template, flaw))
    }

    fn lower_class(&mut self, position: usize, cells: &[&str]) -> Result<ExprId, Flaw> {
        let template = self.templates[position];
        if let Some((property, filler)) = self.properties[position].zip(template.named_filler()) {
            let filler = self
                .lowering
                .name(&template.fill_name(filler, cells)?, Kind::Class)?;
            let existential = Expr::Some(property, self.kb().class(filler));
            return Ok(self.kb().expr(existential));
        }

        let class = self.lowering.asserted_class(&template.fill_class(cells)?)?;
        self.properties[position] = self.kb()[class].role();
        Ok(class)
    }

    /// The axiom of any other statement. A declaration or a note is taken in, and gives None.
    pub fn other(&mut self, position: usize, cells: &[&str]) -> Result<Option<Axiom>, BadCells> {
        let template = self.templates[position];
        let lowered = template.fill(cells).and_then(|statement| match statement {
            ParsedStatement::Axiom { axiom, .. } => {
                self.lowering.axiom(&axiom, &template.span).map(Some)
            }
            statement => file::describe_names(self.lowering, &statement).map(|()| None),
        });
        lowered.map_err(|flaw| bad_cells(template, flaw))
    }

    /// The `a6` of `[a6]`, which each axiom of the template gets.
    pub fn tag(&self, position: usize) -> Option<&'s str> {
        match &self.templates[position].statement {
            ParsedStatement::Axiom { tag, .. } => tag.as_deref(),
            _ => None,
        }
    }

    pub fn state(&mut self, position: usize, axiom: Axiom, origin: Origin) {
        let id = self.lowering.kb.add_axiom(axiom, origin);
        if let Some(tag) = self.tag(position) {
            self.lowering.kb.set_tag(id, tag);
        }
    }

    /// The classes that the template of a fact names itself, and not by a cell.
    pub fn fixed_classes(&self, position: usize) -> Vec<Name> {
        let template = self.templates[position];
        let Some(fact) = template.fact() else {
            return Vec::new();
        };

        let Lowering { kb, resolver, .. } = &*self.lowering;
        let mut fixed = Vec::new();
        let mut unvisited = vec![&fact.class];
        while let Some(class) = unvisited.pop() {
            match class {
                ParsedClass::Name(name) if template.hole_in(&name.span).is_none() => {
                    if let Ok(class) = resolver.known(kb, name, Some(Kind::Class)) {
                        fixed.push(class);
                    }
                }
                ParsedClass::And(parts) | ParsedClass::Or(parts) => unvisited.extend(parts),
                ParsedClass::Not(part) | ParsedClass::Restriction(_, _, Some(part)) => {
                    unvisited.push(part);
                }
                _ => {}
            }
        }
        fixed
    }
}

fn bad_cells(template: &Template<'_>, flaw: Flaw) -> BadCells {
    let hole = flaw.span.and_then(|span| template.hole_in(&span));
    let message = match flaw.hint {
        Some(hint) => format!("{}: {hint}", flaw.message),
        None => flaw.message,
    };
    BadCells {
        column: hole.map(|hole| hole.column),
        message,
    }
}
