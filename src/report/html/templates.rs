//! The template engine, and the files that are built into the binary for it.

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};

use crate::error::{Error, Result};

/// Files by name.
pub(crate) type Files = &'static [(&'static str, &'static str)];

/// Builds [`Files`] from a folder beside the calling source file.
macro_rules! embed {
    ($folder:literal: $($name:literal),+ $(,)?) => {
        &[$(($name, include_str!(concat!($folder, "/", $name)))),+]
    };
}

pub(crate) use embed;

/// A report holds these inline; the planner serves them.
pub(crate) const ASSETS: Files =
    embed!("assets": "base.css", "timeline.css", "heat.css", "brief.css", "tables.js", "tooltip.js");

const SHARED: Files = embed!(
    "templates": "report.html", "schedule-report.html", "summary-report.html", "cards.html", "timeline.html",
    "heat.html", "simulation.html", "brief.html",
);

/// Every value is escaped in a template whose name ends in `.html`.
pub(crate) struct Templates(Environment<'static>);

impl Templates {
    /// The reports' templates and these. Each is compiled when it is first used.
    pub fn with(more: Files) -> Self {
        let mut environment = Environment::new();
        environment
            .set_syntax(SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).build().unwrap_or_default());
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment.add_global("version", env!("CARGO_PKG_VERSION"));
        environment.set_loader(move |name| {
            // Braces in a script or a style sheet are not the engine's.
            let asset = || find(&[ASSETS], name).map(|text| format!("{{% raw %}}{text}{{% endraw %}}"));
            Ok(find(&[SHARED, more], name).map(String::from).or_else(asset))
        });
        Self(environment)
    }

    pub fn render(&self, name: &str, context: &serde_json::Value) -> Result<String> {
        let page = self.0.get_template(name).and_then(|template| template.render(Serde(context)));
        page.map_err(|error| Error::Internal(format!("cannot draw the page: {error}")))
    }
}

pub(crate) fn find(lists: &[Files], name: &str) -> Option<&'static str> {
    lists.iter().copied().flatten().find(|(known, _)| *known == name).map(|&(_, text)| text)
}
