//! Classification: saturates a context for each class, and reads off its named subsumers.

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::index::{Atom, Builder, Context, Mode};
use super::saturation::{Kept, Saturation};
use crate::kb::{AxiomId, Id, Kb};
use crate::prefetch;
use crate::progress::{Progress, Stopped};
use crate::reason::Placement;
use crate::reason::taxonomy::{Aliases, Subject, Subjects, Subsumers};

/// So many subjects have their subsumers fetched into the cache together.
const PIECE: usize = 64;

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
    let kept = Kept {
        contexts: contexts.iter().map(|context| context.index()).collect(),
        atoms: atoms.iter().map(|atom| atom.index()).collect(),
    };
    let needed = index.contexts().filter(is_needed);
    let mut saturation = Saturation::of(&index, needed, Some(&kept), progress)?;

    let mut subjects_by_atom = vec![Subject::default(); index.atom_count()];
    // What follows can use its memory.
    drop(index);
    for (position, atom) in atoms.iter().enumerate() {
        subjects_by_atom[atom.index()] = Subject::new(position);
    }
    let subject_of = |atom: Atom| {
        kept.atoms
            .contains(atom.index())
            .then(|| subjects_by_atom[atom.index()])
    };
    let alias_parents: Vec<Option<Subject>> = atoms
        .iter()
        .map(|atom| subject_of(aliases[atom.index()]?))
        .collect();
    let mut listed: Vec<Box<[Atom]>> = contexts
        .iter()
        .zip(&alias_parents)
        .map(|(&context, parent)| match parent {
            Some(_) => Box::default(),
            None => saturation.take_atoms(context),
        })
        .collect();
    let subsumers_of_piece = |piece: &mut [Box<[Atom]>]| -> Vec<Box<[Subject]>> {
        for atoms in &*piece {
            prefetch::start(atoms);
        }
        // Each list is converted where it lies.
        let subjects = |atoms: Box<[Atom]>| atoms.into_iter().filter_map(subject_of).collect();
        piece.iter_mut().map(std::mem::take).map(subjects).collect()
    };
    let pieces = listed.par_chunks_mut(PIECE);
    let is_unsatisfiable = |&context: &Context| saturation.published(context).is_unsatisfiable();
    let subsumers = Subsumers {
        names: subjects.iter().map(|(name, _)| name).collect(),
        above: pieces.flat_map_iter(subsumers_of_piece).collect(),
        unsatisfiable: contexts.iter().map(is_unsatisfiable).collect(),
        aliases: Aliases::new(alias_parents),
    };

    let placements = subsumers.reduce();

    // Freeing millions of small lists need not hold up the answer.
    rayon::spawn(move || drop((saturation, subsumers)));
    Ok(placements)
}
