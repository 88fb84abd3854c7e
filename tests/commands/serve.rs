//! The workbench's server. tests/browser drives its page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::Child;

use serde_json::{Value, json};
use zweig::BigUint;

use crate::folder::{Folder, attachments};

struct Server {
    process: Child,
    port: u16,
}

impl Server {
    fn start(folder: &Folder, grammar: &str) -> Self {
        let mut process = folder
            .command(&["serve", grammar, "--port", "0"])
            .spawn()
            .unwrap();
        let address = BufReader::new(process.stdout.take().unwrap())
            .lines()
            .next();
        let address = address.unwrap().unwrap();
        let port = address.strip_prefix("http://127.0.0.1:").unwrap();
        let port = port.trim_end_matches('/').parse().unwrap();
        Self { process, port }
    }

    /// The status and the body of the response. `PORT` stands for the server's port.
    fn exchange(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap();
        let head = head
            .replace("PORT", &self.port.to_string())
            .replace('\n', "\r\n");
        let request = format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        (head[9..12].parse().unwrap(), body.into())
    }

    fn json(&self, request: &str, body: &Value) -> Value {
        let head = format!("{request} HTTP/1.1\nHost: localhost:PORT");
        serde_json::from_str(&self.exchange(&head, &body.to_string()).1).unwrap()
    }

    fn readings(&self, sentence: &str, choices: &[Value]) -> Value {
        let query = json!({"sentence": sentence, "edition": 1, "choices": choices});
        self.json("POST /parse", &query)["readings"].take()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[test]
fn only_the_page_itself_is_answered() {
    let folder = Folder::new();
    let server = Server::start(&folder, "grammar.lfg");
    let long = "a".repeat(70_000);
    let long_header = format!("GET / HTTP/1.1\nHost: localhost:PORT\nCookie: {long}");
    for (status, head, body) in [
        (200, "GET / HTTP/1.1\nHost: 127.0.0.1:PORT", ""),
        (
            200,
            "GET /?a HTTP/1.1\nHost: localhost:PORT\nOrigin: http://localhost:PORT",
            "",
        ),
        (403, "GET / HTTP/1.1", ""),
        (403, "GET / HTTP/1.1\nHost: other.invalid:PORT", ""),
        (403, "GET / HTTP/1.1\nHost: localhost:1", ""),
        (
            403,
            "POST /parse HTTP/1.1\nHost: localhost:PORT\nOrigin: http://other.invalid",
            "{}",
        ),
        (
            403,
            "POST /parse HTTP/1.1\nHost: localhost:PORT\nOrigin: null",
            "{}",
        ),
        (404, "GET /grammar.lfg HTTP/1.1\nHost: localhost:PORT", ""),
        (404, "GET /../suite.txt HTTP/1.1\nHost: localhost:PORT", ""),
        (405, "GET /parse HTTP/1.1\nHost: localhost:PORT", ""),
        (400, "POST /parse HTTP/1.1\nHost: localhost:PORT", "[1]"),
        (400, "not a request", ""),
        (413, "POST /parse HTTP/1.1\nHost: localhost:PORT", &long),
        (431, &long_header, ""),
    ] {
        assert_eq!(server.exchange(head, body).0, status, "{head:.80}");
    }
}

#[test]
fn each_discriminant_leaves_the_count_that_it_shows() {
    let folder = Folder::new();
    let number = ("'dog'  (^ NUM)=sg", "'dog' { (^ NUM)=sg | (^ NUM)=pl }");
    folder.edit("pp.lfg", "pp.lfg", &[number]);
    let (server, sentence) = (Server::start(&folder, "pp.lfg"), attachments(5));
    let count = |text: &Value| text.as_str().unwrap().parse::<BigUint>().unwrap();
    let (mut choices, mut readings) = (Vec::new(), server.readings(&sentence, &[]));
    assert_eq!(readings["total"], (132 * 64).to_string());
    while let Some(question) = readings["questions"].as_array().unwrap().last().cloned() {
        let answers = question["answers"].as_array().unwrap();
        let sum: BigUint = answers.iter().map(|answer| count(&answer["count"])).sum();
        assert_eq!(sum, count(&readings["total"]));
        let answer = &answers[answers.len() / 2];
        choices.push(answer["choice"].clone());
        readings = server.readings(&sentence, &choices);
        assert_eq!(readings["total"], answer["count"]);
    }
    assert_eq!(readings["total"], "1");
}

#[test]
fn a_saved_grammar_is_loaded_again() {
    let folder = Folder::new();
    let good = folder.read("grammar.lfg");
    folder.write("grammar.lfg", "no grammar yet");
    let server = Server::start(&folder, "grammar.lfg");
    let broken = server.json("GET /grammar", &Value::Null);
    assert_eq!(broken["usable"], false);
    assert!(
        broken["diagnostics"][0]
            .as_str()
            .unwrap()
            .contains("grammar.lfg")
    );
    folder.write("grammar.lfg", good);
    assert_eq!(server.readings("Dogs bark.", &[])["total"], "1");
}
