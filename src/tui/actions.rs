//! Everything a key can do. The bottom line, the help, the palette and the manual all come from
//! this table.

use crossterm::event::KeyEvent;

use super::keys;

/// The keys of an [`Action`], and what it is called on screen.
#[derive(Clone, Copy)]
pub struct KeyBinding {
    /// Named as in [`keys`] and separated by blanks. The first is the one shown.
    pub keys: &'static str,
    /// For the bottom line; empty if it is not shown there.
    pub hint: &'static str,
    pub help: &'static str,
}

/// A section of the help. One that belongs to a view has the name of its tab as its title.
pub struct KeyGroup {
    pub title: &'static str,
    pub actions: &'static [Action],
}

/// Each line of the table reads: action, keys, hint, help.
macro_rules! actions {
    ($($title:literal { $($action:ident $keys:literal $hint:literal $help:literal;)* })*) => {
        /// What a key means. A key may be bound to several, and means the first of them that is
        /// available where it is pressed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action { $($($action,)*)* }

        /// Every action is in exactly one.
        pub const KEY_GROUPS: &[KeyGroup] = &[
            $(KeyGroup { title: $title, actions: &[$(Action::$action),*] },)*
        ];

        impl Action {
            pub fn binding(self) -> KeyBinding {
                match self {
                    $($(Action::$action => KeyBinding { keys: $keys, hint: $hint, help: $help },)*)*
                }
            }
        }
    };
}

actions! {
    "Everywhere" {
        Find "/" "find" "Find a class, property or individual by label, synonym or ID";
        Filter "F Ctrl-f" "filter" "Show only the lines of this pane that have some words";
        Unfilter "Esc" "show all" "End the filter of this pane";
        Ask "a" "ask" "Ask why an axiom follows, or why not";
        Palette ":" "" "Choose from all that can be done here";
        Help "? F1" "help" "Show the keys";
        ShowHierarchy "1" "" "Show the hierarchy";
        ShowExplain "2" "" "Show the explanation";
        ShowModule "3" "" "Show the module";
        ShowProblems "4" "" "Show the problems";
        ShowTimeline "5" "" "Show the timeline, or in branching time the tree of moments";
        ShowQuery "6" "" "Show the queries";
        Back "[ Backspace" "back" "Go back to where you jumped from";
        Forward "]" "" "Go forward again";
        FlipNames "i" "" "Flip between labels and IDs";
        FlipNotation "d" "" "Flip between Manchester and DL notation";
        Reload "R" "" "Read the files again; saving a file does this too";
        Stop "Esc" "stop" "Stop the search and keep what it found, or close a window";
        Suspend "Ctrl-z" "" "Suspend to the shell";
        Quit "q Ctrl-c" "quit" "Quit; with unsaved changes or queries, press it twice";
    }
    "Moving" {
        Up "↑ k" "" "Up";
        Down "↓ j" "" "Down";
        Left "← h" "" "Left, or close a branch";
        Right "→ l" "" "Right, or open a branch";
        PageUp "PgUp Ctrl-u" "" "A page up";
        PageDown "PgDn Ctrl-d" "" "A page down";
        First "Home" "" "To the start";
        Last "End G" "" "To the end";
        NextPane "Tab BackTab" "pane" "To the other pane";
        Fold "Space" "fold" "Fold or unfold what is below this line";
    }
    "On a name or an axiom" {
        Explain "e" "explain" "Explain why this holds";
        Open "Enter" "" "Open this: a branch, an explanation or a name";
        Follow "g" "go to" "Go to a name on this line";
        Module "m" "module" "Show the module of this name";
        Timeline "t" "timeline" "Show the timeline of this individual";
        Switch "x" "off/on" "Switch this axiom, or this repair's axioms, off or on";
        Edit "o" "edit" "Open the file at this line in $EDITOR";
        Blame "B" "commit" "Show the commit that last changed this axiom";
        Copy "y" "copy" "Copy this line";
    }
    "What if" {
        Try "+" "try it" "Add a trial axiom";
        Undo "u" "undo" "Undo the last change";
        Redo "U Ctrl-r" "redo" "Redo it";
        ShowChanges "c" "changes" "Show your changes, and the entailments gained and lost";
        Write "w" "write" "Write the changes as a patch, as a copy or in place, or save queries";
    }
    "Hierarchy" {
        FlipStated "s" "stated/inferred" "Flip between the stated and the inferred hierarchy";
        NextKind "v" "" "Browse classes, properties or individuals";
        ByRelation "b" "" "Browse by a relation, such as part of";
        AskExpression "Q" "" "List the subclasses, superclasses and instances of an expression";
        CloseExpression "Esc" "close" "Close that list";
        Widen "N" "show all" "Stop narrowing the hierarchy to the module";
    }
    "Explain" {
        NextJustification "n" "next" "Next justification";
        PreviousJustification "p" "" "Previous justification";
        ListJustifications "Tab BackTab" "list" "To the list of justifications, and back";
        OpenJustification "Enter" "open" "Open this justification, from the list or the search tree";
        MoreJustifications "M" "more" "Find more justifications, after a pause or a stop";
        OnlyWith "Enter" "with it" "Under In common: only the justifications with this axiom";
        OnlyWithout "-" "without it" "Only the justifications without this axiom";
        UndoNarrowing "D" "undo choice" "Undo the last choice of with or without";
        NextTab "→ l" "next tab" "Next of In common, Axioms, Proof, Search tree and Repairs";
        PreviousTab "← h" "" "Previous tab";
        FoldAll "f" "unfold all" "Unfold the whole proof, or fold it again";
        GrowTree "n" "next node" "Add the next node to the search tree";
        ShrinkTree "p" "" "Take the last node back";
        RunTree "r" "run" "Let the search tree grow, or pause it";
        Keep "K" "keep" "Repairs must keep this entailment, or one that you type";
        AlsoEnd "!" "" "Repairs must also end another entailment";
        Protect "p" "protect" "Repairs must leave this axiom";
        ProtectFile "P" "" "Repairs must leave this axiom's whole file";
        MoreRepairs "M" "more" "Find more repairs";
        ClearConstraints "D" "clear" "Forget what repairs must keep, end or leave";
    }
    "Module" {
        AddSeed "A" "add seed" "Add a seed";
        RemoveSeed "D Delete" "remove" "Remove this seed";
        SaveModule "S" "save" "Save the module as an ontology";
        FlipMethod "b" "bot/star" "Flip between the bot and the star module";
        Narrow "N" "narrow" "Narrow the hierarchy to the module";
    }
    "Timeline" {
        NextStep "n" "next step" "Make the next step of the inference";
        PreviousStep "p" "previous" "Take a step back";
        RunToCell "r" "run to cell" "Go to the step that first derives this cell";
        FlipScale "z" "scale" "Flip between folded gaps and drawing to scale";
        ZoomIn "> ." "zoom in" "Zoom in";
        ZoomOut "< ," "out" "Zoom out";
        FlipMinor "f" "unfold" "Show or hide rows that only repeat another";
        NextIndividual "J" "next individual" "Next individual";
        PreviousIndividual "K" "" "Previous individual";
    }
    "Query" {
        EditQuery "E" "edit query" "Edit this query, and run it";
        NewQuery "n" "new" "Write a new query";
        SaveQuery "S" "save" "Save this query in a .kb file";
        Criterion "C" "from English" "Draft a query from a criterion in English";
        PickClass "Enter" "pick" "Take this class for the words of the criterion, and draft again";
        RunDraft "r" "run" "Run the drafted query";
        CloseDraft "Esc" "close" "Close the draft";
        NextAnswer "J" "next answer" "Next answer; / picks any individual, and shows which part fails";
        PreviousAnswer "K" "" "Previous answer";
        ShowAttrition "A" "attrition" "Count how many are left after each conjunct";
        ShowRewriting "r" "rewriting" "Show the first-order rewriting, step by step";
        CloseSheet "Esc" "close" "Close the attrition table or the rewriting";
    }
}

impl Action {
    /// The first of `available` that `key` is bound to.
    pub fn for_key(key: KeyEvent, available: &[Action]) -> Option<Action> {
        let name = keys::name(key)?;
        let is_bound = |action: &Action| action.binding().all_keys().any(|bound| bound == name);
        available.iter().copied().find(is_bound)
    }

    /// Whether it only moves the cursor, the focus or a fold.
    pub fn is_movement(self) -> bool {
        KEY_GROUPS
            .iter()
            .any(|group| group.actions.contains(&Action::Up) && group.actions.contains(&self))
    }
}

impl KeyBinding {
    /// The one that is shown.
    pub fn key(self) -> &'static str {
        self.all_keys().next().unwrap_or_default()
    }

    pub fn all_keys(self) -> impl Iterator<Item = &'static str> {
        self.keys.split(' ')
    }
}
