// Starts the page. The address names the open program, so that a teacher can link to a lesson.
import "./locale.ts";
import { projectIdOf } from "../../learn/lesson.ts";
import { LINK_PREFIX } from "../../share/link.ts";
import { hideBanner, showInternalError } from "./banners.ts";
import { Catalogue, COURSE, type Entry, GIVEN } from "./catalogue.ts";
import { byId } from "./dom.ts";
import { Exchange, unlessRefused } from "./exchange.ts";
import { drawMenu } from "./menu.ts";
import { Playground } from "./playground.ts";
import { prefer, preference } from "./preferences.ts";
import { SavedProgress } from "./saved-progress.ts";
import { SavedWork } from "./saved-work.ts";

/** A site with a teacher's course opens on its first lesson. */
const FIRST_PROGRAM = COURSE.id === "" ? "example/doorbell" : projectIdOf(COURSE.lessons[0]);

function addressedId(): string {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

function chooseEntry(catalogue: Catalogue, exchange: Exchange): Entry {
  const id = addressedId();
  const wishes = [
    id.startsWith(LINK_PREFIX) ? exchange.receiveLink(id) : catalogue.find(id),
    GIVEN,
    catalogue.find(preference("project")),
    catalogue.find(FIRST_PROGRAM),
  ];
  const entry = wishes.find((each) => each && unlessRefused(each.title, each.open))!;
  prefer("project", entry.id);
  history.replaceState(null, "", `#${entry.id}`);
  return entry;
}

async function start(): Promise<void> {
  const saved = new SavedWork();
  await saved.open();
  const [catalogue, progress] = [new Catalogue(saved), new SavedProgress(saved)];
  const exchange = new Exchange(saved, catalogue, progress);
  const openAddressed = (): void => playground.open(chooseEntry(catalogue, exchange));
  const goTo = (id: string): void => {
    history.pushState(null, "", `#${id}`);
    openAddressed();
  };
  const shelves = { saved, catalogue, progress, exchange, goTo };
  const playground = new Playground(shelves, chooseEntry(catalogue, exchange));
  drawMenu({
    download: (format) => void playground.download(format),
    share: () => playground.share(),
  });

  const projects = byId("projects") as HTMLSelectElement;
  projects.addEventListener("change", () => {
    hideBanner("received");
    goTo(projects.value);
  });
  addEventListener("hashchange", () => {
    hideBanner("received");
    openAddressed();
  });
  addEventListener("keydown", (event) => {
    if (event.key === "F2") playground.switchFocus();
    // The work is saved already, and the browser would offer to save the page.
    if (event.key === "s" && (event.ctrlKey || event.metaKey)) event.preventDefault();
  });
}

start().catch((error) => showInternalError(String(error)));
