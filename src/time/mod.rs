//! Linear time: points, sets of intervals, the diamond operators and calendars.
//!
//! Time is the integers, without a first or last point, as in Borgwardt, Forkel and Kovtunova,
//! "Finding New Diamonds", section 2. A [`Clock`] maps dates to integers when they are read and
//! back when they are shown, so reasoning never sees a calendar.
//!
//! The times at which something holds are one [`Intervals`], and each temporal operator is a
//! function on such sets: a [`Diamond`] in axioms, and those of `metric` in queries. All work on
//! the ends of intervals, so their cost does not grow with the length of a gap.
//!
//! ```text
//! A                    0, 4..5, 7
//! between[3] A         0, 4..7
//! past A               0..
//! sometime[-1,0] A     0..1, 4..8
//! ```

mod clock;
mod diamond;
mod intervals;
mod iso;
mod metric;
mod moments;
mod unit;

pub use clock::Clock;
pub use diamond::Diamond;
pub use intervals::{Interval, Intervals, Time};
pub use moments::{compare_moments, from_compact_date};
pub use unit::Unit;
