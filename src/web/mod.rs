//! The local web application. The server keeps all the state and draws every view; the page's script only sends
//! changes and puts the new drawing in place.

mod app;
mod draft;
mod edits;
mod files;
mod guard;
mod history;
mod jobs;
mod matching;
mod pricing;
mod refusal;
mod routes;
mod run;
mod search;
mod upload;
mod views;
mod workspace;

pub(crate) use workspace::{Origin, Workspace};

use std::net::{Ipv4Addr, TcpListener};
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
    /// Takes a port on loopback; 0 is any free one. The first page shows the given system.
    pub fn bind(port: u16, first: Option<Workspace>) -> Result<Self> {
        let refuse = |error| {
            Error::Request(format!("cannot listen on port {port}: {error}; choose another, or 0 for any free one"))
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(refuse)?;
        let guard = Guard::new(listener.local_addr().map_err(refuse)?.port())?;
        let app = Arc::new(App::default());
        if let Some(workspace) = first {
            app.open(workspace);
        }
        Ok(Self { listener, guard, app })
    }

    /// The address of the page, with the token.
    pub fn link(&self) -> String {
        self.guard.link()
    }

    /// Gives, whenever it is called, the names of the systems with edits that were not downloaded.
    pub fn unsaved(&self) -> impl Fn() -> Vec<String> + Send + use<> {
        let app = self.app.clone();
        move || app.unsaved()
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
