//! Classification: saturates a context for each class, and reads off its named subsumers.

use fixedbitset::FixedBitSet;

use super::index::{Atom, Builder, Context, Mode};
use super::saturation::Saturation;
use crate::kb::{AxiomId, Id, Kb};
use crate::lists::Lists;
use crate::progress::{Progress, Stopped};
use crate::reason::Placement;
use crate::reason::taxonomy::{Aliases, Subject, Subjects, Subsumers};

/// Places `subjects` under `axioms`. They must include every class that the axioms mention.
pub fn place(
    kb: &Kb,
    axioms: &[AxiomId],
    subjects: &Subjects,
    progress: &Progress,
) -> Result<Vec<Placement>, Stopped> {
    let mut builder = Builder::new(kb, axioms, Mode::Classify);
    let (atoms, contexts): (Vec<Atom>, Vec<Context>) = subjects
        .iter()
        .map(|(_, expr)| (builder.negative(expr), builder.context(expr)))
        .unzip();
    let mut index = builder.finish();

    // A defined class has an atom for each polarity, and only a class with one can be an alias.
    let primitive: FixedBitSet = atoms
        .iter()
        .zip(&contexts)
        .filter(|&(&atom, &context)| index.root(context).atom == atom)
        .map(|(atom, _)| atom.index())
        .collect();
    let aliases = index.bypass_aliases(&primitive);
    let is_needed = |&context: &Context| {
        let root = index.root(context);
        root.is_filler || aliases[root.atom.index()].is_none()
    };

    progress.begin("Classifying", index.contexts().filter(is_needed).count());
    let kept: FixedBitSet = atoms.iter().map(|atom| atom.index()).collect();
    let needed = index.contexts().filter(is_needed);
    let saturation = Saturation::of(&index, needed, Some(&kept), progress)?;

    let mut subjects_by_atom = vec![Subject::default(); index.atom_count()];
    for (position, atom) in atoms.iter().enumerate() {
        subjects_by_atom[atom.index()] = Subject::new(position);
    }
    let subject_of = |atom: Atom| {
        kept.contains(atom.index())
            .then(|| subjects_by_atom[atom.index()])
    };
    let alias_parents: Vec<Option<Subject>> = atoms
        .iter()
        .map(|atom| subject_of(aliases[atom.index()]?))
        .collect();
    let add_subsumers = |subject: Subject, above: &mut Vec<Subject>| {
        if alias_parents[subject.index()].is_none() {
            let atoms = saturation.atoms(contexts[subject.index()]).iter();
            above.extend(atoms.filter_map(|&atom| subject_of(atom)));
        }
    };
    let is_unsatisfiable = |&context: &Context| saturation.published(context).is_unsatisfiable();
    let subsumers = Subsumers {
        names: subjects.iter().map(|(name, _)| name).collect(),
        above: Lists::in_parallel(contexts.len(), add_subsumers),
        unsatisfiable: contexts.iter().map(is_unsatisfiable).collect(),
        aliases: Aliases::new(alias_parents),
    };

    let placements = subsumers.reduce();

    // Freeing millions of small lists need not hold up the answer.
    rayon::spawn(move || drop((saturation, index)));
    Ok(placements)
}
