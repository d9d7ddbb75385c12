//! Lines that hold ids instead of text, so that only those on screen are ever rendered.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::debugger::Choice;
use crate::kb::query::{Condition, FormulaId, Query};
use crate::kb::{Axiom, AxiomId, ExprId, Kb, Name, RoleId};
use crate::syntax::{Renderer, Text};

/// A stretch of a line: words as they are, or something of the knowledge base to be rendered.
#[derive(Clone, Debug)]
pub enum Part {
    Words(Cow<'static, str>),
    /// An entity as people know it: by its label, if it has one.
    Title(Name),
    /// An entity as files know it.
    Id(Name),
    Class(ExprId),
    Role(RoleId),
    /// A written axiom, with the conjuncts that play no role.
    Written(AxiomId, Option<FxHashSet<ExprId>>),
    /// An axiom that need not be in any file.
    Statement(Axiom),
    Query(Arc<Query>),
    /// A part of a query, without the parts inside it.
    Operator(Arc<Query>, FormulaId),
    /// A part of a query, whole.
    Formula(Arc<Query>, FormulaId),
    Condition(Arc<Query>, Condition),
}

impl From<&'static str> for Part {
    fn from(words: &'static str) -> Part {
        Part::Words(words.into())
    }
}

impl From<String> for Part {
    fn from(words: String) -> Part {
        Part::Words(words.into())
    }
}

/// The emphasis of a line. The words say the same, since there may be no colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Heading,
    Faint,
    Good,
    Bad,
}

/// What a line stands for, and so what can be done with it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Target {
    #[default]
    None,
    Written(AxiomId),
    /// Something that can be asked about.
    Statement(Axiom),
    Name(Name),
    /// Axioms whose removal is proposed.
    Removal(Vec<AxiomId>),
    /// Axioms whose addition is proposed.
    Addition(Vec<Axiom>),
    /// A line of a file, by the file's name.
    Place(String, usize),
    /// A class on offer for some words of the criterion at this position.
    Choice(usize, Choice),
}

/// One entry of a list or a tree, however many rows it takes on a screen.
#[derive(Clone, Debug, Default)]
pub struct Line {
    /// The line belongs to the last one before it that is less deep.
    pub depth: usize,
    /// A short mark in a column of its own, before the indentation.
    pub lead: Cow<'static, str>,
    /// The strokes of a tree, as [`tree`](super::tree) makes them. They replace the indentation.
    pub connectors: String,
    pub parts: Vec<Part>,
    /// Set at the right. A written axiom has its place there too.
    pub note: Cow<'static, str>,
    pub tone: Tone,
    pub target: Target,
    /// Where lines can be folded, those below this one start out hidden.
    pub starts_folded: bool,
}

/// Lines with the knowledge base in which their ids are valid.
#[derive(Clone, Debug)]
pub struct Document {
    /// Holds the expressions of the lines.
    pub kb: Arc<Kb>,
    pub lines: Vec<Line>,
}

impl Line {
    pub fn new(parts: impl IntoIterator<Item = Part>) -> Line {
        Line {
            parts: parts.into_iter().collect(),
            ..Line::default()
        }
    }

    /// A line with no parts. Left so, it ends a paragraph.
    pub fn blank() -> Line {
        Line::default()
    }

    pub fn words(words: impl Into<Part>) -> Line {
        Line::new([words.into()])
    }

    pub fn heading(words: impl Into<Part>) -> Line {
        Line::words(words).tone(Tone::Heading)
    }

    pub fn faint(words: impl Into<Part>) -> Line {
        Line::words(words).tone(Tone::Faint)
    }

    pub fn written(axiom: AxiomId) -> Line {
        Line::new([Part::Written(axiom, None)]).target(Target::Written(axiom))
    }

    pub fn statement(axiom: Axiom) -> Line {
        Line::new([Part::Statement(axiom.clone())]).target(Target::Statement(axiom))
    }

    pub fn name(name: Name) -> Line {
        Line::new([Part::Title(name)]).target(Target::Name(name))
    }

    pub fn at(self, depth: usize) -> Line {
        Line { depth, ..self }
    }

    /// One level deeper.
    pub fn indented(mut self) -> Line {
        self.depth += 1;
        self
    }

    pub fn lead(self, lead: impl Into<Cow<'static, str>>) -> Line {
        Line {
            lead: lead.into(),
            ..self
        }
    }

    pub fn connected(self, connectors: String) -> Line {
        Line { connectors, ..self }
    }

    pub fn note(self, note: impl Into<Cow<'static, str>>) -> Line {
        Line {
            note: note.into(),
            ..self
        }
    }

    pub fn tone(self, tone: Tone) -> Line {
        Line { tone, ..self }
    }

    pub fn target(self, target: Target) -> Line {
        Line { target, ..self }
    }

    pub fn folded(self) -> Line {
        Line {
            starts_folded: true,
            ..self
        }
    }

    /// Puts `words` before the rest.
    pub fn after(mut self, words: impl Into<Part>) -> Line {
        self.parts.insert(0, words.into());
        self
    }

    /// Puts `part` at the end.
    pub fn then(mut self, part: impl Into<Part>) -> Line {
        self.parts.push(part.into());
        self
    }

    pub fn then_all(mut self, parts: Vec<Part>) -> Line {
        self.parts.extend(parts);
        self
    }

    pub fn is_blank(&self) -> bool {
        self.parts.is_empty()
    }

    /// The parts, without the lead, the indentation and the note.
    pub fn text(&self, renderer: &Renderer<'_>) -> Text {
        let mut text = Text::default();
        for part in &self.parts {
            text = text.then(part.text(renderer));
        }
        text
    }

    /// The [`text`](Line::text), without its highlighting.
    pub fn plain(&self, renderer: &Renderer<'_>) -> String {
        self.text(renderer).to_string()
    }
}

impl Part {
    pub fn text(&self, renderer: &Renderer<'_>) -> Text {
        match self {
            Part::Words(words) => Text::from(&**words),
            Part::Title(name) => renderer.title(*name),
            Part::Id(name) => renderer.id(*name),
            Part::Class(class) => renderer.expr(*class),
            Part::Role(role) => renderer.role(*role),
            Part::Statement(axiom) => renderer.axiom(axiom),
            Part::Query(query) => renderer.query(query),
            Part::Operator(query, formula) => renderer.operator(query, *formula),
            Part::Formula(query, formula) => renderer.formula(query, *formula),
            Part::Condition(query, condition) => renderer.condition(query, condition),
            Part::Written(axiom, idle) => written(renderer, *axiom, idle.as_ref()),
        }
    }
}

/// `[name] A SubClassOf B`, with the name that the file gives the axiom, if any.
fn written(renderer: &Renderer<'_>, axiom: AxiomId, idle: Option<&FxHashSet<ExprId>>) -> Text {
    let tag = match renderer.kb.tag(axiom) {
        Some(tag) => Text::from(format!("[{tag}] ")),
        None => Text::default(),
    };
    let axiom = &renderer.kb[axiom];
    tag.then(match idle {
        Some(idle) => renderer.axiom_with_idle(axiom, idle),
        None => renderer.axiom(axiom),
    })
}

/// `heading` with `body` indented below it, or no lines at all if there is no body.
pub fn section(heading: impl Into<Part>, body: impl IntoIterator<Item = Line>) -> Vec<Line> {
    let mut lines: Vec<Line> = body.into_iter().map(Line::indented).collect();
    if !lines.is_empty() {
        lines.insert(0, Line::heading(heading));
    }
    lines
}

/// Each section that is not empty, and a blank line after it.
pub fn paragraphs(sections: Vec<Vec<Line>>) -> Vec<Line> {
    let mut lines = Vec::new();
    for section in sections {
        if !section.is_empty() {
            lines.extend(section);
            lines.push(Line::blank());
        }
    }
    lines
}

/// `A, B, C`
pub fn titles(names: &[Name]) -> Vec<Part> {
    let mut parts = Vec::new();
    for &name in names {
        if !parts.is_empty() {
            parts.push(", ".into());
        }
        parts.push(Part::Title(name));
    }
    parts
}
