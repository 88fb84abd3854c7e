//! A LaTeX document: trees for `forest`, matrices for `langsci-avm`.

use zweig_chart::Reading;
use zweig_unify::LimitHit;

use crate::escape::escape_latex;
use crate::layout::{Visit, walk};
use crate::matrix::{Cell, Content, unfold_root};
use crate::page::Page;
use crate::{Features, Outcome};

pub(crate) const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\usepackage{lmodern}\else\usepackage{fontspec}\fi
\usepackage{graphicx}
\usepackage[linguistics]{forest}
\usepackage{langsci-avm}
\avmsetup{attributes=\upshape, values=\upshape}
% Shrinks a figure that is larger than the page.
\newsavebox{\figurebox}
\newenvironment{fitted}{\begin{lrbox}{\figurebox}}{\end{lrbox}%
  \ifdim\wd\figurebox>\linewidth
    \sbox{\figurebox}{\resizebox{\linewidth}{!}{\usebox{\figurebox}}}\fi
  \ifdim\dimexpr\ht\figurebox+\dp\figurebox>.9\textheight
    \sbox{\figurebox}{\resizebox*{!}{.9\textheight}{\usebox{\figurebox}}}\fi
  \begin{center}\usebox{\figurebox}\end{center}}
\begin{document}
";

pub(crate) const END: &str = "\n\\end{document}\n";

pub(crate) fn section(outcome: &Outcome, page: &mut Page) -> Result<(), LimitHit> {
    page.push(&format!(
        "\n\\section*{{{}}}\n{}\n",
        escape_latex(&outcome.sentence),
        escape_latex(&outcome.status.to_string())
    ))?;
    for (number, reading) in &outcome.readings {
        let caption = escape_latex(&outcome.caption(number, reading));
        page.push(&format!("\n\\subsection*{{{caption}}}\n"))?;
        let blocks = unfold_root(reading);
        let blocks = blocks
            .iter()
            .map(|block| format!("\\avm{{{}}}", avm(block)));
        for figure in std::iter::once(forest(reading, outcome.features)).chain(blocks) {
            page.push(&format!("\\begin{{fitted}}\n{figure}\n\\end{{fitted}}\n"))?;
        }
    }
    Ok(())
}

fn forest(reading: &Reading, features: Features) -> String {
    let labels = crate::inline::labels(reading, features);
    let mut latex = String::from("\\begin{forest}");
    for visit in walk(&reading.tree) {
        latex.push_str(&match visit {
            Visit::Enter(index) if reading.tree[index].is_word => {
                format!(" [{{\\textit{{{}}}}}", escape_latex(&labels[index]))
            }
            Visit::Enter(index) => format!("\n[{{{}}}", escape_latex(&labels[index])),
            Visit::Leave(_) => "]".into(),
        });
    }
    latex + "\n\\end{forest}"
}

/// Text stands in a box, where `\avm` does not take its brackets for delimiters.
fn avm(cell: &Cell) -> String {
    let text = |text: &str| format!("\\mbox{{{}}}", escape_latex(text));
    let content = match &cell.content {
        Content::Elsewhere => String::new(),
        Content::Text(content) => text(content),
        Content::Set(members) => {
            let members: Vec<_> = members.iter().map(avm).collect();
            format!("\\{{ {} \\}}", members.join(" \\\\{}\n"))
        }
        Content::Rows(rows) => {
            let rows = rows.iter().map(|(name, cell)| (text(name), avm(cell)));
            let rows: Vec<_> = rows
                .map(|(name, cell)| format!("{name} & {cell}"))
                .collect();
            format!("[ {} ]", rows.join(" \\\\\n"))
        }
    };
    match cell.tag {
        Some(tag) => format!("\\tag{{{tag}}} {content}"),
        None => content,
    }
}
