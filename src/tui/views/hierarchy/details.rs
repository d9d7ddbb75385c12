//! The page of whatever is under the cursor of the tree.

use super::tree::TreeNode;
use crate::kb::Kind;
use crate::load::Annotations;
use crate::present::{Document, Line, entity};
use crate::tui::jobs::Job;
use crate::tui::views::ViewContext;
use crate::tui::widgets::DocumentPane;

const ABOUT_OBSOLETE: &str =
    "These are no longer to be used. The details of each say what replaces it, if the file does.";

/// A page that follows the cursor, and gains the annotations once they are read.
#[derive(Default)]
pub struct Details {
    pub pane: DocumentPane,
    /// Whose page is shown or on its way.
    pub subject: Option<TreeNode>,
    /// Reads the annotations of all entities. It stays when done, so that it is not started again.
    annotating: Option<Job<()>>,
}

impl Details {
    pub fn follow(&mut self, context: &ViewContext, subject: Option<TreeNode>, kind: Kind) {
        let is_annotated = self.annotating.as_mut().and_then(Job::take).is_some();
        if subject != self.subject || self.pane.is_blank() || is_annotated {
            self.start(context, subject, kind);
            self.subject = subject;
        }
        self.pane.tick();
    }

    fn start(&mut self, context: &ViewContext, subject: Option<TreeNode>, kind: Kind) {
        match subject {
            None => self.pane.clear(),
            Some(TreeNode::Obsolete) => self.pane.show(Document {
                kb: context.kb().clone(),
                lines: vec![Line::words(ABOUT_OBSOLETE)],
            }),
            Some(TreeNode::Name(name)) => {
                let job = context.spawn(move |debugger, progress| {
                    entity::details(debugger, name, kind, progress)
                });
                if subject == self.subject {
                    self.pane.await_update(job);
                } else {
                    self.pane.await_new(job);
                }
            }
        }
    }

    /// That takes as long as loading, so it is called only while the page is on screen.
    pub fn read_annotations(&mut self, context: &ViewContext) {
        let debugger = context.debugger();
        let are_lacking =
            debugger.annotations_at_hand().is_none() && Annotations::may_be_in(debugger.loaded());
        if are_lacking && self.annotating.is_none() {
            let job = context.spawn(|debugger, progress| debugger.annotations(progress).map(drop));
            self.annotating = Some(job);
        }
    }

    /// The state has changed.
    pub fn forget_results(&mut self) {
        self.pane.clear();
        self.annotating = None;
    }
}
