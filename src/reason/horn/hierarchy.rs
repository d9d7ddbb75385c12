//! Classification: saturates a context for each class, and reads off its named subsumers.

use super::index::{Atom, Builder};
use super::saturation::{ContextId, Effort, Recording, Saturation};
use crate::kb::{AxiomId, ExprId, Id, Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::reason::Placement;
use crate::reason::taxonomy::{Subjects, Subsumers};

/// So many classes are asked about at once, so that a context that reads them all is woken once.
const BATCH: usize = 1024;

/// Orders names by the subsumptions between the expressions that stand for them.
pub fn place(
    kb: &Kb,
    axioms: &[AxiomId],
    subjects: &Subjects,
    progress: &Progress,
) -> Result<Vec<Placement>, Stopped> {
    let (names, classes): (Vec<Name>, Vec<ExprId>) = subjects.iter().unzip();
    let mut builder = Builder::new(kb, axioms, &classes);
    let mut roots = Vec::new();
    let mut recognised = Vec::new();
    for class in classes {
        let concept = builder.concept(class);
        roots.push(builder.positive(concept));
        recognised.push(builder.negative(concept));
    }
    let index = builder.finish();

    let mut positions = vec![None; index.atom_count()];
    for (position, atom) in recognised.into_iter().enumerate() {
        positions[atom.index()] = Some(position);
    }
    let named_subsumers = |saturation: &Saturation, root: ContextId| {
        let position = |atom: &Atom| *positions.get(atom.index())?;
        let subsumers = saturation.context(root).atoms.iter().filter_map(position);
        (!saturation.entails(root, Atom::BOTTOM)).then(|| subsumers.collect())
    };

    progress.begin("Classifying", roots.len());
    let mut saturation = Saturation::new(index, Effort::Decide, Recording::Nothing);
    saturation.run(progress)?;
    let mut contexts = Vec::new();
    for batch in roots.chunks(BATCH) {
        contexts.extend(batch.iter().map(|&root| saturation.ask(&[root])));
        saturation.run(progress)?;
        progress.advance(batch.len());
    }

    let mut above = Vec::new();
    for (root, context) in roots.into_iter().zip(contexts) {
        above.push(if saturation.needs_supposing(context) {
            saturation.supposing(&[root], Atom::BOTTOM, progress, |all, own| {
                named_subsumers(all, own)
            })?
        } else {
            named_subsumers(&saturation, context)
        });
    }
    Ok(Subsumers::complete(names, &above).reduce())
}
