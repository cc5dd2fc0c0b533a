// Shows each <time> in the reader's zone. Its `data-form` is the strftime form of its text in UTC.
const UNITS = [["day", 86400], ["hour", 3600], ["minute", 60]];
const format = (at, fields) => at.toLocaleString("en-US", { hourCycle: "h23", ...fields });

function day(at) {
  const year = at.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  return format(at, { year, month: "short", day: "numeric" });
}

function zone(at) {
  const parts = new Intl.DateTimeFormat(undefined, { timeZoneName: "short" }).formatToParts(at);
  return parts.find((part) => part.type === "timeZoneName").value;
}

function ago(at) {
  const seconds = (at - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= 2 * size) ?? UNITS.at(-1);
  const count = Math.trunc(seconds / size);
  return count ? new Intl.RelativeTimeFormat("en", { style: "short" }).format(count, unit) : "just now";
}

function localize(page) {
  // In each part of the page, only the first time names the zone, and a new day names its date.
  const days = new Map();
  for (const time of page.querySelectorAll("time")) {
    const at = new Date(time.dateTime), form = time.dataset.form ?? "%H:%M UTC";
    const second = form.includes("%S") ? "2-digit" : undefined;
    const clock = format(at, { hour: "2-digit", minute: "2-digit", second });
    const part = time.closest("details, .incidents > li, section, body"), before = days.get(part);
    if (!form.includes("%H")) {
      time.textContent = day(at);
      if (!time.matches(".day")) continue;
      time.hidden = day(at) === before;
    } else if (!form.includes("UTC")) {
      time.textContent = clock;
      continue;
    } else if (form.includes("%Y")) {
      const date = day(at) === day(new Date()) ? "" : `${day(at)}, `;
      time.textContent = `${date}${clock} ${zone(at)} (${ago(at)})`;
    } else {
      const date = day(at) === (before ?? day(new Date())) ? "" : ` on ${day(at)}`;
      time.textContent = `${clock}${before ? "" : ` ${zone(at)}`}${date}`;
    }
    time.title = `${time.dateTime.slice(0, 19).replace("T", " ")} UTC`;
    days.set(part, day(at));
  }
  for (const name of page.querySelectorAll(".zone")) {
    name.textContent = zone(new Date(name.closest("section").querySelector("time")?.dateTime ?? Date.now()));
  }
}

localize(document);

// A time is typed as the page shows it. One that came in the address keeps its own zone.
for (const form of document.querySelectorAll("form.ask")) {
  if (form.at.defaultValue) continue;
  const offset = format(new Date(), { timeZoneName: "longOffset" }).split("GMT")[1];
  form.offset.value = form.querySelector("span").textContent = offset;
}

