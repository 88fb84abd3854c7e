// The workbench's page. Sentences and grammar text only ever become text nodes.

/**
 * @typedef {[start: number, end: number]} Tokens
 * @typedef {[question: number, answer: number]} Choice
 * @typedef {{file: string, line: number, excerpt: string}} Place
 * @typedef {{text: string, places: Place[]}} Evidence
 * @typedef {{analysis: number, message: string, tokens: Tokens[], evidence: Evidence[]}} Cause
 * @typedef {{choice: Choice, label: string, count: string}} Answer
 * @typedef {{topic: string, subject: string, tokens: Tokens, answers: Answer[]}} Question
 * @typedef {{choice: Choice, subject: string, label: string}} Chosen
 * @typedef {{number: string, suboptimal: boolean, marks: string[], tree: string,
 *   probability: string | null, matrix: string | null}} Reading
 * @typedef {{summary: string, total: string, chosen: Chosen[], questions: Question[],
 *   shown: Reading | null}} Readings
 * @typedef {{edition: number, error?: string, summary?: string, tokens?: string[],
 *   diagnostics?: string[], causes?: Cause[], readings?: Readings}} View
 * @typedef {{name: string, edition: number, usable: boolean, diagnostics: string[]}} Grammar
 */

const POLL_MILLISECONDS = 500;

/** What is shown: the server's answer to this. */
const query = { sentence: "", edition: 0, choices: /** @type {Choice[]} */ ([]), reading: "1" };
/** @type {Grammar} */
let grammar = { name: "", edition: 0, usable: true, diagnostics: [] };
let total = 0n;
let latestRequest = 0;

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const sentenceField = /** @type {HTMLInputElement} */ (part("sentence"));
const numberField = /** @type {HTMLInputElement} */ (part("number"));

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const created = document.createElement(tag);
  created.className = className;
  created.append(...children);
  return created;
}

/** Asks for the view of the query. Only the latest answer is shown. */
async function refresh() {
  const request = ++latestRequest;
  part("main").ariaBusy = "true";
  const view = await fetchView();
  if (request === latestRequest) {
    show(view);
    part("main").ariaBusy = "false";
  }
}

/** @returns {Promise<View>} */
async function fetchView() {
  const { edition } = query;
  try {
    const response = await fetch("parse", { method: "POST", body: JSON.stringify(query) });
    if (response.ok) return await response.json();
    const isTooLong = response.status === 413;
    return { edition, error: isTooLong ? "the sentence is too long" : await response.text() };
  } catch {
    return { edition, error: "zweig serve does not answer" };
  }
}

/** @param {View} view */
function show(view) {
  const { readings } = view;
  const wasChoosing = part("ambiguity").contains(document.activeElement);
  query.edition = view.edition;
  query.choices = readings?.chosen.map((chosen) => chosen.choice) ?? [];
  const words = view.tokens ?? [query.sentence];
  part("words").replaceChildren(...words.flatMap((word) => [element("span", "", word), " "]));
  const left = query.choices.length > 0 ? `${readings?.summary} left of ` : "";
  part("summary").textContent = view.error ?? left + view.summary;
  part("summary").classList.toggle("grave", !readings);
  part("help").hidden = true;
  part("causes").replaceChildren(...(view.causes ?? []).map(causeCard));
  part("readings").hidden = !readings;
  showDiagnostics(view.diagnostics ?? []);
  if (readings) showReadings(readings);
  if (wasChoosing) part("ambiguity").querySelector("button")?.focus();
}

/** @param {string[]} ofSentence */
function showDiagnostics(ofSentence) {
  const all = [...new Set([...ofSentence, ...grammar.diagnostics])];
  const errors = all.filter((text) => text.startsWith("error")).length;
  const problems = /** @type {HTMLDetailsElement} */ (part("problems"));
  const text = all.join("\n");
  if (text !== part("diagnostics").textContent) problems.open = errors > 0;
  problems.hidden = all.length === 0;
  problems.classList.toggle("grave", errors > 0);
  part("problems-title").textContent = `The grammar has ${errors > 0 ? "errors" : "remarks"}`;
  part("diagnostics").textContent = text;
}

/**
 * @param {Cause} cause
 * @param {number} index
 * @param {Cause[]} causes
 */
function causeCard(cause, index, causes) {
  const isSameAnalysis = causes[index - 1]?.analysis === cause.analysis;
  const lead = isSameAnalysis ? "and " : "or, in another analysis, ";
  const card = element("article", "cause", element("h3", "", index ? lead : "", cause.message));
  for (const { text, places } of cause.evidence) {
    card.append(element("p", "", text));
    places.forEach(({ file, line, excerpt }, depth) => {
      const where = `${depth === 0 ? "at" : "via"} ${file}:${line}`;
      card.append(element("p", "place", where, element("code", "", excerpt)));
    });
  }
  card.tabIndex = 0;
  onPointing(card, () => lightWords(cause.tokens));
  return card;
}

/** @param {Readings} readings */
function showReadings({ chosen, questions, shown, total: count }) {
  total = BigInt(count);
  part("ambiguity").hidden = chosen.length + questions.length === 0;
  part("chosen").replaceChildren(...chosen.map(undoButton));
  part("questions").replaceChildren(...questions.map(questionGroup));
  query.reading = numberField.value = shown?.number ?? "1";
  numberField.size = count.length + 1;
  const marks = shown?.marks.length ? `, marks: ${shown.marks.join(" ")}` : "";
  const probability = shown?.probability ? `, probability: ${shown.probability}` : "";
  const suboptimal = shown?.suboptimal ? ", suboptimal" : "";
  part("position").textContent = `of ${count}${suboptimal}${marks}${probability}`;
  part("previous").ariaDisabled = String(query.reading === "1");
  part("next").ariaDisabled = String(query.reading === count);
  draw(part("tree"), shown?.tree);
  draw(part("matrix"), shown?.matrix);
  treeNodes().forEach(connectNode);
}

/** @param {Question} question */
function questionGroup({ topic, subject, tokens, answers }) {
  const buttons = answers.map(({ choice, label, count }) =>
    choiceButton(label, count, [...query.choices, choice]),
  );
  const group = element("div", "", element("h3", "", `${topic} of ${subject}`), ...buttons);
  onPointing(group, () => lightWords([tokens]));
  return group;
}

/** @param {Chosen} chosen */
function undoButton({ choice, subject, label }) {
  const others = query.choices.filter((other) => other !== choice);
  return choiceButton(`${subject}: ${label}`, "undo", others);
}

/**
 * @param {string} label
 * @param {string} count
 * @param {Choice[]} choices
 */
function choiceButton(label, count, choices) {
  const button = element("button", "", element("span", "", label), element("span", "count", count));
  button.addEventListener("click", () => change({ choices, reading: "1" }));
  return button;
}

/**
 * @param {HTMLElement} figure
 * @param {string | null | undefined} svg Drawn by the server, which escapes all text in it.
 */
function draw(figure, svg) {
  figure.hidden = !svg;
  const picture = svg ? new DOMParser().parseFromString(svg, "image/svg+xml") : null;
  figure.replaceChildren(...(picture ? [picture.documentElement] : []));
}

const treeNodes = () => [...part("tree").querySelectorAll("text")];

/**
 * @param {SVGTextElement} node
 * @param {number} index
 */
function connectNode(node, index) {
  node.tabIndex = index === 0 ? 0 : -1;
  onPointing(node, () => {
    const { value, start, end } = node.dataset;
    node.classList.add("lit");
    lightWords([[Number(start), Number(end)]]);
    if (value === undefined) return;
    const alike = [...part("figures").querySelectorAll(`[data-value="${CSS.escape(value)}"]`)];
    for (const other of alike) other.classList.add("lit");
    reveal(alike.filter((other) => part("matrix").contains(other)));
  });
}

/**
 * Scrolls the matrix to the largest of these, which is not a mere tag.
 * @param {Element[]} parts
 */
function reveal(parts) {
  const boxes = parts.map((each) => each.getBoundingClientRect());
  const box = boxes.sort((left, right) => right.height - left.height)[0];
  const frame = part("matrix").getBoundingClientRect();
  if (box && (box.top < frame.top || box.bottom > frame.bottom)) {
    part("matrix").scrollBy({ top: box.top - frame.top - 12, behavior: "smooth" });
  }
}

/**
 * @param {Element} target
 * @param {() => void} light
 */
function onPointing(target, light) {
  const dim = () => {
    for (const lit of document.querySelectorAll(".lit")) lit.classList.remove("lit");
  };
  for (const name of ["pointerenter", "focusin", "pointerleave", "focusout"]) {
    target.addEventListener(name, dim);
  }
  for (const name of ["pointerenter", "focusin"]) target.addEventListener(name, light);
}

/** @param {Tokens[]} spans */
function lightWords(spans) {
  const words = [...part("words").children];
  for (const word of spans.flatMap(([start, end]) => words.slice(start, end))) {
    word.classList.add("lit");
  }
}

/** @param {Partial<typeof query>} changes */
function change(changes) {
  Object.assign(query, changes);
  void refresh();
}

/** @param {bigint} step */
function turn(step) {
  const reading = BigInt(query.reading) + step;
  if (reading >= 1n && reading <= total) change({ reading: String(reading) });
}

/** The address holds the sentence, for bookmarks and the back button. */
function followAddress() {
  sentenceField.value = new URLSearchParams(location.hash.slice(1)).get("sentence") ?? "";
  if (sentenceField.value) change({ sentence: sentenceField.value, choices: [], reading: "1" });
}

async function watchGrammar() {
  try {
    /** @type {Grammar} */
    const latest = await (await fetch("grammar")).json();
    const isNew = latest.edition !== grammar.edition;
    grammar = latest;
    const reloads = latest.edition > 1 ? `, reloaded (${latest.edition - 1})` : "";
    setGrammarStatus(latest.name + (latest.usable ? reloads : " cannot be loaded"));
    if (isNew) showDiagnostics([]);
    if (isNew && query.sentence) void refresh();
  } catch {
    grammar.edition = 0;
    setGrammarStatus("zweig serve does not answer");
  }
  setTimeout(watchGrammar, POLL_MILLISECONDS);
}

/** @param {string} text A screen reader announces it, so it is set only when it changes. */
function setGrammarStatus(text) {
  if (part("grammar").textContent !== text) part("grammar").textContent = text;
}

part("form").addEventListener("submit", (event) => {
  event.preventDefault();
  history.pushState(null, "", `#${new URLSearchParams({ sentence: sentenceField.value })}`);
  followAddress();
});
part("previous").addEventListener("click", () => turn(-1n));
part("next").addEventListener("click", () => turn(1n));
numberField.addEventListener("change", () => {
  const typed = numberField.value.trim();
  change({ reading: /^\d+$/.test(typed) ? typed : query.reading });
});
part("tree").addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const nodes = treeNodes();
  nodes[nodes.indexOf(/** @type {SVGTextElement} */ (event.target)) + step]?.focus();
});
document.addEventListener("keydown", (event) => {
  if (event.target instanceof HTMLInputElement || event.metaKey) return;
  if (event.key === "[" || event.key === "]") turn(event.key === "[" ? -1n : 1n);
  if (event.key === "/") {
    event.preventDefault();
    sentenceField.focus();
    sentenceField.select();
  }
});
window.addEventListener("popstate", followAddress);

followAddress();
void watchGrammar();
