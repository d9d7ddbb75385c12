//! What a view asks of the workspace, and the workspace of the terminal.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::actions::Action;
use super::overlays::MenuItem;
use crate::debugger::{Edit, Question};
use crate::kb::Name;

/// Something that reaches beyond the view that wants it. Views never call each other: they return
/// one of these, and the workspace carries it out. Its names are those of the state on screen.
#[derive(Clone)]
pub enum Effect {
    /// Does what the key of this action would.
    Act(Action),
    /// Shows the name in the hierarchy.
    Reveal(Name),
    Explain(Question),
    /// Shows the module of the name.
    Module(Name),
    /// Shows the name in time, in the fifth tab.
    Timeline(Name),
    /// Shows why the individual matches the saved query of this name, or does not.
    Query(String, Name),
    /// Shows only these names in the hierarchy.
    Narrow(Arc<FxHashSet<Name>>),
    /// Shows the classes and instances of the expression with this text.
    Expression(String),
    /// Shows the hierarchy by this property too, or by subclasses alone.
    Browse(Option<Name>),
    /// Opens a menu with this title.
    Choose(&'static str, Vec<MenuItem>),
    Edit(Edit),
    /// Opens a prompt with this text in it.
    Prompt(Prompting, String),
    /// Opens the finder, and hands the choice to the current view.
    Pick,
    /// Writes the edits into the loaded files.
    Overwrite,
    /// Shows a message until the next key.
    Say(String),
}

/// What a prompt is for. Those that the workspace does not know go to the current view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prompting {
    Question,
    Trial,
    Expression,
    SavePatch,
    SaveCopy,
    SaveModule,
    /// The one on screen.
    SaveQuery,
    /// All that are unsaved.
    SaveQueries,
    Keep,
    AlsoEnd,
    Query,
    Criterion,
}

impl Prompting {
    pub fn title(self) -> &'static str {
        match self {
            Prompting::Question => "Ask why, or why not",
            Prompting::Trial => "Add a trial axiom",
            Prompting::Expression => "Subclasses, superclasses and instances of",
            Prompting::SavePatch => "Save a patch as",
            Prompting::SaveCopy => "Save the changed file as",
            Prompting::SaveModule => "Save the module as",
            Prompting::SaveQuery => "Save this query in",
            Prompting::SaveQueries => "Save your queries in",
            Prompting::Keep => "Repairs must keep",
            Prompting::AlsoEnd => "Repairs must also end",
            Prompting::Query => "Query",
            Prompting::Criterion => "Criterion in English",
        }
    }

    /// Shown under the line while there is nothing to complete.
    pub fn advice(self) -> &'static str {
        match self {
            Prompting::Question => "For example: A SubClassOf r some B, or p1 Type A at 6",
            Prompting::Trial => "For example: A SubClassOf r some B. No file is changed",
            Prompting::Expression => "A class expression, for example: A and r some B",
            Prompting::SavePatch => "Apply it later with: patch -p0 < FILE",
            Prompting::SaveCopy => "The loaded file stays as it is",
            Prompting::SaveModule => "A name ending in .kb gives elucid's language, any other OWL",
            Prompting::SaveQuery | Prompting::SaveQueries => {
                "A .kb file. One that exists is added to, and may be a loaded one"
            }
            Prompting::Keep | Prompting::AlsoEnd => "An entailment, for example: A SubClassOf B",
            Prompting::Query => {
                "For example: q(?x) := sometime[-6,0] { r(?x, ?y), A(?y), not B(?y) }"
            }
            Prompting::Criterion => "For example: no stroke or heart attack within the past year",
        }
    }

    /// Whether what is typed mentions entities, which can then be completed.
    pub fn takes_names(self) -> bool {
        !self.is_file_name() && self != Prompting::Criterion
    }

    pub fn is_file_name(self) -> bool {
        matches!(
            self,
            Prompting::SavePatch
                | Prompting::SaveCopy
                | Prompting::SaveModule
                | Prompting::SaveQuery
                | Prompting::SaveQueries
        )
    }
}

/// What only the terminal can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Suspend,
    /// Puts the text on the clipboard.
    Copy(String),
    /// Hands the screen to `$EDITOR`.
    Editor {
        path: PathBuf,
        line: usize,
    },
}
