//! Linear time: points, sets of intervals, the diamond operators and calendars.

mod clock;
mod diamond;
mod intervals;
mod metric;

pub use clock::{Clock, Unit};
pub use diamond::Diamond;
pub use intervals::{Interval, Intervals, Time};
