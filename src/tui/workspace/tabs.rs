//! The view behind each tab.

use crate::debugger::{Debugger, moment_tree};
use crate::kb::{Kb, Name};
use crate::tui::views::{
    ChangesView, ExplainView, HierarchyView, ModuleView, MomentsView, ProblemsView, QueryView, Tab,
    TimelineView, View, ViewContext,
};

/// One view for each [`Tab`]. Those that are not on screen keep their place.
pub struct Views {
    pub hierarchy: HierarchyView,
    pub explain: ExplainView,
    pub module: ModuleView,
    problems: ProblemsView,
    pub time: TimeView,
    pub query: QueryView,
    changes: ChangesView,
}

impl Views {
    pub fn new(context: &ViewContext) -> Views {
        Views {
            hierarchy: HierarchyView::new(context),
            explain: ExplainView::default(),
            module: ModuleView::default(),
            problems: ProblemsView::default(),
            time: TimeView::suiting(context.debugger()),
            query: QueryView::default(),
            changes: ChangesView::default(),
        }
    }

    pub fn get(&mut self, tab: Tab) -> &mut dyn View {
        match tab {
            Tab::Hierarchy => &mut self.hierarchy,
            Tab::Explain => &mut self.explain,
            Tab::Module => &mut self.module,
            Tab::Problems => &mut self.problems,
            Tab::Timeline => self.time.view(),
            Tab::Query => &mut self.query,
            Tab::Changes => &mut self.changes,
        }
    }

    pub fn title(&self, tab: Tab) -> &'static str {
        match tab {
            Tab::Timeline => self.time.title(),
            _ => tab.name(),
        }
    }

    /// It is now known which axioms are not committed.
    pub fn refresh_history(&mut self, context: &ViewContext) {
        self.problems.refresh(context, context.kb());
        self.changes.refresh(context, context.kb());
    }

    /// The state has changed from one whose knowledge base was `old`.
    pub fn refresh(&mut self, context: &ViewContext, old: &Kb) {
        let suitable = TimeView::suiting(context.debugger());
        if suitable.title() != self.time.title() {
            self.time = suitable;
        }
        for tab in Tab::ALL {
            self.get(tab).refresh(context, old);
        }
    }
}

/// The view of the fifth tab. Nothing else in the workspace knows what shape time has.
pub enum TimeView {
    Timeline(Box<TimelineView>),
    Moments(Box<MomentsView>),
}

impl TimeView {
    fn suiting(debugger: &Debugger) -> TimeView {
        if moment_tree::is_available(debugger) {
            TimeView::Moments(Box::default())
        } else {
            TimeView::Timeline(Box::default())
        }
    }

    fn view(&mut self) -> &mut dyn View {
        match self {
            TimeView::Timeline(timeline) => timeline.as_mut(),
            TimeView::Moments(moments) => moments.as_mut(),
        }
    }

    fn title(&self) -> &'static str {
        match self {
            TimeView::Timeline(_) => "Timeline",
            TimeView::Moments(_) => "Moments",
        }
    }

    /// Whether it opens on the class under the cursor of the hierarchy, or that is being explained.
    pub fn follows_hierarchy(&self) -> bool {
        matches!(self, TimeView::Moments(_))
    }

    /// The individual or the class that it shows.
    pub fn subject(&self) -> Option<Name> {
        match self {
            TimeView::Timeline(timeline) => timeline.individual(),
            TimeView::Moments(moments) => moments.class(),
        }
    }

    pub fn show(&mut self, context: &ViewContext, subject: Name) {
        match self {
            TimeView::Timeline(timeline) => timeline.show(subject),
            TimeView::Moments(moments) => moments.show(context, subject),
        }
    }
}
