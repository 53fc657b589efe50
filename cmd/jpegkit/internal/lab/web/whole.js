// The whole picture: one of four views, worked out only while it can be seen.

import { oneAtATime, send, unpack } from "./api.js";
import { find, make, onChoice } from "./dom.js";
import { page } from "./page.js";
import { bitsView, planesView } from "./whole-planes.js";
import { scansView } from "./whole-scans.js";
import { tuningView } from "./whole-tuning.js";

const section = find("whole", HTMLElement);
const [status, message, body] = [make("span", "hint"), make("p", "message"), make("div", "")];
const choices = make("div", "switch");
let visible = false;
/** What the view on show was made from. */
let shownKey = "";

/** All that a view depends on. The chosen block is not part of it. */
const wantedKey = () => JSON.stringify([page.pictureID, view.route, { ...page.settings(), x: 0, y: 0, component: 0, ...view.extra?.() }]);

const update = oneAtATime(async () => {
  const [key, asked, settings] = [wantedKey(), view, { ...page.settings(), ...view.extra?.() }];
  if (!visible || !page.pictureID || settings.textbook || key === shownKey) return;
  status.textContent = "Working…";
  body.classList.add("stale");
  try {
    const draw = await asked.load((route) => unpack(send(`/${page.pictureID}/${route}`, JSON.stringify(settings))));
    shownKey = "";
    if (key !== wantedKey()) return void update();
    draw();
    shownKey = key;
    message.textContent = "";
    body.classList.remove("stale");
  } catch (error) {
    shownKey = "";
    message.textContent = error instanceof Error ? error.message : String(error);
  } finally {
    status.textContent = "";
  }
});

const views = [planesView(), bitsView(), scansView(update), tuningView()];
let view = views[0];

for (const { route, title } of views) {
  const radio = Object.assign(make("input", ""), { type: "radio", name: "whole", value: route, checked: route === view.route });
  choices.append(make("label", "", radio, title));
}
Object.assign(choices, { role: "radiogroup", ariaLabel: "View of the whole picture" });
Object.assign(status, { role: "status", id: "whole-status" });
Object.assign(message, { role: "alert", id: "whole-message" });
body.append(view.element);
section.append(make("div", "row", make("h2", "", "The whole picture"), status, make("span", "spring"), choices), message, body);

onChoice("whole", (route) => {
  view = views.find((other) => other.route === route) ?? view;
  body.replaceChildren(view.element);
  shownKey = "";
  void update();
});
new IntersectionObserver((entries) => {
  visible = entries[entries.length - 1].isIntersecting;
  void update();
}).observe(section);
page.on("settled", update);
page.on("chosen", () => view.showChosen?.());
