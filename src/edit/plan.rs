//! Assigns each edit of a state to the files that it changes.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::statement::{PatchableFormat, statement};
use crate::debugger::Debugger;
use crate::kb::{AxiomId, FileId, Name, Origin, vocabulary};
use crate::load::Input;

/// Every edit of a state: either among the changes of some file, or left to be done by hand.
#[derive(Default)]
pub struct Plan {
    pub files: BTreeMap<FileId, FileChanges>,
    pub unremoved: Vec<(AxiomId, Origin)>,
    pub unadded: Vec<AxiomId>,
}

/// What leaves one file and what joins it.
pub struct FileChanges {
    pub format: PatchableFormat,
    /// Bytes of the decoded text, in any order.
    pub cuts: Vec<Range<usize>>,
    pub additions: Vec<String>,
    /// The entities that lose their last axiom in this `.kb` file. There a use is all that declares
    /// a name, so without a declaration they would vanish, and a query about one would not load.
    pub orphans: Vec<Name>,
}

/// A loaded file whose text can be had again, in a format that can be patched.
#[derive(Clone, Copy)]
struct PatchableFile {
    id: FileId,
    format: PatchableFormat,
}

impl Plan {
    pub fn new(debugger: &Debugger) -> Plan {
        let files = patchable_files(debugger);
        let shared = shared_statements(debugger);
        let mut plan = Plan::default();
        for axiom in debugger.removed() {
            plan.remove(debugger, &files, &shared, axiom);
        }
        for axiom in debugger.added() {
            plan.add(debugger, &files, axiom);
        }
        plan
    }

    /// An axiom is gone only when every statement of it is.
    fn remove(
        &mut self,
        debugger: &Debugger,
        files: &[PatchableFile],
        shared: &FxHashSet<&Origin>,
        axiom: AxiomId,
    ) {
        for origin in debugger.kb().origins(axiom) {
            if let Some(&file) = files.iter().find(|file| file.id == origin.file)
                && !origin.span.is_empty()
                && !shared.contains(origin)
            {
                let span = origin.span.start as usize..origin.span.end as usize;
                self.changes_of(file).cut(debugger, axiom, span);
            } else {
                self.unremoved.push((axiom, origin.clone()));
            }
        }
    }

    /// The first file that can state the axiom takes it.
    fn add(&mut self, debugger: &Debugger, files: &[PatchableFile], axiom: AxiomId) {
        for &file in files {
            if let Some(statement) = statement(debugger, &debugger.kb()[axiom], file.format) {
                self.changes_of(file).additions.push(statement);
                return;
            }
        }
        self.unadded.push(axiom);
    }

    fn changes_of(&mut self, file: PatchableFile) -> &mut FileChanges {
        self.files.entry(file.id).or_insert(FileChanges {
            format: file.format,
            cuts: Vec::new(),
            additions: Vec::new(),
            orphans: Vec::new(),
        })
    }
}

impl FileChanges {
    fn cut(&mut self, debugger: &Debugger, axiom: AxiomId, span: Range<usize>) {
        self.cuts.push(span);
        if self.format != PatchableFormat::Kb {
            return;
        }

        let kb = debugger.kb();
        kb.axiom_names(&kb[axiom], &mut |name| {
            let mut mentions = debugger.mentioning(name).into_iter();
            if mentions.all(|other| debugger.is_off(other))
                && !vocabulary::is_reserved(kb.names.iri(name))
                && !self.orphans.contains(&name)
            {
                self.orphans.push(name);
            }
        });
    }
}

/// The text of `file`, if it was handed over as a string.
pub fn given_text(debugger: &Debugger, file: FileId) -> Option<&str> {
    let file_name = &debugger.kb()[file].name;
    debugger.inputs().iter().find_map(|input| match input {
        Input::Text { name, text } if name == file_name => Some(text.as_str()),
        _ => None,
    })
}

fn patchable_files(debugger: &Debugger) -> Vec<PatchableFile> {
    let mut files = Vec::new();
    for source in &debugger.loaded().sources {
        let id = source.file;
        if let Some(format) = PatchableFormat::of(source.format)
            && (debugger.kb()[id].path.is_some() || given_text(debugger, id).is_some())
        {
            files.push(PatchableFile { id, format });
        }
    }
    files
}

/// Those that state both an axiom that goes and one that stays, and so cannot be cut.
fn shared_statements(debugger: &Debugger) -> FxHashSet<&Origin> {
    let kb = debugger.kb();
    let removed = debugger.removed().into_iter();
    let going: FxHashSet<&Origin> = removed.flat_map(|axiom| kb.origins(axiom)).collect();
    let staying = debugger.axioms().into_iter();
    staying
        .flat_map(|axiom| kb.origins(axiom))
        .filter(|origin| going.contains(origin))
        .collect()
}
