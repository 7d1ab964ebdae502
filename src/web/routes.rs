//! The routes, each under the token.

use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, FromRequestParts, Multipart, Path, Query, State};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::Error;
use crate::report::html::templates::{self, Files, embed};

use super::app::App;
use super::decision::Decision;
use super::document::Document;
use super::draft::Change;
use super::jobs::Task;
use super::matching::Choice;
use super::refusal::Refusal;
use super::search::{Search, Sweep};
use super::upload::{self, Upload};
use super::views::{self, Pair};
use super::{Workspace, edits, files, jobs, pricing, simulation};

const ASSETS: Files = embed!(
    "assets": "planner.css", "icon.svg", "pin.svg", "api.js", "dom.js", "download.js", "drag.js", "edit.js",
    "history.js", "load.js", "morph.js", "open.js", "planner.js", "scenario.js", "search.js", "select.js", "store.js",
    "sweep.js", "tabs.js", "editing.css", "matching.js", "matching.css", "watch.js", "decide.js", "simulate.js",
);

type Shared = State<Arc<App>>;
type Answer<T> = Result<T, Refusal>;

pub(super) fn router(app: Arc<App>) -> Router {
    let upload = DefaultBodyLimit::max(upload::MOST_BYTES);
    Router::new()
        .route("/", get(page))
        .route("/assets/{name}", get(asset))
        .route("/systems", post(open).layer(upload))
        .route("/systems/{id}", get(state).patch(change))
        .route("/systems/{id}/schedule", post(load).layer(upload))
        .route("/systems/{id}/solve", post(solve))
        .route("/systems/{id}/edits", post(edit))
        .route("/systems/{id}/undo", post(undo))
        .route("/systems/{id}/redo", post(redo))
        .route("/systems/{id}/prices", post(price))
        .route("/systems/{id}/take", post(take))
        .route("/systems/{id}/decide", post(decide))
        .route("/systems/{id}/sweep", post(sweep))
        .route("/systems/{id}/simulate", post(simulate))
        .route("/systems/{id}/stop", post(stop))
        .route("/systems/{id}/views/{name}", get(view))
        .route("/systems/{id}/files/{name}", get(file))
        .route("/uploads/{id}", get(matching).patch(choose))
        .route("/uploads/{id}/system.toml", get(settings))
        .route("/uploads/{id}/system", post(open_matched))
        .with_state(app)
}

/// Does work off the server's thread, which stays free to report progress and to stop a search.
async fn aside<T: Send + 'static>(work: impl FnOnce() -> Answer<T> + Send + 'static) -> Answer<T> {
    let ended = tokio::task::spawn_blocking(work).await;
    ended.map_err(|_| Error::Internal("the request failed; the terminal says where".into()))?
}

#[derive(Deserialize)]
struct Chosen {
    system: Option<u64>,
}

async fn page(State(app): Shared, Query(Chosen { system }): Query<Chosen>) -> Answer<Html<String>> {
    aside(move || Ok(Html(views::page(&app, system)?))).await
}

async fn asset(Path(name): Path<String>) -> Answer<impl IntoResponse> {
    let text = templates::find(&[ASSETS, templates::ASSETS], &name);
    let text = text.ok_or_else(|| Refusal::not_found("there is no such asset"))?;
    Ok(([(header::CONTENT_TYPE, files::media_type(&name))], text))
}

async fn open(State(app): Shared, form: Multipart) -> Answer<impl IntoResponse> {
    let upload = Upload::receive(form).await?;
    aside(move || upload.open(&app).map(created)).await
}

fn created(id: u64) -> (StatusCode, Json<Value>) {
    (StatusCode::CREATED, Json(json!({ "id": id })))
}

async fn matching(app: Shared, Path(id): Path<u64>) -> Answer<Html<String>> {
    let upload = app.upload(id)?;
    aside(move || Ok(Html(views::matching(&upload)?))).await
}

async fn choose(app: Shared, id: Path<u64>, Json(choice): Json<Choice>) -> Answer<Html<String>> {
    let upload = app.upload(*id)?;
    aside(move || Ok(upload.choose(choice)?)).await?;
    matching(app, id).await
}

async fn settings(app: Shared, Path(id): Path<u64>) -> Answer<String> {
    let upload = app.upload(id)?;
    aside(move || Ok(upload.settings()?)).await
}

async fn open_matched(State(app): Shared, Path(id): Path<u64>) -> Answer<impl IntoResponse> {
    aside(move || upload::open_matched(&app, id).map(created)).await
}

/// The system that a request names, and the revision of it that the user had before them, if the request says.
struct Target {
    app: Arc<App>,
    workspace: Arc<Workspace>,
    seen: Option<u64>,
}

impl FromRequestParts<Arc<App>> for Target {
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, app: &Arc<App>) -> Result<Self, Response> {
        #[derive(Deserialize)]
        struct Seen {
            revision: Option<u64>,
        }
        let Path(id) = Path::from_request_parts(parts, app).await.map_err(IntoResponse::into_response)?;
        let Query(Seen { revision }) = Query::try_from_uri(&parts.uri).map_err(IntoResponse::into_response)?;
        let workspace = app.workspace(id).map_err(IntoResponse::into_response)?;
        Ok(Self { app: app.clone(), workspace, seen: revision })
    }
}

impl Target {
    async fn command(self, command: impl FnOnce(&mut Document) -> Answer<()> + Send + 'static) -> Answer<Json<Value>> {
        aside(move || self.workspace.command(self.seen, command).map(Json)).await
    }

    async fn start(self, task: Task) -> Answer<(StatusCode, Json<Value>)> {
        aside(move || Ok((StatusCode::ACCEPTED, Json(jobs::start(&self.app, &self.workspace, self.seen, task)?)))).await
    }
}

async fn state(target: Target) -> Json<Value> {
    Json(target.workspace.document().json())
}

async fn change(target: Target, Json(change): Json<Change>) -> Answer<Json<Value>> {
    target.command(|document| document.change(change)).await
}

async fn edit(target: Target, Json(request): Json<edits::Request>) -> Answer<Json<Value>> {
    target.command(|document| document.edit(request)).await
}

async fn undo(target: Target) -> Answer<Json<Value>> {
    target.command(|document| document.undo(false)).await
}

async fn redo(target: Target) -> Answer<Json<Value>> {
    target.command(|document| document.undo(true)).await
}

async fn load(target: Target, form: Multipart) -> Answer<Json<Value>> {
    let upload = Upload::receive(form).await?;
    aside(move || upload.load_schedule(&target.workspace, target.seen).map(Json)).await
}

async fn price(target: Target, Json(request): Json<pricing::Request>) -> Answer<Json<Value>> {
    aside(move || {
        pricing::price(&target.app, &target.workspace, request)?;
        Ok(Json(target.workspace.document().json()))
    })
    .await
}

async fn take(target: Target, Json(take): Json<jobs::Take>) -> Answer<impl IntoResponse> {
    target.start(Task::Take(take)).await
}

async fn decide(target: Target, Json(decision): Json<Decision>) -> Answer<impl IntoResponse> {
    target.start(Task::Decide(decision)).await
}

async fn solve(target: Target, Json(search): Json<Search>) -> Answer<impl IntoResponse> {
    target.start(Task::Solve(search)).await
}

async fn sweep(target: Target, Json(sweep): Json<Sweep>) -> Answer<impl IntoResponse> {
    target.start(Task::Sweep(sweep)).await
}

async fn simulate(target: Target, Json(request): Json<simulation::Request>) -> Answer<impl IntoResponse> {
    target.start(Task::Simulate(request)).await
}

async fn stop(target: Target) -> Json<Value> {
    target.workspace.pricer.stop();
    target.workspace.document().job.iter().for_each(|job| job.control.stop());
    state(target).await
}

async fn view(app: Shared, Path((id, name)): Path<(u64, String)>, Query(pair): Query<Pair>) -> Answer<Html<String>> {
    let workspace = app.workspace(id)?;
    aside(move || views::view(&workspace, &name, pair).map(Html)).await
}

async fn file(
    app: Shared,
    Path((id, name)): Path<(u64, String)>,
    Query(search): Query<Search>,
) -> Answer<impl IntoResponse> {
    let workspace = app.workspace(id)?;
    aside(move || {
        let files::File { bytes, warning } = files::file(&workspace, &name, &search)?;
        let headers = [
            (header::CONTENT_TYPE, files::media_type(&name).to_owned()),
            (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\"")),
        ];
        Ok((headers, warning.map(|warning| [("overhaul-warning", warning)]), bytes))
    })
    .await
}
