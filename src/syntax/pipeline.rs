//! Reading on two cores: while one batch goes into the knowledge base, the next is parsed.

use super::Flaw;

/// How many bytes of text make a batch: few enough that it stays in the cache.
pub const BATCH_SIZE: usize = 1 << 17;

/// `fill` refills a batch and says whether more follow. Batches are taken in order, so ids never depend on threads.
pub fn run<Batch: Default + Send>(
    mut fill: impl FnMut(&mut Batch) -> Result<bool, Flaw> + Send,
    mut take: impl FnMut(&mut Batch) -> Result<(), Flaw>,
) -> Result<(), Flaw> {
    let (mut ready, mut next) = (Batch::default(), Batch::default());
    let mut more = fill(&mut ready)?;
    while more {
        let mut filled = Ok(false);
        let taken = rayon::in_place_scope(|scope| {
            scope.spawn(|_| filled = fill(&mut next));
            take(&mut ready)
        });
        more = taken.and(filled)?;
        std::mem::swap(&mut ready, &mut next);
    }
    take(&mut ready)
}
