//! Reading on two cores: while one batch goes into the knowledge base, the next is parsed.

use crossbeam_utils::CachePadded;

/// How many bytes of text make a batch: few enough that it stays in the cache.
pub const BATCH_SIZE: usize = 1 << 17;

/// Runs `fill` on one of two batches while `take` has the other, until `fill` says that no more
/// follow. Batches are taken in order and on this thread, so ids never depend on threads.
/// `fill` should own its parser.
pub fn run<B: Default + Send, E: Send>(
    fill: impl FnMut(&mut B) -> Result<bool, E> + Send,
    mut take: impl FnMut(&mut B) -> Result<(), E>,
) -> Result<(), E> {
    // What one core keeps writing must share no cache line with what the other reads.
    let mut fill = CachePadded::new(fill);
    let mut ready = CachePadded::new(B::default());
    let mut next = CachePadded::new(B::default());

    let mut more = fill(&mut ready)?;
    while more {
        let mut filled = Ok(false);
        // An error in `ready` is earlier in the file than one in `next`, so it goes first.
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| filled = fill(&mut next));
            take(&mut ready)
        })?;
        more = filled?;
        std::mem::swap(&mut ready, &mut next);
    }
    take(&mut ready)
}
