// Keeps an incident's page current. It changes elements in place, so that what the reader has
// opened, typed or scrolled to stays as it is.
const main = document.querySelector("main");
const key = (element) => `${element.tagName}#${element.id}`;
const blamed = (feedback) => feedback.querySelector("button.primary[name=service]")?.value;

function isInUse(feedback) {
  const fields = [...feedback.querySelectorAll("input, textarea")];
  return feedback.contains(document.activeElement) || fields.some((f) => f.value !== f.defaultValue);
}

function update(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  // A form in use is left alone, unless it would confirm what is no longer the answer.
  if (shown.id === "feedback" && isInUse(shown) && blamed(shown) === blamed(fresh)) return;
  for (const name of new Set([...shown.getAttributeNames(), ...fresh.getAttributeNames()])) {
    if (name === "open") continue;
    if (fresh.hasAttribute(name)) shown.setAttribute(name, fresh.getAttribute(name));
    else shown.removeAttribute(name);
  }
  const spare = [...shown.children];
  const wanted = [...fresh.childNodes].map((node) => {
    const at = node.tagName ? spare.findIndex((element) => key(element) === key(node)) : -1;
    if (at < 0) return node;
    const [kept] = spare.splice(at, 1);
    update(kept, node);
    return kept;
  });
  const keep = new Set(wanted);
  for (const node of [...shown.childNodes]) if (!keep.has(node)) node.remove();
  let next = shown.firstChild;
  for (const node of wanted) {
    if (node === next) next = next.nextSibling;
    else shown.insertBefore(node, next);
  }
}

let timer;
function plan() {
  clearTimeout(timer);
  const seconds = main.querySelector("[data-poll]")?.dataset.poll;
  if (seconds) timer = setTimeout(load, 1000 * seconds);
}

async function load() {
  if (document.hidden || !main.querySelector("[data-poll]")) return;
  try {
    // Without the address's user name and password, which `fetch` refuses.
    const address = location.origin + location.pathname;
    const answer = await fetch(address, { cache: "no-store", signal: AbortSignal.timeout(20000) });
    document.getElementById("signed-out").hidden = answer.status !== 401;
    if (answer.status === 401) return plan();
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    // An error, or a proxy's sign-in page, must not replace the answer.
    if (!answer.ok || !page.getElementById("answer")) throw new Error(answer.statusText);
    localize(page);
    update(main, page.querySelector("main"));
    document.title = page.title;
  } catch {
    document.getElementById("offline")?.removeAttribute("hidden");
  }
  plan();
}

main.addEventListener("click", ({ target }) => {
  if (!target.matches(".copy")) return;
  // Unlike navigator.clipboard, this works over plain HTTP too.
  getSelection().selectAllChildren(target.previousElementSibling);
  if (document.execCommand("copy")) target.textContent = "Copied";
});
document.addEventListener("visibilitychange", load);
plan();
