// Starts the page. The address names the open program, so that a teacher can link to a lesson.
import { showInternalError } from "./banners.ts";
import { CATALOGUE, type Entry, GIVEN } from "./catalogue.ts";
import { byId } from "./dom.ts";
import { drawMenu } from "./menu.ts";
import { Playground } from "./playground.ts";
import { prefer, preference } from "./preferences.ts";
import { SavedWork } from "./saved-work.ts";

const FIRST_PROGRAM = "example/doorbell";

const find = (id: string | undefined) => CATALOGUE.find((entry) => entry.id === id);

function chooseEntry(): Entry {
  const entry =
    find(location.hash.slice(1)) ?? GIVEN ?? find(preference("project")) ?? find(FIRST_PROGRAM)!;
  prefer("project", entry.id);
  history.replaceState(null, "", `#${entry.id}`);
  return entry;
}

async function start(): Promise<void> {
  const saved = new SavedWork();
  await saved.open();
  const playground = new Playground(saved, chooseEntry());
  drawMenu((format) => void playground.download(format));

  const projects = byId("projects") as HTMLSelectElement;
  projects.addEventListener("change", () => {
    history.pushState(null, "", `#${projects.value}`);
    playground.open(chooseEntry());
  });
  addEventListener("hashchange", () => playground.open(chooseEntry()));
  addEventListener("keydown", (event) => {
    if (event.key === "F2") playground.switchFocus();
    // The work is saved already, and the browser would offer to save the page.
    if (event.key === "s" && (event.ctrlKey || event.metaKey)) event.preventDefault();
  });
}

start().catch((error) => showInternalError(String(error)));
