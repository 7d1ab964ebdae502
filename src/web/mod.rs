//! The local web application. The server keeps one document for each open system, and draws every view of it; the
//! page's script only sends commands, each against the revision that it shows, and puts the new drawing in place.

mod app;
mod decision;
mod document;
mod draft;
mod edits;
mod files;
mod guard;
mod history;
mod jobs;
mod keep;
mod matching;
mod pricing;
mod refusal;
mod rescue;
mod routes;
mod run;
mod search;
mod simulation;
mod sweep;
mod upload;
mod views;
mod workspace;

pub(crate) use rescue::Unsaved;
pub(crate) use workspace::Workspace;

use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;

use crate::error::{Error, Result};

use app::App;
use guard::Guard;

/// How many requests may read, check or draw at once. Searches have threads of their own.
const WORKERS: usize = 4;

/// A server that has its port, and does not answer yet.
pub(crate) struct Server {
    listener: TcpListener,
    guard: Guard,
    app: Arc<App>,
}

impl Server {
    /// Takes a port on loopback; 0 is any free one. The documents are kept in the folder `keep`, and those that are
    /// there already are opened again. The warnings are of those that cannot be.
    pub fn bind(port: u16, keep: Option<&Path>) -> Result<(Self, Vec<String>)> {
        let refuse = |error| {
            Error::Request(format!("cannot listen on port {port}: {error}; choose another, or 0 for any free one"))
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refuse)?;
        let guard = Guard::new(listener.local_addr().map_err(refuse)?.port())?;
        let (app, warnings) = App::new(keep)?;
        Ok((Self { listener, guard, app: Arc::new(app) }, warnings))
    }

    /// Makes the system that was read from this path, with the standing plan in another, the first page.
    /// Says so if it was kept, and opens as it was left.
    pub fn show(&self, workspace: Workspace, path: &Path, plan: Option<&Path>) -> Result<Option<String>> {
        self.app.open_named(workspace, path, plan)
    }

    /// The address of the page, with the token.
    pub fn link(&self) -> String {
        self.guard.link()
    }

    pub fn unsaved(&self) -> Unsaved {
        Unsaved(self.app.clone())
    }

    /// Answers requests until the process ends.
    pub fn run(self) -> Result<()> {
        let serve = || {
            self.listener.set_nonblocking(true)?;
            let mut runtime = tokio::runtime::Builder::new_current_thread();
            runtime.enable_all().max_blocking_threads(WORKERS).build()?.block_on(async {
                let router = self.guard.around(routes::router(self.app));
                axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
            })
        };
        serve().map_err(|error| Error::Internal(format!("the server stopped: {error}")))
    }
}
