//! As much HTTP as one local browser needs: one bounded request for each connection.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MAX_HEAD_BYTES: usize = 32 << 10;
const MAX_HEADERS: usize = 64;
const MAX_BODY_BYTES: usize = 64 << 10;
/// The time for a whole request to arrive, and for each part of the response to leave.
const PATIENCE: Duration = Duration::from_secs(10);
/// The time for a client to finish sending what was refused.
const LINGER: Duration = Duration::from_secs(1);

const POLICY: &str = "Content-Security-Policy: default-src 'none'; script-src 'self'; \
    style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n\
    Connection: close\r\n";

pub(super) struct Request {
    pub method: String,
    /// Without its query.
    pub path: String,
    pub body: Vec<u8>,
}

impl Request {
    /// Reads a request to this port from the workbench's own page, or else gives the refusal.
    pub fn read(stream: &TcpStream, port: u16) -> Result<Self, Response> {
        let deadline = Instant::now() + PATIENCE;
        let mut bytes = Vec::new();
        let more = |bytes: &mut Vec<u8>| match receive(stream, bytes, deadline) {
            Ok(1..) => Ok(()),
            Ok(0) => Err(Response::refusal(400, "Bad Request")),
            Err(_) => Err(Response::refusal(408, "Request Timeout")),
        };
        let (mut request, body) = loop {
            more(&mut bytes)?;
            if let Some(head) = Self::head(&bytes, port)? {
                break head;
            }
        };
        while bytes.len() < body.end {
            more(&mut bytes)?;
        }
        request.body = bytes[body].to_vec();
        Ok(request)
    }

    /// The request and the place of its body, once the head is complete.
    fn head(bytes: &[u8], port: u16) -> Result<Option<(Self, std::ops::Range<usize>)>, Response> {
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut head = httparse::Request::new(&mut headers);
        let start = match head.parse(bytes) {
            Ok(httparse::Status::Complete(length)) => length,
            Ok(httparse::Status::Partial) if bytes.len() <= MAX_HEAD_BYTES => return Ok(None),
            Ok(_) | Err(httparse::Error::TooManyHeaders) => {
                return Err(Response::refusal(431, "Request Header Fields Too Large"));
            }
            Err(_) => return Err(Response::refusal(400, "Bad Request")),
        };
        let values = |name: &str| -> Vec<_> {
            let named = head
                .headers
                .iter()
                .filter(|it| it.name.eq_ignore_ascii_case(name));
            named
                .map(|it| String::from_utf8_lossy(it.value).to_ascii_lowercase())
                .collect()
        };
        if !is_own(&values("host"), &values("origin"), port) {
            return Err(Response::refusal(403, "Forbidden"));
        }
        let length = match values("content-length").as_slice() {
            _ if !values("transfer-encoding").is_empty() => {
                return Err(Response::refusal(411, "Length Required"));
            }
            [] => Some(0),
            [length] => length.parse().ok(),
            _ => None,
        };
        let length: usize = length.ok_or_else(|| Response::refusal(400, "Bad Request"))?;
        if length > MAX_BODY_BYTES {
            return Err(Response::refusal(413, "Content Too Large"));
        }
        let target = head.path.unwrap_or_default();
        let request = Self {
            method: head.method.unwrap_or_default().into(),
            path: target.split('?').next().unwrap_or_default().into(),
            body: Vec::new(),
        };
        Ok(Some((request, start..start + length)))
    }
}

/// Another site's page shows in Origin, or in Host if its name was made to resolve to loopback.
fn is_own(hosts: &[String], origins: &[String], port: u16) -> bool {
    let [host] = hosts else { return false };
    let (name, given_port) = host.rsplit_once(':').unwrap_or((host, "80"));
    ["127.0.0.1", "localhost"].contains(&name)
        && given_port == port.to_string()
        && origins
            .iter()
            .all(|origin| origin.strip_prefix("http://") == Some(host))
}

/// Appends what arrives next, and gives its length.
fn receive(mut stream: &TcpStream, bytes: &mut Vec<u8>, deadline: Instant) -> io::Result<usize> {
    // A timeout of zero is an error, as a missed deadline should be.
    stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())))?;
    let mut buffer = [0; 4096];
    let length = stream.read(&mut buffer)?;
    bytes.extend_from_slice(&buffer[..length]);
    Ok(length)
}

pub(super) struct Response {
    status: (u16, &'static str),
    kind: &'static str,
    body: String,
}

impl Response {
    pub fn new(kind: &'static str, body: String) -> Self {
        let status = (200, "OK");
        Self { status, kind, body }
    }

    pub fn json(value: &serde_json::Value) -> Self {
        Self::new("application/json", value.to_string())
    }

    pub fn refusal(code: u16, reason: &'static str) -> Self {
        Self {
            status: (code, reason),
            ..Self::new("text/plain", format!("{reason}\n"))
        }
    }

    pub fn write(&self, mut stream: &TcpStream) -> io::Result<()> {
        let Self {
            status: (code, reason),
            kind,
            body,
        } = self;
        let text = format!(
            "HTTP/1.1 {code} {reason}\r\nContent-Type: {kind}; charset=utf-8\r\n\
             Content-Length: {}\r\n{POLICY}\r\n{body}",
            body.len()
        );
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all(text.as_bytes())?;
        stream.shutdown(Shutdown::Write)?;
        // Closing with unread input would reset the connection and lose the response.
        let deadline = Instant::now() + LINGER;
        while matches!(receive(stream, &mut Vec::new(), deadline), Ok(1..)) {}
        Ok(())
    }
}
