//! The workbench: a page, and the two requests that it makes.

mod edition;
mod http;
mod view;

use std::io;
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use serde_json::json;

use crate::{LoadError, LoadOptions, ParseOptions};
use edition::Edition;
use http::{Request, Response};
use view::{Query, Session};

/// Further connections wait until one of these ends.
const MAX_CONNECTIONS: usize = 32;
const STACK_BYTES: usize = 64 << 20;

/// All that is served apart from JSON: the path, the type and the content.
const ASSETS: [(&str, &str, &str); 3] = [
    ("/", "text/html", include_str!("../assets/index.html")),
    (
        "/workbench.css",
        "text/css",
        include_str!("../assets/workbench.css"),
    ),
    (
        "/workbench.js",
        "text/javascript",
        include_str!("../assets/workbench.js"),
    ),
];

pub(crate) struct Workbench {
    path: PathBuf,
    loading: LoadOptions,
    parsing: ParseOptions,
    edition: Mutex<Arc<Edition>>,
    /// The last sentence. Its lock also lets only one sentence take memory at a time.
    session: Mutex<Option<Session>>,
}

impl Workbench {
    /// Fails only if the grammar's file is missing. Its mistakes are shown on the page.
    pub fn new(
        path: PathBuf,
        loading: LoadOptions,
        parsing: ParseOptions,
    ) -> Result<Self, LoadError> {
        let edition = Edition::load(&path, loading, 1);
        if let (Err(error), false) = (&edition.grammar, path.is_file()) {
            return Err(error.clone());
        }
        Ok(Self {
            path,
            loading,
            parsing,
            edition: Mutex::new(Arc::new(edition)),
            session: Mutex::default(),
        })
    }

    /// Answers requests until the process ends.
    pub fn serve(&self, listener: &TcpListener) -> io::Result<()> {
        let (port, open) = (listener.local_addr()?.port(), AtomicUsize::new(0));
        thread::scope(|scope| {
            for stream in listener.incoming().flatten() {
                while open.load(Ordering::Relaxed) >= MAX_CONNECTIONS {
                    thread::sleep(Duration::from_millis(20));
                }
                let slot = Slot::take(&open);
                let thread = thread::Builder::new().stack_size(STACK_BYTES);
                thread.spawn_scoped(scope, move || {
                    self.converse(&stream, port);
                    drop(slot);
                })?;
            }
            Ok(())
        })
    }

    fn converse(&self, stream: &TcpStream, port: u16) {
        let response = Request::read(stream, port).map(|request| self.respond(&request));
        if let Err(error) = response.unwrap_or_else(|refusal| refusal).write(stream) {
            tracing::debug!(%error, "the browser has left");
        }
    }

    fn respond(&self, request: &Request) -> Response {
        tracing::trace!(request.method, request.path);
        let asset = ASSETS.iter().find(|asset| asset.0 == request.path);
        match (request.method.as_str(), request.path.as_str(), asset) {
            ("GET", _, Some((_, kind, content))) => Response::new(kind, content.to_string()),
            ("GET", "/grammar", _) => self.grammar(),
            ("POST", "/parse", _) => self.parse(&request.body),
            (_, "/grammar" | "/parse", _) | (_, _, Some(_)) => {
                Response::refusal(405, "Method Not Allowed")
            }
            _ => Response::refusal(404, "Not Found"),
        }
    }

    /// The grammar as its files now are.
    fn current(&self) -> Arc<Edition> {
        let mut edition = self.edition.lock().unwrap_or_else(PoisonError::into_inner);
        if edition.is_outdated() {
            *edition = Arc::new(Edition::load(&self.path, self.loading, edition.number + 1));
        }
        Arc::clone(&edition)
    }

    fn grammar(&self) -> Response {
        let edition = self.current();
        Response::json(&json!({
            "name": self.path.display().to_string(),
            "edition": edition.number,
            "usable": edition.grammar.is_ok(),
            "diagnostics": edition.diagnostics(),
        }))
    }

    fn parse(&self, body: &[u8]) -> Response {
        let Some(query) = Query::from_json(body) else {
            return Response::refusal(400, "Bad Request");
        };
        let edition = self.current();
        let mut session = self.session.lock().unwrap_or_else(PoisonError::into_inner);
        let view = view::answer(&query, &edition, &self.parsing, &mut session);
        Response::json(
            &view.unwrap_or_else(|message| json!({"edition": edition.number, "error": message})),
        )
    }
}

/// Counts one open connection for as long as it lives.
struct Slot<'a>(&'a AtomicUsize);

impl<'a> Slot<'a> {
    fn take(open: &'a AtomicUsize) -> Self {
        open.fetch_add(1, Ordering::Relaxed);
        Self(open)
    }
}

impl Drop for Slot<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}
