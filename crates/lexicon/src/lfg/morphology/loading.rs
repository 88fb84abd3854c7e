//! Reads the transducers that a MORPHOLOGY section names.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use zweig_morphology::{Cascade, ReadErrorKind, Transducer};
use zweig_syntax::lfg::{Field, Value};
use zweig_syntax::{Diagnostic, Name, SourceMap, Span};

use super::{Line, Morphology};
use crate::lfg::Files;
use crate::spelling::with_suggestion;

const HEADINGS: [&str; 8] = [
    "TOKENIZE",
    "NORMALIZE",
    "ANALYZE",
    "ANALYZE USEFIRST",
    "ANALYZE USEALL",
    "MULTIWORD",
    "BuildMultiwordsFromLexicon",
    "BuildMultiwordsFromMorphology",
];

/// A file that cannot be had is replaced by one with such an extension beside it.
const STAND_INS: [&str; 2] = ["att", "pl"];

/// Why a file gives no transducer.
enum Obstacle {
    /// No fault of the grammar's: the file is not shipped, or is not meant to be read.
    Unavailable(&'static str),
    /// A format that is known and not read. It is an error, unless there is a stand-in.
    Foreign(String),
    Error(String),
}

struct Loader<'a> {
    sources: &'a SourceMap,
    files: &'a mut dyn Files,
    diagnostics: &'a mut Vec<Diagnostic>,
    read: FxHashMap<PathBuf, Arc<Transducer>>,
}

impl Morphology {
    /// A line with a file that cannot be read is left out, and reported.
    pub fn load(
        lines: &[Field],
        sources: &SourceMap,
        files: &mut dyn Files,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let read = FxHashMap::default();
        let mut loader = Loader {
            sources,
            files,
            diagnostics,
            read,
        };
        let mut morphology = Self::default();
        for field in lines {
            let written = Vec::from_iter(field.name.text.split_whitespace()).join(" ");
            let heading = HEADINGS
                .into_iter()
                .find(|own| own.eq_ignore_ascii_case(&written));
            let list = match heading {
                Some("TOKENIZE") => &mut morphology.tokenizers,
                Some("NORMALIZE") => &mut morphology.normalizers,
                Some("ANALYZE" | "ANALYZE USEFIRST") => &mut morphology.use_first,
                Some("ANALYZE USEALL") => &mut morphology.use_all,
                Some("MULTIWORD") => &mut morphology.multiwords,
                Some(other) => {
                    morphology.joins_tokens |= other == "BuildMultiwordsFromMorphology";
                    continue;
                }
                None => {
                    loader.diagnostics.extend(stray_line(field));
                    continue;
                }
            };
            list.extend(loader.line(field, heading == Some("TOKENIZE")));
        }
        morphology
    }
}

fn stray_line(field: &Field) -> Option<Diagnostic> {
    let Some(Value::Word(first)) = field.values.first() else {
        return None;
    };
    let heading = &field.name.text;
    let warning = Diagnostic::warning(match heading.is_empty() {
        true => format!(
            "`{}` is not used: it stands under no heading such as `ANALYZE:`",
            first.text
        ),
        false => format!(
            "`{}` is not used: `{heading}` is no heading of a MORPHOLOGY section",
            first.text
        ),
    });
    Some(with_suggestion(warning.at(first.span), heading, HEADINGS))
}

impl Loader<'_> {
    fn line(&mut self, field: &Field, is_tokenizer: bool) -> Option<Line> {
        let names = field.values.iter().filter_map(|value| match value {
            Value::Word(name) if !name.text.starts_with("G!") => Some(name),
            _ => None,
        });
        let names = Vec::from_iter(names);
        let (first, last) = (names.first()?.span, names.last()?.span);
        let transducers = names
            .into_iter()
            .map(|name| self.transducer(name, is_tokenizer));
        Some(Line {
            cascade: Cascade::new(transducers.collect::<Option<Vec<_>>>()?),
            span: Span {
                end: last.end,
                ..first
            },
        })
    }

    fn transducer(&mut self, name: &Name, is_tokenizer: bool) -> Option<Arc<Transducer>> {
        let file = name.text.strip_prefix("P!").unwrap_or(&name.text);
        let (reason, error) = match self.find(file, name.span) {
            Ok(transducer) => return Some(transducer),
            Err(Obstacle::Unavailable(reason)) => (reason, None),
            Err(Obstacle::Foreign(message)) => ("is in a format that is not read", Some(message)),
            Err(Obstacle::Error(message)) => return self.fail(message, name.span),
        };
        let stand_ins =
            STAND_INS.map(|own| Path::new(file).with_extension(own).display().to_string());
        for other in &stand_ins {
            match self.find(other, name.span) {
                Ok(transducer) => {
                    let note = format!("`{other}` is used in place of `{file}`, which {reason}");
                    self.diagnostics.push(Diagnostic::note(note).at(name.span));
                    return Some(transducer);
                }
                Err(Obstacle::Unavailable(_)) => {}
                Err(Obstacle::Foreign(message) | Obstacle::Error(message)) => {
                    return self.fail(message, name.span);
                }
            }
        }
        if let Some(message) = error {
            return self.fail(message, name.span);
        }
        let [att, prolog] = stand_ins;
        let diagnostic = match is_tokenizer {
            true => Diagnostic::note(format!("the built-in tokenizer is used in place of `{file}`, which {reason}")),
            false => Diagnostic::warning(format!("the transducer `{file}` {reason}, so no word is analysed by it"))
                .with_note(format!(
                    "export it beside that file: in xfst with `write prolog > {prolog}`, or in foma with `write att {att}`"
                )),
        };
        self.diagnostics.push(diagnostic.at(name.span));
        None
    }

    fn fail(&mut self, message: String, span: Span) -> Option<Arc<Transducer>> {
        self.diagnostics.push(Diagnostic::error(message).at(span));
        None
    }

    /// Looks beside the file with the section, and then beside the grammar's main file, as XLE does.
    fn find(&mut self, file: &str, mention: Span) -> Result<Arc<Transducer>, Obstacle> {
        let mut paths = Vec::from([mention.file, 0].map(|source| {
            let folder = Path::new(self.sources.name(source)).parent();
            self.files.resolve(folder.unwrap_or(Path::new("")), file)
        }));
        paths.dedup();
        for path in paths {
            if let Some(known) = self.read.get(&path) {
                return Ok(Arc::clone(known));
            }
            match self.files.read(&path) {
                Ok(bytes) => return self.decode(path, &bytes, mention),
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => {
                    return Err(Obstacle::Error(format!(
                        "cannot read {}: {error}",
                        path.display()
                    )));
                }
            }
        }
        Err(Obstacle::Unavailable("is missing"))
    }

    fn decode(
        &mut self,
        path: PathBuf,
        bytes: &[u8],
        mention: Span,
    ) -> Result<Arc<Transducer>, Obstacle> {
        let transducer = Arc::new(Transducer::read(bytes).map_err(|error| match error.kind {
            ReadErrorKind::Scrambled => Obstacle::Unavailable("has scrambled strings"),
            ReadErrorKind::ForeignBinary | ReadErrorKind::Source => {
                Obstacle::Foreign(format!("{}: {error}", path.display()))
            }
            _ => Obstacle::Error(format!("{}: {error}", path.display())),
        })?);
        let warn = |text| Diagnostic::warning(format!("{}: {text}", path.display())).at(mention);
        self.diagnostics
            .extend(transducer.warnings().iter().map(warn));
        self.read.insert(path, Arc::clone(&transducer));
        Ok(transducer)
    }
}
