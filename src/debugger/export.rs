//! Axioms as a file that other tools can open.

use super::Debugger;
use crate::kb::{AxiomId, Name};
use crate::load::Diagnostic;
use crate::syntax::{self, NameStyle, Style, Syntax};

impl Debugger {
    /// A file of `axioms`, with the declarations and labels of their names and of `signature`.
    pub fn export(&self, axioms: &[AxiomId], signature: &[Name], syntax: Syntax) -> Result<String, Diagnostic> {
        syntax::write(self.kb(), self.lookup(), axioms, signature, syntax)
            .map_err(|error| Diagnostic::error(error.to_string()).hint("the .kb language can hold it: --format kb"))
    }

    /// A file of every entity, every axiom that is on, and the saved queries.
    pub fn export_all(&self, syntax: Syntax) -> Result<String, Diagnostic> {
        let kb = self.kb();
        let axioms: Vec<AxiomId> = kb.axiom_ids().filter(|&axiom| !self.is_off(axiom)).collect();
        let entities: Vec<Name> = kb.names.all().filter(|&name| kb.names.kind(name).is_some()).collect();
        let text = self.export(&axioms, &entities, syntax)?;
        let renderer = self.renderer(kb, Style { names: NameStyle::Portable, ..Style::default() });
        // OWL has no queries, so there they are comments, for people to read.
        let opening = if syntax == Syntax::Kb { "" } else { "# " };
        let queries = kb.queries.iter().map(|query| format!("\n{opening}{}\n", renderer.query(query)));
        Ok(text + &queries.collect::<String>())
    }
}
