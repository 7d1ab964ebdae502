//! Keeps out other users of this machine, and other sites open in the browser.

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Redirect, Response};
use sha2::{Digest, Sha256};

use crate::error::{Error, Result};

use super::refusal::{self, Refusal};

const HEADERS: [(HeaderName, &str); 4] = [
    // Styles may be inline because they place the chart's bars.
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::CACHE_CONTROL, "no-store"),
];

pub(super) struct Guard {
    port: u16,
    /// The first part of every path. A cookie would also go to every other server on loopback.
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes).map_err(|error| Error::Internal(format!("no random token: {error}")))?;
        Ok(Self { port, token: format!("{:032x}", u128::from_be_bytes(bytes)) })
    }

    pub fn link(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// Puts these routes under the token, behind the checks.
    pub fn around(self, routes: Router) -> Router {
        let home = format!("/{}/", self.token);
        let to_home = Redirect::temporary(&home);
        Router::new()
            .route(home.trim_end_matches('/'), axum::routing::get(async move || to_home))
            .nest(&home, routes)
            .layer(middleware::from_fn_with_state(Arc::new(self), filter))
    }

    fn admit(&self, request: &Request) -> Result<(), Refusal> {
        let refuse = |message: &str| Err(Refusal::new(StatusCode::FORBIDDEN, message));
        let values = |name| request.headers().get_all(name).into_iter().map(|value| value.to_str().unwrap_or_default());
        // A site that points its own name at 127.0.0.1 still sends that name.
        if values(header::HOST).next().is_none() || !values(header::HOST).all(|host| self.is_own(host)) {
            return refuse("the Host header does not name this server; use the link that `overhaul serve` printed");
        }
        if !values(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(|host| self.is_own(host))) {
            return refuse("the Origin header names another site, which may not use this server");
        }
        // Comparing digests gives nothing away by the time that it takes.
        let token = request.uri().path().split('/').nth(1).unwrap_or_default();
        if Sha256::digest(token) != Sha256::digest(&self.token) {
            return refuse("the token is missing or wrong; use the whole link that `overhaul serve` printed");
        }
        Ok(())
    }

    fn is_own(&self, authority: &str) -> bool {
        let (host, port) = authority.split_once(':').unwrap_or((authority, "80"));
        (host == "127.0.0.1" || host.eq_ignore_ascii_case("localhost")) && port.parse() == Ok(self.port)
    }
}

async fn filter(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let mut response = match guard.admit(&request) {
        Ok(()) => refusal::as_json(next.run(request).await).await,
        Err(refusal) => refusal.into_response(),
    };
    response.headers_mut().extend(HEADERS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
