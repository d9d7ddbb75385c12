//! `classify`: the inferred hierarchy, or the part of it below one name or class expression.

mod formats;
mod subhierarchy;
mod tree;

use std::path::Path;

use clap::{Args, ValueEnum};

use self::subhierarchy::Root;
pub use self::subhierarchy::Subhierarchy;
use crate::cli::args::{FileArgs, TimeLimit};
use crate::cli::json::ClassifyReport;
use crate::cli::{Failure, Invocation, Status};
use crate::debugger::{Debugger, Expression};
use crate::edit::Ending;
use crate::kb::{Kind, Name};
use crate::progress::Progress;
use crate::syntax::{Style, Syntax, language};

/// Which hierarchy to print, and how much of it.
#[derive(Debug, Args)]
pub struct ClassifyArgs {
    #[command(flatten)]
    input: FileArgs,
    /// The form of the result [default: by the ending of --output, else tree]
    #[arg(long, value_enum)]
    format: Option<HierarchyFormat>,
    /// Only this class, class expression or property, and what is below it
    #[arg(long, value_name = "EXPR")]
    root: Option<String>,
    /// The hierarchy of the object properties
    #[arg(long)]
    properties: bool,
    #[command(flatten)]
    time: TimeLimit,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum HierarchyFormat {
    Tree,
    Tsv,
    Json,
    Ofn,
    Dot,
}

impl HierarchyFormat {
    fn for_file(path: &Path) -> HierarchyFormat {
        match Ending::of(path) {
            Ending::Ontology(_) | Ending::Owl => HierarchyFormat::Ofn,
            Ending::Json => HierarchyFormat::Json,
            Ending::Tsv => HierarchyFormat::Tsv,
            Ending::Dot => HierarchyFormat::Dot,
            Ending::Diff | Ending::Foreign | Ending::Unknown => HierarchyFormat::Tree,
        }
    }

    fn ending(self) -> Ending {
        match self {
            HierarchyFormat::Tree => Ending::Unknown,
            HierarchyFormat::Tsv => Ending::Tsv,
            HierarchyFormat::Json => Ending::Json,
            HierarchyFormat::Ofn => Syntax::Functional.into(),
            HierarchyFormat::Dot => Ending::Dot,
        }
    }
}

pub(super) fn run(args: &ClassifyArgs, invocation: &mut Invocation<'_>) -> Result<Status, Failure> {
    let format = match (args.format, invocation.global.output_file()) {
        (Some(format), _) => format,
        (None, Some(path)) => HierarchyFormat::for_file(path),
        (None, None) => HierarchyFormat::Tree,
    };
    invocation.global.require_ending(format.ending())?;

    let loaded = invocation.load(&args.input.files)?;
    let progress = invocation.limited(&args.time);
    let (debugger, root) = with_root(loaded, args, &progress)?;
    invocation.console.warn_incomplete(&debugger.caveats());

    let taxonomy = if args.properties {
        debugger.properties(&progress)?
    } else {
        debugger.classes(&progress)?
    };
    let consistent = invocation.check_consistency(&debugger, &progress)?;

    let kb = debugger.kb();
    let hierarchy = Subhierarchy::new(kb, taxonomy, root);
    // Made only for the formats that show labels, since it indexes them all.
    let renderer = || debugger.renderer(kb, Style::default());
    let out = &mut invocation.out;
    match format {
        HierarchyFormat::Tree => out.lines(&debugger, kb, &tree::lines(&renderer(), &hierarchy)),
        HierarchyFormat::Tsv => out.add_blocks(formats::tsv(kb, &hierarchy)),
        HierarchyFormat::Json => out.json(&ClassifyReport::new(&debugger, &hierarchy, consistent)),
        HierarchyFormat::Ofn => out.ontology(formats::functional(kb, &hierarchy)?),
        HierarchyFormat::Dot => out.line(formats::dot(&renderer(), &hierarchy)),
    }
    Ok(Status::of(consistent))
}

/// The root that `args` ask for, and a state whose hierarchy has it.
fn with_root(
    debugger: Debugger,
    args: &ClassifyArgs,
    progress: &Progress,
) -> Result<(Debugger, Root), Failure> {
    let Some(text) = &args.root else {
        return Ok((debugger, Root::Named(Name::THING)));
    };
    if args.properties {
        let property = debugger.name(text, Some(Kind::Property))?;
        return Ok((debugger, Root::Named(property)));
    }

    // A label needs no quotes here, even one that would read as an expression.
    let unknown = match debugger.name(text, Some(Kind::Class)) {
        Ok(class) => return Ok((debugger, Root::Named(class))),
        Err(unknown) => unknown,
    };
    let expression = match Expression::parse(&debugger, text) {
        Ok(expression) => expression,
        Err(refusal) if text.split_whitespace().any(language::is_keyword) => {
            return Err(refusal.into());
        }
        Err(_) => return Err(unknown.into()),
    };

    let placed = expression.place(&debugger, progress)?;
    if expression.is_named_class() {
        return Ok((placed.state, Root::Named(placed.name)));
    }
    let renderer = debugger.renderer(&expression.kb, Style::default());
    let root = Root::Expression {
        stand_in: placed.name,
        text: renderer.expr(expression.class).to_string(),
    };
    Ok((placed.state, root))
}
