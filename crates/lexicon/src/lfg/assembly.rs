//! Reads the files of a grammar: its bases, and all that their FILES name.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use zweig_syntax::lfg::{self, Content, Field, Section};
use zweig_syntax::{Diagnostic, Encoding, MaxNesting, SourceMap, Span, decode};

use super::LoadError;
use super::config::{Config, is_edit, signed_words};
use super::files::{Files, without_detours};

/// The parsed files of a grammar.
#[derive(Default)]
pub(super) struct Assembly {
    pub sources: SourceMap,
    pub config: Config,
    pub encoding: Option<Encoding>,
    /// A file's sections follow those of its base and of its FILES, and so override them.
    pub sections: Vec<Section>,
    pub diagnostics: Vec<Diagnostic>,
    /// The files that a variant adds to its BASECONFIGFILE. Without a base, those are all.
    pub own_files: FxHashSet<u32>,
}

/// A file, and the place that names it.
#[derive(Clone)]
struct Mention {
    path: PathBuf,
    span: Option<Span>,
}

impl Mention {
    fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        self.span.into_iter().fold(diagnostic, Diagnostic::at)
    }
}

struct Parsed {
    file: u32,
    path: PathBuf,
    sections: Vec<Section>,
}

impl Parsed {
    fn config(&self) -> Option<&[Field]> {
        self.sections
            .iter()
            .find_map(|section| match &section.content {
                Content::Config(fields) => Some(&fields[..]),
                _ => None,
            })
    }

    fn field(&self, keyword: &str) -> Option<&Field> {
        self.config()?
            .iter()
            .rfind(|field| field.name.text == keyword)
    }
}

struct Reader<'a> {
    files: &'a mut dyn Files,
    nesting: MaxNesting,
    assembly: Assembly,
    read: FxHashSet<PathBuf>,
    has_failed: bool,
}

impl Assembly {
    pub fn read(
        path: &Path,
        files: &mut dyn Files,
        nesting: MaxNesting,
    ) -> Result<Self, LoadError> {
        let mut reader = Reader {
            files,
            nesting,
            assembly: Self::default(),
            read: FxHashSet::default(),
            has_failed: false,
        };
        let chain = reader.variant_and_bases(path);
        let included = reader.overlay(&chain);
        for (parsed, mentions) in chain.into_iter().rev().zip(included) {
            let (config_file, earlier) = (parsed.file, reader.assembly.sources.files().end);
            reader.include(parsed, mentions);
            let added = earlier..reader.assembly.sources.files().end;
            reader.assembly.own_files = added.chain([config_file]).collect();
        }
        if reader.has_failed {
            let Self {
                sources,
                diagnostics,
                ..
            } = reader.assembly;
            return Err(LoadError {
                sources,
                diagnostics,
            });
        }
        Ok(reader.assembly)
    }
}

impl Reader<'_> {
    fn fail(&mut self, error: Diagnostic) {
        self.assembly.diagnostics.push(error);
        self.has_failed = true;
    }

    fn parse(&mut self, mention: &Mention) -> Option<Parsed> {
        let name = mention.path.display().to_string();
        let path = mention.path.clone();
        self.read.insert(without_detours(&path));
        let text = self
            .text(&path, &name)
            .map_err(|error| self.fail(mention.locate(error)))
            .ok()?;
        let file = self.assembly.sources.add(name, text);
        let lfg::File {
            sections,
            diagnostics,
        } = lfg::parse(&self.assembly.sources, file, self.nesting);
        self.assembly.diagnostics.extend(diagnostics);
        Some(Parsed {
            file,
            path,
            sections,
        })
    }

    fn text(&mut self, path: &Path, name: &str) -> Result<String, Diagnostic> {
        let named = |mut diagnostic: Diagnostic| {
            diagnostic.message = format!("{name}: {}", diagnostic.message);
            diagnostic
        };
        let bytes = self
            .files
            .read(path)
            .map_err(|error| Diagnostic::error(format!("cannot read {name}: {error}")))?;
        let declared = Encoding::declared_in(&bytes).map_err(named)?;
        self.assembly.encoding = self.assembly.encoding.or(declared);
        let decoded = decode(&bytes, declared.or(self.assembly.encoding)).map_err(named)?;
        self.assembly.diagnostics.extend(decoded.warning.map(named));
        Ok(decoded.text)
    }

    /// The files that a field names, each with whether it is added.
    fn mentions(&self, parsed: &Parsed, keyword: &str) -> Vec<(bool, Mention)> {
        let folder = parsed.path.parent().unwrap_or(Path::new(""));
        let names = parsed.field(keyword).into_iter().flat_map(signed_words);
        let mention = |name: zweig_syntax::Name| Mention {
            path: self.files.resolve(folder, &name.text),
            span: Some(name.span),
        };
        names.map(|(adds, name)| (adds, mention(name))).collect()
    }

    /// The file itself, its BASECONFIGFILE, the base of that, and so on.
    fn variant_and_bases(&mut self, path: &Path) -> Vec<Parsed> {
        let mut chain: Vec<Parsed> = Vec::new();
        let mut paths = IndexSet::new();
        let mut next = Some(Mention {
            path: path.to_owned(),
            span: None,
        });
        while let Some(mention) = next.take() {
            if let (first, false) = paths.insert_full(without_detours(&mention.path)) {
                let message = format!("BASECONFIGFILE forms a cycle: {}", cycle(&paths, first));
                self.fail(mention.locate(Diagnostic::error(message)));
            } else if let Some(parsed) = self.parse(&mention) {
                if parsed.config().is_none() {
                    let message = format!("{} has no CONFIG section", mention.path.display());
                    let note =
                        "a grammar starts with `DEMO ENGLISH CONFIG (1.0)  ROOTCAT S.  ----`";
                    self.fail(mention.locate(Diagnostic::error(message).with_note(note)));
                }
                let mut bases = self.mentions(&parsed, "BASECONFIGFILE").into_iter();
                next = bases.next().map(|(_, base)| base);
                if let Some((_, extra)) = bases.next() {
                    self.fail(
                        extra.locate(Diagnostic::error("BASECONFIGFILE names one file only")),
                    );
                }
                chain.push(parsed);
            }
        }
        chain
    }

    /// Settles the configuration, and gives the FILES that are left of each file, from the base up.
    fn overlay(&mut self, chain: &[Parsed]) -> Vec<Vec<Mention>> {
        let mut included: Vec<Vec<Mention>> = Vec::new();
        for parsed in chain.iter().rev() {
            let Assembly {
                config,
                diagnostics,
                ..
            } = &mut self.assembly;
            config.overlay(parsed.config().unwrap_or_default(), diagnostics);
            if parsed
                .field("FILES")
                .is_some_and(|files| !files.values.is_empty() && !is_edit(files))
            {
                included.iter_mut().for_each(Vec::clear);
            }
            let mut own = Vec::new();
            for (adds, mention) in self.mentions(parsed, "FILES") {
                if adds {
                    own.push(mention);
                } else {
                    included
                        .iter_mut()
                        .for_each(|earlier| earlier.retain(|other| other.path != mention.path));
                }
            }
            included.push(own);
        }
        included
    }

    /// Adds the sections of the mentioned files, and of their FILES, and then those of `parsed`.
    fn include(&mut self, parsed: Parsed, mentions: Vec<Mention>) {
        let mut paths = IndexSet::from([without_detours(&parsed.path)]);
        let mut open = vec![(parsed, mentions.into_iter())];
        while let Some((parsed, mentions)) = open.last_mut() {
            let Some(mention) = mentions.next() else {
                self.assembly.sections.append(&mut parsed.sections);
                open.pop();
                paths.pop();
                continue;
            };
            if let Some(first) = paths.get_index_of(&mention.path) {
                let message = format!(
                    "FILES form a cycle, and each is read once: {}",
                    cycle(&paths, first)
                );
                self.assembly
                    .diagnostics
                    .push(mention.locate(Diagnostic::warning(message)));
            } else if !self.read.contains(&mention.path)
                && let Some(inner) = self.parse(&mention)
            {
                let mentions = self.mentions(&inner, "FILES").into_iter();
                let added: Vec<_> = mentions
                    .filter_map(|(adds, mention)| adds.then_some(mention))
                    .collect();
                paths.insert(mention.path);
                open.push((inner, added.into_iter()));
            }
        }
    }
}

fn cycle(paths: &IndexSet<PathBuf>, first: usize) -> String {
    let round = paths.iter().skip(first).chain([&paths[first]]);
    round
        .map(|path| path.display().to_string())
        .collect::<Vec<_>>()
        .join(" -> ")
}
