// Buttons, menus, keys and the address: everything that steers a replay.

const ZOOM_STEP = 1.5;

function fillMenus({ run, story, player }) {
  const groups = new Map();
  for (const { id, title, group } of story.lenses) {
    if (!groups.has(group)) groups.set(group, element("optgroup", { label: group }));
    groups.get(group).append(new Option(clipped(title, 40), id));
  }
  byId("lens").append(new Option("Follow the story", ""), ...groups.values());
  for (const { step, title } of story.chapters) {
    const round = figure(run.frames[step].last);
    byId("chapter").append(new Option(`${round} · ${clipped(title, 50)}`, step));
  }
  for (const speed of SPEEDS) {
    byId("speed").append(
      new Option(`${counted(speed, "step")}/s`, speed, false, speed === player.speed),
    );
  }
}

function connectControls(replay) {
  const { run, story, player, camera } = replay;
  const toChapter = (index) => player.stopAt(story.chapters[index]?.step ?? player.step);
  const actions = [
    { button: "play", keys: [" "], act: () => player.toggle() },
    { button: "back", keys: ["ArrowLeft"], act: () => player.stopAt(player.step - 1) },
    { button: "forward", keys: ["ArrowRight"], act: () => player.forward() },
    { button: "earlier", keys: ["PageUp"], act: () => toChapter(story.chapterAt(player.step - 1)) },
    { button: "later", keys: ["PageDown"], act: () => toChapter(story.chapterAt(player.step) + 1) },
    { button: "zoom-in", keys: ["+", "="], act: () => camera.zoomBy(ZOOM_STEP) },
    { button: "zoom-out", keys: ["-"], act: () => camera.zoomBy(1 / ZOOM_STEP) },
    { button: "fit", keys: ["0"], act: () => camera.fit() },
    { button: "save-svg", keys: [], act: () => saveView(replay, "svg") },
    { button: "save-png", keys: [], act: () => saveView(replay, "png") },
    { keys: ["Home"], act: () => player.stopAt(0) },
    { keys: ["End"], act: () => player.stopAt(run.lastStep) },
    { keys: ["Escape"], act: () => replay.select(null) },
  ];
  for (const { button, act } of actions) if (button) byId(button).onclick = act;
  document.onkeydown = (event) => {
    const action = actions.find(({ keys }) => keys.includes(event.key));
    const isForTheBrowser = event.ctrlKey || event.metaKey || event.altKey;
    if (!action || isForTheBrowser || event.target === byId("search")) return;
    event.preventDefault();
    action.act();
  };

  byId("slider").oninput = ({ target }) => player.seek(run.stepAtPosition(target.valueAsNumber));
  byId("chapter").onchange = ({ target }) => toChapter(target.selectedIndex);
  byId("speed").onchange = ({ target }) => (player.speed = Number(target.value));
  for (const id of ["lens", "with-messages", "with-names"])
    byId(id).onchange = () => replay.repaint();
  byId("search").oninput = ({ target }) => {
    replay.select(target.value ? run.network.find(target.value) : null);
    if (replay.selected !== null) camera.lookAt(replay.selected);
  };
}

/** An address that ends in #round=120&show=clusters&node=Berlin opens on that view. */
function followAddress(replay) {
  const { run, story, player } = replay;
  const wanted = new URLSearchParams(location.hash.slice(1));
  if (wanted.has("round")) player.stopAt(run.stepOfRound(Number(wanted.get("round"))));
  if (wanted.has("show")) byId("lens").value = story.lens(wanted.get("show"))?.id ?? "";
  if (wanted.has("node")) replay.select(run.network.find(wanted.get("node")));
  replay.repaint();
}
