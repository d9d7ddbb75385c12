//! A formula in the query language.

use std::fmt;

use super::{DraftFormula, Limit, Occurrence, ValueProperty};
use crate::criteria::quantities::Bounds;
use crate::criteria::vocabulary::{DIAGNOSED_WITH, Via};
use crate::kb::Name;
use crate::syntax::Renderer;

impl DraftFormula {
    /// The query called `name`, with each conjunct on a line of its own.
    pub fn query(&self, name: &str, renderer: &Renderer<'_>) -> String {
        let body = match self {
            DraftFormula::And(parts) => operands(parts, "\n    and ", renderer),
            _ => self.text(renderer),
        };
        format!("{name}(?x) := {body}")
    }

    fn text(&self, renderer: &Renderer<'_>) -> String {
        let applied = |operator: &str, inner: &DraftFormula| {
            format!("{operator} {}", inner.operand(renderer))
        };
        match self {
            DraftFormula::Has(occurrence) => in_braces(&occurrence.atoms(renderer)),
            DraftFormula::IsNew(class) => in_braces(&[format!("{class}(?x)")]),
            DraftFormula::Value(property, bounds) => comparisons(property, bounds, renderer),
            DraftFormula::Latest(within, property, bounds) => {
                let within = within.map_or("inf".into(), |length| length.to_string());
                let comparisons = comparisons(property, bounds, renderer);
                format!("latest[{within}] {comparisons}")
            }
            DraftFormula::During(years) => years.to_string(),
            DraftFormula::Not(inner) => applied("not", inner),
            DraftFormula::And(parts) => operands(parts, " and ", renderer),
            DraftFormula::Or(parts) => operands(parts, " or ", renderer),
            DraftFormula::Sometime(window, inner) => applied(&format!("sometime{window}"), inner),
            DraftFormula::Always(length, inner) => applied(&format!("always[-{length},0]"), inner),
            DraftFormula::AtLeast(count, window, inner) => {
                applied(&format!("atleast {count} in {window}"), inner)
            }
            DraftFormula::First(inner) => applied("first", inner),
            DraftFormula::Previous(inner) => applied("previous", inner),
        }
    }

    /// In brackets where it needs them.
    fn operand(&self, renderer: &Renderer<'_>) -> String {
        match self {
            DraftFormula::And(_) | DraftFormula::Or(_) => format!("({})", self.text(renderer)),
            _ => self.text(renderer),
        }
    }
}

impl Occurrence {
    fn atoms(&self, renderer: &Renderer<'_>) -> Vec<String> {
        let mut atoms = Vec::new();
        let mut variable = "?x";
        if let Some(property) = self.via.text(renderer) {
            atoms.push(format!("{property}(?x, ?y)"));
            variable = "?y";
        }
        atoms.extend(class_atoms(variable, self.class, &self.except, renderer));

        if let Some(site) = &self.site {
            atoms.push(format!("{}({variable}, ?z)", renderer.name(site.property)));
            atoms.extend(class_atoms("?z", site.class, &site.except, renderer));
        }
        atoms
    }
}

fn class_atoms(
    variable: &str,
    class: Name,
    except: &[Name],
    renderer: &Renderer<'_>,
) -> Vec<String> {
    let mut atoms = vec![format!("{}({variable})", renderer.name(class))];
    for &excepted in except {
        atoms.push(format!("not {}({variable})", renderer.name(excepted)));
    }
    atoms
}

fn operands(parts: &[DraftFormula], separator: &str, renderer: &Renderer<'_>) -> String {
    let texts: Vec<String> = parts.iter().map(|part| part.operand(renderer)).collect();
    texts.join(separator)
}

fn in_braces(atoms: &[String]) -> String {
    format!("{{ {} }}", atoms.join(", "))
}

fn comparisons(
    property: &ValueProperty,
    bounds: &Bounds<Limit>,
    renderer: &Renderer<'_>,
) -> String {
    let name = match property {
        ValueProperty::Known(name) => renderer.name(*name).to_string(),
        ValueProperty::New(name) => name.clone(),
    };
    let atoms: Vec<String> = bounds
        .iter()
        .map(|(sign, limit)| format!("{name}(?x) {sign} {limit}"))
        .collect();
    in_braces(&atoms)
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Literal(text) => f.write_str(text),
            Limit::Ago(length) => write!(f, "now - {length}"),
        }
    }
}

impl Via {
    /// The property, if there is one.
    pub fn text(self, renderer: &Renderer<'_>) -> Option<String> {
        match self {
            Via::Property(property) => Some(renderer.name(property).to_string()),
            Via::Default => Some(DIAGNOSED_WITH.into()),
            Via::Type => None,
        }
    }
}
