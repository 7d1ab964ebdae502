//! The routes, each under the token.

use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, Multipart, Path, Query, State};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::Error;
use crate::report::html::templates::{self, Files, embed};

use super::app::App;
use super::draft::Change;
use super::matching::Choice;
use super::refusal::Refusal;
use super::search::{Search, Sweep};
use super::upload::{self, Upload};
use super::views::{self, Pair};
use super::{Workspace, edits, files, jobs, pricing};

const ASSETS: Files = embed!(
    "assets": "planner.css", "icon.svg", "pin.svg", "api.js", "dom.js", "download.js", "drag.js", "edit.js",
    "history.js", "load.js", "morph.js", "open.js", "planner.js", "scenario.js", "search.js", "select.js", "store.js",
    "sweep.js", "tabs.js", "editing.css", "matching.js", "matching.css",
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
        .route("/systems/{id}/sweep", post(sweep))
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
    aside(move || Ok(opened(&app, upload.system(&app)?))).await
}

fn opened(app: &App, workspace: Workspace) -> (StatusCode, Json<Value>) {
    (StatusCode::CREATED, Json(json!({ "id": app.open(workspace) })))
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
    let upload = app.upload(id)?;
    aside(move || {
        let settings = upload.settings()?;
        Ok(opened(&app, Workspace::of(upload.read(&settings)?, Some(id), Some(settings))))
    })
    .await
}

async fn state(State(app): Shared, Path(id): Path<u64>) -> Answer<Json<Value>> {
    Ok(Json(app.workspace(id)?.session().json()))
}

async fn change(app: Shared, id: Path<u64>, Json(change): Json<Change>) -> Answer<Json<Value>> {
    let workspace = app.workspace(*id)?;
    aside(move || workspace.session().change(change)).await?;
    state(app, id).await
}

async fn edit(app: Shared, id: Path<u64>, Json(request): Json<edits::Request>) -> Answer<Json<Value>> {
    let workspace = app.workspace(*id)?;
    aside(move || workspace.session().edit(request)).await?;
    state(app, id).await
}

async fn undo(app: Shared, id: Path<u64>) -> Answer<Json<Value>> {
    app.workspace(*id)?.session().undo(false)?;
    state(app, id).await
}

async fn redo(app: Shared, id: Path<u64>) -> Answer<Json<Value>> {
    app.workspace(*id)?.session().undo(true)?;
    state(app, id).await
}

async fn price(app: Shared, id: Path<u64>, Json(request): Json<pricing::Request>) -> Answer<Json<Value>> {
    let (shared, workspace) = (app.0.clone(), app.workspace(*id)?);
    aside(move || pricing::price(&shared, &workspace, request)).await?;
    state(app, id).await
}

async fn take(app: Shared, id: Path<u64>, Json(take): Json<jobs::Take>) -> Answer<impl IntoResponse> {
    let (shared, workspace) = (app.0.clone(), app.workspace(*id)?);
    aside(move || jobs::take(&shared, &workspace, take)).await?;
    Ok((StatusCode::ACCEPTED, state(app, id).await?))
}

async fn load(app: Shared, id: Path<u64>, form: Multipart) -> Answer<Json<Value>> {
    let (workspace, upload) = (app.workspace(*id)?, Upload::receive(form).await?);
    Ok(Json(json!({ "warnings": aside(move || upload.schedule(&workspace)).await? })))
}

async fn solve(app: Shared, id: Path<u64>, Json(search): Json<Search>) -> Answer<impl IntoResponse> {
    let (shared, workspace) = (app.0.clone(), app.workspace(*id)?);
    aside(move || jobs::solve(&shared, &workspace, &search)).await?;
    Ok((StatusCode::ACCEPTED, state(app, id).await?))
}

async fn sweep(app: Shared, id: Path<u64>, Json(sweep): Json<Sweep>) -> Answer<impl IntoResponse> {
    let (shared, workspace) = (app.0.clone(), app.workspace(*id)?);
    aside(move || jobs::sweep(&shared, &workspace, &sweep)).await?;
    Ok((StatusCode::ACCEPTED, state(app, id).await?))
}

async fn stop(app: Shared, id: Path<u64>) -> Answer<Json<Value>> {
    let workspace = app.workspace(*id)?;
    workspace.desk.stop();
    workspace.session().job.iter().for_each(|job| job.settings.control.stop());
    state(app, id).await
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
